//! Parts of the good traces' automaton in which the environment can keep the system from progress.
//!
//! The ways out of a trap are the edges of a live group.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::counter_plays::CounterPlays;
use super::window::{Literal, Window};
use crate::automaton::{Automaton, Bdd, Cycles, Edge, Label, MarkSet, State, Store};
use crate::engine::explicit::Explicit;
use crate::game::Player;
use crate::graph::Components;

/// For each of its states, the edges that stay in it.
#[derive(Clone, PartialEq)]
pub struct Trap(BTreeMap<State, Vec<Edge>>);

/// Traps around a dead end of the counter-strategy, the largest first.
pub fn around(
    engine: &Explicit,
    wanted: &Automaton,
    counter: &CounterPlays,
    dead_end: &[State],
) -> Vec<Trap> {
    const MOST_OUTER: usize = 2;
    let store = &engine.store;
    let mut smallest = Trap(BTreeMap::new());
    for &state in dead_end {
        let edges = counter
            .plays
            .edges
            .from(state)
            .iter()
            .map(|edge| Edge { target: counter.origins[edge.target], ..*edge });
        smallest.0.entry(counter.origins[state]).or_default().extend(edges);
    }
    let seen = store.mark_set(smallest.0.values().flatten().map(|edge| edge.colour));
    let anchor = counter.origins[dead_end[0]];
    let mut cycles = Cycles::new(store, wanted);
    let components = cycles.components([anchor]);
    let mut traps = Vec::new();
    if let Some(component) = cycles.through(components.get(components.len() - 1), None) {
        let rejecting = store.largest_subsets(wanted.conditions[anchor], &component.marks, false);
        for allowed in rejecting.iter().filter(|allowed| seen.is_subset(allowed)).take(MOST_OUTER) {
            let holds_dead_end =
                |trap: &Trap| smallest.0.keys().all(|state| trap.0.contains_key(state));
            // Each further layer is without the states from which the environment could let the system out.
            let inner = |trap: &Trap| {
                let sealed = trap
                    .0
                    .keys()
                    .copied()
                    .filter(|&state| trap.exits(engine, wanted, state) == Bdd::FALSE);
                Some(Trap::within(engine, wanted, sealed, allowed)).filter(|inner| inner != trap)
            };
            let outermost = Trap::within(engine, wanted, component.states.iter().copied(), allowed);
            let layers: Vec<Trap> =
                std::iter::successors(Some(outermost), inner).take_while(holds_dead_end).collect();
            traps.extend(
                layers
                    .first()
                    .into_iter()
                    .chain(layers.iter().skip(1).last())
                    .map(|trap| trap.component(wanted, anchor)),
            );
        }
    }
    traps.push(smallest);
    traps
}

impl Trap {
    /// The largest part of `states` in which the environment can keep a system that tries its best,
    /// on edges with only `allowed` marks.
    fn within(
        engine: &Explicit,
        wanted: &Automaton,
        states: impl Iterator<Item = State>,
        allowed: &MarkSet,
    ) -> Trap {
        let (store, labels) = (&engine.store, &engine.store.labels);
        let mut trap = Trap(states.map(|state| (state, Vec::new())).collect());
        loop {
            let staying = |state: State| {
                store.spend(wanted.edges.from(state).len());
                let (mut stay, leave): (Vec<Edge>, Vec<Edge>) =
                    wanted.live_edges(state).partition(|edge| {
                        trap.0.contains_key(&edge.target) && store.is_within(edge.colour, allowed)
                    });
                let can = |edges: &[Edge]| {
                    engine.first_part(labels.any(edges.iter().map(|edge| edge.label)))
                };
                if engine.first_mover() == Player::Environment {
                    let lets_out = can(&leave);
                    stay.iter_mut()
                        .for_each(|edge| edge.label = labels.without(edge.label, lets_out));
                    stay.retain(|edge| edge.label != Bdd::FALSE);
                } else if labels.without(can(&leave), can(&stay)) != Bdd::FALSE {
                    stay.clear();
                }
                (!stay.is_empty()).then_some((state, stay))
            };
            let smaller = Trap(trap.0.keys().copied().filter_map(staying).collect());
            if smaller.0.len() == trap.0.len() {
                return smaller;
            }
            trap = smaller;
        }
    }

    /// Only the states that can reach `anchor` and be reached from it.
    fn component(&self, wanted: &Automaton, anchor: State) -> Trap {
        let successors = |state: State| self.0[&state].iter().map(|edge| edge.target);
        let components = Components::new(wanted.edges.state_count()).find([anchor], successors);
        Trap(
            components
                .get(components.len() - 1)
                .iter()
                .map(|state| (*state, self.0[state].clone()))
                .collect(),
        )
    }

    /// The environment's moves at `state` that let the system out.
    fn exits(&self, engine: &Explicit, wanted: &Automaton, state: State) -> Label {
        let moves = |edges: &mut dyn Iterator<Item = &Edge>| {
            engine.after_inputs(engine.store.labels.any(edges.map(|edge| edge.label)))
        };
        engine
            .store
            .labels
            .without(moves(&mut wanted.live_edges(state)), moves(&mut self.0[&state].iter()))
    }

    /// The windows of `length` steps that plays in the trap show, and those that end with a way out.
    pub fn windows(&self, engine: &Explicit, wanted: &Automaton, length: usize) -> (Label, Label) {
        let (store, labels) = (&engine.store, &engine.store.labels);
        let mut known = FxHashMap::default();
        let mut shift = |label: Label| {
            labels.compose_cached(
                label,
                &|variable| labels.variable(variable + store.alphabet.len()),
                &mut known,
            )
        };
        // From the back: what can follow each state, moved one step later each time.
        let mut inside: BTreeMap<State, Label> =
            self.0.keys().map(|&state| (state, Bdd::TRUE)).collect();
        let mut leaving: BTreeMap<State, Label> =
            self.0.keys().map(|&state| (state, self.exits(engine, wanted, state))).collect();
        let mut earlier = |later: &BTreeMap<State, Label>| {
            let mut from = |edges: &[Edge]| {
                store.spend(8 * edges.len());
                labels.any(edges.iter().filter_map(|edge| {
                    Some(labels.and(edge.label, shift(*later.get(&edge.target)?)))
                }))
            };
            self.0.iter().map(|(&state, edges)| (state, from(edges))).collect()
        };
        for step in 0..length {
            inside = earlier(&inside);
            if step > 0 {
                leaving = earlier(&leaving);
            }
        }
        (labels.any(inside.into_values()), labels.any(leaving.into_values()))
    }
}

/// The literals on one path through a set of windows.
pub fn some_window(store: &Store, windows: Label) -> Window {
    store
        .labels
        .path(windows, |_| false)
        .into_iter()
        .map(|(variable, value)| Literal::of_variable(store, variable, value))
        .collect()
}
