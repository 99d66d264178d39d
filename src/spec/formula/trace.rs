//! Infinite traces that end in a loop, and what holds on them.

use crate::spec::{Formula, Memo, Op};

/// The value of each signal in one step, by [`crate::spec::SignalId`].
pub type Letter = Vec<bool>;

/// `steps`, and then those from `loop_start` on, for ever.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lasso {
    pub steps: Vec<Letter>,
    pub loop_start: usize,
}

impl Lasso {
    /// The letter at any time, however late.
    pub fn at(&self, time: usize) -> &Letter {
        let period = self.steps.len() - self.loop_start;
        match time.checked_sub(self.loop_start) {
            Some(looped) => &self.steps[self.loop_start + looped % period],
            None => &self.steps[time],
        }
    }

    /// Spells out as much of the loop as it takes to have a step `time`.
    pub fn unroll_to(&mut self, time: usize) {
        while self.steps.len() <= time {
            self.steps.push(self.steps[self.loop_start].clone());
            self.loop_start += 1;
        }
    }

    /// The shortest lasso for the same trace.
    pub fn shortest(mut self) -> Lasso {
        let cycle = &self.steps[self.loop_start..];
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        self.steps.truncate(self.loop_start + period);
        while self.loop_start > 0 && self.steps.last() == Some(&self.steps[self.loop_start - 1]) {
            self.steps.pop();
            self.loop_start -= 1;
        }
        self
    }

    pub fn satisfies(&self, formula: &Formula) -> bool {
        self.truth(formula)[0]
    }

    /// Whether `formula` holds from each of the steps.
    pub fn truth(&self, formula: &Formula) -> Vec<bool> {
        self.shared_truth(formula, &mut Memo::default())
    }

    fn shared_truth(&self, formula: &Formula, memo: &mut Memo<Vec<bool>>) -> Vec<bool> {
        memo.of(formula, |memo| {
            let args = formula.args().iter().map(|arg| self.shared_truth(arg, memo));
            self.apply(formula.op(), &args.collect::<Vec<_>>())
        })
    }

    fn apply(&self, op: Op, args: &[Vec<bool>]) -> Vec<bool> {
        let each = |holds: &dyn Fn(usize) -> bool| (0..self.steps.len()).map(holds).collect();
        match op {
            Op::Const(value) => each(&|_| value),
            Op::Signal(id) => each(&|t| self.steps[t][id.index()]),
            Op::Not => each(&|t| !args[0][t]),
            Op::And => each(&|t| args.iter().all(|arg| arg[t])),
            Op::Or => each(&|t| args.iter().any(|arg| arg[t])),
            Op::Implies => each(&|t| !args[0][t] || args[1][t]),
            Op::Iff => each(&|t| args[0][t] == args[1][t]),
            Op::Next => each(&|t| *args[0].get(t + 1).unwrap_or(&args[0][self.loop_start])),
            Op::Eventually => self.fixpoint(false, |t, later| args[0][t] || later),
            Op::Always => self.fixpoint(true, |t, later| args[0][t] && later),
            Op::Until => self.fixpoint(false, |t, later| args[1][t] || (args[0][t] && later)),
            Op::WeakUntil => self.fixpoint(true, |t, later| args[1][t] || (args[0][t] && later)),
            Op::Release => self.fixpoint(true, |t, later| args[1][t] && (args[0][t] || later)),
        }
    }

    /// One backward pass settles the start of the loop, and a second one settles the rest.
    fn fixpoint(&self, mut later: bool, step: impl Fn(usize, bool) -> bool) -> Vec<bool> {
        let mut truth = vec![false; self.steps.len()];
        for t in (self.loop_start..truth.len()).rev().chain((0..truth.len()).rev()) {
            later = step(t, later);
            truth[t] = later;
        }
        truth
    }
}
