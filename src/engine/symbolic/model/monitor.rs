//! A small deterministic automaton for a formula of any shape, held in a few bits.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Condition, Side, Space};
use crate::automaton::{Alphabet, Automaton, Bdd, Cycles, START, State, Store};
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Error, Formula, Op, SignalId, limits};
use crate::translate::Translator;

#[derive(Default)]
pub struct Monitors {
    /// Its letters are conditions, so that formulas of one shape share their automaton.
    translator: OnceCell<(Store, Translator)>,
}

/// The formula with each largest Boolean part as a signal, which is its index in `conditions`.
fn shape(formula: &Formula, conditions: &mut Vec<Formula>) -> Formula {
    match formula.under(Op::Not) {
        _ if formula.as_const().is_some() => formula.clone(),
        Some(inner) => shape(inner, conditions).not(),
        None if formula.is_boolean() => {
            let index =
                conditions.iter().position(|known| known == formula).unwrap_or(conditions.len());
            conditions.extend((index == conditions.len()).then(|| formula.clone()));
            Formula::signal(SignalId::new(index))
        }
        None => Formula::new(
            formula.op(),
            formula.args().iter().map(|arg| shape(arg, conditions)).collect(),
        ),
    }
}

/// An automaton whose state is the one before the last letter is read.
struct Encoder<'a> {
    space: &'a Space<'a>,
    store: &'a Store,
    automaton: &'a Automaton,
    conditions: Vec<Formula>,
}

impl Encoder<'_> {
    fn letters(&self, label: Bdd, known: &mut FxHashMap<Bdd, Set>) -> Set {
        let Some(branch) = self.store.labels.branch(label) else {
            return self.space.diagrams.constant(label == Bdd::TRUE);
        };
        if !known.contains_key(&label) {
            let condition = self
                .space
                .set(&self.conditions[self.store.alphabet.signal(branch.variable).index()], 1);
            let set = condition
                .and(&self.letters(branch.high, known))
                .or(&self.letters(branch.low, known).without(&condition));
            known.insert(label, set);
        }
        known[&label].clone()
    }

    fn condition(&self, condition: Bdd, marked: &BTreeMap<usize, Set>) -> Condition {
        let Some(branch) = self.store.conditions.branch(condition) else {
            return Condition::constant(condition == Bdd::TRUE);
        };
        let recurs = marked
            .get(&branch.variable)
            .cloned()
            .map_or(Condition::constant(false), Condition::recurs);
        let [high, low] = [branch.high, branch.low].map(|half| self.condition(half, marked));
        let both = |a: Condition, b: Condition| Condition::junction(true, [a, b]);
        match (branch.high, branch.low) {
            (Bdd::TRUE, _) => Condition::junction(false, [recurs, low]),
            (_, Bdd::TRUE) => Condition::junction(false, [recurs.not(), high]),
            _ => Condition::junction(false, [both(recurs.clone(), high), both(recurs.not(), low)]),
        }
    }

    fn side(&self) -> Side {
        let (space, diagrams, automaton) = (self.space, &self.space.diagrams, self.automaton);
        let alive: Vec<State> =
            automaton.edges.states().filter(|&state| automaton.is_alive(state)).collect();
        let width = (usize::BITS - (alive.len() - 1).leading_zeros()).max(1) as usize;
        let code = |bits: std::ops::Range<usize>, state: State, variable: fn(usize) -> usize| {
            let number = alive.binary_search(&state).unwrap_or(0);
            diagrams.point(
                bits.enumerate().map(|(place, bit)| (variable(bit), number >> place & 1 == 1)),
            )
        };
        let (mut known, mut kept, mut marked) =
            (FxHashMap::default(), Vec::new(), BTreeMap::<usize, Set>::new());
        let bits = space.define(width, |bits| {
            let mut moves = Vec::new();
            for &state in &alive {
                for edge in automaton.live_edges(state) {
                    let taken =
                        code(bits.clone(), state, now).and(&self.letters(edge.label, &mut known));
                    for &mark in self.store.list(edge.colour).iter() {
                        marked
                            .entry(mark)
                            .and_modify(|set| *set = set.or(&taken))
                            .or_insert(taken.clone());
                    }
                    moves.push(taken.and(&code(bits.clone(), edge.target, next)));
                    kept.push(taken);
                }
            }
            // The monitor is in its first state before the first letter, and after one that it rejects.
            let reads = space.begun.and(&diagrams.any(kept.iter().cloned()));
            reads.and(&diagrams.any(moves)).or(&code(bits, START, next).without(&reads))
        });

        // A run ends in one component, and is judged by the condition of that.
        let mut classes: BTreeMap<Bdd, Vec<State>> = BTreeMap::new();
        for component in Cycles::new(self.store, automaton).components([START]).iter() {
            let is_cyclic = component.len() > 1
                || automaton
                    .edges
                    .from(component[0])
                    .iter()
                    .any(|edge| edge.target == component[0]);
            if is_cyclic && automaton.is_alive(component[0]) {
                classes.entry(automaton.conditions[component[0]]).or_default().extend(component);
            }
        }
        let is_uniform = classes.len() == 1;
        let each = classes.into_iter().map(|(condition, states)| {
            let states =
                diagrams.any(states.into_iter().map(|state| code(bits.clone(), state, now)));
            let condition = self.condition(condition, &marked);
            if is_uniform { condition } else { condition.staying_in(&states) }
        });
        let mut ways: Vec<Condition> =
            each.filter(|way| *way != Condition::constant(false)).collect();
        // One of two sets recurs exactly if their union does.
        let single = |way: &mut Condition| matches!(way, Condition::Recurs(_, true));
        let sets: Vec<Set> = ways.extract_if(.., single).map(|way| way.sets()[0].clone()).collect();
        let condition = Condition::junction(
            false,
            ways.into_iter().chain([Condition::recurs(diagrams.any(sets))]),
        );
        Side { condition, ..Side::safety([space.begun.implies(&diagrams.any(kept))]) }
    }
}

impl Space<'_> {
    pub(super) fn monitor(&self, formula: &Formula) -> Result<Side, Error> {
        let fresh = || {
            (
                Store::new(Alphabet::new(limits::SIGNALS, []), self.effort.clone()),
                Translator::default(),
            )
        };
        let ((store, translator), mut conditions) =
            (self.monitors.translator.get_or_init(fresh), Vec::new());
        let mut abstracted = shape(formula, &mut conditions);
        let signals = formula.signals();
        if conditions.len() > signals.len() {
            let position =
                |id: SignalId| signals.iter().position(|&other| other == id).unwrap_or_default();
            abstracted = formula.substitute(&mut |id| Formula::signal(SignalId::new(position(id))));
            conditions = signals.iter().copied().map(Formula::signal).collect();
        }
        let automaton = &*translator.automaton(store, &abstracted)?;
        Ok(match automaton.is_alive(START) {
            true => Encoder { space: self, store, automaton, conditions }.side(),
            false => Side::safety([self.diagrams.constant(false)]),
        })
    }
}
