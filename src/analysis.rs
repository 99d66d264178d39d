//! The main job: a verdict, and for an unrealizable specification a certified assumption.

use crate::engine::explicit::{Engine, Properties, Separation, Verdict};
use crate::explain::{Hollow, Incompatibility, hollow, incompatibility, needing};
use crate::repair::{Demands, Description, Exact, describe, find_readable, find_stricter, judge};
use crate::spec::{Error, Formula, Lasso, Requirement};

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
    pub needed_for: Vec<Requirement>,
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
    pub hollow: Option<Hollow>,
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
pub fn decide(engine: &Engine, form: Form, milestones: &Milestones) -> Result<Findings, Error> {
    let mut findings = Findings { form, verdict: None, hollow: None, assumption: None };
    if engine.is_realizable()? {
        findings.verdict = Some(Verdict::Realizable);
    } else {
        milestones(&findings);
        findings.verdict = Some(engine.kind_of_failure()?);
    }
    milestones(&findings);
    findings.hollow = hollow(engine)?;
    Ok(findings)
}

pub fn analyse(engine: &Engine, form: Form, milestones: &Milestones) -> Result<Findings, Error> {
    let findings = decide(engine, form, milestones)?;
    if findings.verdict != Some(Verdict::Unrealizable) {
        return Ok(findings);
    }
    let with = |finding: Finding| Findings { assumption: Some(finding), ..findings.clone() };
    let exact = Exact::new(engine)?;
    let (properties, together) = exact.certify(engine)?;
    engine.store.progress.stage("describing the exact assumption");
    let (description, exact_fault) =
        (describe(engine, &exact)?, explain_fault(engine, None, together)?);
    let exactly = |stricter: Option<Stricter>| {
        with(Finding {
            promise: Promise::Exact(description.clone(), stricter),
            properties,
            incompatibility: exact_fault.clone(),
        })
    };
    if form == Form::Exact {
        return Ok(exactly(None));
    }
    milestones(&exactly(None));

    engine.store.progress.stage("searching for a short formula");
    let demands = Demands {
        permissive: true,
        compatible: properties.compatible,
        inputs_only: form == Form::InputsOnly,
    };
    let mut clauses = None;
    // A formula can be compatible where the exact assumption is not.
    if !demands.compatible && engine.separation(&*engine.assumed()?).holds() {
        clauses = find_readable(engine, Demands { compatible: true, ..demands })?;
    }
    if clauses.is_none() {
        clauses = find_readable(engine, demands)?;
    }
    if clauses.is_none() {
        engine.store.progress.stage("searching for a stricter formula");
        clauses = find_stricter(engine, demands)?;
    }
    let Some(clauses) = clauses else { return Ok(exactly(None)) };

    engine.store.progress.stage("certifying the formula");
    let formula = Formula::and(clauses.iter().cloned());
    let judgement = judge(engine, &formula)?;
    let properties = judgement.properties();
    if !(properties.sufficient
        && properties.implementable
        && (properties.compatible || !demands.compatible))
    {
        return Err(Error::Internal(format!(
            "`{}` failed its final check",
            engine.spec.signals.ltl(&formula)
        )));
    }
    if let Some(excluded) = judgement.excluded {
        return Ok(exactly(Some(Stricter { clauses, properties, excluded })));
    }
    let incompatibility = explain_fault(engine, Some(&formula), judgement.with_declared)?;
    Ok(with(Finding {
        promise: Promise::Readable(with_needs(engine, &clauses)?),
        properties,
        incompatibility,
    }))
}

fn explain_fault(
    engine: &Engine,
    promise: Option<&Formula>,
    fault: Separation,
) -> Result<Option<Incompatibility>, Error> {
    if fault.holds() { Ok(None) } else { incompatibility(engine, promise, fault).map(Some) }
}

fn with_needs(engine: &Engine, clauses: &[Formula]) -> Result<Vec<Clause>, Error> {
    engine.store.progress.stage("finding what needs each clause");
    let clause = |formula: &Formula| {
        let others = Formula::and(clauses.iter().filter(|other| *other != formula).cloned());
        Ok(Clause { formula: formula.clone(), needed_for: needing(engine, &others)? })
    };
    clauses.iter().map(clause).collect()
}
