//! The defect of a set, and the optimality of a densest subset.

use num_rational::BigRational;

use super::checker::{Checker, Positions, listed, same_figure};
use super::format::{DensestSubset, FolnerSet};
use super::{excerpt, require};
use crate::error::{Error, Result};
use crate::groups::Element;
use crate::text::counted;

fn ratio(top: usize, bottom: usize) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}

/// The number of g in the set with x·g in the set.
fn staying(x: &Element, set: &Positions, checker: &mut Checker) -> Result<usize> {
    set.keys()
        .try_fold(0, |count, g| Ok(count + usize::from(set.contains_key(&checker.multiply(x, g)?))))
}

fn inhabited(texts: &[String], checker: &mut Checker) -> Result<(Vec<Element>, Positions)> {
    require(!texts.is_empty(), || "the set is empty")?;
    checker.distinct(texts, "set")
}

pub fn check_defect(claim: &FolnerSet, checker: &mut Checker) -> Result<String> {
    let (_, set) = inhabited(&claim.set, checker)?;
    let mut worst = 0;
    for x in &claim.acting {
        let x = checker.element(x)?;
        worst = worst.max(set.len() - staying(&x, &set, checker)?);
    }
    same_figure("defect", &claim.defect, &ratio(worst, set.len()))?;
    checker.checked("no two words of the set are the same element");
    checker.checked(format!("the most that a member of D moves out of the set is {worst}"));
    Ok(format!(
        "a set of {} has defect {} for D = {{{}}}",
        counted(set.len(), "element"),
        claim.defect.0,
        listed(&claim.acting)
    ))
}

/// Each edge inside U splits the weight 2|F| between its ends, and no element bears more than
/// twice the edges of F. The edges of any S ⊂ U are borne by S, so e(S)·|F| ≤ |S|·e(F).
pub fn check_densest(claim: &DensestSubset, checker: &mut Checker) -> Result<String> {
    let (acting, _) = checker.distinct(&claim.acting, "acting")?;
    let (members, set) = inhabited(&claim.set, checker)?;
    let (universe, positions) = checker.distinct(&claim.universe, "universe")?;
    for (member, text) in members.iter().zip(&claim.set) {
        require(positions.contains_key(member), || {
            format!("`{}` is in the set and not in the universe", excerpt(text))
        })?;
    }
    let edges = acting.iter().map(|x| staying(x, &set, checker)).sum::<Result<usize>>()?;
    same_figure("density", &claim.density, &ratio(2 * edges, set.len()))?;

    let is_table = claim.shares.iter().all(|row| row.len() == acting.len());
    require(
        is_table && claim.shares.len() == universe.len(),
        || "`shares` needs a row for each element of the universe, with an entry for each x",
    )?;
    let (weight, mut loads) = (2 * set.len() as u64, vec![0; universe.len()]);
    for (tail, (g, row)) in universe.iter().zip(&claim.shares).enumerate() {
        for ((x, name), &share) in acting.iter().zip(&claim.acting).zip(row) {
            match (positions.get(&checker.multiply(x, g)?), share) {
                (None, None) => {}
                (Some(&head), Some(share)) if share <= weight => {
                    loads[tail] += share;
                    loads[head] += weight - share;
                }
                _ => {
                    let [x, g] = [name, &claim.universe[tail]].map(|text| excerpt(text));
                    return Err(Error::invalid(format!(
                        "the share of `{g}` for `{x}` must be at most {weight} if their product is in the universe, and otherwise null"
                    )));
                }
            }
        }
    }
    for (load, text) in loads.into_iter().zip(&claim.universe) {
        require(load <= 2 * edges as u64, || {
            format!("`{}` bears {load}, and the most allowed is {}", excerpt(text), 2 * edges)
        })?;
    }
    checker.checked("the words of U are distinct elements, and the set lies among them");
    checker.checked(format!("the set spans {}", counted(edges, "edge")));
    checker.checked(format!(
        "each edge inside U splits the weight {weight} between its ends, and no element bears more than {}",
        2 * edges
    ));
    Ok(format!(
        "a set of {} has density {} for D = {{{}}}, and no subset of the {} of U is denser",
        counted(set.len(), "element"),
        claim.density.0,
        listed(&claim.acting),
        counted(universe.len(), "word")
    ))
}
