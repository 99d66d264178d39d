//! The value of each node in every step that a circuit can take.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Circuit, Node, Wire};

/// The most pairs of a reachable state and an input.
const MOST_STEPS: usize = 1 << 14;

/// One bit for each step.
pub type Table = Vec<u64>;

#[derive(Clone, Default)]
pub struct Tables {
    /// The words of one table.
    pub width: usize,
    /// The nodes of the inputs that a gate or a latch reads. The tables of the others mean nothing.
    pub inputs: Vec<usize>,
    words: Vec<u64>,
}

impl Tables {
    pub fn word(&self, wire: Wire, at: usize) -> u64 {
        self.words[wire.index() * self.width + at] ^ if wire.is_negated() { u64::MAX } else { 0 }
    }

    /// Each word of a node's table, from the same word of other tables.
    pub fn set(&mut self, node: usize, value: impl Fn(&dyn Fn(Wire) -> u64) -> u64) {
        for at in 0..self.width {
            self.words[node * self.width + at] = value(&|wire| self.word(wire, at));
        }
    }

    /// For each of `states` with each value of the nodes `inputs`. Steps repeat to fill the last word.
    fn over(circuit: &Circuit, inputs: &[usize], states: &[Vec<bool>]) -> Tables {
        let count = states.len() << inputs.len();
        let width = count.div_ceil(64);
        let mut tables =
            Tables { width, inputs: inputs.to_vec(), words: vec![0; width * circuit.nodes.len()] };
        for (node, &kind) in circuit.nodes.iter().enumerate() {
            let place = inputs.binary_search(&node).ok();
            let is_high = |step: usize| match (kind, place) {
                (Node::Latch(latch), _) => states[step >> inputs.len()][latch],
                (_, place) => place.is_some_and(|place| step >> place & 1 == 1),
            };
            match kind {
                Node::And(a, b) => tables.set(node, |word| word(a) & word(b)),
                Node::False | Node::Input(_) if place.is_none() => {}
                _ => (0..64 * width)
                    .filter(|&step| is_high(if step < count { step } else { 0 }))
                    .for_each(|step| {
                        tables.words[node * width + step / 64] |= 1 << (step % 64);
                    }),
            }
        }
        tables
    }

    /// `None` if there are too many steps, or `patience` runs out.
    pub fn of(circuit: &Circuit, patience: &mut usize) -> Option<Tables> {
        let operands =
            (0..circuit.nodes.len()).filter_map(|gate| circuit.operands(Wire::of_node(gate)));
        let read = operands
            .flatten()
            .chain(circuit.latches.iter().map(|latch| latch.next))
            .map(Wire::index);
        let inputs =
            BTreeSet::from_iter(read.filter(|node| (1..=circuit.input_count).contains(node)));
        let inputs =
            Some(Vec::from_iter(inputs)).filter(|all| all.len() <= MOST_STEPS.ilog2() as usize)?;
        let mut states = vec![vec![false; circuit.latches.len()]];
        let (mut seen, mut done) = (FxHashSet::from_iter(states.clone()), 0);
        let mut next = states[0].clone();
        while done < states.len() {
            let steps = (states.len() - done) << inputs.len();
            let work = steps.div_ceil(64)
                * (circuit.nodes.len() + 64 * (inputs.len() + circuit.latches.len()));
            *patience = patience
                .checked_sub(work)
                .filter(|_| states.len() << inputs.len() <= MOST_STEPS)?;
            let tables = Tables::over(circuit, &inputs, &states[done..]);
            done = states.len();
            for step in 0..steps {
                let values = circuit
                    .latches
                    .iter()
                    .map(|latch| tables.word(latch.next, step / 64) >> (step % 64) & 1 == 1);
                next.iter_mut().zip(values).for_each(|(bit, value)| *bit = value);
                if !seen.contains(&next) {
                    seen.insert(next.clone());
                    states.push(next.clone());
                }
            }
        }
        Some(Tables::over(circuit, &inputs, &states))
    }
}
