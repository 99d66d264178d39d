//! Gates for the outputs of a strategy, and for the bits of state that they read.

use rustc_hash::FxHashMap;

use super::modes::{Mode, Modes};
use crate::circuit::{Circuit, Interval, Projections, Wire};
use crate::engine::symbolic::model::Space;
use crate::logic::diagram::{Set, next, now};
use crate::spec::Role;

/// Up to this many nodes, every variable of an interval is tried for whether it can go.
const LARGEST_NARROWED: usize = 1_000;

struct Wiring<'w> {
    space: &'w Space<'w>,
    modes: &'w Modes<'w>,
    /// For each mode, the relation that the outputs are taken from, and that of the flags.
    choices: Vec<[Projections; 2]>,
    /// The states of all modes.
    states: Set,
    circuit: Circuit,
    wires: FxHashMap<usize, Wire>,
    /// The bits that have a latch whose next value is still to be made.
    pending: Vec<usize>,
    /// The latches that hold the index of the mode, once a function has needed them.
    mode: Vec<Wire>,
}

fn choices(modes: &Modes, mode: &Mode) -> [Projections; 2] {
    let (space, diagrams) = (modes.space, &modes.space.diagrams);
    let outputs: Vec<usize> = space.bits_of(Role::Output).map(next).collect();
    let flags: Vec<usize> = modes.flags.iter().copied().map(next).collect();
    let signals: Vec<usize> = space.spec.signals.ids().map(|id| space.bit(id)).collect();
    let registers =
        modes.bits.iter().filter(|bit| !signals.contains(bit) && !modes.flags.contains(bit));
    let steps = mode.steps.exists(&diagrams.cube(registers.map(|&bit| next(bit))));
    let mut letters = steps.exists(&diagrams.cube(flags.iter().copied()));
    if !modes.breaches.is_empty() {
        let answered = letters.exists(&diagrams.cube(outputs.iter().copied()));
        letters = letters.or(&modes.breaches.and(&mode.states).without(&answered));
    }
    let letters = mode.leads.as_ref().unwrap_or(&letters);
    [Projections::new(letters, &outputs), Projections::new(&steps, &flags)]
}

impl Wiring<'_> {
    fn wire(&mut self, variable: usize) -> Wire {
        if let Some(&known) = self.wires.get(&variable) {
            return known;
        }
        let bit = variable / 2;
        let wire = if variable == now(bit) {
            self.pending.push(bit);
            self.circuit.add_latch()
        } else {
            let chosen =
                |pair: &[Projections; 2]| pair.iter().find_map(|one| one.interval(variable));
            match self.choices.iter().map(chosen).collect() {
                Some(each) => self.by_mode(each),
                None => self.register(bit),
            }
        };
        self.wires.insert(variable, wire);
        wire
    }

    /// The next value of a bit that follows from the step.
    fn register(&mut self, bit: usize) -> Wire {
        let (space, diagrams) = (self.space, &self.space.diagrams);
        // The bits of one rule are neighbours, and no rule reads the next value of a later bit.
        let own = (0..=bit).rev().find_map(|first| Some((first, space.rules_of(&[first]).pop()?)));
        let Some((first, rule)) = own else { return Wire::FALSE };
        let block = rule
            .support()
            .into_iter()
            .filter(|&other| other >= now(first) && other == next(other / 2));
        let on = rule.and_exists(&diagrams.literal(next(bit), true), &diagrams.cube(block));
        self.gates(Interval { off: on.not(), on }.within(&self.states))
    }

    /// Modes share one function where they can.
    fn by_mode(&mut self, each: Vec<Interval>) -> Wire {
        let mut groups: Vec<(Interval, Vec<usize>)> = Vec::new();
        for (index, own) in each.into_iter().enumerate() {
            match groups.iter_mut().find_map(|group| Some((group.0.joined(&own)?, group))) {
                Some((both, group)) => {
                    group.0 = both;
                    group.1.push(index);
                }
                None => groups.push((own, vec![index])),
            }
        }
        groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
        let mut wire = None;
        for (interval, members) in groups {
            let own = self.gates(interval);
            wire = Some(wire.map_or(own, |others| {
                let is_active = self.is_in(&members);
                self.circuit.choose(is_active, own, others)
            }));
        }
        wire.unwrap_or(Wire::FALSE)
    }

    fn is_in(&mut self, modes: &[usize]) -> Wire {
        while 1 << self.mode.len() < self.modes.all.len() {
            self.mode.push(self.circuit.add_latch());
        }
        let each: Vec<Wire> =
            modes.iter().map(|&one| self.circuit.holds_number(&self.mode, one)).collect();
        self.circuit.any(each)
    }

    fn gates(&mut self, mut interval: Interval) -> Wire {
        if interval.on.is_empty() || interval.off.is_empty() {
            return Wire::constant(!interval.on.is_empty());
        }
        let is_small =
            |one: &Interval| one.on.node_count() + one.off.node_count() <= LARGEST_NARROWED;
        if !is_small(&interval) {
            let (function, mut unread) = (interval.function(), interval.support());
            let read = function.support();
            unread.retain(|variable| !read.contains(variable));
            let is_hopeless = function.node_count() > LARGEST_NARROWED;
            let narrower = if is_hopeless { None } else { interval.without(&unread) };
            interval =
                narrower.filter(is_small).unwrap_or(Interval { off: function.not(), on: function });
        }
        if is_small(&interval) {
            // What has no wire yet would cost a latch, or gates of its own.
            let mut support = interval.support();
            support.sort_by_key(|variable| (self.wires.contains_key(variable), variable % 2));
            interval = interval.narrowed(&support);
        }
        for variable in interval.support() {
            self.wire(variable);
        }
        interval.gates(&mut self.circuit, &|variable| self.wires[&variable]).0
    }

    /// Where one bit of the index of the next mode is true, and where it is false.
    fn following(&self, index: usize, place: usize) -> Interval {
        let (mode, is_set) = (&self.modes.all[index], |index: usize| index >> place & 1 == 1);
        let flips = mode.exits.iter().filter(|exit| is_set(exit.1) != is_set(index));
        let flips = self.space.diagrams.any(flips.map(|exit| exit.0.clone()));
        let (flipped, kept) = (mode.states.and(&flips), mode.states.without(&flips));
        if is_set(index) {
            Interval { on: kept, off: flipped }
        } else {
            Interval { on: flipped, off: kept }
        }
    }
}

pub fn circuit(space: &Space, modes: &Modes) -> Circuit {
    let signals = &space.spec.signals;
    let circuit = Circuit::new(signals.len());
    let inputs = signals.with_role(Role::Input);
    let mut wiring = Wiring {
        space,
        modes,
        choices: modes.all.iter().map(|mode| choices(modes, mode)).collect(),
        states: space.diagrams.any(modes.all.iter().map(|mode| mode.states.clone())),
        wires: inputs.map(|id| (next(space.bit(id)), circuit.input(id.index()))).collect(),
        circuit,
        pending: Vec::new(),
        mode: Vec::new(),
    };
    wiring.circuit.outputs = signals.ids().map(|id| wiring.wire(next(space.bit(id)))).collect();
    let mut place = 0;
    loop {
        let (latch, value) = if let Some(bit) = wiring.pending.pop() {
            (wiring.wires[&now(bit)], wiring.wire(next(bit)))
        } else if let Some(&latch) = wiring.mode.get(place) {
            let each = (0..modes.all.len()).map(|index| wiring.following(index, place)).collect();
            place += 1;
            (latch, wiring.by_mode(each))
        } else {
            return wiring.circuit;
        };
        wiring.circuit.set_next(latch, value);
    }
}
