//! Short paths and accepted lassos.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::cycles::{Cycle, Cycles};
use super::{Automaton, Edge, START, State, Store, Transitions};
use crate::spec::Lasso;

/// A shortest path from `start` along `usable` edges that ends with a `last` edge.
pub fn shortest_path<C: Copy>(
    transitions: &Transitions<C>,
    start: State,
    usable: impl Fn(&Edge<C>) -> bool,
    last: impl Fn(&Edge<C>) -> bool,
) -> Option<Vec<Edge<C>>> {
    let mut arrivals: FxHashMap<State, (State, Edge<C>)> = FxHashMap::default();
    let mut queue = VecDeque::from([start]);
    while let Some(mut state) = queue.pop_front() {
        for edge in transitions.from(state).iter().filter(|edge| usable(edge)) {
            if last(edge) {
                let mut path = vec![*edge];
                while state != start {
                    path.push(arrivals[&state].1);
                    state = arrivals[&state].0;
                }
                path.reverse();
                return Some(path);
            }
            if edge.target != start && !arrivals.contains_key(&edge.target) {
                arrivals.insert(edge.target, (state, *edge));
                queue.push_back(edge.target);
            }
        }
    }
    None
}

/// Concrete letters for a path that loops, with signals low where there is a choice.
fn lasso_along(store: &Store, prefix: &[Edge], cycle: &[Edge]) -> Lasso {
    let steps = prefix.iter().chain(cycle).map(|edge| store.pick_low(edge.label)).collect();
    Lasso { steps, loop_start: prefix.len() }.shortest()
}

/// A short trace that the automaton accepts, if there is any.
pub fn accepted_lasso(store: &Store, automaton: &Automaton) -> Option<Lasso> {
    let mut cycles = Cycles::new(store, automaton);
    let mut accepting: Vec<Cycle> = Vec::new();
    let mut owners = vec![None; automaton.edges.state_count()];
    for component in cycles.components([START]).iter() {
        if let Some(cycle) =
            cycles.through(component, None).and_then(|cycle| cycles.accepting(&cycle))
        {
            cycle.states.iter().for_each(|&state| owners[state] = Some(accepting.len()));
            accepting.push(cycle);
        }
    }
    let prefix = match owners[START] {
        Some(_) => Vec::new(),
        None => {
            shortest_path(&automaton.edges, START, |_| true, |edge| owners[edge.target].is_some())?
        }
    };
    let entry = prefix.last().map_or(START, |edge| edge.target);
    Some(lasso_along(store, &prefix, &tour(store, automaton, &accepting[owners[entry]?], entry)?))
}

/// A closed path from `entry` that sees enough of an accepting cycle's marks to accept.
fn tour(store: &Store, automaton: &Automaton, cycle: &Cycle, entry: State) -> Option<Vec<Edge>> {
    let condition = automaton.conditions[entry];
    let seen = |path: &[Edge]| store.mark_set(path.iter().map(|edge| edge.colour));
    let go = |path: &[Edge], last: &dyn Fn(&Edge) -> bool| {
        let here = path.last().map_or(entry, |edge| edge.target);
        Some(
            [
                path,
                &shortest_path(&automaton.edges, here, |edge| cycle.has_edge(store, edge), last)?,
            ]
            .concat(),
        )
    };
    let mut outward: Vec<Edge> = Vec::new();
    loop {
        let is_closed = outward.last().is_some_and(|edge| edge.target == entry);
        let closed =
            if is_closed { outward.clone() } else { go(&outward, &|edge| edge.target == entry)? };
        if store.accepts(condition, &seen(&closed)) {
            return Some(closed);
        }
        let marks = seen(&outward);
        outward = go(&outward, &|edge| !store.is_within(edge.colour, &marks))?;
    }
}
