//! From an automaton as HOA lists it to one over BDDs.

use super::{Automaton, Bdd, Edge, Label, State, Store, merge_parallel};
use crate::spec::{ExplicitAutomaton, SignalId};

/// `signal` gives the letters for which each of the automaton's propositions stands.
pub fn from_explicit(
    store: &Store,
    explicit: &ExplicitAutomaton,
    signal: &impl Fn(SignalId) -> Label,
) -> Automaton {
    let labels: Vec<Label> =
        explicit.labels.iter().map(|label| store.labels.of_formula(label, signal)).collect();
    // The outermost set comes first, which keeps a parity condition a chain.
    let sets = explicit.acceptance.signals();
    let first_mark = store.fresh_marks(sets.len());
    let mut marks = vec![None; sets.iter().map(|set| set.index() + 1).max().unwrap_or(0)];
    sets.iter().zip(first_mark..).for_each(|(set, mark)| marks[set.index()] = Some(mark));
    let variable = |set: SignalId| {
        marks[set.index()].map_or(Bdd::FALSE, |mark| store.conditions.variable(mark))
    };
    let condition = store.conditions.of_formula(&explicit.acceptance, &variable);

    let rejecting = State::new(explicit.states.len());
    let mut automaton = Automaton::default();
    for (_, listed) in &explicit.states {
        let mut edges: Vec<Edge> = (listed.iter())
            .map(|edge| Edge {
                label: labels[edge.label],
                target: State::new(edge.target),
                colour: store.marks(edge.sets.iter().filter_map(|&set| *marks.get(set)?)),
            })
            .collect();
        edges.push(Edge::plain(
            store.labels.not(store.labels.any(edges.iter().map(|edge| edge.label))),
            rejecting,
        ));
        merge_parallel(&store.labels, &mut edges);
        automaton.push(condition, edges);
    }
    automaton.push_sink(false);
    automaton
}
