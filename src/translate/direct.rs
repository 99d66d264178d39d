//! Automata for the plainest formulas, made without Spot.
//!
//! A safety formula is followed letter by letter. A state is a Boolean function of what is still
//! owed, and a trace is accepted unless that becomes false (Esparza, Křetínský and Sickert, 2020).

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automaton::{Automaton, Bdd, Edge, Label, START, State, Store, merge_parallel, reduce};
use crate::logic::{lookahead, negation_normal};
use crate::spec::{Formula, Op};

/// Past this, Spot's simplifications are the better bet.
const MOST_STATES: usize = 20_000;

/// A reduced automaton for a formula in negation normal form, if it is of a shape that is known here.
pub fn automaton(store: &Store, formula: &Formula) -> Option<Automaton> {
    if is_safety(formula) {
        return safety(store, formula);
    }
    let opposite = negation_normal(formula, false);
    let plain = |formula: &Formula| match formula.under(Op::Always)?.under(Op::Eventually) {
        Some(goal) if goal.is_boolean() => Some(recurrence(store, store.label(goal))),
        _ => None,
    };
    let complement = if is_safety(&opposite) { safety(store, &opposite) } else { plain(&opposite) };
    complement.map(|automaton| automaton.complement(store)).or_else(|| plain(formula))
}

fn is_safety(formula: &Formula) -> bool {
    match formula.op() {
        _ if formula.is_boolean() => true,
        Op::And | Op::Or | Op::Next | Op::Always | Op::WeakUntil | Op::Release => {
            formula.args().iter().all(is_safety)
        }
        Op::Iff => lookahead(formula).is_some(),
        Op::Const(_) | Op::Signal(_) | Op::Not | Op::Implies | Op::Eventually | Op::Until => false,
    }
}

fn recurrence(store: &Store, goal: Label) -> Automaton {
    let (mark, mut automaton) = (store.fresh_marks(1), Automaton::default());
    let met = Edge { label: goal, target: START, colour: store.marks([mark]) };
    let missed = Edge::plain(store.labels.not(goal), START);
    automaton.push(store.conditions.variable(mark), [missed, met]);
    reduce(store, &automaton)
}

fn safety(store: &Store, formula: &Formula) -> Option<Automaton> {
    let letters = formula.signals().into_iter().map(|id| store.alphabet.variable(id) + 1);
    let debts = Debts { store, first: letters.max().unwrap_or(0), all: RefCell::default() };
    let mut states = vec![debts.owed(formula, 0)];
    let mut numbers = FxHashMap::from_iter([(states[0], START)]);
    let (mut automaton, mut steps, mut splits) =
        (Automaton::default(), FxHashMap::default(), FxHashMap::default());
    while let Some(&state) = states.get(automaton.conditions.len()) {
        let step = store.labels.compose_cached(state, &|debt| debts.step(debt), &mut steps);
        let edge = |&(rest, label): &(Bdd, Label)| {
            let target = *numbers.entry(rest).or_insert_with(|| {
                states.push(rest);
                State::new(states.len() - 1)
            });
            Edge::plain(label, target)
        };
        let mut edges: Vec<Edge> = debts.split(step, &mut splits).iter().map(edge).collect();
        store.spend(edges.len());
        merge_parallel(&store.labels, &mut edges);
        automaton.push(Bdd::constant(state != Bdd::FALSE), edges);
        if states.len() > MOST_STATES {
            return None;
        }
    }
    Some(reduce(store, &automaton))
}

/// What has to hold at some step: a set of letters, or a formula under `G`, `W` or `R`.
#[derive(Clone, PartialEq)]
enum Debt {
    Letter(Label),
    Lasting(Formula),
}

/// What is left owing after a step, each with the letters that leave it.
type Outcomes = Rc<[(Bdd, Label)]>;

/// A variable for each debt and delay. They come after the variables of the letters.
struct Debts<'s> {
    store: &'s Store,
    first: usize,
    all: RefCell<Vec<(Debt, usize)>>,
}

impl Debts<'_> {
    fn variable(&self, debt: Debt, delay: usize) -> Bdd {
        let (mut all, key) = (self.all.borrow_mut(), (debt, delay));
        let index = all.iter().position(|known| *known == key).unwrap_or(all.len());
        if index == all.len() {
            all.push(key);
        }
        self.store.labels.variable(self.first + index)
    }

    /// The formula from its Boolean operators down to the parts that `part` gives a function for.
    fn combined(&self, formula: &Formula, part: &dyn Fn(&Formula) -> Bdd) -> Bdd {
        let (labels, args) = (&self.store.labels, formula.args());
        let each = args.iter().map(|arg| self.combined(arg, part));
        match formula.op() {
            _ if formula.is_boolean() => part(formula),
            Op::And => labels.all(each),
            Op::Or => labels.any(each),
            Op::Iff => each.fold(Bdd::TRUE, |a, b| labels.choose(a, b, labels.not(b))),
            _ => part(formula),
        }
    }

    /// That the formula holds after `delay` more steps.
    fn owed(&self, formula: &Formula, delay: usize) -> Bdd {
        let labels = &self.store.labels;
        self.combined(formula, &|part| match part.under(Op::Next) {
            Some(later) => self.owed(later, delay + 1),
            None if part.is_boolean() => {
                let label = self.store.label(part);
                let (plain, is_negated) = (label.min(labels.not(label)), labels.not(label) < label);
                let debt = match plain.as_constant() {
                    Some(_) => plain,
                    None => self.variable(Debt::Letter(plain), delay),
                };
                if is_negated { labels.not(debt) } else { debt }
            }
            None => self.variable(Debt::Lasting(part.clone()), delay),
        })
    }

    /// The formula as a function of this step's letter and of what is owed from the next step on.
    fn unfolded(&self, formula: &Formula) -> Bdd {
        let labels = &self.store.labels;
        self.combined(formula, &|part| {
            let (arg, again) = (|at: usize| self.unfolded(&part.args()[at]), || self.owed(part, 0));
            match part.op() {
                Op::Next => self.owed(&part.args()[0], 0),
                Op::Always => labels.and(arg(0), again()),
                Op::WeakUntil => labels.or(arg(1), labels.and(arg(0), again())),
                Op::Release => labels.and(arg(1), labels.or(arg(0), again())),
                _ => self.store.label(part),
            }
        })
    }

    fn step(&self, variable: usize) -> Bdd {
        let (debt, delay) = self.all.borrow()[variable - self.first].clone();
        match (debt, delay) {
            (debt, 1..) => self.variable(debt, delay - 1),
            (Debt::Letter(label), 0) => label,
            (Debt::Lasting(formula), 0) => self.unfolded(&formula),
        }
    }

    fn split(&self, step: Bdd, known: &mut FxHashMap<Bdd, Outcomes>) -> Outcomes {
        let labels = &self.store.labels;
        let Some(branch) = labels.branch(step).filter(|branch| branch.variable < self.first) else {
            return [(step, Bdd::TRUE)].into();
        };
        if let Some(outcomes) = known.get(&step) {
            return outcomes.clone();
        }
        let mut all = Vec::new();
        for (half, value) in [(branch.low, false), (branch.high, true)] {
            let literal = labels.literal(branch.variable, value);
            let outcomes = self.split(half, known);
            all.extend(outcomes.iter().map(|&(rest, label)| (rest, labels.and(literal, label))));
        }
        all.sort_by_key(|outcome| outcome.0);
        let joined = |same: &[(Bdd, Label)]| (same[0].0, labels.any(same.iter().map(|one| one.1)));
        let outcomes: Outcomes = all.chunk_by(|a, b| a.0 == b.0).map(joined).collect();
        self.store.spend(all.len());
        known.entry(step).or_insert(outcomes).clone()
    }
}
