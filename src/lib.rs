//! Finds what the environment must promise for an unrealizable specification to become realizable.
//!
//! ```
//! use presume::{Form, ReadOptions, Specification, Verdict};
//!
//! let door = b"G(open -> safe) & G(request -> F open)";
//! let spec = Specification::read("door", door, &ReadOptions::new().outputs(["open"]))?;
//! let analysis = spec.analyse(Form::Readable)?;
//! assert_eq!(analysis.verdict(), Verdict::Unrealizable);
//!
//! let assumption = analysis.assumption().expect("an unrealizable specification has one");
//! assert_eq!(assumption.ltl(), Some("G(request -> F safe)"));
//! assert!(assumption.properties().all_hold());
//! # Ok::<(), presume::Error>(())
//! ```
//!
//! [`Specification`] reads TLSF, Spectra, slugs, LTL and extended HOA. It finds conflicts and their
//! choices, reviews a realizable design, and builds its [`Controller`]. [`Game`] runs the algorithm for
//! adequately permissive assumptions on a graph of your own.
//!
//! Nothing here prints or exits, and everything may be called from several threads; calls into
//! Spot take turns. There is no limit on time or memory, because Spot cannot be interrupted. To
//! have one, run the `presume` program with `--timeout` and `--memory`.

mod amend;
mod apa;
mod api;
mod automaton;
mod circuit;
mod cli;
mod control;
mod effort;
mod engine;
mod explain;
mod game;
mod graph;
mod guard;
mod job;
mod logic;
mod progress;
mod read;
mod repair;
mod report;
mod review;
mod spec;
mod spot;
mod subset;
#[cfg(test)]
mod testing;
mod translate;
mod write;

pub use api::{
    Analysis, AnalysisOptions, Answer, Assumption, Check, Choice, ChoiceKind, Conflict, Controller,
    ControllerFormat, Explanation, Finding, Game, Judgement, LiveGroups, Objective, ReadOptions,
    Repair, RepairKind, Review, Simulation, Specification, Target, Templates, Trace,
};
/// The `presume` program's entry point. It is not part of the library's interface.
#[doc(hidden)]
pub use cli::main as command_line;
pub use engine::{Backend, Properties, Verdict};
pub use game::Player;
pub use job::Form;
pub use review::FindingKind;
pub use spec::{Diagnostic, Error};
