//! The orders in which rules make words smaller.

use std::cmp::Ordering;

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

    pub fn compare(&self, left: &[u8], right: &[u8]) -> Ordering {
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
