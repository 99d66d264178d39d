//! A check of a parity solution from the definition. It uses no attractor and no solver.

use super::{ParityGame, Player, Solution, Vertex};
use crate::graph::Components;

/// Checks that each player's strategy wins every play from every vertex claimed for that player.
pub fn verify(game: &ParityGame, solution: &Solution) -> Result<(), String> {
    let (arena, winners) = (&game.arena, &solution.winners);
    let moves = |vertex: Vertex| {
        if arena.owner(vertex) == winners[vertex] {
            solution.strategy[vertex].as_slice()
        } else {
            arena.successors(vertex)
        }
    };
    for vertex in arena.vertices() {
        let is_legal =
            moves(vertex).first().is_some_and(|next| arena.successors(vertex).contains(next));
        if !is_legal || moves(vertex).iter().any(|&next| winners[next] != winners[vertex]) {
            return Err(format!(
                "a play can leave the winning region at vertex {}",
                vertex.index()
            ));
        }
    }
    let mut components = Components::new(arena.len());
    let mut is_inside = vec![false; arena.len()];
    let mut pending: Vec<Vec<Vertex>> = vec![arena.vertices().collect()];
    while let Some(part) = pending.pop() {
        part.iter().for_each(|&vertex| is_inside[vertex] = true);
        let successors = |vertex| moves(vertex).iter().copied().filter(|&next| is_inside[next]);
        for cycle in components.find_cyclic(part.iter().copied(), successors).iter() {
            let priorities = cycle.iter().map(|&vertex| game.priorities[vertex]);
            let highest_losing =
                priorities.clone().filter(|&p| Player::favoured_by(p) != winners[cycle[0]]).max();
            if highest_losing == priorities.max() {
                return Err(format!(
                    "the strategy loses a cycle through vertex {}",
                    cycle[0].index()
                ));
            }
            if let Some(bound) = highest_losing {
                pending.push(
                    cycle
                        .iter()
                        .copied()
                        .filter(|&vertex| game.priorities[vertex] <= bound)
                        .collect(),
                );
            }
        }
        part.iter().for_each(|&vertex| is_inside[vertex] = false);
    }
    Ok(())
}
