//! Running the peers.

use std::process::Command;

use anyhow::{Context, Result};

use crate::support::{Outcome, Run, whole};

/// For a peer that times itself: its last line is its answer, a space, and microseconds.
pub fn self_timed(command: &mut Command, limit: f64) -> Result<Outcome> {
    Ok(match whole(command, limit)? {
        Outcome::Done(run) => {
            let (answer, time) = run.answer.rsplit_once(' ').context("the peer gave no time")?;
            Outcome::Done(Run { answer: answer.into(), seconds: time.parse::<f64>()? / 1e6, ..run })
        }
        other => other,
    })
}

fn script(name: &str) -> String {
    format!("{}/benches/peers/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Runs a self-timed script of this folder, if Python has the `package` that it needs.
pub fn python(package: &str, name: &str, arguments: &[&str], limit: f64) -> Result<Outcome> {
    let probe = format!("import importlib.util as u; exit(u.find_spec('{package}') is None)");
    if !Command::new("python3").args(["-c", &probe]).status().is_ok_and(|status| status.success()) {
        return Ok(Outcome::Missing);
    }
    self_timed(Command::new("python3").arg(script(name)).args(arguments), limit)
}

/// GAP, about to read `peer.g` and then run `statements`.
pub fn gap_command(statements: &str) -> Command {
    let mut command = Command::new("gap");
    command.args(["-q", "-b", "-A", "-o", "8g", "--quitonbreak", &script("peer.g")]);
    command.args(["-c", &format!("{statements}; QuitGap(0);")]);
    command
}

/// Times an expression in GAP.
pub fn gap(expression: &str, limit: f64) -> Result<Outcome> {
    self_timed(&mut gap_command(&format!("PrintTimed({{}} -> {expression})")), limit)
}
