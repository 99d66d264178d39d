//! The bits of the states, and the sets that formulas stand for.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::memory::{BitDefinition, Memory};
use super::monitor::Monitors;
use super::order;
use crate::effort::Effort;
use crate::logic::Sets;
use crate::logic::diagram::{Diagrams, Set, next, now};
use crate::spec::{Formula, Letter, Op, Role, SignalId, Spec};

/// The value of each bit. Those past the end are low.
pub type State = Vec<bool>;

/// The state that a step leads to.
pub fn arrival(step: &[bool]) -> State {
    step.iter().copied().skip(1).step_by(2).collect()
}

pub struct Space<'s> {
    pub spec: &'s Spec,
    pub diagrams: Diagrams,
    pub effort: Rc<Effort>,
    /// The bit of each signal.
    bits: Vec<usize>,
    /// Two bits with which the system gives up its step conditions, in the hope that the environment
    /// fails later. The first covers all of them, and the second only those that a broken
    /// assumption excuses.
    pub flags: [usize; 2],
    /// The states after the first letter.
    pub begun: Set,
    /// The steps that keep the inputs in range, and the outputs.
    pub ranges: [Vec<Set>; 2],
    /// The states whose variables are in range.
    pub states: Set,
    /// The bits below this are the signals, the flags and `begun`. All others have a definition.
    pub(super) fixed_bits: usize,
    pub(super) memory: RefCell<Memory>,
    pub(super) monitors: Monitors,
}

impl<'s> Space<'s> {
    pub fn new(spec: &'s Spec, effort: Rc<Effort>) -> Space<'s> {
        let diagrams = Diagrams::new(effort.clone());
        let [begun, first, second] = [(); 3].map(|()| diagrams.add_block(1).start);
        let mut bits = vec![0; spec.signals.len()];
        for block in order::blocks(spec) {
            diagrams.add_block(block.len()).zip(block).for_each(|(bit, signal)| bits[signal] = bit);
        }
        let mut space = Space {
            spec,
            bits,
            flags: [first, second],
            begun: diagrams.literal(now(begun), true),
            ranges: Default::default(),
            fixed_bits: diagrams.bit_count(),
            memory: RefCell::default(),
            states: diagrams.constant(true),
            monitors: Monitors::default(),
            diagrams,
            effort,
        };
        space.add_rule(begun..begun + 1, space.diagrams.literal(next(begun), true));
        space.ranges = [Role::Input, Role::Output].map(|role| {
            spec.signals.ranges(role).iter().map(|range| space.set(range, 0)).collect()
        });
        space.states = space.diagrams.all(space.ranges.iter().flatten().map(Set::unprimed));
        space
    }

    pub fn bit(&self, id: SignalId) -> usize {
        self.bits[id.index()]
    }

    pub fn bits_of(&self, role: Role) -> impl Iterator<Item = usize> {
        self.spec.signals.with_role(role).map(|id| self.bit(id))
    }

    pub fn letter(&self, state: &State) -> Letter {
        self.bits.iter().map(|&bit| state[bit]).collect()
    }

    /// The values of all variables in a step from `state` to one that is low but for `letter`.
    pub fn step_from(&self, state: &State, letter: &[bool]) -> Vec<bool> {
        let mut values = vec![false; 2 * self.diagrams.bit_count()];
        state.iter().enumerate().for_each(|(bit, &value)| values[now(bit)] = value);
        letter.iter().zip(&self.bits).for_each(|(&value, &bit)| values[next(bit)] = value);
        values
    }

    /// The set of just that state, over these bits.
    pub fn point(&self, state: &State, bits: &[usize]) -> Set {
        self.diagrams.point(bits.iter().map(|&bit| (now(bit), state.get(bit) == Some(&true))))
    }

    /// The steps at whose end a formula is known to have held `back` letters before the last one.
    /// Its only temporal operator is `X`, at most `back` deep. For example, `a -> X b` with a `back`
    /// of 1 is "`a` is low now or `b` is high next".
    pub fn set(&self, formula: &Formula, back: usize) -> Set {
        self.shared_set(formula, back, &mut FxHashMap::default())
    }

    /// Only atoms are remembered between calls. The sets of other subformulas are seldom needed again.
    fn shared_set(
        &self,
        formula: &Formula,
        back: usize,
        known: &mut FxHashMap<(Formula, usize), Set>,
    ) -> Set {
        let key = (formula.clone(), back);
        if let Some(set) = if formula.is_atom() {
            self.memory.borrow().atoms.get(&key).cloned()
        } else {
            known.get(&key).cloned()
        } {
            return set;
        }
        let (diagrams, args) = (&self.diagrams, formula.args());
        let mut arg = |position: usize| self.shared_set(&args[position], back, known);
        let set = match formula.op() {
            Op::Const(value) => diagrams.constant(value),
            Op::Not => arg(0).not(),
            _ if back > 1 && formula.is_boolean() => self.register(&self.set(formula, back - 1)),
            Op::Signal(id) => diagrams
                .literal(if back == 0 { next(self.bit(id)) } else { now(self.bit(id)) }, true),
            Op::And => diagrams.all((0..args.len()).map(arg)),
            Op::Or => diagrams.any((0..args.len()).map(arg)),
            Op::Implies => arg(0).implies(&arg(1)),
            Op::Iff => arg(0).iff(&arg(1)),
            Op::Next => self.shared_set(&args[0], back - 1, known),
            op @ (Op::Eventually | Op::Always | Op::Until | Op::WeakUntil | Op::Release) => {
                unreachable!("{op:?} in a formula of steps")
            }
        };
        if formula.is_atom() {
            self.memory.borrow_mut().atoms.insert(key, set.clone())
        } else {
            known.insert(key, set.clone())
        };
        set
    }

    /// The states in which at least `back` letters have been read.
    pub fn has_seen(&self, back: usize) -> Set {
        match back {
            0 => self.diagrams.constant(true),
            _ => (1..back).fold(self.begun.clone(), |seen, _| self.register(&seen)),
        }
    }

    /// New bits, and the relation that `rule` makes of them. It must leave them one value in each step.
    pub fn define(&self, width: usize, rule: impl FnOnce(Range<usize>) -> Set) -> Range<usize> {
        let bits = self.diagrams.add_block(width);
        self.add_rule(bits.clone(), rule(bits.clone()));
        bits
    }

    pub fn add_rule(&self, bits: Range<usize>, relation: Set) {
        self.memory.borrow_mut().definitions.push(BitDefinition { bits, relation });
    }

    /// The relations of those of `bits` that are registers.
    pub fn rules_of(&self, bits: &[usize]) -> Vec<Set> {
        self.memory
            .borrow()
            .definitions
            .iter()
            .filter(|rule| bits.contains(&rule.bits.start))
            .map(|rule| rule.relation.clone())
            .collect()
    }

    /// The states where a new bit is high, whose next value `update` gives from those states.
    pub fn define_bit(&self, update: impl FnOnce(&Set) -> Set) -> Set {
        let literal = |variable: usize| self.diagrams.literal(variable, true);
        literal(now(self
            .define(1, |bits| literal(next(bits.start)).iff(&update(&literal(now(bits.start)))))
            .start))
    }

    /// The states that were reached by one of `steps`.
    pub fn register(&self, steps: &Set) -> Set {
        if let Some(known) = self.memory.borrow().registers.get(steps) {
            return known.clone();
        }
        let register = self.define_bit(|_| steps.clone());
        self.memory.borrow_mut().registers.insert(steps.clone(), register.clone());
        register
    }

    /// The states before which one of `steps` was taken.
    pub fn latch(&self, steps: &Set) -> Set {
        self.define_bit(|already| already.or(steps))
    }

    /// The variables that a set depends on, remembered for those that many games share.
    pub fn support(&self, set: &Set) -> Rc<[usize]> {
        let known = self.memory.borrow().supports.get(set).cloned();
        known.unwrap_or_else(|| {
            self.memory
                .borrow_mut()
                .supports
                .entry(set.clone())
                .or_insert(set.support().into())
                .clone()
        })
    }

    /// The relations of all the registers that `sets` depend on, and all the bits that matter to either.
    pub fn rules_for<'a>(&self, sets: impl IntoIterator<Item = &'a Set>) -> (Vec<Set>, Vec<usize>) {
        let mut pending: Vec<Set> = sets.into_iter().cloned().chain([self.begun.clone()]).collect();
        let (mut bits, mut relations) =
            (BTreeSet::from_iter(self.bits.iter().copied()), Vec::new());
        while let Some(set) = pending.pop() {
            for bit in self.support(&set).iter().map(|variable| variable / 2) {
                let rules = &self.memory.borrow().definitions;
                if let Some(rule) = bits
                    .insert(bit)
                    .then(|| rules.iter().rfind(|rule| rule.bits.contains(&bit)))
                    .flatten()
                {
                    bits.extend(rule.bits.clone());
                    pending.push(rule.relation.clone());
                    relations.push((bit, rule.relation.clone()));
                }
            }
        }
        relations.sort_by_key(|relation| relation.0);
        (relations.into_iter().map(|relation| relation.1).collect(), bits.into_iter().collect())
    }
}

/// Formulas over this step and the next, as sets of steps.
impl Sets for Space<'_> {
    type Set = Set;

    fn and(&self, a: &Set, b: &Set) -> Set {
        a.and(b)
    }

    fn or(&self, a: &Set, b: &Set) -> Set {
        a.or(b)
    }

    fn not(&self, set: &Set) -> Set {
        set.not()
    }

    fn is_empty(&self, set: &Set) -> bool {
        set.is_empty()
    }

    fn meets(&self, a: &Set, b: &Set) -> bool {
        a.meets(b)
    }

    fn of(&self, formula: &Formula) -> Set {
        self.set(formula, 1)
    }
}
