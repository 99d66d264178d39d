//! Which back end a specification gets.

use std::rc::Rc;

use super::Engine;
use super::explicit::Explicit;
use super::symbolic::Symbolic;
use crate::effort::{Budget, Effort};
use crate::logic::{Clause, undelayed};
use crate::progress::Progress;
use crate::spec::{Diagnostic, Error, Formula, Name, Role, Spec};

/// From this many bits on, a GR(1) design has too many states to list. An assumption that is not
/// strict costs the symbolic back end more, and the explicit one no more.
const FEWEST_BITS: [usize; 2] = [24, 12];

/// A delay of this many steps is a shift register, whose contents are too many to list.
const LONG_DELAY: usize = 14;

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

impl Backend {
    /// Whether it is the symbolic one for `spec`.
    pub(crate) fn is_symbolic_for(self, spec: &Spec) -> bool {
        let is_gr1 = || {
            spec.requirements()
                .iter()
                .all(|one| Clause::of(&one.formula()).is_some_and(|clause| clause.is_gr1()))
        };
        // Memory and arithmetic make many states and edges out of few bits.
        let is_dense = || {
            !spec.definitions().is_empty()
                || [Role::Input, Role::Output]
                    .iter()
                    .any(|&role| !spec.signals.ranges(role).is_empty())
        };
        match self {
            Backend::Automatic => {
                let is_large =
                    spec.signals.len() >= FEWEST_BITS[usize::from(spec.strict)] || is_dense();
                spec.contract().is_some()
                    && ((is_large && is_gr1())
                        || spec.requirements().iter().any(|one| has_long_delay(&one.body)))
            }
            Backend::Explicit => false,
            Backend::Symbolic => true,
        }
    }
}

/// A window such as `F[0:20]` is only a counter.
fn has_long_delay(formula: &Formula) -> bool {
    let mut found = false;
    formula.descend(&mut |part| {
        found |= undelayed(part).0 >= LONG_DELAY;
        !found && !part.is_boolean() && !matches!(part.name(), Some(Name::Window { .. }))
    });
    found
}

pub fn open(
    spec: &Spec,
    backend: Backend,
    progress: Progress,
) -> Result<Box<dyn Engine + '_>, Error> {
    let effort = |budget: Budget| Rc::new(Effort::new(budget, progress));
    match (backend.is_symbolic_for(spec), spec.contract()) {
        (false, _) if spec.with_inner_assumptions().is_some() => {
            Ok(Box::new(Explicit::new(spec, effort(Budget::for_inner_assumptions()))))
        }
        (false, _) => Ok(Box::new(Explicit::new(spec, effort(Budget::default())))),
        (true, Some(_)) => Ok(Box::new(Symbolic::new(spec, effort(Budget::for_large_designs())))),
        (true, None) => Err(Diagnostic::new(
            "the symbolic engine takes formulas, but the input is an automaton",
        )
        .into()),
    }
}
