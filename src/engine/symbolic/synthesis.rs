//! The symbolic back end's answers about a realizable specification.

use super::Symbolic;
use super::model::Side;
use super::solve::Paths;
use crate::engine::{Engine, Separation, Synthesis, Synthesized};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Lasso, Section};

impl Synthesis for Symbolic<'_> {
    fn wins_with_duty(&self, duty: &Formula) -> Result<bool, Error> {
        self.system_wins(&self.game.clone().with(Section::Guarantee, duty.clone()))
    }

    fn winning_trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let (space, arena) = (&self.space, self.arena(contract)?);
        let region = arena.solve(space, Player::System, false, false).region;
        if !region.contains(&[]) {
            return Ok(None);
        }
        // On a good trace the system has given up on nothing.
        let unflagged = space.unflagged(&arena.flags);
        let leads = arena.lead.as_ref().map(|_| arena.safe_leads(&region).given(&unflagged));
        let stays = Side::safety([region.given(&unflagged).primed()].into_iter().chain(leads));
        let (good, wish) = (self.good(contract)?, space.side(wish)?);
        Ok(Paths::new(space, &[&good.side, &stays, &wish], None).lasso(space))
    }

    fn controller(&self) -> Result<Option<Synthesized>, Error> {
        self.build_controller()
    }

    fn separation_within(
        &self,
        promise: &Formula,
        given: &Formula,
        context: &Formula,
    ) -> Result<Separation, Error> {
        let space = &self.space;
        let (promise, given) = (space.side(promise)?, space.side(given)?);
        let possible = Paths::new(space, &[&given, &space.side(context)?], None);
        Ok(self.separation_among(&promise, &given, &possible))
    }
}
