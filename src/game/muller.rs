//! Winners of games with any condition on marks, by the recursion of McNaughton and Zielonka.
//!
//! It gives no strategies, but needs no conversion to parity, which can multiply the arena by the
//! factorial of the number of marks.

use super::solution::by_components;
use super::{Arena, Attractor, Player, Solution, Vertex};
use crate::automaton::{Condition, Marks, Store};

/// The winner of each vertex. `condition` is the system's goal; it is the same throughout a
/// strongly connected component, and known for some vertex of each cycle.
pub fn solve_muller(
    store: &Store,
    arena: &Arena,
    marks: &[Marks],
    condition: impl Fn(Vertex) -> Option<Condition>,
) -> Vec<Player> {
    let solve = |part: &Arena, vertices: &[Vertex]| {
        let condition = vertices
            .iter()
            .find_map(|&vertex| condition(vertex))
            .expect("a condition on each cycle");
        solve_part(store, part, &select(marks, vertices), condition)
    };
    by_components(arena, solve).winners
}

fn select(marks: &[Marks], vertices: &[Vertex]) -> Vec<Marks> {
    vertices.iter().map(|&vertex| marks[vertex]).collect()
}

fn solve_part(store: &Store, arena: &Arena, marks: &[Marks], condition: Condition) -> Solution {
    let (mut open, mut numbers) = (arena.everything(), vec![None; arena.len()]);
    let mut winners = vec![Player::System; arena.len()];
    'shrunk: loop {
        // The leader wins if all marks recur, so the other must settle for one of the subsets.
        store.spend(arena.edge_count());
        let seen = store.mark_set(open.iter().map(|vertex| marks[vertex]));
        let accepts = store.accepts(condition, &seen);
        let leader = if accepts { Player::System } else { Player::Environment };
        for allowed in store.largest_subsets(condition, &seen, !accepts) {
            let spoiling = open.iter().filter(|&vertex| !store.is_within(marks[vertex], &allowed));
            let spoilt = Attractor::of(arena, &open, leader, spoiling);
            let rest: Vec<Vertex> =
                open.iter().filter(|&vertex| !spoilt.contains(vertex)).collect();
            let inner = solve_muller_within(
                store,
                &arena.restrict(&rest, &mut numbers),
                &select(marks, &rest),
                condition,
            );
            let lost: Vec<Vertex> = rest
                .into_iter()
                .zip(inner)
                .filter(|&(_, winner)| winner != leader)
                .map(|(v, _)| v)
                .collect();
            if !lost.is_empty() {
                let lost = Attractor::of(arena, &open, leader.opponent(), lost);
                lost.iter().for_each(|vertex| winners[vertex] = leader.opponent());
                open = open.without(&lost);
                continue 'shrunk;
            }
        }
        open.iter().for_each(|vertex| winners[vertex] = leader);
        return Solution { strategy: vec![None; winners.len()], winners };
    }
}

fn solve_muller_within(
    store: &Store,
    arena: &Arena,
    marks: &[Marks],
    condition: Condition,
) -> Vec<Player> {
    by_components(arena, |part, vertices| {
        solve_part(store, part, &select(marks, vertices), condition)
    })
    .winners
}
