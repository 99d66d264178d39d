//! The questions that a back end answers.
//!
//! Cores, plays, the searches for repairs and all reports are written once, against [`Engine`].
//! What goes in and what comes out is made of contracts, formulas and traces, never of states.
//!
//! In every question, each player stays within [`crate::spec::Signals::ranges`].

mod answers;
mod choice;
mod exact;
pub mod explicit;
mod properties;
mod sample;
mod screen;
pub mod symbolic;
mod synthesis;
#[cfg(test)]
mod tests;

pub use answers::{Opponent, Position, Properties, Separation, Verdict};
pub use choice::{Backend, open};
pub use exact::{Description, LiveGroup, Occasion, Situation};
pub use sample::{Sample, Steps};
pub use screen::{Demands, Screen};
pub use synthesis::{Synthesis, Synthesized};

use fastrand::Rng;

use crate::effort::Effort;
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Lasso, Spec};

/// A back end for one specification. It remembers what it can, as a search asks hundreds of
/// questions that differ in one formula, and charges all that it does to its [`Effort`].
pub trait Engine: Synthesis {
    fn spec(&self) -> &Spec;

    fn effort(&self) -> &Effort;

    /// Whether it holds states one by one. If so, the exact assumption costs no more than a game.
    fn lists_states(&self) -> bool;

    fn system_wins(&self, contract: &Contract) -> Result<bool, Error>;

    /// How `player` wins, or `None` if it loses.
    fn strategy(
        &self,
        contract: &Contract,
        player: Player,
    ) -> Result<Option<Box<dyn Strategy + '_>>, Error>;

    /// A short trace that satisfies `wish` and every entry of `contract`, with signals low wherever
    /// there is a choice. Many questions share their contract, and few their wish.
    fn trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error>;

    /// Whether [`Engine::trace`] would find one.
    fn has_trace(&self, contract: &Contract, wish: &Formula) -> Result<bool, Error> {
        Ok(self.trace(contract, wish)?.is_some())
    }

    /// Up to `count` random walks among the starts of the good traces of `contract`. A walk that
    /// loops need not meet what is owed in the long run.
    fn walks(&self, contract: &Contract, count: usize, rng: &mut Rng)
    -> Result<Vec<Sample>, Error>;

    /// Whether the environment can enforce `given -> promise` from every position, in mid-step too,
    /// at which `given & promise` can still hold. If not, a nearest position where it cannot.
    fn separation(&self, promise: &Formula, given: &Formula) -> Result<Separation, Error>;

    /// The first step of `trace` after which no continuation satisfies `formula`.
    fn fatal_step(&self, formula: &Formula, trace: &Lasso) -> Result<Option<usize>, Error>;

    /// The four properties of the exact assumption, and where it fails to be compatible. The
    /// specification must have a good trace.
    fn certify_exact(&self) -> Result<(Properties, Separation), Error>;

    /// What the paper's templates ask, as conditions on steps.
    fn describe_exact(&self) -> Result<Description, Error>;

    /// A source of clauses for the weakest promise.
    fn proposer(&self) -> Result<Box<dyn Proposer + '_>, Error>;
}

/// A winning strategy, met by an opponent who tries its best: a system gives up the last chance
/// of a good trace only after the environment has, and an environment likewise for its assumptions.
pub trait Strategy {
    /// A short play that satisfies `wish`, with signals low wherever there is a choice.
    fn play(&self, wish: &Formula) -> Result<Option<Lasso>, Error>;

    /// Up to `count` short plays in which the opponent chooses at random. They serve as a cheap
    /// filter, so they should differ, and many should have an opponent who repeats itself.
    fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Sample>;

    /// The environment's strategy as plain data, unless that is too large. It has no move for a
    /// system that breaks the definitions of the specification.
    fn opponent(&self) -> Result<Option<Opponent>, Error>;
}

pub enum Proposal {
    /// The system wins the whole specification under the clauses so far.
    Sufficient,
    /// A clause that passed the screen, and rules out a way in which the environment still wins.
    Clause(Formula),
    Stuck,
}

pub trait Proposer {
    /// `promise` is the conjunction of `clauses`, perhaps in fewer words.
    fn next(
        &self,
        screen: &Screen,
        clauses: &[Formula],
        promise: &Formula,
    ) -> Result<Proposal, Error>;
}
