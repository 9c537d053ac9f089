//! Rival methods, run side by side in fixed rounds of work.
//!
//! Each rival has a thread that waits whenever its allowance is used up, so a race can be left and
//! taken up again. A round ends when all have waited, and of those that finished in it the first
//! listed wins. So the winner depends on neither the machine nor the questions asked before.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};

use crate::budget::Budget;
use crate::error::{Error, Result, Stop};

/// The work of a rival of weight 1 in the first round, and in the longest.
const FIRST_ROUND: u64 = 25_000;
const LONGEST_ROUND: u64 = 1_000_000;

pub type Method<T> = Box<dyn FnOnce(&Budget) -> Result<Option<T>> + Send>;

pub struct Rival<T> {
    pub name: &'static str,
    /// Its share of the work, and of the memory.
    pub weight: u64,
    /// It gives `None` if it cannot succeed.
    pub method: Method<T>,
}

struct Runner<T> {
    weight: u64,
    grants: Sender<u64>,
    /// `None` while it waits, and then its result.
    reports: Receiver<Option<Result<Option<T>>>>,
}

pub struct Race<T> {
    runners: Vec<Runner<T>>,
    round_work: u64,
    hit_memory_cap: bool,
}

impl<T: Send + 'static> Race<T> {
    pub fn new(rivals: Vec<Rival<T>>, memory: usize) -> Result<Self> {
        let total: u64 = rivals.iter().map(|rival| rival.weight).sum();
        let start = |Rival { name, weight, method }: Rival<T>| {
            let ((grants, granted), (report, reports)) = (channel::<u64>(), channel());
            let (state, waiting) = (Mutex::new((None, granted)), report.clone());
            let gate = move |used: u64| {
                let (allowed, granted) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
                while allowed.is_none_or(|allowed| used > allowed) {
                    allowed.map_or(Ok(()), |_| waiting.send(None)).ok()?;
                    *allowed = Some(allowed.unwrap_or_default() + granted.recv().ok()?);
                }
                *allowed
            };
            let share = memory / total as usize * weight as usize;
            let run = move || {
                let budget = Budget::gated(Arc::new(gate), share);
                // Nobody listens once the race is over.
                let _ = report.send(Some(
                    budget.spend(1).map_err(Error::from).and_then(|()| method(&budget)),
                ));
            };
            std::thread::Builder::new()
                .name(name.into())
                .spawn(run)
                .map_err(|error| Error::too_large(format!("cannot start a thread: {error}")))?;
            Ok(Runner { weight, grants, reports })
        };
        Ok(Self {
            runners: rivals.into_iter().map(start).collect::<Result<_>>()?,
            round_work: FIRST_ROUND,
            hit_memory_cap: false,
        })
    }

    /// Runs rounds until one has a winner. Gives `None` when all have given up.
    pub fn run(&mut self, budget: &Budget) -> Result<Option<T>> {
        while !self.runners.is_empty() {
            // Two cores share the round.
            let weights = || self.runners.iter().map(|runner| runner.weight);
            if let Err(stop) = budget.spend(
                self.round_work
                    * weights().max().unwrap_or_default().max(weights().sum::<u64>() / 2),
            ) {
                if stop == Stop::Memory {
                    self.runners.clear();
                    self.hit_memory_cap = true;
                }
                return Err(stop.into());
            }
            self.runners
                .retain(|runner| runner.grants.send(runner.weight * self.round_work).is_ok());
            self.round_work = LONGEST_ROUND.min(self.round_work + self.round_work / 4);
            let mut winner = None;
            self.runners.retain(|runner| {
                if winner.is_some() {
                    return false;
                }
                match runner.reports.recv() {
                    Ok(None) => return true,
                    Ok(Some(Ok(result))) => winner = result,
                    Ok(Some(Err(error))) => self.hit_memory_cap |= error == Stop::Memory.into(),
                    Err(_) => {}
                }
                false
            });
            if winner.is_some() {
                self.runners.clear();
                return Ok(winner);
            }
        }
        if self.hit_memory_cap { Err(Stop::Memory.into()) } else { Ok(None) }
    }
}
