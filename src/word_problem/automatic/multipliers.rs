//! The automata that multiply accepted words, and the checks that make the structure a proof.
//!
//! A symbol is a pair of letters or padding, as 256·a + b.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::differences::Reducer;
use crate::budget::Budget;
use crate::error::Result;
use crate::groups::Letter;
use crate::groups::element::Interner;
use crate::groups::rewriting::inverse_bytes;

/// Stands for a word that has ended.
const ENDED: u32 = u32::MAX;

/// Accepts the pairs of accepted words that differ by a letter or not at all. The label is 1 plus
/// their difference.
pub fn general_multiplier(
    Reducer { machine, acceptor }: &Reducer,
    budget: &Budget,
) -> Result<Automaton> {
    let pad = u32::from(machine.pad);
    let last_letter = machine.of_letter.iter().copied().max().unwrap_or_default();
    let label = |difference: u32| {
        if difference <= last_letter && (difference == 0 || machine.of_letter.contains(&difference))
        {
            difference + 1
        } else {
            0
        }
    };
    let step = |state: u32, letter: u32| {
        if letter == pad { Some(ENDED) } else { acceptor.next(state, Letter(letter)) }
    };
    let expand = |(u, v, difference): (u32, u32, u32), edges: &mut Vec<_>| {
        budget.spend(u64::from(pad))?;
        for a in (0..=pad).filter(|_| u != ENDED) {
            let Some(u) = step(u, a) else {
                continue;
            };
            for &(b, next) in machine.moves(difference, a as u8) {
                match step(v, b) {
                    Some(v) if u != ENDED && v != ENDED => edges.push((a << 8 | b, (u, v, next))),
                    // Shortest words for neighbours differ in length by at most 1.
                    Some(_) if label(next) != 0 => edges.push((a << 8 | b, (ENDED, ENDED, next))),
                    _ => {}
                }
            }
        }
        Ok(label(difference))
    };
    Automaton::explore((0, 0, 0), expand, budget)?.trimmed(budget)?.minimised(budget)
}

/// Up to `most` accepted words, each with a letter by which the multiplier cannot multiply it.
pub fn gaps(
    Reducer { machine, acceptor }: &Reducer,
    multiplier: &Automaton,
    most: usize,
    budget: &Budget,
) -> Result<Vec<(Vec<u8>, u8)>> {
    let pad = machine.pad as usize;
    // A state of the acceptor, then the states that the multiplier may be in.
    let mut subsets = Interner::<u32>::new();
    subsets.insert(&[0, 0]);
    let (mut parents, mut gaps, mut done) = (vec![(0, 0)], Vec::new(), 0);
    let (mut targets, mut labels): (Vec<Vec<u32>>, Vec<u32>) =
        (vec![Vec::new(); pad + 1], Vec::new());
    while (done as usize) < subsets.len() && gaps.len() < most {
        let subset = subsets.get(done);
        let state = subset[0];
        targets.iter_mut().for_each(Vec::clear);
        for &member in &subset[1..] {
            budget.spend(2 + 2 * multiplier.edges(member).len() as u64)?;
            multiplier
                .edges(member)
                .iter()
                .for_each(|&(symbol, target)| targets[symbol as usize >> 8].push(target));
        }
        labels.clear();
        labels.extend(
            subset[1..]
                .iter()
                .chain(&targets[pad])
                .map(|&member| multiplier.labels[member as usize])
                .filter(|&label| label != 0),
        );
        let missing = (0..machine.pad)
            .filter(|&letter| !labels.contains(&(machine.of_letter[letter as usize] + 1)));
        let before = gaps.len();
        for letter in missing {
            let path = std::iter::successors(Some(done), |&at| Some(parents[at as usize].0))
                .take_while(|&at| at > 0);
            let mut word: Vec<u8> = path.map(|at| parents[at as usize].1).collect();
            word.reverse();
            gaps.push((word, letter));
        }
        // Longer words would only show the same gap again.
        for (letter, next) in acceptor.edges(state).filter(|_| gaps.len() == before) {
            budget.spend(8)?;
            let members = &mut targets[letter.index()];
            members.sort_unstable();
            members.dedup();
            members.insert(0, next);
            if subsets.insert(members).1 {
                parents.push((done, letter.0 as u8));
            }
        }
        budget.hold(2 * subsets.memory())?;
        done += 1;
    }
    Ok(gaps)
}

/// The multipliers of words, made by composing those of their halves.
struct Composites<'a> {
    reducer: &'a Reducer,
    general: &'a Automaton,
    known: FxHashMap<Vec<u8>, std::rc::Rc<Automaton>>,
}

impl Composites<'_> {
    fn of(&mut self, word: &[u8], budget: &Budget) -> Result<std::rc::Rc<Automaton>> {
        let word: Vec<u8> = word.iter().map(|&letter| self.least_equal(letter)).collect();
        if let Some(known) = self.known.get(&word) {
            return Ok(known.clone());
        }
        let multiplier = if word.len() <= 1 {
            let wanted =
                word.first().map_or(0, |&letter| self.reducer.machine.of_letter[letter as usize])
                    + 1;
            let mut single = self.general.clone();
            single.labels.iter_mut().for_each(|label| *label = (*label == wanted).into());
            single.trimmed(budget)?
        } else {
            let new_parts = |at: &usize| {
                [&word[..*at], &word[*at..]]
                    .iter()
                    .filter(|part| !self.known.contains_key(**part))
                    .map(|part| part.len().pow(2))
                    .sum::<usize>()
            };
            let (first, second) = word.split_at((1..word.len()).min_by_key(new_parts).unwrap_or(1));
            compose(
                &*self.of(first, budget)?,
                &*self.of(second, budget)?,
                self.reducer.machine.pad.into(),
                budget,
            )?
        };
        Ok(self.known.entry(word).or_insert(multiplier.minimised(budget)?.into()).clone())
    }

    /// Letters with one difference have one multiplier.
    fn least_equal(&self, letter: u8) -> u8 {
        let of_letter = &self.reducer.machine.of_letter;
        (0..letter)
            .find(|&other| of_letter[other as usize] == of_letter[letter as usize])
            .unwrap_or(letter)
    }
}

/// Accepts (u, w) if the first accepts some (u, v) and the second (v, w).
fn compose(first: &Automaton, second: &Automaton, pad: u32, budget: &Budget) -> Result<Automaton> {
    let silent = pad << 8 | pad;
    let accepts =
        |automaton: &Automaton, state: u32| state == ENDED || automaton.labels[state as usize] != 0;
    let expand = |(s, t): (u32, u32), found: &mut Vec<_>| {
        let rest = [(silent, ENDED)];
        let edges = |automaton, state| {
            if state == ENDED { &[][..] } else { Automaton::edges(automaton, state) }
        };
        let (seconds, second_rest) = (edges(second, t), &rest[..accepts(second, t).into()]);
        for &(symbol, s) in edges(first, s).iter().chain(&rest[..accepts(first, s).into()]) {
            let (a, b) = (symbol >> 8, symbol & 255);
            let matching = seconds[seconds.partition_point(|edge| edge.0 >> 8 < b)..]
                .iter()
                .chain(second_rest)
                .take_while(|edge| edge.0 >> 8 == b);
            found.extend(
                matching
                    .filter(|edge| s != ENDED || edge.1 != ENDED)
                    .map(|&(other, t)| (a << 8 | other & 255, (s, t))),
            );
        }
        budget.spend(2 * edges(first, s).len() as u64)?;
        Ok(u32::from(accepts(first, s) && accepts(second, t)))
    };
    Automaton::explore((0, 0), expand, budget)?.trimmed(budget)?.determinised(silent, budget)
}

/// Whether inverse letters undo each other and every relator acts trivially on the accepted words.
/// Then the group acts on them, and no two are one element.
pub fn axioms_hold(
    reducer: &Reducer,
    general: &Automaton,
    relators: &[Vec<u8>],
    budget: &Budget,
) -> Result<bool> {
    let mut composites = Composites { reducer, general, known: FxHashMap::default() };
    let cancelling = (0..reducer.machine.pad).map(|letter| (vec![letter, letter ^ 1], Vec::new()));
    let halves = relators
        .iter()
        .map(|relator| relator.split_at(relator.len().div_ceil(2)))
        .map(|(first, second)| (first.to_vec(), inverse_bytes(second)));
    for (left, right) in cancelling.chain(halves) {
        if composites.of(&left, budget)? != composites.of(&right, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
