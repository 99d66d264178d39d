//! The questions that are asked of a realizable specification.

use super::{Engine, Separation};
use crate::circuit::Circuit;
use crate::spec::{Contract, Error, Formula, Lasso, Section};

pub struct Synthesized {
    pub circuit: Circuit,
    /// The budget ran out, so it may make an assumption fail even where it has a choice.
    pub may_cheat: bool,
}

/// What a back end can say of the ways in which the system wins.
pub trait Synthesis {
    /// Whether the system wins the whole specification, and also meets `duty` on every run that
    /// keeps the assumptions.
    fn wins_with_duty(&self, duty: &Formula) -> Result<bool, Error>;

    /// A short good trace of `contract` that satisfies `wish`, and that some winning system allows.
    /// That is one which never leaves the positions that the system wins.
    fn winning_trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error>;

    /// As [`super::Engine::separation`], among only the positions at which `context` can still
    /// hold. `context` implies `promise`.
    fn separation_within(
        &self,
        promise: &Formula,
        given: &Formula,
        context: &Formula,
    ) -> Result<Separation, Error>;

    /// A circuit that wins the whole specification, or `None` if the system loses. Where the system
    /// has a choice, and a budget allows, the circuit keeps the assumptions alive and serves its goals.
    fn controller(&self) -> Result<Option<Synthesized>, Error>;
}

/// Whether some winning strategy might make the assumptions fail. If not, any strategy will do.
pub fn can_break_assumptions(engine: &dyn Engine) -> Result<bool, Error> {
    let (spec, game) = (engine.spec(), engine.spec().game());
    let assumptions = game.assumptions();
    if !spec.signals.mentions_output(&assumptions)
        || engine.separation(&assumptions, &spec.game_of([]).guarantees())?.holds()
    {
        return Ok(false);
    }
    // Under strict semantics the system cannot leave its invariants to do it.
    let invariants = Formula::and(game.entries(Section::Assert).iter().cloned()).always();
    let given = Formula::and(game.entries(Section::Preset).iter().cloned().chain([invariants]));
    Ok(!spec.strict || !engine.separation(&assumptions, &given)?.holds())
}
