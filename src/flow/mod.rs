//! Matchings, minimum cuts and partitions, on plain graphs.

mod partition;

pub use partition::Partition;
