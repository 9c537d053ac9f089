//! Witnesses, the harem construction, and paradoxical decompositions.

mod amenable;
mod cayley_graph;
mod construction;
mod deep;
mod expansion;
mod four_pieces;
mod free_pairs;
mod hall;
pub mod literal;
mod matrix_pairs;
pub mod plan;
mod quotients;
pub mod reserves;
pub mod witness;

pub use cayley_graph::CayleyGraph;
pub use construction::{Construction, Proof, Refusal, Request};
pub use four_pieces::FourPieces;
pub use free_pairs::freeness;
pub use quotients::{CyclicQuotient, FreeQuotient};

#[cfg(test)]
mod tests;
