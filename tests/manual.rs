//! Every example in the help and in the manual runs, and the transcripts show today's output.
//! `SNAPSHOTS=overwrite cargo test` writes the transcripts and the reference anew.
//!
//! Examples write files, so this is one test, in a program of its own that changes its folder.

use std::path::{Path, PathBuf};

use folner::Session;
use folner::internal::{Text, help, is_unfinished};
use snapbox::{Data, assert_data_eq};

fn in_empty_folder<T>(task: impl FnOnce() -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    let result = task();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    result
}

fn must_run(script: &str) {
    if let Err(failure) = in_empty_folder(|| Session::default().run(script)) {
        panic!("this example fails:\n{script}\n{failure}");
    }
}

/// What a terminal of 80 columns shows for the inputs of a transcript.
fn played(transcript: &str, session: &mut Session) -> String {
    let (mut shown, mut lines) = (Text::new(), transcript.lines());
    while let Some(line) = lines.next() {
        let Some((_, input)) = line.split_once("» ").filter(|parts| !parts.0.contains(' ')) else {
            continue;
        };
        let mut input = input.to_owned();
        while is_unfinished(&input) {
            input = format!("{input}\n{}", lines.next().expect("an input is not finished"));
        }
        shown = shown.line(Text::new().plain(format!("{}» {input}", session.current_name())));
        let mut answer = Text::new();
        match session.run(&input) {
            Ok(replies) => {
                for reply in replies {
                    let notes = reply.warnings().iter().map(|warning| format!("note: {warning}"));
                    answer = notes.fold(answer, Text::line).line(reply.tagged);
                }
            }
            Err(failure) => {
                assert!(transcript.contains("error: "), "`{input}` fails: {failure}");
                answer = format!("error: {}", failure.message()).into();
            }
        }
        shown = shown.line(answer.wrapped(80));
    }
    format!("{shown}\n")
}

/// The page with its transcripts played anew. One marked `continued` goes on with the last.
fn refreshed(page: &str) -> String {
    let (mut fresh, mut rest, mut session) = (String::new(), page, Session::default());
    while let Some((before, after)) = rest.split_once("\n```") {
        let (kind, after) = after.split_once('\n').unwrap();
        let (block, after) =
            after.split_at(after.find("\n```").expect("a fence is not closed") + 1);
        let block = match kind {
            "transcript" | "transcript continued" => {
                if kind == "transcript" {
                    session = Session::default();
                }
                in_empty_folder(|| played(block, &mut session))
            }
            "folner" => {
                must_run(block);
                block.to_owned()
            }
            _ => block.to_owned(),
        };
        fresh += &format!("{before}\n```{kind}\n{block}```");
        rest = &after[3..];
    }
    fresh + rest
}

fn check_links(page: &str, path: &Path) {
    for target in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
        if target.contains('.') && !target.contains([':', ' ']) {
            assert!(path.with_file_name(target).exists(), "{} links to {target}", path.display());
        }
    }
}

#[test]
fn the_examples_run_and_the_manual_is_fresh() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let reference = root.join("docs/functions.md");
    assert_data_eq!(
        in_empty_folder(help::reference).unwrap(),
        Data::read_from(&reference, None).raw()
    );
    help::idea_examples().iter().for_each(|script| must_run(script));

    let picture = in_empty_folder(|| {
        Session::default().run("F = free(2); draw(paradox({a, b}), \"paradox.svg\")").unwrap();
        std::fs::read_to_string("paradox.svg").unwrap()
    });
    assert_data_eq!(
        picture,
        Data::read_from(&root.join("docs/paradox.svg"), Some(snapbox::data::DataFormat::Text))
            .raw()
    );

    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let is_written = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ending == "md") && *path != reference
    };
    let mut pages = Vec::new();
    for path in docs.filter(is_written).chain([root.join("README.md")]) {
        let page = std::fs::read_to_string(&path).unwrap();
        assert_data_eq!(refreshed(&page), Data::read_from(&path, None).raw());
        pages.push((page, path));
    }
    pages.iter().for_each(|(page, path)| check_links(page, path));
}
