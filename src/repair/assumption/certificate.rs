//! All that a report says of a new assumption, computed afresh for the whole specification.

use super::placement::place;
use super::{Appraised, Assumptions};
use crate::engine::{Engine, Properties};
use crate::explain::minimal;
use crate::read::Reader;
use crate::repair::choice::{Addition, Change, Choice, Kind, Price};
use crate::repair::trial::reads_back;
use crate::spec::{Error, Formula, Requirement, Section};
use crate::write::{Patch, Unnameable};

impl Assumptions<'_> {
    /// `None` if it may not be offered.
    pub(super) fn certified(&self, one: &Appraised) -> Result<Option<Choice>, Error> {
        let (bench, appraiser) = (self.bench, &self.appraiser);
        let (engine, spec, promise) = (bench.engine, bench.spec(), one.formula());
        let excludes =
            if bench.setting.is_satisfiable { appraiser.good_trace(&promise.not())? } else { None };
        let properties = Properties {
            sufficient: engine.is_sufficient(&promise)?,
            implementable: engine.implementability(&promise)?.holds(),
            permissive: excludes.is_none(),
            compatible: engine.compatibility(&promise)?.holds(),
        };
        let game = if properties.sufficient { spec.game() } else { self.game.clone() };
        if !properties.implementable
            || !engine.system_wins(&game.promising(&promise))?
            || appraiser.good_trace(&promise)?.is_none()
            || (!properties.compatible
                && !bench.setting.is_vacuous
                && appraiser.is_vacuous(&promise)?)
        {
            return Ok(None);
        }
        let patch = Patch { assumed: place(engine, &game, &one.clauses)?, ..Patch::default() };
        if spec.contract().is_some() && !reads_back(engine, bench.setting.reader, &patch)? {
            return Ok(None);
        }
        let mut prices = Vec::from_iter(one.price.clone());
        if !prices.iter().any(Price::is_grave) {
            prices.extend(appraiser.held_still(&promise)?);
        }
        if let Some(trace) = excludes.as_ref().filter(|_| one.price.is_none()) {
            prices.push(Price::Excludes(appraiser.harmless_case(&promise, trace)));
        }
        let relies_on = relied_on(engine, &promise, properties, engine.effort().budget.reliance)?;
        let addition = Addition {
            properties,
            excludes,
            relies_on,
            inherits_fault: !self.is_separated,
            is_weakest: false,
        };
        let (kind, change, suffices) =
            (Kind::Assumption, Change::Assume(addition), properties.sufficient);
        Ok(Some(Choice { kind, change, patch, suffices, prices, cost: one.cost }))
    }
}

/// The weakest promise as a choice. `None` if the file's language cannot say it.
pub fn promised(
    engine: &dyn Engine,
    reader: &Reader,
    clauses: &[Formula],
    properties: Properties,
    inherits_fault: bool,
) -> Result<Option<Choice>, Error> {
    let (spec, promise) = (engine.spec(), Formula::and(clauses.iter().cloned()));
    let patch = Patch { assumed: place(engine, &spec.game(), clauses)?, ..Patch::default() };
    if spec.contract().is_some()
        && (Unnameable::of(spec).occurs_in(&promise) || !reads_back(engine, reader, &patch)?)
    {
        return Ok(None);
    }
    let relies_on = relied_on(engine, &promise, properties, engine.effort().budget.reliance)?;
    let change = Change::Assume(Addition {
        properties,
        excludes: None,
        relies_on,
        inherits_fault,
        is_weakest: true,
    });
    Ok(Some(Choice {
        kind: Kind::Assumption,
        change,
        patch,
        suffices: true,
        prices: Vec::new(),
        cost: 0,
    }))
}

/// `None` if it takes more than `work` to find out.
fn relied_on(
    engine: &dyn Engine,
    promise: &Formula,
    properties: Properties,
    work: usize,
) -> Result<Option<Vec<Requirement>>, Error> {
    match properties.sufficient && !properties.compatible {
        true => engine.effort().attempt(work, || reliance(engine, promise)),
        false => Ok(Some(Vec::new())),
    }
}

/// For a promise that is not compatible: guarantees that the system can keep whatever happens, and
/// that keep it from making the promise or an assumption fail. Empty if there are none.
pub fn reliance(engine: &dyn Engine, promise: &Formula) -> Result<Vec<Requirement>, Error> {
    let spec = engine.spec();
    let separates = |kept: &[&Requirement]| {
        Ok(engine.separation_beside(promise, &spec.assumptions(), kept)?.holds())
    };
    let mut keepable = Vec::new();
    for guarantee in spec.guarantees() {
        let alone = spec.game_of([]).with(Section::Preset, guarantee.formula());
        if spec.signals.mentions_output(&guarantee.body) && engine.system_wins(&alone)? {
            keepable.push(guarantee);
        }
    }
    if keepable.is_empty() || !separates(&keepable)? {
        return Ok(Vec::new());
    }
    let needed = minimal(keepable, separates)?;
    let owed = Formula::and(needed.iter().map(|one| one.formula()));
    let both = Formula::and([owed, spec.game().promising(promise).formula()]);
    // More guarantees can also take positions away, so the least set is asked once more.
    let holds = separates(&needed)?
        && engine.system_wins(&spec.game_of([]).with(Section::Guarantee, both))?;
    Ok(needed.into_iter().filter(|_| holds).cloned().collect())
}
