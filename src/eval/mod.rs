//! The session, its values, and the built-in functions.

mod arithmetic;
mod builtins;
mod call;
mod collections;
mod comparison;
mod evaluator;
mod failure;
mod families;
pub mod files;
pub mod help;
mod history;
mod json;
mod names;
mod pattern;
mod presentation;
mod process;
mod processes;
mod render;
mod scope;
mod session;
mod set;
mod value;

pub use failure::Failure;
pub use session::{Flow, Reply, Session, Settings};
