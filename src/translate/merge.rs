//! Merging of small automata before the whole product is built.
//!
//! Requirements about the same things often remember the same things. Merged and minimised early,
//! they do not multiply the states of the product.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automaton::{Automaton, Explorer, Goal, Label, START, Store, reduce_within};
use crate::spec::Formula;

/// Label intersections that one attempt to merge two automata may take.
const MERGE_WORK: usize = 3_000;
/// A product goes through all edges of each factor, so factors should have few from a state.
const MERGED_DEGREE: usize = 16;
/// With more automata than this, only those that are near in the source are compared.
const NEIGHBOURS: usize = 128;

/// The place of a formula in a larger one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    /// After any other letter, an invariant beside or above the formula settles the whole.
    pub care: Label,
    /// Whether the junction around it is a conjunction.
    pub neutral: bool,
}

/// An automaton, and what its formula speaks of: its signals and Boolean parts, sorted.
pub struct Mergeable {
    automaton: Rc<Automaton>,
    topics: Vec<Label>,
}

impl Mergeable {
    pub fn new(store: &Store, automaton: Rc<Automaton>, formula: &Formula) -> Mergeable {
        let (mut topics, mut pending) = (Vec::new(), vec![formula]);
        while let Some(part) = pending.pop() {
            if part.is_boolean() {
                let label = store.label(part);
                topics.push(label.min(store.labels.not(label)));
            } else {
                pending.extend(part.args());
            }
        }
        topics.extend(formula.signals().into_iter().map(|id| store.signal(id)));
        Mergeable::about(automaton, topics)
    }

    fn about(automaton: Rc<Automaton>, mut topics: Vec<Label>) -> Mergeable {
        topics.sort_unstable();
        topics.dedup();
        Mergeable { automaton, topics }
    }

    /// The share of topics in common, in thousandths. Among equals, the smaller pair ranks higher.
    fn likeness(&self, other: &Mergeable) -> (usize, Reverse<usize>) {
        let shared =
            self.topics.iter().filter(|topic| other.topics.binary_search(topic).is_ok()).count();
        let size = self.automaton.edges.edge_count() * other.automaton.edges.edge_count();
        (1000 * shared / (self.topics.len() + other.topics.len() - shared).max(1), Reverse(size))
    }
}

/// Automata are told apart by address; the entries keep them alive.
type Attempts =
    FxHashMap<([*const Automaton; 2], Context), ([Rc<Automaton>; 2], Option<Rc<Automaton>>)>;

#[derive(Default)]
pub struct Merger(RefCell<Attempts>);

impl Merger {
    /// Merges the two most alike, again and again, for as long as the results stay small.
    pub fn merge_all(
        &self,
        store: &Store,
        mut factors: Vec<Mergeable>,
        context: Context,
    ) -> Vec<Rc<Automaton>> {
        if let Some(absorbing) =
            factors.iter().find(|factor| factor.automaton.fate(START) == Some(!context.neutral))
        {
            return vec![absorbing.automaton.clone()];
        }
        factors.retain(|factor| factor.automaton.fate(START).is_none());
        // A factor's version changes when it is replaced or closed, which voids its waiting pairs.
        const CLOSED: usize = usize::MAX;
        let (mut versions, mut is_absorbed) = (vec![0; factors.len()], vec![false; factors.len()]);
        let pair = |factors: &[Mergeable], versions: &[usize], a: usize, b: usize| {
            (
                factors[a].likeness(&factors[b]),
                Reverse([a.min(b), a.max(b)]),
                versions[a] + versions[b],
            )
        };
        let near = |index: usize, count: usize| {
            index.saturating_sub(NEIGHBOURS)..count.min(index + NEIGHBOURS)
        };
        let earlier = (0..factors.len()).flat_map(|b| near(b, b).map(move |a| (a, b)));
        let mut pairs: BinaryHeap<_> =
            earlier.map(|(a, b)| pair(&factors, &versions, a, b)).collect();
        while let Some((_, Reverse([a, b]), version)) = pairs.pop() {
            if versions[a].saturating_add(versions[b]) != version {
                continue;
            }
            let Some(merged) =
                self.merge(store, [a, b].map(|index| factors[index].automaton.clone()), context)
            else {
                versions[std::cmp::max_by_key(a, b, |&index| {
                    factors[index].automaton.edges.edge_count()
                })] = CLOSED;
                continue;
            };
            factors[a] = Mergeable::about(
                merged,
                [factors[a].topics.as_slice(), &factors[b].topics].concat(),
            );
            (versions[a], versions[b], is_absorbed[b]) = (versions[a] + 1, CLOSED, true);
            let open =
                near(a, factors.len()).filter(|&other| other != a && versions[other] != CLOSED);
            pairs.extend(open.map(|other| pair(&factors, &versions, a, other)));
        }
        let kept = factors.into_iter().zip(is_absorbed).filter(|(_, is_absorbed)| !is_absorbed);
        kept.map(|(factor, _)| factor.automaton).collect()
    }

    fn merge(
        &self,
        store: &Store,
        pair: [Rc<Automaton>; 2],
        context: Context,
    ) -> Option<Rc<Automaton>> {
        let degree =
            |automaton: &Automaton| automaton.edges.edge_count() / automaton.edges.state_count();
        let mut attempts = self.0.borrow_mut();
        let entry =
            attempts.entry((pair.each_ref().map(Rc::as_ptr), context)).or_insert_with(|| {
                let goal = Goal::Junction(
                    context.neutral,
                    pair.iter().cloned().map(Goal::Automaton).collect(),
                );
                let mut explorer = Explorer::new(store, &goal);
                let merged = (explorer.expand_all(MERGE_WORK))
                    .then(|| {
                        reduce_within(
                            store,
                            &explorer.automaton(false),
                            context.care,
                            !context.neutral,
                        )
                    })
                    .filter(|merged| {
                        degree(merged) <= MERGED_DEGREE.max(degree(&pair[0]) + degree(&pair[1]))
                    });
                (pair.clone(), merged.map(Rc::new))
            });
        entry.1.clone()
    }
}
