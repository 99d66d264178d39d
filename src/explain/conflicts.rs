//! The conflicts of a specification, each with a play for every way that the system has to lose.

use super::account::counter_strategy;
use super::cores::{is_satisfiable, minimal, unsatisfiable, without};
use super::misplaced::{Misplaced, misplaced};
use super::plays::{Play, counter_plays, near_misses};
use super::sequence::Cores;
use crate::engine::{Engine, Opponent, Verdict};
use crate::spec::{Contract, Error, Formula, Requirement};

pub const MOST_CONFLICTS: usize = 5;

#[derive(Debug, Clone, Default)]
pub struct Conflict {
    /// No trace satisfies the core. Otherwise the system cannot keep it.
    pub is_contradiction: bool,
    /// In the order of the source. Empty for an automaton.
    pub core: Vec<Requirement>,
    /// The rules of monitors and counters that the guarantees of the core run into.
    pub rules: Vec<Requirement>,
    /// The declared assumptions under which the system could keep the core, were they moved.
    pub misplaced: Vec<Misplaced>,
    /// The system would win if each assumption excused every guarantee, whenever it is broken.
    pub needs_broken_assumption: bool,
    /// One for each way that the system has to lose. The first is the plainest.
    pub plays: Vec<Play>,
    /// The environment's strategy, unless it is a contradiction.
    pub opponent: Option<Opponent>,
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
}

/// With at most `most` conflicts.
pub fn explain(engine: &dyn Engine, verdict: Verdict, most: usize) -> Result<Explanation, Error> {
    if verdict == Verdict::Realizable {
        return Ok(Explanation { conflicts: Vec::new(), rest: Rest::Realizable });
    }
    let (mut cores, effort) = (Cores::new(engine), engine.effort());
    // While a contradiction may be left: the assumptions that no contradiction has taken.
    let mut assumed = (verdict == Verdict::Unsatisfiable).then(|| engine.spec().assumptions());
    let mut conflicts = vec![next_conflict(engine, &mut cores, &mut assumed)?];
    let others = || {
        loop {
            engine.stage("looking for another conflict");
            if !cores.has_next()? {
                return Ok::<_, Error>(Rest::Realizable);
            }
            if conflicts.len() == most {
                return Ok(Rest::HasConflict);
            }
            conflicts.push(next_conflict(engine, &mut cores, &mut assumed)?);
        }
    };
    let rest = effort.within(effort.budget.conflicts, others).unwrap_or(Ok(Rest::Unknown))?;
    // An automaton has no line to take out, so nothing is known of the rest.
    let rest = if conflicts[0].core.is_empty() { Rest::Unknown } else { rest };
    Ok(Explanation { conflicts, rest })
}

/// A minimal part of `written` that no trace satisfies. If that is empty, one of the definitions.
pub fn contradiction<'e>(
    engine: &'e dyn Engine,
    written: Vec<&'e Requirement>,
) -> Result<Vec<&'e Requirement>, Error> {
    engine.stage("finding a minimal core");
    let (spec, core) = (engine.spec(), unsatisfiable(engine, written)?);
    if !core.is_empty() {
        return Ok(core);
    }
    minimal(spec.definitions(), |kept| {
        let rules = Contract::new(kept.iter().copied(), spec.strict);
        Ok(!engine.has_trace(&rules, &Formula::constant(true))?)
    })
}

fn next_conflict<'e>(
    engine: &'e dyn Engine,
    cores: &mut Cores<'e>,
    assumed: &mut Option<Vec<&'e Requirement>>,
) -> Result<Conflict, Error> {
    let spec = engine.spec();
    if let Some(assumptions) = assumed.take() {
        let written = [&assumptions, cores.guarantees()].concat();
        if spec.contract().is_none() || !is_satisfiable(engine, &written)? {
            let core = contradiction(engine, written.clone())?;
            let stated = without(&core, &spec.definitions());
            engine.stage("finding a counter-play");
            let plays = near_misses(engine, &stated, &Vec::from_iter(spec.requirements()))?;
            let owed: Vec<Requirement> =
                without(&core, &assumptions).into_iter().cloned().collect();
            if owed.is_empty() && !core.is_empty() {
                *assumed = Some(without(&assumptions, &core));
            } else {
                cores.remove(&owed);
                *assumed = (!stated.is_empty()).then_some(assumptions);
            }
            let core = core.into_iter().cloned().collect();
            return Ok(Conflict { is_contradiction: true, core, plays, ..Conflict::default() });
        }
    }
    let core = cores.take()?;
    engine.stage("finding a counter-play");
    // These plays show the whole design, so all of its variables keep their definitions.
    let mut all = spec.definitions();
    all.retain(|one| !core.set_aside.contains(&one.entry));
    all.extend(spec.assumptions().into_iter().chain(&core.guarantees));
    let game =
        spec.contract().map_or_else(Contract::of_automaton, |_| Contract::new(all, spec.strict));
    let (strategy, needs_broken_assumption) = counter_strategy(engine, &game)?;
    Ok(Conflict {
        is_contradiction: false,
        misplaced: misplaced(engine, &game)?,
        needs_broken_assumption,
        opponent: strategy.opponent()?,
        plays: counter_plays(engine, &*strategy, &Vec::from_iter(core.principals()))?,
        core: core.principals().to_vec(),
        rules: if core.guarantees.is_empty() { Vec::new() } else { core.rules },
    })
}
