//! The text of an input, and places in it.

pub(super) mod diagnostic;
pub(super) mod error;
pub(super) mod words;

use std::fmt;
use std::sync::{Arc, OnceLock};

/// A range of bytes in a [`Source`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }
}

/// How the file was saved, so that a repaired copy can be saved alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { marked: bool },
    Utf16 { marked: bool, big_endian: bool },
    Windows1252,
}

pub struct Source {
    pub name: String,
    /// Decoded, with line ends as they were in the file.
    pub text: String,
    pub encoding: Encoding,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: &str, text: String, encoding: Encoding) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text, encoding, line_starts: OnceLock::new() })
    }

    pub fn from_text(name: &str, text: String) -> Arc<Source> {
        Source::new(name, text, Encoding::Utf8 { marked: false })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// An entry with the `;` after it. `None` if it ends neither there nor with its section.
    pub fn with_terminator(&self, entry: Span) -> Option<Span> {
        let rest = self.text[entry.end..].trim_start();
        match rest.strip_prefix(';') {
            Some(rest) => Some(Span::new(entry.start, self.text.len() - rest.len())),
            None => rest.starts_with('}').then_some(entry),
        }
    }

    /// Lines end in LF, CRLF or a lone CR.
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| {
                bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            };
            [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect()
        })
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// Counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// Counted from 1, in characters.
    pub fn column_of(&self, offset: usize) -> usize {
        self.text[self.line_span(self.line_of(offset)).start..offset].chars().count() + 1
    }

    /// Without the line's end.
    pub fn line_span(&self, line: usize) -> Span {
        let start = self.line_starts()[line - 1];
        let end = self.line_starts().get(line).copied().unwrap_or(self.text.len());
        Span::new(start, start + self.text[start..end].trim_end_matches(['\r', '\n']).len())
    }

    /// The line end that the file uses.
    pub fn newline(&self) -> &'static str {
        let rest = &self.text[self.line_span(1).end..];
        ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({})", self.name)
    }
}
