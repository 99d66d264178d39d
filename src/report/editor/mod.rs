//! What an editor shows beside the text: marks on lines, fixes, and the meaning of a line.

mod conflicts;
mod findings;
mod meanings;

use serde::{Deserialize, Serialize};

pub use conflicts::{conflicts, vacuity};
pub use findings::findings;
pub use meanings::{meanings, value_lists};

use crate::spec::{Span, VariableId};

/// A part of the text that appears under the pointer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Prose(String),
    /// Text in the language of the file.
    Code(String),
    /// Rows that need a font of fixed width.
    Table(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
    Information,
    Hint,
}

/// Where a problem is marked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    Text(Span),
    Declaration(VariableId),
}

/// A conflict, or a finding of the review.
#[derive(Debug, Clone)]
pub struct Problem {
    pub level: Level,
    /// Its kind, as in SARIF.
    pub code: &'static str,
    pub message: String,
    /// Each gets a mark. With none, the start of the file does.
    pub anchors: Vec<Anchor>,
    /// The lines that play a part, each with a few words. A mark does not list its own line.
    pub related: Vec<(Span, String)>,
    /// A play that shows it.
    pub details: Vec<Block>,
    /// Best first.
    pub fixes: Vec<Fix>,
}

#[derive(Debug, Clone)]
pub struct Fix {
    pub title: String,
    /// Spans of the source that do not overlap, each with the text that replaces it.
    pub splices: Vec<(Span, String)>,
}

impl Problem {
    /// One that is about the file as a whole.
    pub fn general(level: Level, code: &'static str, message: &str) -> Problem {
        let (anchors, related, details, fixes) = Default::default();
        Problem { level, code, message: message.into(), anchors, related, details, fixes }
    }
}
