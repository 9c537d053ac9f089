//! Automata that accept one word for each element of a group.

use super::Letter;

/// A deterministic automaton over a group's letters. Every state accepts, so the language is
/// closed under prefixes. State 0 is the start, and every state can be reached from it.
#[derive(Clone, Debug)]
pub struct Acceptor {
    letters: usize,
    states: usize,
    transitions: Vec<u32>,
    geodesic: bool,
}

impl Acceptor {
    /// Stands in the table for a missing transition.
    pub const REJECT: u32 = u32::MAX;

    /// `transitions` has a row of `letters` entries for each state, and `letters` is twice the
    /// group's rank. `geodesic` says that every accepted word is proved to be a shortest one.
    pub fn new(letters: usize, transitions: Vec<u32>, geodesic: bool) -> Self {
        Self {
            letters,
            states: transitions.len().checked_div(letters).unwrap_or(1),
            transitions,
            geodesic,
        }
    }

    pub fn states(&self) -> usize {
        self.states
    }

    pub fn is_geodesic(&self) -> bool {
        self.geodesic
    }

    #[inline]
    pub fn next(&self, state: u32, letter: Letter) -> Option<u32> {
        let target = self.transitions[state as usize * self.letters + letter.index()];
        (target != Self::REJECT).then_some(target)
    }

    /// The letters that may follow in `state`, in order, with the states they lead to.
    pub fn edges(&self, state: u32) -> impl Iterator<Item = (Letter, u32)> + '_ {
        (0..self.letters as u32)
            .filter_map(move |letter| Some((Letter(letter), self.next(state, Letter(letter))?)))
    }
}
