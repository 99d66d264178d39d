//! Minimal sets of requirements that conflict.

use crate::automaton::START;
use crate::engine::explicit::Engine;
use crate::logic::negation_normal;
use crate::spec::{Error, Formula, Op, Requirement};
use crate::subset::minimal_subset;

/// A minimal subset with the fault that all of `requirements` have, in the order of the source.
/// Short requirements are kept rather than long ones.
pub fn minimal<'r>(
    mut requirements: Vec<&'r Requirement>,
    has_fault: impl FnMut(&[&'r Requirement]) -> Result<bool, Error>,
) -> Result<Vec<&'r Requirement>, Error> {
    requirements.reverse();
    // Plain invariants go last: they cost no states, and the games without them are the largest.
    let is_plain = |requirement: &Requirement| {
        requirement.formula().under(Op::Always).is_some_and(Formula::is_boolean)
    };
    requirements.sort_by_key(|requirement| {
        (is_plain(requirement), std::cmp::Reverse(requirement.body.length()))
    });
    let mut core = minimal_subset(&requirements, has_fault)?;
    core.reverse();
    core.sort_by_key(|requirement| requirement.span.start);
    Ok(core)
}

pub fn together(requirements: &[&Requirement]) -> Formula {
    Formula::and(requirements.iter().map(|requirement| requirement.formula()))
}

pub fn unsatisfiable<'r>(
    engine: &Engine,
    requirements: Vec<&'r Requirement>,
) -> Result<Vec<&'r Requirement>, Error> {
    minimal(requirements, |kept| Ok(!engine.automaton(&together(kept))?.is_alive(START)))
}

fn is_lost(engine: &Engine, promise: &Formula, guarantees: &[&Requirement]) -> Result<bool, Error> {
    Ok(!engine.system_wins(&promise.implies(&engine.spec.contract_with(guarantees).formula()))?)
}

/// Guarantees that the system cannot keep under `promise` and all the declared assumptions.
pub fn unrealizable<'r>(
    engine: &Engine,
    promise: &Formula,
    guarantees: Vec<&'r Requirement>,
) -> Result<Vec<&'r Requirement>, Error> {
    minimal(guarantees, |kept| is_lost(engine, promise, kept))
}

fn awaits_something(requirement: &Requirement) -> bool {
    let mut awaits = false;
    negation_normal(&requirement.body, true)
        .visit(&mut |part| awaits |= matches!(part.op(), Op::Eventually | Op::Until));
    awaits
}

/// The guarantees that need a clause, given that the environment keeps the `other` clauses.
///
/// Without the clause there is a conflict. Its guarantees that wait for something need the clause,
/// or all of them if none waits. Those are set aside, until the system wins what is left.
pub fn needing(engine: &Engine, other: &Formula) -> Result<Vec<Requirement>, Error> {
    let (mut left, mut needing) = (engine.spec.guarantees(), Vec::new());
    while !left.is_empty() && is_lost(engine, other, &left)? {
        let mut conflict = unrealizable(engine, other, left.clone())?;
        if conflict.iter().any(|guarantee| awaits_something(guarantee)) {
            conflict.retain(|guarantee| awaits_something(guarantee));
        }
        left.retain(|guarantee| !conflict.iter().any(|named| std::ptr::eq(*named, *guarantee)));
        needing.extend(conflict.into_iter().cloned());
    }
    needing.sort_by_key(|requirement| requirement.span.start);
    Ok(needing)
}
