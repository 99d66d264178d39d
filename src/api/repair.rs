//! One repair, and the specification that it leads to.

use super::Specification;
use crate::engine::Properties;
use crate::repair::{self, Change};
use crate::report::repairs::Wording;
use crate::spec::Error;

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
    specification: Specification,
    change: Change,
    wording: Wording,
}

impl Repair {
    pub(super) fn new(specification: &Specification, repair: &repair::Repair) -> Repair {
        let wording = Wording::of(specification.spec(), repair);
        Repair { specification: specification.clone(), change: repair.change.clone(), wording }
    }

    /// What it does to the file.
    pub fn kind(&self) -> RepairKind {
        match self.change {
            Change::Assume(_) => RepairKind::Assume,
            Change::Edit(_) => RepairKind::Edit,
            Change::Move(_) => RepairKind::Move,
        }
    }

    /// What is added, moved, or written in place of the old text, in the source's language.
    pub fn text(&self) -> String {
        self.wording.texts.join("\n")
    }

    /// What it means and what it costs, in whole sentences. Their wording may change.
    pub fn english(&self) -> Vec<&str> {
        self.wording.english.iter().chain(&self.wording.notes).map(String::as_str).collect()
    }

    /// The line that is edited or moved, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.wording.line
    }

    /// Those of a new assumption.
    pub fn properties(&self) -> Option<Properties> {
        match &self.change {
            Change::Assume(addition) => Some(addition.properties),
            Change::Edit(_) | Change::Move(_) => None,
        }
    }

    /// The repaired specification, read and solved again. [`Specification::source`] is its file.
    pub fn apply(&self) -> Result<Specification, Error> {
        self.specification.changed(Some(&self.change))
    }
}
