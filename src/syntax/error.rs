//! What the parser says when it cannot go on.

use nom::error::{ErrorKind, ParseError};

use super::Span;

/// A fault in the text, in words for the user.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    /// The text ended inside a bracket, so more lines may mend it.
    pub unfinished: bool,
}

/// The parser's own error. Most are only a branch not taken, so those cost nothing to make.
#[derive(Debug)]
pub(super) enum Fault {
    NoMatch,
    Fatal(Box<SyntaxError>),
}

pub(super) type Parsed<'a, T> = nom::IResult<&'a str, T, Fault>;

pub(super) fn no_match<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Fault::NoMatch))
}

pub(super) fn fatal(message: impl Into<String>, span: Span) -> nom::Err<Fault> {
    SyntaxError { message: message.into(), span, unfinished: false }.into()
}

impl From<SyntaxError> for nom::Err<Fault> {
    fn from(error: SyntaxError) -> Self {
        Self::Failure(Fault::Fatal(Box::new(error)))
    }
}

impl ParseError<&str> for Fault {
    fn from_error_kind(_: &str, _: ErrorKind) -> Self {
        Self::NoMatch
    }

    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
