//! A winning strategy that does not win by making the environment fail, where it has a choice.
//!
//! The game is played beside the automaton of the good traces. The system never gives up the last
//! chance of a good trace, if it can win so. Among its winning moves it then takes those that lead
//! along a good trace, should the environment go that way too.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::moves::{Moves, fate};
use super::reduce::by_target;
use super::{Machine, Move};
use crate::automaton::{Bdd, Edge, ParityAutomaton, START, State, merge_parallel, to_parity};
use crate::engine::explicit::{Explicit, ParityBoard};
use crate::graph::Components;
use crate::spec::{Error, Turn};

/// The product of the two automata with the priorities of `won`, and for each of its states the
/// priority with which `good` came there. If `is_careful`, the system loses by giving up hope.
fn paired(
    engine: &Explicit,
    won: &ParityAutomaton,
    good: &ParityAutomaton,
    is_careful: bool,
) -> (ParityAutomaton, Vec<u32>) {
    let labels = &engine.store.labels;
    let (mut states, lost) = (vec![Some((START, START, 0)), None], State::new(1));
    let mut numbers = FxHashMap::from_iter([((START, START, 0), START)]);
    let mut product = ParityAutomaton::default();
    while let Some(&pair) = states.get(product.state_count()) {
        let Some((state, hope, _)) = pair else {
            product.0.push([Edge { label: Bdd::TRUE, target: lost, colour: 1 }]);
            continue;
        };
        let live = good.from(hope).iter().filter(|edge| fate(good, edge.target) != Some(false));
        let live = labels.any(live.map(|edge| edge.label));
        let blunders = match engine.spec.turn {
            _ if !is_careful || live == Bdd::FALSE => Bdd::FALSE,
            Turn::Mealy => labels.without(engine.first_part(live), live),
            Turn::Moore => labels.not(engine.first_part(live)),
        };
        let mut edges = vec![Edge { label: blunders, target: lost, colour: 0 }];
        engine.store.spend(won.from(state).len() * good.from(hope).len());
        for (own, other) in
            won.from(state).iter().flat_map(|a| good.from(hope).iter().map(move |b| (a, b)))
        {
            let label = labels.without(labels.and(own.label, other.label), blunders);
            if label != Bdd::FALSE {
                let colour =
                    fate(good, other.target).map_or(other.colour, |accepts| u32::from(!accepts));
                let target =
                    *numbers.entry((own.target, other.target, colour)).or_insert_with_key(|&key| {
                        states.push(Some(key));
                        State::new(states.len() - 1)
                    });
                edges.push(Edge { label, target, colour: own.colour });
            }
        }
        edges.retain(|edge| edge.label != Bdd::FALSE);
        merge_parallel(labels, &mut edges);
        product.0.push(edges);
    }
    (product, states.iter().map(|state| state.map_or(1, |(_, _, colour)| colour)).collect())
}

/// For each state with a good trace: the good cycle that it is on, if any, and its distance from
/// the highest priority of that cycle, or else from some good cycle.
fn distances(machine: &Machine, priorities: &[u32]) -> Vec<Option<(Option<usize>, usize)>> {
    let targets = |state: State| machine[state].iter().filter_map(|one| one.1);
    let all = (0..machine.len()).map(State::new);
    let mut sources = vec![Vec::new(); machine.len()];
    all.clone().for_each(|state| targets(state).for_each(|target| sources[target].push(state)));
    let (mut places, mut cycles) = (vec![None; machine.len()], vec![None; machine.len()]);
    let (mut components, mut is_member) =
        (Components::new(machine.len()), vec![false; machine.len()]);
    let (mut pending, mut queue) = (vec![all.clone().collect::<Vec<_>>()], VecDeque::new());
    while let Some(members) = pending.pop() {
        members.iter().for_each(|&state| is_member[state] = true);
        let inner = |state| targets(state).filter(|&target| is_member[target]);
        for component in components.find_cyclic(members.iter().copied(), inner).iter() {
            let top = component.iter().map(|&state| priorities[state]).max().unwrap_or(0);
            let (tops, lower): (Vec<State>, Vec<State>) =
                component.iter().partition(|&&state| priorities[state] == top);
            if top.is_multiple_of(2) {
                component.iter().for_each(|&state| cycles[state] = Some(component[0].index()));
                tops.iter().for_each(|&state| places[state] = Some((cycles[state], 0)));
                queue.extend(tops);
            } else {
                pending.push(lower);
            }
        }
        members.iter().for_each(|&state| is_member[state] = false);
    }
    while let Some(state) = queue.pop_front() {
        let distance = places[state].map_or(0, |(_, distance)| distance + 1);
        for &source in &sources[state] {
            if places[source].is_none()
                && cycles[source].is_none_or(|own| cycles[state] == Some(own))
            {
                places[source] = Some((cycles[source], distance));
                queue.push_back(source);
            }
        }
    }
    places
}

/// `None` if the system loses.
pub fn machine(engine: &Explicit) -> Result<Option<Machine>, Error> {
    let (store, labels) = (&engine.store, &engine.store.labels);
    let (won, good) = (to_parity(store, &*engine.winning()?), to_parity(store, &*engine.wanted()?));
    for is_careful in [true, false] {
        let (product, priorities) = paired(engine, &won, &good, is_careful);
        let Some(moves) = Moves::new(engine, ParityBoard::of(engine, product.clone()))? else {
            continue;
        };
        let mut machine: Machine = product.states().map(|state| moves.at(state)).collect();
        // A sink is a move to nowhere, but one that accepts is on a good cycle all the same.
        let is_done =
            |edge: &Edge<u32>| product.is_sink(edge.target) && priorities[edge.target] == 0;
        let done = State::new(machine.len());
        for state in product.states() {
            let finishing = product.from(state).iter().filter(|edge| is_done(edge));
            let finishing = labels.any(finishing.map(|edge| edge.label));
            if let Some(free) = machine[state].iter_mut().find(|one| one.1.is_none()) {
                let into_done = labels.and(free.0, finishing);
                free.0 = labels.without(free.0, finishing);
                machine[state].extend((into_done != Bdd::FALSE).then_some((into_done, Some(done))));
            }
        }
        machine.push(vec![(Bdd::TRUE, Some(done))]);
        let places = distances(&machine, &[priorities, vec![0]].concat());
        for (state, moves) in machine.iter_mut().enumerate() {
            let Some((cycle, distance)) = places[state] else { continue };
            let advances = |one: &&Move| {
                one.1.and_then(|target| places[target]).is_some_and(|(other, nearer)| {
                    (cycle.is_none() || cycle == other) && (distance == 0 || nearer < distance)
                })
            };
            let onward = labels.any(moves.iter().filter(advances).map(|one| one.0));
            let preferred = match engine.spec.turn {
                Turn::Mealy => labels.or(onward, labels.not(engine.first_part(onward))),
                Turn::Moore => engine.first_part(onward),
            };
            moves.iter_mut().for_each(|one| one.0 = labels.and(one.0, preferred));
        }
        for moves in &mut machine {
            let free = moves
                .iter()
                .map(|&(label, target)| (label, target.filter(|&target| target != done)));
            *moves = by_target(engine, free.collect());
        }
        return Ok(Some(machine));
    }
    Ok(None)
}
