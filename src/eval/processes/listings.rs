//! Processes that list things: trivial words, rewriting rules, and the triples of MultT.

use std::collections::VecDeque;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::budget::Budget;
use crate::eval::failure::Eval;
use crate::eval::process::{Move, Process};
use crate::eval::value::Value;
use crate::groups::{Letter, RelatorSource, Word};
use crate::text::{Text, counted};
use crate::word_problem::Group;
use crate::word_problem::consequences::{Orientation, Origin, Rewriter};
use crate::word_problem::listing::{Decided, Dovetailed, number_of, word_numbered};

const RUN_LENGTH: Option<usize> = Some(1000);

fn numbered(step: usize) -> Text {
    Text::new().faint(format!("{}. ", step + 1))
}

/// Trivial words, or only the defining ones.
pub struct Relators {
    group: Arc<Group>,
    source: Box<dyn RelatorSource>,
    order: &'static str,
    /// All that have ever been listed; going back only hides some.
    found: Vec<Word>,
    steps: usize,
}

impl Relators {
    pub fn all(group: &Arc<Group>) -> Self {
        match group.solver() {
            Some(solver) => Self::new(
                group,
                Box::new(Decided::new(solver)),
                "the reduced words equal to 1, in shortlex order",
            ),
            None => Self::new(
                group,
                Box::new(Dovetailed::new(group.enumerable())),
                "the reduced words equal to 1, as they are proved so",
            ),
        }
    }

    pub fn defining(group: &Arc<Group>) -> Self {
        Self::new(group, group.enumerable().defining_relators(), "the defining relators")
    }

    fn new(group: &Arc<Group>, source: Box<dyn RelatorSource>, order: &'static str) -> Self {
        Self { group: group.clone(), source, order, found: Vec::new(), steps: 0 }
    }
}

impl Process for Relators {
    fn advance(&mut self, _: &Move, budget: &Budget) -> Eval<bool> {
        budget.spend(50)?;
        if self.steps == self.found.len() {
            self.found.extend(self.source.next(budget)?);
        }
        let advanced = self.steps < self.found.len();
        self.steps += usize::from(advanced);
        Ok(advanced)
    }

    fn retreat(&mut self) {
        self.steps -= 1;
    }

    fn narrate(&self, step: usize, _: &Budget) -> Eval<Text> {
        Ok(numbered(step).code(self.found[step].display(self.group.alphabet())))
    }

    fn summary(&self, _: &Budget) -> Eval<Text> {
        Ok(Text::new().plain(format!(
            "Listing {}: {} so far.",
            self.order,
            counted(self.steps, "word")
        )))
    }

    fn field_names(&self) -> &'static [&'static str] {
        &["found"]
    }

    fn field(&self, _: &str, _: &Budget) -> Eval<Value> {
        Ok(Value::list(
            self.found[..self.steps].iter().map(|word| Value::word(&self.group, word.clone())),
        ))
    }

    fn run_length(&self) -> Option<usize> {
        RUN_LENGTH
    }
}

/// Knuth–Bendix completion in shortlex order, rule by rule.
pub struct Completion {
    group: Arc<Group>,
    rewriter: Rewriter,
    /// The number of each step's rule.
    rules: Vec<usize>,
    steps: usize,
}

impl Completion {
    pub fn new(group: &Arc<Group>) -> Self {
        Self {
            group: group.clone(),
            rewriter: Rewriter::new(group.enumerable(), Orientation::Shortlex),
            rules: Vec::new(),
            steps: 0,
        }
    }

    fn is_complete(&self) -> bool {
        self.steps == self.rules.len() && self.rewriter.is_exhausted()
    }

    fn spelt(&self, letters: &[Letter]) -> String {
        Word::from_letters(letters.iter().copied()).display(self.group.alphabet())
    }

    fn rule_name(&self, rule: u32) -> String {
        self.rules
            .binary_search(&(rule as usize))
            .map_or_else(|_| "a free cancellation".into(), |step| format!("rule {}", step + 1))
    }
}

impl Process for Completion {
    fn advance(&mut self, _: &Move, budget: &Budget) -> Eval<bool> {
        if self.steps == self.rules.len() && self.rewriter.step(budget)? {
            self.rules.push(self.rewriter.rules.len() - 1);
        }
        let advanced = self.steps < self.rules.len();
        self.steps += usize::from(advanced);
        Ok(advanced)
    }

    fn retreat(&mut self) {
        self.steps -= 1;
    }

    fn narrate(&self, step: usize, _: &Budget) -> Eval<Text> {
        let rule = &self.rewriter.rules[self.rules[step]];
        let origin = match rule.origin {
            Origin::Relator(number) => format!(
                "from the relator {}",
                self.rewriter.relators[number as usize].display(self.group.alphabet())
            ),
            Origin::Overlap(first, second, _) => {
                format!("where {} overlaps {}", self.rule_name(first), self.rule_name(second))
            }
            Origin::Retired(old) => format!("in place of {}", self.rule_name(old)),
            Origin::Cancellation(_) => "by free cancellation".into(),
        };
        Ok(numbered(step)
            .code(self.spelt(&rule.left))
            .plain(" → ")
            .code(self.spelt(&rule.right))
            .faint(format!(", {origin}")))
    }

    fn summary(&self, _: &Budget) -> Eval<Text> {
        let ending = if self.is_complete() {
            " The rules are complete: every overlap resolves."
        } else {
            ""
        };
        Ok(Text::new().plain(format!(
            "Knuth–Bendix completion, after {}.{ending}",
            counted(self.steps, "rule")
        )))
    }

    fn field_names(&self) -> &'static [&'static str] {
        &["rules", "complete"]
    }

    fn field(&self, name: &str, _: &Budget) -> Eval<Value> {
        let side = |letters: &Vec<Letter>| {
            Value::word(&self.group, Word::from_letters(letters.iter().copied()))
        };
        let rules = self.rules[..self.steps].iter().map(|&rule| &self.rewriter.rules[rule]);
        Ok(match name {
            "rules" => {
                Value::list(rules.map(|rule| Value::list([&rule.left, &rule.right].map(side))))
            }
            _ => {
                if self.is_complete() {
                    true.into()
                } else {
                    Value::UNKNOWN
                }
            }
        })
    }

    fn run_length(&self) -> Option<usize> {
        RUN_LENGTH
    }
}

/// The triples (i, j, k) with ν(i)ν(j) = ν(k). For each i, j and trivial word r there is one k with
/// ν(k) = ν(i)ν(j)r as words, and each triple comes so. Round s takes those whose largest number is s.
pub struct Products {
    group: Arc<Group>,
    source: Option<Box<dyn RelatorSource>>,
    trivial: Vec<Word>,
    /// The number of rounds, for the trivial words, and the triples of numbers to come.
    rounds: usize,
    due: VecDeque<[usize; 3]>,
    found: Vec<[(BigUint, Word); 3]>,
    steps: usize,
}

impl Products {
    pub fn new(group: &Arc<Group>) -> Self {
        let source = Some(Box::new(Dovetailed::new(group.enumerable())) as _);
        Self {
            group: group.clone(),
            source,
            trivial: vec![Word::identity()],
            rounds: 0,
            due: VecDeque::new(),
            found: Vec::new(),
            steps: 0,
        }
    }

    fn begin_round(&mut self, budget: &Budget) -> Eval<()> {
        let (last, known) = (self.rounds, self.trivial.len());
        budget.spend((last * last) as u64)?;
        // A group may have no more trivial words and never tell, so the wait is bounded.
        if let Some(source) = self.source.as_mut().filter(|_| last > 0) {
            match budget.within(100_000 * last as u64, || source.next(budget))? {
                Some(None) => self.source = None,
                word => self.trivial.extend(word.flatten()),
            }
        }
        for (i, j) in (0..=last).flat_map(|i| (0..=last).map(move |j| (i, j))) {
            let first = if i.max(j) == last { 0 } else { known };
            self.due.extend((first..self.trivial.len()).map(|r| [i, j, r]));
        }
        self.rounds += 1;
        Ok(())
    }
}

impl Process for Products {
    fn advance(&mut self, _: &Move, budget: &Budget) -> Eval<bool> {
        while self.steps == self.found.len() {
            let Some(&[i, j, r]) = self.due.front() else {
                self.begin_round(budget)?;
                continue;
            };
            let alphabet = self.group.alphabet();
            let [u, v] = [
                word_numbered(&i.into(), alphabet, budget)?,
                word_numbered(&j.into(), alphabet, budget)?,
            ];
            let product = u.times(&v).times(&self.trivial[r]);
            self.found.push([
                (i.into(), u),
                (j.into(), v),
                (number_of(&product, alphabet, budget)?, product),
            ]);
            self.due.pop_front();
        }
        self.steps += 1;
        Ok(true)
    }

    fn retreat(&mut self) {
        self.steps -= 1;
    }

    fn narrate(&self, step: usize, _: &Budget) -> Eval<Text> {
        let [(i, u), (j, v), (k, w)] = self.found[step]
            .each_ref()
            .map(|(number, word)| (number, word.display(self.group.alphabet())));
        Ok(numbered(step)
            .number(format!("({i}, {j}, {k})"))
            .plain(": ")
            .code(u)
            .plain(" · ")
            .code(v)
            .plain(" = ")
            .code(w))
    }

    fn summary(&self, _: &Budget) -> Eval<Text> {
        Ok(Text::new().plain(format!("Listing MultT: {} so far.", counted(self.steps, "triple"))))
    }

    fn field_names(&self) -> &'static [&'static str] {
        &["found"]
    }

    fn field(&self, _: &str, _: &Budget) -> Eval<Value> {
        Ok(Value::list(
            self.found[..self.steps]
                .iter()
                .map(|triple| Value::list(triple.iter().map(|part| part.0.clone()))),
        ))
    }

    fn run_length(&self) -> Option<usize> {
        RUN_LENGTH
    }
}
