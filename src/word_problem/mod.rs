//! Deciding when two words are equal, and listing equalities where that cannot be done.

mod group;
pub mod recognition;

pub use group::Group;
