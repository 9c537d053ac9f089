//! Knuth–Bendix completion, in rounds: tidy the rules, index them, and resolve the overlaps of the
//! shortest rules that have not had their turn.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::budget::Budget;
use crate::error::Result;
use crate::groups::rewriting::{Index, MATCH, Rule};

/// A well-ordering of words. Each holds the rank of every letter.
#[derive(Clone)]
pub enum WordOrder {
    Shortlex(Vec<u8>),
    /// A higher letter outweighs any number of lower ones.
    RecursivePath(Vec<u8>),
}

impl WordOrder {
    pub fn shortlex(letters: usize) -> Self {
        Self::Shortlex((0..letters as u8).collect())
    }

    fn compare(&self, left: &[u8], right: &[u8]) -> Ordering {
        match self {
            Self::Shortlex(ranks) => {
                let rank = |letter: &u8| ranks[*letter as usize];
                left.len()
                    .cmp(&right.len())
                    .then_with(|| left.iter().map(rank).cmp(right.iter().map(rank)))
            }
            Self::RecursivePath(ranks) => {
                recursive_path(left, right, |letter| ranks[*letter as usize])
            }
        }
    }
}

/// Drops the lower of the two last letters, again and again.
pub fn recursive_path<L, R: Ord>(
    mut left: &[L],
    mut right: &[L],
    rank: impl Fn(&L) -> R,
) -> Ordering {
    let mut tie = Ordering::Equal;
    while let ([before @ .., x], [earlier @ .., y]) = (left, right) {
        match rank(x).cmp(&rank(y)) {
            Ordering::Equal => (left, right) = (before, earlier),
            Ordering::Less => (left, tie) = (before, Ordering::Greater),
            Ordering::Greater => (right, tie) = (earlier, Ordering::Less),
        }
    }
    left.len().cmp(&right.len()).then(tie)
}

/// The rules found since the index was built, in a trie of their reversed left sides.
struct Recent {
    letters: usize,
    next: Vec<u32>,
    rules: Vec<Rule>,
}

impl Recent {
    fn new(letters: usize) -> Self {
        Self { letters, next: vec![0; letters], rules: Vec::new() }
    }

    /// No suffix of the left side may be a left side already.
    fn insert(&mut self, rule: Rule) {
        let mut state = 0;
        for (at, &letter) in rule.left.iter().enumerate().rev() {
            let slot = state * self.letters + letter as usize;
            if at == 0 {
                self.next[slot] = MATCH | self.rules.len() as u32;
            } else if self.next[slot] == 0 {
                self.next[slot] = (self.next.len() / self.letters) as u32;
                self.next.resize(self.next.len() + self.letters, 0);
            }
            state = self.next[slot] as usize;
        }
        self.rules.push(rule);
    }

    #[inline]
    fn ending(&self, word: &[u8]) -> Option<&Rule> {
        let mut state = 0;
        for &letter in word.iter().rev() {
            state = self.next[state as usize * self.letters + letter as usize];
            match state {
                0 => break,
                MATCH.. => return Some(&self.rules[(state - MATCH) as usize]),
                _ => {}
            }
        }
        None
    }
}

/// Where a rule stands, as bits.
const WAITING: u8 = 0;
const DONE: u8 = 1;
const DUE: u8 = 2;

pub struct Completion {
    order: WordOrder,
    pub index: Arc<Index>,
    /// For each indexed rule.
    standing: Vec<u8>,
    recent: Recent,
    /// How many rules have their turn in a round.
    batch: usize,
}

impl Completion {
    pub fn new(
        letters: usize,
        relators: &[Vec<u8>],
        order: WordOrder,
        budget: &Budget,
    ) -> Result<Self> {
        let cancelling = (0..letters as u8)
            .map(|letter| Rule { left: [letter, letter ^ 1].into(), right: [].into() });
        let index = Arc::new(Index::new(letters, cancelling.collect(), budget)?);
        let mut completion = Self {
            order,
            index,
            standing: vec![WAITING; letters],
            recent: Recent::new(letters),
            batch: 16,
        };
        for relator in relators {
            let (first, second) = relator.split_at(relator.len().div_ceil(2));
            completion.add_equation(
                first,
                &crate::groups::rewriting::inverse_bytes(second),
                budget,
            )?;
        }
        Ok(completion)
    }

    /// Replaces `out` by an irreducible word equal to `word`.
    #[inline]
    pub fn reduce(&self, word: &[u8], out: &mut Vec<u8>, budget: &Budget) -> Result<()> {
        out.clear();
        if self.recent.rules.is_empty() {
            return self.index.reduce_with(out, word, |_| None, budget);
        }
        budget.spend(word.len() as u64)?;
        self.index.reduce_with(out, word, |word| self.recent.ending(word), budget)
    }

    /// Tells whether the equation was news.
    pub fn add_equation(&mut self, left: &[u8], right: &[u8], budget: &Budget) -> Result<bool> {
        self.resolve([left, right], &mut Default::default(), budget)
    }

    fn resolve(
        &mut self,
        sides: [&[u8]; 2],
        [left, right]: &mut [Vec<u8>; 2],
        budget: &Budget,
    ) -> Result<bool> {
        self.reduce(sides[0], left, budget)?;
        self.reduce(sides[1], right, budget)?;
        if left == right {
            return Ok(false);
        }
        // In a group, common ends cancel.
        let prefix = left.iter().zip(right.iter()).take_while(|(x, y)| x == y).count();
        let suffix = left[prefix..]
            .iter()
            .rev()
            .zip(right[prefix..].iter().rev())
            .take_while(|(x, y)| x == y)
            .count();
        let [mut left, mut right] = [left, right].map(|side| &side[prefix..side.len() - suffix]);
        if self.order.compare(left, right).is_lt() {
            (left, right) = (right, left);
        }
        if matches!(self.order, WordOrder::Shortlex(_)) && left.len() > right.len() + 2 {
            // A balanced rule has a shorter left side, and so says more.
            let (kept, moved) = left.split_at((left.len() + right.len()) / 2 + 1);
            return self.add_equation(
                kept,
                &[right, &crate::groups::rewriting::inverse_bytes(moved)].concat(),
                budget,
            );
        }
        budget.spend(10 + (left.len() * (4 + self.index.letters / 4)) as u64 / 4)?;
        budget.hold(8 * self.recent.next.len())?;
        self.recent.insert(Rule { left: left.into(), right: right.into() });
        Ok(true)
    }

    /// The rules that have had their turn. They are the shortest, and the likeliest to last.
    pub fn settled(&self) -> impl Iterator<Item = &Rule> {
        self.index
            .rules
            .iter()
            .zip(&self.standing)
            .filter(|(_, standing)| **standing != WAITING)
            .map(|(rule, _)| rule)
    }

    /// Indexes all the rules. One whose left side holds another's becomes an equation again.
    pub fn tidy(&mut self, budget: &Budget) -> Result<()> {
        let letters = self.index.letters;
        let old = self
            .index
            .rules
            .iter()
            .zip(&self.standing)
            .zip(&self.index.live)
            .filter(|(_, live)| live.is_some());
        let mut rules: Vec<(Rule, u8)> = Vec::new();
        let mut right = Vec::new();
        for (rule, standing) in old
            .map(|((rule, standing), _)| (rule, *standing))
            .chain(self.recent.rules.iter().map(|rule| (rule, WAITING)))
        {
            budget.spend(12)?;
            self.reduce(&rule.right, &mut right, budget)?;
            rules.push((Rule { left: rule.left.clone(), right: right[..].into() }, standing));
        }
        rules.sort_by_key(|(rule, _)| rule.left.len());
        let (rules, standing) = rules.into_iter().unzip();
        (self.index, self.standing, self.recent) =
            (Arc::new(Index::new(letters, rules, budget)?), standing, Recent::new(letters));
        let (index, mut scratch) = (self.index.clone(), Default::default());
        for (number, rule) in
            index.rules.iter().enumerate().filter(|(number, _)| index.live[*number].is_none())
        {
            self.standing[number] = WAITING;
            self.resolve([&rule.left, &rule.right], &mut scratch, budget)?;
        }
        Ok(())
    }

    /// One round. Tells whether the system is complete.
    pub fn round(&mut self, budget: &Budget) -> Result<bool> {
        let start = budget.used();
        self.tidy(budget)?;
        let (index, tidied) = (self.index.clone(), budget.used());
        let mut due: Vec<usize> = (0..index.rules.len())
            .filter(|&rule| index.live[rule].is_some() && self.standing[rule] == WAITING)
            .collect();
        if due.is_empty() {
            return Ok(self.recent.rules.is_empty());
        }
        due.sort_by_key(|&rule| index.rules[rule].left.len() + index.rules[rule].right.len());
        due.truncate(self.batch);
        due.iter().for_each(|&rule| self.standing[rule] = DUE);

        // For each state, the standings of the rules that could still be matched from it.
        let mut ahead = vec![WAITING; index.prefixes.len()];
        for (state, standing) in index
            .live
            .iter()
            .zip(&self.standing)
            .filter_map(|(state, standing)| Some(((*state)?, standing)))
        {
            ahead[state as usize] |= standing;
        }
        for &(state, _) in index.suffixes.iter().rev() {
            ahead[index.prefixes[state as usize].1 as usize] |= ahead[state as usize];
        }
        for &(state, suffix) in index.suffixes.iter().filter(|(_, suffix)| *suffix != 0) {
            ahead[state as usize] |= ahead[suffix as usize];
        }
        for rule in 0..index.rules.len() {
            match self.standing[rule] {
                WAITING => {}
                standing => self.overlaps(
                    &index,
                    rule,
                    if standing == DUE { DUE | DONE } else { DUE },
                    &ahead,
                    budget,
                )?,
            }
        }
        due.iter().for_each(|&rule| self.standing[rule] = DONE);

        // Tidying should cost a modest share of the work, and still come often.
        let (tidying, overlapping) = (tidied - start, budget.used() - tidied);
        self.batch = if overlapping < 3 * tidying {
            2 * due.len()
        } else if overlapping > 8 * tidying {
            due.len() / 2
        } else {
            due.len()
        }
        .max(8);
        Ok(false)
    }

    /// Extends a left side until a second one ends, with none in between (a prime overlap).
    fn overlaps(
        &mut self,
        index: &Index,
        number: usize,
        partners: u8,
        ahead: &[u8],
        budget: &Budget,
    ) -> Result<()> {
        let rule = &index.rules[number];
        let start = rule.left[1..].iter().fold(0, |state, &letter| index.step(state, letter));
        budget.spend(2 + rule.left.len() as u64 / 2)?;
        let (mut path, mut tail) = (vec![(start, 0u8)], Vec::new());
        let (mut sides, mut scratch): ([Vec<u8>; 2], _) = Default::default();
        while let Some((state, next_letter)) = path.last_mut() {
            let letter = *next_letter;
            if letter as usize == index.letters {
                budget.spend(1 + index.letters as u64 / 2)?;
                path.pop();
                tail.pop();
                continue;
            }
            *next_letter += 1;
            let target = index.step(*state, letter);
            if target < MATCH {
                if index.prefixes[target as usize].0 as usize > path.len()
                    && ahead[target as usize] & partners != 0
                {
                    path.push((target, 0));
                    tail.push(letter);
                }
                continue;
            }
            let other = &index.rules[(target - MATCH) as usize];
            if other.left.len() > path.len()
                && self.standing[(target - MATCH) as usize] & partners != 0
            {
                sides.iter_mut().for_each(Vec::clear);
                sides[0].extend(rule.right.iter().chain(&tail).chain([&letter]));
                sides[1].extend(
                    rule.left[..rule.left.len() + path.len() - other.left.len()]
                        .iter()
                        .chain(&other.right),
                );
                self.resolve([&sides[0], &sides[1]], &mut scratch, budget)?;
            }
        }
        Ok(())
    }
}
