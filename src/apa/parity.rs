//! The paper's Algorithm 1, ParityAssumption, as a loop over the priorities that occur.

use std::collections::BTreeSet;

use super::colive::colive_edges;
use super::cooperative::winning_tops;
use super::live::live_groups;
use super::unsafe_edges::stay_in;
use super::{ConditionalGroups, Templates};
use crate::game::{Arena, ParityGame, Region, Vertex};

pub fn parity_assumption(game: &ParityGame) -> Templates {
    let arena = &game.arena;
    let mut tops = winning_tops(game);
    let mut templates = stay_in(arena, arena.reaching(tops.iter().copied(), &arena.everything()));
    let (mut rest, mut priorities) = (templates.region.clone(), game.priorities.clone());
    // A winning cycle is never cut by what is removed, so `tops` stays right for `rest`.
    while let Some(highest) =
        rest.iter().map(|vertex| priorities[vertex]).max().filter(|&highest| highest > 0)
    {
        let is_highest = |vertex: &Vertex| priorities[*vertex] == highest;
        if highest % 2 == 1 {
            let lower = arena.region(rest.iter().filter(|vertex| !is_highest(vertex)));
            let winning_below = arena.reaching(tops.iter().copied(), &lower);
            templates.colive_edges.extend(colive_edges(arena, &rest, &winning_below));
            rest = winning_below;
        } else {
            let recurring = arena.reaching(tops.iter().copied().filter(is_highest), &rest);
            templates.live.extend(conditional_groups(arena, &recurring, &priorities));
            rest = rest.without(&recurring);
            tops.retain(|&top| rest.contains(top));
            rest.iter().for_each(|vertex| priorities[vertex] %= highest);
        }
    }
    templates
}

/// For each odd priority in `region`, the live groups that lead to a higher even one. Odd
/// priorities with no even one between them have the same groups, and share an entry.
fn conditional_groups(
    arena: &Arena,
    region: &Region,
    priorities: &[u32],
) -> Vec<ConditionalGroups> {
    let with = |wanted: &dyn Fn(u32) -> bool| {
        region.iter().filter(|&vertex| wanted(priorities[vertex])).collect::<Vec<_>>()
    };
    let mut present = BTreeSet::new();
    present.extend(region.iter().map(|vertex| priorities[vertex]));
    let present: Vec<u32> = present.into_iter().collect();
    let mut live = Vec::new();
    for odds in present.chunk_by(|a, b| a % 2 == b % 2).filter(|run| run[0] % 2 == 1) {
        let (lowest, highest) = (odds[0], odds[odds.len() - 1]);
        let groups = live_groups(
            arena,
            region,
            with(&|priority| priority > highest && priority.is_multiple_of(2)),
        );
        if !groups.is_empty() {
            live.push(ConditionalGroups {
                condition: with(&|priority| (lowest..=highest).contains(&priority)),
                groups,
            });
        }
    }
    live
}
