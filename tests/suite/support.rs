//! What the tests of all topics share.

use std::path::Path;
use std::process::Command;

use folner::{Reply, Session};

/// Runs statements that must succeed, and gives the last reply.
#[track_caller]
pub fn run(statements: &str) -> String {
    match Session::default().run(statements) {
        Ok(replies) => replies.last().map(Reply::text).unwrap_or_default(),
        Err(failure) => panic!("{statements}\n{}", failure.message()),
    }
}

/// Runs statements that must fail, and gives the message.
#[track_caller]
pub fn refusal(statements: &str) -> String {
    match Session::default().run(statements) {
        Ok(_) => panic!("this was not refused:\n{statements}"),
        Err(failure) => failure.message().to_owned(),
    }
}

/// The value of the last statement, as `--json` gives it.
#[track_caller]
pub fn json(statements: &str) -> serde_json::Value {
    let mut settings = folner::Settings::default();
    settings.json = true;
    let replies = match Session::new(settings).run(statements) {
        Ok(replies) => replies,
        Err(failure) => panic!("{statements}\n{}", failure.message()),
    };
    let line = replies.last().and_then(Reply::json).unwrap();
    serde_json::from_str::<serde_json::Value>(line).unwrap()["value"].take()
}

/// The program, set to work in `folder` and to keep its history and journal there.
pub fn program(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_folner"));
    command.current_dir(folder).env("FOLNER_STATE", folder.join("state")).env_remove("NO_COLOR");
    command
}

/// How a run of the program ended.
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn call(folder: &Path, arguments: &[&str]) -> Ran {
    let output = program(folder).args(arguments).output().unwrap();
    Ran {
        status: output.status.code().expect("the program was killed"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}
