//! Whether an automaton is deterministic.

use rustc_hash::FxHashSet;

use crate::logic::{Bdd, Bdds};
use crate::spec::{ExplicitAutomaton, SignalId, Span};

/// A state, by its number in the file, with two edges that take one letter different ways.
pub fn find_overlap(explicit: &ExplicitAutomaton) -> Option<(usize, [Span; 2])> {
    let bdds = Bdds::new();
    let variable = |id: SignalId| bdds.variable(id.index());
    let labels: Vec<Bdd> =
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
