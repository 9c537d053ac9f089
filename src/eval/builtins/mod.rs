//! The table of built-in functions. An entry drives the call, completion, `help`, the reference
//! and a test of its examples.

mod basics;
mod cayley;
mod certificates;
mod equalities;
mod exchange;
mod folner;
mod harem;
mod listed;
mod named;
mod paradox;
mod pictures;
mod reiter;
mod sequences;
mod setting;
mod solvers;
mod stepping;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::call::Call;
use super::failure::{Eval, refuse};
use super::value::Value;

pub struct Builtin {
    pub name: &'static str,
    /// Each way to call it. They also fix its options and the most arguments that it takes.
    pub signatures: &'static [&'static str],
    /// What it gives. The first sentence stands alone in lists.
    pub help: &'static str,
    /// A script that runs in an empty session.
    pub example: &'static str,
    pub run: fn(&mut Call) -> Eval<Value>,
}

/// The functions, under the headings of the reference.
pub const TOPICS: &[(&str, &[Builtin])] = &[
    ("Named groups", named::TABLE),
    ("Words, balls and growth", cayley::TABLE),
    ("Relators and numberings", equalities::TABLE),
    ("Følner sets", folner::TABLE),
    ("Følner sequences", sequences::TABLE),
    ("Outside solvers", solvers::TABLE),
    ("Reiter functions", reiter::TABLE),
    ("Without a word problem solver", listed::TABLE),
    ("Witnesses and paradoxes", paradox::TABLE),
    ("The harem construction", harem::TABLE),
    ("Processes", stepping::TABLE),
    ("Certificates", certificates::TABLE),
    ("Pictures", pictures::TABLE),
    ("Files and other systems", exchange::TABLE),
    ("Sets, lists and numbers", basics::TABLE),
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().flat_map(|(_, table)| *table)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| all().map(|builtin| (builtin.name, builtin)).collect());
    BY_NAME.get(name).copied()
}

/// The parameters in a signature, split at the commas outside brackets.
fn parameters(signature: &str) -> impl Iterator<Item = &str> {
    let start = signature.bytes().position(|byte| byte == b'(').map_or(0, |at| at + 1);
    let mut depth = 0;
    let is_separator = move |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    signature[start..signature.len() - 1]
        .split(is_separator)
        .map(str::trim)
        .filter(|part| !part.is_empty())
}

impl Builtin {
    /// The first sentence of the help.
    pub fn summary(&self) -> &'static str {
        self.help.split_inclusive(". ").next().unwrap_or_default().trim_end()
    }

    pub fn options(&self) -> impl Iterator<Item = &'static str> {
        self.signatures
            .iter()
            .flat_map(|signature| parameters(signature))
            .filter_map(|part| Some(part.split_once(':')?.0))
    }

    /// After options, `…` means that any name will do.
    pub fn takes_option(&self, name: &str) -> bool {
        let is_open = |signature: &&str| signature.contains(':') && signature.ends_with("…)");
        matches!(name, "work" | "time")
            || self.signatures.iter().any(is_open)
            || self.options().any(|option| option == name)
    }

    pub fn most_arguments(&self) -> usize {
        let count = |signature: &&str| match signature.contains('…') {
            true => usize::MAX,
            false => parameters(signature).filter(|part| !part.contains(':')).count(),
        };
        self.signatures.iter().map(count).max().unwrap_or_default()
    }

    pub fn misused<T>(&self, problem: &str) -> Eval<T> {
        refuse(format!("{problem}; write `{}`", self.signatures.join("` or `")))
    }
}
