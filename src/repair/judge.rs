//! The four properties of a formula, with a witness for each that fails.

use super::price::reliance;
use crate::engine::{Engine, Properties, Separation};
use crate::explain::{Breach, breaches};
use crate::game::Player;
use crate::spec::{Error, Formula, Lasso, Requirement};

#[derive(Debug, Clone)]
pub struct Judgement {
    /// A play that keeps the assumption, in which the environment's winning strategy beats the system.
    pub defeat: Option<Lasso>,
    /// The requirements that `defeat` breaks.
    pub breaches: Vec<Breach>,
    pub alone: Separation,
    /// A good trace that the assumption rules out.
    pub excluded: Option<Lasso>,
    pub with_declared: Separation,
    /// If it is sufficient and implementable, but not compatible: guarantees that make it so.
    pub relies_on: Vec<Requirement>,
}

impl Judgement {
    pub fn properties(&self) -> Properties {
        Properties {
            sufficient: self.defeat.is_none(),
            implementable: self.alone.holds(),
            permissive: self.excluded.is_none(),
            compatible: self.with_declared.holds(),
        }
    }
}

pub fn judge(engine: &dyn Engine, assumption: &Formula) -> Result<Judgement, Error> {
    let game = engine.spec().game().promising(assumption);
    let mut defeat = None;
    if let Some(strategy) = engine.strategy(&game, Player::Environment)? {
        let play = match strategy.play(&game.assumptions())? {
            Some(play) => Some(play),
            None => strategy.play(&Formula::constant(true))?,
        };
        defeat = Some(play.ok_or_else(|| Error::Internal("a strategy has no play".into()))?);
    }
    Ok(Judgement {
        breaches: match &defeat {
            Some(play) => breaches(engine, play, &Vec::from_iter(engine.spec().requirements()))?,
            None => Vec::new(),
        },
        defeat,
        alone: engine.implementability(assumption)?,
        excluded: engine.excluded_trace(assumption)?,
        with_declared: engine.compatibility(assumption)?,
        relies_on: Vec::new(),
    })
}

/// The same, with what an assumption that is not compatible relies on.
pub fn judge_in_full(engine: &dyn Engine, assumption: &Formula) -> Result<Judgement, Error> {
    let (mut judgement, effort) = (judge(engine, assumption)?, engine.effort());
    let Properties { sufficient, implementable, compatible, .. } = judgement.properties();
    if sufficient && implementable && !compatible {
        judgement.relies_on = effort
            .attempt(effort.budget.conflicts, || reliance(engine, assumption))?
            .unwrap_or_default();
    }
    Ok(judgement)
}
