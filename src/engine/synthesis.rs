//! The questions that are asked of a realizable specification.

use super::Separation;
use crate::spec::{Contract, Error, Formula, Lasso};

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
}
