//! Balls in Cayley graphs, with their elements really built.

use anyhow::Result;

use crate::support::{self, Run};
use crate::{Options, process, report};

const LIMIT: f64 = 300.0;
const MATRICES: &str = "matrices(a: [1, 1, 0; 0, 1, 0; 0, 0, 1], b: [1, 0, 0; 0, 1, 1; 0, 0, 1])";

fn ball(label: &str, group: &str, radius: u32) -> Result<Run> {
    let run = support::folner(&format!("size(ball({group}, {radius}))"))?;
    let size: f64 = run.answer.parse()?;
    let mut note = format!("{:.1} million a second", size / run.seconds / 1e6);
    if let Some(bytes) = run.peak_bytes {
        note += &format!(", {:.0} bytes each", bytes as f64 / size);
    }
    report::ours(&format!("{label}, radius {radius}"), &run, &note);
    Ok(run)
}

pub fn run(_: &Options) -> Result<()> {
    let peer = process::python("libsemigroups_pybind11", "semigroups.py", &["ball", "50"], LIMIT)?;
    for (label, group) in [("`heisenberg()`", "heisenberg()"), ("its `matrices`", MATRICES)] {
        report::peer("libsemigroups `FroidurePin`", &peer, &ball(label, group, 50)?)?;
    }
    let ours = ball("`free(2)`", "free(2)", 14)?;
    let peer = process::gap("BallSize(FreeGroup(2), 14)", LIMIT)?;
    report::peer("GAP, hashed search", &peer, &ours)?;
    ball("`thompson_f()`", "thompson_f()", 13).map(drop)
}
