//! What the main job is asked, and what it answers.

use super::weakest::Finding;
use crate::engine::Verdict;
use crate::explain::{Cause, Vacuity};
use crate::repair::Repair;
use crate::spec::{Error, Spec, VariableId};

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

pub struct Request<'r> {
    pub form: Form,
    pub most_repairs: usize,
    /// The only inputs that assumptions may mention, if not all.
    pub inputs: Option<Vec<VariableId>>,
    /// Reads a changed text of the source as the source itself was read.
    pub reread: &'r dyn Fn(String) -> Result<Spec, Error>,
}

#[derive(Debug, Clone)]
pub struct Findings {
    pub form: Form,
    /// `None` only in partial findings: not realizable, but perhaps unsatisfiable too.
    pub verdict: Option<Verdict>,
    pub vacuity: Option<Vacuity>,
    pub assumption: Option<Finding>,
    pub cause: Option<Cause>,
    /// The best first.
    pub repairs: Vec<Repair>,
    /// A budget ran out while the search for repairs still had likely candidates.
    pub is_cut_short: bool,
}

impl Findings {
    pub fn unrealizable_so_far(form: Form) -> Findings {
        Findings {
            form,
            verdict: None,
            vacuity: None,
            assumption: None,
            cause: None,
            repairs: Vec::new(),
            is_cut_short: false,
        }
    }
}
