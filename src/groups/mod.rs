//! Words, presentations, the two group traits, the named groups and Cayley graphs.

pub mod acceptor;
pub mod alphabet;
pub mod cayley;
pub mod computable;
pub mod counting;
pub mod dialects;
pub mod dictionary;
pub mod element;
pub mod encoding;
pub mod enumerable;
pub mod integer;
pub mod lattice;
pub mod named;
pub mod notation;
pub mod orders;
pub mod polycyclic;
pub mod regenerated;
pub mod rewriting;
pub mod series;
pub mod structure;
pub mod table;
pub mod word;

pub use acceptor::Acceptor;
pub use alphabet::{Alphabet, Generator, Letter};
pub use computable::{ComputableGroup, Order};
pub use counting::GrowthRate;
pub use element::{Element, ElementSet};
pub use enumerable::{EnumerableGroup, Presentation, RelatorFamily, RelatorSource};
pub use integer::Integer;
pub use structure::Structure;
pub use word::Word;
