//! What a repair costs: the good behaviour that it rules out, and the guarantees that it idles.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::offer::Price;
use crate::engine::Engine;
use crate::explain::{breaking, minimal};
use crate::logic::phrase::{negated, premise};
use crate::logic::simplified;
use crate::spec::{
    Contract, Domain, Error, Formula, Lasso, Op, Requirement, Role, Section, VariableId,
};

/// Of a variable with more values, only the least is asked for.
const MOST_VALUES: usize = 6;
/// Guarantees that are asked whether they still have something to do.
const MOST_PREMISES: usize = 8;

/// Something that a good trace should still be able to do, and the price if none can.
struct Wish {
    formula: Formula,
    price: Price,
}

pub struct Appraiser<'e> {
    engine: &'e dyn Engine,
    core: &'e [Requirement],
    game: Contract,
    /// Good traces from earlier answers, which settle most later questions.
    good: RefCell<Vec<Lasso>>,
    possible: RefCell<FxHashMap<Formula, bool>>,
    rest: OnceCell<Option<Lasso>>,
}

impl<'e> Appraiser<'e> {
    pub fn new(engine: &'e dyn Engine, core: &'e [Requirement]) -> Self {
        let (good, possible, rest) = Default::default();
        Appraiser { engine, core, game: engine.spec().game(), good, possible, rest }
    }

    /// A good trace that satisfies `wish`.
    pub fn good_trace(&self, wish: &Formula) -> Result<Option<Lasso>, Error> {
        const MOST_TRIED: usize = 60;
        let good = self.good.borrow();
        self.engine.effort().charge(wish.size().min(200) * good.len().min(MOST_TRIED) * 3);
        if let Some(known) = good.iter().rev().take(MOST_TRIED).find(|trace| trace.satisfies(wish))
        {
            return Ok(Some(known.clone()));
        }
        drop(good);
        let found = self.engine.trace(&self.game, wish)?;
        self.good.borrow_mut().extend(found.clone());
        Ok(found)
    }

    fn is_possible(&self, wish: &Formula) -> Result<bool, Error> {
        if let Some(&known) = self.possible.borrow().get(wish) {
            return Ok(known);
        }
        let result = self.good_trace(wish)?.is_some();
        self.possible.borrow_mut().insert(wish.clone(), result);
        Ok(result)
    }

    /// That the variable takes each of its values, and keeps coming back to it from another.
    fn variety(&self, variable: VariableId) -> Vec<Wish> {
        let signals = &self.engine.spec().signals;
        let values = signals[variable].values();
        let count = if values.clone().nth(MOST_VALUES).is_some() { 1 } else { MOST_VALUES };
        let mut wishes = Vec::new();
        for value in values.take(count) {
            let has = signals.has_value(variable, value);
            wishes.push(Wish { formula: has.eventually(), price: Price::Bans { variable, value } });
            if value == 0 || signals[variable].domain != Domain::Boolean {
                let formula =
                    Formula::and([has.clone(), has.not()].map(|one| one.eventually().always()));
                wishes.push(Wish { formula, price: Price::Settles { variable, value } });
            }
        }
        wishes.sort_by_key(|wish| matches!(wish.price, Price::Settles { .. }));
        wishes
    }

    /// The first thing that good traces could do, and cannot under `promise`.
    pub fn loss(&self, promise: &Formula) -> Result<Option<Price>, Error> {
        let spec = self.engine.spec();
        let mentioned = spec.signals.variables_of(promise);
        let inputs = mentioned.iter().filter(|&&id| spec.signals[id].role == Role::Input);
        let mut wishes: Vec<Wish> = inputs.flat_map(|&id| self.variety(id)).collect();
        let others = spec.guarantees().into_iter().filter(|one| !self.core.contains(one));
        let silencing = |guarantee: &Requirement| {
            let trigger = premise(&guarantee.formula())?;
            let is_touched =
                spec.signals.variables_of(&trigger).iter().any(|id| mentioned.contains(id));
            (is_touched || self.core.contains(guarantee)).then(|| Wish {
                formula: trigger.eventually(),
                price: Price::Silences(guarantee.clone()),
            })
        };
        wishes.extend(self.core.iter().chain(others).filter_map(silencing).take(MOST_PREMISES));
        for Wish { formula, price } in wishes {
            if self.is_possible(&formula)?
                && !self.is_possible(&Formula::and([promise.clone(), formula]))?
            {
                return Ok(Some(price));
            }
        }
        Ok(None)
    }

    /// A value that the promise takes from an input, although no good trace has it anyway. That
    /// loses no good trace, but it is how an assumption hides a slip in a guarantee.
    pub fn hidden_ban(&self, promise: &Formula) -> Result<Option<Price>, Error> {
        let (engine, spec) = (self.engine, self.engine.spec());
        let assumed = spec.game_of(spec.assumptions());
        let mentioned = spec.signals.variables_of(promise).into_iter();
        let inputs = mentioned.filter(|&id| spec.signals[id].role == Role::Input);
        for Wish { formula, price } in inputs.flat_map(|id| self.variety(id)) {
            if matches!(price, Price::Bans { .. })
                && !self.is_possible(&formula)?
                && engine.has_trace(&assumed, &formula)?
                && !engine.has_trace(&assumed, &Formula::and([promise.clone(), formula]))?
            {
                return Ok(Some(price));
            }
        }
        Ok(None)
    }

    /// A guarantee of the conflict that the promise and the declared assumptions keep by themselves.
    pub fn restated(&self, promise: &Formula) -> Result<Option<Requirement>, Error> {
        let spec = self.engine.spec();
        let (assumed, own) = (spec.game_of(spec.assumptions()), promise.signals());
        for guarantee in
            self.core.iter().filter(|one| one.body.signals().iter().all(|id| own.contains(id)))
        {
            if !self
                .engine
                .has_trace(&assumed, &Formula::and([promise.clone(), guarantee.formula().not()]))?
            {
                return Ok(Some(guarantee.clone()));
            }
        }
        Ok(None)
    }

    /// A guarantee of the conflict that implies it, so that it only echoes what is asked.
    pub fn echoed(&self, promise: &Formula) -> Result<Option<&Requirement>, Error> {
        for guarantee in self.core {
            if !self
                .engine
                .has_trace(&self.engine.spec().contract_with(&[guarantee]), &promise.not())?
            {
                return Ok(Some(guarantee));
            }
        }
        Ok(None)
    }

    /// Whether it rules out the good trace in which least happens.
    pub fn forbids_rest(&self, promise: &Formula) -> Result<bool, Error> {
        if self.rest.get().is_none() {
            let _ = self.rest.set(self.engine.trace(&self.game, &Formula::constant(true))?);
        }
        Ok(self
            .rest
            .get()
            .iter()
            .any(|rest| rest.as_ref().is_some_and(|trace| !trace.satisfies(promise))))
    }

    /// Whether the system could then win by making an assumption fail, whatever the guarantees are.
    pub fn is_vacuous(&self, promise: &Formula) -> Result<bool, Error> {
        let spec = self.engine.spec();
        self.engine.system_wins(&breaking(spec, &spec.assumptions()).promising(promise))
    }

    /// A few words that are true of `trace`, which `promise` rules out.
    pub fn harmless_case(&self, promise: &Formula, trace: &Lasso) -> Formula {
        let signals = &self.engine.spec().signals;
        let broken = promise
            .operands(Op::And)
            .iter()
            .find(|clause| !trace.satisfies(clause))
            .unwrap_or(promise);
        let constant = |id: VariableId| {
            let held = signals.has_value(id, signals[id].value_in(&trace.steps[0])?).always();
            trace.satisfies(&held).then_some(held)
        };
        let own = signals.variables_of(broken);
        let Some(steady) = own
            .iter()
            .map(|&id| constant(id))
            .collect::<Option<Vec<_>>>()
            .filter(|all| all.len() <= 3)
        else {
            return simplified(&negated(broken));
        };
        let around =
            signals.variables_of(&Formula::and(self.core.iter().map(|one| one.body.clone())));
        let context =
            around.into_iter().filter(|id| !own.contains(id) && signals[*id].role == Role::Input);
        Formula::and(
            steady
                .into_iter()
                .chain(context.filter_map(constant).take(1))
                .map(|held| held.args()[0].clone()),
        )
        .always()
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
