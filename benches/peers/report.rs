//! The table of results, in Markdown.

use anyhow::{Result, ensure};

use crate::support::{Outcome, Run};

pub fn header() {
    println!("| work | program | answer | seconds | peak MiB | time over ours | note |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
}

fn cells(run: &Run) -> String {
    let peak = run.peak_bytes.map_or(String::new(), |bytes| (bytes >> 20).to_string());
    format!("{} | {:.4} | {peak}", run.answer, run.seconds)
}

/// Prints our run, which heads the rows of its peers.
pub fn ours(work: &str, run: &Run, note: &str) {
    println!("| {work} | folner | {} | | {note} |", cells(run));
}

/// Prints a peer's run on the same work, and fails if its answer is not ours.
pub fn peer(program: &str, outcome: &Outcome, ours: &Run) -> Result<()> {
    match outcome {
        Outcome::Done(run) => {
            println!("| | {program} | {} | {:.1} | |", cells(run), run.seconds / ours.seconds);
            ensure!(
                run.answer == ours.answer,
                "{program} says {}, not {}",
                run.answer,
                ours.answer
            );
        }
        Outcome::OutOfTime(limit) => println!("| | {program} | | | | | stopped after {limit} s |"),
        Outcome::Missing => println!("| | {program} | | | | | not installed |"),
    }
    Ok(())
}
