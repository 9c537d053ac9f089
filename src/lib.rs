//! Amenability in groups, computed exactly.
//!
//! A [`Session`] runs the language of the `folner` shell:
//!
//! ```
//! let mut session = folner::Session::default();
//! let replies = session.run("G = <a, b | [a, b]>; folner(4).size")?;
//! assert_eq!(replies[1].text(), "16");
//! # Ok::<(), folner::Failure>(())
//! ```

mod amenability;
mod budget;
mod certificate;
mod draw;
mod error;
mod eval;
mod flow;
mod groups;
mod limits;
mod paradox;
mod syntax;
mod text;
mod truth;
mod word_problem;

#[cfg(test)]
mod testing;

pub use budget::{Budget, Interrupt};
pub use error::{Error, Result, Stop};
pub use eval::{Failure, Reply, Session, Settings};
pub use truth::Truth;

/// What the `folner` program needs beyond the public interface. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::budget::Progress;
    pub use crate::eval::files::{read_text, write_atomically};
    pub use crate::eval::{Flow, help};
    pub use crate::limits::FILE_BYTES;
    pub use crate::syntax::tokens::{KEYWORDS, continues_name};
    pub use crate::syntax::{COMMANDS, Item, Items, Origin, Source, decode, is_unfinished};
    pub use crate::text::{LATEX, Style, Text};
}
