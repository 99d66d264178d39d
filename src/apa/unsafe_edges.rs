//! The paper's UnsafeA, and safety games.

use super::cooperative::staying;
use super::{Move, Templates};
use crate::game::{Arena, Player, Region};

/// The environment's edges from `region` to the rest of `within`.
pub fn leaving(arena: &Arena, region: &Region, within: &Region) -> Vec<Move> {
    let sources = region.iter().filter(|&vertex| arena.owner(vertex) == Player::Environment);
    let edges = sources
        .flat_map(|source| arena.successors_in(source, within).map(move |target| (source, target)));
    edges.filter(|&(_, target)| !region.contains(target)).collect()
}

/// The assumption that the environment does not leave the cooperative `region`.
pub fn stay_in(arena: &Arena, region: Region) -> Templates {
    Templates {
        unsafe_edges: leaving(arena, &region, &arena.everything()),
        region,
        colive_edges: Vec::new(),
        live: Vec::new(),
    }
}

/// For the goal of never leaving `safe`.
pub fn safety_assumption(arena: &Arena, safe: &Region) -> Templates {
    stay_in(arena, staying(arena, safe))
}
