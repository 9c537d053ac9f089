//! Known families of good sets, as a start for the search. Nothing rests on them: each set is
//! counted like any other.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::groups::cayley::{LOOKUP_WORK, product_set};
use crate::groups::{ComputableGroup, Element, ElementSet, Generator, Structure, Word};
use crate::limits::SET_SIZE;
use crate::text::grouped;

/// The products x₁^i₁ ⋯ x_k^i_k, where each exponent runs from 0 to below its side.
struct Brick(Vec<(Element, usize)>);

impl Brick {
    fn build(&self, group: &dyn ComputableGroup, budget: &Budget) -> Result<ElementSet> {
        let size = self.0.iter().fold(1usize, |size, side| size.saturating_mul(side.1));
        if size > SET_SIZE {
            let limit = grouped(SET_SIZE);
            return Err(Error::too_large(format!("the known sets have over {limit} elements")));
        }
        budget.hold(64 * size)?;
        let (mut set, mut product) = (ElementSet::from_iter([group.identity()]), Vec::new());
        for (x, side) in self.0.iter().rev() {
            let mut layer = 0..set.len();
            for _ in 1..*side {
                let start = set.len();
                for id in layer {
                    budget.spend(2 * LOOKUP_WORK)?;
                    group.multiply_into(x, set.get(id as u32), &mut product, budget)?;
                    set.insert(&product);
                }
                layer = start..set.len();
            }
        }
        Ok(set)
    }
}

/// Whether every two of the elements commute.
pub fn commute(group: &dyn ComputableGroup, elements: &[Element], budget: &Budget) -> Result<bool> {
    Ok(non_commuting_pair(group, elements, budget)?.is_none())
}

/// The positions of the first two elements that do not commute.
pub fn non_commuting_pair(
    group: &dyn ComputableGroup,
    elements: &[Element],
    budget: &Budget,
) -> Result<Option<[usize; 2]>> {
    for (second, y) in elements.iter().enumerate() {
        for (first, x) in elements[..second].iter().enumerate() {
            if group.multiply(x, y, budget)? != group.multiply(y, x, budget)? {
                return Ok(Some([first, second]));
            }
        }
    }
    Ok(None)
}

/// A set that is n-Følner for `acting` if that commutes, or else for the standard generators.
pub fn folner_set(
    group: &dyn ComputableGroup,
    acting: &[Element],
    n: usize,
    budget: &Budget,
) -> Result<Option<ElementSet>> {
    if commute(group, acting, budget)? {
        let cube = Brick(acting.iter().map(|x| (x.clone(), n)).collect());
        return cube.build(group, budget).map(Some);
    }
    let standard = group.standard_form();
    let group = standard.as_deref().unwrap_or(group);
    let [a, t] = [0, 1].map(|position| Word::generator(Generator(position)));
    let saturating_power =
        |base: u64, exponent: usize| base.saturating_pow(exponent.min(64) as u32);
    let mut shift = Word::identity();
    let sides: Vec<(Word, usize)> = match group.structure() {
        Structure::Heisenberg => {
            // The rows of a are centred, since t shears each by its distance from the middle.
            shift = Word::generator_power(Generator(0), -(n as i64 / 2));
            let (centre, height) = (a.commutator(&t), n.saturating_mul(2 * n - 1).div_ceil(4));
            vec![(a, n), (t, 2 * n), (centre, height)]
        }
        Structure::Lamplighter { lamp_order } => {
            let all_values = lamp_order > 0
                && saturating_power(lamp_order, n - 1) <= saturating_power(n as u64, n);
            let (lamps, values) = if all_values { (n - 1, lamp_order as usize) } else { (n, n) };
            let lamp = |place| a.conjugate(&Word::generator_power(Generator(1), -(place as i64)));
            let lamps = (0..lamps.min(64)).map(|place| (lamp(place), values));
            [(t.inverse(), n)].into_iter().chain(lamps).collect()
        }
        Structure::BaumslagSolitar { m, n: other } if m.abs() == 1 || other.abs() == 1 => {
            let base = m.unsigned_abs() * other.unsigned_abs();
            let width = (0..n.min(SET_SIZE))
                .fold(0u64, |sum, level| sum.saturating_add(saturating_power(base, level)));
            vec![(if m.abs() == 1 { t.inverse() } else { t }, n), (a, width as usize)]
        }
        _ => return Ok(None),
    };
    let sides = sides.iter().map(|(word, side)| Ok((group.evaluate(word, budget)?, *side)));
    let brick = Brick(sides.collect::<Result<_>>()?).build(group, budget)?;
    if shift.is_identity() {
        return Ok(Some(brick));
    }
    product_set(group, &ElementSet::from_iter([group.evaluate(&shift, budget)?]), &brick, budget)
        .map(Some)
}

/// For Thompson's group F, sets of Belk and Brown with about `size` elements: the forests with so
/// many leaves and one marked tree, whose trees have bounded height.
pub fn dense_sets(
    group: &dyn ComputableGroup,
    size: usize,
    budget: &Budget,
) -> Result<Vec<ElementSet>> {
    if !matches!(group.structure(), Structure::ThompsonF) {
        return Ok(Vec::new());
    }
    let standard = group.standard_form();
    let group = standard.as_deref().unwrap_or(group);
    let mut sets = Vec::new();
    for height in 2..=3 {
        let leaves = (1..).find(|&leaves| count_forests(leaves, height) > size as u64 * 5 / 4);
        sets.push(marked_forests(group, leaves.unwrap_or(1), height, budget)?);
    }
    Ok(sets)
}

fn count_forests(leaves: usize, height: usize) -> u64 {
    let convolve = |x: &[u64], y: &[u64], total: usize| {
        (1..=total).map(|part| x[part] * y[total - part]).sum::<u64>()
    };
    let mut trees: Vec<u64> = (0..=leaves).map(|count| u64::from(count == 1)).collect();
    for _ in 0..height {
        trees = (0..=leaves)
            .map(|count| u64::from(count == 1) + convolve(&trees, &trees, count))
            .collect();
    }
    let (mut forests, mut marked) = (vec![1], vec![0]);
    for count in 1..=leaves {
        forests.push(convolve(&trees, &forests, count));
        marked.push(forests[count] + convolve(&trees, &marked, count));
    }
    marked[leaves]
}

/// A forest is listed by the height of the caret in each gap between leaves, 0 for none. The mark
/// is the first leaf of a tree. x0 moves the mark, and x1 joins the marked tree to the next.
fn marked_forests(
    group: &dyn ComputableGroup,
    leaves: usize,
    height: usize,
    budget: &Budget,
) -> Result<ElementSet> {
    let generators = group.generators(budget)?;
    let right = group.invert(&generators[0], budget)?;
    let (left, join) = (&generators[0], &generators[1]);
    let start = (vec![0u8; leaves], 0);
    let mut seen = FxHashSet::from_iter([start.clone()]);
    let (mut set, mut queue) = (ElementSet::new(), VecDeque::from([(start, group.identity())]));
    while let Some(((gaps, mark), element)) = queue.pop_front() {
        budget.spend(60)?;
        budget.hold(200 * seen.len())?;
        set.insert(&element);
        let end_of = |first: usize| (first..leaves).find(|&gap| gaps[gap] == 0).unwrap_or(leaves);
        let (end, mut moves) = (end_of(mark), Vec::new());
        if mark > 0 {
            let first = (0..mark - 1).rfind(|&gap| gaps[gap] == 0).map_or(0, |gap| gap + 1);
            moves.push(((gaps.clone(), first), left));
        }
        if end + 1 < leaves {
            moves.push(((gaps.clone(), end + 1), &right));
            let mut joined = gaps.clone();
            joined[end] = 1 + gaps[mark..end_of(end + 1)].iter().max().unwrap_or(&0);
            moves.extend((usize::from(joined[end]) <= height).then_some(((joined, mark), join)));
        }
        for (forest, step) in moves {
            if seen.insert(forest.clone()) {
                queue.push_back((forest, group.multiply(step, &element, budget)?));
            }
        }
    }
    Ok(set)
}
