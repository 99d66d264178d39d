//! The back end that holds sets of states as BDDs, and solves games by fixpoints.
//!
//! [`model`] turns formulas into relations and a condition on what recurs, [`solve`] finds who wins
//! and how, and the files here answer the engine's questions with the two. It takes any Boolean
//! combination of small requirements, and is at its best on GR(1).

mod apa;
mod candidates;
mod controller;
mod engine;
mod exact;
mod model;
mod opponent;
mod plays;
mod questions;
mod sampling;
mod separation;
mod solve;
mod synthesis;
#[cfg(test)]
mod tests;

pub use engine::Symbolic;
