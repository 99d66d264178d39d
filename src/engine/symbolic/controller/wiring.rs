//! Gates for the outputs of a strategy, and for the bits of state that they read.

use rustc_hash::FxHashMap;

use super::modes::{Mode, Modes};
use crate::circuit::{Circuit, Interval, Projections, Wire, halves};
use crate::engine::symbolic::model::Space;
use crate::logic::diagram::{Set, next, now};
use crate::spec::Role;

/// Up to this many nodes, a function may read any variable of its interval. A larger one keeps to
/// those of its BDD.
const LARGEST_NARROWED: usize = 1_000;

/// The steps for joining one more duty to those that may determine an output.
const JOIN_EFFORT: usize = 3_000;

struct Wiring<'w> {
    space: &'w Space<'w>,
    modes: &'w Modes<'w>,
    /// For each mode, the relation that the outputs are taken from, and that of the flags.
    choices: Vec<[Projections; 2]>,
    /// The outputs that the duties leave no choice of.
    determined: FxHashMap<usize, Interval>,
    /// The work that may go into making one function smaller.
    polish: usize,
    /// The states of all modes.
    states: Set,
    circuit: Circuit,
    wires: FxHashMap<usize, Wire>,
    /// The bits that have a latch whose next value is still to be made.
    pending: Vec<usize>,
    /// The latches that hold the index of the mode, once a function has needed them.
    mode: Vec<Wire>,
}

/// The outputs that follow from the duties which name them, such as monitors and past operators.
/// They are fixed last, from those small sets, and so stay out of the large relations of the modes.
fn determined(modes: &Modes) -> FxHashMap<usize, Interval> {
    let (space, diagrams) = (modes.space, &modes.space.diagrams);
    let mut found = FxHashMap::default();
    // Where the system wins by ending the game, its outputs matter although no step shows them.
    if modes.duties.is_empty() {
        return found;
    }
    for variable in Vec::from_iter(space.bits_of(Role::Output).map(next)).into_iter().rev() {
        let own = modes.duties.iter().filter(|duty| space.support(duty).contains(&variable));
        let join = |all: Set, duty: &Set| all.and_within(duty, JOIN_EFFORT).unwrap_or(all);
        let relation =
            own.fold(diagrams.constant(true), join).exists(&diagrams.cube(found.keys().copied()));
        let [low, high] = halves(&relation, variable);
        let free = low.and(&high);
        if !modes.all.iter().any(|mode| mode.steps.meets(&free)) {
            found.insert(variable, Interval { on: high.without(&low), off: low.without(&high) });
        }
    }
    found
}

fn choices(
    modes: &Modes,
    mode: &Mode,
    determined: &FxHashMap<usize, Interval>,
) -> [Projections; 2] {
    let (space, diagrams) = (modes.space, &modes.space.diagrams);
    let outputs = space.bits_of(Role::Output).map(next);
    let (later, outputs): (Vec<usize>, Vec<usize>) =
        outputs.partition(|one| determined.contains_key(one));
    let flags: Vec<usize> = modes.flags.iter().copied().map(next).collect();
    let signals: Vec<usize> = space.spec.signals.ids().map(|id| space.bit(id)).collect();
    let registers =
        modes.bits.iter().filter(|bit| !signals.contains(bit) && !modes.flags.contains(bit));
    let steps = mode.steps.exists(&diagrams.cube(registers.map(|&bit| next(bit)).chain(later)));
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
        } else if let Some(interval) = self.determined.get(&variable) {
            self.gates_within_states(interval.clone())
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
        self.gates_within_states(Interval { off: on.not(), on })
    }

    /// The states may be far more complex than the interval, and then are not worth using.
    fn gates_within_states(&mut self, interval: Interval) -> Wire {
        let support = interval.support();
        let others = self
            .space
            .support(&self.states)
            .iter()
            .copied()
            .filter(|one| !support.contains(one))
            .collect::<Vec<_>>();
        let narrower = || interval.within(&self.states.exists(&self.space.diagrams.cube(others)));
        self.gates(self.space.effort.within(self.polish, narrower).unwrap_or(interval))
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
        let (effort, function) = (&self.space.effort, interval.function());
        let (read, mut unread) = (function.support(), interval.support());
        let is_small = interval.on.node_count() + interval.off.node_count() <= LARGEST_NARROWED;
        unread.retain(|variable| !is_small && !read.contains(variable));
        let mut best = Interval { off: function.not(), on: function };
        effort.within(self.polish, || {
            interval = interval.without(&unread).unwrap_or_else(|| best.clone());
            // What has no wire yet would cost a latch, or gates of its own.
            let mut support = interval.support();
            support.sort_by_key(|variable| (self.wires.contains_key(variable), variable % 2));
            interval.narrow(&support);
            best = interval;
        });
        for variable in best.support() {
            self.wire(variable);
        }
        let wire = |variable: usize| self.wires[&variable];
        let polished = effort.within(self.polish, || best.gates(&mut self.circuit, &wire).0);
        polished.unwrap_or_else(|| best.quick_gates(&mut self.circuit, &wire))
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

/// `polish` is about the work that may go into making the functions smaller.
pub fn circuit(space: &Space, modes: &Modes, polish: usize) -> Circuit {
    let determined = determined(modes);
    let signals = &space.spec.signals;
    let circuit = Circuit::new(signals.len());
    let inputs = signals.with_role(Role::Input);
    let mut wiring = Wiring {
        space,
        modes,
        choices: modes.all.iter().map(|mode| choices(modes, mode, &determined)).collect(),
        polish: polish
            / (determined.len() + modes.all.len() * (signals.len() - determined.len())).max(1),
        determined,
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
