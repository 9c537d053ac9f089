//! The built-in lessons, against their transcripts.

use std::path::Path;

use snapbox::{Data, assert_data_eq};

use crate::support::call;

#[test]
fn every_lesson_is_built_in_and_plays_as_its_transcript_says() {
    let (sessions, elsewhere) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions"), tempfile::tempdir().unwrap());
    let listing = call(elsewhere.path(), &["lessons"]).out;
    let scripts = std::fs::read_dir(sessions).unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> =
        scripts.filter(|path| path.extension().is_some_and(|ending| ending == "fol")).collect();
    assert_eq!(listing.lines().count(), 1 + scripts.len());
    for script in scripts {
        let name = script.file_stem().unwrap().to_str().unwrap();
        let ran = call(elsewhere.path(), &["replay", name]);
        assert_eq!((ran.status, &*ran.err), (0, ""), "{name}");
        assert_data_eq!(ran.out, Data::read_from(&script.with_extension("txt"), None).raw());
    }
}

#[test]
fn under_ascii_a_lesson_has_a_plain_spelling_for_every_character() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["folner-sets", "relators", "harem", "banach-tarski", "witnesses"] {
        let out = call(folder.path(), &["--ascii", "replay", name]).out;
        assert!(out.is_ascii() && out.contains("> ") && !out.contains("\\u{"), "{out}");
    }
}

#[test]
fn a_session_becomes_markdown_with_its_narration_and_output() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("talk.fol"), "# A cyclic group.\nG = <a | a^6>\norder()\n")
        .unwrap();
    let out = call(folder.path(), &["replay", "talk.fol", "--markdown"]).out;
    assert!(out.contains("A cyclic group.\n") && out.contains("» order()\n6\n```"), "{out}");
}
