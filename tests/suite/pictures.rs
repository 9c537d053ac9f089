//! Pictures, in the terminal and in files.

use crate::support::{call, refusal, run};

/// One statement or more for each kind of picture, ending in the thing to draw.
const SUBJECTS: &[(&str, &str)] = &[
    ("G = <a, b | [a, b]>", "G"),
    ("G = <a, b | [a, b]>", "folner(60)"),
    ("G = <a, b | [a, b]>", "{1, a^(10^30)}"),
    ("G = <a, b | [a, b]>", "lazy_walk(4)"),
    ("G = <a, b | [a, b]>", "defects(r -> ball(r), 4)"),
    ("G = <a | >", "{1}"),
    ("G = <a | a>", "G"),
    ("G = <a, b | a^2, b^3, (a b)^5>", "G"),
    ("G = free(2)", "G"),
    ("G = free(2)", "sphere(7)"),
    ("G = free(2)", "growth(900)"),
    ("G = free(2)", "paradox({a b, b a})"),
    ("G = free(3)", "G"),
    ("G = free(infinity)", "G"),
    ("G = lamplighter(2)", "G"),
    ("G = heisenberg()", "ball(5)"),
    ("G = surface(2)", "paradox({a1, b1})"),
    ("G = surface(2); H = harem({a1, b1}); step 7", "H"),
    ("M = matching([(1, 1), (2, 1)], 1)", "M"),
    ("M = matching([(i, i) for i in 1..100], 1); step 9", "M"),
    ("G = enumerable(free_abelian(2)); K = kappa(2, uniform(ball(2))); step 3", "K"),
    ("G = enumerable(free(1)); P = decide_product(a, a, a^2); step 9", "P"),
    ("G = free_abelian(2); S = folner_sequence(); step 4", "S"),
    ("", "[0, -3/2, 7]"),
];

fn drawn(setup: &str, subject: &str, ending: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(format!("picture.{ending}"));
    run(&format!("{setup}\ndraw({subject}, {:?})", file.to_str().unwrap()));
    std::fs::read_to_string(file).unwrap()
}

#[test]
fn every_kind_fits_a_terminal_and_makes_well_formed_svg() {
    for (setup, subject) in SUBJECTS {
        let shown = run(&format!("{setup}\ndraw({subject})"));
        assert!(
            shown.lines().count() > 2 && shown.lines().all(|line| line.chars().count() <= 80),
            "{shown}"
        );
        let svg = drawn(setup, subject, "svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.has_tag_name("circle") || node.has_tag_name("polygon")),
            "{subject}"
        );
        assert!(!svg.contains("NaN") && !svg.contains("\"inf"), "{subject}");
    }
}

#[test]
fn a_set_shows_its_boundary_and_counts_it() {
    let expected = "A set F of 6 elements\n  □ ■ ■\n  □ □ □\n  ■ in every xF  □ boundary: in some F ∖ xF\n|F ∖ xF| is 2 for x = a, 3 for x = b.";
    assert_eq!(run("G = <a, b | [a, b]>; draw({a^i b^j for i in 0..2, j in 0..1})"), expected);
}

#[test]
fn a_cayley_graph_has_each_element_and_each_edge_once() {
    let dot = drawn("", "<a, b | a^2, b^3, (a b)^4>", "dot");
    assert_eq!(
        dot.lines()
            .filter(|line| line.contains("tooltip") && !line.contains("tooltip=\"\""))
            .count(),
        24
    );
    assert_eq!(dot.matches("-> v").count(), 12 + 24);
}

#[test]
fn what_is_too_large_is_cut_to_a_stated_radius() {
    assert!(run("draw(free(2), radius: 40)").contains("Cut to radius 3, the most"));
    assert!(run("draw(free(2), radius: 1)").ends_with("Cut to radius 1."));
    assert!(
        run("G = free_abelian(2); draw(ball(100))")
            .contains("square of radius 18 about\n1: 1,369 of 20,201")
    );
}

#[test]
fn a_users_text_stays_text() {
    let name = r#"</script><b>&amp; \\input{x} 5% $ \" @@"#;
    let setup = format!("M = matching([(\"<i>&\\\\N\", \"#_\")], 1); step; t = \"{name}\"");
    let with_title = |ending: &str| {
        let folder = tempfile::tempdir().unwrap();
        let ran =
            call(folder.path(), &["-e", &format!("{setup}; draw(M, \"p.{ending}\", title: t)")]);
        assert_eq!(ran.status, 0, "{}", ran.err);
        std::fs::read_to_string(folder.path().join(format!("p.{ending}"))).unwrap()
    };
    let svg = with_title("svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert!(
        texts.contains(&r#"</script><b>&amp; \input{x} 5% $ " @@"#) && texts.contains(&r"<i>&\N"),
        "{texts:?}"
    );
    let html = with_title("html");
    assert_eq!(
        (
            html.matches("</script>").count(),
            html.matches("<b>").count(),
            html.matches("<i>").count()
        ),
        (1, 0, 0)
    );
    let tikz = with_title("tex");
    assert!(tikz.contains(r"\textbackslash{}input\{x\} 5\% \$") && tikz.contains(r"{\#\_}"));
    assert!(with_title("dot").contains(r#"label="<i>&amp;\\N\r""#));
}

#[test]
fn a_page_has_a_frame_for_each_step_needs_no_network_and_leaves_the_process_alone() {
    let folder = tempfile::tempdir().unwrap();
    let script = "G = free(2); H = harem({a, b}); draw(H, \"ahead.html\"); assert H.steps == 0
        step 4; serve(H, b^9); before = H.stars; draw(H, \"taken.html\"); draw(H, pieces: true)
        assert H.stars == before; R = relators(free_abelian(2)); draw(R, \"list.html\")";
    let ran = call(folder.path(), &["-e", script]);
    assert_eq!(ran.status, 0, "{}", ran.err);
    for (name, frames) in [("ahead", 31), ("taken", 6), ("list", 31)] {
        let page = std::fs::read_to_string(folder.path().join(format!("{name}.html"))).unwrap();
        assert_eq!(page.matches("\"narration\":").count(), frames);
        assert!(!page.contains("http") && !page.contains("src="));
    }
}

#[test]
fn what_has_no_picture_is_refused_with_the_cause() {
    assert!(refusal("draw(free(2), \"tree.png\")").contains("`.svg`"));
    assert!(refusal("draw(3)").contains("found an integer"));
    assert!(refusal("G = free(2); draw(ball(1) - ball(1))").contains("empty set"));
    assert!(refusal("G = free(2); draw(folner(2))").contains("no set"));
}
