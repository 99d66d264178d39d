//! Adequately permissive assumptions, after Anand, Mallik, Nayak and Schmuck (TACAS 2023).
//!
//! `docs/method.md` lists where this departs from the paper as printed.

mod colive;
mod cooperative;
mod live;
mod parity;
#[cfg(test)]
mod tests;
mod unsafe_edges;

pub use colive::cobuchi_assumption;
pub use live::buchi_assumption;
pub use parity::parity_assumption;
pub use unsafe_edges::safety_assumption;

use crate::game::{Region, Vertex};
use crate::graph::Groups;

/// An edge that starts at a vertex of the environment.
pub type Move = (Vertex, Vertex);

/// If `condition` is visited infinitely often, then from each group whose sources are visited
/// infinitely often some edge is taken infinitely often.
#[derive(Debug, Clone)]
pub struct ConditionalGroups {
    pub condition: Vec<Vertex>,
    pub groups: Groups<Move>,
}

/// An assumption under which the system wins from all of `region`, which the environment can keep
/// from anywhere, and which every winning play satisfies.
#[derive(Debug, Clone)]
pub struct Templates {
    /// Where some play is winning: the cooperative region.
    pub region: Region,
    /// Never to be taken.
    pub unsafe_edges: Vec<Move>,
    /// To be taken only finitely often.
    pub colive_edges: Vec<Move>,
    pub live: Vec<ConditionalGroups>,
}
