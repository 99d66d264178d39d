//! What the main job is asked, and what it answers.

use std::sync::{Mutex, PoisonError};

use super::weakest::Finding;
use crate::engine::{Engine, Verdict};
use crate::explain::{Account, Core, Play, Vacuity};
use crate::read::Reader;
use crate::repair::Choice;
use crate::review::Review;
use crate::spec::{Error, Requirement, VariableId};

/// Which form of the assumption is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Form {
    /// A short formula if one is found, and else the exact assumption.
    #[default]
    Readable,
    /// The same, but the formula may not mention outputs.
    InputsOnly,
    /// The exact assumption, with no search for a formula.
    Exact,
}

/// How much is worked out. The conflicts and their choices are the same at each depth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Choices,
    /// Also the weakest promise, if it is found quickly.
    Text,
    /// Everything that the JSON report has.
    Full,
}

pub type Task<'t> = dyn FnMut(&dyn Engine) -> Result<(), Error> + Send + 't;

pub struct Request<'r> {
    pub form: Form,
    pub depth: Depth,
    pub most_repairs: usize,
    /// The only inputs that assumptions may mention, if not all.
    pub inputs: Option<Vec<VariableId>>,
    pub reader: &'r Reader,
    /// Whether the searches that do not depend on each other run at the same time.
    pub is_parallel: bool,
    /// Runs a task with a fresh engine for the same specification.
    pub with_engine: &'r (dyn Fn(&mut Task) -> Result<(), Error> + Sync),
}

/// One conflict, as far as it has been worked out.
#[derive(Debug, Clone)]
pub struct ConflictFinding {
    pub core: Core,
    pub account: Option<Account>,
    /// The best first.
    pub choices: Option<Vec<Choice>>,
    /// A budget ran out while the search still had likely candidates.
    pub is_cut_short: bool,
}

/// The conflicts after those that have choices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Further {
    pub count: usize,
    /// Otherwise there may be more.
    pub is_all: bool,
}

/// A choice that alone makes the specification realizable.
#[derive(Debug, Clone)]
pub struct Repair {
    pub choice: Choice,
    /// A play that the system loses today, and that the repair does away with.
    pub stop: Option<Stop>,
}

#[derive(Debug, Clone)]
pub struct Stop {
    pub play: Play,
    /// For an assumption, the step at which the environment breaks it. For an edit, the step at
    /// which the old guarantee broke, where the new one holds. `None` if it is the endless loop.
    pub step: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Findings {
    pub form: Form,
    /// `None` only in partial findings: not realizable, but perhaps unsatisfiable too.
    pub verdict: Option<Verdict>,
    pub vacuity: Option<Vacuity>,
    /// The serious findings on a realizable specification.
    pub review: Option<Review>,
    pub conflicts: Vec<ConflictFinding>,
    pub further: Further,
    /// The weakest promise.
    pub assumption: Option<Finding>,
    /// The lines of the first conflict, or of a contradiction if the specification has one.
    pub cause: Option<Vec<Requirement>>,
    /// The best first.
    pub repairs: Vec<Repair>,
}

impl Findings {
    pub fn unrealizable_so_far(form: Form) -> Findings {
        Findings { form, ..Findings::default() }
    }

    pub fn is_cut_short(&self) -> bool {
        self.conflicts.iter().any(|conflict| conflict.is_cut_short)
    }

    /// Each choice with its label, such as `1a`.
    pub fn choices(&self) -> impl Iterator<Item = (String, &Choice)> {
        self.conflicts.iter().enumerate().flat_map(|(index, conflict)| conflict.labelled(index))
    }
}

impl ConflictFinding {
    /// Its choices with their labels, given its own position among the conflicts.
    pub fn labelled(&self, index: usize) -> impl Iterator<Item = (String, &Choice)> {
        let letters = self.choices.iter().flatten().zip('a'..='z');
        letters.map(move |(choice, letter)| (format!("{}{letter}", index + 1), choice))
    }
}

/// Told of what is established so far, in case a limit ends the run.
pub type Milestones<'m> = dyn Fn(&Findings) + Sync + 'm;

/// The findings so far, which several threads add to.
pub struct Board<'b> {
    findings: Mutex<Findings>,
    milestones: &'b Milestones<'b>,
}

impl<'b> Board<'b> {
    pub fn new(form: Form, milestones: &'b Milestones<'b>) -> Self {
        Board { findings: Mutex::new(Findings::unrealizable_so_far(form)), milestones }
    }

    pub fn post(&self, add: impl FnOnce(&mut Findings)) {
        let mut findings = self.findings.lock().unwrap_or_else(PoisonError::into_inner);
        add(&mut findings);
        (self.milestones)(&findings);
    }

    pub fn finish(self) -> Findings {
        self.findings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
