//! The session, its values, and the built-in functions.

mod arithmetic;
mod builtins;
mod call;
mod certificates;
mod collections;
mod comparison;
mod decomposition;
pub mod embedding;
mod evaluator;
mod failure;
mod families;
pub mod files;
mod graphs;
pub mod help;
mod history;
mod json;
mod names;
mod obstruction;
mod pattern;
mod pictures;
mod presentation;
mod process;
mod processes;
mod render;
mod results;
mod scope;
mod session;
mod set;
mod value;

pub use failure::Failure;
pub use session::{Flow, Reply, Session, Settings};
pub use set::Set;
pub use value::{Record, Value};
