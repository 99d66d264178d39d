//! The cycles of an automaton, searched by their marks.

use rustc_hash::FxHashSet;

use super::{Automaton, Condition, Edge, MarkSet, State, Store};
use crate::graph::{Components, Groups};

/// All the edges between `states` that carry only `marks`. They are strongly connected, and
/// between them carry all of `marks`.
#[derive(Debug, Clone, PartialEq)]
pub struct Cycle {
    /// Sorted.
    pub states: Vec<State>,
    pub marks: MarkSet,
}

impl Cycle {
    pub fn has_state(&self, state: State) -> bool {
        self.states.binary_search(&state).is_ok()
    }

    /// For an edge whose source is in the cycle.
    pub fn has_edge(&self, store: &Store, edge: &Edge) -> bool {
        store.is_within(edge.colour, &self.marks) && self.has_state(edge.target)
    }

    fn is_part_of(&self, other: &Cycle) -> bool {
        // A cycle with no further marks lies inside this one if the two share a state.
        self.marks.is_subset(&other.marks) && other.has_state(self.states[0])
    }
}

pub struct Cycles<'a> {
    store: &'a Store,
    automaton: &'a Automaton,
    components: Components,
    is_member: Vec<bool>,
}

impl<'a> Cycles<'a> {
    pub fn new(store: &'a Store, automaton: &'a Automaton) -> Self {
        let count = automaton.edges.state_count();
        Cycles {
            store,
            automaton,
            components: Components::new(count),
            is_member: vec![false; count],
        }
    }

    /// The components that `roots` reach, each before those that reach it, with or without a cycle.
    pub fn components(&mut self, roots: impl IntoIterator<Item = State>) -> Groups<State> {
        let edges = &self.automaton.edges;
        self.components.find(roots, |state| edges.from(state).iter().map(|edge| edge.target))
    }

    /// The cycle through all edges between `states` that carry only `allowed` marks, if they have
    /// such edges. Those must be strongly connected.
    pub fn through(&mut self, states: &[State], allowed: Option<&MarkSet>) -> Option<Cycle> {
        states.iter().for_each(|&state| self.is_member[state] = true);
        let mut colours = (states.iter().flat_map(|&state| self.automaton.edges.from(state)))
            .filter(|edge| self.is_member[edge.target])
            .map(|edge| edge.colour)
            .filter(|&marks| allowed.is_none_or(|allowed| self.store.is_within(marks, allowed)))
            .peekable();
        let marks = colours.peek().is_some().then(|| self.store.mark_set(colours));
        states.iter().for_each(|&state| self.is_member[state] = false);
        marks.map(|marks| {
            let mut states = states.to_vec();
            states.sort_unstable();
            Cycle { states, marks }
        })
    }

    /// The largest cycles among `states` that carry only `allowed` marks.
    pub fn within(&mut self, states: &[State], allowed: &MarkSet) -> Vec<Cycle> {
        states.iter().for_each(|&state| self.is_member[state] = true);
        let (edges, store, is_member) = (&self.automaton.edges, self.store, &self.is_member);
        let components = self.components.find_cyclic(states.iter().copied(), |state| {
            let is_kept =
                |edge: &&Edge| is_member[edge.target] && store.is_within(edge.colour, allowed);
            store.spend(edges.from(state).len());
            edges.from(state).iter().filter(is_kept).map(|edge| edge.target)
        });
        states.iter().for_each(|&state| self.is_member[state] = false);
        components.iter().filter_map(|component| self.through(component, Some(allowed))).collect()
    }

    pub fn condition(&self, cycle: &Cycle) -> Condition {
        self.automaton.conditions[cycle.states[0]]
    }

    pub fn accepts(&self, cycle: &Cycle) -> bool {
        self.store.accepts(self.condition(cycle), &cycle.marks)
    }

    /// Goes through cycles in `cycle` whose acceptance is `wanted`, among them all the largest,
    /// until `found` returns true. Returns false if `budget` searches were not enough.
    fn search(
        &mut self,
        cycle: &Cycle,
        wanted: bool,
        budget: usize,
        mut found: impl FnMut(Cycle) -> bool,
    ) -> bool {
        let mut pending = vec![(cycle.clone(), None)];
        let mut searched = FxHashSet::default();
        while let Some((cycle, allowed)) = pending.pop() {
            if let Some(allowed) = allowed {
                pending.extend(
                    self.within(&cycle.states, &allowed).into_iter().map(|inner| (inner, None)),
                );
            } else if self.accepts(&cycle) == wanted {
                if found(cycle) {
                    break;
                }
            } else if searched.insert((cycle.states[0], cycle.marks.clone())) {
                if searched.len() > budget {
                    return false;
                }
                let subsets =
                    self.store.largest_subsets(self.condition(&cycle), &cycle.marks, wanted);
                pending.extend(
                    subsets.into_iter().rev().map(|allowed| (cycle.clone(), Some(allowed))),
                );
            }
        }
        true
    }

    /// An accepting cycle in `cycle`, if there is one.
    pub fn accepting(&mut self, cycle: &Cycle) -> Option<Cycle> {
        let mut result = None;
        self.search(cycle, true, usize::MAX, |found| result.replace(found).is_none());
        result
    }

    /// Whether a quick search shows that every cycle in `cycle` accepts.
    pub fn surely_all_accept(&mut self, cycle: &Cycle) -> bool {
        const BUDGET: usize = 16;
        let mut rejecting = None;
        self.search(cycle, false, BUDGET, |found| rejecting.replace(found).is_none())
            && rejecting.is_none()
    }

    /// The largest cycles in `cycle` whose acceptance is the opposite of its own.
    pub fn opposites(&mut self, cycle: &Cycle) -> Vec<Cycle> {
        let mut largest: Vec<Cycle> = Vec::new();
        self.search(cycle, !self.accepts(cycle), usize::MAX, |found| {
            if !largest.iter().any(|other| found.is_part_of(other)) {
                largest.retain(|other| !other.is_part_of(&found));
                largest.push(found);
            }
            false
        });
        largest
    }
}
