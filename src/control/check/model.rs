//! A circuit as constraints on bits. A state holds the latches and the signals of one step.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::system::{Constraints, System, clustered};
use super::tableau::Promise;
use crate::circuit::{Circuit, Latch, Node, Wire};
use crate::effort::Effort;
use crate::logic::diagram::{Diagrams, Set, next, now};
use crate::spec::{Formula, Role, SignalId, Spec};

pub struct Model {
    pub diagrams: Diagrams,
    /// The bit of each signal.
    pub bits: Vec<usize>,
    machine: Constraints,
    pub(super) steps: RefCell<FxHashMap<(Formula, bool), Set>>,
    pub(super) promises: RefCell<FxHashMap<Formula, Promise>>,
}

impl Model {
    /// Without a circuit the outputs are free. Either way, the inputs stay within their ranges.
    pub fn new(spec: &Spec, circuit: Option<&Circuit>, effort: Rc<Effort>) -> Model {
        let (signals, diagrams) = (&spec.signals, Diagrams::new(effort));
        // A latch that holds the last value of a signal goes right beside that signal.
        let latches = circuit.map_or(&[][..], Circuit::latches);
        let copy_of = |id: SignalId| {
            let own = circuit?.outputs[id.index()].index();
            latches.iter().position(|latch| own != 0 && latch.next.index() == own)
        };
        let copies: Vec<Option<usize>> = signals.ids().map(copy_of).collect();
        let own_block =
            |index: usize| (!copies.contains(&Some(index))).then(|| diagrams.add_block(1).start);
        let mut latch_bits: Vec<Option<usize>> = (0..latches.len()).map(own_block).collect();
        let mentioned = spec.requirements().iter().flat_map(|one| one.body.signals());
        let mut bits = vec![None; signals.len()];
        for variable in mentioned.chain(signals.ids()).map(|id| &signals[signals.owner(id)]) {
            for id in variable.bits.iter().rev() {
                if bits[id.index()].is_none() {
                    let copy = copies[id.index()].filter(|&copy| latch_bits[copy].is_none());
                    let block = diagrams.add_block(1 + usize::from(copy.is_some()));
                    copy.into_iter().for_each(|copy| latch_bits[copy] = Some(block.start));
                    bits[id.index()] = Some(block.end - 1);
                }
            }
        }
        let (machine, steps, promises) = Default::default();
        let mut model = Model {
            diagrams,
            bits: bits.into_iter().flatten().collect(),
            machine,
            steps,
            promises,
        };
        let ranges = signals.ranges(Role::Input);
        let mut invariants: Vec<Set> = ranges.iter().map(|range| model.steps(range)).collect();
        if let Some(circuit) = circuit {
            let latch_bits: Vec<usize> = latch_bits.into_iter().flatten().collect();
            invariants.extend(model.wire_up(spec, circuit, &latch_bits));
        }
        let invariants = clustered(invariants);
        model.machine.steps.extend(invariants.iter().map(Set::primed));
        model.machine.start.extend(invariants);
        model
    }

    pub fn signal(&self, id: SignalId, is_next: bool) -> Set {
        let bit = self.bits[id.index()];
        self.diagrams.literal(if is_next { next(bit) } else { now(bit) }, true)
    }

    /// Adds the rules of the latches, and returns those of the outputs.
    fn wire_up(&mut self, spec: &Spec, circuit: &Circuit, latch_bits: &[usize]) -> Vec<Set> {
        let (diagrams, nodes) = (&self.diagrams, circuit.nodes());
        let mut uses = vec![0; nodes.len()];
        let operands = (0..nodes.len()).filter_map(|index| circuit.operands(Wire::of_node(index)));
        let nexts = circuit.latches().iter().map(|latch| latch.next);
        nexts.chain(operands.flatten()).for_each(|wire| uses[wire.index()] += 1);
        let mut drivers: FxHashMap<usize, Vec<SignalId>> = FxHashMap::default();
        for id in spec.signals.with_role(Role::Output) {
            drivers.entry(circuit.outputs[id.index()].index()).or_default().push(id);
        }
        let (mut values, mut invariants) = (Vec::<Set>::new(), Vec::new());
        // A value is let go after its last use, or the diagrams would fill up with inner gates.
        let mut take = |wire: Wire, values: &mut Vec<Set>| {
            let value = values[wire.index()].clone();
            uses[wire.index()] -= 1;
            if uses[wire.index()] == 0 {
                values[wire.index()] = diagrams.constant(false);
            }
            if wire.is_negated() { value.not() } else { value }
        };
        for (index, &node) in nodes.iter().enumerate() {
            let mut value = match node {
                Node::False => diagrams.constant(false),
                Node::Input(input) => self.signal(SignalId::new(input), false),
                Node::Latch(latch) => diagrams.literal(now(latch_bits[latch]), true),
                Node::And(a, b) => take(a, &mut values).and(&take(b, &mut values)),
            };
            for &id in drivers.get(&index).into_iter().flatten() {
                let own = diagrams
                    .literal(now(self.bits[id.index()]), !circuit.outputs[id.index()].is_negated());
                invariants.push(own.iff(&value));
                // The gates after an output read its bit, which keeps their functions small.
                if matches!(node, Node::And(..)) {
                    value = own;
                }
            }
            values.push(value);
        }
        let rule = |(latch, &bit): (&Latch, &usize)| {
            diagrams.literal(next(bit), true).iff(&take(latch.next, &mut values))
        };
        self.machine.steps =
            clustered(circuit.latches().iter().zip(latch_bits).map(rule).collect());
        self.machine.start.push(diagrams.point(latch_bits.iter().map(|&bit| (now(bit), false))));
        invariants
    }

    /// The runs of the circuit that satisfy all of `parts`, which are in normal form.
    pub fn system(&self, parts: &[Formula]) -> System {
        let mut own = Constraints::default();
        parts.iter().for_each(|part| self.require(part, &mut own));
        self.system_with(own)
    }

    pub fn system_with(&self, own: Constraints) -> System {
        let Constraints { start, steps, .. } = self.machine.clone();
        let all = Constraints {
            start: [start, own.start].concat(),
            steps: [clustered(own.steps), steps].concat(),
            fair: own.fair,
        };
        System::new(&self.diagrams, all)
    }
}
