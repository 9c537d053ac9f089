//! A bipartite graph, finite or of a group, from which some stars have been taken.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::format::{GraphText, Side, Star};
use super::{excerpt, require};
use crate::error::{Error, Result};
use crate::groups::Element;

/// An element of the group, or the bytes of a name in a finite graph.
pub type Vertex = Element;

enum Edges {
    /// K for the left side, and the inverses for the right.
    Steps([Vec<Element>; 2]),
    Listed([BTreeMap<Vertex, BTreeSet<Vertex>>; 2]),
}

pub struct Graph {
    edges: Edges,
    matched: [FxHashSet<Vertex>; 2],
}

impl Graph {
    /// Left g is joined to right k·g for each k of the `steps`.
    pub fn of_group(steps: &[String], checker: &mut Checker) -> Result<Self> {
        let (forth, solver) = (checker.distinct(steps, "K")?.0, checker.solver()?);
        let back = forth.iter().map(|k| solver.invert(k, checker.budget)).collect::<Result<_>>()?;
        Ok(Self { edges: Edges::Steps([forth, back]), matched: Default::default() })
    }

    pub fn new(text: &GraphText, checker: &mut Checker) -> Result<Self> {
        let (left, right, edges) = match text {
            GraphText::Cayley { steps } => return Self::of_group(steps, checker),
            GraphText::Finite { left, right, edges } => (left, right, edges),
        };
        require(checker.group().is_err(), || "it is malformed: a finite graph has no `group`")?;
        let mut lists = [BTreeMap::new(), BTreeMap::new()];
        for (side, names) in [(Side::Left, left), (Side::Right, right)] {
            for name in names {
                let earlier = lists[side as usize].insert(name.as_bytes().into(), BTreeSet::new());
                require(earlier.is_none(), || {
                    format!("two {side} vertices are named `{}`", excerpt(name))
                })?;
            }
        }
        for (left, right) in edges {
            for (side, own, other) in [(Side::Left, left, right), (Side::Right, right, left)] {
                let list = lists[side as usize].get_mut(&Vertex::from(own.as_bytes()));
                list.ok_or_else(|| missing(side, own))?.insert(other.as_bytes().into());
            }
        }
        Ok(Self { edges: Edges::Listed(lists), matched: Default::default() })
    }

    pub fn vertex(&self, side: Side, text: &str, checker: &mut Checker) -> Result<Vertex> {
        match &self.edges {
            Edges::Steps(_) => checker.element(text),
            Edges::Listed(lists) => Some(text.as_bytes().into())
                .filter(|vertex| lists[side as usize].contains_key(vertex))
                .ok_or_else(|| missing(side, text)),
        }
    }

    /// A vertex that must not be in a star.
    pub fn unmatched(&self, side: Side, text: &str, checker: &mut Checker) -> Result<Vertex> {
        let vertex = self.vertex(side, text, checker)?;
        require(!self.is_matched(side, &vertex), || {
            format!("{side} `{}` is in a star already", excerpt(text))
        })?;
        Ok(vertex)
    }

    pub fn is_matched(&self, side: Side, vertex: &Vertex) -> bool {
        self.matched[side as usize].contains(vertex)
    }

    /// All of them, matched or not. In a group they come in the order of K.
    pub fn neighbours(
        &self,
        side: Side,
        vertex: &Vertex,
        checker: &mut Checker,
    ) -> Result<Vec<Vertex>> {
        match &self.edges {
            Edges::Steps(steps) => {
                steps[side as usize].iter().map(|k| checker.multiply(k, vertex)).collect()
            }
            Edges::Listed(lists) => {
                let list = &lists[side as usize][vertex];
                checker.budget.spend(5 * list.len() as u64)?;
                Ok(list.iter().cloned().collect())
            }
        }
    }

    /// Takes out the stars, each of which must join a left vertex to `k` neighbours of its own.
    pub fn remove(&mut self, stars: &[Star], k: usize, checker: &mut Checker) -> Result<()> {
        for (name, rights) in stars {
            let left = self.unmatched(Side::Left, name, checker)?;
            let neighbours = FxHashSet::from_iter(self.neighbours(Side::Left, &left, checker)?);
            require(rights.len() == k, || {
                format!("the star of `{}` does not have {k} right vertices", excerpt(name))
            })?;
            for text in rights {
                let right = self.unmatched(Side::Right, text, checker)?;
                require(neighbours.contains(&right), || not_joined(name, text))?;
                self.matched[Side::Right as usize].insert(right);
            }
            self.matched[Side::Left as usize].insert(left);
        }
        if !stars.is_empty() {
            checker.checked("the stars are disjoint, and lie along edges");
        }
        Ok(())
    }
}

pub fn not_joined(left: &str, right: &str) -> String {
    format!("left `{}` is not joined to right `{}`", excerpt(left), excerpt(right))
}

fn missing(side: Side, name: &str) -> Error {
    Error::invalid(format!("the graph has no {side} vertex `{}`", excerpt(name)))
}
