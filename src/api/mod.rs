//! Every job as a call that returns a value: thin, owned wrappers with private fields, so that the
//! inside can change.

mod analysis;
mod choice;
mod controller;
pub(crate) mod convert;
mod explanation;
mod game;
mod judgement;
mod options;
mod repair;
mod review;
mod specification;
mod trace;

pub use analysis::{Analysis, Assumption};
pub use choice::{Choice, ChoiceKind};
pub use controller::{Controller, ControllerFormat, Simulation};
pub use convert::Target;
pub use explanation::{Conflict, Explanation};
pub use game::{Game, LiveGroups, Objective, Templates};
pub use judgement::{Check, Judgement};
pub use options::{AnalysisOptions, ReadOptions};
pub use repair::{Repair, RepairKind};
pub use review::{Answer, Finding, Review};
pub use specification::Specification;
pub use trace::Trace;
