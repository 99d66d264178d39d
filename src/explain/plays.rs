//! Plays that show a conflict.

use std::rc::Rc;

use super::cores::together;
use super::signals_of;
use crate::automaton::{Automaton, Goal, accepted_lasso, product};
use crate::engine::explicit::Engine;
use crate::game::Player;
use crate::spec::{Error, Lasso, Requirement, SignalId};

#[derive(Debug, Clone)]
pub struct Breach {
    pub requirement: Requirement,
    /// The step after which nothing can save it. `None` if it is the endless loop that breaks it.
    pub step: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Play {
    pub trace: Lasso,
    /// Those that matter.
    pub signals: Vec<SignalId>,
    /// The earliest first.
    pub breaches: Vec<Breach>,
}

/// Those of `requirements` that `trace` breaks, the earliest first.
pub fn breaches(
    engine: &Engine,
    trace: &Lasso,
    requirements: &[&Requirement],
) -> Result<Vec<Breach>, Error> {
    let mut breaches = Vec::new();
    for &requirement in
        requirements.iter().filter(|requirement| !trace.satisfies(&requirement.formula()))
    {
        let automaton = engine.automaton(&requirement.formula())?;
        // By then the automaton has been at the start of the loop in some state twice.
        let horizon = trace.steps.len() * (automaton.edges.state_count() + 1);
        let step = automaton.fatal_step(&engine.store, (0..horizon).map(|time| trace.at(time)));
        breaches.push(Breach { requirement: requirement.clone(), step });
    }
    breaches.sort_by_key(|breach| breach.step.unwrap_or(usize::MAX));
    Ok(breaches)
}

/// A short play that all of `automata` accept, judged by `requirements`.
pub fn play_of(
    engine: &Engine,
    automata: Vec<Rc<Automaton>>,
    requirements: &[&Requirement],
) -> Result<Option<Play>, Error> {
    let Some(mut trace) =
        accepted_lasso(&engine.store, &product(&engine.store, &Goal::all(automata)))
    else {
        return Ok(None);
    };
    let breaches = breaches(engine, &trace, requirements)?;
    // A step that breaks something gets a column of its own, even if it only repeats the loop.
    let last_fatal = breaches.iter().filter_map(|breach| breach.step).max().unwrap_or(0);
    while trace.steps.len() <= last_fatal {
        trace.steps.push(trace.steps[trace.loop_start].clone());
        trace.loop_start += 1;
    }
    let signals = if requirements.is_empty() {
        engine.spec.signals.ids().collect()
    } else {
        signals_of(requirements)
    };
    Ok(Some(Play { trace, signals, breaches }))
}

/// For each of `core`, a play of `given` that keeps all the others, if there is one.
fn each_sacrifice(
    engine: &Engine,
    given: &[Rc<Automaton>],
    core: &[&Requirement],
) -> Result<Vec<Play>, Error> {
    let mut plays = Vec::new();
    for index in 0..core.len() {
        let others = engine.automaton(&together(&[&core[..index], &core[index + 1..]].concat()))?;
        plays.extend(play_of(engine, [given, &[others]].concat(), core)?);
    }
    // The system that holds out longest comes first.
    plays.sort_by_key(|play| {
        std::cmp::Reverse(
            play.breaches.first().and_then(|breach| breach.step).unwrap_or(usize::MAX),
        )
    });
    Ok(plays)
}

/// Plays of the environment's `strategy` against a system that keeps a `wanted` trace possible for
/// as long as it can, and then gives up as little as it can.
pub fn counter_plays(
    engine: &Engine,
    strategy: Automaton,
    wanted: &Automaton,
    core: &[&Requirement],
) -> Result<Vec<Play>, Error> {
    let given = vec![Rc::new(strategy), Rc::new(engine.without_blunders(wanted, Player::System))];
    let plays = each_sacrifice(engine, &given, core)?;
    if plays.is_empty() { Ok(Vec::from_iter(play_of(engine, given, core)?)) } else { Ok(plays) }
}

/// For an unsatisfiable core, the traces that satisfy all of it but one requirement.
pub fn near_misses(engine: &Engine, core: &[&Requirement]) -> Result<Vec<Play>, Error> {
    each_sacrifice(engine, &[], core)
}
