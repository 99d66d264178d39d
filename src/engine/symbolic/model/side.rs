//! A formula as what it asks of each step, and of the long run.

use super::{Condition, Space};
use crate::logic::diagram::Set;
use crate::logic::{Clause, lookahead, negation_normal, spread};
use crate::spec::{Error, Formula, Op};

/// A trace satisfies it if each of its steps is in all of `steps`, and `condition` holds.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Side {
    pub steps: Vec<Set>,
    pub condition: Condition,
}

impl Side {
    pub fn safety(steps: impl IntoIterator<Item = Set>) -> Side {
        Side {
            steps: steps.into_iter().filter(|set| !set.is_full()).collect(),
            condition: Condition::constant(true),
        }
    }

    pub fn liveness(condition: Condition) -> Side {
        Side { steps: Vec::new(), condition }
    }

    pub fn all(sides: impl IntoIterator<Item = Side>) -> Side {
        let (steps, conditions): (Vec<_>, Vec<_>) =
            sides.into_iter().map(|side| (side.steps, side.condition)).unzip();
        Side { steps: steps.concat(), condition: Condition::junction(true, conditions) }
    }

    pub fn sets(&self) -> impl Iterator<Item = &Set> {
        self.steps.iter().chain(self.condition.sets())
    }
}

impl Space<'_> {
    /// The steps that keep `G body`, where each step checks the body as of `back` letters earlier.
    pub fn invariant(&self, body: &Formula, back: usize) -> Vec<Set> {
        let seen = self.has_seen(back);
        body.conjuncts().iter().map(|part| seen.implies(&self.set(part, back))).collect()
    }

    /// A condition that means the same as `side`. A new bit records that a step broke it.
    pub fn latched(&self, side: &Side) -> Condition {
        let kept = self.diagrams.all(side.steps.iter().cloned());
        match kept.is_full() {
            true => side.condition.clone(),
            false => side.condition.staying_in(&self.has_broken(&kept).not()),
        }
    }

    /// The states before which a step was not in `kept`.
    pub fn has_broken(&self, kept: &Set) -> Set {
        let known = self.memory.borrow().latches.get(kept).cloned();
        known.unwrap_or_else(|| {
            let latch = self.latch(&kept.not());
            self.memory.borrow_mut().latches.insert(kept.clone(), latch.clone());
            latch
        })
    }

    pub fn side(&self, formula: &Formula) -> Result<Side, Error> {
        self.sweep_if_due();
        self.known_side(formula)
    }

    /// The same without a sweep, which would forget the sides of a game that is half built.
    pub(super) fn known_side(&self, formula: &Formula) -> Result<Side, Error> {
        if formula.op() == Op::And && !formula.is_boolean() {
            return Ok(Side::all(
                formula
                    .args()
                    .iter()
                    .map(|part| self.known_side(part))
                    .collect::<Result<Vec<_>, _>>()?,
            ));
        }
        self.remembered((formula.clone(), None), || self.compile(formula, false))
    }

    fn clause(&self, clause: &Clause) -> Side {
        let back = clause.depth();
        match clause {
            Clause::Initial(condition) => {
                let is_due = self.has_seen(back).without(&self.has_seen(back + 1));
                Side::safety(
                    condition.conjuncts().iter().map(|part| is_due.implies(&self.set(part, back))),
                )
            }
            Clause::Step(body) => Side::safety(self.invariant(body, back)),
            Clause::Justice(goal) => Side::liveness(Condition::recurs(self.after(goal))),
            Clause::Response { cause, effect } => {
                let (asked, answered) =
                    (self.has_seen(back).and(&self.set(cause, back)), self.set(effect, back));
                Side::liveness(Condition::recurs(
                    self.define_bit(|waiting| waiting.or(&asked).without(&answered)).not(),
                ))
            }
        }
    }

    fn compile(&self, formula: &Formula, is_spread: bool) -> Result<Side, Error> {
        if let Some(clause) = Clause::of(formula) {
            return Ok(self.clause(&clause));
        }
        let args = formula.args();
        if let Some(lasting) = formula
            .under(Op::Eventually)
            .and_then(|inner| inner.under(Op::Always))
            .filter(|body| lookahead(body).is_some())
        {
            return Ok(Side::liveness(Condition::recurs(self.after(&lasting.not())).not()));
        }
        let part = |part: &Formula| {
            if is_spread { self.compile(part, true) } else { self.known_side(part) }
        };
        let of = |one: &Formula| part(one).map(|side| self.latched(&side));
        let either =
            |conditions: Vec<Condition>| Side::liveness(Condition::junction(false, conditions));
        Ok(match formula.op() {
            Op::And => Side::all(args.iter().map(part).collect::<Result<Vec<_>, _>>()?),
            Op::Or => either(args.iter().map(of).collect::<Result<_, _>>()?),
            Op::Implies => either(vec![of(&args[0])?.not(), of(&args[1])?]),
            Op::Not if matches!(args[0].op(), Op::And | Op::Always) => {
                Side::liveness(of(&args[0])?.not())
            }
            Op::Iff => {
                let sides = [of(&args[0])?, of(&args[1])?];
                either(vec![
                    Condition::junction(true, sides.iter().map(Condition::not)),
                    Condition::junction(true, sides),
                ])
            }
            _ if is_spread => self.monitor(formula)?,
            _ => self.compile(&spread(&negation_normal(formula, true)), true)?,
        })
    }

    /// States that recur exactly if the formula, whose only temporal operator is `X`, does.
    fn after(&self, goal: &Formula) -> Set {
        match lookahead(goal) {
            Some(0) | None => self.set(goal, 1),
            Some(back) => self.register(&self.set(goal, back)),
        }
    }
}
