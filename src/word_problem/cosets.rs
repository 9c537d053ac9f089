//! Todd–Coxeter enumeration of the cosets of the trivial subgroup, and the finite group it gives.

use crate::budget::Budget;
use crate::error::Result;
use crate::groups::encoding::{Reader, push_natural};
use crate::groups::rewriting::from_bytes;
use crate::groups::{
    Acceptor, Alphabet, ComputableGroup, Element, Generator, Order, Presentation, Structure, Word,
};

/// Cosets are numbered from 1.
const UNDEFINED: u32 = 0;

struct Enumeration {
    letters: usize,
    /// For each letter, the letter of its inverse, which for an involution is itself.
    inverse: Vec<u8>,
    table: Vec<u32>,
    /// A smaller coset that is the same, or the coset itself.
    merged: Vec<u32>,
}

impl Enumeration {
    #[inline]
    fn slot(&mut self, coset: u32, letter: u8) -> &mut u32 {
        &mut self.table[coset as usize * self.letters + letter as usize]
    }

    #[inline]
    fn link(&mut self, from: u32, letter: u8, to: u32) {
        *self.slot(from, letter) = to;
        *self.slot(to, self.inverse[letter as usize]) = from;
    }

    fn define(&mut self, from: u32, letter: u8) {
        let fresh = self.merged.len() as u32;
        self.merged.push(fresh);
        self.table.resize(self.table.len() + self.letters, UNDEFINED);
        self.link(from, letter, fresh);
    }

    fn find(&mut self, mut coset: u32) -> u32 {
        while self.merged[coset as usize] != coset {
            self.merged[coset as usize] = self.merged[self.merged[coset as usize] as usize];
            coset = self.merged[coset as usize];
        }
        coset
    }

    fn merge(&mut self, first: u32, second: u32, dead: &mut Vec<u32>) {
        let (first, second) = (self.find(first), self.find(second));
        if first != second {
            self.merged[first.max(second) as usize] = first.min(second);
            dead.push(first.max(second));
        }
    }

    fn coincide(&mut self, first: u32, second: u32, budget: &Budget) -> Result<()> {
        let (mut dead, mut done) = (Vec::new(), 0);
        self.merge(first, second, &mut dead);
        while let Some(&coset) = dead.get(done) {
            budget.spend(2 * self.letters as u64)?;
            done += 1;
            for letter in 0..self.letters as u8 {
                let (target, back) = (*self.slot(coset, letter), self.inverse[letter as usize]);
                if target == UNDEFINED {
                    continue;
                }
                *self.slot(target, back) = UNDEFINED;
                let (from, to) = (self.find(coset), self.find(target));
                match (*self.slot(from, letter), *self.slot(to, back)) {
                    (UNDEFINED, UNDEFINED) => self.link(from, letter, to),
                    (UNDEFINED, other) => self.merge(from, other, &mut dead),
                    (other, _) => self.merge(to, other, &mut dead),
                }
            }
        }
        Ok(())
    }

    /// Traces a relator from both ends, and closes the gap with new cosets if `fill`.
    fn scan(&mut self, coset: u32, mut gap: &[u8], fill: bool, budget: &Budget) -> Result<()> {
        budget.spend(1 + gap.len() as u64 * if fill { 2 } else { 1 } / 2)?;
        let (mut front, mut back) = (coset, coset);
        loop {
            while let [letter, rest @ ..] = gap
                && let next @ 1.. = *self.slot(front, *letter)
            {
                (front, gap) = (next, rest);
            }
            while let [rest @ .., letter] = gap
                && let next @ 1.. = *self.slot(back, self.inverse[*letter as usize])
            {
                (back, gap) = (next, rest);
            }
            match gap {
                [] if front != back => return self.coincide(front, back, budget),
                [letter] => self.link(front, *letter, back),
                [letter, ..] if fill => {
                    self.define(front, *letter);
                    continue;
                }
                _ => {}
            }
            return Ok(());
        }
    }

    fn scan_all(
        &mut self,
        coset: u32,
        relators: &[Vec<u8>],
        fill: bool,
        budget: &Budget,
    ) -> Result<()> {
        relators.iter().try_for_each(|relator| {
            if self.merged[coset as usize] == coset {
                self.scan(coset, relator, fill, budget)
            } else {
                Ok(())
            }
        })
    }

    /// Drops the dead cosets. Gives the new number of the first live one from `coset` on.
    fn compact(&mut self, coset: u32) -> u32 {
        let (mut numbers, mut count) = (vec![UNDEFINED; self.merged.len()], 0);
        let live: Vec<usize> =
            (1..self.merged.len()).filter(|&old| self.merged[old] == old as u32).collect();
        for &old in &live {
            count += 1;
            numbers[old] = count;
        }
        for (new, &old) in (1..).zip(&live) {
            (0..self.letters).for_each(|letter| {
                self.table[new * self.letters + letter] =
                    numbers[self.table[old * self.letters + letter] as usize]
            });
        }
        self.table.truncate((live.len() + 1) * self.letters);
        self.merged = (0..=count).collect();
        live.partition_point(|&old| old < coset as usize) as u32 + 1
    }
}

/// Fills in each relator at each coset in turn (HLT), and looks ahead whenever the table doubles.
pub fn enumerate(
    presentation: &Presentation,
    relators: &[Vec<u8>],
    budget: &Budget,
) -> Result<CosetTable> {
    let letters = 2 * presentation.alphabet.names().len();
    let column = |letter: u8| {
        if relators.contains(&vec![letter; 2]) || relators.contains(&vec![letter ^ 1; 2]) {
            letter & !1
        } else {
            letter
        }
    };
    let columns: Vec<u8> = (0..letters as u8).map(column).collect();
    let mut relators: Vec<Vec<u8>> = relators
        .iter()
        .map(|relator| relator.iter().map(|&letter| columns[letter as usize]).collect())
        .collect();
    relators.sort_by_key(Vec::len);
    let inverse = (0..letters).map(|letter| columns[letter ^ 1]).collect();
    let mut cosets =
        Enumeration { letters, inverse, table: vec![UNDEFINED; 2 * letters], merged: vec![0, 1] };
    let (mut coset, mut room) = (1, 1 << 12);
    while (coset as usize) < cosets.merged.len() {
        cosets.scan_all(coset, &relators, true, budget)?;
        for &letter in &columns {
            if cosets.merged[coset as usize] == coset && *cosets.slot(coset, letter) == UNDEFINED {
                cosets.define(coset, letter);
            }
        }
        budget.spend(letters as u64)?;
        coset += 1;
        if cosets.merged.len() > room {
            (coset..cosets.merged.len() as u32)
                .try_for_each(|later| cosets.scan_all(later, &relators, false, budget))?;
            coset = cosets.compact(coset);
            room = room.max(2 * cosets.merged.len());
            budget.hold(room * (4 * letters + 16))?;
        }
    }
    cosets.compact(1);
    let mut group = CosetTable {
        presentation: presentation.clone(),
        letters,
        table: Vec::new(),
        parents: vec![(0, 0)],
    };
    let (mut numbers, mut found) = (vec![u32::MAX; cosets.merged.len()], vec![1]);
    numbers[1] = 0;
    for at in 0..cosets.merged.len() - 1 {
        budget.spend(2 * letters as u64)?;
        for (letter, &column) in (0..).zip(&columns) {
            let target = *cosets.slot(found[at], column);
            if numbers[target as usize] == u32::MAX {
                numbers[target as usize] = found.len() as u32;
                found.push(target);
                group.parents.push((at as u32, letter));
            }
            group.table.push(numbers[target as usize]);
        }
    }
    Ok(group)
}

/// A finite group. An element is its number in the shortlex order of least words.
pub struct CosetTable {
    presentation: Presentation,
    letters: usize,
    table: Vec<u32>,
    /// Each element as an earlier one times a letter.
    parents: Vec<(u32, u8)>,
}

impl CosetTable {
    /// The letters of an element's least word, last first.
    fn letters_reversed(&self, element: &[u8]) -> impl Iterator<Item = u8> {
        let steps = std::iter::successors(Some(Reader(element).natural() as u32), |&at| {
            Some(self.parents[at as usize].0)
        });
        steps.take_while(|&at| at != 0).map(|at| self.parents[at as usize].1)
    }

    fn trace(
        &self,
        start: u64,
        letters: impl Iterator<Item = u8>,
        out: &mut Vec<u8>,
        budget: &Budget,
    ) -> Result<()> {
        let (end, count) = letters.fold((start as usize, 3), |(at, count), letter| {
            (self.table[at * self.letters + letter as usize] as usize, count + 1)
        });
        out.clear();
        push_natural(out, end as u64);
        Ok(budget.spend(count)?)
    }
}

impl ComputableGroup for CosetTable {
    fn alphabet(&self) -> &Alphabet {
        &self.presentation.alphabet
    }

    fn identity(&self) -> Element {
        Element::from(&[0][..])
    }

    fn generator(&self, generator: Generator, budget: &Budget) -> Result<Element> {
        let mut out = Vec::new();
        self.trace(0, [2 * generator.0 as u8].into_iter(), &mut out, budget).map(|()| out.into())
    }

    fn multiply_into(
        &self,
        left: &[u8],
        right: &[u8],
        out: &mut Vec<u8>,
        budget: &Budget,
    ) -> Result<()> {
        let letters: smallvec::SmallVec<[u8; 64]> = self.letters_reversed(right).collect();
        self.trace(Reader(left).natural(), letters.into_iter().rev(), out, budget)
    }

    fn invert(&self, element: &[u8], budget: &Budget) -> Result<Element> {
        let mut out = Vec::new();
        self.trace(0, self.letters_reversed(element).map(|letter| letter ^ 1), &mut out, budget)
            .map(|()| out.into())
    }

    fn spell(&self, element: &[u8], budget: &Budget) -> Result<Word> {
        let mut letters: Vec<u8> = self.letters_reversed(element).collect();
        budget.spend(5 + 2 * letters.len() as u64)?;
        letters.reverse();
        Ok(from_bytes(&letters))
    }

    fn structure(&self) -> Structure {
        Structure::Unrecognised
    }

    fn method(&self) -> String {
        "Todd–Coxeter".into()
    }

    fn justification(&self) -> String {
        format!(
            "The coset table closed with {} rows, and every relator holds at each, so it is the Cayley graph.",
            self.parents.len()
        )
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(self.presentation.clone())
    }

    fn order(&self, _: &Budget) -> Result<Order> {
        Ok(Order::Finite(self.parents.len().into()))
    }

    fn acceptor(&self, budget: &Budget) -> Result<Option<std::sync::Arc<Acceptor>>> {
        budget.spend(self.table.len() as u64)?;
        let mut transitions = vec![Acceptor::REJECT; self.table.len()];
        for (element, &(parent, letter)) in (0..).zip(&self.parents).skip(1) {
            transitions[parent as usize * self.letters + letter as usize] = element;
        }
        Ok(Some(Acceptor::new(self.letters, transitions, true).into()))
    }
}
