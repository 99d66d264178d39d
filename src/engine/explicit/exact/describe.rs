//! The exact assumption in terms of traces and signals, with no vertex in it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Exact;
use super::pending::after;
use crate::automaton::{Bdd, Edge, Label, START, State};
use crate::engine::explicit::Explicit;
use crate::engine::{Description, LiveGroup, Occasion, Situation};
use crate::game::Player;
use crate::logic::Retyper;
use crate::spec::{Error, Formula, Op};

/// What is pending can grow with each step. Past this size it tells a reader nothing.
const LARGEST_PENDING: usize = 2_000;

pub fn describe(engine: &Explicit, exact: &Exact) -> Result<Description, Error> {
    let (store, labels, edges) = (&engine.store, &engine.store.labels, &exact.edges);
    let mut formulas: FxHashMap<(Label, Label), Formula> = FxHashMap::default();
    let mut retyper = Retyper::new(&engine.spec.signals);
    let mut occasion = |situation: usize, lower: Label, upper: Label| {
        let condition = formulas
            .entry((lower, upper))
            .or_insert_with(|| retyper.retyped(&store.formula_between(lower, upper)))
            .clone();
        (lower != Bdd::FALSE).then_some(Occasion { situation, condition })
    };

    let requirements: Vec<Formula> =
        engine.spec.requirements().iter().map(|requirement| requirement.formula()).collect();
    let standing: FxHashSet<&Formula> =
        requirements.iter().filter(|formula| formula.op() == Op::Always).collect();
    let mut visits = vec![(START, Formula::and(requirements.iter().cloned()))];
    let mut situations = vec![Situation { reached: None, pending: Vec::new(), next: Vec::new() }];
    let mut seen = FxHashSet::from_iter([START, exact.given_up()]);
    let mut next = 0;
    while let Some((state, owed)) = visits.get(next).cloned() {
        for edge in edges.from(state).iter().filter(|edge| seen.insert(edge.target)) {
            let owed = after(&owed, &store.pick_low(edge.label));
            let parts = owed
                .operands(Op::And)
                .iter()
                .filter(|part| standing.contains(part) || part.size() <= LARGEST_PENDING);
            let is_new = |part: &&Formula| !standing.contains(part) && part.as_const().is_none();
            let cube = labels
                .path(edge.label, |_| false)
                .into_iter()
                .map(|(variable, value)| labels.literal(variable, value));
            let cube = labels.all(cube.rev());
            situations.push(Situation {
                reached: occasion(next, cube, cube),
                pending: parts.clone().filter(is_new).cloned().collect(),
                next: Vec::new(),
            });
            visits.push((edge.target, Formula::and(parts.cloned())));
        }
        next += 1;
    }

    let numbers: FxHashMap<State, usize> = visits.iter().map(|visit| visit.0).zip(0..).collect();
    for (situation, (state, _)) in situations.iter_mut().zip(&visits) {
        let mut targets: BTreeMap<usize, Label> = BTreeMap::new();
        for edge in edges.from(*state).iter().filter(|edge| edge.target != exact.given_up()) {
            let letters = targets.entry(numbers[&edge.target]).or_insert(Bdd::FALSE);
            *letters = labels.or(*letters, edge.label);
        }
        let each = targets.into_iter();
        situation.next =
            each.filter_map(|(target, letters)| occasion(target, letters, letters)).collect();
    }

    let with_set = |state: State, set: usize| {
        labels.any(
            edges
                .from(state)
                .iter()
                .filter(|edge| edge.colour.contains(&set))
                .map(|edge| edge.label),
        )
    };
    let forbidden =
        |state: State| labels.not(labels.any(edges.from(state).iter().map(|edge| edge.label)));
    let already = already_forbidden(engine, exact)?;
    let mut occasions = |bounds: &dyn Fn(State) -> (Label, Label)| -> Vec<Occasion> {
        let each = visits.iter().map(|(state, _)| bounds(*state)).enumerate();
        each.filter_map(|(situation, (lower, upper))| occasion(situation, lower, upper)).collect()
    };
    // What is forbidden anyway may be counted in wherever that shortens a formula.
    let in_set = |set: usize| {
        move |state: State| {
            (with_set(state, set), labels.or(with_set(state, set), forbidden(state)))
        }
    };
    let is_moore = engine.first_mover() == Player::System;
    Ok(Description {
        never_first: Vec::new(),
        never: occasions(&|state| {
            (labels.without(forbidden(state), already[state]), forbidden(state))
        }),
        declared: occasions(&|state| [labels.and(forbidden(state), already[state]); 2].into()),
        finitely_often: exact.colive.map(|set| occasions(&in_set(set))).unwrap_or_default(),
        live: (exact.live.iter())
            .map(|sets| LiveGroup {
                trigger: sets.trigger.map(|set| occasions(&in_set(set))).unwrap_or_default(),
                moves: occasions(&in_set(sets.taken)),
                sources: if is_moore { occasions(&in_set(sets.source)) } else { Vec::new() },
            })
            .collect(),
        situations,
    })
}

/// For each state, the moves that break the declared assumptions however the state was reached.
fn already_forbidden(engine: &Explicit, exact: &Exact) -> Result<Vec<Label>, Error> {
    let (assumed, labels, edges) = (engine.assumed()?, &engine.store.labels, &exact.edges);
    let mut forbidden = vec![Bdd::TRUE; edges.state_count()];
    let (mut pending, mut seen) = (vec![(START, START)], FxHashSet::from_iter([(START, START)]));
    while let Some((state, declared)) = pending.pop() {
        forbidden[state] =
            labels.and(forbidden[state], engine.blunders(&assumed, declared, Player::Environment));
        for Edge { label, target, .. } in
            edges.from(state).iter().filter(|edge| edge.target != exact.given_up())
        {
            let together =
                assumed.live_edges(declared).filter(|other| labels.meet(*label, other.label));
            pending.extend(
                together.map(|other| (*target, other.target)).filter(|&pair| seen.insert(pair)),
            );
        }
    }
    Ok(forbidden)
}
