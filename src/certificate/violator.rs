//! A finite set with too few neighbours rules out a perfect (1, k)-matching.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::format::{HallViolator, Side};
use super::graph::{Graph, Vertex};
use super::{excerpt, require};
use crate::error::Result;
use crate::text::counted;

fn distinct(
    graph: &Graph,
    side: Side,
    texts: &[String],
    checker: &mut Checker,
) -> Result<FxHashSet<Vertex>> {
    let mut vertices = FxHashSet::default();
    for text in texts {
        let is_new = vertices.insert(graph.unmatched(side, text, checker)?);
        require(is_new, || format!("{side} `{}` is listed twice", excerpt(text)))?;
    }
    Ok(vertices)
}

pub fn check(claim: &HallViolator, checker: &mut Checker) -> Result<String> {
    let (side, k) = (claim.side, usize::try_from(claim.k).unwrap_or(usize::MAX));
    require(k > 0, || "`k` must be 1 or more")?;
    let mut graph = Graph::new(&claim.graph, checker)?;
    graph.remove(&claim.stars, k, checker)?;
    let mut reached = FxHashSet::default();
    for member in distinct(&graph, side, &claim.members, checker)? {
        let neighbours = graph.neighbours(side, &member, checker)?.into_iter();
        reached.extend(neighbours.filter(|other| !graph.is_matched(side.other(), other)));
    }
    require(
        reached == distinct(&graph, side.other(), &claim.neighbours, checker)?,
        || "`neighbours` is not the set of the members' unmatched neighbours",
    )?;
    let size = claim.members.len();
    let needed = if side == Side::Left { size.saturating_mul(k) } else { size.div_ceil(k) };
    let facts = format!(
        "the {side} set of size {size} needs {}, and has {}",
        counted(needed, "unmatched neighbour"),
        reached.len()
    );
    require(reached.len() < needed, || format!("Hall's condition is not violated: {facts}"))?;
    checker.checked(facts);
    Ok(match claim.stars.len() {
        0 => format!("there is no perfect (1, {k})-matching"),
        stars => format!("no perfect (1, {k})-matching has the {}", counted(stars, "star")),
    })
}
