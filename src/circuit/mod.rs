//! Sequential circuits as and-inverter graphs, and how to get small ones from BDDs.
//!
//! In a controller, input `k` and output `k` both stand for signal `k`. So the output of an input
//! signal is that input, and the input of an output signal is not used.

mod extract;
mod factor;
mod resubstitute;
mod sweep;
mod tables;
#[cfg(test)]
mod tests;

use std::ops::Not;

use rustc_hash::FxHashMap;

pub use extract::{Interval, Projections, halves};

/// A node or its negation, numbered as AIGER numbers literals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    pub fn constant(value: bool) -> Wire {
        Wire(value.into())
    }

    pub fn of_node(index: usize) -> Wire {
        Wire(2 * index as u32)
    }

    /// The index of its node.
    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn with_sign(self, positive: bool) -> Wire {
        if positive { self } else { !self }
    }

    /// What it becomes when each node is replaced by its entry of `images`.
    pub fn mapped(self, images: &[Wire]) -> Wire {
        images[self.index()].with_sign(!self.is_negated())
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Node {
    False,
    Input(usize),
    Latch(usize),
    /// Both operands are earlier nodes.
    And(Wire, Wire),
}

/// A bit of memory, which starts at 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Latch {
    pub now: Wire,
    pub next: Wire,
}

#[derive(Debug, Clone)]
pub struct Circuit {
    /// The constant, then the inputs, then latches and gates as they were made.
    nodes: Vec<Node>,
    gates: FxHashMap<(Wire, Wire), Wire>,
    input_count: usize,
    latches: Vec<Latch>,
    pub outputs: Vec<Wire>,
}

impl Circuit {
    pub fn new(input_count: usize) -> Circuit {
        let nodes = [Node::False].into_iter().chain((0..input_count).map(Node::Input)).collect();
        let (gates, latches, outputs) = Default::default();
        Circuit { nodes, gates, input_count, latches, outputs }
    }

    pub fn input(&self, index: usize) -> Wire {
        Wire::of_node(1 + index)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn latches(&self) -> &[Latch] {
        &self.latches
    }

    pub fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// A latch that stays 0 until [`Circuit::set_next`] says otherwise.
    pub fn add_latch(&mut self) -> Wire {
        let now = Wire::of_node(self.nodes.len());
        self.nodes.push(Node::Latch(self.latches.len()));
        self.latches.push(Latch { now, next: Wire::FALSE });
        now
    }

    pub fn set_next(&mut self, latch: Wire, next: Wire) {
        match self.nodes[latch.index()] {
            Node::Latch(index) => self.latches[index].next = next,
            other => unreachable!("{other:?} is no latch"),
        }
    }

    /// The operands of the gate behind a wire, whatever the wire's sign.
    pub fn operands(&self, wire: Wire) -> Option<[Wire; 2]> {
        if let Node::And(a, b) = self.nodes[wire.index()] { Some([a, b]) } else { None }
    }

    /// Equal gates are shared, and a gate that one of its operands makes trivial is not made.
    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        let (a, b) = (a.min(b), a.max(b));
        if a == Wire::FALSE || a == !b {
            return Wire::FALSE;
        }
        if a == Wire::TRUE || a == b {
            return b;
        }
        if let Some(&known) = self.gates.get(&(a, b)) {
            return known;
        }
        if let Some(inner) = self.operands(b) {
            match (b.is_negated(), inner.contains(&a), inner.contains(&!a)) {
                (false, true, _) => return b,
                (false, _, true) => return Wire::FALSE,
                (true, _, true) => return a,
                _ => {}
            }
        }
        let gate = Wire::of_node(self.nodes.len());
        self.nodes.push(Node::And(a, b));
        self.gates.insert((a, b), gate);
        gate
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn choose(&mut self, condition: Wire, high: Wire, low: Wire) -> Wire {
        match (high, low) {
            _ if high == low => high,
            (Wire::TRUE, _) => self.or(condition, low),
            (_, Wire::TRUE) => self.or(!condition, high),
            _ => {
                let halves = [self.and(condition, high), self.and(!condition, low)];
                self.or(halves[0], halves[1])
            }
        }
    }

    /// Pairs that have a gate already are joined first, and the rest in one order, so that
    /// conjunctions with operands in common share gates.
    pub fn all(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        const MOST_SEARCHED: usize = 24;
        let mut wires: Vec<Wire> = wires.into_iter().collect();
        wires.sort_unstable_by(|a, b| b.cmp(a));
        wires.dedup();
        while let count @ 2.. = wires.len() {
            let nearest = count.saturating_sub(MOST_SEARCHED);
            let mut pairs =
                (nearest..count).rev().flat_map(|j| (nearest..j).rev().map(move |i| (i, j)));
            let has_gate = |&(i, j): &(usize, usize)| {
                self.gates.contains_key(&(wires[i].min(wires[j]), wires[i].max(wires[j])))
            };
            let (i, j) = pairs.find(has_gate).unwrap_or((count - 2, count - 1));
            let (second, first) = (wires.remove(j), wires.remove(i));
            wires.push(self.and(first, second));
        }
        wires.pop().unwrap_or(Wire::TRUE)
    }

    pub fn any(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        !self.all(wires.into_iter().map(Wire::not))
    }

    /// That the wires, least significant first, hold `number`.
    pub fn holds_number(&mut self, wires: &[Wire], number: usize) -> Wire {
        self.all(
            wires.iter().enumerate().map(|(place, wire)| wire.with_sign(number >> place & 1 == 1)),
        )
    }

    /// Puts a circuit with the same inputs beside this one, and returns the wires of its outputs.
    pub fn include(&mut self, other: &Circuit) -> Vec<Wire> {
        let mut images = Vec::with_capacity(other.nodes.len());
        for &node in &other.nodes {
            images.push(match node {
                Node::False => Wire::FALSE,
                Node::Input(index) => self.input(index),
                Node::Latch(_) => self.add_latch(),
                Node::And(a, b) => self.and(a.mapped(&images), b.mapped(&images)),
            });
        }
        for latch in &other.latches {
            self.set_next(latch.now.mapped(&images), latch.next.mapped(&images));
        }
        other.outputs.iter().map(|wire| wire.mapped(&images)).collect()
    }

    /// The outputs of one step. It moves `state`, which has a value for each latch, on to the next.
    pub fn step(&self, state: &mut [bool], inputs: &[bool]) -> Vec<bool> {
        let mut values: Vec<bool> = Vec::with_capacity(self.nodes.len());
        let of = |wire: Wire, values: &[bool]| values[wire.index()] != wire.is_negated();
        for &node in &self.nodes {
            values.push(match node {
                Node::False => false,
                Node::Input(index) => inputs[index],
                Node::Latch(index) => state[index],
                Node::And(a, b) => of(a, &values) && of(b, &values),
            });
        }
        state.iter_mut().zip(&self.latches).for_each(|(bit, latch)| *bit = of(latch.next, &values));
        self.outputs.iter().map(|&wire| of(wire, &values)).collect()
    }

    /// For each node, whether its value depends on an input of the same step.
    pub fn reads_inputs(&self) -> Vec<bool> {
        let mut reads: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            reads.push(match node {
                Node::And(a, b) => reads[a.index()] || reads[b.index()],
                _ => matches!(node, Node::Input(_)),
            });
        }
        reads
    }
}
