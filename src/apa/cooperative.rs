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
        let large = large_component(arena, &part, &inside);
        large.iter().for_each(|&vertex| inside.remove(vertex));
        let roots = part.iter().copied().filter(|&vertex| inside.contains(vertex));
        let others = components.find_cyclic(roots, |vertex| arena.successors_in(vertex, &inside));
        for component in others.iter().chain([large.as_slice()]) {
            let (highest, lower): (Vec<Vertex>, Vec<Vertex>) =
                component.iter().partition(|&&vertex| priorities[vertex] == bound);
            tops.extend(highest);
            pending.push(lower);
        }
        part.iter().for_each(|&vertex| inside.remove(vertex));
    }
    tops
}

/// The component of the busiest vertex of a large part, if it is not that vertex alone. Most of a
/// large game is often one component, and on millions of vertices two breadth-first searches find
/// it several times faster than Tarjan's algorithm, which waits on memory at every step.
fn large_component(arena: &Arena, part: &[Vertex], inside: &Region) -> Vec<Vertex> {
    let busyness = |&&vertex: &&Vertex| {
        arena.successors_in(vertex, inside).count() * arena.predecessors(vertex).len()
    };
    let busiest =
        (part.len() * 8 >= arena.len()).then(|| part.iter().max_by_key(busyness)).flatten();
    let component: Vec<Vertex> =
        busiest.map_or(Vec::new(), |&vertex| arena.component_of(vertex, inside).iter().collect());
    if component.len() > 1 { component } else { Vec::new() }
}
