//! The paper's linear LiveA, and Büchi games.

use super::cooperative::on_cycles;
use super::unsafe_edges::stay_in;
use super::{ConditionalGroups, Move, Templates};
use crate::game::{Arena, Attractor, Player, Region, Vertex};
use crate::graph::Groups;

/// One group for each time that the system needs the environment's help on the way to `targets`.
/// Every vertex of `within` has a path in it to a target.
pub fn live_groups(
    arena: &Arena,
    within: &Region,
    targets: impl IntoIterator<Item = Vertex>,
) -> Groups<Move> {
    let mut groups = Groups::default();
    let mut closer = Attractor::new(arena, within, Player::System);
    closer.grow(targets);
    loop {
        let frontier = closer.frontier();
        if frontier.is_empty() {
            return groups;
        }
        let inward = |&source: &Vertex| {
            arena.successors_in(source, closer.set()).map(move |target| (source, target))
        };
        groups.push(frontier.iter().flat_map(inward));
        closer.grow(frontier);
    }
}

/// For the goal of visiting `targets` infinitely often.
pub fn buchi_assumption(arena: &Arena, targets: &Region) -> Templates {
    let everything = arena.everything();
    let recurring =
        on_cycles(arena, &everything).into_iter().filter(|&vertex| targets.contains(vertex));
    let mut templates = stay_in(arena, arena.reaching(recurring, &everything));
    let region = &templates.region;
    let groups =
        live_groups(arena, region, region.iter().filter(|&vertex| targets.contains(vertex)));
    if !groups.is_empty() {
        templates.live.push(ConditionalGroups { condition: region.iter().collect(), groups });
    }
    templates
}
