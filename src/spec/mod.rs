//! What a user wrote: formulas, signals and requirements, with their places in the source.

mod diagnostic;
mod error;
mod explicit;
mod formula;
pub mod limits;
mod print;
mod requirement;
mod signal;
mod source;
mod specification;
mod trace;

pub use diagnostic::{Diagnostic, closest_name};
pub use error::Error;
pub use explicit::{ExplicitAutomaton, ExplicitEdge};
pub use formula::{Formula, Op};
pub use print::{Syntax, is_tlsf_identifier, is_tlsf_keyword, printable, quoted};
pub use requirement::{Contract, Requirement, Section};
pub use signal::{Role, Signal, SignalId, Signals};
pub use source::{Encoding, Source, Span};
pub use specification::{Body, Spec, TlsfLayout, Turn};
pub use trace::{Lasso, Letter};
