//! From a won game to a circuit.
//!
//! [`modes`] turns the strategy's rules into one relation for each value of its counters.
//! [`wiring`] fixes the outputs one at a time, and makes a latch for a bit only when a function reads it.

mod cooperate;
mod modes;
mod wiring;

use super::Symbolic;
use crate::engine::Synthesized;
use crate::engine::synthesis::can_break_assumptions;
use crate::game::Player;
use crate::spec::Error;
use modes::Modes;

/// The work for a strategy that keeps the assumptions alive, beyond some times that of the verdict.
const COOPERATION: usize = 20_000_000;
const COOPERATION_PER_VERDICT: usize = 6;

/// The work for finding the states that are reached, beyond half that of the verdict.
const REACHABILITY: usize = 500_000;

/// The work for making the functions smaller, beyond that of the verdict.
const POLISH: usize = 1_000_000;

impl Symbolic<'_> {
    /// `None` if the system loses.
    pub(super) fn build_controller(&self) -> Result<Option<Synthesized>, Error> {
        let (space, effort) = (&self.space, &self.space.effort);
        let arena = self.arena(&self.game)?;
        let solution = arena.solve(space, Player::System, true, true);
        if !solution.region.contains(&[]) {
            return Ok(None);
        }
        let verdict = effort.spent();
        effort.progress.stage("building the controller");
        let cooperative =
            effort.attempt(COOPERATION + COOPERATION_PER_VERDICT * verdict, || {
                can_break_assumptions(self)?
                    .then(|| self.cooperative_modes(&arena, &solution))
                    .transpose()
            })?;
        let may_cheat = cooperative.is_none();
        let mut modes =
            cooperative.flatten().unwrap_or_else(|| Modes::new(space, &arena, &solution));
        effort.progress.stage("finding the states that it reaches");
        effort.within(REACHABILITY + verdict / 2, || modes.keep_reachable());
        effort.progress.stage("making the gates");
        Ok(Some(Synthesized {
            circuit: wiring::circuit(space, &modes, POLISH + verdict),
            may_cheat,
        }))
    }
}
