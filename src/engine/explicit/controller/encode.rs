//! From a machine to gates. Its states are numbered in binary, and spare numbers are don't-cares.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::automaton::{Bdd, Label};
use crate::circuit::{Circuit, Interval, Projections, Wire};
use crate::engine::explicit::Explicit;
use crate::logic::diagram::{Diagrams, Set, now};
use crate::spec::SignalId;

/// The first bits of the diagrams hold the state, and a bit for each variable of the labels follows.
const STATE_BITS: usize = 32;

/// Earlier choices narrow down what later ones care about, while that set has at most so many nodes.
const LARGEST_CARE: usize = 2_000;

pub struct Encoder<'e> {
    engine: &'e Explicit<'e>,
    diagrams: Diagrams,
    letters: RefCell<FxHashMap<Label, Set>>,
}

fn gates(
    mut interval: Interval,
    circuit: &mut Circuit,
    wires: &FxHashMap<usize, Wire>,
) -> (Wire, Set) {
    interval.narrow(&interval.support());
    interval.gates(circuit, &|variable| wires[&variable])
}

impl<'e> Encoder<'e> {
    pub fn new(engine: &'e Explicit<'e>) -> Self {
        let diagrams = Diagrams::new(engine.store.effort.clone());
        for _ in 0..STATE_BITS + engine.store.alphabet.len() {
            diagrams.add_block(1);
        }
        Encoder { engine, diagrams, letters: RefCell::default() }
    }

    fn variable(&self, id: SignalId) -> usize {
        now(STATE_BITS + self.engine.store.alphabet.variable(id))
    }

    fn letters(&self, label: Label) -> Set {
        let Some(branch) = self.engine.store.labels.branch(label) else {
            return self.diagrams.constant(label == Bdd::TRUE);
        };
        let known = self.letters.borrow().get(&label).cloned();
        known.unwrap_or_else(|| {
            let literal = self.diagrams.literal(now(STATE_BITS + branch.variable), true);
            let set = literal
                .and(&self.letters(branch.high))
                .or(&self.letters(branch.low).without(&literal));
            self.letters.borrow_mut().insert(label, set.clone());
            set
        })
    }

    /// A circuit whose outputs are the values of `outputs`.
    pub fn circuit(&self, machine: &Machine, outputs: &[SignalId]) -> Circuit {
        let (diagrams, spec, labels) =
            (&self.diagrams, self.engine.spec, &self.engine.store.labels);
        let width = (usize::BITS - (machine.len() - 1).leading_zeros()) as usize;
        let over_states = |letters: &dyn Fn(usize) -> Label| {
            diagrams.any((0..machine.len()).map(|state| {
                let bits = (0..width).map(|bit| (now(bit), state >> bit & 1 == 1));
                diagrams.point(bits).and(&self.letters(letters(state)))
            }))
        };
        let mut circuit = Circuit::new(spec.signals.len());
        let latches: Vec<Wire> = (0..width).map(|_| circuit.add_latch()).collect();
        let mut wires: FxHashMap<usize, Wire> = (0..width).map(now).zip(latches.clone()).collect();
        let inputs = spec.signals.ids().filter(|&id| spec.signals.is_input(id));
        wires.extend(inputs.map(|id| (self.variable(id), circuit.input(id.index()))));

        let allowed = over_states(&|state| labels.any(machine[state].iter().map(|one| one.0)));
        let chosen: Vec<usize> = outputs.iter().map(|&id| self.variable(id)).collect();
        let projections = Projections::new(&allowed, &chosen);
        let mut care = diagrams.constant(true);
        for &variable in &chosen {
            let Some(interval) = projections.interval(variable) else { continue };
            let (wire, function) = gates(interval.within(&care), &mut circuit, &wires);
            let narrower = care.and(&diagrams.literal(variable, true).iff(&function));
            if narrower.node_count() <= LARGEST_CARE {
                care = narrower;
            }
            wires.insert(variable, wire);
            circuit.outputs.push(wire);
        }
        for (bit, &latch) in latches.iter().enumerate() {
            let into = |value: bool| {
                over_states(&|state| {
                    let moves = machine[state].iter().filter(|one| {
                        one.1.is_some_and(|target| (target.index() >> bit & 1 == 1) == value)
                    });
                    labels.any(moves.map(|one| one.0))
                })
            };
            let interval = Interval { on: into(true), off: into(false) }.within(&care);
            let wire = gates(interval, &mut circuit, &wires).0;
            circuit.set_next(latch, wire);
        }
        circuit.optimized()
    }
}
