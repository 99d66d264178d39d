//! One repair, and the specification that it leads to.

use super::{Choice, ChoiceKind, Specification};
use crate::engine::Properties;
use crate::job;
use crate::repair::Change;
use crate::spec::{Error, printable};

/// What a repair does to the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RepairKind {
    /// It adds an assumption.
    Assume,
    /// It rewrites one guarantee.
    Edit,
    /// It puts a declared assumption in the section where it counts.
    Move,
}

/// A certified change that makes a specification realizable.
#[derive(Debug, Clone)]
pub struct Repair {
    choice: Choice,
    /// For an edit, the line of the file that changes, and what is written there.
    edited: Option<(usize, String)>,
}

impl Repair {
    pub(super) fn new(specification: &Specification, repair: &job::Repair) -> Repair {
        let edited = match &repair.choice.change {
            Change::Edit(edit) => edit.lines.first().map(|(span, text)| {
                (
                    specification.spec().source.line_of(span.start),
                    printable(&text.replace('\t', " ")),
                )
            }),
            _ => None,
        };
        Repair { choice: Choice::new(specification, String::new(), &repair.choice), edited }
    }

    /// What it does to the file.
    pub fn kind(&self) -> RepairKind {
        match self.choice.kind() {
            ChoiceKind::Assume => RepairKind::Assume,
            ChoiceKind::Edit | ChoiceKind::Remove => RepairKind::Edit,
            ChoiceKind::Move => RepairKind::Move,
        }
    }

    /// What is added, moved, or written in place of the old text, in the source's language.
    pub fn text(&self) -> String {
        self.edited.as_ref().map_or_else(|| self.choice.text(), |(_, text)| text.clone())
    }

    /// What it means and what it costs, in whole sentences. Their wording may change.
    pub fn english(&self) -> Vec<&str> {
        self.choice.english()
    }

    /// The line that is edited or moved, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.edited.as_ref().map(|(line, _)| *line).or(self.choice.lines().first().copied())
    }

    /// Those of a new assumption.
    pub fn properties(&self) -> Option<Properties> {
        self.choice.properties()
    }

    /// The repaired specification, read and solved again. [`Specification::source`] is its file.
    pub fn apply(&self) -> Result<Specification, Error> {
        self.choice.apply()
    }
}
