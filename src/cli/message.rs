//! What a worker tells its parent: lines of JSON, some followed by raw bytes.

use std::io::{self, BufRead, Write};

use annotate_snippets::Renderer;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::progress::Event;
use crate::spec::{Diagnostic, Error};

/// The exit status. In a batch, the highest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Status {
    Success = 0,
    Negative = 1,
    BadInput = 2,
    Limit = 3,
    Bug = 4,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Failure {
    /// One line, for a row of a batch.
    pub summary: String,
    /// For standard error, with colours.
    pub rendered: String,
    /// The file, line and column of a fault in the input.
    pub place: Option<(String, usize, usize)>,
    pub help: Option<String>,
}

impl From<&Diagnostic> for Failure {
    fn from(diagnostic: &Diagnostic) -> Self {
        let place = || Some((diagnostic.file()?.into(), diagnostic.line()?, diagnostic.column()?));
        Failure {
            place: place(),
            help: diagnostic.advice().map(String::from),
            summary: diagnostic.one_line(),
            rendered: diagnostic.render(&Renderer::styled()),
        }
    }
}

impl Failure {
    pub fn json(&self, status: Status) -> Value {
        let kind = match status {
            Status::Limit => "limit",
            Status::Bug => "bug",
            _ => "error",
        };
        let place = self
            .place
            .as_ref()
            .map(|(file, line, column)| json!({"file": file, "line": line, "column": column}));
        json!({"error": {"kind": kind, "message": self.summary, "place": place, "help": self.help}})
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Message {
    Progress(Event),
    /// A rendered warning or note.
    Remark(String),
    /// The other back end may be quicker with the verdict. The bytes are the input.
    Contest,
    /// What is established so far, as bytes. Each replaces the one before.
    Partial,
    /// A result, as bytes, that stands if a limit ends the work on a fuller one.
    Enough(Status),
    /// The result, as bytes.
    Done(Status),
    Failed(Status, Failure),
    /// A limit that the worker ran into, in words.
    Limit(String),
    /// Too much memory is in use for two workers.
    HalfMemory,
    OverMemory,
    /// Whatever else the process wrote, such as its last words.
    Noise(String),
}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(diagnostic) => {
                Message::Failed(Status::BadInput, Failure::from(&diagnostic))
            }
            Error::Limit(what) => Message::Limit(what),
            Error::Internal(_) => {
                Message::Failed(Status::Bug, Failure::from(&Diagnostic::new(error.to_string())))
            }
        }
    }
}

impl Message {
    /// If this fails, the parent is gone and nobody is left to tell.
    pub fn send(self, bytes: &[u8]) {
        let mut out = io::stdout().lock();
        let header = serde_json::to_string(&(self, bytes.len())).unwrap_or_default();
        let _ = writeln!(out, "{header}")
            .and_then(|()| out.write_all(bytes))
            .and_then(|()| out.flush());
    }

    /// `None` at the end of the stream.
    pub fn receive(from: &mut impl BufRead) -> Option<(Message, Vec<u8>)> {
        let mut line = Vec::new();
        from.read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
        let Ok((message, length)) = serde_json::from_slice::<(Message, usize)>(&line) else {
            return Some((Message::Noise(String::from_utf8_lossy(&line).into()), Vec::new()));
        };
        let mut bytes = vec![0; length];
        from.read_exact(&mut bytes).ok().map(|()| (message, bytes))
    }
}
