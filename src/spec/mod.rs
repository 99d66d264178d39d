//! What a user wrote: formulas, signals and requirements, with their places in the source.

mod contract;
mod explicit;
mod formula;
pub mod limits;
mod requirement;
mod signal;
mod source;
mod specification;
pub mod syntax;
mod variable;

pub use contract::Contract;
pub use explicit::{ExplicitAutomaton, ExplicitEdge};
pub use formula::memo::{Memo, SMALL};
pub use formula::name::Name;
pub use formula::print::Syntax;
pub use formula::trace::{Lasso, Letter};
pub use formula::{Formula, Op};
pub use requirement::{Origin, Requirement, Section};
pub use signal::{Language, Role, Signal, SignalId, Signals};
pub use source::diagnostic::{Diagnostic, closest_name};
pub use source::error::Error;
pub use source::words::{is_tlsf_identifier, is_tlsf_keyword, printable, quoted};
pub use source::{Encoding, Source, Span};
pub use specification::{Body, Spec, TlsfLayout, Turn};
pub use variable::{Comparison, Domain, Operand, Relation, Variable, VariableId};
