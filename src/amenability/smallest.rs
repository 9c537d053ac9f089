//! Small Følner sets, the proof that none is smaller, and dense sets.

use std::sync::Arc;

pub use super::bounds::Floor;
use super::census::Census;
use super::search::{Found, Search};
use super::{Action, Goal, bounds, formulas};
use crate::budget::{Budget, SECOND};
use crate::error::{Error, Result};
use crate::groups::{ComputableGroup, Element, ElementSet};
use crate::limits::SET_SIZE;
use crate::text::grouped;

/// A group, a finite set D in it, and where a search may start.
pub struct Problem<'a> {
    pub group: &'a Arc<dyn ComputableGroup>,
    pub acting: &'a [Element],
    pub formulas: bool,
    /// The set at which an earlier search stopped.
    pub start: Option<Arc<ElementSet>>,
}

pub struct Outcome {
    /// The smallest set that meets the goal, or else the one that came nearest. Its tally leaves
    /// out the members of D that are not `essential`.
    pub best: Found,
    pub is_met: bool,
    pub floor: Floor,
    /// Why the search ended early.
    pub stop: Option<Error>,
}

impl Outcome {
    pub fn is_smallest(&self) -> bool {
        self.is_met && self.best.tally.size == self.floor.size
    }
}

/// Separates the ways to run out of room, after which the best so far still stands.
pub fn stop_of(result: Result<()>) -> Result<Option<Error>> {
    match result {
        Ok(()) => Ok(None),
        Err(error @ (Error::Stopped(_) | Error::TooLarge(_))) => Ok(Some(error)),
        Err(error) => Err(error),
    }
}

impl<'a> Problem<'a> {
    pub fn new(group: &'a Arc<dyn ComputableGroup>, acting: &'a [Element]) -> Self {
        Self { group, acting, formulas: true, start: None }
    }

    pub fn action(&self, budget: &Budget) -> Result<Action<'a>> {
        Ok(Action::new(self.group, self.acting, budget)?.essential())
    }

    pub(super) fn begin<'s>(
        &self,
        action: &'s Action<'s>,
        goal: Goal,
        budget: &Budget,
    ) -> Result<Search<'s>> {
        let Some(start) = self.start.as_ref().filter(|start| !start.is_empty()) else {
            return Ok(Search::new(action, goal, 0));
        };
        let mut search = Search::new(action, goal, start.len() as u64);
        search.start_from((**start).clone(), budget)?;
        search.skip_small_sizes();
        Ok(search)
    }

    /// Looks for a set of defect at most 1/n, or below it, and then for smaller ones.
    pub(super) fn descend(
        &self,
        search: &mut Search,
        action: &Action,
        n: usize,
        floor: usize,
        budget: &Budget,
    ) -> Result<()> {
        if floor > SET_SIZE {
            let (floor, limit) = (grouped(floor), grouped(SET_SIZE));
            return Err(Error::too_large(format!(
                "such a set has at least {floor} elements, and the limit is {limit}"
            )));
        }
        let acting: Vec<Element> = action.members().cloned().collect();
        for (parameter, work) in [(n, u64::MAX), (n + 1, SECOND / 4), (2 * n, SECOND / 4)] {
            if self.formulas && search.met().is_none() {
                let start =
                    || match formulas::folner_set(&**self.group, &acting, parameter, budget) {
                        Ok(Some(set)) => search.start_from(set, budget),
                        Ok(None)
                        | Err(Error::TooLarge(_) | Error::Stopped(crate::Stop::Memory)) => Ok(()),
                        Err(error) => Err(error),
                    };
                budget.within(work, start)?;
            }
        }
        match search.met() {
            Some(met) if met.tally.size <= floor => return Ok(()),
            Some(_) => drop(budget.within(SECOND / 2, || search.climb(budget))?),
            None => search.climb(budget)?,
        }
        search.polish(floor, budget)
    }

    /// A small n-Følner set. Up to `proof_work` then goes into finding the smallest.
    pub fn folner(&self, n: usize, proof_work: u64, budget: &Budget) -> Result<Outcome> {
        let (action, goal) = (self.action(budget)?, Goal::Folner { n, strict: false });
        let mut search = self.begin(&action, goal, budget)?;
        let acting: Vec<Element> = action.members().cloned().collect();
        let mut floor = bounds::floor(&**self.group, &acting, n, budget)?;
        let mut least = None;
        let mut prove = |work, most: usize, floor: &mut Floor| {
            budget
                .within(work, || self.raise_floor(&action, n, most, floor, &mut least, budget))
                .map(drop)
        };
        let mut run = || {
            prove(SECOND / 100, usize::MAX, &mut floor)?;
            if floor.argument != SEARCHED {
                // A proof is wanted even where no set will be found.
                let work = if proof_work == u64::MAX { 4 * SECOND } else { u64::MAX };
                budget
                    .within(work, || self.descend(&mut search, &action, n, floor.size, budget))?;
                prove(
                    proof_work,
                    search.met().map_or(usize::MAX, |met| met.tally.size - 1),
                    &mut floor,
                )?;
            }
            Ok(())
        };
        let stop = stop_of(run())?;
        let best = least.unwrap_or_else(|| search.best().clone());
        Ok(Outcome { is_met: goal.is_met(&best.tally), best, floor, stop })
    }

    /// Rules out one size after another, up to `most`, until a set is found.
    fn raise_floor(
        &self,
        action: &Action,
        n: usize,
        most: usize,
        floor: &mut Floor,
        least: &mut Option<Found>,
        budget: &Budget,
    ) -> Result<()> {
        while floor.size <= most.min(SET_SIZE) && action.rank() > 0 {
            budget.report(|| format!("none has fewer than {} elements", floor.size));
            let loss = floor.size / n;
            let top = most.min(loss * n + n - 1);
            let mut census = Census::new(self.group, action, top, loss, budget)?;
            *least =
                census.find(|tally| Goal::Folner { n, strict: false }.is_met(tally), budget)?;
            if let Some(found) = least {
                *floor = Floor { size: found.tally.size, argument: SEARCHED };
                break;
            }
            *floor = Floor { size: top + 1, argument: "an exhaustive search of all smaller sets" };
        }
        Ok(())
    }

    /// The densest set of at most `most` elements that the search finds, and why it ended early.
    pub fn dense(&self, most: usize, budget: &Budget) -> Result<(Found, Option<Error>)> {
        let action = self.action(budget)?;
        let mut search = self.begin(&action, Goal::Dense { most }, budget)?;
        let mut run = || {
            let known = if self.formulas {
                formulas::dense_sets(&**self.group, most, budget)?
            } else {
                Vec::new()
            };
            let has_start = !known.is_empty();
            known.into_iter().try_for_each(|set| search.start_from(set, budget))?;
            if !has_start {
                search.climb(budget)?;
            }
            if search.best().tally.total() == 0 { Ok(()) } else { search.polish(0, budget) }
        };
        let stop = stop_of(run())?;
        Ok((search.best().clone(), stop))
    }
}

const SEARCHED: &str = "an exhaustive search";
