//! Values and operators of the language.

use crate::support::{refusal, run};

#[track_caller]
fn assert_prints(setup: &str, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        assert_eq!(run(&format!("{setup}; {expression}")), *expected, "{expression}");
    }
}

#[test]
fn numbers_are_exact() {
    let cases = [
        ("0.25 + 1/12", "1/3"),
        ("9223372036854775807 + 1", "9223372036854775808"),
        ("[(-1)^(10^30 + 1), (-1/2)^-3, -2^2, 0^0]", "[-1, -8, -4, 1]"),
        ("[-7 mod 2, 7 mod -2]", "[1, 1]"),
        ("1/3 < 1/2 <= 1/2 < infinity", "true"),
    ];
    assert_prints("", &cases);
}

#[test]
fn unknown_never_passes_for_false() {
    let cases = [
        (
            "[u, not u, u or true, u and false, u and true]",
            "[unknown, unknown, true, false, unknown]",
        ),
        ("[u == false, u == unknown, u == u]", "[false, true, unknown]"),
        ("[if u then 1 else 2, 1 + u, size(u), u.field]", "[unknown, unknown, unknown, unknown]"),
    ];
    assert_prints("u = unknown", &cases);
    assert!(refusal("{i for i in 0..3 if unknown}").contains("the members are not known"));
}

#[test]
fn words_follow_gap() {
    let cases = [
        ("a^b", "b^-1*a*b"),
        ("[a, b]", "a^-1*b^-1*a*b"),
        ("[a, b, c] == [[a, b], c]", "true"),
        ("a/b c", "a*b^-1*c"),
        ("abAB^2", "a*b*a^-1*b^-2"),
        ("ab = c; ab^2", "c^2"),
        ("(G.1, G.c)", "(a, c)"),
    ];
    assert_prints("G = free(3)", &cases);
}

#[test]
fn sets_hold_elements() {
    let cases = [
        ("{a b, b a, a/a}", "{1, a*b}"),
        ("a {1, b} - {b a}", "{a}"),
        ("{1, a}^-2", "{1, a^-1, a^-2}"),
        ("({1}^-1 * {1}) * {a}", "{a}"),
        ("[b a in {a b}, a/a in {1}, {a} < {a, b}, {} == {a} & {b}]", "[true, true, true, true]"),
        ("{a b: 1, b a: 1/2, b: 0}", "{a*b: 3/2}"),
    ];
    assert_prints("G = <a, b | [a, b]>", &cases);
}

#[test]
fn members_are_numbered_from_0() {
    let cases = [
        ("[L[0], L[-1], L[1..]]", "[5, 7, [6, 7]]"),
        ("{3, 1, 2}[0]", "1"),
        ("[1, 2; 3, 4][1][0]", "3"),
        ("(1..)[10^20]", "100000000000000000001"),
    ];
    assert_prints("L = [5, 6, 7]", &cases);
}

#[test]
fn a_function_keeps_its_parameters_and_sees_later_variables() {
    assert_eq!(run("adder(n) = m -> m + n + x; f = adder(1); n = 10; x = 100; f(2)"), "103");
}

#[test]
fn generators_hide_older_variables_until_another_group_is_current() {
    assert_eq!(run("E = <x | >; a = 5; G = free(1); a"), "a");
    assert_eq!(run("E = <x | >; a = 5; G = free(1); use E; a"), "5");
}

#[test]
fn a_family_of_generators_is_not_taken_for_infinite() {
    assert!(refusal("<x[i] for i in 0.. if i < 0 | >").contains("no member of this family"));
    assert!(!run("<x[i] for i in 0.. if i < 3 | >").contains("infinite"));
}

#[test]
fn the_three_jobs_run_from_one_script() {
    run("G = <a, b | [a, b]>
        assert a b == b a
        assert defect({a^i b^j for i in 0..2, j in 0..2}) == 1/3
        R = relators(); step(R, 8)
        assert size(R.found) == 8
        assert folner(5).defect <= 1/5
        assert order(<a, b | a^2, b^3, (a b)^5>) == 60
        F2 = <a, b | >
        assert growth(3) == growth(free(2), 3)
        assert witness({a, b}).answer
        assert witness({a b, (a b)^2}).answer == false
        H = harem({a, b}, n: 2)
        assert size(H.K) == 15
        step(H, 1000)
        assert size(H.stars) == 1000");
}
