//! Who wins where, and how: one nested fixpoint for each node of the condition's Zielonka tree.
//!
//! That is Hausmann, Lehaut and Piterman's algorithm, and on GR(1) it is the usual three fixpoints.
//! With both players on one side it finds the states that have a good trace.

mod arena;
mod fixpoint;
mod paths;
mod rules;

pub use arena::Arena;
pub use fixpoint::Solution;
pub use paths::{Good, Paths};
pub use rules::{Phase, Rule};
