//! The symbolic back end's answer to each question.

use fastrand::Rng;

use super::Symbolic;
use super::candidates::Candidates;
use super::plays::Plays;
use super::sampling::Walker;
use super::solve::Paths;
use crate::effort::Effort;
use crate::engine::{Description, Engine, Properties, Proposer, Sample, Separation, Strategy};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Lasso, Spec};

impl Engine for Symbolic<'_> {
    fn spec(&self) -> &Spec {
        self.space.spec
    }

    fn effort(&self) -> &Effort {
        &self.space.effort
    }

    fn lists_states(&self) -> bool {
        false
    }

    fn system_wins(&self, contract: &Contract) -> Result<bool, Error> {
        if let Some(&known) = self.winners.borrow().get(contract) {
            return Ok(known);
        }
        let arena = self.arena(contract)?;
        self.effort().progress.counts(format_args!(
            "{} bits, {} clusters",
            arena.bits.len(),
            arena.answers.len()
        ));
        let wins = arena.solve(&self.space, Player::System, true, false).region.contains(&[]);
        self.winners.borrow_mut().insert(contract.clone(), wins);
        Ok(wins)
    }

    fn strategy(
        &self,
        contract: &Contract,
        player: Player,
    ) -> Result<Option<Box<dyn Strategy + '_>>, Error> {
        Ok(Plays::of(self, contract, player)?.map(|plays| Box::new(plays) as Box<dyn Strategy>))
    }

    fn trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error> {
        Ok(self.wished(contract, wish)?.lasso(&self.space))
    }

    fn has_trace(&self, contract: &Contract, wish: &Formula) -> Result<bool, Error> {
        if wish.as_const() == Some(true) && contract.promise().as_const() == Some(true) {
            return Ok(self.good(contract)?.paths.has_trace(&self.space));
        }
        if let Some(found) = self.breaks(contract, wish)? {
            return Ok(found);
        }
        Ok(self.wished(contract, wish)?.has_trace(&self.space))
    }

    fn walks(
        &self,
        contract: &Contract,
        count: usize,
        rng: &mut Rng,
    ) -> Result<Vec<Sample>, Error> {
        Ok(Walker::new(&self.space, &self.good(contract)?.paths, None).sample(count, rng))
    }

    fn separation(&self, promise: &Formula, given: &Formula) -> Result<Separation, Error> {
        let key = [promise.clone(), given.clone()];
        if let Some(known) = self.separations.borrow().get(&key) {
            return Ok(known.clone());
        }
        let separation = self.separation_of(&self.space.side(promise)?, &self.space.side(given)?);
        self.separations.borrow_mut().insert(key, separation.clone());
        Ok(separation)
    }

    fn fatal_step(&self, formula: &Formula, trace: &Lasso) -> Result<Option<usize>, Error> {
        let space = &self.space;
        let paths = Paths::new(space, &[&space.side(formula)?], None);
        let (region, mut state, mut at_loop_start) =
            (paths.region(space).primed(), Vec::new(), Vec::new());
        for time in 0.. {
            if time >= trace.loop_start
                && (time - trace.loop_start).is_multiple_of(trace.steps.len() - trace.loop_start)
            {
                if at_loop_start.contains(&state) {
                    break;
                }
                at_loop_start.push(state.clone());
            }
            let (letter, signals) = (trace.at(time), self.spec().signals.ids());
            let read =
                space
                    .diagrams
                    .point(signals.map(|id| {
                        (crate::logic::diagram::next(space.bit(id)), letter[id.index()])
                    }));
            let mut values = space.step_from(&state, letter);
            if !paths.steps_from(space, &state).and(&read).and(&region).pick(&mut values) {
                return Ok(Some(time));
            }
            state = super::model::arrival(&values);
        }
        Ok(None)
    }

    fn certify_exact(&self) -> Result<(Properties, Separation), Error> {
        match self.templates()? {
            Some(templates) => templates.certify(self),
            None => self.explicit().certify_exact(),
        }
    }

    fn describe_exact(&self) -> Result<Description, Error> {
        match self.templates()? {
            Some(templates) => templates.describe(self),
            None => self.explicit().describe_exact(),
        }
    }

    fn proposer(&self) -> Result<Box<dyn Proposer + '_>, Error> {
        Ok(Box::new(Candidates::new(self)?))
    }
}
