//! Who wins where and how, and the solving of a game one component at a time.

use std::collections::VecDeque;

use super::{Arena, Player, Vertex};
use crate::graph::Components;

#[derive(Debug, Clone)]
pub struct Solution {
    pub winners: Vec<Player>,
    /// The move at each vertex that its owner wins. Only parity solvers fill it in everywhere.
    pub strategy: Vec<Option<Vertex>>,
}

/// Solves the lowest component with `solve`, spreads the result upwards, and goes on with what
/// is left. `solve` gets a part of the arena and the vertex of the whole that each of its own is.
pub fn by_components(
    arena: &Arena,
    mut solve: impl FnMut(&Arena, &[Vertex]) -> Solution,
) -> Solution {
    let mut winners: Vec<Option<Player>> = vec![None; arena.len()];
    let mut strategy = vec![None; arena.len()];
    let mut open_moves: Vec<u32> =
        arena.vertices().map(|vertex| arena.successors(vertex).len() as u32).collect();
    let mut numbers = vec![None; arena.len()];
    let components = Components::new(arena.len())
        .find(arena.vertices(), |vertex| arena.successors(vertex).iter().copied());
    for component in components.iter() {
        let open: Vec<Vertex> =
            component.iter().copied().filter(|&vertex| winners[vertex].is_none()).collect();
        if open.is_empty() {
            continue;
        }
        let part = solve(&arena.restrict(&open, &mut numbers), &open);
        for (index, &vertex) in open.iter().enumerate() {
            winners[vertex] = Some(part.winners[index]);
            strategy[vertex] = part.strategy[index].map(|next| open[next]);
        }
        // Breadth first, so that strategies head for a decided part by a short way.
        let mut queue = VecDeque::from(open);
        while let Some(vertex) = queue.pop_front() {
            for &source in arena.predecessors(vertex) {
                if winners[source].is_some() {
                    continue;
                }
                open_moves[source] -= 1;
                let owner_wins = winners[vertex] == Some(arena.owner(source));
                if owner_wins || open_moves[source] == 0 {
                    winners[source] = winners[vertex];
                    strategy[source] = owner_wins.then_some(vertex);
                    queue.push_back(source);
                }
            }
        }
    }
    Solution { winners: winners.into_iter().flatten().collect(), strategy }
}
