//! Declared assumptions that the environment cannot keep, which let the system win for nothing.

use super::cores::{is_satisfiable, minimal, unsatisfiable};
use super::plays::{Play, best_play, near_misses};
use crate::engine::Engine;
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Requirement, Section, Spec};

#[derive(Debug, Clone)]
pub struct Vacuity {
    /// No trace satisfies them. Otherwise, the system can force them to fail.
    pub is_contradiction: bool,
    /// A minimal set of declared assumptions with the fault.
    pub assumptions: Vec<Requirement>,
    pub play: Option<Play>,
}

/// The game that the system wins only by making one of `assumptions` fail.
pub fn breaking(spec: &Spec, assumptions: &[&Requirement]) -> Contract {
    spec.game_of(assumptions.iter().copied()).with(Section::Guarantee, Formula::constant(false))
}

pub fn vacuity(engine: &dyn Engine) -> Result<Option<Vacuity>, Error> {
    let (spec, declared) = (engine.spec(), engine.spec().assumptions());
    if declared.is_empty() {
        return Ok(None);
    }
    engine.stage("checking the declared assumptions");
    let can_be_broken = |kept: &[&Requirement]| engine.system_wins(&breaking(spec, kept));
    if !can_be_broken(&declared)? {
        return Ok(None);
    }
    let is_contradiction = !is_satisfiable(engine, &declared)?;
    let (core, play) = if is_contradiction {
        let core = unsatisfiable(engine, declared.clone())?;
        let play = near_misses(engine, &core, &declared)?.into_iter().next();
        (core, play)
    } else {
        let core = minimal(declared.clone(), can_be_broken)?;
        let play = match engine.strategy(&breaking(spec, &core), Player::System)? {
            Some(strategy) => {
                best_play(engine, &|wish| strategy.play(wish), &core, &[], &declared)?
            }
            None => None,
        };
        (core, play)
    };
    Ok(Some(Vacuity { is_contradiction, assumptions: core.into_iter().cloned().collect(), play }))
}
