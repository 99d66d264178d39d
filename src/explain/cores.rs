//! Minimal sets of requirements that conflict.

use std::cmp::Reverse;

use crate::engine::Engine;
use crate::logic::{Clause, lookahead, negation_normal};
use crate::spec::{Error, Formula, Op, Requirement, Spec, VariableId};
use crate::subset::minimal_subset;

/// A minimal subset with the fault that all of `requirements` have, in the order of the source.
/// More requirements must never mend the fault. No whole entry can go either, and short
/// requirements are kept rather than long ones.
pub fn minimal<'r>(
    mut requirements: Vec<&'r Requirement>,
    mut has_fault: impl FnMut(&[&'r Requirement]) -> Result<bool, Error>,
) -> Result<Vec<&'r Requirement>, Error> {
    // Plain invariants go last: they cost no states, and the games without them are the largest.
    let order = |requirement: &Requirement| {
        let is_plain = requirement.formula().under(Op::Always).is_some_and(Formula::is_boolean);
        (is_plain, Reverse(requirement.body.length()))
    };
    requirements.sort_by_key(|requirement| requirement.entry.start);
    requirements.reverse();
    let mut entries: Vec<&[&Requirement]> =
        requirements.chunk_by(|a, b| a.entry == b.entry).collect();
    entries.sort_by_cached_key(|parts| parts.iter().map(|part| order(part)).min());
    let entries = minimal_subset(&entries, |kept| has_fault(&kept.concat()))?;
    let mut core = entries.concat();
    if core.len() > entries.len() {
        core.sort_by_cached_key(|part| order(part));
        core = minimal_subset(&core, has_fault)?;
    }
    core.reverse();
    core.sort_by_key(|requirement| requirement.span.start);
    Ok(core)
}

pub fn together(requirements: &[&Requirement]) -> Formula {
    Formula::and(requirements.iter().map(|requirement| requirement.formula()))
}

/// The variables of `requirements`, and those that the generated ones among them watch.
pub fn concerned(spec: &Spec, requirements: &[&Requirement]) -> Vec<VariableId> {
    let signals = &spec.signals;
    let mut variables = signals.variables_of(&together(requirements));
    let mut left: Vec<Vec<VariableId>> =
        spec.definitions().iter().map(|one| signals.variables_of(&one.body)).collect();
    let is_linked = |known: &[VariableId], rule: &[VariableId]| {
        // Variables are generated from the inside out, so a rule defines the last one in it.
        rule.iter().rfind(|&&id| signals[id].is_generated).is_some_and(|id| known.contains(id))
    };
    while let Some(position) = left.iter().position(|rule| is_linked(&variables, rule)) {
        variables.extend(left.swap_remove(position));
    }
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// `all` without those that are in `removed`.
pub fn without<'r>(all: &[&'r Requirement], removed: &[&Requirement]) -> Vec<&'r Requirement> {
    let is_removed = |one: &Requirement| removed.iter().any(|other| std::ptr::eq(*other, one));
    all.iter().copied().filter(|one| !is_removed(one)).collect()
}

pub fn is_satisfiable(engine: &dyn Engine, written: &[&Requirement]) -> Result<bool, Error> {
    engine.has_trace(&engine.spec().game_of(written.iter().copied()), &Formula::constant(true))
}

pub fn unsatisfiable<'r>(
    engine: &dyn Engine,
    requirements: Vec<&'r Requirement>,
) -> Result<Vec<&'r Requirement>, Error> {
    minimal(requirements, |kept| Ok(!is_satisfiable(engine, kept)?))
}

/// Whether the system loses `guarantees` under `promise` and all the declared assumptions.
pub fn is_lost(
    engine: &dyn Engine,
    promise: &Formula,
    guarantees: &[&Requirement],
) -> Result<bool, Error> {
    Ok(!engine.system_wins(&engine.spec().contract_with(guarantees).promising(promise))?)
}

/// Guarantees that the system cannot keep under `promise` and all the declared assumptions.
pub fn unrealizable<'r>(
    engine: &dyn Engine,
    promise: &Formula,
    guarantees: Vec<&'r Requirement>,
) -> Result<Vec<&'r Requirement>, Error> {
    goals_first(guarantees, |kept| is_lost(engine, promise, kept))
}

/// As [`minimal`]. Each goal makes every game dearer, so those that are not needed go first.
pub fn goals_first<'r>(
    guarantees: Vec<&'r Requirement>,
    is_lost: impl Fn(&[&'r Requirement]) -> Result<bool, Error>,
) -> Result<Vec<&'r Requirement>, Error> {
    let (goals, rest): (Vec<_>, Vec<_>) =
        guarantees.into_iter().partition(|one| awaits_something(one));
    let goals = minimal(goals, |kept| is_lost(&[&rest, kept].concat()))?;
    let rest = minimal(rest, |kept| is_lost(&[&goals, kept].concat()))?;
    let mut core = [goals, rest].concat();
    core.sort_by_key(|requirement| requirement.span.start);
    Ok(core)
}

pub fn awaits_something(requirement: &Requirement) -> bool {
    if lookahead(&requirement.body).is_some() {
        return false;
    }
    if let Some(clause) = Clause::of(&requirement.body) {
        return matches!(clause, Clause::Justice(_) | Clause::Response { .. });
    }
    let mut awaits = false;
    negation_normal(&requirement.body, true)
        .visit_as_written(&mut |part| awaits |= matches!(part.op(), Op::Eventually | Op::Until));
    awaits
}

/// The guarantees that need a clause, given that the environment keeps the `other` clauses.
///
/// Without the clause there is a conflict. Its guarantees that wait for something need the clause,
/// or all of them if none waits. Those are set aside, until the system wins what is left.
pub fn needing(engine: &dyn Engine, other: &Formula) -> Result<Vec<Requirement>, Error> {
    let (mut left, mut needing) = (engine.spec().guarantees(), Vec::new());
    while !left.is_empty() && is_lost(engine, other, &left)? {
        let mut conflict = unrealizable(engine, other, left.clone())?;
        if conflict.is_empty() {
            break;
        }
        if conflict.iter().any(|guarantee| awaits_something(guarantee)) {
            conflict.retain(|guarantee| awaits_something(guarantee));
        }
        left = without(&left, &conflict);
        needing.extend(conflict.into_iter().cloned());
    }
    needing.sort_by_key(|requirement| requirement.span.start);
    Ok(needing)
}
