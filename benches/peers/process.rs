//! Running a program under a time limit, and watching its memory.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// A finished run.
#[derive(Clone)]
pub struct Run {
    pub answer: String,
    pub seconds: f64,
    /// Known on Linux, for a run that lasts long enough to be watched.
    pub peak_bytes: Option<u64>,
}

/// How a peer's run ended.
pub enum Outcome {
    Done(Run),
    /// It was stopped after this many seconds.
    OutOfTime(f64),
    Missing,
}

fn peak_bytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * line.split_whitespace().next()?.parse::<u64>().ok()?)
}

/// The answer is the last line of the output, and the time is that of the whole process.
pub fn whole(command: &mut Command, limit: f64) -> Result<Outcome> {
    let mut output = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output.try_clone()?);
    let start = Instant::now();
    let mut child = match command.spawn() {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Outcome::Missing),
        child => child?,
    };
    let mut peak = None;
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        } else if start.elapsed().as_secs_f64() > limit {
            child.kill()?;
            child.wait()?;
            return Ok(Outcome::OutOfTime(limit));
        }
        peak = peak.max(peak_bytes(child.id()));
        std::thread::sleep((start.elapsed() / 100).min(Duration::from_millis(5)));
    };
    let (seconds, mut text) = (start.elapsed().as_secs_f64(), String::new());
    output.rewind()?;
    output.read_to_string(&mut text)?;
    ensure!(status.success(), "{command:?} failed:\n{text}");
    let answer = text.lines().last().unwrap_or_default().trim().to_owned();
    Ok(Outcome::Done(Run { answer, seconds, peak_bytes: peak }))
}

/// For a peer that times itself: its last line is its answer, a space, and microseconds.
fn self_timed(command: &mut Command, limit: f64) -> Result<Outcome> {
    Ok(match whole(command, limit)? {
        Outcome::Done(run) => {
            let (answer, time) = run.answer.rsplit_once(' ').context("the peer gave no time")?;
            Outcome::Done(Run { answer: answer.into(), seconds: time.parse::<f64>()? / 1e6, ..run })
        }
        other => other,
    })
}

/// The fastest of three runs of `folner`. The answer is the last value, as JSON without quotes.
pub fn folner(statements: &str) -> Result<Run> {
    let once = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_folner"));
        let Outcome::Done(run) = whole(command.args(["--json", "-e", statements]), 600.0)? else {
            anyhow::bail!("folner did not finish `{statements}`");
        };
        let value = serde_json::from_str::<Value>(&run.answer)?["value"].take();
        Ok(Run { answer: value.as_str().map_or_else(|| value.to_string(), Into::into), ..run })
    };
    let runs = [once()?, once()?, once()?];
    runs.into_iter().min_by(|x, y| x.seconds.total_cmp(&y.seconds)).context("no run")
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
