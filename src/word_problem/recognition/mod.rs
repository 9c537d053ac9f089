//! Recognising the presentations of groups that have a normal form of their own.

use std::sync::Arc;

use crate::budget::Budget;
use crate::error::Result;
use crate::groups::{ComputableGroup, Presentation, Word, named};

/// A solver on the presentation's own generators, if it is proved to define a known group.
pub fn recognise(
    presentation: &Presentation,
    budget: &Budget,
) -> Result<Option<Arc<dyn ComputableGroup>>> {
    let alphabet = presentation.alphabet.clone();
    if presentation.families.is_empty() && presentation.relators.iter().all(Word::is_identity) {
        return Ok(Some(named::free_on(alphabet)));
    }
    let Some(rank) = alphabet.rank().filter(|_| presentation.is_finite()) else {
        return Ok(None);
    };
    let mut pairs = std::collections::BTreeSet::new();
    for relator in &presentation.relators {
        if let [x, y, u, v] = relator.cyclic_core().0.syllables()
            && [x, y, u, v].iter().all(|part| part.exponent.bits() == 1)
            && x.letter() == u.letter().inverse()
            && y.letter() == v.letter().inverse()
        {
            pairs.insert((x.generator.min(y.generator), x.generator.max(y.generator)));
        }
    }
    if pairs.len() == rank * rank.saturating_sub(1) / 2 {
        return named::abelian(alphabet, &presentation.relators, budget).map(Some);
    }
    Ok(None)
}
