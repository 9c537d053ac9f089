//! Exact values of the Følner function. Ours hold in the whole group; CP-SAT searches one ball.

use anyhow::Result;

use crate::{Options, process, report, support};

const LIMIT: f64 = 30.0;

/// A group, n, D, and a radius whose ball holds a smallest set.
const CASES: &[(&str, u32, &str, u32)] = &[
    ("free_abelian(2)", 3, "{a, b}", 5),
    ("free_abelian(2)", 4, "{a, b}", 5),
    ("free_abelian(2)", 3, "{a, b, a b}", 5),
    ("free_abelian(2)", 4, "{a, b, a b}", 5),
    ("heisenberg()", 2, "{a, b}", 4),
    ("lamplighter(2)", 3, "{a, t}", 6),
    ("baumslag_solitar(1, 2)", 2, "{a, t}", 4),
    ("grigorchuk()", 3, "{a, b, c, d}", 6),
    ("grigorchuk()", 4, "{a, b, c, d}", 8),
];

pub fn run(_: &Options) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("search.opb").display().to_string();
    for (group, n, acting, radius) in CASES {
        let start = format!("G = {group}; D = {acting}");
        let ours = support::folner(&format!(
            "{start}; r = folner_function({n}, D); assert r.answer; r.size"
        ))?;
        let size = support::folner(&format!(
            "{start}; U = ball({radius}); write_program({file:?}, {n}, U, D); size(U)"
        ))?;
        let note = format!("CP-SAT has a ball of {}", size.answer);
        report::ours(&format!("`{group}`, n = {n}, D = {acting}"), &ours, &note);
        let peer = process::python("ortools", "or_tools.py", &["least", &file], LIMIT)?;
        report::peer("OR-Tools CP-SAT", &peer, &ours)?;
    }
    Ok(())
}
