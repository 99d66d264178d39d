//! The choices of the environment: a move, a stronger assumption, or new ones.

use super::{Proposals, is_good};
use crate::explain::{Core, unrealizable};
use crate::repair::assumption::Assumptions;
use crate::repair::choice::{Change, Choice, Price};
use crate::repair::order::{Party, within_party};
use crate::repair::relocation::relocation;
use crate::repair::stronger::stronger_assumptions;
use crate::repair::trial::Bench;
use crate::spec::{Error, Formula, SignalId};

/// Of one conflict's new assumptions, how many are offered.
const MOST_ASSUMPTIONS: usize = 3;

/// What the choice adds to the declared assumptions.
fn promise(choice: &Choice) -> Formula {
    match &choice.change {
        Change::Edit(edit) => Formula::and(edit.added.clone()),
        _ => choice.promise(),
    }
}

/// The best stronger assumption and the new ones, and whether a budget ran out before a good one was found.
fn promises(
    bench: &Bench,
    guide: &Bench,
    allowed: &[SignalId],
    is_sudden: bool,
) -> Result<(Vec<Choice>, bool), Error> {
    let (effort, assumptions, mut stronger) =
        (bench.engine.effort(), Assumptions::new(bench, is_sudden)?, Vec::new());
    effort.attempt(effort.budget.line, || stronger_assumptions(&assumptions, &mut stronger))?;
    stronger.retain(|choice| {
        let Change::Edit(edit) = &choice.change else { return false };
        let old = Formula::and(edit.removed.clone()).signals();
        // An author who wrote a condition into a rule did not mean that the input never changes.
        is_good(choice)
            && !choice.prices.iter().any(|price| matches!(price, Price::Latches(_)))
            && promise(choice).signals().iter().all(|id| old.contains(id) || allowed.contains(id))
    });
    stronger.sort_by_key(within_party);
    stronger.truncate(1);
    let apart =
        (!std::ptr::eq(bench, guide)).then(|| Assumptions::new(guide, false)).transpose()?;
    let (new, is_cut_short) =
        assumptions.offered(apart.as_ref().unwrap_or(&assumptions), allowed, MOST_ASSUMPTIONS)?;
    Ok(([stronger, new].concat(), is_cut_short))
}

/// The conflict together with the one that is left under `best`, which shares a line with it.
fn widened(bench: &Bench, best: &Choice) -> Result<Core, Error> {
    let mut core = bench.core.clone();
    let more = unrealizable(bench.engine, &promise(best), bench.spec().guarantees())?;
    core.guarantees
        .extend(more.into_iter().filter(|one| !bench.core.guarantees.contains(one)).cloned());
    core.guarantees.sort_by_key(|one| one.span.start);
    Ok(core)
}

/// `allowed` has the signals that a new assumption may mention. Those are looked for on `guide`,
/// which is mostly `bench` itself. `is_sudden` says that the conflict is lost at one step.
pub fn by_environment(
    bench: &Bench,
    guide: &Bench,
    allowed: &[SignalId],
    is_sudden: bool,
) -> Result<Proposals, Error> {
    let (engine, spec, effort) = (bench.engine, bench.spec(), bench.engine.effort());
    let mut proposals = Proposals::default();
    if !engine.has_trace(&bench.core.game(spec), &Formula::constant(true))? {
        return Ok(proposals);
    }
    // What a move settles, a new assumption would only say again.
    if let Some(moved) = relocation(bench)? {
        proposals.add(Party::Environment, false, vec![moved]);
        return Ok(proposals);
    }
    let (mut found, is_cut_short) = promises(bench, guide, allowed, is_sudden)?;
    proposals.is_cut_short = is_cut_short;
    found.sort_by_key(within_party);
    // With no other conflict in sight, one promise should be enough. It may need the words of more lines.
    let could_suffice =
        bench.setting.is_satisfiable && !bench.has_other && std::ptr::eq(bench, guide);
    if let Some(best) =
        found.first().filter(|best| could_suffice && !is_sudden && !best.suffices && is_good(best))
    {
        let wider = effort.attempt(effort.budget.assumptions, || {
            let core = widened(bench, best)?;
            let wide = Bench { core: &core, ..*bench };
            promises(&wide, &wide, allowed, false)
        })?;
        found.extend(
            wider.into_iter().flat_map(|(all, _)| all).find(|one| one.suffices && is_good(one)),
        );
    }
    if let Some(edited) = found.iter().find(|choice| choice.addition().is_none()).cloned() {
        let declared = spec.game_of(spec.assumptions());
        for choice in std::mem::take(&mut found) {
            let is_new = choice.addition().is_none()
                || (choice.suffices && !edited.suffices)
                || engine.has_trace(
                    &declared,
                    &Formula::and([choice.promise(), promise(&edited).not()]),
                )?;
            if is_new { &mut found } else { &mut proposals.redundant }.push(choice);
        }
    }
    // Once it is said that the system could hold an input still, other ways to do so are no news.
    let holds_still = |choice: &Choice| {
        choice.prices.iter().any(|price| matches!(price, Price::HoldsStill { .. }))
    };
    let mut is_said = false;
    proposals.redundant.extend(
        found.extract_if(.., |choice| holds_still(choice) && std::mem::replace(&mut is_said, true)),
    );
    proposals.add(Party::Environment, false, found);
    Ok(proposals)
}
