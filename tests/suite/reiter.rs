//! Reiter functions in groups whose equality is decided.

use serde_json::json;

use crate::support::{json, refusal, run};

#[test]
fn variations_are_exact() {
    run("G = free_abelian(1)
        assert variation({1: 1, a: 2, a^2: 1}) == 1
        assert variation({1: 1/3, a: 1/2}, {a, a^2}) == 2
        assert variation(uniform({a^i for i in 0..3})) == 1/2
        H = heisenberg(); F = ball(3)
        assert variation(indicator(F)) == 2 * defect(F)");
    assert!(refusal("G = free(1); variation({a: 0})").contains("0 everywhere"));
}

#[test]
fn a_lazy_walk_on_the_line_is_binomial() {
    let walk = json("G = free_abelian(1); lazy_walk(2)");
    let expected = [["1", "3/8"], ["a", "1/4"], ["a^-1", "1/4"], ["a^2", "1/16"], ["a^-2", "1/16"]];
    assert_eq!(walk, json!(expected));
    // Twice the middle term of (1/2 + 1/2)^20.
    run("G = free_abelian(1); assert variation(lazy_walk(10)) == 2 * 184756 / 2^20");
}

#[test]
fn the_level_set_with_the_least_defect_is_chosen() {
    run("G = free_abelian(1)
        assert level_set({1: 1, a: 2, a^2: 2, a^3: 3, a^9: 1}) == {a, a^2, a^3}");
}

#[test]
fn functions_are_found_and_are_strictly_invariant() {
    for (group, n, most) in [
        ("free_abelian(1)", 5, 11),
        ("<a, b | [a, b]>", 2, 21),
        ("heisenberg()", 2, 160),
        ("lamplighter(2)", 2, 50),
        ("baumslag_solitar(1, 2)", 1, 9),
    ] {
        run(&format!(
            "G = {group}; r = reiter({n}, work: 5 * 10^7); assert r.answer
            assert r.variation == variation(r.function); assert r.variation < 1/{n}
            assert size(support(r.function)) <= {most}"
        ));
    }
}

#[test]
fn weights_need_a_smaller_support_than_any_indicator() {
    // An indicator is 2-invariant just when its set has defect below 1/4.
    let record = json(
        "G = <a, b | a^2, b^3>; r = reiter(2); p = profile(r.size)
        [r.answer, r.size, all(p.exact), min(p.defects) >= 1/4]",
    );
    assert_eq!(record, json!([true, 11, true, true]));
}

#[test]
fn a_free_group_has_no_such_function() {
    assert_eq!(run("G = free(2); reiter(1).answer"), "false");
    assert_eq!(run("G = free(2); reiter(1, {a}).answer"), "true");
}
