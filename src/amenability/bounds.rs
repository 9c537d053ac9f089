//! Lower bounds, by theorems, on the size of an n-Følner set anywhere in the group.

use num_bigint::BigInt;
use num_traits::Zero;

use super::formulas::commute;
use crate::budget::{Budget, SECOND};
use crate::error::Result;
use crate::groups::{ComputableGroup, Element, Structure, Word, cayley};

/// No n-Følner set has fewer elements.
#[derive(Clone, Copy, Debug)]
pub struct Floor {
    pub size: usize,
    /// Follows "by".
    pub argument: &'static str,
}

/// The best of the bounds that come cheaply. D must be `essential`.
pub fn floor(
    group: &dyn ComputableGroup,
    acting: &[Element],
    n: usize,
    budget: &Budget,
) -> Result<Floor> {
    let mut best = Floor { size: 1, argument: "definition" };
    let mut raise = |size: usize, argument| {
        if size > best.size {
            best = Floor { size, argument };
        }
    };
    let rank = budget.within(SECOND / 20, || lattice_rank(group, acting, budget))?.unwrap_or(0);
    raise(n.saturating_pow(rank as u32), "the Loomis–Whitney inequality");
    if rank == acting.len() {
        return Ok(best);
    }
    let mut radius = 1;
    while let Some(ball) =
        budget.within(SECOND / 200, || cayley::ball(group, acting, radius, budget))?
    {
        // Each g moves at most a share |g|/n of F, while the g of a set B keep at most |F| times
        // all of F in place between them.
        let spheres = ball.sphere_sizes.iter().enumerate();
        let kept: u128 = spheres
            .map(|(distance, &count)| (n.saturating_sub(distance)) as u128 * count as u128)
            .sum();
        raise(kept.div_ceil(n as u128) as usize, "averaging over a ball");
        // A set with no cycle has fewer edges than elements.
        let degree = 2 * acting.len();
        let in_tree = degree.saturating_mul((degree - 1).saturating_pow(radius as u32 - 1));
        if acting.len() * (n - 1) >= n && ball.sphere_sizes.get(radius) == Some(&in_tree) {
            raise(2 * radius + 1, "the girth");
        }
        if radius >= n.max(12) || ball.sphere_sizes.last() == Some(&0) {
            break;
        }
        radius += 1 + radius / 8;
    }
    Ok(best)
}

/// The size of a part of D that is proved to be a basis of a free abelian group: it commutes, and
/// is independent in the abelianisation.
fn lattice_rank(group: &dyn ComputableGroup, acting: &[Element], budget: &Budget) -> Result<usize> {
    let relators = match (group.structure(), group.presentation()) {
        (Structure::Abelian { rank: None, .. } | Structure::Free { .. }, _) => Vec::new(),
        (_, Some(presentation)) if presentation.is_finite() => presentation.relators,
        _ => return Ok(0),
    };
    let mut echelon = Echelon::default();
    for relator in &relators {
        echelon.extend(relator, budget)?;
    }
    let mut basis = Vec::new();
    for x in acting {
        basis.push(x.clone());
        if !commute(group, &basis, budget)? || !echelon.extend(&group.spell(x, budget)?, budget)? {
            basis.pop();
        }
    }
    Ok(basis.len())
}

/// Exponent sums that are independent over the rationals, each with its leading position.
#[derive(Default)]
struct Echelon(Vec<(usize, Vec<BigInt>)>);

impl Echelon {
    /// Adds a word's exponent sums, if they are independent of those so far.
    fn extend(&mut self, word: &Word, budget: &Budget) -> Result<bool> {
        let mut row = Vec::new();
        for part in word.syllables() {
            budget.spend(5 + part.generator.index().saturating_sub(row.len()) as u64)?;
            row.resize(row.len().max(part.generator.index() + 1), BigInt::zero());
            row[part.generator.index()] += part.exponent.to_big();
        }
        for (lead, known) in &self.0 {
            let Some(factor) = row.get(*lead).filter(|entry| !entry.is_zero()).cloned() else {
                continue;
            };
            row.resize(row.len().max(known.len()), BigInt::zero());
            budget.spend((10 + factor.bits()) * row.len() as u64)?;
            row.iter_mut().for_each(|entry| *entry *= &known[*lead]);
            row.iter_mut().zip(known).for_each(|(entry, other)| *entry -= other * &factor);
        }
        let lead = row.iter().position(|entry| !entry.is_zero());
        self.0.extend(lead.map(|lead| (lead, row)));
        Ok(lead.is_some())
    }
}
