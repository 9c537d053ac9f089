//! Scripts from files and from standard input, and certificates.

use std::io::{BufRead, Read};
use std::path::Path;
use std::sync::Arc;

use folner::internal::{FILE_BYTES, Origin, Source, decode, is_unfinished, read_text};
use serde_json::json;

use super::{Ending, Shell};

pub fn open(file: &Path) -> anyhow::Result<Arc<Source>> {
    Ok(Source::new(&read_text(file)?, Origin::Script(file.display().to_string())))
}

/// Runs each statement as soon as it is complete, so that another program can hold a dialogue.
pub fn run_standard_input(shell: &mut Shell) -> anyhow::Result<Ending> {
    let mut input =
        std::io::BufReader::with_capacity(1 << 20, std::io::stdin().take(FILE_BYTES + 1));
    let (mut pending, mut first_line, mut checked) = (Vec::new(), 1, 0);
    loop {
        let arrived = input.fill_buf()?;
        let at_end = arrived.is_empty();
        pending.extend_from_slice(arrived);
        let count = arrived.len();
        input.consume(count);
        anyhow::ensure!(
            input.get_ref().limit() > 0,
            "standard input is too long: the limit is {} MiB",
            FILE_BYTES >> 20
        );
        // UTF-16 has zero bytes, and cannot be cut at the byte of a line end.
        let can_cut = !pending[..pending.len().min(200)].contains(&0);
        let end = if at_end {
            Some(pending.len())
        } else {
            pending.iter().rposition(|&byte| byte == b'\n').map(|at| at + 1).filter(|_| can_cut)
        };
        // A long statement is parsed again only when it has doubled.
        let Some(end) = end.filter(|&end| at_end || checked < 1 << 16 || end >= 2 * checked) else {
            continue;
        };
        let text = decode(&pending[..end]);
        if !at_end && is_unfinished(text.strip_suffix('\n').unwrap_or(&text)) {
            checked = end;
            continue;
        }
        let ending = shell.run(&Source::starting_at(
            &text,
            Origin::Script("standard input".into()),
            first_line,
        ));
        if at_end || ending != Ending::Finished {
            return Ok(ending);
        }
        first_line += text.matches('\n').count();
        pending.drain(..end);
        checked = 0;
    }
}

pub fn verify(shell: &Shell, file: &Path, work: u64) -> anyhow::Result<Ending> {
    let verdict = shell.session.verify(&read_text(file)?, work);
    let json = match &verdict {
        Ok(report) => json!({"ok": true, "value": report}),
        Err(error) => json!({"ok": false, "error": {"message": error.to_string()}}),
    };
    match &verdict {
        _ if shell.output.json => shell.output.json_line(&json.to_string()),
        Ok(report) => shell.output.text(&report.text()),
        Err(error) => shell.output.wrong_call(&format!("{}: {error}", file.display())),
    }
    Ok(if verdict.is_ok() { Ending::Finished } else { Ending::Failed })
}
