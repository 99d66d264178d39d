//! One way to clear a conflict, and the specification that it leads to.

use super::Specification;
use crate::engine::Properties;
use crate::repair::{self, Change};
use crate::report::choices::Wording;
use crate::spec::Error;

/// What a choice does to the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChoiceKind {
    /// It adds an assumption.
    Assume,
    /// It rewrites guarantees, a declared assumption, a rule of a monitor or counter, or a define.
    Edit,
    /// It removes a line.
    Remove,
    /// It puts a declared assumption where it counts.
    Move,
}

/// A change that is certified to clear one conflict.
#[derive(Debug, Clone)]
pub struct Choice {
    specification: Specification,
    label: String,
    choice: repair::Choice,
    wording: Wording,
}

impl Choice {
    pub(super) fn new(
        specification: &Specification,
        label: String,
        choice: &repair::Choice,
    ) -> Choice {
        let wording = Wording::of(specification.spec(), choice);
        Choice { specification: specification.clone(), label, choice: choice.clone(), wording }
    }

    /// The number of its conflict and a letter, as in `1a`.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// What it does to the file.
    pub fn kind(&self) -> ChoiceKind {
        match self.choice.change {
            Change::Assume(_) => ChoiceKind::Assume,
            Change::Edit(_) => ChoiceKind::Edit,
            Change::Remove(_) => ChoiceKind::Remove,
            Change::Move(_) => ChoiceKind::Move,
        }
    }

    /// Each entry that is added, rewritten, removed or moved, on a line of its own.
    pub fn text(&self) -> String {
        self.wording.texts.join("\n")
    }

    /// What it means and what it costs, in whole sentences. Their wording may change.
    pub fn english(&self) -> Vec<&str> {
        self.wording.english.iter().chain(&self.wording.notes).map(String::as_str).collect()
    }

    /// The lines that are edited, removed or moved, counted from 1.
    pub fn lines(&self) -> &[usize] {
        &self.wording.lines
    }

    /// Whether the whole specification is realizable after this choice alone.
    pub fn suffices(&self) -> bool {
        self.choice.suffices
    }

    /// Those of a new assumption, for the whole specification.
    pub fn properties(&self) -> Option<Properties> {
        self.choice.addition().map(|addition| addition.properties)
    }

    /// The specification with this choice made. [`Specification::source`] is its file.
    pub fn apply(&self) -> Result<Specification, Error> {
        self.specification.changed(&self.choice.patch, self.choice.suffices)
    }
}
