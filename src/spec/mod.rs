//! What a user wrote: formulas, signals and requirements, with their places in the source.

mod contract;
mod diagnostic;
mod error;
mod explicit;
mod formula;
pub mod limits;
mod memo;
mod name;
mod print;
mod requirement;
mod signal;
mod source;
mod specification;
mod trace;
mod variable;
mod words;

pub use contract::Contract;
pub use diagnostic::{Diagnostic, closest_name};
pub use error::Error;
pub use explicit::{ExplicitAutomaton, ExplicitEdge};
pub use formula::{Formula, Op};
pub use memo::{Memo, SMALL};
pub use name::Name;
pub use print::Syntax;
pub use requirement::{Origin, Requirement, Section};
pub use signal::{Language, Role, Signal, SignalId, Signals};
pub use source::{Encoding, Source, Span};
pub use specification::{Body, Spec, TlsfLayout, Turn};
pub use trace::{Lasso, Letter};
pub use variable::{Comparison, Domain, Operand, Relation, Variable, VariableId};
pub use words::{is_tlsf_identifier, is_tlsf_keyword, printable, quoted};
