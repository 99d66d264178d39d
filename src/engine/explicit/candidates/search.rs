//! One round of the search: from the plays of a counter-strategy to the cheapest clause against them.

use std::rc::Rc;

use super::counter_plays::CounterPlays;
use super::pattern::Matcher;
use crate::automaton::{Automaton, Goal, accepted_lasso, product};
use crate::engine::Screen;
use crate::engine::explicit::Explicit;
use crate::spec::{Error, Formula};

pub struct Search<'e> {
    pub engine: &'e Explicit<'e>,
    pub screen: &'e Screen<'e>,
    pub wanted: &'e Automaton,
    pub matcher: &'e Matcher,
}

impl Search<'_> {
    pub fn may_mention(&self, formula: &Formula) -> bool {
        formula.signals().iter().all(|signal| self.screen.signals.contains(signal))
    }

    pub fn next_clause(
        &self,
        counter: &CounterPlays,
        clauses: &[Formula],
        seeds: &[Formula],
    ) -> Result<Option<Formula>, Error> {
        const FATAL_PLAYS: usize = 4;
        const DEAD_ENDS: usize = 3;
        let (engine, store) = (self.engine, &self.engine.store);
        let plays = counter.fatal_plays(store, FATAL_PLAYS, &mut self.screen.rng.borrow_mut());
        let mut best = self.best_seed(seeds, clauses, |seed| {
            let promise = engine.automaton(seed)?;
            Ok(plays.iter().any(|play| promise.fatal_step(store, play).is_some()))
        })?;
        for play in plays.iter().take_while(|_| !self.screen.is_exhausted()) {
            let bound = best.as_ref().map_or(usize::MAX, |clause| self.screen.cost(clause));
            best = self.safety_clause(play, clauses, bound)?.or(best);
        }
        if best.is_some() {
            return Ok(best);
        }
        best = self.best_seed(seeds, clauses, |seed| self.is_broken_in(counter, seed))?;
        for dead_end in counter.dead_ends(store).iter().take(DEAD_ENDS) {
            if best.is_none() {
                best = self.liveness_clause(counter, dead_end, clauses)?;
            }
        }
        Ok(best)
    }

    fn best_seed(
        &self,
        seeds: &[Formula],
        clauses: &[Formula],
        helps: impl Fn(&Formula) -> Result<bool, Error>,
    ) -> Result<Option<Formula>, Error> {
        let mut seeds: Vec<&Formula> =
            seeds.iter().filter(|seed| !clauses.contains(seed) && self.may_mention(seed)).collect();
        seeds.sort_by_key(|seed| self.screen.cost(seed));
        for seed in seeds {
            if helps(seed)?
                && self.screen.excluded(seed)?.is_none()
                && self.screen.can_keep_with(clauses, seed)?
            {
                return Ok(Some(seed.clone()));
            }
        }
        Ok(None)
    }

    /// Whether some endless play of the counter-strategy breaks the clause.
    pub fn is_broken_in(&self, counter: &CounterPlays, clause: &Formula) -> Result<bool, Error> {
        let store = &self.engine.store;
        let goal =
            Goal::all([Rc::new(counter.plays.clone()), self.engine.automaton(&clause.not())?]);
        Ok(accepted_lasso(store, &product(store, &goal)).is_some())
    }
}
