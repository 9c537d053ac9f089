//! Shortlex automatic structures. Completion suggests the word differences, gaps in the multiplier
//! show which are missing, and the axiom check turns the guess into a proof.

mod automaton;
mod differences;
mod multipliers;

use super::completion::{Completion, WordOrder};
use crate::budget::Budget;
use crate::error::{Error, Result, Stop};
use crate::groups::rewriting::Normaliser;
use differences::Differences;
pub use differences::Reducer;

/// Gaps that are mended before the automata are built again.
const GAPS_AT_ONCE: usize = 2000;

/// An attempt may cost this many times the completion before it.
const ATTEMPT_SHARE: u64 = 40;

/// Goes on until a structure is verified, or gives `None` if completion ends first.
pub fn find(letters: usize, relators: &[Vec<u8>], budget: &Budget) -> Result<Option<Reducer>> {
    let mut rules = Completion::new(letters, relators, WordOrder::shortlex(letters), budget)?;
    let (mut completion_work, mut last_count) = (0, 0);
    let mut mended: Vec<[Vec<u8>; 2]> = Vec::new();
    loop {
        let (start, settled) = (budget.used(), rules.settled().count());
        while rules.settled().count() < settled + settled / 3 + 8
            && budget.used() - start < completion_work + 20_000
        {
            if rules.round(budget)? {
                return Ok(None);
            }
        }
        rules.tidy(budget)?;
        let mut differences = Differences::new(&rules, budget)?;
        let pairs: Vec<[Vec<u8>; 2]> =
            rules.settled().map(|rule| [rule.left.to_vec(), rule.right.to_vec()]).collect();
        learn(&mut differences, &mut rules, &pairs, budget)?;
        completion_work += budget.used() - start;
        let count = differences.words.len();
        let previous = std::mem::replace(&mut last_count, count);
        if std::env::var_os("TRACE").is_some() {
            eprintln!(
                "kb rules {} settled {} diffs {count} work {}",
                rules.index.rules.len(),
                pairs.len(),
                budget.used()
            );
        }
        if count > previous + previous / 12 {
            continue;
        }
        let attempt = || {
            learn(&mut differences, &mut rules, &mended, budget)?;
            verify(&mut differences, &mut rules, &mut mended, budget)
        };
        match budget.within(ATTEMPT_SHARE * completion_work, attempt) {
            Ok(Some(Some((reducer, multiplier))))
                if multipliers::axioms_hold(&reducer, &multiplier, relators, budget)? =>
            {
                return Ok(Some(reducer));
            }
            Ok(_) | Err(Error::Stopped(Stop::Memory)) => {}
            Err(error) => return Err(error),
        }
    }
}

/// Takes in the differences along equal words. Where they do not end at 1, that is a new rule.
fn learn(
    differences: &mut Differences,
    rules: &mut Completion,
    pairs: &[[Vec<u8>; 2]],
    budget: &Budget,
) -> Result<()> {
    for [u, v] in pairs {
        let last = differences.add_pair(rules, u, v, budget)?;
        rules.add_equation(&last, &[], budget)?;
    }
    differences.refresh(rules, budget)
}

/// Mends the automata until every accepted word can be multiplied by every letter.
fn verify(
    differences: &mut Differences,
    rules: &mut Completion,
    mended: &mut Vec<[Vec<u8>; 2]>,
    budget: &Budget,
) -> Result<Option<(Reducer, automaton::Automaton)>> {
    loop {
        let machine = differences.machine(rules, budget)?;
        let t0 = budget.used();
        let reducer = Reducer { acceptor: machine.acceptor(budget)?, machine };
        let t1 = budget.used();
        let multiplier = multipliers::general_multiplier(&reducer, budget)?;
        let t2 = budget.used();
        let gaps = multipliers::gaps(&reducer, &multiplier, GAPS_AT_ONCE, budget)?;
        if std::env::var_os("TRACE").is_some() {
            eprintln!(
                "  diffs {} wa {} ({}) gm {} ({}) gaps {} ({})",
                differences.words.len(),
                reducer.acceptor.states(),
                t1 - t0,
                multiplier.len(),
                t2 - t1,
                gaps.len(),
                budget.used() - t2
            );
        }
        if gaps.is_empty() {
            return Ok(Some((reducer, multiplier)));
        }
        let (known, mut has_news) = (differences.words.len(), false);
        for (word, letter) in gaps {
            let (mut product, before) = (word.clone(), differences.words.len());
            reducer.append(&mut product, &[letter], budget)?;
            let last = differences.add_pair(rules, &word, &product, budget)?;
            has_news |= rules.add_equation(&last, &[letter], budget)?;
            if differences.words.len() > before {
                mended.push([[&word[..], &[letter]].concat(), product]);
            }
        }
        if !has_news && differences.words.len() == known {
            return Ok(None);
        }
        differences.refresh(rules, budget)?;
    }
}
