//! The main job: a verdict, the weakest promise, and the repairs.

use super::findings::{Findings, Form, Request};
use super::repairs;
use super::weakest::{exact, weakest};
use crate::engine::{Engine, Verdict};
use crate::explain::vacuity;
use crate::spec::{Error, SignalId, Spec};

/// Told of what is established so far, in case a limit ends the run.
pub type Milestones<'m> = dyn Fn(&Findings) + 'm;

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

pub fn analyse(
    engine: &dyn Engine,
    is_realizable: bool,
    request: &Request,
    milestones: &Milestones,
) -> Result<Findings, Error> {
    let mut findings = decide(engine, is_realizable, request.form, milestones)?;
    let allowed = mentionable(engine.spec(), request);
    if findings.verdict == Some(Verdict::Unrealizable) {
        findings.assumption = Some(match request.form {
            Form::Exact => exact(engine)?,
            Form::Readable | Form::InputsOnly => weakest(engine, &allowed)?,
        });
    }
    if findings.verdict != Some(Verdict::Realizable)
        && (request.most_repairs > 0 || repairs::may_improve(engine, &findings))
        && request.form != Form::Exact
    {
        milestones(&findings);
        repairs::find(engine, request, &allowed, &mut findings)?;
    }
    Ok(findings)
}

fn mentionable(spec: &Spec, request: &Request) -> Vec<SignalId> {
    let signals = &spec.signals;
    let is_allowed = |&id: &SignalId| match signals.is_input(id) {
        true => request.inputs.as_ref().is_none_or(|inputs| inputs.contains(&signals.owner(id))),
        false => request.form != Form::InputsOnly && !signals[signals.owner(id)].is_generated,
    };
    signals.ids().filter(is_allowed).collect()
}
