//! The general methods for a finite presentation, as rivals in a race.

use std::sync::{Arc, Mutex, PoisonError};

use super::completion::{Completion, WordOrder};
use super::race::Rival;
use super::{automatic, cosets, small_cancellation, tietze};
use crate::budget::Budget;
use crate::error::{Error, Result, Stop};
use crate::groups::regenerated::{Isomorphism, Regenerated};
use crate::groups::rewriting::{BYTE_RANK, Complete, Index, WordGroup, to_bytes};
use crate::groups::{Alphabet, ComputableGroup, Generator, Presentation, Structure, Word};
use crate::text::counted;

pub type Solver = Arc<dyn ComputableGroup>;

/// The latest rules of the shortlex completion, which prove equalities before it ends.
pub type RulesSoFar = Arc<Mutex<Option<Arc<Index>>>>;

/// Dehn's algorithm gives no automaton, so the others get this much work to find one first.
const DEHN_HANDICAP: u64 = 4_000_000;

/// The relators, cyclically reduced, if they can be written a byte to a letter.
pub fn relator_bytes(presentation: &Presentation) -> Option<Vec<Vec<u8>>> {
    presentation.alphabet.rank().filter(|&rank| rank <= BYTE_RANK && presentation.is_finite())?;
    let cores = presentation
        .relators
        .iter()
        .map(|relator| relator.cyclic_core().0)
        .filter(|core| !core.is_identity());
    cores.map(|core| to_bytes(&core).ok()).collect()
}

fn letter_count(presentation: &Presentation) -> usize {
    2 * presentation.alphabet.names().len()
}

/// The methods whose normal forms are shortest words, and so count spheres.
pub fn shortlex_rivals(presentation: &Presentation, rules: RulesSoFar) -> Vec<Rival<Solver>> {
    let Some(relators) = relator_bytes(presentation) else {
        return Vec::new();
    };
    let given = Arc::new((presentation.clone(), relators));
    let (letters, shared) = (letter_count(presentation), given.clone());
    let completion =
        move |budget: &Budget| complete(&shared.0, WordOrder::shortlex(letters), &rules, budget);
    let automatic = move |budget: &Budget| {
        Ok(automatic::find(letters, &given.1, budget)?.map(|reducer| {
            let why = format!(
                "A word acceptor of {} and its multipliers passed the axiom check, so each element has exactly one accepted word.",
                counted(reducer.acceptor.states(), "state")
            );
            WordGroup::shared(given.0.clone(), reducer, Structure::Unrecognised, "automatic structure", why)
        }))
    };
    vec![
        Rival { name: "Knuth–Bendix", weight: 2, method: Box::new(completion) },
        Rival { name: "automatic structure", weight: 4, method: Box::new(automatic) },
    ]
}

/// All the methods. `may_be_finite` is false if the group is known to be infinite.
pub fn all_rivals(
    presentation: &Presentation,
    may_be_finite: bool,
    rules: RulesSoFar,
) -> Vec<Rival<Solver>> {
    let mut rivals = shortlex_rivals(presentation, rules);
    let Some(relators) = relator_bytes(presentation) else {
        return rivals;
    };
    if may_be_finite {
        let (presentation, relators) = (presentation.clone(), relators.clone());
        let method = move |budget: &Budget| {
            Ok(Some(Arc::new(cosets::enumerate(&presentation, &relators, budget)?) as Solver))
        };
        rivals.push(Rival { name: "Todd–Coxeter", weight: 1, method: Box::new(method) });
    }
    let presentation = presentation.clone();
    let others = move |budget: &Budget| match small_cancellation::solver(
        &presentation,
        &relators,
        budget,
    )? {
        Some(solver) => Ok(budget.spend(DEHN_HANDICAP).map(|()| Some(solver))?),
        None => other_completions(&presentation, budget),
    };
    rivals.push(Rival { name: "other orders", weight: 1, method: Box::new(others) });
    rivals
}

fn complete(
    presentation: &Presentation,
    order: WordOrder,
    so_far: &RulesSoFar,
    budget: &Budget,
) -> Result<Option<Solver>> {
    let Some(relators) = relator_bytes(presentation) else {
        return Ok(None);
    };
    let shortlex = matches!(order, WordOrder::Shortlex(_));
    let mut completion = Completion::new(letter_count(presentation), &relators, order, budget)?;
    while !completion.round(budget)? {
        *so_far.lock().unwrap_or_else(PoisonError::into_inner) = Some(completion.index.clone());
    }
    let rules = counted(completion.index.live.iter().flatten().count(), "rule");
    let order = if shortlex { "shortlex" } else { "recursive-path" };
    let why = format!(
        "Completion in a {order} order ended with {rules}, all of whose overlaps resolve, so each element has exactly one irreducible word."
    );
    Ok(Some(WordGroup::shared(
        presentation.clone(),
        Complete { index: completion.index, shortlex },
        Structure::Unrecognised,
        "Knuth–Bendix",
        why,
    )))
}

/// The presentation with a generator, before the others, for the commutator of each pair.
fn with_commutators(presentation: &Presentation) -> Result<(Presentation, Isomorphism)> {
    let rank = presentation.alphabet.names().len() as u32;
    let generator = |position| Word::generator(Generator(position));
    let added: Vec<Word> = (0..rank)
        .flat_map(|j| (0..j).map(move |i| generator(i).commutator(&generator(j))))
        .collect();
    let count = added.len() as u32;
    let map = Isomorphism {
        forth: (count..count + rank).map(generator).collect(),
        back: added.iter().cloned().chain((0..rank).map(generator)).collect(),
    };
    let moved = |word: &Word| word.substitute(|old| generator(old.0 + count));
    let definitions = (0..)
        .zip(&added)
        .map(|(position, word)| Ok(moved(word)?.times(&generator(position).inverse())));
    let relators =
        presentation.relators.iter().map(moved).chain(definitions).collect::<Result<_>>()?;
    Ok((Presentation::new(Alphabet::standard((count + rank) as usize), relators), map))
}

/// Completes in other orders and on other generators, with four times the work in each pass.
fn other_completions(presentation: &Presentation, budget: &Budget) -> Result<Option<Solver>> {
    let rank = presentation.alphabet.names().len();
    let mut forms = vec![(presentation.clone(), Isomorphism::identity(rank))];
    forms.extend(tietze::simplifications(presentation, budget)?.pop());
    if let Some((simplest, map)) = forms.last().filter(|form| form.1.back.len() <= 3) {
        let (extended, further) = with_commutators(simplest)?;
        forms.push((extended, map.then(&further)?));
    }
    let mut variants = Vec::new();
    for (position, (form, _)) in forms.iter().enumerate() {
        let letters = letter_count(form) as u8;
        let ranks = |rank: &dyn Fn(u8) -> u8| (0..letters).map(rank).collect::<Vec<u8>>();
        let (plain, reversed) =
            (ranks(&|letter| letter), ranks(&|letter| (letters - 1 - letter) ^ 1));
        let alternating = ranks(&|letter| letter / 4 * 2 + letter % 2 + (letter & 2) * 32);
        let orders = [
            WordOrder::RecursivePath(plain.clone()),
            WordOrder::RecursivePath(reversed.clone()),
            WordOrder::Shortlex(reversed),
        ];
        let further = [
            (letters > 4 && letters <= 128).then_some(alternating),
            (position > 0).then_some(plain),
        ];
        variants.extend(
            orders
                .into_iter()
                .chain(further.into_iter().flatten().map(WordOrder::Shortlex))
                .map(|order| (position, order)),
        );
    }
    let mut work = 20_000;
    while !variants.is_empty() {
        for (position, order) in std::mem::take(&mut variants) {
            let (form, map) = &forms[position];
            match budget
                .within(work, || complete(form, order.clone(), &RulesSoFar::default(), budget))
            {
                Ok(Some(Some(solver))) if position == 0 => return Ok(Some(solver)),
                Ok(Some(Some(solver))) => {
                    return Ok(Some(Regenerated::shared(
                        presentation,
                        solver,
                        map.clone(),
                        "Tietze moves changed the generators.",
                    )));
                }
                Ok(None) => variants.push((position, order)),
                Ok(Some(None)) | Err(Error::TooLarge(_) | Error::Stopped(Stop::Memory)) => {}
                Err(error) => return Err(error),
            }
        }
        work *= 4;
    }
    Ok(None)
}
