//! From a formula to a Boolean combination of small automata.
//!
//! Safety formulas, their negations and `G F p` are translated directly. Spot translates each other
//! shape of requirement once, with its Boolean subformulas as plain propositions. Automata are then
//! merged for as long as the result stays small.

pub mod bounded;
pub mod by_spot;
mod direct;
mod merge;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::automaton::{
    Automaton, Bdd, Goal, Label, Store, from_explicit, from_parity, product, reduce, reduce_within,
    simplify, to_small_parity,
};
use crate::logic::{gather, negation_normal, quantifier, spread};
use crate::spec::{Error, ExplicitAutomaton, Formula, Op, SignalId};
use bounded::as_clauses;
use merge::{Context, Mergeable, Merger};

#[derive(Default)]
pub struct Translator {
    shapes: RefCell<FxHashMap<Formula, Arc<ExplicitAutomaton>>>,
    leaves: RefCell<FxHashMap<(Formula, Context), Rc<Automaton>>>,
    merger: Merger,
}

const TOP: Context = Context { care: Bdd::TRUE, neutral: true };

impl Translator {
    pub fn goal(&self, store: &Store, formula: &Formula) -> Result<Goal, Error> {
        self.plan(store, &spread(&negation_normal(formula, true)), TOP)
    }

    /// One reduced automaton for the formula.
    pub fn automaton(&self, store: &Store, formula: &Formula) -> Result<Rc<Automaton>, Error> {
        Ok(Rc::new(simplify(store, &whole(store, self.goal(store, formula)?))))
    }

    fn plan(&self, store: &Store, formula: &Formula, outer: Context) -> Result<Goal, Error> {
        if formula.is_boolean() || !matches!(formula.op(), Op::And | Op::Or) {
            return match as_clauses(store, &gather(formula)) {
                Some(clauses) => self.plan(store, &clauses, outer),
                None => self.leaf(store, formula, outer).map(Goal::Automaton),
            };
        }
        let neutral = formula.op() == Op::And;
        let (mut initial, mut invariants, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for part in formula.args() {
            match part.under(quantifier(neutral)).filter(|body| body.is_boolean()) {
                Some(body) => invariants.push(body.clone()),
                None if part.is_boolean() => initial.push(part.clone()),
                None => others.push(part.clone()),
            }
        }
        let invariant = Formula::junction(neutral, invariants);
        let care = store.labels.and(outer.care, store.label(&invariant.with_sign(neutral)));
        let first = [
            Formula::new(quantifier(neutral), vec![invariant]),
            Formula::junction(neutral, initial),
        ];
        let (mut automata, mut nested) = (Vec::new(), Vec::new());
        for part in &first {
            automata.push(Mergeable::new(
                store,
                self.leaf(store, part, Context { neutral, ..outer })?,
                part,
            ));
        }
        let context = Context { care, neutral };
        if care != Bdd::FALSE {
            for part in &others {
                match self.plan(store, part, context)? {
                    Goal::Automaton(automaton) => {
                        automata.push(Mergeable::new(store, automaton, part))
                    }
                    junction => nested.push(junction),
                }
            }
        }
        let automata = self.merger.merge_all(store, automata, Context { neutral, ..outer });
        let mut parts: Vec<Goal> =
            automata.into_iter().map(Goal::Automaton).chain(nested).collect();
        Ok(match parts.len() {
            0 => Goal::Automaton(Rc::new(Automaton::constant(neutral))),
            1 => parts.remove(0),
            _ => Goal::Junction(neutral, parts),
        })
    }

    fn leaf(
        &self,
        store: &Store,
        formula: &Formula,
        context: Context,
    ) -> Result<Rc<Automaton>, Error> {
        let context = if context.care == Bdd::TRUE { TOP } else { context };
        let key = (formula.clone(), context);
        if let Some(known) = self.leaves.borrow().get(&key) {
            return Ok(known.clone());
        }
        let automaton = match (formula.op(), formula.args()) {
            (Op::Const(value), _) => Automaton::constant(value),
            _ if context != TOP => reduce_within(
                store,
                &*self.leaf(store, formula, TOP)?,
                context.care,
                !context.neutral,
            ),
            (Op::Iff, [left, right]) if !formula.is_boolean() => {
                let sides = [self.plan(store, left, TOP)?, self.plan(store, right, TOP)?]
                    .map(|side| thinned(store, whole(store, side)));
                let neither = Goal::all(sides.iter().map(|side| Rc::new(side.complement(store))));
                reduce(
                    store,
                    &product(store, &Goal::Junction(false, vec![Goal::all(sides), neither])),
                )
            }
            _ => match direct::automaton(store, formula) {
                Some(automaton) => automaton,
                None => self.by_spot(store, &gather(formula))?,
            },
        };
        Ok(self.leaves.borrow_mut().entry(key).or_insert(Rc::new(automaton)).clone())
    }

    fn by_spot(&self, store: &Store, formula: &Formula) -> Result<Automaton, Error> {
        let mut propositions = Vec::new();
        let mut shape = abstracted(store, formula, &mut propositions);
        // Spot's time doubles with each proposition, and there may be more of them than signals.
        let signals = formula.signals();
        if propositions.len() > signals.len() {
            propositions = signals.iter().map(|&id| store.signal(id)).collect();
            let numbers: FxHashMap<SignalId, usize> = signals.into_iter().zip(0..).collect();
            shape = formula.substitute(&mut |id| Formula::signal(SignalId::new(numbers[&id])));
        }
        let known = self.shapes.borrow().get(&shape).cloned();
        let explicit = match known {
            Some(known) => known,
            None => by_spot::translate(&shape, propositions.len(), &store.effort)?,
        };
        self.shapes.borrow_mut().insert(shape, explicit.clone());
        Ok(reduce(store, &from_explicit(store, &explicit, &|id| propositions[id.index()])))
    }
}

fn whole(store: &Store, goal: Goal) -> Rc<Automaton> {
    match goal {
        Goal::Automaton(automaton) => automaton,
        junction => Rc::new(reduce(store, &product(store, &junction))),
    }
}

/// A conjunction of n formulas `G F a` has 2^n edges, but as a parity automaton only about n^2.
fn thinned(store: &Store, automaton: Rc<Automaton>) -> Rc<Automaton> {
    const WIDE: usize = 32;
    let edges = &automaton.edges;
    let parity = (edges.edge_count() > WIDE * edges.state_count())
        .then(|| to_small_parity(store, &automaton, WIDE))
        .flatten();
    parity
        .filter(|parity| parity.edge_count() < edges.edge_count())
        .map_or(automaton, |parity| Rc::new(from_parity(store, &parity)))
}

/// Replaces each largest Boolean subformula by a proposition, whose letters go to `propositions`.
fn abstracted(store: &Store, formula: &Formula, propositions: &mut Vec<Label>) -> Formula {
    if !formula.is_boolean() {
        return formula.map(|arg| abstracted(store, arg, propositions));
    }
    let label = store.label(formula);
    if let Some(value) = label.as_constant() {
        return Formula::constant(value);
    }
    let opposite = store.labels.not(label);
    let index = propositions
        .iter()
        .position(|&known| known == label || known == opposite)
        .unwrap_or_else(|| {
            propositions.push(label);
            propositions.len() - 1
        });
    Formula::literal(SignalId::new(index), propositions[index] == label)
}
