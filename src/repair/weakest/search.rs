//! The search for a readable assumption.
//!
//! Each round solves the game under the clauses so far. If the environment still wins, the back
//! end proposes a clause against it that is permissive and can be kept.

use fastrand::Rng;

use super::polish::polished;
use crate::engine::{Demands, Engine, Proposal, Proposer, Screen};
use crate::explain::awaits_something;
use crate::logic::merged;
use crate::spec::{Contract, Error, Formula, SignalId};

/// Atoms in an assumption that is still worth showing, and in one that is so short that no other
/// is looked for.
const LONGEST: usize = 64;
const SHORT_ENOUGH: usize = 28;
/// The same, when the search has been costly.
const READABLE: usize = 40;
/// A draft may be longer, as polishing shortens it.
const LONGEST_DRAFT: usize = 120;
const LONGEST_HASTY_DRAFT: usize = 36;
const MOST_ROUNDS: usize = 40;

/// Minimal clauses over `signals` that meet the demands, or `None` if the bounded search finds none.
pub fn find_readable(
    engine: &dyn Engine,
    demands: Demands,
    signals: &[SignalId],
) -> Result<Option<Vec<Formula>>, Error> {
    search(engine, demands, signals, false)
}

/// The same, but it gives up on a draft that is too long to become a short formula.
pub fn find_short(
    engine: &dyn Engine,
    demands: Demands,
    signals: &[SignalId],
) -> Result<Option<Vec<Formula>>, Error> {
    search(engine, demands, signals, true)
}

fn search(
    engine: &dyn Engine,
    demands: Demands,
    signals: &[SignalId],
    is_hasty: bool,
) -> Result<Option<Vec<Formula>>, Error> {
    let (effort, proposer) = (engine.effort(), engine.proposer()?);
    let (mut screen, work_before) = (Screen::new(engine, demands, Vec::new()), effort.spent());
    let length = |clauses: &Vec<Formula>| clauses.iter().map(Formula::length).sum::<usize>();
    let is_plain =
        |clauses: &Vec<Formula>| clauses.iter().all(|one| engine.spec().signals.is_plain(one));
    let longest = if is_hasty { LONGEST_HASTY_DRAFT } else { LONGEST_DRAFT };
    let mut best: Option<Vec<Formula>> = None;
    for (attempt, inputs_only) in [true, false, false, false].into_iter().enumerate() {
        // The last two only try other random choices, which is worth it if the others were quick.
        if attempt >= 2 && (is_hasty || effort.spent() - work_before > effort.budget.draft / 2) {
            break;
        }
        let is_allowed = |id: &SignalId| !inputs_only || engine.spec().signals.is_input(*id);
        screen.signals = signals.iter().copied().filter(is_allowed).collect();
        screen.rng = Rng::with_seed(attempt as u64).into();
        let draft = effort.within(effort.budget.draft, || draft(&screen, &*proposer, longest));
        match (draft.unwrap_or(Ok(None)))
            .and_then(|draft| draft.map(|draft| polished(&screen, draft)).transpose())
        {
            Ok(found) => best = best.into_iter().chain(found.filter(is_plain)).min_by_key(length),
            // Spot gave up on a candidate, which ends only this attempt.
            Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        let is_dear = effort.spent() - work_before > effort.budget.draft / 3;
        if best.as_ref().is_some_and(|clauses| {
            length(clauses) <= SHORT_ENOUGH || (is_dear && length(clauses) <= READABLE)
        }) {
            break;
        }
    }
    if let Some(clauses) = best.filter(|clauses| length(clauses) <= LONGEST) {
        return Ok(Some(clauses));
    }
    screen.signals = signals.to_vec();
    let goal = effort.attempt(effort.budget.stricter, || goal_as_promise(&screen))?.flatten();
    Ok(goal.map(|goal| polished(&screen, vec![goal])).transpose()?.filter(is_plain))
}

/// The last resort: a goal of the system that the environment can see to instead.
pub(super) fn goal_as_promise(screen: &Screen) -> Result<Option<Formula>, Error> {
    let spec = screen.engine.spec();
    let may_be_said = |goal: &Formula| {
        let mentioned = goal.signals();
        goal.length() <= SHORT_ENOUGH
            && spec.signals.is_plain(goal)
            && mentioned.iter().any(|&id| spec.signals.is_input(id))
            && mentioned.iter().all(|id| screen.signals.contains(id))
    };
    let goals = spec.guarantees().into_iter().filter(|one| awaits_something(one));
    for goal in goals.map(|one| one.formula()).filter(may_be_said) {
        if !screen.is_exhausted() && screen.certifies(std::slice::from_ref(&goal))? {
            return Ok(Some(goal));
        }
    }
    Ok(None)
}

/// Sufficient clauses, not yet minimal.
fn draft(
    screen: &Screen,
    proposer: &dyn Proposer,
    longest: usize,
) -> Result<Option<Vec<Formula>>, Error> {
    let engine = screen.engine;
    let mut clauses: Vec<Formula> = Vec::new();
    for round in 1..=MOST_ROUNDS {
        engine.effort().progress.counts(format_args!("round {round}, {} clauses", clauses.len()));
        let promise = Formula::and(merged(&clauses));
        if promise.length() > longest || screen.is_exhausted() {
            break;
        }
        let clause = match proposer.next(screen, &clauses, &promise)? {
            Proposal::Sufficient => return Ok(Some(clauses)),
            Proposal::Clause(clause) => clause,
            Proposal::Stuck => break,
        };
        for earlier in std::mem::take(&mut clauses) {
            let adds_something = Formula::and([clause.clone(), earlier.not()]);
            if engine.has_trace(&Contract::default(), &adds_something)? {
                clauses.push(earlier);
            }
        }
        clauses.push(clause);
    }
    Ok(None)
}
