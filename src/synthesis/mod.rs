//! From a specification to its arena, its verdict, and certificates for assumptions.

mod board;
mod bounded;
mod certificate;
mod engine;
mod merge;
mod normal;
mod partition;
mod shortcuts;
mod strategy;
#[cfg(test)]
pub mod tests;
mod translate;
mod verdict;

pub use board::{ParityBoard, Step};
pub use certificate::{Position, Properties, Separation};
pub use engine::Engine;
pub use normal::{gather, negation_normal, spread};
pub use verdict::{Verdict, solve_verified};
