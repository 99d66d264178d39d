//! A new assumption: the environment promises what takes the conflict away.
//!
//! ```text
//! G (push -> X ready)          G F !jam          G (brake -> !(set && fast))
//! ```
//!
//! A clause starts as a bare conclusion about an input, such as `G X ready`. If that clears the
//! conflict, it is weakened by one premise at a time, for as long as it still does. Each clause that
//! loses its game yields a counter-strategy, whose plays then dismiss most others without a game.

mod appraisal;
mod certificate;
mod combine;
mod evidence;
mod mirror;
mod placement;
mod search;
mod selection;
mod shapes;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use certificate::{promised, reliance};

use appraisal::Appraiser;
use search::Found;
use vocabulary::Influence;

use super::choice::Price;
use super::order::{ATOM, ODDITY};
use super::trial::{Bench, Trial};
use crate::explain::{Core, awaits_something, concerned, together};
use crate::logic::{Clause, undelayed};
use crate::spec::{Contract, Error, Formula, Op, Role, Section, SignalId, Spec};
use crate::write::family;

/// Implementable clauses that clear the conflict and leave a good trace.
#[derive(Debug, Clone)]
struct Appraised {
    clauses: Vec<Formula>,
    price: Option<Price>,
    is_permissive: bool,
    /// The declared assumptions alone are compatible, and with it they are not.
    is_incompatible: bool,
    suffices: bool,
    cost: usize,
}

impl Appraised {
    fn formula(&self) -> Formula {
        Formula::and(self.clauses.iter().cloned())
    }
}

/// `G (p -> X p)`. It ends all change, but that is what people mean by "once ready, it stays ready".
fn is_latch(clause: &Formula) -> bool {
    let rule = clause.under(Op::Always).filter(|body| body.op() == Op::Implies);
    rule.is_some_and(|rule| rule.args()[0].delayed(1) == rule.args()[1])
}

/// What follows the premises of a clause.
fn conclusion(clause: &Formula) -> &Formula {
    let body = clause.under(Op::Always).unwrap_or(clause);
    body.operands(Op::Implies).last().unwrap_or(body)
}

/// An initial condition without the conjuncts that are declared already.
fn undeclared(spec: &Spec, clause: &Formula) -> Formula {
    let declared = together(&spec.assumptions()).conjuncts();
    Formula::and(clause.operands(Op::And).iter().filter(|part| !declared.contains(part)).cloned())
}

pub struct Assumptions<'e> {
    pub bench: &'e Bench<'e>,
    /// What an assumption has to let the system win.
    game: Contract,
    is_for_whole: bool,
    appraiser: Appraiser<'e>,
    /// Whether the environment can keep the declared assumptions from everywhere.
    is_separated: bool,
    /// The conflict is lost at one step, and not in the long run.
    pub is_sudden: bool,
    /// A rule for one step may not let an unrelated output command an input.
    influence: Influence<'e>,
}

impl<'e> Assumptions<'e> {
    pub fn new(bench: &'e Bench<'e>, is_sudden: bool) -> Result<Self, Error> {
        let is_separated = bench.engine.compatibility(&Formula::constant(true))?.holds();
        // With the initial conditions, the system cannot win by starting where it never does.
        let (spec, core) = (bench.spec(), bench.core.game(bench.spec()));
        let initial = spec
            .guarantees()
            .into_iter()
            .filter(|one| one.body.is_boolean() && !one.section.is_invariant());
        let initial = initial.filter(|one| {
            !bench.core.guarantees.contains(one)
                && one.body.signals().iter().all(|&id| !spec.signals.is_input(id))
        });
        let started =
            initial.fold(core.clone(), |game, one| game.with(one.section, one.body.clone()));
        let game = if bench.engine.has_trace(&started, &Formula::constant(true))? {
            started
        } else {
            core
        };
        let (appraiser, influence) =
            (Appraiser::new(bench), Influence::new(spec, &bench.core.lines()));
        Ok(Assumptions {
            bench,
            game,
            is_for_whole: false,
            appraiser,
            is_separated,
            is_sudden,
            influence,
        })
    }

    /// For assumptions that clear every conflict at once.
    pub fn for_whole(bench: &'e Bench<'e>) -> Result<Self, Error> {
        Ok(Assumptions {
            game: bench.spec().game(),
            is_for_whole: true,
            influence: Influence::new(bench.spec(), &[]),
            ..Assumptions::new(bench, false)?
        })
    }

    /// `None` if it may not be offered.
    fn appraise(&self, found: &Found) -> Result<Option<Appraised>, Error> {
        let (engine, appraiser) = (self.bench.engine, &self.appraiser);
        if self.only_helps_to_start(&Formula::and(found.clauses.iter().cloned())) {
            return Ok(None);
        }
        let trimmed = |clause: &Formula| match clause.is_boolean() {
            true => undeclared(self.bench.spec(), clause),
            false => clause.clone(),
        };
        let found = &Found { clauses: found.clauses.iter().map(trimmed).collect(), ..*found };
        let promise = Formula::and(found.clauses.iter().cloned());
        let is_only_patient = found.clauses.iter().all(|clause| {
            matches!(Clause::of(clause), Some(Clause::Justice(_) | Clause::Response { .. }))
        });
        let is_far_fetched = found.clauses.iter().any(|clause| {
            let subjects = self.bench.spec().signals.variables_of(conclusion(clause));
            clause.signals().iter().any(|&id| self.influence.is_unrelated(id, &subjects))
        });
        if is_far_fetched && !is_only_patient {
            return Ok(None);
        }
        let price = appraiser.loss(&promise)?;
        let settles = matches!(price, Some(Price::Settles { .. })) && is_latch(&promise);
        let price = price.map(|price| match price {
            Price::Settles { variable, .. } if settles => Price::Latches(variable),
            price => price,
        });
        let mut one = Appraised {
            clauses: found.clauses.clone(),
            price,
            is_permissive: false,
            is_incompatible: false,
            suffices: false,
            cost: found.cost,
        };
        // The dear checks wait until it is chosen, which one with a grave price seldom is.
        if one.price.as_ref().is_some_and(Price::is_grave) {
            return Ok(Some(one));
        }
        if !engine.implementability(&promise)?.holds() {
            return Ok(None);
        }
        let ban = appraiser.hidden_ban(&promise)?;
        if let Some(price) =
            if ban.is_some() { ban } else { appraiser.restated(&promise)?.map(Price::Restates) }
        {
            return Ok(Some(Appraised { price: Some(price), ..one }));
        }
        one.is_permissive = appraiser.good_trace(&promise.not())?.is_none();
        let is_compatible = self.is_separated && engine.compatibility(&promise)?.holds();
        if !is_compatible && !self.bench.setting.is_vacuous && appraiser.is_vacuous(&promise)? {
            return Ok(None);
        }
        one.is_incompatible = self.is_separated && !is_compatible;
        let implying =
            if one.is_permissive { appraiser.implying_line(&found.clauses[0])? } else { None };
        one.suffices = match found.suffices {
            Some(known) => known,
            None => self.could_suffice() && engine.is_sufficient(&promise)?,
        };
        let prevented = self.prevented(&promise, one.suffices)?;
        if let Some(price) = prevented.clone().filter(|_| one.suffices) {
            return Ok(Some(Appraised { price: Some(price), ..one }));
        }
        let doubts = [
            one.is_incompatible,
            implying.is_some(),
            // A rule for one step at least says how a guarantee is kept. Waiting for its goal says nothing.
            implying.is_some_and(awaits_something),
            settles,
            prevented.is_some(),
            self.is_sudden && is_only_patient,
            is_far_fetched,
        ];
        let oddities = [!one.is_permissive, appraiser.forbids_rest(&promise)?];
        let count = |all: &[bool]| all.iter().filter(|&&is| is).count();
        one.cost += ATOM * count(&doubts) + ODDITY * count(&oddities);
        Ok((one.suffices || self.holds_up(&one.clauses)?).then_some(one))
    }

    /// An initial condition on inputs that can be anything one step later. In a conflict that is lost
    /// in the long run, it only lets the system get away and never come back.
    fn only_helps_to_start(&self, promise: &Formula) -> bool {
        let spec = self.bench.spec();
        let is_bound = |id: &SignalId| {
            let rules = spec.assumptions().into_iter().filter(|one| !one.formula().is_boolean());
            rules.filter(|one| !awaits_something(one)).any(|one| one.body.signals().contains(id))
        };
        !self.is_sudden
            && promise.is_boolean()
            && self.bench.core.guarantees.iter().any(awaits_something)
            && !promise.signals().iter().any(is_bound)
    }

    fn could_suffice(&self) -> bool {
        self.bench.setting.is_satisfiable && !self.bench.has_other
    }

    /// An input that gets in the way of the conflict's lines, and that the system could keep away for
    /// ever and still win. The promise would then not settle the situation, but abolish it.
    fn prevented(&self, promise: &Formula, is_whole: bool) -> Result<Option<Price>, Error> {
        let (engine, spec) = (self.bench.engine, self.bench.spec());
        let Some(conclusion) =
            promise.under(Op::Always).and_then(|rule| rule.operands(Op::Implies).last())
        else {
            return Ok(None);
        };
        let calm = undelayed(conclusion).1;
        if !calm.is_boolean()
            || !spec.signals.mentions_output(promise)
            || spec.signals.mentions_output(calm)
        {
            return Ok(None);
        }
        let game = if is_whole { spec.game() } else { self.game.clone() };
        let is_prevented =
            engine.system_wins(&game.with(Section::Guarantee, calm.always()).promising(promise))?;
        Ok(is_prevented.then(|| Price::Prevents(calm.clone())))
    }

    /// Whether clauses that clear the conflict do so for a reason that lasts in the whole design.
    /// They may not single out one index of a family, nor lean on an output that the conflict's
    /// game leaves free and other lines do not.
    fn holds_up(&self, clauses: &[Formula]) -> Result<bool, Error> {
        let (spec, signals, lines) =
            (self.bench.spec(), &self.bench.spec().signals, self.bench.core.lines());
        let promise = Formula::and(clauses.iter().cloned());
        let (mut mentioned, central) = (signals.variables_of(&promise), concerned(spec, &lines));
        let is_single = family::lines(spec, clauses).iter().all(|line| line.family.is_none());
        if is_single
            && lines.iter().any(|line| !line.instance.is_empty())
            && mentioned.iter().any(|&id| signals[id].element().is_some())
        {
            return Ok(false);
        }
        mentioned.retain(|&id| {
            signals[id].role == Role::Output && !central.contains(&id) && !lines.is_empty()
        });
        if mentioned.is_empty() {
            return Ok(true);
        }
        let binding = spec
            .guarantees()
            .into_iter()
            .filter(|one| concerned(spec, &[one]).iter().any(|id| mentioned.contains(id)));
        let guarantees = self.bench.core.guarantees.iter().chain(binding).cloned().collect();
        self.bench.engine.system_wins(
            &Core { guarantees, ..self.bench.core.clone() }.game(spec).promising(&promise),
        )
    }

    /// What it costs that the declared assumptions come to say `promise` too. `None` if they clash with it.
    pub fn prices_of_edit(
        &self,
        trial: &Trial,
        promise: &Formula,
    ) -> Result<Option<Vec<Price>>, Error> {
        let (engine, spec) = (self.bench.engine, self.bench.spec());
        if spec.signals.is_plain(promise) {
            let found = Found { clauses: vec![promise.clone()], cost: 0, suffices: None };
            return Ok(self.appraise(&found)?.map(|one| Vec::from_iter(one.price)));
        }
        let scope = trial.game(&trial.scope(self.bench.setting.is_satisfiable));
        Ok(engine.has_trace(&scope, &Formula::constant(true))?.then(Vec::new))
    }
}
