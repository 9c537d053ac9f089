//! The processes: what each step of a computation says, and its fields.

mod harem;
mod kappa;
mod listings;
mod product;
mod sequence;

pub use harem::{Harem, Vertices, not_a_harem};
pub use kappa::KappaRun;
pub use listings::{Completion, Products, Relators};
pub use product::ProductRun;
pub use sequence::Sequence;
