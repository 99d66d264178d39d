//! How the environment wins, in one behaviour.

use crate::engine::Strategy;
use crate::logic::phrase::negated;
use crate::logic::simplified;
use crate::spec::{Error, Formula, Requirement};

#[derive(Debug, Clone)]
pub struct Cause {
    /// The conflict that it is about.
    pub core: Vec<Requirement>,
    pub tactic: Tactic,
}

#[derive(Debug, Clone)]
pub enum Tactic {
    /// The environment has a winning strategy that makes this true against any system that tries its best.
    Does(Formula),
    /// This happens in some plays of a winning strategy, and the system would win if it could not.
    Exploits(Formula),
    /// No short description was found.
    Reacts,
    /// No trace satisfies the core.
    NoneNeeded,
    /// The declared assumptions would do, but do not count where they stand.
    Misplaced,
}

/// How `strategy` breaks a promise, whose `clauses` are sufficient together.
pub fn tactic(strategy: &dyn Strategy, clauses: &[Formula]) -> Result<Tactic, Error> {
    let breach = |clause: &Formula| simplified(&negated(clause));
    for clause in clauses {
        if strategy.play(clause)?.is_none() && strategy.play(&clause.not())?.is_some() {
            return Ok(Tactic::Does(breach(clause)));
        }
    }
    Ok(match clauses {
        [only] if strategy.play(&only.not())?.is_some() => Tactic::Exploits(breach(only)),
        _ => Tactic::Reacts,
    })
}

impl Cause {
    pub fn is_contradiction(&self) -> bool {
        matches!(self.tactic, Tactic::NoneNeeded)
    }
}
