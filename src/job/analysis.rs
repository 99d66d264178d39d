//! The main job: a verdict, and for an unrealizable specification a certified assumption.

use crate::engine::{Demands, Description, Engine, Properties, Separation, Verdict};
use crate::explain::{Incompatibility, Vacuity, incompatibility, needing, vacuity};
use crate::repair::{find_readable, find_stricter, judge};
use crate::spec::{Error, Formula, Lasso, Requirement, SignalId};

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

#[derive(Debug, Clone)]
pub struct Clause {
    pub formula: Formula,
    /// `None` if the budget ran out.
    pub needed_for: Option<Vec<Requirement>>,
}

/// A formula that lacks only permissiveness.
#[derive(Debug, Clone)]
pub struct Stricter {
    pub clauses: Vec<Formula>,
    pub properties: Properties,
    pub excluded: Lasso,
}

#[derive(Debug, Clone)]
pub enum Promise {
    Readable(Vec<Clause>),
    Exact(Description, Option<Stricter>),
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub promise: Promise,
    pub properties: Properties,
    pub incompatibility: Option<Incompatibility>,
}

#[derive(Debug, Clone)]
pub struct Findings {
    pub form: Form,
    /// `None` only in partial findings: not realizable, but perhaps unsatisfiable too.
    pub verdict: Option<Verdict>,
    pub vacuity: Option<Vacuity>,
    pub assumption: Option<Finding>,
}

impl Finding {
    pub fn clauses(&self) -> Option<Vec<Formula>> {
        match &self.promise {
            Promise::Readable(clauses) => {
                Some(clauses.iter().map(|clause| clause.formula.clone()).collect())
            }
            Promise::Exact(..) => None,
        }
    }
}

/// Told of what is established so far, in case a limit ends the run.
pub type Milestones<'m> = dyn Fn(&Findings) + 'm;

/// The verdict and any warning, without an assumption.
pub fn decide(engine: &dyn Engine, form: Form, milestones: &Milestones) -> Result<Findings, Error> {
    let mut findings = Findings { form, verdict: None, vacuity: None, assumption: None };
    if engine.is_realizable()? {
        findings.verdict = Some(Verdict::Realizable);
    } else {
        milestones(&findings);
        findings.verdict = Some(engine.kind_of_failure()?);
    }
    milestones(&findings);
    findings.vacuity = vacuity(engine)?;
    Ok(findings)
}

/// The verdict of `check`.
#[derive(Debug, Clone)]
pub struct Check {
    pub is_realizable: bool,
    pub vacuity: Option<Vacuity>,
    /// False if the budget for the warning ran out.
    pub is_complete: bool,
}

/// `provisional` is told of a positive verdict before the warning is looked for.
pub fn check(engine: &dyn Engine, provisional: &dyn Fn(&Check)) -> Result<Check, Error> {
    let is_realizable = engine.is_realizable()?;
    let is_complete = !is_realizable || engine.spec().assumptions().is_empty();
    let verdict = Check { is_realizable, vacuity: None, is_complete };
    if is_complete {
        return Ok(verdict);
    }
    provisional(&verdict);
    let effort = engine.effort();
    match effort.within(effort.budget.vacuity + effort.spent() / 4, || vacuity(engine)) {
        Some(Ok(vacuity)) => Ok(Check { vacuity, is_complete: true, ..verdict }),
        Some(Err(Error::Limit(_))) | None => Ok(verdict),
        Some(Err(error)) => Err(error),
    }
}

pub fn analyse(
    engine: &dyn Engine,
    form: Form,
    milestones: &Milestones,
) -> Result<Findings, Error> {
    let mut findings = decide(engine, form, milestones)?;
    if findings.verdict == Some(Verdict::Unrealizable) {
        let signals = &engine.spec().signals;
        let is_allowed = |&id: &SignalId| {
            !signals[signals.owner(id)].is_generated
                && (form != Form::InputsOnly || signals.is_input(id))
        };
        let allowed: Vec<SignalId> = signals.ids().filter(is_allowed).collect();
        findings.assumption = Some(match form {
            Form::Exact => exactly(engine, engine.certify_exact()?, None)?,
            Form::Readable | Form::InputsOnly => weakest(engine, &allowed)?,
        });
    }
    Ok(findings)
}

/// A formula with every property that the exact assumption has, or else that assumption itself.
fn weakest(engine: &dyn Engine, signals: &[SignalId]) -> Result<Finding, Error> {
    let search = |compatible: bool| {
        engine.stage("searching for a short formula");
        let found = find_readable(engine, Demands { permissive: true, compatible }, signals)?;
        found.map(|clauses| readable(engine, &clauses)).transpose()
    };
    // The exact assumption is costly, and a compatible formula has no need of it.
    let is_separated = engine.compatibility(&Formula::constant(true))?.holds();
    let first = match search(is_separated)? {
        Some(finding) if finding.properties.compatible => return Ok(finding),
        first => first,
    };
    let exact = engine.certify_exact()?;
    let compatible = exact.0.compatible;
    if let Some(finding) = if compatible == is_separated { first } else { search(compatible)? } {
        return Ok(finding);
    }
    engine.stage("searching for a stricter formula");
    let mut stricter = None;
    if let Some(clauses) =
        find_stricter(engine, Demands { permissive: false, compatible }, signals)?
    {
        let judgement = judge(engine, &Formula::and(clauses.iter().cloned()))?;
        let properties = judgement.properties();
        let Some(excluded) = judgement.excluded else { return readable(engine, &clauses) };
        stricter = Some(Stricter { clauses, properties, excluded });
    }
    exactly(engine, exact, stricter)
}

fn exactly(
    engine: &dyn Engine,
    (properties, fault): (Properties, Separation),
    stricter: Option<Stricter>,
) -> Result<Finding, Error> {
    let promise = Promise::Exact(engine.describe_exact()?, stricter);
    Ok(Finding { promise, properties, incompatibility: explain_fault(engine, None, fault)? })
}

fn readable(engine: &dyn Engine, clauses: &[Formula]) -> Result<Finding, Error> {
    engine.stage("certifying the formula");
    let formula = Formula::and(clauses.iter().cloned());
    let judgement = judge(engine, &formula)?;
    let properties = judgement.properties();
    if !(properties.sufficient && properties.implementable && properties.permissive) {
        let shown = engine.spec().signals.ltl(&formula);
        return Err(Error::Internal(format!("`{shown}` failed its final check")));
    }
    let incompatibility = explain_fault(engine, Some(&formula), judgement.with_declared)?;
    Ok(Finding {
        promise: Promise::Readable(with_needs(engine, clauses)?),
        properties,
        incompatibility,
    })
}

fn explain_fault(
    engine: &dyn Engine,
    promise: Option<&Formula>,
    fault: Separation,
) -> Result<Option<Incompatibility>, Error> {
    if fault.holds() { Ok(None) } else { incompatibility(engine, promise, fault).map(Some) }
}

fn with_needs(engine: &dyn Engine, clauses: &[Formula]) -> Result<Vec<Clause>, Error> {
    engine.stage("finding what needs each clause");
    let (effort, share) = (engine.effort(), engine.effort().budget.needs / clauses.len().max(1));
    let clause = |formula: &Formula| {
        let others = Formula::and(clauses.iter().filter(|other| *other != formula).cloned());
        let needed_for = effort.within(share, || needing(engine, &others)).transpose()?;
        Ok(Clause { formula: formula.clone(), needed_for })
    };
    clauses.iter().map(clause).collect()
}
