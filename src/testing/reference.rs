//! Games by the textbook: one vertex for each valuation of six signals, and Zielonka's recursion.

use crate::automaton::{Automaton, from_explicit, to_parity};
use crate::engine::explicit::Explicit;
use crate::spec::{Formula, Turn};
use crate::translate::by_spot;

/// A state, its 8 first moves, and their 64 completions.
const VERTICES_OF_A_STATE: usize = 73;

struct Vertex {
    is_of_system: bool,
    priority: usize,
    successors: Vec<usize>,
}

/// The whole formula through Spot, with none of the rewriting.
pub fn in_one_piece(engine: &Explicit, formula: &Formula) -> Automaton {
    let explicit =
        by_spot::translate(formula, 6, &Default::default()).expect("Spot translates it whole");
    from_explicit(&engine.store, &explicit, &|id| engine.store.signal(id))
}

/// A play satisfies the formula if its highest recurring priority is even. It starts at vertex 0.
fn vertices(engine: &Explicit, formula: &Formula) -> Vec<Vertex> {
    let parity = to_parity(&engine.store, &in_one_piece(engine, formula));
    let (is_moore, mut all) = (engine.spec.turn == Turn::Moore, Vec::new());
    for state in parity.states() {
        let choice = |is_of_system: bool, first: usize| {
            let first = VERTICES_OF_A_STATE * state.index() + first;
            Vertex { is_of_system, priority: 0, successors: (first..first + 8).collect() }
        };
        all.push(choice(is_moore, 1));
        all.extend((0..8).map(|half| choice(!is_moore, 9 + 8 * half)));
        all.extend((0..64).map(|moves: usize| {
            let bits = if is_moore { moves } else { moves / 8 + moves % 8 * 8 };
            let letter = (0..6).map(|signal| bits >> signal & 1 == 1).collect();
            let mut edges = parity.from(state).iter();
            let edge = edges.find(|edge| engine.store.contains(edge.label, &letter)).unwrap();
            let successors = vec![VERTICES_OF_A_STATE * edge.target.index()];
            Vertex { is_of_system: true, priority: edge.colour as usize, successors }
        }));
    }
    all
}

/// The vertices of `inside` that are won by the player who wants even priorities.
fn even_region(game: &[Vertex], is_even: &dyn Fn(&Vertex) -> bool, inside: &[bool]) -> Vec<bool> {
    let each = |test: &dyn Fn(usize) -> bool| -> Vec<bool> {
        (0..game.len()).map(|v| inside[v] && test(v)).collect()
    };
    let attractor = |of_even: bool, mut set: Vec<bool>| loop {
        let more = each(&|v| {
            let mut next = game[v].successors.iter().filter(|&&w| inside[w]).map(|&w| set[w]);
            set[v]
                || if is_even(&game[v]) == of_even {
                    next.any(|is_in| is_in)
                } else {
                    next.all(|is_in| is_in)
                }
        });
        if more == set {
            return set;
        }
        set = more;
    };
    let Some(top) = (0..game.len()).filter(|&v| inside[v]).map(|v| game[v].priority).max() else {
        return inside.to_vec();
    };
    let favours_even = top % 2 == 0;
    let near_top = attractor(favours_even, each(&|v| game[v].priority == top));
    let below = even_region(game, is_even, &each(&|v| !near_top[v]));
    let lost = attractor(!favours_even, each(&|v| !near_top[v] && below[v] != favours_even));
    if !lost.contains(&true) {
        return each(&|_| favours_even);
    }
    let rest = even_region(game, is_even, &each(&|v| !lost[v]));
    each(&|v| if lost[v] { !favours_even } else { rest[v] })
}

pub fn wins_by_valuations(engine: &Explicit, formula: &Formula) -> bool {
    let game = vertices(engine, formula);
    even_region(&game, &|vertex| vertex.is_of_system, &vec![true; game.len()])[0]
}

/// Whether it can hold, and the environment can keep it from each position at which it still can.
pub fn is_keepable_by_valuations(engine: &Explicit, formula: &Formula) -> bool {
    let game = vertices(engine, formula);
    let (mut reached, mut pending) = (vec![false; game.len()], vec![0]);
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            pending.extend(&game[vertex].successors);
        }
    }
    let possible = even_region(&game, &|_| true, &reached);
    possible[0] && possible == even_region(&game, &|vertex| !vertex.is_of_system, &reached)
}
