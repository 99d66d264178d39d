//! The weakest promise: as a short formula if one is found, and else as the exact assumption.

use crate::engine::{Demands, Description, Engine, Properties, Separation};
use crate::explain::{Incompatibility, incompatibility, needing};
use crate::repair::{Line, find_readable, find_stricter, judge, place};
use crate::spec::{Error, Formula, Lasso, Requirement, Section, SignalId};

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
    /// A readable promise as lines of the file.
    pub entries: Vec<(Section, Line)>,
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

/// A formula with every property that the exact assumption has, or else that assumption itself.
pub fn weakest(engine: &dyn Engine, signals: &[SignalId]) -> Result<Finding, Error> {
    let search = |compatible: bool| {
        engine.stage("searching for a short formula");
        let found = find_readable(engine, Demands { permissive: true, compatible }, signals)?;
        found.map(|clauses| readable(engine, &clauses)).transpose()
    };
    // The exact assumption is costly, and a compatible formula has no need of it.
    let is_separated = engine.compatibility(&Formula::constant(true))?.holds();
    let first = match search(is_separated)? {
        Some(finding)
            if finding.properties.compatible || !(is_separated || engine.lists_states()) =>
        {
            return Ok(finding);
        }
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
    let effort = engine.effort();
    let most = if engine.lists_states() { usize::MAX } else { effort.budget.description };
    exactly(engine, exact, effort.attempt(most, || engine.describe_exact())?, stricter)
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
        entries: Vec::new(),
        properties,
        incompatibility: explain_fault(engine, None, fault)?,
    })
}

pub fn readable(engine: &dyn Engine, clauses: &[Formula]) -> Result<Finding, Error> {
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
        entries: place(engine, clauses)?,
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
