//! The conflicts of a specification, one after the other, each with its plays.

use super::cores::{is_lost, is_satisfiable, minimal, unrealizable, unsatisfiable, without};
use super::misplaced::{Misplaced, misplaced};
use super::plays::{Play, counter_plays, near_misses};
use crate::engine::{Engine, Opponent, Verdict};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Requirement};

pub const MOST_CONFLICTS: usize = 5;

#[derive(Debug, Clone)]
pub struct Conflict {
    /// No trace satisfies the core. Otherwise the system cannot keep it.
    pub is_contradiction: bool,
    /// In the order of the source. Empty for an automaton.
    pub core: Vec<Requirement>,
    /// The declared assumptions under which the system could keep the core, were they moved.
    pub misplaced: Vec<Misplaced>,
    /// One for each way that the system has to lose. The first is the plainest.
    pub plays: Vec<Play>,
}

/// What is left once the guarantees of the listed conflicts are taken out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Realizable,
    HasConflict,
    /// It was not asked, or the budget ran out.
    Unknown,
}

#[derive(Debug, Clone)]
pub struct Explanation {
    /// They share no guarantee. None, if the verdict is realizable.
    pub conflicts: Vec<Conflict>,
    pub rest: Rest,
    /// The environment's strategy against the first core, unless that is a contradiction.
    pub opponent: Option<Opponent>,
}

/// With at most `most` conflicts.
pub fn explain(engine: &dyn Engine, verdict: Verdict, most: usize) -> Result<Explanation, Error> {
    let mut explanation =
        Explanation { conflicts: Vec::new(), rest: Rest::Realizable, opponent: None };
    if verdict == Verdict::Realizable {
        return Ok(explanation);
    }
    let (spec, effort) = (engine.spec(), engine.effort());
    let mut left = [spec.assumptions(), spec.guarantees()].concat();
    let (first, opponent) = conflict(engine, &mut left, verdict == Verdict::Unsatisfiable)?;
    explanation = Explanation { conflicts: vec![first], rest: Rest::Unknown, opponent };
    let mut others = || {
        let mut count = spec.assumptions().len() + spec.guarantees().len();
        // A conflict among definitions, or in an automaton, leaves nothing to take out.
        while left.len() < std::mem::replace(&mut count, left.len()) {
            engine.stage("looking for another conflict");
            if engine.system_wins(&spec.game_of(left.iter().copied()))? {
                return Ok::<_, Error>(Rest::Realizable);
            }
            if explanation.conflicts.len() == most {
                return Ok(Rest::HasConflict);
            }
            let is_contradiction =
                verdict == Verdict::Unsatisfiable && !is_satisfiable(engine, &left)?;
            explanation.conflicts.push(conflict(engine, &mut left, is_contradiction)?.0);
        }
        Ok(Rest::Unknown)
    };
    explanation.rest =
        effort.within(effort.budget.conflicts, &mut others).unwrap_or(Ok(Rest::Unknown))?;
    Ok(explanation)
}

/// The core of the first conflict of [`explain`].
pub fn first_core(engine: &dyn Engine, verdict: Verdict) -> Result<Vec<Requirement>, Error> {
    let spec = engine.spec();
    engine.stage("finding a minimal core");
    let core = match verdict {
        Verdict::Unsatisfiable => {
            unsatisfiable(engine, [spec.assumptions(), spec.guarantees()].concat())?
        }
        _ => unrealizable(engine, &Formula::constant(true), spec.guarantees())?,
    };
    Ok(core.into_iter().cloned().collect())
}

/// Finds a conflict in `left`, and takes its guarantees out, or its assumptions if it has none.
fn conflict<'e>(
    engine: &'e dyn Engine,
    left: &mut Vec<&'e Requirement>,
    is_contradiction: bool,
) -> Result<(Conflict, Option<Opponent>), Error> {
    let (spec, nothing) = (engine.spec(), Formula::constant(true));
    let guarantees = |all: &[&'e Requirement]| without(all, &spec.assumptions());
    engine.stage("finding a minimal core");
    let mut core = match is_contradiction {
        true => unsatisfiable(engine, left.clone())?,
        false => unrealizable(engine, &nothing, guarantees(left))?,
    };
    let removed = Some(guarantees(&core)).filter(|some| !some.is_empty());
    *left = without(left, removed.as_ref().unwrap_or(&core));

    engine.stage("finding a counter-play");
    let (mut moves, mut opponent) = (Vec::new(), None);
    let plays = if is_contradiction {
        let plays = near_misses(engine, &core, &Vec::from_iter(spec.requirements()))?;
        if core.is_empty() {
            core = minimal(spec.definitions(), |kept| {
                Ok(!engine
                    .has_trace(&Contract::new(kept.iter().copied(), spec.strict), &nothing)?)
            })?;
        }
        plays
    } else {
        let game =
            spec.contract().map_or_else(Contract::of_automaton, |_| spec.contract_with(&core));
        if core.is_empty() && !spec.definitions().is_empty() && is_lost(engine, &nothing, &[])? {
            core = minimal(spec.definitions(), |kept| {
                let all = spec.assumptions().into_iter().chain(kept.iter().copied());
                Ok(!engine.system_wins(&Contract::new(all, spec.strict))?)
            })?;
        }
        moves = misplaced(engine, &game)?;
        // An environment that can win and keep all of its assumptions should be seen to.
        let mut strategy = None;
        if moves.is_empty() {
            let most = if engine.lists_states() { usize::MAX } else { engine.effort().budget.play };
            let honest = || engine.strategy(&game.excusing_all(), Player::Environment);
            strategy = engine.effort().attempt(most, honest)?.flatten();
        }
        if strategy.is_none() {
            strategy = engine.strategy(&game, Player::Environment)?;
        }
        let strategy = strategy
            .ok_or_else(|| Error::Internal("the environment loses against the core".into()))?;
        opponent = strategy.opponent()?;
        counter_plays(engine, &*strategy, &core)?
    };
    let core = core.into_iter().cloned().collect();
    Ok((Conflict { is_contradiction, core, misplaced: moves, plays }, opponent))
}
