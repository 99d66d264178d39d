//! The `cause` and the `repairs` of the JSON report: changes that are each enough alone.

use super::findings::{Findings, Repair, Stop};
use crate::engine::{Engine, Strategy, Verdict};
use crate::explain::{best_play, contradiction};
use crate::game::Player;
use crate::repair::{Change, Choice, is_short, released_repairs};
use crate::spec::{Error, Formula, Requirement};

pub fn add_repairs(
    engine: &dyn Engine,
    candidates: Vec<Choice>,
    most: usize,
    findings: &mut Findings,
) -> Result<(), Error> {
    let (spec, effort) = (engine.spec(), engine.effort());
    let is_satisfiable = findings.verdict != Some(Verdict::Unsatisfiable);
    let core = match findings.conflicts.first().filter(|_| is_satisfiable) {
        Some(first) => Vec::from_iter(first.core.principals()),
        None => contradiction(engine, [spec.assumptions(), spec.guarantees()].concat())?,
    };
    let weakest = findings.assumption.as_ref().and_then(|finding| finding.choice.clone());
    let weakest = weakest.filter(|choice| is_short(spec, &choice.patch.clauses()));
    let choices = released_repairs(candidates, weakest, most);
    let game = spec.contract().map_or_else(|| spec.game(), |_| spec.contract_with(&core));
    let is_wanted = is_satisfiable && !choices.is_empty();
    let strategy =
        is_wanted.then(|| engine.strategy(&game, Player::Environment)).transpose()?.flatten();
    let mut repairs = Vec::new();
    for choice in choices {
        let find = |strategy| {
            effort.attempt(effort.budget.stop, || stop(engine, strategy, &core, &choice))
        };
        let stop = strategy.as_deref().map(find).transpose()?.flatten().flatten();
        repairs.push(Repair { choice, stop });
    }
    let cause = core.into_iter().cloned().collect();
    (findings.cause, findings.repairs) = (Some(cause), repairs);
    Ok(())
}

/// A play of the environment's strategy that the change does away with.
fn stop(
    engine: &dyn Engine,
    strategy: &dyn Strategy,
    core: &[&Requirement],
    choice: &Choice,
) -> Result<Option<Stop>, Error> {
    let (broken, wish) = match &choice.change {
        Change::Assume(_) => (choice.promise(), choice.promise().not()),
        Change::Edit(edit) => {
            let (old, others) =
                (Formula::and(edit.removed.clone()), core.iter().map(|one| one.formula()));
            let kept = others.filter(|one| !edit.removed.contains(one)).chain(edit.added.clone());
            (old.clone(), Formula::and(kept.chain([old.not()])))
        }
        Change::Move(moves) => {
            let moved = Formula::and(moves.iter().map(|one| one.requirement.formula()));
            (moved.clone(), moved.not())
        }
        Change::Remove(_) => return Ok(None),
    };
    let source = |also: &Formula| strategy.play(&Formula::and([wish.clone(), also.clone()]));
    let Some(mut play) =
        best_play(engine, &source, core, &[], &Vec::from_iter(engine.spec().requirements()))?
    else {
        return Ok(None);
    };
    let step = engine.fatal_step(&broken, &play.trace)?;
    play.trace.unroll_to(step.unwrap_or(0));
    play.signals.extend(broken.signals());
    Ok(Some(Stop { play, step }))
}
