//! Følner sets and dense sets.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Builtin;
use crate::amenability::densest::densest;
use crate::amenability::patch::{Patch, subset};
use crate::amenability::search::Found;
use crate::amenability::smallest::{Outcome, Problem};
use crate::amenability::{Action, profile};
use crate::budget::{Budget, SECOND};
use crate::error::Error;
use crate::eval::arithmetic::set_in;
use crate::eval::call::{Call, flag};
use crate::eval::failure::{Eval, refuse};
use crate::eval::results::{FoundSet, Series};
use crate::eval::set::Set;
use crate::eval::value::{Record, Value};
use crate::groups::{ComputableGroup, Element, ElementSet, Word};
use crate::paradox::witness::witness;
use crate::text::{Text, counted, decimal, grouped};
use crate::truth::{Basis, Truth};
use crate::word_problem::Group;

pub const TABLE: &[Builtin] = &[
    Builtin {
        name: "defect",
        signatures: &["defect(F)", "defect(F, D)"],
        help: "The largest share of F that a member of D moves out of it: the maximum of |F ∖ xF| / |F|. F is n-Følner when this is at most 1/n. Here and below, D is the generators unless it is given.",
        example: "G = <a, b | [a, b]>\ndefect({a^i b^j for i in 0..2, j in 0..4})",
        run: |call| Ok(measure(call)?.defect().into()),
    },
    Builtin {
        name: "density",
        signatures: &["density(F)", "density(F, D)"],
        help: "Twice the number of pairs (x, g) with x in D and both g and xg in F, divided by |F|. It is the average degree of the graph that F spans.",
        example: "G = free(2)\ndensity(ball(3))",
        run: |call| Ok(measure(call)?.density().into()),
    },
    Builtin {
        name: "folner",
        signatures: &["folner(n)", "folner(n, D, formulas: false, from: r)"],
        help: "Searches for a small n-Følner set. Fields: `answer`, `reason`, `set`, `size`, `defect`, and `smallest`, which is `true` if none is smaller. `false` comes with a proof; with `unknown` the set is the best so far, and `from:` goes on from such a result or from any set. `formulas: false` turns off the known families.",
        example: "G = <a, b | [a, b]>\nfolner(4)",
        run: folner,
    },
    Builtin {
        name: "folner_function",
        signatures: &["folner_function(n)", "folner_function(n, D, formulas: false, from: r)"],
        help: "Proved bounds on the size of the smallest n-Følner set in the whole group, connected or not. Fields: `lower`, `upper`, `set`, `reason`, and `answer`, which is `true` when the bounds meet. Both are `infinity` if there is no such set, and `upper` is if none was found.",
        example: "G = heisenberg()\nfolner_function(2)",
        run: folner_function,
    },
    Builtin {
        name: "densest",
        signatures: &["densest(U)", "densest(U, D)"],
        help: "The densest subset of U, exactly, by minimum cuts; of several, the largest. Fields: `set`, `size`, `density`, `defect`.",
        example: "G = thompson_f()\ndensest(ball(7))",
        run: densest_subset,
    },
    Builtin {
        name: "dense_set",
        signatures: &["dense_set(N)", "dense_set(N, D, formulas: false, from: r)"],
        help: "The densest set found with at most N elements. It has the fields of `densest`, but is not proved best.",
        example: "G = <a, b | [a, b]>\ndense_set(12)",
        run: |call| {
            let (setting, most) = Setting::after(call, Call::positive)?;
            let (found, stop) = setting.problem().dense(most, call.budget)?;
            let reason = stop.map_or_else(String::new, |stop| format!(" The search {stop}."));
            setting.dense_record(found.set, "The densest set found", &reason, None, &call.spare())
        },
    },
    Builtin {
        name: "profile",
        signatures: &["profile(N)", "profile(N, D)"],
        help: "The isoperimetric profile: the least defect found for each size up to N. The table shows the sizes at which it falls. Fields, each a list by size from 1: `defects`, `sets`, and `exact`, which is `true` where no set of that size does better.",
        example: "G = <a, b | [a, b]>\nprofile(16)",
        run: profile_table,
    },
];

/// A decided group with a set D, and the options of a search in it.
pub(super) struct Setting {
    pub group: Arc<Group>,
    pub solver: Arc<dyn ComputableGroup>,
    pub words: Vec<Word>,
    pub acting: Vec<Element>,
    formulas: bool,
    start: Option<Arc<ElementSet>>,
}

impl Setting {
    /// Reads the group, then the argument that comes before D, then D.
    pub fn after<'c, 'a, T>(
        call: &mut Call<'c, 'a>,
        first: impl FnOnce(&mut Call<'c, 'a>) -> Eval<T>,
    ) -> Eval<(Self, T)> {
        let ((group, solver), budget) = (call.decided()?, call.budget);
        let first = first(call)?;
        let (mut words, mut distinct) = (Vec::new(), ElementSet::new());
        for word in call.acting_words()? {
            words.extend(distinct.insert(&solver.evaluate(&word, budget)?).1.then_some(word));
        }
        let formulas = call.option("formulas", flag)?.unwrap_or(true);
        let start = call.option("from", |value| {
            Ok(set_in(value, &group, budget)?.elements(&*solver, budget)?)
        })?;
        Ok((
            Self {
                acting: distinct.iter().map(Element::from).collect(),
                group,
                solver,
                words,
                formulas,
                start,
            },
            first,
        ))
    }

    pub fn problem(&self) -> Problem<'_> {
        Problem {
            group: &self.solver,
            acting: &self.acting,
            formulas: self.formulas,
            start: self.start.clone(),
        }
    }

    pub fn action(&self, budget: &Budget) -> Eval<Action<'_>> {
        Ok(Action::new(&self.solver, &self.acting, budget)?)
    }

    pub fn set(&self, elements: impl Into<Arc<ElementSet>>) -> Arc<Set> {
        Arc::new(Set::of_elements(&self.group, &self.solver, elements))
    }

    /// Why every finite set has defect above `bound`, if that can be proved.
    pub fn obstruction(&self, bound: &BigRational, budget: &Budget) -> Eval<Option<String>> {
        let Some(found) =
            budget.within(SECOND / 4, || witness(&self.group, &self.words, 0, budget))?
        else {
            return Ok(None);
        };
        let floor =
            found.evidence.map(|evidence| evidence.defect_floor()).filter(|floor| floor >= bound);
        let note = if found.basis == Basis::Assumed { " (assumed)" } else { "" };
        Ok(floor.map(|floor| {
            format!("every finite set has defect above {floor}{note}, since {}", found.reason)
        }))
    }

    /// Adds a set's fields, recounted, and its picture if it has a small one.
    pub fn with_set(
        &self,
        record: Record,
        text: Text,
        elements: Arc<ElementSet>,
        budget: &Budget,
    ) -> Eval<Record> {
        let (tally, set) = (self.action(budget)?.tally(&elements, budget)?, self.set(elements));
        let record = record
            .with("set", Value::Set(set.clone()))
            .with("size", tally.size)
            .with("defect", tally.defect());
        let text = text.line(crate::eval::pictures::thumbnail(&set, budget)?);
        Ok(record.shown_as(text).holding(FoundSet {
            set,
            acting: self.words.clone(),
            densest_in: None,
        }))
    }

    fn dense_record(
        &self,
        elements: Arc<ElementSet>,
        subject: &str,
        remark: &str,
        densest_in: Option<Arc<Set>>,
        budget: &Budget,
    ) -> Eval<Value> {
        let (tally, set) =
            (self.action(budget)?.tally(&elements, budget)?, self.set(elements.clone()));
        let density = tally.density();
        let reason = format!(
            "{subject} has {} and density {density} ≈ {}.{remark}",
            counted(tally.size, "element"),
            decimal(&density, 4)
        );
        let record = self.with_set(
            Record::answer(Truth::True, &reason),
            Text::new().plain(&reason),
            elements,
            budget,
        )?;
        Ok(record
            .with("density", density)
            .holding(FoundSet { set, acting: self.words.clone(), densest_in })
            .into())
    }
}

pub(super) fn reciprocal(n: usize) -> BigRational {
    BigRational::new(1.into(), BigInt::from(n))
}

pub(super) fn inhabited(call: &mut Call) -> Eval<Arc<Set>> {
    let set = call.set()?;
    if set.len() == 0 {
        refuse("this set is empty, and a Følner set must not be")
    } else {
        Ok(set)
    }
}

fn measure(call: &mut Call) -> Eval<crate::amenability::Tally> {
    let ((setting, set), budget) = (Setting::after(call, inhabited)?, call.budget);
    Ok(setting.action(budget)?.tally(&*set.elements(&*setting.solver, budget)?, budget)?)
}

fn without_set(answer: Truth, reason: &str) -> Record {
    let record = Record::answer(answer, reason)
        .with("set", Value::None)
        .with("size", Value::None)
        .with("defect", Value::None);
    record.shown_as(Text::new().verdict(answer, reason))
}

/// Where equality is not decided, says why no Følner set is offered.
fn undecided(call: &mut Call) -> Eval<Option<Record>> {
    let cause = match call.group()?.require_solver(call.budget) {
        Ok(_) => return Ok(None),
        Err(Error::Undecided(_)) => "Equality is not decided here".to_owned(),
        Err(error @ Error::Stopped(_)) => format!("The race for the word problem {error}"),
        Err(error) => return Err(error.into()),
    };
    call.positive()?;
    call.acting_words()?;
    let reason = format!(
        "{cause}. A way to find Følner sets of distinct elements would decide it (Theorem 4.1), so none can be offered. `reiter` and `sigma_folner` need no decision."
    );
    Ok(Some(without_set(Truth::Unknown, &reason)))
}

fn folner(call: &mut Call) -> Eval<Value> {
    if let Some(record) = undecided(call)? {
        return Ok(record.with("smallest", Value::UNKNOWN).into());
    }
    let (setting, n) = Setting::after(call, Call::positive)?;
    if let Some(proof) = setting.obstruction(&reciprocal(n), call.budget)? {
        return Ok(without_set(Truth::False, &format!("There is none: {proof}."))
            .with("smallest", Value::None)
            .into());
    }
    let outcome = setting.problem().folner(n, SECOND / 10, call.budget)?;
    let (size, defect) = (counted(outcome.best.tally.size, "element"), outcome.best.tally.defect());
    let (answer, reason) = match (&outcome.stop, outcome.is_met) {
        (_, true) if outcome.is_smallest() => {
            (Truth::True, format!("A {n}-Følner set of {size}, defect {defect}. None is smaller."))
        }
        (_, true) => (Truth::True, format!("A {n}-Følner set of {size}, defect {defect}.")),
        (stop, false) => {
            let stop = stop.as_ref().map_or_else(String::new, |stop| format!(" ({stop})"));
            let best =
                format!("The best so far has {size} and defect {defect} ≈ {}", decimal(&defect, 4));
            (
                Truth::Unknown,
                format!(
                    "No {n}-Følner set was found{stop}. {best}; `from:` goes on from this result."
                ),
            )
        }
    };
    let smallest = if outcome.is_smallest() { Truth::True } else { Truth::Unknown };
    let record = setting.with_set(
        Record::answer(answer, &reason),
        Text::new().verdict(answer, &reason),
        outcome.best.set,
        &call.spare(),
    )?;
    Ok(record.with("smallest", smallest).into())
}

fn folner_function(call: &mut Call) -> Eval<Value> {
    if let Some(record) = undecided(call)? {
        return Ok(record.with("lower", 1usize).with("upper", Value::Infinity).into());
    }
    let (setting, n) = Setting::after(call, Call::positive)?;
    if let Some(proof) = setting.obstruction(&reciprocal(n), call.budget)? {
        let record = without_set(Truth::True, &format!("There is no {n}-Følner set: {proof}."));
        return Ok(record.with("lower", Value::Infinity).with("upper", Value::Infinity).into());
    }
    let outcome = setting.problem().folner(n, u64::MAX, call.budget)?;
    let answer = if outcome.is_smallest() { Truth::True } else { Truth::Unknown };
    let Outcome { best: Found { set, tally }, is_met, floor, stop } = outcome;
    let stop = stop.map_or_else(String::new, |stop| format!(" The search ended: {stop}."));
    let (least, argument) = (counted(floor.size, "element"), floor.argument);
    let reason = match (answer, is_met) {
        (Truth::True, _) => format!("The smallest {n}-Følner set has {least}, by {argument}."),
        (_, true) => format!(
            "Any {n}-Følner set has at least {least}, by {argument}, and one has {}.{stop}",
            grouped(tally.size)
        ),
        (_, false) => {
            format!("Any {n}-Følner set has at least {least}, by {argument}. None was found.{stop}")
        }
    };
    let record = match is_met {
        true => setting.with_set(
            Record::answer(answer, &reason),
            Text::new().verdict(answer, &reason),
            set,
            &call.spare(),
        )?,
        false => without_set(answer, &reason),
    };
    Ok(record
        .with("lower", BigInt::from(floor.size))
        .with("upper", if is_met { tally.size.into() } else { Value::Infinity })
        .into())
}

fn densest_subset(call: &mut Call) -> Eval<Value> {
    let ((setting, universe), budget) = (Setting::after(call, inhabited)?, call.budget);
    let elements = universe.elements(&*setting.solver, budget)?;
    let patch = Patch::new(&setting.action(budget)?, &elements, budget)?;
    let members = densest(&patch, patch.vertices(), &vec![1; patch.rank()], budget)?;
    setting.dense_record(
        subset(&elements, &members).into(),
        "The densest subset",
        "",
        Some(universe),
        &call.spare(),
    )
}

fn profile_table(call: &mut Call) -> Eval<Value> {
    let (setting, most) = Setting::after(call, Call::positive)?;
    let (rows, stop) = profile::profile(&setting.problem(), most, call.budget)?;
    let (mut table, mut record_low) = (Vec::new(), None);
    for row in &rows {
        let defect = row.best.tally.defect();
        if record_low.as_ref().is_none_or(|low| defect < *low) {
            let status = if row.is_exact { "least" } else { "best found" };
            table.push(vec![
                grouped(row.best.tally.size),
                defect.to_string(),
                decimal(&defect, 4),
                status.into(),
            ]);
            record_low = Some(defect);
        }
    }
    let text = Text::table(&["size", "defect", "≈", "status"], &table)
        .line(stop.map_or_else(String::new, |stop| format!("The search ended: {stop}.")));
    let points = rows.iter().map(|row| (row.best.tally.size, row.best.tally.defect())).collect();
    Ok(Record::default()
        .with("defects", Value::list(rows.iter().map(|row| row.best.tally.defect())))
        .with(
            "sets",
            Value::list(rows.iter().map(|row| Value::Set(setting.set(row.best.set.clone())))),
        )
        .with(
            "exact",
            Value::list(
                rows.iter().map(|row| if row.is_exact { Truth::True } else { Truth::Unknown }),
            ),
        )
        .shown_as(text)
        .holding(Series {
            title: "Isoperimetric profile",
            axes: ["size", "least defect found"],
            points,
        })
        .into())
}
