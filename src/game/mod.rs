//! Two-player games on graphs, and their solvers.
//!
//! Priorities are max-even throughout: the system wins a play if the highest priority seen
//! infinitely often is even.

mod arena;
mod attractor;
mod muller;
mod solution;
mod tangle;
#[cfg(test)]
pub mod tests;
mod verify;

pub use arena::{Arena, ArenaBuilder, ParityGame, Player, Region, Vertex};
pub use attractor::Attractor;
pub use muller::solve_muller;
pub use solution::Solution;
pub use tangle::solve_parity;
pub use verify::verify;
