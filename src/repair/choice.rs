//! A choice as it is offered: the change, and what it costs.

use crate::engine::Properties;
use crate::explain::Misplaced;
use crate::spec::{Formula, Lasso, Requirement, Span, VariableId};
use crate::write::{Patch, Splice};

/// A change that is certified to clear one conflict.
#[derive(Debug, Clone)]
pub struct Choice {
    pub kind: Kind,
    pub change: Change,
    pub patch: Patch,
    /// The whole specification is then realizable.
    pub suffices: bool,
    pub prices: Vec<Price>,
    /// Among the choices of one party and one kind, lower is better.
    pub cost: usize,
}

/// Within one party, an earlier kind is preferred.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Move,
    Exception,
    Timing,
    Slip,
    Removal,
    Assumption,
    StrongerAssumption,
}

#[derive(Debug, Clone)]
pub enum Change {
    Assume(Addition),
    Edit(Edit),
    Remove(Requirement),
    Move(Vec<Misplaced>),
}

/// New assumptions, which are implementable and leave a good trace. The patch has their lines.
#[derive(Debug, Clone)]
pub struct Addition {
    pub properties: Properties,
    /// A good trace that they rule out.
    pub excludes: Option<Lasso>,
    /// If they are not compatible: guarantees that the system can keep, and that make them so.
    /// `None` if the budget for finding those ran out.
    pub relies_on: Option<Vec<Requirement>>,
    /// The declared assumptions are not compatible even alone.
    pub inherits_fault: bool,
    /// It is the formula of the report's `assumption`.
    pub is_weakest: bool,
}

/// One or more entries, rewritten without a change to the number of lines.
#[derive(Debug, Clone, Default)]
pub struct Edit {
    /// For each line of the file that changes, the entry's part of it and what replaces that.
    pub lines: Vec<Splice>,
    /// Each entry, with all of its new text.
    pub entries: Vec<Splice>,
    /// What the entries asked and no longer do, and what they ask instead, of a whole trace.
    pub removed: Vec<Formula>,
    pub added: Vec<Formula>,
}

#[derive(Debug, Clone)]
pub enum Price {
    /// It rules out a good trace. The formula is true of that trace, if a few words are.
    Excludes(Option<Formula>),
    /// With the declared assumptions, it keeps this guarantee by itself, or follows from it.
    Restates(Requirement),
    /// No good trace is left in which the variable ever has this value.
    Bans { variable: VariableId, value: i64 },
    /// No good trace is left in which the variable has this value, and another, again and again.
    Settles { variable: VariableId, value: i64 },
    /// As `Settles`, of an assumption that says just that: once it has a value, it keeps it.
    Latches(VariableId),
    /// No good trace is left in which the premise of this guarantee ever holds.
    Silences(Requirement),
    /// The system can then keep this input from changing, or a Boolean one from leaving this value.
    HoldsStill { variable: VariableId, value: Option<i64> },
    /// The system can win and keep this condition on the inputs true at every step.
    Prevents(Formula),
    /// The system can win while the edited line never asks anything of it.
    Evaded,
    /// The edited line then follows from the rest of the specification.
    Implied,
}

impl Price {
    /// Whether it takes away something that the author plainly wanted.
    pub fn is_grave(&self) -> bool {
        !matches!(
            self,
            Price::Excludes(_) | Price::Latches(_) | Price::HoldsStill { .. } | Price::Implied
        )
    }
}

impl Choice {
    pub fn has_grave_price(&self) -> bool {
        self.prices.iter().any(Price::is_grave)
    }

    /// The place of the first line that it edits, removes or moves.
    pub fn place(&self) -> Option<Span> {
        match &self.change {
            Change::Assume(_) => None,
            Change::Edit(edit) => edit.lines.first().map(|(span, _)| *span),
            Change::Remove(line) => Some(line.span),
            Change::Move(moves) => moves.first().map(|first| first.requirement.span),
        }
    }

    pub fn addition(&self) -> Option<&Addition> {
        if let Change::Assume(addition) = &self.change { Some(addition) } else { None }
    }

    /// The conjunction of the new assumptions.
    pub fn promise(&self) -> Formula {
        Formula::and(self.patch.clauses())
    }
}

impl Addition {
    /// Whether it gives the system a new way to make the assumptions fail.
    pub fn needs_care(&self) -> bool {
        let is_relying = self.relies_on.as_ref().is_some_and(|lines| !lines.is_empty());
        !self.properties.compatible && !self.inherits_fault && !is_relying
    }
}
