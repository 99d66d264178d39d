//! The four properties of a formula, with a witness for each that fails.

use std::rc::Rc;

use crate::automaton::{Goal, accepted_lasso, product};
use crate::engine::explicit::{Engine, Properties, Separation};
use crate::game::Player;
use crate::spec::{Error, Formula, Lasso};

#[derive(Debug, Clone)]
pub struct Judgement {
    /// A play that keeps the assumption, in which the environment's winning strategy beats the system.
    pub defeat: Option<Lasso>,
    pub alone: Separation,
    /// A good trace that the assumption rules out.
    pub excluded: Option<Lasso>,
    pub with_declared: Separation,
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

pub fn judge(engine: &Engine, assumption: &Formula) -> Result<Judgement, Error> {
    let (store, promise) = (&engine.store, engine.automaton(assumption)?);
    let mut defeat = None;
    if let Some(strategy) =
        engine.strategy(&engine.unless_broken(&promise, engine.winning()?), Player::Environment)?
    {
        let best = engine.without_blunders(&*engine.wanted()?, Player::System);
        let play =
            accepted_lasso(store, &product(store, &Goal::all([Rc::new(strategy), Rc::new(best)])));
        defeat = Some(play.ok_or_else(|| Error::Internal("a strategy has no play".into()))?);
    }
    Ok(Judgement {
        defeat,
        alone: engine.separation(&promise),
        excluded: engine.excluded_trace(&promise)?,
        with_declared: engine.compatibility(&promise)?,
    })
}
