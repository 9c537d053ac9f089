//! Amenability in groups, computed exactly.

pub mod amenability;
pub mod budget;
pub mod error;
pub mod flow;
pub mod groups;
pub mod limits;
pub mod paradox;
pub mod truth;
pub mod word_problem;

#[cfg(test)]
mod testing;
