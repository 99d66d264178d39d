//! Gates beside a controller that notice when a safety assumption has failed.
//!
//! A rule with a bounded horizon, such as `G (a -> X X b)`, is evaluated on the last few steps, with
//! the steps to come as unknown. Any other assumption gets the automaton of its bad prefixes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::automaton::{Alphabet, Bdd, START, State, Store};
use crate::circuit::{Circuit, Wire};
use crate::logic::{Clause, lookahead};
use crate::review::Entry;
use crate::spec::{Error, Formula, Language, Op, Role, Signals, Spec, VariableId};
use crate::translate::Translator;

/// What one alarm stands for.
#[derive(Debug, Clone)]
pub enum Watch {
    Assumption(Entry),
    /// That the bits of an input stand for one of its values.
    Range(VariableId),
}

/// A controller that watches its assumptions. After those of the signals, the circuit has an output
/// for each watch, which is true in the step at which it fails.
#[derive(Debug, Clone)]
pub struct Watched {
    pub circuit: Circuit,
    pub watches: Vec<Watch>,
}

/// Whether a formula surely fails, and whether it surely holds.
type Sure = [Wire; 2];

struct Watcher<'w> {
    circuit: &'w mut Circuit,
    /// For each wire, the latch that holds its last value.
    delays: FxHashMap<Wire, Wire>,
    conditions: FxHashMap<Formula, Wire>,
    known: FxHashMap<(Formula, usize), Sure>,
}

/// That the bits of a Spectra or slugs variable, which count up from its first value, hold a value.
pub fn in_range(circuit: &mut Circuit, signals: &Signals, id: VariableId) -> Wire {
    let (low, high) = signals[id].values().into_inner();
    signals[id].bits.iter().enumerate().fold(Wire::TRUE, |lower, (place, bit)| {
        let is_low = !circuit.outputs[bit.index()];
        if high.abs_diff(low) >> place & 1 == 1 {
            circuit.or(is_low, lower)
        } else {
            circuit.and(is_low, lower)
        }
    })
}

impl Watcher<'_> {
    fn condition(&mut self, formula: &Formula) -> Wire {
        if let Some(&known) = self.conditions.get(formula) {
            return known;
        }
        let args: Vec<Wire> = formula.args().iter().map(|arg| self.condition(arg)).collect();
        let wire = match formula.op() {
            Op::Const(value) => Wire::constant(value),
            Op::Signal(id) => self.circuit.outputs[id.index()],
            Op::Not => !args[0],
            Op::And => self.circuit.all(args),
            Op::Or => self.circuit.any(args),
            Op::Implies => self.circuit.or(!args[0], args[1]),
            Op::Iff => self.circuit.choose(args[0], args[1], !args[1]),
            temporal => unreachable!("{temporal:?} in a condition"),
        };
        self.conditions.insert(formula.clone(), wire);
        wire
    }

    /// What `wire` was so many steps ago, and false before the start.
    fn delayed(&mut self, wire: Wire, steps: usize) -> Wire {
        (0..steps).fold(wire, |wire, _| {
            *self.delays.entry(wire).or_insert_with(|| {
                let latch = self.circuit.add_latch();
                self.circuit.set_next(latch, wire);
                latch
            })
        })
    }

    /// What is known now of a formula whose only temporal operator is `X`, at the step `age` steps ago.
    fn sure(&mut self, formula: &Formula, age: usize) -> Sure {
        if formula.is_boolean() {
            let now = self.condition(formula);
            // A signal and its negation share one latch, which the controller often has already.
            let sign = formula.as_literal().is_none_or(|(_, sign)| sign);
            let held = self.delayed(now.with_sign(sign), age).with_sign(sign);
            return [!held, held];
        }
        if let Some(later) = formula.under(Op::Next) {
            return if age == 0 { [Wire::FALSE; 2] } else { self.sure(later, age - 1) };
        }
        if let Some(&known) = self.known.get(&(formula.clone(), age)) {
            return known;
        }
        let args: Vec<Sure> = formula.args().iter().map(|arg| self.sure(arg, age)).collect();
        let not = |[fails, holds]: Sure| [holds, fails];
        let mut and = |parts: &[Sure]| {
            let fails = self.circuit.any(parts.iter().map(|part| part[0]));
            [fails, self.circuit.all(parts.iter().map(|part| part[1]))]
        };
        let sure = match formula.op() {
            Op::Not => not(args[0]),
            Op::And => and(&args),
            Op::Or => not(and(&args.iter().copied().map(not).collect::<Vec<_>>())),
            Op::Implies => not(and(&[args[0], not(args[1])])),
            _ => {
                let halves = [and(&[args[0], not(args[1])]), and(&[not(args[0]), args[1]])];
                and(&halves.map(not))
            }
        };
        self.known.insert((formula.clone(), age), sure);
        sure
    }

    /// That `body` is now seen to have failed, at the first step or, if `is_invariant`, at any.
    fn bounded(&mut self, body: &Formula, is_invariant: bool) -> Wire {
        let (mut alarms, mut earlier) = (Vec::new(), Wire::FALSE);
        for age in 0..=lookahead(body).unwrap_or(0) {
            let (fails, has_begun) = (self.sure(body, age)[0], self.delayed(Wire::TRUE, age));
            let is_due = if is_invariant { Wire::TRUE } else { !self.delayed(Wire::TRUE, age + 1) };
            let fails = self.circuit.all([fails, has_begun, is_due]);
            alarms.push(self.circuit.and(fails, !earlier));
            earlier = self.delayed(fails, 1);
        }
        self.circuit.any(alarms)
    }

    fn letters(&mut self, store: &Store, label: Bdd, known: &mut FxHashMap<Bdd, Wire>) -> Wire {
        let Some(branch) = store.labels.branch(label) else {
            return Wire::constant(label == Bdd::TRUE);
        };
        if !known.contains_key(&label) {
            let [high, low] =
                [branch.high, branch.low].map(|half| self.letters(store, half, known));
            let signal = self.circuit.outputs[store.alphabet.signal(branch.variable).index()];
            known.insert(label, self.circuit.choose(signal, high, low));
        }
        known[&label]
    }

    /// With a latch for each state. That of the first state is inverted, since latches start at 0.
    fn by_automaton(&mut self, formula: &Formula, signal_count: usize) -> Result<Wire, Error> {
        let store = Store::new(Alphabet::new(signal_count, formula.signals()), Rc::default());
        let automaton = Translator::default().automaton(&store, formula)?;
        if !automaton.is_alive(START) {
            return Ok(!self.delayed(Wire::TRUE, 1));
        }
        let states: Vec<State> = automaton.edges.states().collect();
        let latches: Vec<Wire> = states.iter().map(|_| self.circuit.add_latch()).collect();
        let (mut arrivals, mut known) = (vec![Vec::new(); states.len()], FxHashMap::default());
        for &state in states.iter().filter(|&&state| automaton.is_alive(state)) {
            for edge in automaton.edges.from(state) {
                let letters = self.letters(&store, edge.label, &mut known);
                arrivals[edge.target]
                    .push(self.circuit.and(latches[state].with_sign(state != START), letters));
            }
        }
        let mut alarms = Vec::new();
        for (state, ways) in states.into_iter().zip(arrivals) {
            let arrives = self.circuit.any(ways);
            self.circuit.set_next(latches[state], arrives.with_sign(state != START));
            alarms.extend((!automaton.is_alive(state)).then_some(arrives));
        }
        Ok(self.circuit.any(alarms))
    }

    fn alarm(&mut self, assumption: &Formula, signal_count: usize) -> Result<Wire, Error> {
        let mut alarms = Vec::new();
        for part in assumption.conjuncts() {
            alarms.push(match Clause::of(&part) {
                Some(Clause::Initial(body)) => self.bounded(&body, false),
                Some(Clause::Step(body)) => self.bounded(&body, true),
                Some(Clause::Justice(_) | Clause::Response { .. }) => Wire::FALSE,
                None => self.by_automaton(&part, signal_count)?,
            });
        }
        Ok(self.circuit.any(alarms))
    }
}

impl Watched {
    pub fn new(spec: &Spec, controller: &Circuit) -> Result<Watched, Error> {
        let (signals, mut circuit, mut alarms) = (&spec.signals, controller.clone(), Vec::new());
        let (delays, conditions, known) = Default::default();
        let mut watcher = Watcher { circuit: &mut circuit, delays, conditions, known };
        for entry in Entry::all(spec, true) {
            alarms
                .push((watcher.alarm(&entry.formula(), signals.len())?, Watch::Assumption(entry)));
        }
        for id in signals.variables().filter(|&id| signals[id].role == Role::Input) {
            if signals.language != Language::Tlsf {
                alarms.push((!in_range(&mut circuit, signals, id), Watch::Range(id)));
            }
        }
        let (alarms, watches): (Vec<Wire>, _) =
            alarms.into_iter().filter(|one| one.0 != Wire::FALSE).unzip();
        circuit.outputs.extend(alarms);
        Ok(Watched { circuit: circuit.optimized(), watches })
    }
}
