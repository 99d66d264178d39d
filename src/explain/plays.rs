//! Plays that show a conflict, and break as little else as they can.

use super::cores::{awaits_something, concerned, together, without};
use crate::engine::{Engine, Strategy};
use crate::logic::phrase::premise;
use crate::spec::{Error, Formula, Lasso, Op, Requirement, SignalId, Signals};

#[derive(Debug, Clone)]
pub struct Breach {
    pub requirement: Requirement,
    /// The step after which nothing can save it. `None` if it is the endless loop that breaks it.
    pub step: Option<usize>,
    /// If the loop breaks it: a condition that it waits for, and the step from which that never holds.
    pub awaited: Option<(Formula, usize)>,
}

#[derive(Debug, Clone)]
pub struct Play {
    pub trace: Lasso,
    /// Those that matter.
    pub signals: Vec<SignalId>,
    /// Of all the requirements that the play was judged by, assumptions too. The earliest first.
    pub breaches: Vec<Breach>,
    /// The last step worth showing, if the conflict is lost by then whatever follows.
    pub end: Option<usize>,
    /// The declared assumptions that it keeps, and would break if a shown input were different.
    pub shaping: Vec<Requirement>,
}

impl Play {
    /// The breaches up to its end.
    pub fn shown_breaches(&self) -> impl Iterator<Item = &Breach> {
        let is_shown = |breach: &&Breach| {
            self.end.is_none_or(|end| breach.step.is_some_and(|step| step <= end))
        };
        self.breaches.iter().filter(is_shown)
    }
}

/// The goals of the `F`s and `U`s that a formula asks for.
fn goals(formula: &Formula) -> Vec<Formula> {
    let mut goals = Vec::new();
    formula.descend(&mut |part| {
        match (part.op(), part.args()) {
            (Op::Eventually | Op::Until, [.., goal]) if goal.is_boolean() => {
                goals.push(goal.clone())
            }
            (Op::Implies, [_, then]) => goals.extend(self::goals(then)),
            (Op::Not | Op::Iff, _) => {}
            _ => return !part.is_boolean(),
        }
        false
    });
    goals
}

fn awaited(
    signals: &Signals,
    requirement: &Requirement,
    trace: &Lasso,
) -> Option<(Formula, usize)> {
    goals(&requirement.body).into_iter().filter(|goal| signals.is_plain(goal)).find_map(|goal| {
        let from = trace.truth(&goal.eventually()).iter().position(|&comes| !comes)?;
        Some((goal, from))
    })
}

/// Whether `assumption` fails once an input of `shown` is changed, at one step or from it on.
fn shapes(
    signals: &Signals,
    assumption: &Formula,
    trace: &Lasso,
    shown: &[SignalId],
    end: usize,
) -> bool {
    const MOST_STEPS: usize = 12;
    let mut inputs = assumption.signals();
    inputs.retain(|id| signals.is_input(*id) && shown.contains(id));
    let breaks = |id: SignalId, step: usize, until: usize| {
        let (mut other, value) = (trace.clone(), !trace.steps[step][id.index()]);
        other.steps[step..until].iter_mut().for_each(|letter| letter[id.index()] = value);
        !other.satisfies(assumption)
    };
    let steps = || 0..=end.min(MOST_STEPS);
    inputs.iter().any(|&id| {
        steps().any(|step| breaks(id, step, step + 1) || breaks(id, step, trace.steps.len()))
    })
}

/// Finds a trace that satisfies a wish.
pub type Source<'s> = dyn Fn(&Formula) -> Result<Option<Lasso>, Error> + 's;

/// Those of `requirements` that `trace` breaks, the earliest first.
fn breaches(
    engine: &dyn Engine,
    trace: &Lasso,
    requirements: &[&Requirement],
) -> Result<Vec<Breach>, Error> {
    let mut breaches = Vec::new();
    for &requirement in requirements.iter().filter(|one| !trace.satisfies(&one.formula())) {
        let step = engine.fatal_step(&requirement.formula(), trace)?;
        let awaited =
            awaited(&engine.spec().signals, requirement, trace).filter(|_| step.is_none());
        breaches.push(Breach { requirement: requirement.clone(), step, awaited });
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
            let efforts = efforts(engine, core, kept, &all_kept);
            put_to_work(source, &efforts, together(&all_kept), &mut trace)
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
    let signals: Vec<SignalId> = all.ids().filter(matters).collect();
    let is_honest = breaches.iter().all(|breach| !breach.requirement.section.is_assumption());
    let loss = breaches.iter().find(|breach| core.contains(&&breach.requirement));
    let end = loss.filter(|_| is_honest).and_then(|breach| breach.step);
    let last = end.unwrap_or(trace.steps.len() - 1);
    let is_shaping = |one: &&&Requirement| {
        one.section.is_assumption()
            && (end.is_none() || !awaits_something(one))
            && trace.satisfies(&one.formula())
            && shapes(all, &one.formula(), &trace, &signals, last)
    };
    let shaping = judges.iter().filter(is_shaping).map(|&one| one.clone()).collect();
    Ok(Some(Play { trace, signals, breaches, end, shaping }))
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

/// What a system that tries its best brings about. A play in which it does nothing shows nobody what
/// the lines have to do with the conflict.
fn efforts(
    engine: &dyn Engine,
    core: &[&Requirement],
    kept: &[&Requirement],
    all_kept: &[&Requirement],
) -> Vec<Formula> {
    let signals = &engine.spec().signals;
    let premises = kept.iter().filter_map(|one| premise(&one.formula()));
    let mut efforts: Vec<Formula> = premises.map(|premise| premise.eventually()).collect();
    let given_up = Vec::from_iter(without(core, kept).iter().flat_map(|one| goals(&one.body)));
    let own = together(core).signals();
    // Towards a goal, it does its part, and what the environment is assumed to answer.
    let parts =
        given_up.iter().filter(|goal| goal.op() == Op::And).flat_map(Formula::args).cloned();
    let answered = all_kept.iter().filter(|one| {
        !given_up.is_empty()
            && one.section.is_assumption()
            && one.body.signals().iter().any(|id| own.contains(id))
    });
    let steps = parts.chain(answered.filter_map(|one| premise(&one.formula())));
    let is_its_own = |step: &Formula| step.signals().iter().all(|&id| !signals.is_input(id));
    efforts.extend(steps.filter(is_its_own).map(|step| step.eventually().always()));
    efforts
}

/// Replaces `trace` by ones that satisfy ever more of `efforts`.
fn put_to_work(
    source: &Source,
    efforts: &[Formula],
    mut wish: Formula,
    trace: &mut Lasso,
) -> Result<(), Error> {
    for effort in efforts {
        let more = Formula::and([wish.clone(), effort.clone()]);
        if trace.satisfies(effort) {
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
