//! Completion and coset enumeration, on the KBMAG files that one of them should decide.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::support::{self, Outcome, Run};
use crate::{Options, process, report};

const LIMIT: f64 = 10.0;

/// A file that some peer decides faster than this is left out.
const TRIVIAL_SECONDS: f64 = 0.1;

/// Coset enumeration is not tried on a larger group.
const LARGEST_TABLE: u64 = 10_000_000;

/// A peer's name, whether it is worth a try, and the try.
type Attempt<'a> = (&'a str, bool, &'a dyn Fn() -> Result<Outcome>);

pub fn run(options: &Options) -> Result<()> {
    let Some(folder) = &options.kbmag_folder else {
        println!("| presentations | | | | | | skipped: name a folder of KBMAG files |");
        return Ok(());
    };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).context("no expected.tsv")?;
    for line in table.lines().skip(1) {
        if let [file, program, _, order, _] = line.split('\t').collect::<Vec<_>>()[..]
            && !order.is_empty()
            && (program == "kbprog" || order != "infinity")
        {
            let is_small = order.parse().is_ok_and(|order: u64| order <= LARGEST_TABLE);
            compare(file, &folder.join(file), program, is_small)?;
        }
    }
    Ok(())
}

fn compare(name: &str, file: &Path, program: &str, is_small: bool) -> Result<()> {
    let group = format!("read_group({:?})", file.display().to_string());
    let json = support::folner(&group)?.answer;
    let mut peers = Vec::new();
    let semigroups = |method| {
        process::python("libsemigroups_pybind11", "semigroups.py", &[method, &json], LIMIT)
    };
    let attempts: [Attempt; 3] = [
        ("libsemigroups `ToddCoxeter`", is_small, &|| semigroups("cosets")),
        ("libsemigroups `KnuthBendix`", true, &|| semigroups("completion")),
        ("GAP, coset enumeration", is_small, &|| process::gap(&coset_count(&json)?, LIMIT)),
    ];
    for (peer, _, attempt) in attempts.into_iter().filter(|attempt| attempt.1) {
        match attempt()? {
            Outcome::Done(run) if run.seconds < TRIVIAL_SECONDS => return Ok(()),
            outcome => peers.push((peer, outcome)),
        }
    }
    let ours = support::folner(&format!("G = {group}; assert word_problem().answer; order()"))?;
    peers.push(("KBMAG", kbmag(file, program, &ours)?));
    report::ours(&format!("`{name}`"), &ours, "");
    peers.iter().try_for_each(|(peer, outcome)| report::peer(peer, outcome, &ours))
}

/// The call of `CosetCount` for a group in our JSON.
fn coset_count(json: &str) -> Result<String> {
    let group: Value = serde_json::from_str(json)?;
    Ok(format!("CosetCount({}, {})", group["generators"], group["relators"]))
}

/// KBMAG writes beside its input, so it gets a copy. It prints no order: the `kbmag` benchmark
/// holds our orders against those that were counted on its automata.
fn kbmag(file: &Path, program: &str, ours: &Run) -> Result<Outcome> {
    let folder = tempfile::tempdir()?;
    std::fs::copy(file, folder.path().join("group"))?;
    let mut command = Command::new(if program == "kbprog" { "kbprog" } else { "autgroup" });
    command.args(["-silent", "group"]).current_dir(folder.path());
    Ok(match support::whole(&mut command, LIMIT)? {
        Outcome::Done(run) => Outcome::Done(Run { answer: ours.answer.clone(), ..run }),
        other => other,
    })
}
