//! The explicit back end's answer to each question.

use std::rc::Rc;

use fastrand::Rng;

use super::Explicit;
use super::board::Winners;
use super::candidates::Candidates;
use super::exact::describe;
use super::plays::Plays;
use crate::automaton::{Automaton, Goal, START, accepted_lasso, product};
use crate::effort::Effort;
use crate::engine::{Description, Engine, Properties, Proposer, Sample, Separation, Strategy};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Lasso, Spec};

impl Explicit<'_> {
    /// A short trace that all of `automata` accept.
    pub fn common_trace(&self, automata: impl IntoIterator<Item = Rc<Automaton>>) -> Option<Lasso> {
        accepted_lasso(&self.store, &product(&self.store, &Goal::all(automata)))
    }
}

impl Engine for Explicit<'_> {
    fn spec(&self) -> &Spec {
        self.spec
    }

    fn effort(&self) -> &Effort {
        &self.store.effort
    }

    fn lists_states(&self) -> bool {
        true
    }

    fn system_wins(&self, contract: &Contract) -> Result<bool, Error> {
        // A search tries many promises on the whole game, whose automaton is then worth building.
        if *contract != self.game && contract.without_promise() == self.game {
            return Ok(Winners::new(self, &*self.won_traces(contract)?).system_wins(START));
        }
        if contract.has_automaton() {
            return self.wins_verified(&*self.winning()?);
        }
        self.wins(&self.within_ranges(&contract.formula()))
    }

    fn strategy(
        &self,
        contract: &Contract,
        player: Player,
    ) -> Result<Option<Box<dyn Strategy + '_>>, Error> {
        let Some(strategy) = self.strategy_for(&*self.won_traces(contract)?, player)? else {
            return Ok(None);
        };
        let hope = match player {
            Player::Environment => self.good_traces(contract)?,
            Player::System => self.automaton(&Formula::and([
                contract.promise(),
                contract.assumptions(),
                self.ranges[0].always(),
            ]))?,
        };
        Ok(Some(Box::new(Plays::new(self, strategy, hope, player))))
    }

    fn trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let wish = self.automaton(&Formula::and([contract.promise(), wish.clone()]))?;
        Ok(self.common_trace([wish, self.good_traces(contract)?]))
    }

    fn has_trace(&self, contract: &Contract, wish: &Formula) -> Result<bool, Error> {
        if wish.as_const() == Some(true) && contract.promise().as_const() == Some(true) {
            return Ok(self.good_traces(contract)?.is_alive(START));
        }
        Ok(self.trace(contract, wish)?.is_some())
    }

    fn walks(
        &self,
        contract: &Contract,
        count: usize,
        rng: &mut Rng,
    ) -> Result<Vec<Sample>, Error> {
        let good = self.good_traces(contract)?;
        Ok(Plays::new(self, (*good).clone(), good, Player::Environment).sample(count, rng))
    }

    fn separation(&self, promise: &Formula, given: &Formula) -> Result<Separation, Error> {
        let promise = self.automaton(&Formula::and([promise.clone(), self.ranges[0].always()]))?;
        self.separation_of(promise, given)
    }

    fn fatal_step(&self, formula: &Formula, trace: &Lasso) -> Result<Option<usize>, Error> {
        let ranges = Formula::and(self.ranges.clone()).always();
        let automaton = self.automaton(&Formula::and([formula.clone(), ranges]))?;
        // By then the automaton has been at the start of the loop in some state twice.
        let horizon = trace.steps.len() * (automaton.edges.state_count() + 1);
        Ok(automaton.fatal_step(&self.store, (0..horizon).map(|time| trace.at(time))))
    }

    fn certify_exact(&self) -> Result<(Properties, Separation), Error> {
        self.exact()?.certify(self)
    }

    fn describe_exact(&self) -> Result<Description, Error> {
        let exact = self.exact()?;
        self.store.effort.progress.stage("describing the exact assumption");
        describe(self, exact)
    }

    fn proposer(&self) -> Result<Box<dyn Proposer + '_>, Error> {
        Ok(Box::new(Candidates::new(self)?))
    }
}
