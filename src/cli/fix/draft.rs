//! The versions of the text, and the file that they are written to.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::facts::{Change, Order, Request};
use crate::cli::args::Cli;
use crate::cli::output::Destination;
use crate::cli::spare;
use crate::cli::task::{self, Task};
use crate::read;
use crate::spec::{Encoding, printable};

pub struct Draft {
    task: Task,
    encoding: Encoding,
    original: String,
    changes: Vec<Change>,
    /// Where `write` goes.
    path: PathBuf,
    destination: Destination,
    /// What is on disk: the original, or the text that was written last.
    kept: String,
}

impl Draft {
    pub fn open(cli: &Cli, file: &Path) -> Result<Draft> {
        let path = cli.common.output.as_deref().unwrap_or(file);
        // Before the file is read, so that a save in between is noticed.
        let destination = Destination::open(Some(path));
        let tasks = task::all(cli)?;
        let task = tasks.first().cloned().context("there is no input")?;
        let (source, ..) = task.clone().load(cli)?;
        let destination = destination.map_err(|error| match cli.common.output {
            Some(_) => error,
            None => anyhow::anyhow!("{error:#}; name another file for the result with -o"),
        })?;
        spare::inputs(cli, &tasks, &destination)?;
        let (original, kept) = (source.text.clone(), source.text.clone());
        let (encoding, path) = (source.encoding, path.into());
        Ok(Draft { task, encoding, original, changes: Vec::new(), path, destination, kept })
    }

    /// The name of the file that `write` goes to.
    pub fn name(&self) -> String {
        printable(&self.path.display().to_string())
    }

    pub fn original(&self) -> &str {
        &self.original
    }

    pub fn text(&self) -> &str {
        self.changes.last().map_or(&self.original, |change| &change.text)
    }

    pub fn kept(&self) -> &str {
        &self.kept
    }

    pub fn is_kept(&self) -> bool {
        self.kept == self.text()
    }

    /// Whether the file's encoding has all the characters of `text`.
    pub fn can_hold(&self, text: &str) -> bool {
        let read_back = read::decode("", read::encode(text, self.encoding));
        read_back.is_ok_and(|source| source.text == text)
    }

    pub fn make(&mut self, change: Change) {
        self.changes.push(change);
    }

    pub fn undo(&mut self) -> Option<Change> {
        self.changes.pop()
    }

    pub fn order(&self, request: Request) -> Order {
        Order { task: self.task.with_bytes(read::encode(self.text(), self.encoding)), request }
    }

    /// `other` must be a new file, unless it is the usual one. Later writes go there too.
    pub fn write(&mut self, other: Option<&Path>) -> Result<()> {
        let bytes = read::encode(self.text(), self.encoding);
        match other.filter(|other| !self.destination.would_change(other)) {
            Some(other) => {
                let mut destination = Destination::open(Some(other))?;
                ensure!(!destination.is_existing_file(), "{} exists already", other.display());
                destination.write(&bytes)?;
                (self.path, self.destination) = (other.into(), destination);
            }
            None => drop(self.destination.write(&bytes)?),
        }
        self.kept = self.text().into();
        Ok(())
    }
}
