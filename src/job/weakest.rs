//! The weakest promise: as a short formula if one is found, and else as the exact assumption.

use super::findings::{Depth, Request};
use crate::engine::{Demands, Description, Engine, Properties, Separation, Verdict};
use crate::explain::{Cores, Incompatibility, incompatibility, needing, vacuity};
use crate::repair::{
    Assumptions, Bench, Choice, Setting, find_readable, find_short, find_stricter, is_short, judge,
    promised,
};
use crate::spec::syntax::Outline;
use crate::spec::{Error, Formula, Lasso, Requirement, SignalId};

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
    /// With no description, if it was not asked for and is too large to write.
    Exact(Option<Description>, Option<Stricter>),
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub promise: Promise,
    /// A readable promise as lines of the file, if the file's language can say it.
    pub choice: Option<Choice>,
    pub properties: Properties,
    pub incompatibility: Option<Incompatibility>,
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

pub fn exact(engine: &dyn Engine) -> Result<Finding, Error> {
    exactly(engine, engine.certify_exact()?, Some(engine.describe_exact()?), None)
}

/// Looks for a formula with every property that the exact assumption has. At full depth it falls back
/// on that assumption itself. `post` is told of each finding that is better than the one before.
///
/// Returns assumptions that mend the whole specification, where those of one conflict may not.
pub fn find_weakest(
    engine: &dyn Engine,
    request: &Request,
    signals: &[SignalId],
    outline: &Outline,
    post: &dyn Fn(&Finding),
) -> Result<Vec<Choice>, Error> {
    let (effort, spec) = (engine.effort(), engine.spec());
    let post_formula = |clauses: &[Formula]| {
        let mut finding = readable(engine, request, clauses)?;
        post(&finding);
        if request.depth == Depth::Full {
            finding.promise = Promise::Readable(with_needs(engine, clauses)?);
            post(&finding);
        }
        Ok::<_, Error>(())
    };
    // What the budget cut short may not be as short as it could be.
    let is_satisfiable = || Ok::<_, Error>(engine.kind_of_failure()? == Verdict::Unrealizable);
    let quick = || {
        let found = is_satisfiable()?.then(|| formula(engine, signals, None)).transpose()?;
        Ok(found.flatten().filter(|clauses| !effort.is_exhausted() && is_short(spec, clauses)))
    };
    let (mut found, mut exact) =
        (effort.attempt(effort.budget.quick_weakest, quick)?.flatten(), None);
    if request.depth == Depth::Full && !is_satisfiable()? {
        return Ok(Vec::new());
    }
    if found.is_none() && request.depth == Depth::Full {
        found = formula(engine, signals, Some(&mut exact))?;
    }
    found.as_deref().map(post_formula).transpose()?;
    if request.depth < Depth::Full {
        return Ok(Vec::new());
    }

    let (mut cores, mut whole, mut also_weakest) = (Cores::new(engine), Vec::new(), None);
    let is_poor = found.as_ref().is_none_or(|clauses| !is_short(spec, clauses));
    let core = (is_poor || request.most_repairs > 0).then(|| cores.take()).transpose()?;
    if let Some(core) = core
        && (is_poor || cores.has_next()?)
    {
        let setting = Setting {
            reader: request.reader,
            outline,
            is_satisfiable: true,
            is_vacuous: vacuity(engine)?.is_some(),
        };
        let bench = Bench { engine, setting, core: &core, has_other: false, scenario: None };
        let assumptions = Assumptions::for_whole(&bench)?;
        (whole, also_weakest) = assumptions.offered_with_weakest(signals, MOST_FOR_WHOLE)?;
    }
    match (also_weakest.filter(|_| is_poor), found) {
        (Some(clauses), _) => post_formula(&clauses)?,
        (None, Some(_)) => {}
        (None, None) => {
            let exact = exact.map_or_else(|| engine.certify_exact(), Ok)?;
            match stricter(engine, exact.0.compatible, signals)? {
                Some(Ok(clauses)) => post_formula(&clauses)?,
                stricter => {
                    let description =
                        effort.attempt(effort.budget.description, || engine.describe_exact())?;
                    post(&exactly(engine, exact, description, stricter.and_then(Result::err))?)
                }
            }
        }
    }
    Ok(whole)
}

const MOST_FOR_WHOLE: usize = 3;

/// Permissive clauses, which are compatible if the exact assumption is. If none is found at first,
/// that assumption is certified and put in `exact`. With no such place, the search is a hasty one.
fn formula(
    engine: &dyn Engine,
    signals: &[SignalId],
    exact: Option<&mut Option<(Properties, Separation)>>,
) -> Result<Option<Vec<Formula>>, Error> {
    let find = if exact.is_some() { find_readable } else { find_short };
    let search = |compatible: bool| {
        engine.stage("searching for a short formula");
        find(engine, Demands { permissive: true, compatible }, signals)
    };
    // The exact assumption is costly, and a compatible formula has no need of it.
    let (effort, is_separated) =
        (engine.effort(), engine.compatibility(&Formula::constant(true))?.holds());
    match (search(is_separated)?, exact) {
        (Some(clauses), _)
            if is_separated || engine.compatibility(&Formula::and(clauses.clone()))?.holds() =>
        {
            Ok(Some(clauses))
        }
        (Some(clauses), _) => {
            match effort.attempt(effort.budget.exact_compatibility, || engine.certify_exact())? {
                Some((properties, _)) if properties.compatible => search(true),
                _ => Ok(Some(clauses)),
            }
        }
        (None, Some(exact)) => {
            let compatible = exact.insert(engine.certify_exact()?).0.compatible;
            if compatible == is_separated { Ok(None) } else { search(compatible) }
        }
        (None, None) => Ok(None),
    }
}

/// Clauses that were not asked to be permissive: `Ok` if they are after all.
fn stricter(
    engine: &dyn Engine,
    compatible: bool,
    signals: &[SignalId],
) -> Result<Option<Result<Vec<Formula>, Stricter>>, Error> {
    engine.stage("searching for a stricter formula");
    let Some(clauses) = find_stricter(engine, Demands { permissive: false, compatible }, signals)?
    else {
        return Ok(None);
    };
    let judgement = judge(engine, &Formula::and(clauses.iter().cloned()))?;
    Ok(Some(match judgement.excluded {
        Some(excluded) => Err(Stricter { clauses, properties: judgement.properties, excluded }),
        None => Ok(clauses),
    }))
}

fn exactly(
    engine: &dyn Engine,
    (properties, fault): (Properties, Separation),
    description: Option<Description>,
    stricter: Option<Stricter>,
) -> Result<Finding, Error> {
    let promise = Promise::Exact(description, stricter);
    Ok(Finding {
        promise,
        choice: None,
        properties,
        incompatibility: explain_fault(engine, None, fault)?,
    })
}

fn readable(engine: &dyn Engine, request: &Request, clauses: &[Formula]) -> Result<Finding, Error> {
    engine.stage("certifying the formula");
    let formula = Formula::and(clauses.iter().cloned());
    let judgement = judge(engine, &formula)?;
    let properties = judgement.properties;
    if !(properties.sufficient && properties.implementable && properties.permissive) {
        let shown = engine.spec().signals.ltl(&formula);
        return Err(Error::Internal(format!("`{shown}` failed its final check")));
    }
    let incompatibility = explain_fault(engine, Some(&formula), judgement.with_declared)?;
    let inherits_fault = !engine.compatibility(&Formula::constant(true))?.holds();
    let bare = |formula: &Formula| Clause { formula: formula.clone(), needed_for: None };
    Ok(Finding {
        promise: Promise::Readable(clauses.iter().map(bare).collect()),
        choice: promised(engine, request.reader, clauses, properties, inherits_fault)?,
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
