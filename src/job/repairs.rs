//! The cause of a failure, and its repairs.

use super::findings::{Findings, Request};
use super::weakest::readable;
use crate::engine::{Backend, Engine, Strategy, Verdict, open};
use crate::explain::{Cause, Tactic, best_play, first_core, misplaced, tactic};
use crate::game::Player;
use crate::repair::{
    Appraised, Appraiser, Assumptions, Change, Chooser, LONGEST_WEAKEST, Repair, Rewriter, Stop,
};
use crate::spec::{Error, Formula, Requirement, SignalId};

pub fn find(
    engine: &dyn Engine,
    request: &Request,
    allowed: &[SignalId],
    findings: &mut Findings,
) -> Result<(), Error> {
    let is_satisfiable = findings.verdict != Some(Verdict::Unsatisfiable);
    if let Some(inner) = engine.spec().with_inner_assumptions().filter(|_| is_satisfiable) {
        let backend = if engine.lists_states() { Backend::Explicit } else { Backend::Symbolic };
        let guide = open(&inner, backend, engine.effort().progress.clone())?;
        if !guide.system_wins(&inner.game())? && guide.kind_of_failure()? == Verdict::Unrealizable {
            find_guided([engine, &*guide], request, allowed, findings)?;
            if !findings.repairs.is_empty() {
                return Ok(());
            }
        }
    }
    find_guided([engine, engine], request, allowed, findings)
}

/// Assumptions are looked for and priced with the second engine, and certified with the first.
fn find_guided(
    [judge, engine]: [&dyn Engine; 2],
    request: &Request,
    allowed: &[SignalId],
    findings: &mut Findings,
) -> Result<(), Error> {
    let (spec, verdict) = (engine.spec(), findings.verdict.unwrap_or(Verdict::Unrealizable));
    let (core, is_satisfiable) = (first_core(engine, verdict)?, verdict == Verdict::Unrealizable);
    let is_as_written = std::ptr::eq(spec, judge.spec());
    let moves =
        if is_satisfiable && is_as_written { misplaced(engine, &spec.game())? } else { Vec::new() };
    let mut repairs = Vec::new();
    if !moves.is_empty() {
        repairs.push(Repair { change: Change::Move(moves), prices: Vec::new(), stop: None });
    }
    let appraiser = Appraiser::new(engine, &core);
    let assumptions = Assumptions {
        engine,
        appraiser: &appraiser,
        is_separated: is_satisfiable && engine.compatibility(&Formula::constant(true))?.holds(),
        is_vacuous: findings.vacuity.is_some(),
    };
    let weakest = findings.assumption.as_ref().and_then(|finding| finding.clauses());
    let (mut appraised, are_cut_short) = match is_satisfiable {
        true => assumptions.ranked(&core, allowed, weakest.as_deref())?,
        false => Default::default(),
    };
    if is_as_written {
        promote(engine, &mut appraised, findings)?;
    }
    if request.most_repairs == 0 {
        return Ok(());
    }
    let culprit = appraised.first().map(|best| best.clauses.clone()).or(weakest);
    let written = if is_as_written { core.clone() } else { first_core(judge, verdict)? };
    let (rewrites, is_cut_short) =
        Rewriter { engine: judge, core: &written, reread: request.reread }.ranked()?;
    findings.is_cut_short =
        are_cut_short || (is_cut_short && rewrites.is_empty() && appraised.is_empty());
    engine.stage("certifying the repairs");
    let has_move = !repairs.is_empty();
    Chooser { judge, assumptions: &assumptions, appraised, rewrites }
        .choose(&mut repairs, request.most_repairs)?;

    let game =
        spec.contract().map_or_else(|| spec.game(), |_| spec.contract_with(&Vec::from_iter(&core)));
    let strategy = if is_satisfiable { engine.strategy(&game, Player::Environment)? } else { None };
    let (effort, mut tactic_found) = (engine.effort(), None);
    if let Some(strategy) = &strategy {
        let culprit = match repairs.first().map(|first| &first.change) {
            Some(Change::Assume(addition)) => Some(addition.clauses()),
            _ => culprit,
        };
        tactic_found = effort
            .attempt(effort.budget.play, || tactic(&**strategy, &culprit.unwrap_or_default()))?;
        for repair in &mut repairs {
            repair.stop = effort
                .attempt(effort.budget.stop, || stop(engine, &**strategy, &core, &repair.change))?
                .flatten();
        }
    }
    let tactic = match (is_satisfiable, has_move) {
        (false, _) => Tactic::NoneNeeded,
        (true, true) => Tactic::Misplaced,
        (true, false) => tactic_found.unwrap_or(Tactic::Reacts),
    };
    (findings.cause, findings.repairs) = (Some(Cause { core, tactic }), repairs);
    Ok(())
}

/// Whether the search for causes may find a better weakest promise than the search for that did.
pub fn may_improve(engine: &dyn Engine, findings: &Findings) -> bool {
    let is_long = |clauses: Vec<Formula>| Formula::and(clauses).length() > LONGEST_WEAKEST;
    !engine.lists_states()
        && findings.assumption.as_ref().is_some_and(|one| one.clauses().is_none_or(is_long))
}

/// A short cause that rules out no good trace is a weakest promise too.
fn promote(
    engine: &dyn Engine,
    appraised: &mut [Appraised],
    findings: &mut Findings,
) -> Result<(), Error> {
    let fits = |one: &&mut Appraised| {
        one.is_permissive && one.is_compatible && one.formula().length() <= LONGEST_WEAKEST
    };
    if may_improve(engine, findings)
        && let Some(index) = appraised.iter_mut().position(|one| fits(&one))
    {
        findings.assumption = Some(readable(engine, &appraised[index].clauses)?);
        appraised.iter_mut().enumerate().for_each(|(other, one)| one.is_weakest = other == index);
    }
    Ok(())
}

/// A play of the environment's strategy that the change does away with.
fn stop(
    engine: &dyn Engine,
    strategy: &dyn Strategy,
    core: &[Requirement],
    change: &Change,
) -> Result<Option<Stop>, Error> {
    let (broken, wish) = match change {
        Change::Assume(addition) => (addition.formula(), addition.formula().not()),
        Change::Edit(edit) => {
            let (old, others) =
                (Formula::and(edit.removed.clone()), core.iter().map(Requirement::formula));
            let kept = others.filter(|one| !edit.removed.contains(one)).chain(edit.added.clone());
            (old.clone(), Formula::and(kept.chain([old.not()])))
        }
        Change::Move(moves) => {
            let moved = Formula::and(moves.iter().map(|one| one.requirement.formula()));
            (moved.clone(), moved.not())
        }
    };
    let source = |also: &Formula| strategy.play(&Formula::and([wish.clone(), also.clone()]));
    let core = Vec::from_iter(core);
    let Some(mut play) =
        best_play(engine, &source, &core, &[], &Vec::from_iter(engine.spec().requirements()))?
    else {
        return Ok(None);
    };
    let step = engine.fatal_step(&broken, &play.trace)?;
    play.trace.unroll_to(step.unwrap_or(0));
    play.signals.extend(broken.signals());
    Ok(Some(Stop { play, step }))
}
