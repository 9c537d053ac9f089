//! Presentations, as they are typed and as other systems print them.

use std::sync::Arc;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::{not, opt, peek};
use nom::multi::many0;
use nom::sequence::preceded;

use super::error::{Parsed, fatal, no_match};
use super::parser::Parser;
use super::tokens;
use super::tree::{Expr, GeneratorSyntax, Kind, Level, PresentationSyntax, Relation};

const OPENING: &str = "<⟨〈〈‹";
const CLOSING: &str = ">⟩〉〉›";
const BARS: &str = "|∣│ǀ;:";

/// The heading with which SnapPy begins a presentation.
pub(super) const SNAPPY_HEADING: &str = "Generators:";

impl<'a> Parser<'a> {
    pub fn presentation(self, start: &'a str) -> Parsed<'a, Expr> {
        if let Some(rest) = start.strip_prefix(SNAPPY_HEADING) {
            return self.snappy(start, rest);
        }
        // Sage and Magma put words before the bracket.
        let magma = (tag("Group"), peek(tag("<")));
        let quotient = |input| {
            let group = (tag("<"), |input| self.name(input), self.symbol("|"));
            preceded(tag("quo"), peek(group)).parse(input)
        };
        let (rest, quotient_of) = opt(alt((
            tag("Finitely presented group").map(|_| None),
            magma.map(|_| None),
            quotient.map(|(_, group, _)| Some(group)),
        )))
        .map(Option::flatten)
        .parse(start)?;
        let bracket = self.skip(rest);
        let (rest, _) = tokens::one_of(OPENING, bracket)?;
        let mut inner = self.inside(bracket, rest)?;
        (inner.in_presentation, inner.among_words) = (true, true);

        let (rest, mut generators) = inner.commas(|input| inner.generator(input), rest)?;
        if let Ok((after, _)) = inner.symbol(CLOSING)(rest) {
            let message = "expected `|` after the generators; a free group is written `<a, b | >`";
            return Err(fatal(message, self.span(inner.skip(rest), after)));
        }
        let what = if generators.is_empty() { "the name of a generator" } else { "`,` or `|`" };
        let (rest, _) = inner.expect(what, inner.symbol(BARS))(rest)?;
        let (rest, relations) = inner.commas(|input| inner.relation(input), rest)?;
        let (rest, _) = inner.expect("`,` or `>`", inner.symbol(CLOSING))(rest)?;
        generators.retain(|_| quotient_of.is_none());
        let syntax = PresentationSyntax { quotient_of, generators, relations };
        self.node(start, self.after_punctuation(rest), Kind::Presentation(Box::new(syntax)))
    }

    /// A presentation that is copied from a sentence often brings the full stop or comma along.
    fn after_punctuation(self, input: &'a str) -> &'a str {
        let rest = self.skip(input).strip_prefix(['.', ',']);
        rest.filter(|rest| self.open.is_none() && self.end(rest).is_ok()).unwrap_or(input)
    }

    fn generator(self, input: &'a str) -> Parsed<'a, Arc<GeneratorSyntax>> {
        let (rest, name) = self.name(input)?;
        let (rest, indices) = opt(|input| self.indices(input)).parse(rest)?;
        let (rest, clauses) = match indices {
            Some(_) => self.clauses(rest)?,
            None => (rest, Vec::new()),
        };
        let indices = indices.unwrap_or_default();
        Ok((
            rest,
            Arc::new(GeneratorSyntax {
                name,
                indices,
                clauses,
                span: self.span(self.skip(input), rest),
            }),
        ))
    }

    fn relation(self, input: &'a str) -> Parsed<'a, Arc<Relation>> {
        let start = self.skip(input);
        let side = |input| self.operators(Level::Sum, input);
        let equals = (self.symbol("="), opt(tag("=")));
        let (rest, (first, mut sides, clauses)) =
            (side, many0(preceded(equals, self.expect("a word", side))), |input| {
                self.clauses(input)
            })
                .parse(start)?;
        sides.insert(0, first);
        let span = self.span(start, rest);
        Ok((rest, Arc::new(Relation { sides, clauses, span })))
    }

    /// SnapPy's lines: the generators, then one relator a line.
    fn snappy(self, start: &'a str, input: &'a str) -> Parsed<'a, Expr> {
        let heading = self.inside(start, input)?;
        let listed = |input| {
            preceded(not(heading.keyword("Relators")), |input| heading.generator(input))
                .parse(input)
        };
        let (rest, generators) = heading.commas(listed, input)?;
        let relators_heading =
            |input| (heading.keyword("Relators"), heading.symbol(":")).parse(input);
        let (mut rest, _) = heading.expect("`Relators:`", relators_heading)(rest)?;

        let mut one_line = heading;
        one_line.open = None;
        let letters: String = generators.iter().map(|g| g.name.text.to_lowercase()).collect();
        let mut relations = Vec::new();
        while let Ok((line, _)) = one_line.relator_line(&letters, rest) {
            let relation;
            (rest, relation) =
                one_line.expect("a relator", |input| one_line.relation(input))(line)?;
            relations.push(relation);
        }
        let syntax = PresentationSyntax { quotient_of: None, generators, relations };
        self.node(start, rest, Kind::Presentation(Box::new(syntax)))
    }

    /// Moves to the next line if that holds a relator. Nothing closes SnapPy's list, so it ends at
    /// the first line that is neither indented letters nor a word in the generators.
    fn relator_line(self, letters: &str, input: &'a str) -> Parsed<'a, ()> {
        let rest = self.skip(input);
        let rest = rest.strip_prefix('\n').unwrap_or(rest);
        let line = rest.lines().next().unwrap_or_default();
        let word = line.split('#').next().unwrap_or_default().trim();
        let in_generators = |c: char| c.to_lowercase().all(|c| letters.contains(c));
        let is_word = word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| in_generators(c) || c.is_ascii_digit() || "^*- ".contains(c));
        let is_indented_letters = line.starts_with(char::is_whitespace)
            && !word.is_empty()
            && word.chars().all(char::is_alphabetic);
        if is_word || is_indented_letters { Ok((rest, ())) } else { no_match() }
    }
}
