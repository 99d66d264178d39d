//! The main job: a verdict, the weakest promise, and the repairs.

use super::repairs;
use super::weakest::{Finding, exact, weakest};
use crate::engine::{Engine, Verdict};
use crate::explain::{Cause, Vacuity, vacuity};
use crate::repair::Repair;
use crate::spec::{Error, SignalId, Spec, VariableId};

/// Which form of the assumption is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Form {
    /// A short formula if one is found, and else the exact assumption.
    #[default]
    Readable,
    /// The same, but the formula may not mention outputs.
    InputsOnly,
    /// The exact assumption, with no search for a formula.
    Exact,
}

pub struct Request<'r> {
    pub form: Form,
    pub most_repairs: usize,
    /// The only inputs that assumptions may mention, if not all.
    pub inputs: Option<Vec<VariableId>>,
    /// Reads a changed text of the source as the source itself was read.
    pub reread: &'r dyn Fn(String) -> Result<Spec, Error>,
}

#[derive(Debug, Clone)]
pub struct Findings {
    pub form: Form,
    /// `None` only in partial findings: not realizable, but perhaps unsatisfiable too.
    pub verdict: Option<Verdict>,
    pub vacuity: Option<Vacuity>,
    pub assumption: Option<Finding>,
    pub cause: Option<Cause>,
    /// The best first.
    pub repairs: Vec<Repair>,
    /// A budget ran out while the search for repairs still had likely candidates.
    pub is_cut_short: bool,
}

impl Findings {
    pub fn unrealizable_so_far(form: Form) -> Findings {
        Findings {
            form,
            verdict: None,
            vacuity: None,
            assumption: None,
            cause: None,
            repairs: Vec::new(),
            is_cut_short: false,
        }
    }
}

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
