//! Matchings, minimum cuts and partitions, on plain graphs.

mod cut;
mod partition;

pub use cut::{Link, Network};
pub use partition::Partition;
