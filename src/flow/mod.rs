//! Matchings, minimum cuts and partitions, on plain graphs.

mod bipartite;
mod claims;
mod cut;
mod partition;

pub use bipartite::{Bipartite, Finite, Matched, Side, Violator};
pub use claims::{Claims, Formula};
pub use cut::{Link, Network};
pub use partition::Partition;
