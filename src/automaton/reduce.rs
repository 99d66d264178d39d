//! Smaller automata for the same language.

use rustc_hash::FxHashMap;

use super::cycles::{Cycle, Cycles};
use super::minimise::minimise;
use super::{Automaton, Bdd, Condition, Edge, Label, Marks, START, State, Store, merge_parallel};

/// Trims, and merges states that behave alike. For an automaton that will be a factor: states
/// that only the product makes alike can still merge, as their conditions are left alike.
pub fn reduce(store: &Store, automaton: &Automaton) -> Automaton {
    minimise(store, &rebuild(store, automaton, false))
}

/// For a reduced automaton that is final: each component gets its own simplest condition.
pub fn simplify(store: &Store, automaton: &Automaton) -> Automaton {
    let trimmed = trim(store, automaton);
    if trimmed.conditions == automaton.conditions { trimmed } else { minimise(store, &trimmed) }
}

/// Reduces for traces with only letters of `care`. Any other letter may lead to a sink that
/// accepts as `outside` says.
pub fn reduce_within(
    store: &Store,
    automaton: &Automaton,
    care: Label,
    outside: bool,
) -> Automaton {
    if care == Bdd::TRUE {
        return reduce(store, automaton);
    }
    let mut partial = Automaton::default();
    for state in automaton.edges.states() {
        let edges = automaton.edges.from(state).iter();
        partial.push(
            automaton.conditions[state],
            edges.map(|edge| Edge { label: store.labels.and(edge.label, care), ..*edge }),
        );
    }
    let partial = reduce(store, &partial);
    let existing = partial.edges.states().find(|&state| partial.fate(state) == Some(outside));
    let escape = Edge::plain(
        store.labels.not(care),
        existing.unwrap_or(State::new(partial.conditions.len())),
    );
    let mut complete = Automaton::default();
    for state in partial.edges.states() {
        let mut edges = partial.edges.from(state).to_vec();
        if partial.fate(state).is_none() {
            edges.push(escape);
            merge_parallel(&store.labels, &mut edges);
        }
        complete.push(partial.conditions[state], edges);
    }
    if existing.is_none() {
        complete.push_sink(outside);
    }
    complete
}

/// What becomes of one strongly connected component.
struct Summary {
    /// Whether it accepts, if that is the same for all traces from it.
    fate: Option<bool>,
    condition: Condition,
    /// The condition as it was.
    given: Condition,
}

/// Sends all states that accept nothing to one sink, and those that plainly accept everything to
/// another. Drops unreachable states, and marks that do not matter where they are.
pub fn trim(store: &Store, automaton: &Automaton) -> Automaton {
    rebuild(store, automaton, true)
}

/// Conditions are simplified if that is asked for, or if it leaves no need for marks at all.
fn rebuild(store: &Store, automaton: &Automaton, simplify_conditions: bool) -> Automaton {
    let mut cycles = Cycles::new(store, automaton);
    let mut summaries: Vec<Summary> = Vec::new();
    let mut component_of = vec![usize::MAX; automaton.edges.state_count()];
    for component in cycles.components([START]).iter() {
        let own = cycles
            .through(component, None)
            .map(|cycle| simplest_condition(store, automaton, &mut cycles, &cycle));
        let exits =
            (component.iter().flat_map(|&state| automaton.edges.from(state))).filter_map(|edge| {
                summaries
                    .get(component_of[edge.target])
                    .map(|summary| (component_of[edge.target], summary))
            });
        let mut fates =
            exits.clone().map(|(_, summary)| summary.fate).chain(own.map(Bdd::as_constant));
        let fate = fates.next().flatten().filter(|&first| fates.all(|fate| fate == Some(first)));
        // A state on no cycle may have any condition. That of what follows lets it merge with that.
        let following =
            exits.filter(|(_, summary)| summary.fate.is_none()).max_by_key(|&(number, _)| number);
        let condition =
            own.or(following.map(|(_, summary)| summary.condition)).unwrap_or(Bdd::TRUE);
        component.iter().for_each(|&state| component_of[state] = summaries.len());
        summaries.push(Summary { fate, condition, given: automaton.conditions[component[0]] });
    }
    if !simplify_conditions
        && summaries.iter().any(|summary| summary.condition.as_constant().is_none())
    {
        summaries
            .iter_mut()
            .filter(|summary| summary.fate.is_none())
            .for_each(|summary| summary.condition = summary.given);
    }

    let summary = |state: State| &summaries[component_of[state]];
    let mut numbers: Vec<Option<State>> = vec![None; component_of.len()];
    let (mut sinks, mut kept) = ([None; 2], Vec::new());
    let mut number = |state: State, kept: &mut Vec<State>| {
        let slot =
            summary(state).fate.map_or(&mut numbers[state], |fate| &mut sinks[usize::from(fate)]);
        *slot.get_or_insert_with(|| {
            kept.push(state);
            State::new(kept.len() - 1)
        })
    };
    number(START, &mut kept);
    let (mut trimmed, mut edges) = (Automaton::default(), Vec::new());
    let mut relevant: FxHashMap<(Marks, Condition), Marks> = FxHashMap::default();
    let mut supports: FxHashMap<Condition, Vec<usize>> = FxHashMap::default();
    while let Some(&state) = kept.get(trimmed.conditions.len()) {
        if let Some(fate) = summary(state).fate {
            trimmed.push_sink(fate);
            continue;
        }
        for edge in automaton.edges.from(state) {
            let condition = summary(edge.target).condition;
            let colour = *relevant.entry((edge.colour, condition)).or_insert_with(|| {
                let (listed, support) = (
                    store.list(edge.colour).to_vec(),
                    supports
                        .entry(condition)
                        .or_insert_with(|| store.conditions.support(condition)),
                );
                store.marks(listed.into_iter().filter(|mark| support.binary_search(mark).is_ok()))
            });
            edges.push(Edge { label: edge.label, target: number(edge.target, &mut kept), colour });
        }
        merge_parallel(&store.labels, &mut edges);
        trimmed.push(summary(state).condition, edges.drain(..));
    }
    trimmed
}

/// False exactly if no cycle of the component accepts.
fn simplest_condition(
    store: &Store,
    automaton: &Automaton,
    cycles: &mut Cycles,
    component: &Cycle,
) -> Condition {
    let condition = cycles.condition(component);
    if condition.as_constant().is_some() {
        return condition;
    }
    if cycles.accepting(component).is_none() {
        return Bdd::FALSE;
    }
    if cycles.surely_all_accept(component) {
        return Bdd::TRUE;
    }
    let mut everywhere: Vec<usize> = component.marks.ones().collect();
    let edges = component.states.iter().flat_map(|&state| automaton.edges.from(state));
    for edge in edges.filter(|edge| component.has_state(edge.target)) {
        everywhere.retain(|mark| store.list(edge.colour).contains(mark));
        if everywhere.is_empty() {
            break;
        }
    }
    store.conditions.compose(condition, &|mark| match component.marks.contains(mark) {
        false => Bdd::FALSE,
        true if everywhere.contains(&mark) => Bdd::TRUE,
        true => store.conditions.variable(mark),
    })
}
