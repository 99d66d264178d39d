//! The back end that builds the product of the requirements' automata, state by state, and solves
//! its arena. It takes any LTL, and automata.

mod board;
mod candidates;
mod controller;
mod engine;
mod exact;
mod opponent;
mod partition;
mod plays;
mod questions;
mod separation;
mod shortcuts;
mod strategy;
mod synthesis;
#[cfg(test)]
mod tests;
mod verdict;

pub use board::{ParityBoard, Step};
pub use engine::Explicit;
pub use exact::Exact;
pub use verdict::solve_verified;
