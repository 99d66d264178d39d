//! A repair as it is offered: the change, and what it costs.

use super::family::Line;
use crate::engine::Properties;
use crate::explain::Misplaced;
use crate::spec::{Formula, Lasso, Requirement, Section, Span, VariableId};

/// Each alone makes the specification realizable.
#[derive(Debug, Clone)]
pub struct Repair {
    pub change: Change,
    pub prices: Vec<Price>,
    /// A play that the system loses today, and that the repair does away with.
    pub stop: Option<Stop>,
}

#[derive(Debug, Clone)]
pub enum Change {
    Assume(Addition),
    Edit(Edit),
    Move(Vec<Misplaced>),
}

/// New assumptions, which are sufficient and implementable, and leave a good trace.
#[derive(Debug, Clone)]
pub struct Addition {
    pub entries: Vec<(Section, Line)>,
    pub properties: Properties,
    /// A good trace that they rule out.
    pub excludes: Option<Lasso>,
    /// If they are not compatible: guarantees that the system can keep, and that make them so.
    pub relies_on: Vec<Requirement>,
    /// The declared assumptions are not compatible even alone.
    pub inherits_fault: bool,
    /// It is the formula of the report's `assumption`.
    pub is_weakest: bool,
}

/// One guarantee, with a part of one source line replaced.
#[derive(Debug, Clone)]
pub struct Edit {
    /// The part of the guarantee that is on that line.
    pub span: Span,
    pub text: String,
    /// What the guarantee asked and no longer does, and what it asks instead, of a whole trace.
    pub removed: Vec<Formula>,
    pub added: Vec<Formula>,
}

#[derive(Debug, Clone)]
pub enum Price {
    /// It rules out a good trace, of which this formula is true.
    Excludes(Formula),
    /// With the declared assumptions, this one guarantee implies it.
    Restates(Requirement),
    /// No good trace is left in which the variable ever has this value.
    Bans { variable: VariableId, value: i64 },
    /// No good trace is left in which the variable has this value, and another, again and again.
    Settles { variable: VariableId, value: i64 },
    /// No good trace is left in which the premise of this guarantee ever holds.
    Silences(Requirement),
    /// The system can win while the premise of the edited line never holds.
    Evaded,
}

#[derive(Debug, Clone)]
pub struct Stop {
    pub play: crate::explain::Play,
    /// For an assumption, the step at which the environment breaks it. For an edit, the step at
    /// which the old guarantee broke, where the new one holds. `None` if it is the endless loop.
    pub step: Option<usize>,
}

impl Addition {
    /// Whether it gives the system a new way to make the assumptions fail.
    pub fn needs_care(&self) -> bool {
        !self.properties.compatible && !self.inherits_fault && self.relies_on.is_empty()
    }

    pub fn formula(&self) -> Formula {
        Formula::and(self.clauses())
    }

    pub fn clauses(&self) -> Vec<Formula> {
        self.entries.iter().flat_map(|(_, line)| line.clauses.clone()).collect()
    }
}
