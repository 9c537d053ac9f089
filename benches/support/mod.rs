//! Running a program under a time limit, and watching its memory.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use serde_json::Value;

/// A finished run.
#[derive(Clone)]
pub struct Run {
    pub answer: String,
    pub seconds: f64,
    /// Known on Linux, for a run that lasts long enough to be watched.
    pub peak_bytes: Option<u64>,
}

/// How a run ended.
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
    Ok(Outcome::Done(Run { answer, seconds, peak_bytes: peak.filter(|_| seconds > 0.02) }))
}

/// The fastest of up to three runs of `folner`; a long run is not repeated. The answer is the last
/// value, as JSON without quotes.
pub fn folner(statements: &str) -> Result<Run> {
    let once = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_folner"));
        let run = match whole(command.args(["--json", "-e", statements]), 600.0)? {
            Outcome::Done(run) => run,
            Outcome::OutOfTime(limit) => bail!("`{statements}` took over {limit} s"),
            Outcome::Missing => bail!("folner is not built"),
        };
        let value = serde_json::from_str::<Value>(&run.answer)?["value"].take();
        Ok(Run { answer: value.as_str().map_or_else(|| value.to_string(), Into::into), ..run })
    };
    let mut best = once()?;
    for _ in 0..if best.seconds < 2.0 { 2 } else { 0 } {
        best = std::cmp::min_by(best, once()?, |x, y| x.seconds.total_cmp(&y.seconds));
    }
    Ok(best)
}

/// The words on the command line, without the flags that cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect()
}
