//! Declared assumptions that the environment cannot keep, which let the system win for nothing.

use std::rc::Rc;

use super::cores::{minimal, together, unsatisfiable};
use super::plays::{Play, near_misses, play_of};
use crate::automaton::START;
use crate::engine::explicit::{Engine, Position, Separation};
use crate::game::Player;
use crate::spec::{Error, Formula, Requirement};

#[derive(Debug, Clone)]
pub struct Hollow {
    /// No trace satisfies them. Otherwise, the system can force them to fail.
    pub is_contradiction: bool,
    /// A minimal set of declared assumptions with the fault.
    pub assumptions: Vec<Requirement>,
    pub play: Option<Play>,
}

pub fn hollow(engine: &Engine) -> Result<Option<Hollow>, Error> {
    let declared = engine.spec.assumptions();
    if declared.is_empty() {
        return Ok(None);
    }
    engine.store.progress.stage("checking the declared assumptions");
    let can_be_broken = |kept: &[&Requirement]| engine.system_wins(&together(kept).not());
    if !can_be_broken(&declared)? {
        return Ok(None);
    }
    let is_contradiction = !engine.assumed()?.is_alive(START);
    let (core, play) = if is_contradiction {
        let core = unsatisfiable(engine, declared)?;
        let play = near_misses(engine, &core)?.into_iter().next();
        (core, play)
    } else {
        let core = minimal(declared, can_be_broken)?;
        let hope = engine.automaton(&together(&core))?;
        let strategy = engine.strategy(&hope.complement(&engine.store), Player::System)?;
        let best = engine.without_blunders(&hope, Player::Environment);
        let play =
            play_of(engine, strategy.into_iter().chain([best]).map(Rc::new).collect(), &core)?;
        (core, play)
    };
    Ok(Some(Hollow { is_contradiction, assumptions: core.into_iter().cloned().collect(), play }))
}

/// Why an assumption is not compatible with the declared ones.
#[derive(Debug, Clone)]
pub struct Incompatibility {
    /// The environment cannot keep `assumptions` everywhere even with nothing added.
    pub is_inherited: bool,
    /// The declared assumptions at fault. Not computed for the exact assumption, unless inherited.
    pub assumptions: Vec<Requirement>,
    pub fault: Separation,
}

/// `fault` is that of the promise together with all the declared assumptions.
pub fn incompatibility(
    engine: &Engine,
    promise: Option<&Formula>,
    fault: Separation,
) -> Result<Incompatibility, Error> {
    // If the promise is what lets the system force a breach from the start, that is the graver fault.
    let can_be_broken = |promise: &Formula, kept: &[&Requirement]| {
        engine.system_wins(&Formula::and([promise.clone(), together(kept)]).not())
    };
    let declared = engine.spec.assumptions();
    if let Some(promise) = promise
        && can_be_broken(promise, &declared)?
        && !engine.system_wins(&together(&declared).not())?
    {
        let core = minimal(declared, |kept| can_be_broken(promise, kept))?;
        let fault = Separation::Fails(Position { steps: Vec::new(), half_step: None });
        return Ok(Incompatibility {
            is_inherited: false,
            assumptions: core.into_iter().cloned().collect(),
            fault,
        });
    }
    let is_inherited = !engine.separation(&*engine.assumed()?).holds();
    let nothing = Formula::constant(true);
    let Some(promise) = (if is_inherited { Some(&nothing) } else { promise }) else {
        return Ok(Incompatibility { is_inherited, assumptions: Vec::new(), fault });
    };
    let separation = |kept: &[&Requirement]| {
        Ok::<_, Error>(
            engine
                .separation(&*engine.automaton(&Formula::and([promise.clone(), together(kept)]))?),
        )
    };
    let core = minimal(declared, |kept| Ok(!separation(kept)?.holds()))?;
    Ok(Incompatibility {
        is_inherited,
        fault: separation(&core)?,
        assumptions: core.into_iter().cloned().collect(),
    })
}
