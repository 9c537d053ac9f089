//! One minimum cut: the first that `densest` takes in a ball.
//!
//! Each side is a process that reads the same network from a file, and times only its solving. The
//! file is a list of 64-bit numbers: the count of vertices, the capacity of each edge either way,
//! the supply of each vertex, and then the ends of each edge.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use folner::Budget;
use folner::internal::{Link, Network};

use crate::support::{self, Outcome};
use crate::{Options, process, report};

/// Set to a file, it makes this program our side of the comparison.
pub const NETWORK_VARIABLE: &str = "FOLNER_BENCH_NETWORK";

const LIMIT: f64 = 300.0;

pub fn run(_: &Options) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (program, file) = (folder.path().join("ball.opb"), folder.path().join("network"));
    for (group, radius) in [("thompson_f()", 12), ("heisenberg()", 34), ("lamplighter(0)", 13)] {
        let size = support::folner(&format!(
            "G = {group}; U = ball({radius}); write_program({program:?}, 2, U, time: 300); size(U)"
        ))?;
        let size = size.answer.parse()?;
        let numbers = network(size, &edges(&std::fs::read_to_string(&program)?));
        std::fs::write(&file, numbers.into_iter().flat_map(i64::to_le_bytes).collect::<Vec<_>>())?;

        let mut command = Command::new(std::env::current_exe()?);
        let Outcome::Done(ours) = process::self_timed(command.env(NETWORK_VARIABLE, &file), LIMIT)?
        else {
            bail!("our minimum cut did not end");
        };
        report::ours(
            &format!("cut in `{group}`, radius {radius}"),
            &ours,
            &format!("{size} vertices"),
        );
        let arguments = ["flow", &file.display().to_string()];
        let peer = process::python("ortools", "or_tools.py", &arguments, LIMIT)?;
        report::peer("OR-Tools `SimpleMaxFlow`", &peer, &ours)?;
    }
    Ok(())
}

/// The edges of the Cayley graph, which an OPB file has as lines `+1 x9 -1 x2 +1 x5 >= 0 ;`.
fn edges(program: &str) -> Vec<[usize; 2]> {
    let vertex = |name: &str| Some(name.strip_prefix('x')?.parse::<usize>().ok()? - 1);
    let edge = |line: &str| match line.splitn(9, ' ').collect::<Vec<_>>()[..] {
        ["+1", _, "-1", tail, "+1", head, ">=", ..] => Some([vertex(tail)?, vertex(head)?]),
        _ => None,
    };
    program.lines().filter_map(edge).collect()
}

/// For two generators. The cut finds the subset that best beats the ratio of boundary to size.
fn network(size: usize, edges: &[[usize; 2]]) -> Vec<i64> {
    let (boundary, capacity) = ((4 * size - 2 * edges.len()) as i64, size as i64);
    let mut supplies = vec![boundary - 4 * capacity; size];
    edges.iter().flatten().for_each(|&end| supplies[end] += capacity);
    let ends = edges.iter().flatten().map(|&end| end as i64);
    [size as i64, capacity].into_iter().chain(supplies).chain(ends).collect()
}

/// Prints the value of a maximum flow, then the microseconds that it took.
pub fn solve(file: &Path) -> Result<()> {
    let numbers: Vec<i64> =
        std::fs::read(file)?.as_chunks().0.iter().map(|bytes| i64::from_le_bytes(*bytes)).collect();
    let (&[size, capacity], rest) = numbers.split_first_chunk().context("no network")?;
    let (supplies, ends) = rest.split_at(size as usize);
    let link = |&[tail, head]: &[i64; 2]| Link {
        tail: tail as u32,
        head: head as u32,
        forth: capacity,
        back: capacity,
    };
    let (links, supplies): (Vec<Link>, _) =
        (ends.as_chunks().0.iter().map(link).collect(), supplies.to_vec());
    drop(numbers);
    let offered: i64 = supplies.iter().filter(|&&supply| supply > 0).sum();
    let (start, budget) = (Instant::now(), Budget::unlimited());
    let left = Network::new(supplies, &links, &budget)?.saturate(&budget)?;
    println!("{} {}", offered - left, start.elapsed().as_micros());
    Ok(())
}
