//! Calls of built-in functions: their limits, their arguments, and what they do besides giving a value.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::arithmetic::set_in;
use super::builtins::Builtin;
use super::evaluator::{Callback, Evaluator};
use super::failure::{Eval, Fault, Located, refuse, suggestion};
use super::files::Files;
use super::process::{Change, Handle, Process};
use super::set::{Set, Weights};
use super::value::{Value, same_words};
use crate::budget::{Budget, DEFAULT_WORK, Interrupt, Limit};
use crate::error::{Error, Stop};
use crate::groups::{ComputableGroup, Element, Generator, Word};
use crate::syntax::Span;
use crate::syntax::tree::Arguments;
use crate::text::Text;
use crate::truth::Truth;
use crate::word_problem::Group;

/// A statement is charged this fraction of its searches' work, so that a loop of them ends too.
const SEARCH_SHARE: u64 = 16;

/// What a statement did besides giving a value.
#[derive(Default)]
pub struct Effects {
    pub said: Text,
    pub warnings: Vec<String>,
    pub changes: Vec<Change>,
    pub latest: Option<Handle>,
    pub files: Files,
    pub interrupt: Interrupt,
    /// Changes to the statement's text that make it do the same when it is replayed.
    pub rewrites: Vec<(Span, String)>,
    /// Searches that were cut short where the text cannot say so, by number, with their work.
    pub stops: Vec<(u64, u64)>,
    pub searches: u64,
    pub interrupted: bool,
}

impl Evaluator<'_> {
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if let Some(effects) = &mut self.effects
            && effects.warnings.len() < 10
            && !effects.warnings.contains(&warning)
        {
            effects.warnings.push(warning);
        }
    }

    /// Whether the code being run stands in the statement and runs just once.
    pub fn is_direct(&self) -> bool {
        self.calls == 0 && self.loops == 0
    }

    /// Runs something that may not end under a limit of its own. If the clock or Ctrl-C stops it,
    /// its work is noted for the saved session, in the call's `arguments` if possible.
    pub fn search<T>(
        &mut self,
        limit: Option<Limit>,
        arguments: Option<&Arguments>,
        task: impl FnOnce(&mut Self) -> Eval<T>,
    ) -> Eval<T> {
        let budget = self.budget;
        let Some(effects) = &mut self.effects else {
            return task(self);
        };
        effects.searches += 1;
        let number = effects.searches;
        let replayed = effects
            .stops
            .iter()
            .find(|stop| stop.0 == number)
            .map(|stop| Limit { work: stop.1, time: None });
        let mut work = 0;
        let (result, cut) = budget.under(
            replayed.or(limit).unwrap_or(Limit { work: DEFAULT_WORK, time: None }),
            || {
                let start = budget.used();
                let result = task(self);
                work = budget.used() - start;
                result
            },
        );
        let is_direct = self.is_direct();
        if let (Some(done), Some(effects)) = (cut, &mut self.effects) {
            if effects.interrupt.is_raised() {
                if !is_direct {
                    return Err(Stop::Interrupted.into());
                }
                effects.interrupt.clear();
                effects.interrupted = true;
            }
            match arguments.filter(|_| is_direct) {
                Some(arguments) => effects.rewrites.extend(with_work(arguments, done)),
                None => effects.stops.push((number, done)),
            }
        }
        budget.spend(if limit.is_none() && cut.or(replayed.map(|limit| limit.work)).is_none() {
            work / SEARCH_SHARE
        } else {
            1
        })?;
        result
    }

    pub fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: &Arguments,
        span: Span,
    ) -> Eval<Value> {
        // Inside the arguments, brackets and braces mean what they do outside relators.
        let shelter = usize::from(self.defining.is_some());
        self.calls += shelter;
        let given = self.arguments(builtin, arguments);
        self.calls -= shelter;
        let mut call = given?;
        let limit = limit_of(&mut call.options)?;
        self.run_builtin(builtin, call, limit, Some((arguments, span)))
    }

    pub fn apply_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: Vec<Value>,
    ) -> Eval<Value> {
        let positional = arguments.into_iter().map(|value| (value, None)).collect();
        self.run_builtin(builtin, Given { positional, options: Vec::new() }, None, None)
    }

    fn arguments(&mut self, builtin: &Builtin, arguments: &Arguments) -> Eval<Given> {
        let mut given = Given::default();
        for (name, _) in &arguments.named {
            if !builtin.takes_option(&name.text) {
                let hint = suggestion(&name.text, builtin.options().chain(["work", "time"]));
                return refuse(format!("`{}` has no option `{}`{hint}", builtin.name, name.text))
                    .at(name.span);
            }
        }
        for argument in &arguments.positional {
            given.positional.push_back((self.evaluate(argument)?, Some(argument.span)));
        }
        for (name, value) in &arguments.named {
            given.options.push((name.text.clone(), self.evaluate(value)?, value.span));
        }
        Ok(given)
    }

    fn run_builtin(
        &mut self,
        builtin: &'static Builtin,
        given: Given,
        limit: Option<Limit>,
        site: Option<(&Arguments, Span)>,
    ) -> Eval<Value> {
        let leading_group = matches!(given.positional.front(), Some((Value::Group(_), _)));
        if given.positional.len() > builtin.most_arguments().saturating_add(leading_group.into()) {
            return builtin.misused("too many arguments");
        } else if given.positional.iter().any(|(value, _)| value.is_unknown())
            && builtin.name != "print"
        {
            return Ok(Value::UNKNOWN);
        }
        let outcome = self.search(limit, site.map(|site| site.0), |evaluator| {
            let budget = evaluator.budget;
            let mut call = Call {
                evaluator,
                budget,
                builtin,
                given,
                group: None,
                span: site.map(|site| site.1),
            };
            let value = (builtin.run)(&mut call);
            let value = value.and_then(|value| match call.given.positional.pop_front() {
                Some((extra, span)) => placed(
                    builtin.misused(&format!("there is no use for {} here", extra.kind())),
                    span,
                ),
                None => Ok(value),
            });
            Ok(value)
        })?;
        let is_top_level = self.effects.as_ref().is_some_and(|effects| !effects.interrupted);
        match outcome {
            Err(Fault {
                error: error @ (Error::Undecided(_) | Error::Stopped(Stop::Work | Stop::Time)),
                ..
            }) if is_top_level => {
                self.warn(format!("`{}` gave `unknown`: {error}", builtin.name));
                Ok(Value::UNKNOWN)
            }
            other => other,
        }
    }
}

fn placed<T>(result: Eval<T>, span: Option<Span>) -> Eval<T> {
    match span {
        Some(span) => result.at(span),
        None => result,
    }
}

/// The edits that give a call `work:` in place of its limits.
fn with_work(arguments: &Arguments, work: u64) -> Vec<(Span, String)> {
    let limits: Vec<_> =
        arguments.named.iter().filter(|(name, _)| matches!(&*name.text, "work" | "time")).collect();
    match limits[..] {
        [] => {
            let comma = if arguments.positional.is_empty() && arguments.named.is_empty() {
                " "
            } else {
                ", "
            };
            vec![(
                Span { start: arguments.end, end: arguments.end },
                format!("{comma}work: {work}"),
            )]
        }
        [(name, value)] => vec![(name.span.to(value.span), format!("work: {work}"))],
        _ => {
            let value_of =
                |name: &str| if name == "work" { work.to_string() } else { "infinity".to_owned() };
            limits.iter().map(|(name, value)| (value.span, value_of(&name.text))).collect()
        }
    }
}

fn limit_of(options: &mut Vec<(Arc<str>, Value, Span)>) -> Eval<Option<Limit>> {
    let mut limit = None;
    for (name, value, span) in
        options.extract_if(.., |(name, ..)| matches!(&**name, "work" | "time"))
    {
        let scale = BigRational::from_integer(if &*name == "time" { 1000 } else { 1 }.into());
        let amount = match (&value, value.number()) {
            (Value::Infinity, _) => u64::MAX,
            (_, Some(number)) if !number.is_negative() => {
                (number * scale).to_integer().to_u64().unwrap_or(u64::MAX)
            }
            _ => return value.expected("a limit that is not negative").at(span),
        };
        let limit = limit.get_or_insert(Limit { work: u64::MAX / 4, time: None });
        match &*name {
            "time" => limit.time = Some(Duration::from_millis(amount)),
            _ => limit.work = limit.work.min(amount),
        }
    }
    Ok(limit)
}

#[derive(Default)]
struct Given {
    positional: VecDeque<(Value, Option<Span>)>,
    options: Vec<(Arc<str>, Value, Span)>,
}

/// What a built-in function is handed. It takes its arguments one after another.
pub struct Call<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub budget: &'a Budget,
    pub span: Option<Span>,
    builtin: &'static Builtin,
    given: Given,
    group: Option<Arc<Group>>,
}

impl Call<'_, '_> {
    /// A budget for presenting a result after the search has used up its own.
    pub fn spare(&self) -> Budget {
        Budget::new(10 * DEFAULT_WORK).with_memory(usize::MAX)
    }

    pub fn peek(&self) -> Option<&Value> {
        self.given.positional.front().map(|(value, _)| value)
    }

    /// The next argument, converted. An error points at it.
    pub fn take<T>(&mut self, convert: impl FnOnce(&Value) -> Eval<T>) -> Eval<T> {
        match self.given.positional.pop_front() {
            Some((value, span)) => placed(convert(&value), span),
            None => self.builtin.misused("an argument is missing"),
        }
    }

    pub fn option<T>(
        &mut self,
        name: &str,
        convert: impl FnOnce(&Value) -> Eval<T>,
    ) -> Eval<Option<T>> {
        let found = self.given.options.iter().find(|option| *option.0 == *name);
        found.map(|(_, value, span)| convert(value).at(*span)).transpose()
    }

    /// All the options, for a function whose options are the names of generators.
    pub fn named<T>(&mut self, convert: impl Fn(&Value) -> Eval<T>) -> Eval<(Vec<String>, Vec<T>)> {
        self.given
            .options
            .iter()
            .map(|(name, value, span)| Ok((name.to_string(), convert(value).at(*span)?)))
            .collect()
    }

    /// The call with its arguments written out by `write`.
    pub fn as_typed(&self, write: impl Fn(&Value, &Budget) -> Eval<String>) -> Eval<String> {
        let positional = self.given.positional.iter().map(|(value, _)| write(value, self.budget));
        let options = self
            .given
            .options
            .iter()
            .map(|(name, value, _)| Ok(format!("{name}: {}", write(value, self.budget)?)));
        Ok(format!(
            "{}({})",
            self.builtin.name,
            positional.chain(options).collect::<Eval<Vec<_>>>()?.join(", ")
        ))
    }

    pub fn value(&mut self) -> Eval<Value> {
        self.take(|value| Ok(value.clone()))
    }

    pub fn count(&mut self) -> Eval<usize> {
        self.take(count)
    }

    pub fn positive(&mut self) -> Eval<usize> {
        self.take(positive)
    }

    pub fn text(&mut self) -> Eval<Arc<str>> {
        self.take(text)
    }

    pub fn callback(&self, function: &Value) -> Eval<Callback> {
        match function {
            Value::Function(_) | Value::Builtin(_) => {
                Ok(Callback { scope: self.evaluator.scope.clone(), function: function.clone() })
            }
            other => other.expected("a function"),
        }
    }

    /// A leading group, or else the group of the words among the arguments, or else the current one.
    pub fn group(&mut self) -> Eval<Arc<Group>> {
        if let (None, Some(Value::Group(group))) = (&self.group, self.peek()) {
            self.group = Some(group.clone());
            self.given.positional.pop_front();
        }
        let of_words = || self.given.positional.iter().find_map(|(value, _)| value.home().cloned());
        let group = self
            .group
            .clone()
            .or_else(of_words)
            .map_or_else(|| self.evaluator.require_current(), Ok)?;
        Ok(self.group.insert(group).clone())
    }

    /// Makes the words among the remaining arguments belong to this group.
    pub fn work_in(&mut self, group: &Arc<Group>) {
        self.group = Some(group.clone());
    }

    /// The group with its solver, for which the search goes on if need be.
    pub fn decided(&mut self) -> Eval<(Arc<Group>, Arc<dyn ComputableGroup>)> {
        let group = self.group()?;
        let solver = group.require_solver(self.budget)?;
        Ok((group, solver))
    }

    pub fn word(&mut self) -> Eval<Word> {
        let group = self.group()?;
        self.take(|value| Ok((*value.word_in(&group)?).clone()))
    }

    /// A set, or the `set` of a search's result.
    pub fn set(&mut self) -> Eval<Arc<Set>> {
        let (group, budget) = (self.group()?, self.budget);
        self.take(|value| set_in(value, &group, budget))
    }

    pub fn weights(&mut self) -> Eval<Arc<Weights>> {
        let group = self.group()?;
        fn of_result(value: &Value) -> &Value {
            if let Value::Record(record) = value {
                record.get("function").unwrap_or(value)
            } else {
                value
            }
        }
        self.take(|value| match of_result(value) {
            Value::Weights(weights) => same_words(&weights.group, &group).map(|()| weights.clone()),
            other => other.expected("a weight function, such as `{1: 2, a: 1}` or `uniform(F)`"),
        })
    }

    /// The words of a set that may be left out and is then the generators.
    pub fn acting_words(&mut self) -> Eval<Vec<Word>> {
        let group = self.group()?;
        match (self.peek(), group.alphabet().rank()) {
            (Some(_), _) => Ok(self.set()?.words(self.budget)?.to_vec()),
            (None, Some(rank)) => {
                Ok((0..rank as u32).map(|position| Word::generator(Generator(position))).collect())
            }
            (None, None) => {
                refuse("this group has infinitely many generators, so name a finite set of them")
            }
        }
    }

    /// The same as distinct elements.
    pub fn acting(&mut self, solver: &dyn ComputableGroup) -> Eval<Vec<Element>> {
        let words = self.acting_words()?;
        let elements = words.iter().map(|word| solver.evaluate(word, self.budget));
        Ok(elements
            .collect::<Result<crate::groups::ElementSet, _>>()?
            .iter()
            .map(Element::from)
            .collect())
    }

    pub fn effects(&mut self) -> Eval<&mut Effects> {
        let name = self.builtin.name;
        match &mut self.evaluator.effects {
            Some(effects) => Ok(effects),
            None => refuse(format!(
                "`{name}` changes things, so it cannot be used in a rule that the program calls"
            )),
        }
    }

    pub fn say(&mut self, text: impl Into<Text>) -> Eval<()> {
        let effects = self.effects()?;
        effects.said = std::mem::take(&mut effects.said).line(text);
        Ok(())
    }

    /// Makes a process, which becomes the one that a bare `step` drives.
    pub fn start(&mut self, process: impl Process) -> Eval<Value> {
        let handle = Handle::new(process);
        self.effects()?.latest = Some(handle.clone());
        Ok(Value::Process(handle))
    }

    /// A process that may be left out and is then the latest.
    pub fn process(&mut self) -> Eval<Handle> {
        let handle = match self.peek() {
            Some(Value::Process(_)) => self.take(|value| {
                if let Value::Process(handle) = value { Ok(Some(handle.clone())) } else { Ok(None) }
            })?,
            _ => self.effects()?.latest.clone().or_else(|| self.evaluator.scope.latest.clone()),
        };
        let Some(handle) = handle else {
            return refuse("there is no process yet; start one, as in `R = relators()`");
        };
        self.effects()?.latest = Some(handle.clone());
        Ok(handle)
    }
}

pub fn count(value: &Value) -> Eval<usize> {
    match value {
        Value::Integer(number) if !number.is_negative() => Ok(number
            .magnitude()
            .filter(|&count| count < 1 << 48)
            .ok_or_else(|| Error::too_large("this number is too large here: the limit is 2^48"))?),
        other => other.expected("a whole number, 0 or more"),
    }
}

pub fn positive(value: &Value) -> Eval<usize> {
    match count(value) {
        Ok(0) => refuse("expected a whole number, 1 or more, found 0"),
        Err(Fault { error: Error::Invalid(_), .. }) => value.expected("a whole number, 1 or more"),
        other => other,
    }
}

pub fn text(value: &Value) -> Eval<Arc<str>> {
    match value {
        Value::Text(text) => Ok(text.clone()),
        other => other.expected("a text in quotes"),
    }
}

pub fn flag(value: &Value) -> Eval<bool> {
    match value {
        Value::Truth(truth) if *truth != Truth::Unknown => Ok(*truth == Truth::True),
        other => other.expected("`true` or `false`"),
    }
}
