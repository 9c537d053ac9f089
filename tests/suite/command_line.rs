//! Arguments, standard input, exit statuses and `--json`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Ran, call, json, program};

fn called(arguments: &[&str]) -> Ran {
    call(tempfile::tempdir().unwrap().path(), arguments)
}

fn piped(input: &str, arguments: &[&str]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    let input = fs::File::open(folder.path().join("input")).unwrap();
    let ended = program(folder.path()).args(arguments).stdin(input).output().unwrap();
    (ended.status.code(), String::from_utf8(ended.stdout).unwrap())
}

fn objects(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_exit_status_tells_a_failed_statement_from_a_wrong_call() {
    for (arguments, status) in [
        (&["-e", "assert 1 < 2"][..], 0),
        (&["-e", "quit; assert false"], 0),
        (&["-e", "-1"], 0),
        (&["-e", "assert 2 < 1"], 1),
        (&["-e", "assert unknown"], 1),
        (&["-e", "1 +"], 1),
        (&["-e", "load \"missing.fol\""], 1),
        (&["missing.fol"], 2),
        (&["."], 2),
        (&["--frobnicate"], 2),
        (&["-e"], 2),
        (&["--memory", "1", "-e", "1"], 2),
        (&["verify"], 2),
    ] {
        let ran = called(arguments);
        assert_eq!((ran.status, ran.err.is_empty()), (status, status == 0), "{arguments:?}");
    }
}

#[test]
fn a_script_stops_at_its_first_failure() {
    let ran = called(&["-e", "1; 1/0; 2", "-e", "3"]);
    assert_eq!((ran.status, &*ran.out), (1, "1\n"));
}

#[test]
fn inputs_run_in_the_order_given_in_one_session() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("double.fol"), "#!/usr/bin/env folner\nx = 2 x").unwrap();
    let arguments = ["-e", "x = 1", "double.fol", "-e", "x = x + 1", "double.fol", "-e", "x"];
    assert_eq!(call(folder.path(), &arguments).out, "6\n");
    assert_eq!(piped("x = x + 1", &["-e", "x = 1", "-", "-e", "x"]), (Some(0), "2\n".into()));
    assert_eq!(piped("x + 2", &["-i", "-e", "x = 1"]), (Some(0), "3\n".into()));
}

#[test]
fn colour_is_off_in_a_pipe_unless_it_is_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.fol"), "1").unwrap();
    assert_eq!(call(folder.path(), &["s.fol"]).out, "1\n");
    assert_eq!(call(folder.path(), &["--color", "never", "s.fol"]).out, "1\n");
    assert!(call(folder.path(), &["--color", "always", "s.fol"]).out.contains('\x1b'));
    assert!(call(folder.path(), &["--color", "s.fol"]).out.contains('\x1b'));
}

#[test]
fn standard_input_is_a_script_with_line_numbers() {
    let (status, out) = piped("x = {1,\n 2}\nsize(x)\n\n  y\n4\n", &["--json"]);
    let replies = objects(&out);
    assert_eq!((status, replies.len()), (Some(1), 3));
    assert_eq!(replies[..2], [json!({"ok": true, "name": "x"}), json!({"ok": true, "value": 2})]);
    assert_eq!(
        (&replies[2]["error"]["line"], &replies[2]["error"]["column"]),
        (&json!(5), &json!(3))
    );
}

#[test]
fn another_program_can_hold_a_dialogue() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = program(folder.path());
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    let long = format!("size([\n{}])\n", "1,\n".repeat(50_000));
    for (question, answer) in [("1 + 1\n", "2"), ("(2 +\n3)\n", "5"), (&long, "50000")] {
        input.write_all(question.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn json_has_one_object_for_each_statement_and_nothing_else() {
    let statements = "G = free(2) # a comment
        R = relators(<a | a^2>); step 2; print(\"two\", 2); vars; help; undo; use G; a = 1; 1/0";
    let ran = called(&["--json", "--color", "always", "-e", statements]);
    let replies = objects(&ran.out);
    assert_eq!(replies.len(), 10);
    assert!(replies[..9].iter().all(|reply| reply["ok"] == true));
    assert_eq!(replies[2]["value"]["found"], json!(["a^2", "a^-2"]));
    let error = json!({"message": "division by zero", "line": 2, "column": 91});
    assert_eq!(replies[9], json!({"ok": false, "error": error}));
    assert!(ran.err.contains("hides the generator"));
}

#[test]
fn values_have_their_documented_json() {
    for (value, expected) in [
        ("[2^53, 2^53 + 1, -3]", json!([9007199254740992u64, "9007199254740993", -3])),
        ("[1/3, infinity, none]", json!(["1/3", "infinity", null])),
        ("[true, false, unknown]", json!([true, false, "unknown"])),
        ("(a a b^-1, a/a)", json!(["a^2*b^-1", "1"])),
        ("{b, a, 1}", json!(["1", "a", "b"])),
        ("{a: 1/2, 1: 2}", json!([["1", 2], ["a", "1/2"]])),
        ("(x: 1..3, y: \"é\")", json!({"x": [1, 2, 3], "y": "é"})),
    ] {
        assert_eq!(json(&format!("G = free(2); {value}")), expected);
    }
    assert_eq!(json("ball(free(2), 6)").as_array().unwrap().len(), 1457);
}

#[test]
fn ascii_output_is_ascii() {
    let statements = "G = <α, b | [α, b]>; folner(2); \"é";
    let ran = called(&["--ascii", "-e", statements]);
    assert!(ran.out.is_ascii() && ran.err.is_ascii() && ran.out.contains("Folner"), "{}", ran.out);
    let ran = called(&["--ascii", "--json", "-e", "\"𝑎é\""]);
    assert!(ran.out.is_ascii());
    assert_eq!(objects(&ran.out)[0]["value"], "𝑎é");
}
