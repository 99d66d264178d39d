//! Which back end a specification gets.

use super::Engine;
use super::explicit::Explicit;
use crate::progress::Progress;
use crate::spec::{Error, Spec};

/// Which back end solves the games.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Backend {
    /// The one that suits the shape and size of the specification.
    #[default]
    Automatic,
    /// Products of automata, state by state. It takes any specification, if it is small.
    Explicit,
    /// Fixpoints on BDDs, for large designs that are made of small requirements.
    Symbolic,
}

pub fn open(
    spec: &Spec,
    backend: Backend,
    progress: Progress,
) -> Result<Box<dyn Engine + '_>, Error> {
    match backend {
        Backend::Automatic | Backend::Explicit => Ok(Box::new(Explicit::new(spec, progress))),
        Backend::Symbolic => Err(Error::Limit("there is no symbolic back end".into())),
    }
}
