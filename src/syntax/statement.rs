//! Statements, and the walk through a text one statement at a time.

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::u64 as count;
use nom::combinator::{not, opt};
use nom::sequence::{delimited, separated_pair, terminated};

use super::error::{Fault, Parsed, no_match};
use super::parser::Parser;
use super::presentation::SNAPPY_HEADING;
use super::tree::{Expr, Kind, Statement, StatementKind};
use super::{Span, SyntaxError};

/// The words that begin a statement of their own kind.
pub const COMMANDS: &[&str] = &["assert", "help", "load", "quit", "save", "undo", "use", "vars"];

/// Functions that can be called without brackets, as in `step 10`.
const BARE_CALLS: &[&str] = &["step", "back", "run", "show", "draw"];

/// What is passed over between statements: also other systems' prompts, and LaTeX's marks around
/// a formula.
const SEPARATORS: &[&str] = &["\n", ";", "gap> ", "sage: ", "> ", "\\[", "\\]", "\\(", "\\)"];

/// A piece of a script.
#[derive(Debug)]
pub enum Item {
    Statement(Statement),
    /// From `#` to the end of the line.
    Comment(Span),
}

/// The statements and comments of a text, parsed as they are asked for. It ends at an error.
pub struct Items<'a> {
    parser: Parser<'a>,
    rest: &'a str,
}

impl<'a> Items<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { parser: Parser::new(text), rest: text }
    }
}

impl Iterator for Items<'_> {
    type Item = Result<Item, SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut start = self.parser.skip(self.rest);
        while let Some(rest) = SEPARATORS.iter().find_map(|mark| start.strip_prefix(mark)) {
            start = self.parser.skip(rest);
        }
        self.rest = "";
        if start.is_empty() {
            return None;
        }
        if start.starts_with('#') {
            self.rest = &start[start.find('\n').unwrap_or(start.len())..];
            return Some(Ok(Item::Comment(self.parser.span(start, self.rest))));
        }
        self.parser.statement_start = self.parser.offset(start);
        Some(match self.parser.statement(start) {
            Ok((rest, statement)) => {
                self.rest = rest;
                Ok(Item::Statement(statement))
            }
            Err(nom::Err::Failure(Fault::Fatal(error))) => Err(*error),
            Err(_) => Err(self.parser.expected("a statement", start)),
        })
    }
}

/// Whether the text stops in the middle of a statement, so that the next line belongs to it.
pub fn is_unfinished(text: &str) -> bool {
    match Items::new(text).last() {
        Some(Err(error)) => error.unfinished,
        // Only a further line that is no relator ends SnapPy's list.
        Some(Ok(Item::Statement(Statement {
            kind: StatementKind::Expression(value) | StatementKind::Bind { value, .. },
            ..
        }))) => {
            text[value.span.start..].starts_with(SNAPPY_HEADING)
                && !text[value.span.end..].contains('\n')
        }
        _ => false,
    }
}

impl<'a> Parser<'a> {
    fn statement(self, input: &'a str) -> Parsed<'a, Statement> {
        let (rest, kind) = alt((
            |input| self.binding(input),
            |input| self.command(input),
            (|input| self.bare_call(input)).map(StatementKind::Expression),
            (|input| self.expression(input)).map(StatementKind::Expression),
        ))
        .parse(input)?;
        let span = self.span(input, rest);
        let (rest, stops) = opt(|input| self.stops(input)).parse(rest)?;
        let (rest, ()) =
            self.expect("an operator or the end of the statement", |input| self.end(input))(rest)?;
        let stops = stops.unwrap_or_default();
        Ok((rest, Statement { kind, span, stops, end: self.offset(rest) }))
    }

    pub fn end(self, input: &'a str) -> Parsed<'a, ()> {
        match self.skip(input).as_bytes() {
            [] | [b'\n' | b';' | b'#', ..] | [b'\\', b']' | b')', ..] => Ok((input, ())),
            _ => no_match(),
        }
    }

    fn stops(self, input: &'a str) -> Parsed<'a, Vec<(u64, u64)>> {
        let number = |input| count(self.skip(input));
        let stop = |input| separated_pair(number, self.symbol(":"), number).parse(input);
        self.commas(stop, self.symbol("@")(input)?.0)
    }

    fn binding(self, input: &'a str) -> Parsed<'a, StatementKind> {
        let start = self.skip(input);
        let (rest, name) = self.name(start)?;
        let becomes =
            |input| alt((tag(":="), terminated(tag("="), not(tag("="))))).parse(self.skip(input));
        let listed = delimited(
            alt((tag(".<"), tag("<"))),
            |input| self.commas(|input| self.name(input), input),
            terminated(self.symbol(">"), nom::combinator::peek(alt((tag(" "), tag(":="))))),
        );
        let (rest, (parameters, generators, sign)) =
            (opt(|input| self.parameters(input)), opt(listed), becomes).parse(rest)?;
        let (rest, mut value) = match parameters {
            Some(parameters) => self.function_body(parameters, start, rest)?,
            None => self.value(rest)?,
        };
        // GAP and Magma, which bind with `:=`, mean a list by square brackets.
        value.kind = match value.kind {
            Kind::Brackets(members) if sign == ":=" => Kind::Tuple(members),
            other => other,
        };
        Ok((rest, StatementKind::Bind { name, generators, value }))
    }

    fn command(self, input: &'a str) -> Parsed<'a, StatementKind> {
        if let Ok((rest, _)) = alt((self.keyword("help"), tag("?"))).parse(input) {
            let (rest, topic) = take_till(|c| "\n;#".contains(c)).parse(rest)?;
            let topic = topic.trim_matches(|c: char| c.is_whitespace() || "()\"“”".contains(c));
            return Ok((rest, StatementKind::Help(topic.to_owned())));
        }
        let (rest, word) = self.name(input)?;
        let argument = |what, kind: fn(Expr) -> StatementKind| {
            self.expect(what, |input| self.expression(input)).map(kind).parse(rest)
        };
        let alone = |kind| Ok((rest.strip_prefix("()").unwrap_or(rest), kind));
        match &*word.text {
            "use" => argument("a group", StatementKind::Use),
            "AssignGeneratorVariables" => argument("a group", StatementKind::Use),
            "assert" => argument("a condition", StatementKind::Assert),
            "save" => argument("a file name in quotes", StatementKind::Save),
            "load" => argument("a file name in quotes", StatementKind::Load),
            "undo" => alone(StatementKind::Undo),
            "vars" => alone(StatementKind::Vars),
            "quit" | "exit" => alone(StatementKind::Quit),
            _ => no_match(),
        }
    }

    fn bare_call(self, input: &'a str) -> Parsed<'a, Expr> {
        let (rest, name) = self.name(input)?;
        if !BARE_CALLS.contains(&&*name.text) || self.skip(rest).starts_with(['(', '.']) {
            return no_match();
        }
        let (rest, arguments) = self.arguments(rest)?;
        let callee = Expr { kind: Kind::Name(name.text), span: name.span };
        self.node(input, rest, Kind::Call(Box::new(callee), Box::new(arguments)))
    }
}
