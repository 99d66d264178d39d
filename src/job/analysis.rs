//! The main job: a verdict, the conflicts with their choices, and the weakest promise.
//!
//! Three searches run side by side: one through the conflicts and their lines, one for what the
//! environment could promise in each, and one for the weakest promise. Each has an engine and a
//! budget of its own, so the findings do not depend on how they are scheduled.

use std::panic::resume_unwind;
use std::thread::{ScopedJoinHandle, scope};

use super::conflicts::work_through;
use super::environment;
use super::findings::{Board, Depth, Findings, Form, Milestones, Request};
use super::repairs::add_repairs;
use super::weakest::{exact, find_weakest};
use crate::engine::{Engine, Verdict};
use crate::explain::vacuity;
use crate::review;
use crate::spec::{Error, SignalId, Spec};

/// The verdict and any warning, without an assumption.
pub fn decide(
    engine: &dyn Engine,
    is_realizable: bool,
    form: Form,
    milestones: &Milestones,
) -> Result<Findings, Error> {
    let mut findings = Findings::unrealizable_so_far(form);
    if is_realizable {
        findings.verdict = Some(Verdict::Realizable);
    } else {
        milestones(&findings);
        findings.verdict = Some(engine.kind_of_failure()?);
    }
    milestones(&findings);
    findings.vacuity = vacuity(engine)?;
    Ok(findings)
}

fn joined<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|cause| resume_unwind(cause))
}

pub fn analyse(
    engine: &dyn Engine,
    is_realizable: bool,
    request: &Request,
    milestones: &Milestones,
) -> Result<Findings, Error> {
    let allowed = mentionable(engine.spec(), request);
    if is_realizable || request.form == Form::Exact || request.most_repairs == 0 {
        return without_conflicts(engine, is_realizable, request, &allowed, milestones);
    }
    let (board, outline) =
        (Board::new(request.form, milestones), request.reader.outline(engine.spec())?);
    board.post(|_| {});
    let (helper, desk) = environment::channels();
    let weakest = || {
        let mut whole = Vec::new();
        (request.with_engine)(&mut |own| {
            whole = find_weakest(own, request, &allowed, &outline, &|finding| {
                board.post(|all| all.assumption = Some(finding.clone()))
            })?;
            Ok(())
        })?;
        Ok::<_, Error>(whole)
    };
    let (mut candidates, whole) = scope(|threads| {
        let serving =
            threads.spawn(|| environment::serve(desk, request, &allowed, &outline, &board));
        let is_wanted = request.depth > Depth::Choices;
        let beside = (is_wanted && request.is_parallel).then(|| threads.spawn(weakest));
        let candidates = work_through(engine, request, &outline, helper, &board);
        // If the other search failed, this one has only noticed that it is gone.
        let candidates = joined(serving).and(candidates)?;
        let whole = beside.map(joined).or_else(|| is_wanted.then(weakest)).transpose()?;
        Ok::<_, Error>((candidates, whole.unwrap_or_default()))
    })?;
    let mut findings = board.finish();
    if request.depth == Depth::Full {
        candidates.extend(whole);
        add_repairs(engine, candidates, request.most_repairs, &mut findings)?;
    }
    Ok(findings)
}

/// A realizable specification, or one of which only the weakest promise is wanted.
fn without_conflicts(
    engine: &dyn Engine,
    is_realizable: bool,
    request: &Request,
    allowed: &[SignalId],
    milestones: &Milestones,
) -> Result<Findings, Error> {
    let decided = decide(engine, is_realizable, request.form, milestones)?;
    let (verdict, is_vacuous, board) =
        (decided.verdict, decided.vacuity.is_some(), Board::new(request.form, milestones));
    board.post(|findings| *findings = decided);
    match (verdict, request.form) {
        (Some(Verdict::Unrealizable), Form::Exact) => {
            let finding = exact(engine)?;
            return Ok(Findings { assumption: Some(finding), ..board.finish() });
        }
        // A fresh engine finds the formula that the report with the conflicts shows.
        (Some(Verdict::Unrealizable), _) => {
            let outline = request.reader.outline(engine.spec())?;
            (request.with_engine)(&mut |own| {
                let post = |finding: &super::Finding| {
                    board.post(|all| all.assumption = Some(finding.clone()))
                };
                find_weakest(own, request, allowed, &outline, &post).map(drop)
            })?
        }
        (Some(Verdict::Realizable), Form::Readable | Form::InputsOnly)
            if request.most_repairs > 0 && !is_vacuous =>
        {
            let review = review::serious(engine)?;
            return Ok(Findings { review: Some(review), ..board.finish() });
        }
        _ => {}
    }
    Ok(board.finish())
}

fn mentionable(spec: &Spec, request: &Request) -> Vec<SignalId> {
    let signals = &spec.signals;
    let is_allowed = |&id: &SignalId| match signals.is_input(id) {
        true => request.inputs.as_ref().is_none_or(|inputs| inputs.contains(&signals.owner(id))),
        false => request.form != Form::InputsOnly,
    };
    signals
        .ids()
        .filter(|&id| !signals[signals.owner(id)].is_generated)
        .filter(is_allowed)
        .collect()
}
