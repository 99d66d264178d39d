//! Merging of states that no trace tells apart by conditions and marks, by Moore's refinement.

use rustc_hash::FxHashMap;

use super::{Automaton, Edge, State, Store, merge_parallel};

pub fn minimise(store: &Store, automaton: &Automaton) -> Automaton {
    let states = automaton.edges.states();
    let quotient_edges = |state: State, classes: &[State], edges: &mut Vec<Edge>| {
        store.spend(automaton.edges.from(state).len());
        edges.clear();
        edges.extend(
            automaton
                .edges
                .from(state)
                .iter()
                .map(|edge| Edge { target: classes[edge.target], ..*edge }),
        );
        merge_parallel(&store.labels, edges);
    };
    // A class is named after its first member.
    let mut first_with = FxHashMap::default();
    let mut classes: Vec<State> = states
        .clone()
        .map(|state| *first_with.entry(automaton.conditions[state]).or_insert(state))
        .collect();
    let mut edges = Vec::new();
    loop {
        let mut is_shared = vec![false; classes.len()];
        states
            .clone()
            .filter(|&state| classes[state] != state)
            .for_each(|state| is_shared[classes[state]] = true);
        let mut first_with: FxHashMap<(State, Vec<Edge>), State> = FxHashMap::default();
        let mut refined = classes.clone();
        for state in states.clone().filter(|&state| is_shared[classes[state]]) {
            quotient_edges(state, &classes, &mut edges);
            refined[state] = *first_with.entry((classes[state], edges.clone())).or_insert(state);
        }
        if refined == classes {
            break;
        }
        classes = refined;
    }

    let firsts: Vec<State> = states.clone().filter(|&state| classes[state] == state).collect();
    let numbers: Vec<State> = classes
        .iter()
        .map(|class| State::new(firsts.partition_point(|first| first < class)))
        .collect();
    let mut minimal = Automaton::default();
    for &state in &firsts {
        quotient_edges(state, &numbers, &mut edges);
        minimal.push(automaton.conditions[state], edges.iter().copied());
    }
    minimal
}
