//! The four properties of a formula, with a witness for each that fails.

use super::assumption::reliance;
use crate::engine::{Engine, Properties, Separation};
use crate::explain::{Play, counter_plays, counter_strategy, unrealizable};
use crate::spec::{Error, Formula, Lasso, Requirement};

#[derive(Debug, Clone)]
pub struct Judgement {
    pub properties: Properties,
    /// Why it is not sufficient. Only [`judge_in_full`] looks for this.
    pub defeat: Option<Defeat>,
    pub alone: Separation,
    /// A good trace that the assumption rules out.
    pub excluded: Option<Lasso>,
    pub with_declared: Separation,
    /// If it is sufficient and implementable, but not compatible: guarantees that make it so.
    /// `None` if they were not looked for, or the budget ran out.
    pub relies_on: Option<Vec<Requirement>>,
    /// The system wins without it. Only [`judge_in_full`] asks this.
    pub is_needless: bool,
}

/// A conflict that is left under the assumption.
#[derive(Debug, Clone)]
pub struct Defeat {
    pub core: Vec<Requirement>,
    /// It keeps the assumption, and the system gives up as little as it can.
    pub play: Play,
}

pub fn judge(engine: &dyn Engine, assumption: &Formula) -> Result<Judgement, Error> {
    let (alone, with_declared) =
        (engine.implementability(assumption)?, engine.compatibility(assumption)?);
    let excluded = engine.excluded_trace(assumption)?;
    let properties = Properties {
        sufficient: engine.is_sufficient(assumption)?,
        implementable: alone.holds(),
        permissive: excluded.is_none(),
        compatible: with_declared.holds(),
    };
    Ok(Judgement {
        properties,
        defeat: None,
        alone,
        excluded,
        with_declared,
        relies_on: None,
        is_needless: false,
    })
}

fn defeat(engine: &dyn Engine, assumption: &Formula) -> Result<Defeat, Error> {
    let spec = engine.spec();
    let core = unrealizable(engine, assumption, spec.guarantees())?;
    let game = spec.contract().map_or_else(|| spec.game(), |_| spec.contract_with(&core));
    let (strategy, _) = counter_strategy(engine, &game.promising(assumption))?;
    let play = counter_plays(engine, &*strategy, &core)?.into_iter().next();
    let mut play = play.ok_or_else(|| Error::Internal("a strategy has no play".into()))?;
    play.signals.extend(assumption.signals());
    Ok(Defeat { core: core.into_iter().cloned().collect(), play })
}

/// The same, with all that a report on the user's own assumption says.
pub fn judge_in_full(engine: &dyn Engine, assumption: &Formula) -> Result<Judgement, Error> {
    let (mut judgement, effort) = (judge(engine, assumption)?, engine.effort());
    let Properties { sufficient, implementable, compatible, .. } = judgement.properties;
    judgement.defeat = (!sufficient).then(|| defeat(engine, assumption)).transpose()?;
    judgement.is_needless = sufficient && engine.system_wins(&engine.spec().game())?;
    judgement.relies_on = match sufficient && implementable && !compatible {
        true => effort.attempt(effort.budget.conflicts, || reliance(engine, assumption))?,
        false => Some(Vec::new()),
    };
    Ok(judgement)
}
