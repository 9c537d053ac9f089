//! `cargo bench --bench peers [-- KBMAG_FOLDER] [TOPIC…]` runs `folner` and each installed peer on
//! the same work, checks that the answers agree, and prints times and peak memory.
//!
//! Our time is that of a whole process. A peer's leaves out its start, where the peer can tell.

mod balls;
mod cuts;
mod exact;
mod presentations;
mod process;
mod report;
mod start;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

use anyhow::{Result, bail};

/// What the command line gave.
pub struct Options {
    /// A folder of KBMAG files, with their `expected.tsv`.
    pub kbmag_folder: Option<PathBuf>,
}

/// A topic prints its rows, and fails if two answers differ.
type Topic = fn(&Options) -> Result<()>;

const TOPICS: &[(&str, Topic)] = &[
    ("start", start::run),
    ("balls", balls::run),
    ("cuts", cuts::run),
    ("exact", exact::run),
    ("presentations", presentations::run),
];

fn main() -> Result<()> {
    if let Some(file) = std::env::var_os(cuts::NETWORK_VARIABLE) {
        return cuts::solve(file.as_ref());
    }
    let (mut options, mut chosen) = (Options { kbmag_folder: None }, Vec::new());
    for argument in support::arguments() {
        match TOPICS.iter().find(|(name, _)| *name == argument) {
            Some(topic) => chosen.push(*topic),
            None if PathBuf::from(&argument).is_dir() => {
                options.kbmag_folder = Some(argument.into())
            }
            None => {
                let names: Vec<&str> = TOPICS.iter().map(|topic| topic.0).collect();
                bail!("`{argument}` is neither a folder nor one of {}", names.join(", "));
            }
        }
    }
    report::header();
    let topics = if chosen.is_empty() { TOPICS } else { &chosen };
    topics.iter().try_for_each(|(_, run)| run(&options))
}
