//! Text to be parsed, and places in it.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// Who wrote a source, which decides what it may do to files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user typed it, at the prompt or after `-e`.
    Typed,
    /// A script, by this name. It may be someone else's.
    Script(String),
}

/// Text whose lines end in `\n`, and where it came from.
#[derive(Debug)]
pub struct Source {
    pub text: String,
    pub origin: Origin,
    /// The number of the first line; above 1 for a later part of standard input.
    pub first_line: usize,
}

impl Source {
    pub fn new(text: &str, origin: Origin) -> Arc<Self> {
        Self::starting_at(text, origin, 1)
    }

    pub fn starting_at(text: &str, origin: Origin, first_line: usize) -> Arc<Self> {
        Arc::new(Self { text: unify_line_ends(text), origin, first_line })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// The line and the column, in characters from 1, of a byte offset.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        (self.first_line + before.matches('\n').count(), before[line_start..].chars().count() + 1)
    }
}

fn unify_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{2029}'], "\n")
}

/// Reads a file's bytes as text with `\n` line ends: UTF-8 or UTF-16, with or without a byte-order
/// mark, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let marked = Encoding::for_bom(bytes).map(|(encoding, mark)| (encoding, &bytes[mark..]));
    let text = match marked.or_else(|| Some((unmarked_utf16(bytes)?, bytes))) {
        Some((encoding, body)) => encoding.decode_without_bom_handling(body).0,
        // Line by line, since files are often pieced together in two editors.
        None => bytes
            .split_inclusive(|&byte| byte == b'\n')
            .map(|line| match std::str::from_utf8(line) {
                Ok(line) => Cow::Borrowed(line),
                Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
            })
            .collect::<String>()
            .into(),
    };
    // DOS editors end a file with Ctrl-Z.
    unify_line_ends(text.trim_end_matches('\u{1a}'))
}

/// Scripts are mostly ASCII, so in UTF-16 most of their even or odd bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| 4 * zeros(first) > bytes.len())
        .map(|(_, encoding)| encoding)
}
