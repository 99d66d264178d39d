//! How the environment wins, in one behaviour.

use crate::spec::{Formula, Requirement};

#[derive(Debug, Clone)]
pub struct Cause {
    /// The conflict that it is about.
    pub core: Vec<Requirement>,
    pub tactic: Tactic,
}

#[derive(Debug, Clone)]
pub enum Tactic {
    /// The environment can make this true of the inputs, and win.
    Does(Formula),
    /// The system would win if this could not happen.
    Exploits(Formula),
    /// No short description was found.
    Reacts,
    /// No trace satisfies the core.
    NoneNeeded,
}
