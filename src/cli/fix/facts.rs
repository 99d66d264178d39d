//! What the session asks of a worker, and what a worker answers.

use serde::{Deserialize, Serialize};

use crate::amend::Amendment;
use crate::cli::task::Task;
use crate::explain::Core;
use crate::spec::{Requirement, Span, Spec};

#[derive(Serialize, Deserialize)]
pub struct Order {
    /// It holds the text to work on.
    pub task: Task,
    pub request: Request,
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Answered by ever fuller [`Survey`]s.
    Survey,
    /// Answered by the text that a replacement for this line takes the place of.
    Quote(usize),
    /// Answered by a [`Judged`].
    Judge(Amendment, Option<CorePositions>),
}

/// What is known of one version of the text.
#[derive(Default, Serialize, Deserialize)]
pub struct Survey {
    /// The reader's warnings, rendered.
    pub warnings: Vec<String>,
    pub assumption_example: String,
    pub is_realizable: Option<bool>,
    pub conflicts: Vec<Conflict>,
    /// The number of conflicts after those, once it is known.
    pub further: Option<usize>,
    pub is_all_counted: bool,
    pub promise: Option<Promise>,
    pub remarks: String,
}

#[derive(Serialize, Deserialize)]
pub struct Conflict {
    /// The text of its lines, by which it is recognised after a change elsewhere.
    pub key: String,
    pub core: CorePositions,
    pub shown: String,
    /// Each with its label.
    pub choices: Option<Vec<(String, Change)>>,
}

#[derive(Serialize, Deserialize)]
pub struct Promise {
    pub shown: String,
    pub change: Change,
    /// The label of the choice that makes the same change, if one does.
    pub same_as: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Change {
    pub title: String,
    /// The whole file after it.
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub struct Judged {
    pub change: Change,
    pub shown: String,
    /// It does what it is meant to do, and brings no new fault.
    pub is_sound: bool,
}

/// A core, as positions among the requirements. It means the same to each worker with the same text.
#[derive(Clone, Serialize, Deserialize)]
pub struct CorePositions {
    guarantees: Vec<usize>,
    rules: Vec<usize>,
    set_aside: Vec<(usize, usize)>,
}

impl CorePositions {
    pub fn of(spec: &Spec, core: &Core) -> Self {
        let position = |line: &Requirement| spec.requirements().iter().position(|one| one == line);
        CorePositions {
            guarantees: core.guarantees.iter().filter_map(position).collect(),
            rules: core.rules.iter().filter_map(position).collect(),
            set_aside: core.set_aside.iter().map(|span| (span.start, span.end)).collect(),
        }
    }

    pub fn core(&self, spec: &Spec) -> Core {
        let line = |position: &usize| spec.requirements().get(*position).cloned();
        Core {
            guarantees: self.guarantees.iter().filter_map(line).collect(),
            rules: self.rules.iter().filter_map(line).collect(),
            set_aside: self.set_aside.iter().map(|&(start, end)| Span::new(start, end)).collect(),
        }
    }
}
