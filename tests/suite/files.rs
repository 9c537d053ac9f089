//! Files as people save them, and writes that lose nothing.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;

use crate::support::{call, program};

const SCRIPT: &str = "# Følner\nG = <a, b |\n  [a, b]>\nprint(\"Følner’s\", size(ball(2)))\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&windows).0.into()),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn a_script_runs_the_same_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("s.fol"), SCRIPT).unwrap();
    let clean = call(folder, &["s.fol"]).out;
    assert!(clean.ends_with("\nFølner’s 13\n"), "{clean}");
    for (name, bytes) in variants(SCRIPT) {
        fs::write(folder.join("s.fol"), bytes).unwrap();
        assert_eq!(call(folder, &["s.fol"]).out, clean, "{name}");
        assert_eq!(call(folder, &["-e", "load \"s.fol\""]).out, clean, "{name}");
        let input = fs::File::open(folder.join("s.fol")).unwrap();
        assert_eq!(
            program(folder).stdin(input).output().unwrap().stdout,
            clean.as_bytes(),
            "{name}"
        );
    }
}

#[test]
fn a_group_and_a_certificate_read_the_same_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let order = ["-e", "order(read_group(\"file\"))"];
    for (text, arguments, expected) in [
        ("# Følner\nGenerators:\n   a,b\nRelators:\n   aa\n   bbb\n   abab\n", order, "6\n"),
        (
            "# Følner\n_RWS := rec(\n generatorOrder := [a, A],\n inverses := [A, a],\n equations := [[a^3, A^2]]\n);\n",
            order,
            "5\n",
        ),
        (include_str!("../kept/format-1/derivation.json"), ["verify", "file"], "Verified"),
    ] {
        for (name, bytes) in variants(text) {
            fs::write(folder.join("file"), bytes).unwrap();
            let ran = call(folder, &arguments);
            assert!(ran.out.starts_with(expected), "{name}: {}", ran.err);
        }
    }
}

fn contents(folder: &Path) -> Vec<(String, String)> {
    let read = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
    };
    fs::read_dir(folder).unwrap().flatten().map(read).collect()
}

const WRITERS: [&str; 4] = [
    "save \"old.json\"",
    "export({1, a}, \"old.json\")",
    "write_for(G, \"gap\", \"old.json\")",
    "f(name) = write_for(G, \"latex\", name); [f(name) for name in [\"./old.json\"]]",
];

#[test]
fn a_script_overwrites_a_file_only_with_the_flag() {
    for writer in WRITERS {
        let folder = tempfile::tempdir().unwrap();
        let (folder, old) = (folder.path(), folder.path().join("old.json"));
        fs::write(folder.join("s.fol"), format!("G = free(1); {writer}")).unwrap();
        fs::write(&old, "mine").unwrap();
        for arguments in [&["s.fol"][..], &["-e", "load \"s.fol\""]] {
            let ran = call(folder, arguments);
            assert!(ran.status == 1 && ran.err.contains("--allow-overwrite"), "{}", ran.err);
        }
        let piped = program(folder).stdin(fs::File::open(folder.join("s.fol")).unwrap()).output();
        assert_eq!(piped.unwrap().status.code(), Some(1));
        assert_eq!(fs::read_to_string(&old).unwrap(), "mine");
        assert_eq!(call(folder, &["--allow-overwrite", "s.fol"]).status, 0);
        assert_ne!(fs::read_to_string(&old).unwrap(), "mine");
        assert_eq!(call(folder, &["s.fol"]).status, 0, "the same content harms nothing");
    }
}

#[test]
fn a_script_may_write_its_own_file_again_but_not_the_users() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("s.fol"), "x = 1; save \"out.fol\"; x = 2; save \"out.fol\"").unwrap();
    assert_eq!(call(folder, &["s.fol"]).status, 0);
    assert_eq!(call(folder, &["-e", "y = 1; save \"out.fol\"; load \"s.fol\""]).status, 1);
    assert!(fs::read_to_string(folder.join("out.fol")).unwrap().ends_with("\ny = 1\n"));
}

#[test]
fn a_saved_session_loads_although_its_exports_have_changed() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let exports = "G = free(1); export({1}, \"c.json\"); export({1, a}, \"c.json\"); x = 5";
    call(folder, &["-e", exports, "-e", "save \"s.fol\""]);
    let before = fs::read(folder.join("c.json")).unwrap();
    let ran = call(folder, &["s.fol", "-e", "x"]);
    assert!(ran.out.contains("Left c.json as it is") && ran.out.ends_with("5\n"), "{}", ran.out);
    assert_eq!(fs::read(folder.join("c.json")).unwrap(), before);
}

#[test]
fn a_bad_destination_is_named_and_nothing_is_left_behind() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("file"), "mine").unwrap();
    for (name, cause) in [
        ("missing/s.fol", "its folder does not exist"),
        ("file/s.fol", "is not a folder"),
        (".", "it is a folder"),
        ("", "name is empty"),
    ] {
        let ran = call(folder, &["-e", &format!("save \"{name}\"")]);
        assert!(ran.status == 1 && ran.err.contains(cause), "{}", ran.err);
    }
    assert_eq!(contents(folder), [("file".into(), "mine".into())]);
}

/// A limit on the size of files makes a write fail halfway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_whole() {
    for writer in
        ["save \"old\"", "export(ball(6), \"old\")", "write_for(ball(6), \"gap\", \"old\")"]
    {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("old"), "mine").unwrap();
        let statements = format!("G = free(2); x = \"{}\"; {writer}", "x".repeat(5000));
        let ran = std::process::Command::new("sh")
            .args(["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" -e \"$1\""])
            .args([env!("CARGO_BIN_EXE_folner"), &statements])
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert_eq!(ran.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&ran.stderr).contains("cannot write `old`"));
        assert_eq!(contents(folder.path()), [("old".into(), "mine".into())]);
    }
}

#[cfg(unix)]
#[test]
fn saving_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.fol"), folder.path().join("link.fol"));
    fs::write(&real, "mine").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&real, &link).unwrap();
    assert_eq!(call(folder.path(), &["-e", "x = 1; save \"link.fol\""]).status, 0);
    assert!(link.is_symlink() && fs::read_to_string(&real).unwrap().ends_with("x = 1\n"));
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = program(folder.path());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"show(ball(free(2), 8))\nassert false\n").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &b""[..]));
}
