//! Why a specification fails, in terms of its own requirements.

mod cores;
mod hollow;
mod plays;
#[cfg(test)]
mod tests;

pub use crate::engine::explicit::opponent::Opponent;
pub use cores::needing;
pub use hollow::{Hollow, Incompatibility, hollow, incompatibility};
pub use plays::{Breach, Play, breaches};

use crate::engine::explicit::{Engine, Verdict};
use crate::game::Player;
use crate::spec::{Error, Formula, Requirement, SignalId};

#[derive(Debug, Clone)]
pub struct Explanation {
    /// In the order of the source. Empty if the verdict is realizable, and for an automaton.
    pub core: Vec<Requirement>,
    /// One for each way that the system has to lose. The first is the plainest.
    pub plays: Vec<Play>,
    /// The environment's strategy against the core, if the verdict is unrealizable.
    pub opponent: Option<Opponent>,
}

pub fn explain(engine: &Engine, verdict: Verdict) -> Result<Explanation, Error> {
    let spec = engine.spec;
    if verdict == Verdict::Realizable {
        return Ok(Explanation { core: Vec::new(), plays: Vec::new(), opponent: None });
    }
    engine.store.progress.stage("finding a minimal core");
    if verdict == Verdict::Unsatisfiable {
        let core = cores::unsatisfiable(engine, spec.requirements().iter().collect())?;
        let plays = plays::near_misses(engine, &core)?;
        return Ok(Explanation {
            core: core.into_iter().cloned().collect(),
            plays,
            opponent: None,
        });
    }
    let core = cores::unrealizable(engine, &Formula::constant(true), spec.guarantees())?;
    engine.store.progress.stage("finding a counter-play");
    let (winning, wanted) = match spec.contract().map(|_| spec.contract_with(&core)) {
        Some(part) => (
            engine.automaton(&part.formula())?,
            engine.automaton(&Formula::and([part.assumptions(), part.guarantees()]))?,
        ),
        None => (engine.winning()?, engine.wanted()?),
    };
    let strategy = engine.strategy(&winning, Player::Environment)?;
    let strategy =
        strategy.ok_or_else(|| Error::Internal("the environment loses against the core".into()))?;
    Ok(Explanation {
        opponent: Some(Opponent::new(&engine.store, &strategy)),
        plays: plays::counter_plays(engine, strategy, &wanted, &core)?,
        core: core.into_iter().cloned().collect(),
    })
}

/// The signals of some requirements, in the order of their declaration.
fn signals_of(requirements: &[&Requirement]) -> Vec<SignalId> {
    let mut signals: Vec<SignalId> =
        requirements.iter().flat_map(|requirement| requirement.body.signals()).collect();
    signals.sort_unstable();
    signals.dedup();
    signals
}
