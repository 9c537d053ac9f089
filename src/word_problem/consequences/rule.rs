//! Rewriting rules, each with its proof.

use crate::groups::Letter;

/// Why two words are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A letter cancels its inverse.
    Cancellation(Letter),
    /// A defining relator, by its place in the listing.
    Relator(u32),
    /// The end of one rule's left side begins another's, for so many letters.
    Overlap(u32, u32, u32),
    /// An earlier rule whose left side a later one rewrites.
    Retired(u32),
}

/// One use of an equation u = v inside a word, after `prefix`. It contributes the conjugate of
/// u·v⁻¹, or of its inverse if it is used `backwards`.
#[derive(Clone)]
pub struct Use {
    pub prefix: Vec<Letter>,
    pub equation: Equation,
    pub backwards: bool,
}

#[derive(Clone, Copy)]
pub enum Equation {
    Relator(u32),
    Rule(u32),
}

pub struct Rule {
    pub left: Vec<Letter>,
    pub right: Vec<Letter>,
    pub origin: Origin,
    /// Their product is left·right⁻¹ in the free group.
    pub proof: Vec<Use>,
    /// The number of relators in the proof when it is written out.
    pub area: u64,
    pub is_active: bool,
}

/// The proof of the same equation, read from right to left.
pub fn reversed(proof: Vec<Use>) -> impl Iterator<Item = Use> {
    proof.into_iter().rev().map(|step| Use { backwards: !step.backwards, ..step })
}
