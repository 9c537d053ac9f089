//! What is printed parses back, what is saved replays, and `undo` and `back` restore the state.

use folner::{Reply, Session, Settings};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{json, run};

fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1904);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Each binds `u` and `v` to two of its generators.
const GROUPS: &[&str] = &[
    "G = free(2); u = a; v = b",
    "G = <a, A, aA | [a, A]>; u = A; v = aA",
    "G = <α, x_1 | α^2>; u = α; v = x_1",
    "G = free_abelian(infinity); u = x[0]; v = x[12]",
    "G = <x[i, j] for i in -1..0, j in 0..1 | >; u = x[-1, 0]; v = x[0, 1]",
    "G = heisenberg(); u = a; v = b",
    "G = enumerable(free(2)); u = a; v = b",
];

fn word() -> impl Strategy<Value = String> + Clone {
    let power = (select(&["u", "v"][..]), -3..4i32).prop_map(|(x, n)| format!("{x}^{n}"));
    prop::collection::vec(power, 1..5).prop_map(|powers| powers.join(" "))
}

fn number() -> impl Strategy<Value = String> + Clone {
    prop_oneof![
        (-30..30i32, 1..7).prop_map(|(top, bottom)| format!("{top}/{bottom}")),
        (-3..4i32, 0..90).prop_map(|(base, power)| format!("({base})^{power}")),
    ]
}

fn joined(
    member: impl Strategy<Value = String>,
    brackets: [&'static str; 2],
    least: usize,
) -> impl Strategy<Value = String> {
    prop::collection::vec(member, least..4).prop_map(move |all| brackets.join(&all.join(", ")))
}

fn value() -> impl Strategy<Value = String> {
    let fixed = ["true", "false", "unknown", "infinity", "none", "-2..5", "3..", "{}", "ball"];
    let text = "[ -~é“”’]{0,6}"
        .prop_map(|text| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")));
    let plain = prop_oneof![number(), text];
    let weight = (word(), 1..9, 1..4).prop_map(|(g, top, bottom)| format!("{g}: {top}/{bottom}"));
    let simple = prop_oneof![
        select(fixed.to_vec()).prop_map(String::from),
        plain.clone(),
        word(),
        joined(word(), ["{", "}"], 1),
        joined(plain, ["{", "}"], 1),
        joined(weight, ["{", "}"], 1),
    ];
    simple.prop_recursive(3, 12, 3, |inner| {
        prop_oneof![
            joined(inner.clone(), ["[", "]"], 0),
            joined(inner.clone(), ["(", ",)"], 1),
            (inner.clone(), inner).prop_map(|(x, y)| format!("(p: {x}, q: {y})")),
        ]
    })
}

/// The JSON of a value, with the number 1 and the identity alike: both are printed as `1`.
fn content(statements: &str) -> String {
    json(statements).to_string().replace("\"1\"", "1")
}

/// Statements of all kinds. Some fail, depending on what came before.
fn statement() -> impl Strategy<Value = String> {
    let fixed = [
        "G = <a, b | [a, b]>",
        "F = free(2)",
        "<a, b | a^2, b^3, # a comment\n (a b)^3>",
        "E = enumerable(<a, b | [a, b]>)",
        "Generators:\n a,b\nRelators:\n aa",
        "use G",
        "use F",
        "R = relators()",
        "H = harem({a, b})",
        "serve(H, b^-3)",
        "piece(H, a^2)",
        "K = kappa(1, uniform(ball(F, 1)))",
        "step",
        "step 3",
        "step(R, 2)",
        "back",
        "back(R, 2)",
        "back(H, 3)",
        "[step(R), back(R, 3), 1/0]",
        "S = ball(2)",
        "S = a S",
        "S",
        "x = 1",
        "x = x + 1",
        "f(n) = n + x",
        "f(2)",
        "a = b",
        "a b == b a",
        "folner(9, formulas: false, work: 20000)",
        "# a remark",
        "undo",
    ];
    select(fixed.to_vec()).prop_map(String::from)
}

fn session_after(statements: &[String]) -> Session {
    let mut session = Session::default();
    session.run("F = free(2); G = <a, b | [a, b]>; x = 0; R = relators()").unwrap();
    statements.iter().for_each(|statement| drop(session.run(statement)));
    session
}

/// All that can be seen of a session without changing it.
fn state(session: &mut Session) -> Vec<String> {
    let probes = ["vars", "a b", "show(R)", "show(H)", "show(K)", "show(S)", "f(0)"];
    let seen = |probe| match session.run(probe) {
        Ok(replies) => replies[0].text(),
        Err(failure) => failure.message().to_owned(),
    };
    probes.map(seen).to_vec()
}

fn texts(session: &mut Session, statements: &str) -> Vec<String> {
    session.run(statements).unwrap().iter().map(Reply::text).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_printed_value_parses_back(group in select(GROUPS), value in value()) {
        let printed = run(&format!("{group}; show({value})"));
        prop_assert_eq!(&run(&format!("{group}; show({printed})")), &printed);
        prop_assert_eq!(content(&format!("{group}; {printed}")), content(&format!("{group}; {value}")));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_printed_presentation_parses_back(relators in prop::collection::vec((word(), word(), 0..3usize), 0..3)) {
        let shapes = |(x, y, shape): &(String, String, usize)| {
            [format!("[{x}, {y}]"), format!("({x})^2 ({y})^3"), format!("([{x}, u] [v, {y}])^2")][*shape].clone()
        };
        let relators: Vec<String> = relators.iter().map(shapes).collect();
        let read = |text: &str| json(&format!("enumerable({text})"));
        // In the trivial group no time goes into the search for a solver.
        let group = read(&format!("<u, v | u, v, {}>", relators.join(", ")));
        prop_assert_eq!(&read(group["text"].as_str().unwrap()), &group);
    }

    #[test]
    fn a_saved_session_replays_to_the_same_transcript(statements in prop::collection::vec(statement(), 0..25)) {
        let (folder, mut loaded) = (tempfile::tempdir().unwrap(), Session::default());
        let (file, mut saved) = (folder.path().join("s.fol"), session_after(&statements));
        saved.run(&format!("save {file:?}")).unwrap();
        loaded.run(&format!("load {file:?}")).unwrap();
        prop_assert_eq!(loaded.markdown(), saved.markdown());
        prop_assert_eq!(loaded.script(), saved.script());
        prop_assert_eq!(state(&mut loaded), state(&mut saved));
    }

    #[test]
    fn undo_restores_the_state_and_a_failure_keeps_it(
        statements in prop::collection::vec(statement(), 0..15),
        last in statement().prop_filter("it must go forward", |last| last != "undo"),
    ) {
        let (mut changed, mut untouched) = (session_after(&statements), session_after(&statements));
        let before = state(&mut untouched);
        if changed.run(&last).is_ok() && state(&mut changed) != before {
            changed.run("undo").unwrap();
        }
        prop_assert_eq!(state(&mut changed), before);
    }

    #[test]
    fn going_back_is_as_if_the_steps_were_never_taken(
        start in select(&[
            "G = <a, b | a^2, [a, b]>; P = relators()",
            "G = free(2); P = harem({a, b})",
            "G = free(2); P = harem({a, b}, n: 2)",
            "G = <a, b | a^2, b^3>; P = harem({a, b})",
            "G = enumerable(free_abelian(2)); P = kappa(9, uniform({a^i b^j for i in 0..6, j in 0..6}))",
            "P = matching([(i, j) for i in 0..29, j in 2 i - 2..2 i + 1 if 0 <= j < 60], 2)",
        ][..]),
        kept in 0..9usize,
        undone in 1..9usize,
    ) {
        let [mut there_and_back, mut direct] = [(); 2].map(|()| Session::default());
        there_and_back.run(&format!("{start}; step {}; back {undone}", kept + undone)).unwrap();
        direct.run(&format!("{start}; step {kept}")).unwrap();
        let onward = "show(P); step 5; show(P)";
        prop_assert_eq!(texts(&mut there_and_back, onward), texts(&mut direct, onward));
    }
}

#[test]
fn a_search_that_the_clock_cut_short_replays_by_its_work() {
    let mut saved = Session::default();
    let search = "folner(n, formulas: false, time: 1/50)";
    saved
        .run(&format!("G = thompson_f(); n = 9; {search}; [{search}.size for i in 1..2]"))
        .unwrap();
    let script = saved.script();
    assert!(script.contains("formulas: false, work: ") && script.contains("] @ 1: "), "{script}");
    let mut loaded = Session::default();
    loaded.run(&script).unwrap();
    assert_eq!(loaded.markdown(), saved.markdown());
}

#[test]
fn a_search_that_was_interrupted_replays_by_its_work() {
    let settings = Settings::default();
    let (interrupt, mut saved) = (settings.interrupt.clone(), Session::new(settings));
    saved.run("G = thompson_f()").unwrap();
    // A stop that comes before the search has begun fails the statement, and is tried again.
    for pause in (1..).map(|round| std::time::Duration::from_millis(20 * round)) {
        let ran = std::thread::scope(|threads| {
            threads.spawn(|| (std::thread::sleep(pause), interrupt.raise()));
            saved.run("folner(9, work: infinity)")
        });
        interrupt.clear();
        if ran.is_ok() {
            break;
        }
    }
    let mut loaded = Session::default();
    loaded.run(&saved.script()).unwrap();
    assert_eq!(loaded.markdown(), saved.markdown());
}

#[test]
fn a_saved_session_does_not_need_the_file_of_its_group() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut saved) = (folder.path().join("group.g"), Session::default());
    std::fs::write(&file, "F := FreeGroup(\"x\");; G := F / [F.1^3];;").unwrap();
    saved.run(&format!("F = free(2); read_group({file:?}); ball(1)")).unwrap();
    drop(folder);
    assert_eq!(run(&saved.script()), "{1, x, x^-1}");
}

#[test]
fn a_failed_load_is_taken_back_whole() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "x = 5\nstep 4\nF = free(3)\n1/0").unwrap();
    let mut session = session_after(&[]);
    let failure = session.run(&format!("load {:?}", file.path())).map(drop).unwrap_err();
    assert_eq!((failure.position(), failure.file()), ((4, 1), file.path().to_str()));
    assert_eq!(session.script(), session_after(&[]).script());
    assert_eq!(state(&mut session), state(&mut session_after(&[])));
}

/// This file is never written again: every later version must open it as it is.
#[test]
fn the_kept_session_of_format_1_loads() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kept/format-1/session.fol");
    let facts = "[order(A5), size(F), square(3), R.steps, size(H.stars), cut.answer, cuts]";
    assert_eq!(
        run(&format!("load {file:?}; {facts}")),
        "[60, 9, 9, 6, 10, unknown, [unknown, unknown]]"
    );
}
