//! What an assumption costs: the good behaviour that it rules out, and the guarantees that it idles.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use crate::engine::Engine;
use crate::explain::{Background, awaits_something, breaking};
use crate::logic::phrase::premise;
use crate::repair::choice::Price;
use crate::repair::trial::Bench;
use crate::spec::{
    Comparison, Contract, Domain, Error, Formula, Lasso, Name, Op, Operand, Requirement, Role,
    Section, VariableId,
};

/// Of a variable with more values, only its ends and those near a bound of the promise are asked for.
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
    /// That of the whole specification if it has a good trace, and else that of the conflict.
    game: Contract,
    /// Good traces from earlier answers, which settle most later questions.
    good: RefCell<Vec<Lasso>>,
    possible: RefCell<FxHashMap<Formula, bool>>,
    rest: OnceCell<Option<Lasso>>,
}

impl<'e> Appraiser<'e> {
    pub fn new(bench: &Bench<'e>) -> Self {
        let (spec, (good, possible, rest)) = (bench.spec(), Default::default());
        let game = if bench.setting.is_satisfiable { spec.game() } else { bench.core.game(spec) };
        Appraiser { engine: bench.engine, core: &bench.core.guarantees, game, good, possible, rest }
    }

    pub fn game(&self) -> &Contract {
        &self.game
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
    fn variety(&self, variable: VariableId, promise: &Formula) -> Vec<Wish> {
        let signals = &self.engine.spec().signals;
        let values = signals[variable].values();
        let mut asked = Vec::from_iter(values.clone().take(MOST_VALUES + 1));
        if asked.len() > MOST_VALUES {
            asked = vec![*values.start(), *values.end()];
            promise.visit(&mut |part| {
                if let Some(&Name::Comparison(Comparison {
                    variable: compared,
                    operand: Operand::Value(value),
                    ..
                })) = part.name()
                {
                    asked.extend(
                        (value - 1..=value + 1)
                            .filter(|near| compared == variable && values.contains(near)),
                    );
                }
            });
            asked.sort_unstable();
            asked.dedup();
        }
        let mut wishes = Vec::new();
        for value in asked {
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
        let mut wishes: Vec<Wish> = inputs.flat_map(|&id| self.variety(id, promise)).collect();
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
        for Wish { formula, price } in inputs.flat_map(|id| self.variety(id, promise)) {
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
    /// For a goal it is enough that they do so while the system does nothing.
    pub fn restated(&self, promise: &Formula) -> Result<Option<Requirement>, Error> {
        let spec = self.engine.spec();
        let (assumed, own) = (spec.game_of(spec.assumptions()), promise.signals());
        let idle = promise.substitute(&mut |id| match spec.signals.is_input(id) {
            true => Formula::signal(id),
            false => Formula::constant(false),
        });
        for guarantee in self.core {
            let named = guarantee.body.signals();
            let kept = match awaits_something(guarantee) {
                _ if named.iter().all(|id| own.contains(id)) => promise,
                true if idle.signals().iter().any(|id| named.contains(id)) => &idle,
                _ => continue,
            };
            let breach = Formula::and([kept.clone(), guarantee.formula().not()]);
            if !self.engine.has_trace(&assumed, &breach)? {
                return Ok(Some(guarantee.clone()));
            }
        }
        Ok(None)
    }

    /// A guarantee of the conflict that implies it, so that it only repeats what is asked.
    pub fn implying_line(&self, promise: &Formula) -> Result<Option<&Requirement>, Error> {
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

    /// An input that the system can keep from changing under the promise, and could not before.
    pub fn held_still(&self, promise: &Formula) -> Result<Option<Price>, Error> {
        let (engine, spec, signals) =
            (self.engine, self.engine.spec(), &self.engine.spec().signals);
        let assumed = Contract::new(Background::new(spec).around(Vec::new(), &|_| true), false);
        let mut inputs = signals.variables_of(promise);
        inputs.retain(|&id| signals[id].role == Role::Input && signals.mentions_output(promise));
        for variable in inputs.into_iter().filter(|&id| signals[id].bits.len() <= 4) {
            let values = if signals[variable].domain == Domain::Boolean {
                vec![Some(1), Some(0)]
            } else {
                vec![None]
            };
            for value in values {
                let stays = match value.map(|value| signals.has_value(variable, value)) {
                    Some(has) => has.implies(&has.delayed(1)),
                    None => signals.unchanged(variable),
                };
                let holding = Contract::default().with(Section::Guarantee, stays.always());
                let declared = assumed.clone().with(Section::Guarantee, stays.always());
                if engine.system_wins(&holding.promising(promise))?
                    && !engine.system_wins(&declared)?
                {
                    return Ok(Some(Price::HoldsStill { variable, value }));
                }
            }
        }
        Ok(None)
    }

    /// A few words that are true of `trace`, which `promise` rules out, if its signals stand still there.
    pub fn harmless_case(&self, promise: &Formula, trace: &Lasso) -> Option<Formula> {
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
        let steady = own
            .iter()
            .map(|&id| constant(id))
            .collect::<Option<Vec<_>>>()
            .filter(|all| all.len() <= 3)?;
        let around =
            signals.variables_of(&Formula::and(self.core.iter().map(|one| one.body.clone())));
        let context =
            around.into_iter().filter(|id| !own.contains(id) && signals[*id].role == Role::Input);
        let held = Formula::and(
            steady
                .into_iter()
                .chain(context.filter_map(constant).take(1))
                .map(|held| held.args()[0].clone()),
        );
        Some(held.always())
    }
}
