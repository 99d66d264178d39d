//! Where the two players together can win, from strongly connected components.

use crate::game::{Arena, ParityGame, Region, Vertex};
use crate::graph::Components;

/// The vertices of `within` that lie on a cycle in it.
pub fn on_cycles(arena: &Arena, within: &Region) -> Vec<Vertex> {
    let successors = |vertex| arena.successors_in(vertex, within);
    Components::new(arena.len()).find_cyclic(within.iter(), successors).items().to_vec()
}

/// Where a play can stay in `safe` for ever.
pub fn staying(arena: &Arena, safe: &Region) -> Region {
    arena.reaching(on_cycles(arena, safe), safe)
}

/// The vertices with an even priority that is the highest of some cycle through them. Every
/// winning play visits one of them infinitely often, and sees nothing higher in the end.
pub fn winning_tops(game: &ParityGame) -> Vec<Vertex> {
    let (arena, priorities) = (&game.arena, &game.priorities);
    let (mut components, mut inside) = (Components::new(arena.len()), arena.region([]));
    let mut tops = Vec::new();
    let mut pending: Vec<Vec<Vertex>> = vec![arena.vertices().collect()];
    while let Some(mut part) = pending.pop() {
        let evens = part
            .iter()
            .map(|&vertex| priorities[vertex])
            .filter(|priority| priority.is_multiple_of(2));
        let Some(bound) = evens.max() else { continue };
        part.retain(|&vertex| priorities[vertex] <= bound && inside.insert(vertex));
        for component in components
            .find_cyclic(part.iter().copied(), |vertex| arena.successors_in(vertex, &inside))
            .iter()
        {
            let (highest, lower): (Vec<Vertex>, Vec<Vertex>) =
                component.iter().partition(|&&vertex| priorities[vertex] == bound);
            tops.extend(highest);
            pending.push(lower);
        }
        part.iter().for_each(|&vertex| inside.remove(vertex));
    }
    tops
}
