//! A session: statements, one after another.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use super::call::{self, Effects};
use super::evaluator::{Evaluator, field_names};
use super::failure::{Eval, Failure, Fault, Located, refuse};
use super::files::{self, Files};
use super::history::{self, Entry, History, Snapshot};
use super::names::CONSTANTS;
use super::process::Change;
use super::render::{Renderer, describe_group};
use super::scope::Scope;
use super::value::Value;
use super::{builtins, help, json};
use crate::budget::{Budget, DEFAULT_MEMORY, Interrupt, Progress};
use crate::error::{Error, Stop};
use crate::groups::{Alphabet, Presentation};
use crate::limits::LOAD_DEPTH;
use crate::syntax::tree::{Expr, Kind, Name, Operator, Statement, StatementKind};
use crate::syntax::{Item, Items, Origin, Source, Span};
use crate::text::Text;
use crate::truth::Truth;

/// How a session behaves.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Whether each reply also carries its JSON.
    pub json: bool,
    /// Whether a script may overwrite files that the session did not write.
    pub allow_overwrite: bool,
    /// The memory cap in bytes.
    pub memory: usize,
    /// Raise this from another thread to stop the running statement.
    pub interrupt: Interrupt,
    #[doc(hidden)]
    pub progress: Option<Arc<dyn Progress>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            json: false,
            allow_overwrite: false,
            memory: DEFAULT_MEMORY,
            interrupt: Interrupt::default(),
            progress: None,
        }
    }
}

/// What one statement answered.
#[derive(Clone, Debug, Default)]
pub struct Reply {
    #[doc(hidden)]
    pub tagged: Text,
    json: Option<String>,
    warnings: Vec<String>,
}

impl Reply {
    /// What the shell would print, which may be nothing.
    pub fn text(&self) -> String {
        self.tagged.to_string()
    }

    /// The line that `--json` prints, if [`Settings::json`] is set.
    pub fn json(&self) -> Option<&str> {
        self.json.as_deref()
    }

    /// Remarks that the shell would send to standard error.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// How a run of statements ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Finished,
    Quit,
    /// Ctrl-C ended a search. Its reply was given, and later statements were left out.
    Interrupted,
}

/// Groups, variables and processes, with the statements that made them.
#[derive(Default)]
pub struct Session {
    settings: Settings,
    scope: Scope,
    history: History,
    files: Files,
    loading: Vec<PathBuf>,
}

/// What a statement came to, before it is entered in the session.
struct Outcome {
    /// The new scope, if it changed.
    scope: Option<Scope>,
    text: Text,
    value: Value,
}

impl Session {
    /// An empty session.
    pub fn new(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Runs statements as if they were typed, and stops at the first that fails.
    pub fn run(&mut self, statements: &str) -> Result<Vec<Reply>, Failure> {
        let mut replies = Vec::new();
        self.run_source(&Source::new(statements, Origin::Typed), &mut |reply| replies.push(reply))?;
        Ok(replies)
    }

    /// The session as `save` writes it.
    pub fn script(&self) -> String {
        self.history.script()
    }

    /// The session with its output, as Markdown.
    pub fn markdown(&self) -> String {
        self.history.markdown()
    }

    /// Runs statements, and hands over each reply as soon as it is known.
    #[doc(hidden)]
    pub fn run_source(
        &mut self,
        source: &Arc<Source>,
        on_reply: &mut dyn FnMut(Reply),
    ) -> Result<Flow, Failure> {
        let failure = |message, span| Failure { message, source: source.clone(), span };
        for item in Items::new(&source.text) {
            match item.map_err(|error| failure(error.message, error.span))? {
                Item::Comment(span) => {
                    let text = source.slice(span).trim_end().to_owned();
                    if !history::is_heading(&text).map_err(|message| failure(message, span))?
                        && !text.starts_with("#!")
                    {
                        self.history.entries.push(Entry { text, output: String::new() });
                    }
                }
                Item::Statement(statement) => match self.statement(source, &statement, on_reply)? {
                    Flow::Finished => {}
                    other => return Ok(other),
                },
            }
            if self.loading.is_empty() {
                self.history.trim();
            }
        }
        Ok(Flow::Finished)
    }

    /// A point to which `rewind` can return.
    #[doc(hidden)]
    pub fn mark(&self) -> usize {
        self.history.entries.len()
    }

    /// Undoes all that came after a `mark`.
    #[doc(hidden)]
    pub fn rewind(&mut self, mark: usize) {
        while self.history.snapshots.back().is_some_and(|snapshot| snapshot.entries >= mark) {
            self.history.undo(&mut self.scope);
        }
        self.history.entries.truncate(mark);
    }

    /// Checks the text of a certificate with at most so much work.
    #[doc(hidden)]
    pub fn verify(
        &self,
        certificate: &str,
        work: u64,
    ) -> Result<crate::certificate::Report, Error> {
        let Settings { interrupt, memory, .. } = self.settings.clone();
        let budget = Budget::new(work).with_interrupt(interrupt).with_memory(memory);
        super::certificates::check(certificate, &budget).map_err(|error| match error {
            Error::Invalid(fault) => Error::Invalid(format!("the certificate fails: {fault}")),
            Error::Stopped(Stop::Work) => Error::Undecided(
                "the check was not finished; a larger `--work` goes further".into(),
            ),
            other => Error::Undecided(format!("the check was not finished: {other}")),
        })
    }

    pub(super) fn current_group(&self) -> Option<Arc<crate::word_problem::Group>> {
        self.scope.current().cloned()
    }

    /// The name of the current group, for the prompt.
    #[doc(hidden)]
    pub fn current_name(&self) -> &str {
        self.scope.current().and_then(|group| self.scope.name_of(group)).unwrap_or_default()
    }

    /// The variables and generators in scope, each with its fields.
    #[doc(hidden)]
    pub fn names(&self) -> Vec<(String, Vec<String>)> {
        let generators = self.scope.current().into_iter().flat_map(|group| {
            [group.alphabet().names().to_vec(), group.alphabet().stems()].concat()
        });
        let variables =
            self.scope.variables().map(|(name, value)| (name.to_owned(), field_names(value)));
        variables.chain(generators.map(|name| (name, Vec::new()))).collect()
    }

    fn statement(
        &mut self,
        source: &Arc<Source>,
        statement: &Statement,
        on_reply: &mut dyn FnMut(Reply),
    ) -> Result<Flow, Failure> {
        let failure = |fault: Fault| {
            let message = match fault.error {
                Error::Stopped(Stop::Interrupted) => {
                    "interrupted; the session is as it was".to_owned()
                }
                Error::Stopped(Stop::Work) => {
                    "this statement does too much work outside its searches; split it up".to_owned()
                }
                error => error.to_string(),
            };
            Failure { message, source: source.clone(), span: fault.span.unwrap_or(statement.span) }
        };
        self.files.may_overwrite = self.settings.allow_overwrite || source.origin == Origin::Typed;
        self.files.folder = match &source.origin {
            Origin::Script(name) => Path::new(name).parent().map(Path::to_owned),
            Origin::Typed => None,
        };
        let mut flow = Flow::Finished;
        let text = match &statement.kind {
            StatementKind::Quit => {
                flow = Flow::Quit;
                Ok(Text::new())
            }
            StatementKind::Help(topic) => help::page(topic).map_err(Fault::from),
            StatementKind::Vars => self.variables(),
            StatementKind::Undo => match self.history.undo(&mut self.scope) {
                Some(undone) => Ok(Text::new()
                    .plain("Undone: ")
                    .code(undone.lines().next().unwrap_or_default())),
                None => refuse("there is nothing to undo"),
            },
            StatementKind::Save(name) => self.save(name),
            StatementKind::Load(name) => {
                let script = self.open(name).at(name.span).map_err(failure)?;
                flow = self.load(&script, on_reply)?;
                Ok(Text::new())
            }
            _ => return self.compute(source, statement, on_reply).map_err(failure),
        };
        let tagged = text.map_err(failure)?;
        let json = self.settings.json.then(|| {
            json!({"ok": true, "value": (!tagged.is_empty()).then(|| tagged.to_string())})
                .to_string()
        });
        on_reply(Reply { tagged, json, warnings: Vec::new() });
        Ok(flow)
    }

    fn budget(&self) -> Budget {
        let Settings { interrupt, memory, progress, .. } = self.settings.clone();
        Budget::default().with_interrupt(interrupt).with_memory(memory).with_progress(progress)
    }

    fn file_name(&self, name: &Expr) -> Eval<Arc<str>> {
        call::text(&Evaluator::new(&self.scope, &self.budget()).evaluate(name)?).at(name.span)
    }

    fn save(&mut self, name: &Expr) -> Eval<Text> {
        let file = self.file_name(name)?;
        let content = if file.to_lowercase().ends_with(".md") {
            self.history.markdown()
        } else {
            self.history.script()
        };
        self.files.write(&file, &content).at(name.span)?;
        Ok(Text::new().plain(format!("Saved {file}.")))
    }

    fn open(&mut self, name: &Expr) -> Eval<Arc<Source>> {
        let path = self.files.locate(&self.file_name(name)?);
        let text = files::read_ordinary(&path)?;
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        if self.loading.contains(&real) {
            return refuse(format!(
                "`{}` is already being loaded, so this would never end",
                path.display()
            ));
        } else if self.loading.len() >= LOAD_DEPTH {
            return refuse(format!(
                "too many files are being loaded at once: the limit is {LOAD_DEPTH}"
            ));
        }
        self.loading.push(real);
        Ok(Source::new(&text, Origin::Script(path.display().to_string())))
    }

    /// Runs a file that `open` gave. If a statement fails, those before it are undone.
    fn load(
        &mut self,
        script: &Arc<Source>,
        on_reply: &mut dyn FnMut(Reply),
    ) -> Result<Flow, Failure> {
        let entries = self.mark();
        let result = self.run_source(script, on_reply);
        self.loading.pop();
        if result.is_err() {
            self.rewind(entries);
        }
        result.map(|flow| if flow == Flow::Quit { Flow::Finished } else { flow })
    }

    fn variables(&self) -> Eval<Text> {
        let budget = self.budget();
        let width = self.scope.variables().map(|(name, _)| name.chars().count()).max();
        let mut text = Text::from(if width.is_none() { "There are no variables yet." } else { "" });
        for (name, value) in self.scope.variables() {
            let line = Text::new()
                .strong(format!("{name:0$}", width.unwrap_or_default()))
                .plain(" = ")
                .plain(Renderer::brief(value, &budget)?);
            text =
                text.line(line.faint(if name == self.current_name() { "  (current)" } else { "" }));
        }
        Ok(text)
    }

    /// Carries out a statement that evaluates something, and enters it in the history.
    fn compute(
        &mut self,
        source: &Source,
        statement: &Statement,
        on_reply: &mut dyn FnMut(Reply),
    ) -> Eval<Flow> {
        let mut effects = Effects {
            files: std::mem::take(&mut self.files),
            interrupt: self.settings.interrupt.clone(),
            stops: statement.stops.clone(),
            ..Effects::default()
        };
        let budget = self.budget();
        let mut evaluator = Evaluator::new(&self.scope, &budget);
        (evaluator.effects, evaluator.source) = (Some(&mut effects), Some(source));
        let outcome = execute(&mut evaluator, &statement.kind).and_then(|outcome| {
            let json = match &statement.kind {
                _ if !self.settings.json => None,
                StatementKind::Bind { name, .. } => Some(json!({"ok": true, "name": &*name.text})),
                _ => Some(json!({"ok": true, "value": json::to_json(&outcome.value, &self.budget().without_work_limit())?})),
            };
            Ok((outcome, json))
        });
        self.files = effects.files;
        let (outcome, json) = match outcome {
            Ok(outcome) => outcome,
            Err(fault) => {
                effects.changes.into_iter().rev().for_each(Change::revert);
                return Err(fault);
            }
        };
        if outcome.scope.is_some() || effects.latest.is_some() {
            let mut scope = outcome.scope.unwrap_or_else(|| self.scope.clone());
            scope.latest = effects.latest.or(scope.latest);
            let scope = std::mem::replace(&mut self.scope, scope);
            self.history.snapshots.push_back(Snapshot {
                entries: self.history.entries.len(),
                scope,
                changes: effects.changes,
            });
        }
        let tagged = effects.said.line(outcome.text);
        let text = history::rewritten(source, statement.span, effects.rewrites, &effects.stops);
        self.history.entries.push(Entry { text, output: tagged.to_string() });
        on_reply(Reply {
            tagged,
            json: json.map(|json| json.to_string()),
            warnings: effects.warnings,
        });
        Ok(if effects.interrupted { Flow::Interrupted } else { Flow::Finished })
    }
}

fn execute(evaluator: &mut Evaluator, kind: &StatementKind) -> Eval<Outcome> {
    let entering = |evaluator: &Evaluator, group: &Arc<crate::word_problem::Group>| {
        let mut scope = evaluator.scope.clone();
        scope.enter(group.clone());
        scope
    };
    match kind {
        StatementKind::Bind { name, generators, value } => {
            bind(evaluator, name, generators.as_deref(), value)
        }
        StatementKind::Use(expr) => match evaluator.evaluate(expr)? {
            Value::Group(group) => Ok(Outcome {
                scope: Some(entering(evaluator, &group)),
                text: Text::new(),
                value: Value::Group(group),
            }),
            other => other.expected("a group").at(expr.span),
        },
        StatementKind::Assert(condition) => match evaluator.truth(condition)? {
            Truth::True => Ok(Outcome { scope: None, text: Text::new(), value: true.into() }),
            truth => refuse(format!("the assertion is `{truth}`{}", sides(evaluator, condition)))
                .at(condition.span),
        },
        StatementKind::Expression(expr) => {
            let value = evaluator.evaluate(expr)?;
            let is_literal = matches!(expr.kind, Kind::Presentation(_));
            let scope = match &value {
                Value::Group(group) if is_literal || evaluator.current().is_none() => {
                    Some(entering(evaluator, group))
                }
                _ => None,
            };
            let has_spoken =
                evaluator.effects.as_ref().is_some_and(|effects| !effects.said.is_empty());
            let text = match &value {
                Value::Process(_) if has_spoken => Text::new(),
                Value::None if !matches!(expr.kind, Kind::Call(..)) => "none".into(),
                _ => Renderer::summary(&value, evaluator.budget)?,
            };
            Ok(Outcome { scope, text, value })
        }
        _ => refuse("this statement has no value"),
    }
}

/// The two sides of a comparison that failed, where they are quick to find again.
fn sides(evaluator: &Evaluator, condition: &Expr) -> String {
    let Kind::Chain(left, links) = &condition.kind else {
        return String::new();
    };
    let budget = Budget::new(crate::budget::SECOND / 4);
    let brief =
        |expr| Renderer::brief(&Evaluator::new(evaluator.scope, &budget).evaluate(expr)?, &budget);
    match (&links[..], brief(left)) {
        ([(operator, right)], Ok(left)) if !matches!(operator, Operator::And | Operator::Or) => {
            brief(right).map_or_else(
                |_| String::new(),
                |right| format!(": the left side is {left}, and the right side is {right}"),
            )
        }
        _ => String::new(),
    }
}

fn bind(
    evaluator: &mut Evaluator,
    name: &Name,
    generators: Option<&[Name]>,
    expr: &Expr,
) -> Eval<Outcome> {
    if CONSTANTS.contains(&&*name.text) {
        return refuse(format!("`{}` has a fixed meaning, so it cannot be bound", name.text))
            .at(name.span);
    }
    let value = match generators {
        Some(generators) => renamed(evaluator, generators, expr, name.span)?,
        None => evaluator.evaluate(expr)?,
    };
    let mut scope = evaluator.scope.clone();
    let mut text = Text::new();
    match &value {
        Value::Group(group) => {
            scope.enter(group.clone());
            text = text.strong(&name.text).plain(" = ").then(describe_group(group));
        }
        Value::Process(handle)
            if evaluator.effects.as_ref().is_some_and(|effects| effects.said.is_empty()) =>
        {
            text = handle.lock().process.summary(evaluator.budget)?;
        }
        Value::Record(record) => {
            if let (Some(Value::Truth(Truth::Unknown)), Some(Value::Text(reason))) =
                (record.get("answer"), record.get("reason"))
            {
                evaluator.warn(format!("the answer is `unknown`. {reason}"));
            }
        }
        _ => {}
    }
    let is_itself =
        matches!(&value, Value::Word(group, word) if word.display(group.alphabet()) == *name.text);
    if scope.is_generator(&name.text) && !is_itself {
        evaluator.warn(format!(
            "`{}` now hides the generator of that name; `undo` takes this back",
            name.text
        ));
    } else if matches!(value, Value::Function(_)) && builtins::find(&name.text).is_some() {
        evaluator.warn(format!("`{}` now hides the built-in function of that name", name.text));
    }
    scope.bind(name.text.clone(), value.clone());
    Ok(Outcome { scope: Some(scope), text, value })
}

/// Sage's `F.<a, b> = FreeGroup()`, and Magma's `G<a, b> := …`.
fn renamed(evaluator: &mut Evaluator, generators: &[Name], expr: &Expr, span: Span) -> Eval<Value> {
    let names: std::collections::BTreeSet<_> = generators.iter().map(|name| &name.text).collect();
    if names.len() < generators.len() {
        return refuse("a generator is given twice").at(span);
    }
    let alphabet = Alphabet::new(generators.iter().map(|name| name.text.to_string()));
    let Value::Group(group) = evaluator.evaluate(expr)? else {
        return refuse("expected a group, since generators are named").at(expr.span);
    };
    match (
        group.presentation().filter(|presentation| presentation.is_finite()),
        group.alphabet().rank(),
    ) {
        (Some(presentation), Some(rank)) if rank == 0 || rank == generators.len() => {
            evaluator.define(Presentation::new(alphabet, presentation.relators.clone()))
        }
        _ => refuse(format!(
            "expected a finitely presented group with {} generators",
            generators.len()
        ))
        .at(expr.span),
    }
}
