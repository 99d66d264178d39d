//! Sampled plays of counter-strategies, and which clauses they break.
//!
//! A sufficient clause is broken by some play of every counter-strategy. The converse does not
//! hold, and a sample can miss that play, so this only chooses which games are worth playing.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::effort::Effort;
use crate::engine::{Sample, Steps};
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

    /// The steps of the walks at which the clause fails.
    pub fn breaches(&self, clause: &Disjunction) -> u32 {
        let failures: Vec<_> =
            clause.parts.iter().map(|&part| self.failures(&self.walks, part)).collect();
        let asked = if clause.always { u64::MAX } else { 1 };
        self.effort.charge(self.walks.plays.len());
        (0..self.walks.plays.len())
            .map(|walk| failures.iter().fold(asked, |steps, part| steps & part[walk]).count_ones())
            .sum()
    }

    pub fn walk_count(&self) -> usize {
        self.walks.plays.len()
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
}
