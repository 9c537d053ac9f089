//! Balls in Cayley graphs. Generators act on the left.

use super::{ComputableGroup, Element, ElementSet};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits::SET_SIZE;

/// The work of one look-up in a large set.
pub const LOOKUP_WORK: u64 = 4;

/// A ball, with its elements in order of distance from the identity.
pub struct Ball {
    pub elements: ElementSet,
    /// The number of elements at each distance from 0 to the radius.
    pub sphere_sizes: Vec<usize>,
}

/// The elements of `set` and their inverses, once each, without the identity.
pub fn symmetrised(
    group: &dyn ComputableGroup,
    set: &[Element],
    budget: &Budget,
) -> Result<Vec<Element>> {
    let mut seen = ElementSet::from_iter([group.identity()]);
    for element in set {
        seen.insert(element);
        seen.insert(&group.invert(element, budget)?);
    }
    Ok(seen.iter().skip(1).map(Element::from).collect())
}

/// Refuses a set that has passed the size limit or the memory cap.
pub fn check_size(set: &ElementSet, budget: &Budget) -> Result<()> {
    if set.len() > SET_SIZE {
        return Err(Error::too_large(format!(
            "this set is too large: the limit is {SET_SIZE} elements"
        )));
    }
    Ok(budget.hold(set.memory())?)
}

/// The ball of `radius` in `generators` and their inverses.
pub fn ball(
    group: &dyn ComputableGroup,
    generators: &[Element],
    radius: usize,
    budget: &Budget,
) -> Result<Ball> {
    let steps = symmetrised(group, generators, budget)?;
    let mut elements = ElementSet::from_iter([group.identity()]);
    let mut sphere_sizes = vec![1];
    let mut product = Vec::new();
    for distance in 0..radius {
        let end = elements.len();
        budget.spend(LOOKUP_WORK)?;
        for id in end - sphere_sizes[distance]..end {
            for step in &steps {
                group.multiply_into(step, elements.get(id as u32), &mut product, budget)?;
                budget.spend(LOOKUP_WORK)?;
                elements.insert(&product);
            }
            check_size(&elements, budget)?;
        }
        sphere_sizes.push(elements.len() - end);
    }
    Ok(Ball {
        elements,
        sphere_sizes,
    })
}
