//! Sampled plays of counter-strategies, and which clauses they break.
//!
//! A sufficient clause is broken by some play of every counter-strategy. The converse does not
//! hold, and a sample can miss that play, so this only chooses which games are worth playing.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::effort::Effort;
use crate::engine::Sample;
use crate::logic::undelayed;
use crate::spec::{Formula, Memo, Op};

/// A formula that clauses are made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part(usize);

/// That one of some parts holds, in the first step or in every step.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Disjunction {
    pub parts: Vec<Part>,
    pub always: bool,
}

/// One play, with a bit for each step.
pub struct Steps {
    signals: Vec<u64>,
    count: usize,
    /// `None` if nothing is known of what follows.
    loop_start: Option<usize>,
}

impl Steps {
    pub fn new(sample: &Sample) -> Steps {
        let mut signals = vec![0; sample.steps.first().map_or(0, Vec::len)];
        for (time, letter) in sample.steps.iter().enumerate() {
            signals.iter_mut().zip(letter).for_each(|(bits, &bit)| *bits |= u64::from(bit) << time);
        }
        Steps { signals, count: sample.steps.len(), loop_start: sample.loop_start }
    }

    fn all(&self) -> u64 {
        u64::MAX >> (64 - self.count)
    }

    fn before(&self, steps: u64) -> u64 {
        steps >> 1 | self.loop_start.map_or(0, |start| (steps >> start & 1) << (self.count - 1))
    }

    /// Where `held` lasts until `end`, or if `is_weak` for ever.
    fn until(&self, held: u64, end: u64, is_weak: bool) -> u64 {
        let mut steps = if is_weak { self.all() } else { 0 };
        loop {
            let next = end | (held & self.before(steps));
            if std::mem::replace(&mut steps, next) == next {
                return steps;
            }
        }
    }

    /// The steps from which the formula surely fails, and those from which it surely holds.
    pub fn sure(&self, formula: &Formula, memo: &mut Memo<[u64; 2]>) -> [u64; 2] {
        memo.of(formula, |memo| {
            let (all, mut args) = (self.all(), formula.args().iter());
            let mut arg = || args.next().map(|arg| self.sure(arg, memo));
            let and = |a: [u64; 2], b: [u64; 2]| [a[0] | b[0], a[1] & b[1]];
            let or = |a: [u64; 2], b: [u64; 2]| [a[0] & b[0], a[1] | b[1]];
            let not = |[fails, holds]: [u64; 2]| [holds, fails];
            let until = |held: [u64; 2], end: [u64; 2], is_weak: bool| {
                [
                    self.until(end[0], end[0] & held[0], !is_weak),
                    self.until(held[1], end[1], is_weak),
                ]
            };
            let (yes, no) = ([0, all], [all, 0]);
            match formula.op() {
                Op::Const(value) => {
                    if value {
                        yes
                    } else {
                        no
                    }
                }
                Op::Signal(id) => [all & !self.signals[id.index()], self.signals[id.index()]],
                Op::And => std::iter::from_fn(arg).fold(yes, and),
                Op::Or => std::iter::from_fn(arg).fold(no, or),
                op => match (op, arg().unwrap_or(no), arg().unwrap_or(no)) {
                    (Op::Not, a, _) => not(a),
                    (Op::Implies, a, b) => or(not(a), b),
                    (Op::Iff, a, b) => or(and(a, b), and(not(a), not(b))),
                    (Op::Next, a, _) => a.map(|steps| self.before(steps)),
                    (Op::Eventually, a, _) => until(yes, a, false),
                    (Op::Always, a, _) => until(a, no, true),
                    (Op::Release, a, b) => not(until(not(a), not(b), false)),
                    (op, a, b) => until(a, b, op == Op::WeakUntil),
                },
            }
        })
    }
}

/// The plays of one counter-strategy, and where each part fails in each.
struct Group {
    plays: Vec<Steps>,
    failures: RefCell<FxHashMap<Part, Rc<[u64]>>>,
}

impl Group {
    fn new(samples: &[Sample]) -> Group {
        let mut seen = FxHashSet::default();
        let plays = samples.iter().filter(|&sample| seen.insert(sample)).map(Steps::new).collect();
        Group { plays, failures: RefCell::default() }
    }
}

pub struct Evidence<'e> {
    effort: &'e Effort,
    formulas: Vec<Formula>,
    parts: FxHashMap<Formula, Part>,
    groups: Vec<Group>,
    /// Walks among the good traces.
    walks: Group,
}

impl<'e> Evidence<'e> {
    pub fn new(effort: &'e Effort, walks: &[Sample]) -> Self {
        let (formulas, parts, groups) = Default::default();
        Evidence { effort, formulas, parts, groups, walks: Group::new(walks) }
    }

    pub fn part(&mut self, formula: &Formula) -> Part {
        *self.parts.entry(formula.clone()).or_insert_with(|| {
            self.formulas.push(formula.clone());
            Part(self.formulas.len() - 1)
        })
    }

    pub fn formula(&self, part: Part) -> &Formula {
        &self.formulas[part.0]
    }

    /// A counter-strategy with no sampled play says nothing.
    pub fn add(&mut self, samples: &[Sample]) {
        if !samples.is_empty() {
            self.groups.push(Group::new(samples));
        }
    }

    pub fn strategy_count(&self) -> usize {
        self.groups.len()
    }

    fn failures(&self, group: &Group, part: Part) -> Rc<[u64]> {
        let formula = self.formula(part);
        let compute = || {
            self.effort.charge(group.plays.len() * formula.size().min(1000) * 2);
            group.plays.iter().map(|play| play.sure(formula, &mut Memo::default())[0]).collect()
        };
        group.failures.borrow_mut().entry(part).or_insert_with(compute).clone()
    }

    /// Whether a play of that counter-strategy breaks one of the clauses.
    pub fn opposes(&self, clauses: &[Disjunction], strategy: usize) -> bool {
        let group = &self.groups[strategy];
        self.effort.charge(8 * clauses.len());
        clauses.iter().any(|clause| {
            let failures: Vec<_> =
                clause.parts.iter().map(|&part| self.failures(group, part)).collect();
            let asked = if clause.always { u64::MAX } else { 1 };
            (0..group.plays.len())
                .any(|play| failures.iter().fold(asked, |steps, part| steps & part[play]) != 0)
        })
    }

    /// How much the clause asks: the share of steps at which the walks break it, in thousandths.
    pub fn strictness(&self, clause: &Disjunction) -> usize {
        let failures: Vec<_> =
            clause.parts.iter().map(|&part| self.failures(&self.walks, part)).collect();
        let is_awaited = clause.always
            && clause
                .parts
                .iter()
                .any(|&part| undelayed(self.formula(part)).1.op() == Op::Eventually);
        let share = |(index, walk): (usize, &Steps)| {
            let steps = failures.iter().fold(u64::MAX, |steps, part| steps & part[index]);
            // What never comes is missed from some step on, and that is one breach.
            if is_awaited {
                300 * usize::from(steps != 0)
            } else if clause.always {
                1000 * steps.count_ones() as usize / walk.count
            } else {
                500 * (steps & 1) as usize
            }
        };
        self.effort.charge(self.walks.plays.len());
        self.walks.plays.iter().enumerate().map(share).sum::<usize>()
            / self.walks.plays.len().max(1)
    }

    /// Whether they oppose each counter-strategy from `first` on. The latest are the likeliest to differ.
    pub fn opposes_all(&self, clauses: &[Disjunction], first: usize) -> bool {
        (first..self.groups.len()).rev().all(|strategy| self.opposes(clauses, strategy))
    }
}
