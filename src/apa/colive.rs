//! The paper's linear CoLiveA, and co-Büchi games.

use super::cooperative::staying;
use super::unsafe_edges::{leaving, stay_in};
use super::{Move, Templates};
use crate::game::{Arena, Attractor, Player, Region};

/// The environment's edges that leave `core`, or fail to approach it. A play can stay in `core`
/// from all of it, and every vertex of `within` has a path in it to `core`.
pub fn colive_edges(arena: &Arena, within: &Region, core: &Region) -> Vec<Move> {
    // As printed, this first set holds the system's edges too.
    let mut edges = leaving(arena, core, within);
    let mut closer = Attractor::new(arena, within, Player::System);
    closer.grow(core.iter());
    loop {
        let frontier = closer.frontier();
        if frontier.is_empty() {
            return edges;
        }
        for &source in &frontier {
            let elsewhere = arena
                .successors_in(source, within)
                .filter(|&target| !closer.set().contains(target));
            edges.extend(elsewhere.map(|target| (source, target)));
        }
        closer.grow(frontier);
    }
}

/// For the goal of staying in `safe` from some time on.
pub fn cobuchi_assumption(arena: &Arena, safe: &Region) -> Templates {
    let core = staying(arena, safe);
    let templates = stay_in(arena, arena.reaching(core.iter(), &arena.everything()));
    Templates { colive_edges: colive_edges(arena, &templates.region, &core), ..templates }
}
