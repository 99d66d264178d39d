//! Deterministic automata over BDD labels: products, reduction and conversion to parity.
//!
//! Every automaton is complete and starts in [`START`]. Edges carry marks, and each state has a
//! condition, a Boolean function of which marks are seen infinitely often. The condition is the
//! same throughout a strongly connected component, and a run is judged by that of the component
//! where it ends up. So safety and guarantee automata need no marks, a product needs no counters,
//! and there is no limit on the number of marks.

mod cycles;
mod explicit;
mod minimise;
mod parity;
mod paths;
mod product;
mod reduce;
mod store;

pub use crate::logic::{Bdd, Bdds};
pub use cycles::Cycles;
pub use explicit::from_explicit;
pub use parity::{ParityAutomaton, from_parity, to_parity, to_small_parity};
pub use paths::{accepted_lasso, shortest_path};
pub use product::{Explorer, Goal, product};
pub use reduce::{reduce, reduce_within, simplify, trim};
pub use store::{Alphabet, MarkSet, Marks, Store};

use crate::graph::{Groups, node_type};
use crate::spec::Letter;

node_type! {
    /// A state of an automaton.
    State
}

pub const START: State = State::new(0);

/// A set of letters.
pub type Label = Bdd;
/// A function of which marks are seen infinitely often.
pub type Condition = Bdd;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge<C = Marks> {
    pub label: Label,
    pub target: State,
    pub colour: C,
}

/// The edges of each state. Their labels are not empty, and share no letter.
#[derive(Debug, Clone)]
pub struct Transitions<C = Marks>(pub Groups<Edge<C>>);

impl<C> Default for Transitions<C> {
    fn default() -> Self {
        Transitions(Groups::default())
    }
}

impl<C> Transitions<C> {
    pub fn from(&self, state: State) -> &[Edge<C>] {
        self.0.get(state.index())
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<C> {
        (0..self.0.len()).map(State::new)
    }

    pub fn state_count(&self) -> usize {
        self.0.len()
    }

    pub fn edge_count(&self) -> usize {
        self.0.items().len()
    }

    /// Whether all letters keep a run in `state`, along one edge.
    pub fn is_sink(&self, state: State) -> bool {
        matches!(self.from(state), [edge] if edge.target == state && edge.label == Bdd::TRUE)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Automaton {
    pub edges: Transitions,
    pub conditions: Vec<Condition>,
}

impl Automaton {
    /// The automaton for all traces, or for none.
    pub fn constant(accepts: bool) -> Automaton {
        let mut automaton = Automaton::default();
        automaton.push_sink(accepts);
        automaton
    }

    /// Adds the next state.
    pub fn push(&mut self, condition: Condition, edges: impl IntoIterator<Item = Edge>) {
        self.conditions.push(condition);
        self.edges.0.push(edges.into_iter().filter(|edge| edge.label != Bdd::FALSE));
    }

    pub fn push_sink(&mut self, accepts: bool) {
        let target = State::new(self.conditions.len());
        self.push(Bdd::constant(accepts), [Edge::plain(Bdd::TRUE, target)]);
    }

    /// Whether `state` accepts, if it is a sink.
    pub fn fate(&self, state: State) -> Option<bool> {
        self.conditions[state].as_constant().filter(|_| self.edges.is_sink(state))
    }

    /// Whether some trace is accepted from `state`. Exact once the automaton is trimmed.
    pub fn is_alive(&self, state: State) -> bool {
        self.fate(state) != Some(false)
    }

    /// The edges of `state` after which a trace can still be accepted.
    pub fn live_edges(&self, state: State) -> impl Iterator<Item = &Edge> + Clone {
        self.edges.from(state).iter().filter(|edge| self.is_alive(edge.target))
    }

    /// The step after which no continuation of `letters` is accepted. The automaton is trimmed.
    pub fn fatal_step<'l>(
        &self,
        store: &Store,
        letters: impl IntoIterator<Item = &'l Letter>,
    ) -> Option<usize> {
        let mut state = START;
        letters.into_iter().position(|letter| {
            let taken = self.live_edges(state).find(|edge| store.contains(edge.label, letter));
            taken.map(|edge| state = edge.target).is_none()
        })
    }

    pub fn complement(&self, store: &Store) -> Automaton {
        let conditions =
            self.conditions.iter().map(|&condition| store.conditions.not(condition)).collect();
        Automaton { edges: self.edges.clone(), conditions }
    }
}

impl Edge {
    pub fn plain(label: Label, target: State) -> Edge {
        Edge { label, target, colour: Marks::NONE }
    }
}

/// Joins the edges that have the same target and colour.
pub fn merge_parallel<C: Ord>(labels: &Bdds, edges: &mut Vec<Edge<C>>) {
    edges.sort_by(|a, b| (a.target, &a.colour).cmp(&(b.target, &b.colour)));
    edges.dedup_by(|edge, kept| {
        let is_parallel = edge.target == kept.target && edge.colour == kept.colour;
        if is_parallel {
            kept.label = labels.or(kept.label, edge.label);
        }
        is_parallel
    });
}
