//! From a specification to its arena, its verdict, and certificates for assumptions.

mod board;
pub mod candidates;
mod certificate;
mod engine;
pub mod exact;
pub mod opponent;
mod partition;
mod shortcuts;
mod strategy;
#[cfg(test)]
pub mod tests;
mod verdict;

pub use board::{ParityBoard, Step};
pub use certificate::{Position, Properties, Separation};
pub use engine::Engine;
pub use verdict::{Verdict, solve_verified};
