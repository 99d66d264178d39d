//! One specification with the games and regions that have been worked out for it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::apa::Templates;
use super::model::{Side, Space};
use super::solve::{Arena, Good, Paths};
use crate::effort::Effort;
use crate::engine::Separation;
use crate::engine::explicit::Explicit;
use crate::logic::Clause;
use crate::spec::{Contract, Error, Formula, Op, Spec};

/// Contracts whose good traces are kept, beside those of the specification.
const MOST_REMEMBERED: usize = 6;

pub struct Symbolic<'s> {
    pub(super) space: Space<'s>,
    pub(super) game: Contract,
    good: RefCell<Vec<(Contract, Rc<Good>)>>,
    pub(super) winners: RefCell<FxHashMap<Contract, bool>>,
    pub(super) separations: RefCell<FxHashMap<[Formula; 2], Separation>>,
    pub(super) templates: OnceCell<Rc<Templates>>,
}

impl<'s> Symbolic<'s> {
    /// The specification is made of requirements, and is not an automaton.
    pub fn new(spec: &'s Spec, effort: Rc<Effort>) -> Self {
        let (good, winners, separations, templates) = Default::default();
        Symbolic {
            space: Space::new(spec, effort),
            game: spec.game(),
            good,
            winners,
            separations,
            templates,
        }
    }

    /// For the exact assumption of what is not GR(1).
    pub(super) fn explicit(&self) -> Explicit<'s> {
        Explicit::new(self.space.spec, self.space.effort.clone())
    }

    pub(super) fn arena(&self, contract: &Contract) -> Result<Arena, Error> {
        let promise = contract.promise();
        // The system may break its guarantees and wait for the promise to fail. That takes a flag in
        // the state, which is left out if the environment can always keep the promise.
        let is_kept = !promise.is_boolean()
            && contract.excusing_all() != *contract
            && self.is_always_keepable(&promise)?;
        Ok(Arena::new(&self.space, &self.space.game(contract, is_kept)?))
    }

    /// The promise is left out.
    pub(super) fn good(&self, contract: &Contract) -> Result<Rc<Good>, Error> {
        let contract = contract.without_promise();
        if let Some((_, known)) = self.good.borrow().iter().find(|known| known.0 == contract) {
            return Ok(known.clone());
        }
        let side = Side::all(self.space.sections(&contract)?);
        let good = Rc::new(Good { paths: Paths::new(&self.space, &[&side], None), side });
        let mut known = self.good.borrow_mut();
        if known.len() > MOST_REMEMBERED {
            let oldest = usize::from(known[0].0 == self.game);
            known.remove(oldest);
        }
        known.push((contract, good.clone()));
        Ok(good)
    }

    /// If `wish` is that a rule for steps fails in the whole specification: whether a good step
    /// breaks it. That takes one image and no fixpoint.
    pub(super) fn breaks(
        &self,
        contract: &Contract,
        wish: &Formula,
    ) -> Result<Option<bool>, Error> {
        let rule = wish.under(Op::Not).and_then(Clause::of).filter(Clause::is_gr1);
        let Some(rule @ Clause::Step(body)) = rule.as_ref().filter(|_| *contract == self.game)
        else {
            return Ok(None);
        };
        let (space, good) = (&self.space, self.good(contract)?);
        let breach = space.has_seen(rule.depth()).without(&space.set(body, rule.depth()));
        let reachable = good.paths.reachable(space);
        Ok(Some(
            good.paths
                .before_steps(&breach.and(&good.paths.region(space).primed()))
                .meets(reachable),
        ))
    }

    /// The traces that satisfy `wish` and every entry of `contract`.
    pub(super) fn wished(&self, contract: &Contract, wish: &Formula) -> Result<Paths, Error> {
        let (good, wish) = (
            self.good(contract)?,
            self.space.side(&Formula::and([contract.promise(), wish.clone()]))?,
        );
        // The whole specification is asked about so often that its region pays for itself.
        let bound =
            (contract.without_promise() == self.game).then(|| good.paths.region(&self.space));
        Ok(Paths::new(&self.space, &[&good.side, &wish], bound))
    }
}
