//! The tests that a clause of a promise has to pass, with their answers remembered.

use std::cell::RefCell;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use crate::logic::{is_writable, merged};
use crate::spec::{Error, Formula, Lasso, Op, SignalId, Signals};

/// What a formula must be besides sufficient and implementable.
#[derive(Debug, Clone, Copy)]
pub struct Demands {
    pub permissive: bool,
    pub compatible: bool,
}

pub struct Screen<'e> {
    pub engine: &'e dyn Engine,
    pub demands: Demands,
    /// Those that clauses may mention.
    pub signals: Vec<SignalId>,
    pub rng: RefCell<Rng>,
    /// Good traces that refuted a clause. They refute most later ones without a question.
    good: RefCell<Vec<Lasso>>,
    permissive: RefCell<FxHashSet<Formula>>,
    keepable: RefCell<FxHashMap<Formula, bool>>,
}

/// Lower is better. It is mostly the length, with outputs and late first steps counting more.
pub fn cost(signals: &Signals, clause: &Formula) -> usize {
    let (mut cost, mut lasts) = (0, false);
    clause.visit_as_written(&mut |part| {
        lasts |= part.op().is_temporal() && part.op() != Op::Next;
        cost += match part.is_atom() {
            true if signals.mentions_output(part) => 10,
            true => 8,
            false => usize::from(part.op() == Op::Next),
        };
    });
    // A clause about the first steps alone is seldom the whole story, and less so the later it bites.
    if lasts { cost } else { cost + 1 + 8 * next_depth(clause) }
}

fn next_depth(formula: &Formula) -> usize {
    formula.args().iter().map(next_depth).max().unwrap_or(0) + usize::from(formula.op() == Op::Next)
}

impl<'e> Screen<'e> {
    pub fn new(engine: &'e dyn Engine, demands: Demands, signals: Vec<SignalId>) -> Self {
        Screen {
            engine,
            demands,
            signals,
            rng: RefCell::new(Rng::with_seed(0)),
            good: RefCell::default(),
            permissive: RefCell::default(),
            keepable: RefCell::default(),
        }
    }

    pub fn cost(&self, clause: &Formula) -> usize {
        cost(&self.engine.spec().signals, clause)
    }

    pub fn is_exhausted(&self) -> bool {
        self.engine.effort().is_exhausted()
    }

    /// A good trace that the clause rules out.
    pub fn excluded(&self, clause: &Formula) -> Result<Option<Lasso>, Error> {
        if self.permissive.borrow().contains(clause) {
            return Ok(None);
        }
        self.engine.effort().spend(clause.size() * self.good.borrow().len());
        if let Some(known) = self.good.borrow().iter().find(|good| !good.satisfies(clause)) {
            return Ok(Some(known.clone()));
        }
        let excluded = self.engine.excluded_trace(clause)?;
        match &excluded {
            Some(good) => self.good.borrow_mut().push(good.clone()),
            None => drop(self.permissive.borrow_mut().insert(clause.clone())),
        }
        Ok(excluded)
    }

    /// Whether the clause rules out no good trace.
    pub fn permits(&self, clause: &Formula) -> Result<bool, Error> {
        // A symbolic example costs far more than the answer.
        if self.engine.lists_states() || self.permissive.borrow().contains(clause) {
            return Ok(self.excluded(clause)?.is_none());
        }
        let permits = !self.engine.has_trace(&self.engine.spec().game(), &clause.not())?;
        self.permissive.borrow_mut().extend(permits.then(|| clause.clone()));
        Ok(permits)
    }

    pub fn can_keep_with(&self, clauses: &[Formula], clause: &Formula) -> Result<bool, Error> {
        // Most clauses that fail do so alone, which is far cheaper to find out.
        let all = [clauses, std::slice::from_ref(clause)].concat();
        Ok(self.can_keep(clause)? && self.can_keep(&Formula::and(merged(&all)))?)
    }

    /// Whether the assumption is implementable, and compatible if that is demanded.
    pub fn can_keep(&self, assumption: &Formula) -> Result<bool, Error> {
        if let Some(&known) = self.keepable.borrow().get(assumption) {
            return Ok(known);
        }
        let engine = self.engine;
        let needs_compatibility =
            self.demands.compatible && !engine.spec().assumptions().is_empty();
        let result = is_writable(&engine.spec().signals, assumption)
            && engine.implementability(assumption)?.holds()
            && (!needs_compatibility || engine.compatibility(assumption)?.holds());
        self.keepable.borrow_mut().insert(assumption.clone(), result);
        Ok(result)
    }

    /// Whether the clauses have every property that is demanded.
    pub fn certifies(&self, clauses: &[Formula]) -> Result<bool, Error> {
        for clause in clauses.iter().filter(|_| self.demands.permissive) {
            if !self.permits(clause)? {
                return Ok(false);
            }
        }
        let assumption = Formula::and(clauses.iter().cloned());
        Ok(self.can_keep(&assumption)? && self.engine.is_sufficient(&assumption)?)
    }
}
