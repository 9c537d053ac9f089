//! What stands inside round, square and curly brackets. Each rule runs in the context inside its
//! bracket, and is given the text from that bracket on and the text after it.

use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::{not, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use rustc_hash::FxHashSet;

use super::error::{Fault, Parsed, fatal};
use super::parser::Parser;
use super::tree::{Arguments, Clause, Collected, Comprehension, Expr, Kind, Level, Name};

/// Refuses a name that is given twice.
pub(super) fn refuse_repeats<'n>(
    names: impl IntoIterator<Item = &'n Name>,
) -> Result<(), nom::Err<Fault>> {
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(fatal(format!("`{}` is given twice", name.text), name.span)),
        None => Ok(()),
    }
}

impl<'a> Parser<'a> {
    fn close(self, bracket: &'static str, input: &'a str) -> Parsed<'a, char> {
        let what = match bracket {
            ")" => "`,` or `)`",
            "]" => "`,` or `]`",
            _ => "`,` or `}`",
        };
        self.expect(what, self.symbol(bracket))(input)
    }

    fn expressions(self, input: &'a str) -> Parsed<'a, Vec<Expr>> {
        self.commas(|input| self.expression(input), input)
    }

    /// The rest of a list whose first member has been read.
    fn after_first<T>(
        self,
        first: T,
        item: impl FnMut(&'a str) -> Parsed<'a, T>,
        input: &'a str,
    ) -> Parsed<'a, Vec<T>> {
        let Ok((rest, _)) = self.symbol(",")(input) else {
            return Ok((input, vec![first]));
        };
        let (rest, mut items) = self.commas(item, rest)?;
        items.insert(0, first);
        Ok((rest, items))
    }

    fn named(self, input: &'a str) -> Parsed<'a, (Name, Expr)> {
        let label =
            terminated(|input| self.identifier(input), (self.symbol(":"), not(self.symbol("="))));
        (label, |input| self.value(input)).parse(input)
    }

    pub fn round_brackets(self, start: &'a str, input: &'a str) -> Parsed<'a, Expr> {
        let (rest, fields) = self.commas(|input| self.named(input), input)?;
        if !fields.is_empty() {
            refuse_repeats(fields.iter().map(|(name, _)| name))?;
            return self.node(start, self.close(")", rest)?.0, Kind::Record(fields));
        }
        let (rest, first) = self.value(input)?;
        if let Ok((rest, _)) = self.symbol(")")(rest) {
            return self.node(start, rest, Kind::Parentheses(Box::new(first)));
        }
        let (rest, members) = self.after_first(first, |input| self.expression(input), rest)?;
        self.node(start, self.close(")", rest)?.0, Kind::Tuple(members))
    }

    pub fn square_brackets(self, start: &'a str, input: &'a str) -> Parsed<'a, Expr> {
        let (rest, kind) = match opt(|input| self.expression(input)).parse(input)? {
            (rest, None) => (rest, Kind::Brackets(Vec::new())),
            (rest, Some(first)) if self.keyword("for")(rest).is_ok() => {
                self.comprehension(Collected::List(first), rest)?
            }
            (rest, Some(first)) => {
                let (rest, row) = self.after_first(first, |input| self.expression(input), rest)?;
                let (rest, mut rows) =
                    many0(preceded(self.symbol(";"), |input| self.expressions(input)))
                        .parse(rest)?;
                if rows.is_empty() {
                    (rest, Kind::Brackets(row))
                } else {
                    rows.pop_if(|last| last.is_empty());
                    rows.insert(0, row);
                    (rest, Kind::Matrix(rows))
                }
            }
        };
        self.node(start, self.close("]", rest)?.0, kind)
    }

    pub fn braces(self, start: &'a str, input: &'a str) -> Parsed<'a, Expr> {
        let weight =
            move |input| preceded(self.symbol(":"), |input| self.value(input)).parse(input);
        let (rest, first) = opt((|input| self.expression(input), opt(weight))).parse(input)?;
        let collects = self.keyword("for")(rest).is_ok();
        let (rest, kind) = match first {
            None => (rest, Kind::Set(Vec::new())),
            Some((member, None)) if collects => self.comprehension(Collected::Set(member), rest)?,
            Some((key, Some(value))) if collects => {
                self.comprehension(Collected::Weights(key, value), rest)?
            }
            Some((member, None)) => {
                let (rest, members) =
                    self.after_first(member, |input| self.expression(input), rest)?;
                (rest, Kind::Set(members))
            }
            Some((key, Some(value))) => {
                let pair = move |input| {
                    (|input| self.expression(input), self.expect("`:` and a weight", weight))
                        .parse(input)
                };
                let (rest, pairs) = self.after_first((key, value), pair, rest)?;
                (rest, Kind::Weights(pairs))
            }
        };
        self.node(start, self.close("}", rest)?.0, kind)
    }

    fn comprehension(self, item: Collected, input: &'a str) -> Parsed<'a, Kind> {
        let (rest, clauses) = self.clauses(input)?;
        Ok((rest, Kind::Comprehension(Box::new(Comprehension { item, clauses }))))
    }

    /// `for i in I, j in J if condition`, or nothing.
    pub fn clauses(mut self, mut input: &'a str) -> Parsed<'a, Vec<Clause>> {
        let mut clauses = Vec::new();
        if self.keyword("for")(input).is_err() {
            return Ok((input, clauses));
        }
        self.among_words = false;
        while let (rest, Some(clause)) = opt(move |input| self.clause(input)).parse(input)? {
            clauses.push(clause);
            // Each clause is a loop inside the one before.
            self = self.deeper(input)?;
            input = rest;
        }
        Ok((input, clauses))
    }

    fn clause(self, input: &'a str) -> Parsed<'a, Clause> {
        let name = |input| self.name(input);
        let within =
            |input| alt((self.keyword("in").map(drop), self.symbol("∈").map(drop))).parse(input);
        let first = preceded(
            self.keyword("for"),
            terminated(self.expect("the name of an index", name), self.expect("`in`", within)),
        );
        let further = preceded(self.symbol(","), terminated(name, within));
        let values =
            self.expect("a range, a set or a list", |input| self.operators(Level::Range, input));
        let condition = self.expect("a condition", |input| self.operators(Level::Or, input));
        alt((
            (alt((first, further)), values).map(|(index, values)| Clause::For(index, values)),
            preceded(self.keyword("if"), condition).map(Clause::If),
        ))
        .parse(input)
    }

    /// `[i, j]` after a name.
    pub fn indices(self, start: &'a str) -> Parsed<'a, Vec<Expr>> {
        let (rest, _) = self.symbol("[")(start)?;
        let inner = self.inside(start, rest)?;
        let (rest, first) = inner.value(rest)?;
        let (rest, indices) = inner.after_first(first, |input| inner.expression(input), rest)?;
        Ok((inner.close("]", rest)?.0, indices))
    }

    /// `(x, y, option: z)` after a function.
    pub fn call_arguments(self, start: &'a str) -> Parsed<'a, Arguments> {
        let (rest, _) = self.symbol("(")(start)?;
        let inner = self.inside(start, rest)?;
        let (rest, arguments) = inner.arguments(rest)?;
        Ok((inner.close(")", rest)?.0, arguments))
    }

    pub fn arguments(self, input: &'a str) -> Parsed<'a, Arguments> {
        let mut end = self.offset(input);
        let argument = |input| {
            alt((
                (|input| self.named(input)).map(|(name, value)| (Some(name), value)),
                (|input| self.expression(input)).map(|value| (None, value)),
            ))
            .parse(input)
        };
        let (rest, all) = self.commas(argument, input)?;
        let (mut positional, mut named) = (Vec::new(), Vec::new());
        for (name, value) in all {
            end = value.span.end;
            match name {
                Some(name) => named.push((name, value)),
                None if named.is_empty() => positional.push(value),
                None => {
                    return Err(fatal(
                        "expected `name: value`, since options come last",
                        value.span,
                    ));
                }
            }
        }
        refuse_repeats(named.iter().map(|(name, _)| name))?;
        Ok((rest, Arguments { positional, named, end }))
    }
}
