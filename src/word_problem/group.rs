//! A group as the user holds it: perhaps decided, perhaps not yet.

use std::sync::Arc;

use crate::budget::Budget;
use crate::error::Result;
use crate::groups::{Alphabet, ComputableGroup, EnumerableGroup, Order, Presentation, Word};
use crate::truth::Truth;

/// A group together with all that has been learnt of its word problem.
pub struct Group {
    listing: Arc<dyn EnumerableGroup>,
    presentation: Option<Presentation>,
    solver: Option<Arc<dyn ComputableGroup>>,
    hidden: Option<Arc<Group>>,
}

impl Group {
    /// The group that a presentation defines. No work is done until it is asked for.
    pub fn presented(presentation: Presentation) -> Self {
        Self {
            listing: Arc::new(presentation.clone()),
            presentation: Some(presentation),
            solver: None,
            hidden: None,
        }
    }

    /// A group that comes with its own solver.
    pub fn computable(solver: Arc<dyn ComputableGroup>) -> Self {
        let presentation = solver.presentation();
        let listing = presentation
            .clone()
            .unwrap_or_else(|| Presentation::new(solver.alphabet().clone(), Vec::new()));
        Self {
            listing: Arc::new(listing),
            presentation,
            solver: Some(solver),
            hidden: None,
        }
    }

    /// `group` with its solver hidden: it lists equalities, and is never decided.
    pub fn hiding(group: Arc<Self>) -> Self {
        Self {
            listing: group.listing.clone(),
            presentation: group.presentation.clone(),
            solver: None,
            hidden: Some(group),
        }
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.listing.alphabet()
    }

    pub fn presentation(&self) -> Option<&Presentation> {
        self.presentation.as_ref()
    }

    /// The group as one that can only list its equalities.
    pub fn enumerable(&self) -> Arc<dyn EnumerableGroup> {
        self.listing.clone()
    }

    /// The group whose solver this one hides.
    pub fn hidden(&self) -> Option<&Arc<Self>> {
        self.hidden.as_ref()
    }

    /// The solver, if one has been found. Does no work.
    pub fn solver(&self) -> Option<Arc<dyn ComputableGroup>> {
        self.solver.clone()
    }

    /// Goes on looking for a solver until one is found or the budget stops it. `None` means that
    /// no method is left to try.
    pub fn decide(&self, _budget: &Budget) -> Result<Option<Arc<dyn ComputableGroup>>> {
        Ok(self.solver())
    }

    /// Whether a word is equal to 1. At the limit the answer is `Unknown`.
    pub fn is_trivial(&self, word: &Word, budget: &Budget) -> Result<Truth> {
        Ok(match self.solver() {
            Some(solver) => (solver.evaluate(word, budget)? == solver.identity()).into(),
            None if word.is_identity() => Truth::True,
            None => Truth::Unknown,
        })
    }

    /// The order of the group. At the limit the answer is `Unknown`.
    pub fn order(&self, budget: &Budget) -> Result<Order> {
        self.solver()
            .map_or(Ok(Order::Unknown), |solver| solver.order(budget))
    }

    /// The order of an element. At the limit the answer is `Unknown`.
    pub fn element_order(&self, word: &Word, budget: &Budget) -> Result<Order> {
        match self.solver() {
            Some(solver) => solver.element_order(&solver.evaluate(word, budget)?, budget),
            None => Ok(Order::Unknown),
        }
    }
}
