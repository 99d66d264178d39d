//! A deterministic automaton as a HOA file lists it.

use super::{Formula, Span};

/// States are numbered from 0 in order of first mention, starting with the initial one.
#[derive(Debug, Clone)]
pub struct ExplicitAutomaton {
    /// The number that each state has in the file, and its edges. A missing edge rejects.
    pub states: Vec<(usize, Vec<ExplicitEdge>)>,
    /// Each distinct label once.
    pub labels: Vec<Formula>,
    /// A Boolean formula in which "signal" `n` means that set `n` is seen infinitely often.
    pub acceptance: Formula,
}

#[derive(Debug, Clone)]
pub struct ExplicitEdge {
    /// An index into [`ExplicitAutomaton::labels`].
    pub label: usize,
    pub target: usize,
    /// The acceptance sets of the edge and of its source, sorted.
    pub sets: Vec<usize>,
    pub span: Span,
}
