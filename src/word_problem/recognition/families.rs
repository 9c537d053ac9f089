//! The infinite presentations that are recognised: the lamplighter's, and that of ⊕Z.

use num_integer::Integer as _;

use crate::error::Result;
use crate::groups::enumerable::PatternSyllable;
use crate::groups::regenerated::{Isomorphism, Regenerated};
use crate::groups::{Letter, Presentation, named};
use crate::word_problem::rivals::Solver;

pub fn recognise(presentation: &Presentation) -> Result<Option<Solver>> {
    if is_free_abelian(presentation) {
        return Ok(Some(named::free_abelian_on(presentation.alphabet.clone())));
    }
    let Some((lamp_order, letters)) = lamplighter(presentation) else {
        return Ok(None);
    };
    let proof = "The family of relators says that all the lamps commute.";
    Ok(Some(Regenerated::shared(
        presentation,
        named::lamplighter(lamp_order)?,
        Isomorphism::relabelling(&letters),
        proof,
    )))
}

/// The text without spaces, and with each name replaced by the place of its first use.
fn skeleton(text: &str) -> String {
    let (mut names, mut result) = (Vec::new(), String::new());
    for piece in text.split_inclusive(|c: char| !c.is_alphabetic()) {
        let name = piece.trim_end_matches(|c: char| !c.is_alphabetic());
        if ["", "for", "in", "if"].contains(&name) {
            result += piece;
            continue;
        }
        names.extend(Some(name).filter(|name| !names.contains(name)));
        result += &format!(
            "#{}{}",
            names.iter().position(|other| *other == name).unwrap_or_default(),
            &piece[name.len()..]
        );
    }
    result.split_whitespace().collect()
}

fn is_free_abelian(presentation: &Presentation) -> bool {
    let (Some(generators), [family], [], []) = (
        presentation.alphabet.describe_family(),
        &presentation.families[..],
        &presentation.relators[..],
        presentation.alphabet.names(),
    ) else {
        return false;
    };
    let relators = family.describe();
    let is_plain = |first: &u8, condition: &str| {
        skeleton(&generators) == skeleton(&format!("x[i] for i in {first}.."))
            && skeleton(&relators)
                == skeleton(&format!("[x[i], x[j]] for i in {first}.., j in {first}.. {condition}"))
    };
    presentation
        .alphabet
        .stems()
        .iter()
        .all(|stem| relators[1..].trim_start().starts_with(&format!("{stem}[")))
        && [0, 1].iter().any(|first| {
            ["", "if i < j", "if j < i", "if i != j"]
                .iter()
                .any(|condition| is_plain(first, condition))
        })
}

/// The order of a lamp, with the letters of the lamp and the shift.
fn lamplighter(presentation: &Presentation) -> Option<(u64, Vec<Letter>)> {
    let ([family], Some(2)) = (&presentation.families[..], presentation.alphabet.rank()) else {
        return None;
    };
    let pattern = family.pattern()?;
    let mut parts = pattern.syllables;
    while let [first, .., last] = parts[..]
        && first.generator == last.generator
    {
        parts.pop();
        parts[0] = PatternSyllable {
            constant: first.constant.checked_add(last.constant)?,
            slope: first.slope.checked_add(last.slope)?,
            ..first
        };
        parts.retain(|part| (part.constant, part.slope) != (0, 0));
    }
    let start = parts.iter().position(|part| part.slope == 1).filter(|_| parts.len() == 8)?;
    parts.rotate_left(start);
    let (shift, lamp) = (parts[0], parts[1].generator);
    let mut order = 0i64;
    for relator in &presentation.relators {
        match relator.cyclic_core().0.syllables() {
            [] => {}
            [only] if only.generator == lamp => {
                order = order.gcd(&only.exponent.to_i64()?.checked_abs()?)
            }
            _ => return None,
        }
    }
    let is_shift = |at: usize, sign: i64| {
        parts[at].slope == sign && parts[at].constant.checked_mul(sign) == Some(shift.constant)
    };
    let is_lamp = |at: usize| parts[at].slope == 0 && parts[at].constant.unsigned_abs() == 1;
    let cancels = |at: usize| {
        is_lamp(at)
            && is_lamp(at + 4)
            && (order == 2 || parts[at].constant == -parts[at + 4].constant)
    };
    let is_commutator =
        is_shift(2, -1) && is_shift(4, 1) && is_shift(6, -1) && cancels(1) && cancels(3);
    (is_commutator && pattern.first.checked_add(shift.constant)? <= 1).then(|| {
        (order as u64, vec![Letter::new(lamp, false), Letter::new(shift.generator, false)])
    })
}
