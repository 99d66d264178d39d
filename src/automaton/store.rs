//! What the automata of one specification share: labels, conditions and sets of marks.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Bdd, Bdds, Condition, Label};
use crate::effort::Effort;
use crate::graph::Groups;
use crate::spec::{Formula, Letter, SignalId};

/// The marks of one edge, interned.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Marks(u32);

impl Marks {
    pub const NONE: Marks = Marks(0);
}

/// The marks of a part of an automaton.
pub type MarkSet = FixedBitSet;

/// Which variable of the labels stands for which signal.
pub struct Alphabet {
    signals: Vec<SignalId>,
    variables: Vec<usize>,
}

impl Alphabet {
    /// Those of `first` come first, in that order. Signals that are used together should be close.
    pub fn new(signal_count: usize, first: impl IntoIterator<Item = SignalId>) -> Alphabet {
        let mut alphabet =
            Alphabet { signals: Vec::new(), variables: vec![usize::MAX; signal_count] };
        for id in first.into_iter().chain((0..signal_count).map(SignalId::new)) {
            if alphabet.variables[id.index()] == usize::MAX {
                alphabet.variables[id.index()] = alphabet.signals.len();
                alphabet.signals.push(id);
            }
        }
        alphabet
    }

    pub fn len(&self) -> usize {
        self.signals.len()
    }

    pub fn variable(&self, id: SignalId) -> usize {
        self.variables[id.index()]
    }

    pub fn signal(&self, variable: usize) -> SignalId {
        self.signals[variable]
    }
}

pub struct Store {
    pub labels: Bdds,
    /// Variable `m` is true when mark `m` is seen infinitely often.
    pub conditions: Bdds,
    pub alphabet: Alphabet,
    pub effort: Rc<Effort>,
    /// The steps of operations on labels that the effort has been charged for.
    charged: Cell<usize>,
    mark_count: Cell<usize>,
    mark_lists: RefCell<Groups<usize>>,
    interned: RefCell<FxHashMap<Vec<usize>, Marks>>,
    unions: RefCell<FxHashMap<(Marks, Marks), Marks>>,
}

impl Store {
    pub fn new(alphabet: Alphabet, effort: Rc<Effort>) -> Store {
        let store = Store {
            labels: Bdds::new(),
            conditions: Bdds::new(),
            alphabet,
            effort,
            charged: Cell::new(0),
            mark_count: Cell::new(0),
            mark_lists: RefCell::default(),
            interned: RefCell::default(),
            unions: RefCell::default(),
        };
        store.marks([]);
        store
    }

    /// Charges for this many edges that were looked at, and for the labels made since the last call.
    pub fn spend(&self, edges: usize) {
        let steps = self.labels.steps();
        self.effort.spend(edges + 2 * (steps - self.charged.replace(steps)));
    }

    /// The first of `count` new marks. A mark keeps one meaning, so products need not renumber.
    pub fn fresh_marks(&self, count: usize) -> usize {
        self.mark_count.replace(self.mark_count.get() + count)
    }

    pub fn marks(&self, marks: impl IntoIterator<Item = usize>) -> Marks {
        let mut list: Vec<usize> = marks.into_iter().collect();
        list.sort_unstable();
        list.dedup();
        *self.interned.borrow_mut().entry(list).or_insert_with_key(|list| {
            let mut lists = self.mark_lists.borrow_mut();
            lists.push(list.iter().copied());
            Marks(lists.len() as u32 - 1)
        })
    }

    pub fn list(&self, marks: Marks) -> Ref<'_, [usize]> {
        Ref::map(self.mark_lists.borrow(), |lists| lists.get(marks.0 as usize))
    }

    pub fn union(&self, a: Marks, b: Marks) -> Marks {
        if a == Marks::NONE || b == Marks::NONE {
            return a.max(b);
        }
        *self.unions.borrow_mut().entry((a, b)).or_insert_with(|| {
            let both = [&*self.list(a), &*self.list(b)].concat();
            self.marks(both)
        })
    }

    pub fn is_within(&self, marks: Marks, allowed: &MarkSet) -> bool {
        marks == Marks::NONE || self.list(marks).iter().all(|&mark| allowed.contains(mark))
    }

    pub fn mark_set(&self, all: impl IntoIterator<Item = Marks>) -> MarkSet {
        let mut set = MarkSet::with_capacity(self.mark_count.get());
        let lists = self.mark_lists.borrow();
        all.into_iter()
            .flat_map(|marks| lists.get(marks.0 as usize))
            .for_each(|&mark| set.insert(mark));
        set
    }

    pub fn accepts(&self, condition: Condition, seen: &MarkSet) -> bool {
        self.conditions.evaluate(condition, |mark| seen.contains(mark))
    }

    /// The largest subsets of `seen` on which `condition` has the value `wanted`.
    pub fn largest_subsets(
        &self,
        condition: Condition,
        seen: &MarkSet,
        wanted: bool,
    ) -> Vec<MarkSet> {
        let removals = self.removals(condition, seen, wanted, &mut FxHashMap::default());
        let apply = |removed: Vec<usize>| {
            let mut kept = seen.clone();
            removed.into_iter().for_each(|mark| kept.remove(mark));
            kept
        };
        removals.into_iter().map(apply).collect()
    }

    /// The least sets of marks, each in descending order, whose removal gives the value `wanted`.
    fn removals(
        &self,
        mut condition: Condition,
        seen: &MarkSet,
        wanted: bool,
        known: &mut FxHashMap<Condition, Vec<Vec<usize>>>,
    ) -> Vec<Vec<usize>> {
        let branch = loop {
            match self.conditions.branch(condition) {
                None if condition == Bdd::constant(wanted) => return vec![Vec::new()],
                None => return Vec::new(),
                Some(branch) if seen.contains(branch.variable) => break branch,
                Some(branch) => condition = branch.low,
            }
        };
        if let Some(removals) = known.get(&condition) {
            return removals.clone();
        }
        let mut removals = self.removals(branch.high, seen, wanted, known);
        if !removals.iter().any(Vec::is_empty) {
            let keeping = removals.len();
            for mut removed in self.removals(branch.low, seen, wanted, known) {
                let is_part = |other: &Vec<usize>| {
                    other.iter().all(|mark| removed.binary_search_by(|m| mark.cmp(m)).is_ok())
                };
                if !removals[..keeping].iter().any(is_part) {
                    removed.push(branch.variable);
                    removals.push(removed);
                }
            }
        }
        known.insert(condition, removals.clone());
        removals
    }

    pub fn signal(&self, id: SignalId) -> Label {
        self.labels.variable(self.alphabet.variable(id))
    }

    /// The letters that satisfy a Boolean formula.
    pub fn label(&self, formula: &Formula) -> Label {
        self.labels.of_formula(formula, &|id| self.signal(id))
    }

    pub fn contains(&self, label: Label, letter: &Letter) -> bool {
        self.labels.evaluate(label, |variable| letter[self.alphabet.signal(variable).index()])
    }

    /// A letter of `label` that is like `preferred` wherever there is a choice.
    pub fn pick(&self, label: Label, mut preferred: Letter) -> Letter {
        let signal = |variable: usize| self.alphabet.signal(variable).index();
        for (variable, value) in self.labels.path(label, |variable| preferred[signal(variable)]) {
            preferred[signal(variable)] = value;
        }
        preferred
    }

    /// A letter of `label` with signals low wherever there is a choice.
    pub fn pick_low(&self, label: Label) -> Letter {
        self.pick(label, vec![false; self.alphabet.len()])
    }

    /// A short formula that is true on all of `lower`, and only within `upper`.
    pub fn formula_between(&self, lower: Label, upper: Label) -> Formula {
        let labels = &self.labels;
        let written = |(lower, upper): (Label, Label), is_sum: bool, most: usize| {
            let mut cubes = labels.cover(lower, upper, most)?;
            let literal = |(variable, value): (usize, bool)| {
                Formula::literal(self.alphabet.signal(variable), value == is_sum)
            };
            cubes
                .iter_mut()
                .for_each(|cube| cube.sort_by_key(|&(variable, _)| self.alphabet.signal(variable)));
            Some(Formula::junction(
                !is_sum,
                cubes
                    .into_iter()
                    .map(|cube| Formula::junction(is_sum, cube.into_iter().map(literal))),
            ))
        };
        // Either normal form can be exponentially larger than the other, so they race.
        let mut most: usize = 16;
        loop {
            let forms = [
                written((lower, upper), true, most),
                written((labels.not(upper), labels.not(lower)), false, most),
            ];
            if let Some(shortest) = forms.into_iter().flatten().min_by_key(Formula::length) {
                return shortest;
            }
            most *= 4;
        }
    }

    pub fn formula(&self, label: Label) -> Formula {
        self.formula_between(label, label)
    }
}
