//! From an automaton as HOA lists it to one over BDDs.

use rustc_hash::FxHashSet;

use super::{Automaton, Bdd, Bdds, Edge, Label, State, Store, merge_parallel};
use crate::spec::{ExplicitAutomaton, SignalId, Span};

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

/// A state, by its number in the file, with two edges that take one letter different ways.
pub fn find_overlap(explicit: &ExplicitAutomaton) -> Option<(usize, [Span; 2])> {
    let bdds = Bdds::large();
    let variable = |id: SignalId| bdds.variable(id.index());
    let labels: Vec<Label> =
        explicit.labels.iter().map(|label| bdds.of_formula(label, &variable)).collect();
    let mut known_disjoint = FxHashSet::default();
    for (number, edges) in &explicit.states {
        let key: Vec<usize> = edges.iter().map(|edge| edge.label).collect();
        if known_disjoint.contains(&key) {
            continue;
        }
        let (mut taken, mut is_disjoint) = (Bdd::FALSE, true);
        for (position, edge) in edges.iter().enumerate() {
            if bdds.meet(taken, labels[edge.label]) {
                is_disjoint = false;
                let mut differing = edges[..position]
                    .iter()
                    .filter(|other| (other.target, &other.sets) != (edge.target, &edge.sets));
                if let Some(other) =
                    differing.find(|other| bdds.meet(labels[other.label], labels[edge.label]))
                {
                    return Some((*number, [other.span, edge.span]));
                }
            }
            taken = bdds.or(taken, labels[edge.label]);
        }
        if is_disjoint {
            known_disjoint.insert(key);
        }
    }
    None
}
