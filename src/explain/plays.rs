//! Plays that show a conflict, and break as little else as they can.

use super::cores::{concerned, together, without};
use crate::engine::{Engine, Strategy};
use crate::logic::phrase::premise;
use crate::spec::{Error, Formula, Lasso, Requirement, SignalId};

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
    /// Of all the requirements that the play was judged by, assumptions too. The earliest first.
    pub breaches: Vec<Breach>,
}

/// Finds a trace that satisfies a wish.
pub type Source<'s> = dyn Fn(&Formula) -> Result<Option<Lasso>, Error> + 's;

/// Those of `requirements` that `trace` breaks, the earliest first.
pub fn breaches(
    engine: &dyn Engine,
    trace: &Lasso,
    requirements: &[&Requirement],
) -> Result<Vec<Breach>, Error> {
    let mut breaches = Vec::new();
    for &requirement in requirements.iter().filter(|one| !trace.satisfies(&one.formula())) {
        let step = engine.fatal_step(&requirement.formula(), trace)?;
        breaches.push(Breach { requirement: requirement.clone(), step });
    }
    breaches.sort_by_key(|breach| breach.step.unwrap_or(usize::MAX));
    Ok(breaches)
}

/// A play that keeps all of `kept`, and as many of `judges` outside `core` as it can, assumptions
/// first. It names each of `judges` that it breaks.
pub fn best_play(
    engine: &dyn Engine,
    source: &Source,
    core: &[&Requirement],
    kept: &[&Requirement],
    judges: &[&Requirement],
) -> Result<Option<Play>, Error> {
    let Some(mut trace) = source(&together(kept))? else { return Ok(None) };
    let mut optional = without(judges, core);
    optional.sort_by_key(|requirement| !requirement.section.is_assumption());
    let effort = engine.effort();
    effort
        .within(effort.budget.play, || {
            let all_kept = keep_more(source, kept, &optional, &mut trace)?;
            put_to_work(source, kept, together(&all_kept), &mut trace)
        })
        .transpose()?;

    let breaches = breaches(engine, &trace, judges)?;
    // A step that breaks something gets a column of its own, even if it only repeats the loop.
    trace.unroll_to(breaches.iter().filter_map(|breach| breach.step).max().unwrap_or(0));
    let all = &engine.spec().signals;
    let shown = core.iter().copied().chain(breaches.iter().map(|breach| &breach.requirement));
    let variables = concerned(engine.spec(), &shown.collect::<Vec<_>>());
    let matters = |id: &SignalId| {
        !all[all.owner(*id)].is_generated
            && (core.is_empty() || variables.contains(&all.owner(*id)))
    };
    Ok(Some(Play { trace, signals: all.ids().filter(matters).collect(), breaches }))
}

/// Replaces `trace` by ones that keep ever more of `optional`, the earlier ones by preference.
fn keep_more<'r>(
    source: &Source,
    kept: &[&'r Requirement],
    optional: &[&'r Requirement],
    trace: &mut Lasso,
) -> Result<Vec<&'r Requirement>, Error> {
    let (mut kept, mut pending) = (kept.to_vec(), vec![optional]);
    while let Some(block) = pending.pop() {
        let wished = [&kept, block].concat();
        if trace.satisfies(&together(block)) {
            kept = wished;
        } else if let Some(better) = source(&together(&wished))? {
            (*trace, kept) = (better, wished);
        } else if block.len() > 1 {
            let (first, second) = block.split_at(block.len() / 2);
            pending.extend([second, first]);
        }
    }
    Ok(kept)
}

/// Replaces `trace` by ones in which ever more premises of `lines` hold at some time. A play in
/// which the system does nothing shows nobody what those lines have to do with the conflict.
fn put_to_work(
    source: &Source,
    lines: &[&Requirement],
    mut wish: Formula,
    trace: &mut Lasso,
) -> Result<(), Error> {
    for premise in lines.iter().filter_map(|one| premise(&one.formula())) {
        let more = Formula::and([wish.clone(), premise.eventually()]);
        if trace.satisfies(&premise.eventually()) {
            wish = more;
        } else if let Some(better) = source(&more)? {
            (*trace, wish) = (better, more);
        }
    }
    Ok(())
}

/// For each of `core`, a play that keeps all the others, if there is one.
fn each_sacrifice(
    engine: &dyn Engine,
    source: &Source,
    core: &[&Requirement],
    judges: &[&Requirement],
) -> Result<Vec<Play>, Error> {
    let mut plays = Vec::new();
    for &sacrifice in core {
        plays.extend(best_play(engine, source, core, &without(core, &[sacrifice]), judges)?);
    }
    // The system that holds out longest comes first.
    plays.sort_by_key(|play| {
        let first = play.breaches.iter().find(|breach| core.contains(&&breach.requirement));
        std::cmp::Reverse(first.and_then(|breach| breach.step).unwrap_or(usize::MAX))
    });
    Ok(plays)
}

/// Plays of the environment's `strategy` against a system that gives up as little as it can.
pub fn counter_plays(
    engine: &dyn Engine,
    strategy: &dyn Strategy,
    core: &[&Requirement],
) -> Result<Vec<Play>, Error> {
    let (source, all) =
        (|wish: &Formula| strategy.play(wish), Vec::from_iter(engine.spec().requirements()));
    let mut plays = each_sacrifice(engine, &source, core, &all)?;
    if plays.is_empty() {
        plays.extend(best_play(engine, &source, core, &[], &all)?);
    }
    Ok(plays)
}

/// For an unsatisfiable core, the traces that satisfy all of it but one requirement.
pub fn near_misses(
    engine: &dyn Engine,
    core: &[&Requirement],
    judges: &[&Requirement],
) -> Result<Vec<Play>, Error> {
    let definitions = engine.spec().game_of([]);
    each_sacrifice(engine, &|wish| engine.trace(&definitions, wish), core, judges)
}
