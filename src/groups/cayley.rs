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
    /// The number of elements at each distance from 0 to the radius, or until there are none.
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
        if sphere_sizes[distance] == 0 {
            break;
        }
        budget.report(|| format!("radius {distance}, {end} elements"));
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
    Ok(Ball { elements, sphere_sizes })
}

/// All products of a member of `left` and a member of `right`.
pub fn product_set(
    group: &dyn ComputableGroup,
    left: &ElementSet,
    right: &ElementSet,
    budget: &Budget,
) -> Result<ElementSet> {
    let (mut products, mut product) = (ElementSet::new(), Vec::new());
    for g in right.iter() {
        for x in left.iter() {
            group.multiply_into(x, g, &mut product, budget)?;
            budget.spend(LOOKUP_WORK)?;
            products.insert(&product);
            check_size(&products, budget)?;
        }
    }
    Ok(products)
}

/// An automaton that accepts one shortest word for each element.
pub fn geodesic_acceptor(
    group: &dyn ComputableGroup,
    budget: &Budget,
) -> Result<Option<std::sync::Arc<super::Acceptor>>> {
    Ok(group.acceptor(budget)?.filter(|acceptor| acceptor.is_geodesic()))
}

/// A proved lower bound on the size of a ball in the generators, if one above `limit` is at hand.
/// Accepted words are distinct elements, whether they are shortest or not.
pub fn least_ball_size(
    group: &dyn ComputableGroup,
    radius: usize,
    limit: usize,
    budget: &Budget,
) -> Result<Option<num_bigint::BigUint>> {
    let letters = 2 * group.alphabet().rank().unwrap_or_default();
    if u32::try_from(radius)
        .ok()
        .and_then(|radius| (letters + 1).checked_pow(radius))
        .is_some_and(|most| most <= limit)
    {
        return Ok(None);
    }
    let count = || {
        let Some(acceptor) = group.acceptor(budget)? else {
            return Ok(None);
        };
        let (mut counter, mut total) =
            (super::counting::WordCounter::new(&acceptor, budget)?, num_bigint::BigUint::ZERO);
        for _ in 0..=radius {
            total += counter.next(budget)?;
            if total > limit.into() {
                return Ok(Some(total));
            }
        }
        Ok(None)
    };
    Ok(budget.within(crate::budget::SECOND / 4, count)?.flatten())
}
