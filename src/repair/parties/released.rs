//! The list of `repairs` in the JSON report: changes that are each enough alone.

use super::is_good;
use super::lines::{is_sole_cause, parties};
use crate::repair::choice::{Change, Choice, Kind, Price};
use crate::repair::order::Party;
use crate::repair::slip::{Slip, slips};
use crate::repair::trial::Bench;
use crate::spec::Error;

/// Further slips that each mend the whole specification, for the list of `repairs`.
pub fn sufficient_slips(bench: &Bench, most: usize) -> Result<Vec<Choice>, Error> {
    let (effort, mut all) = (bench.engine.effort(), Vec::new());
    bench.engine.stage("searching for a slip");
    for (_, line) in parties(bench).into_iter().filter(|(party, _)| *party != Party::Definition) {
        let mut found = Vec::new();
        effort.attempt(effort.budget.line, || {
            let Some(place) = bench.place(line) else { return Ok(()) };
            let is_enough = |found: &[Choice]| {
                found.iter().filter(|one| one.suffices && is_good(one)).count() >= most
            };
            if is_sole_cause(bench, line)? {
                slips(bench, &place, Slip::ExtraOperand, &mut found, &is_enough)?;
            }
            Ok(())
        })?;
        all.extend(found);
    }
    Ok(all)
}

/// The list of `repairs`: of `choices`, those that are enough alone, and are a move, a new assumption
/// or an edit of one guarantee on one line. An omission is likelier than a slip, so the assumptions
/// with no grave price come first. The weakest promise has a place of its own.
pub fn released_repairs(
    mut choices: Vec<Choice>,
    weakest: Option<Choice>,
    most: usize,
) -> Vec<Choice> {
    const LEADING_ASSUMPTIONS: usize = 2;
    choices.retain(|choice| {
        choice.suffices
            && !choice.prices.iter().any(|price| matches!(price, Price::Implied))
            && match &choice.change {
                Change::Edit(edit) => {
                    edit.lines.len() == 1 && choice.kind != Kind::StrongerAssumption
                }
                change => !matches!(change, Change::Remove(_)),
            }
    });
    let mut seen = Vec::new();
    choices.retain(|choice| {
        let key = (choice.patch.replaced.clone(), choice.patch.clauses());
        let is_new = !seen.contains(&key);
        seen.push(key);
        is_new
    });
    let (mut assumed, mut edits): (Vec<Choice>, Vec<Choice>) =
        choices.into_iter().partition(|choice| !matches!(choice.change, Change::Edit(_)));
    assumed.sort_by_key(|choice| choice.kind != Kind::Move);
    // An exception counts as the likeliest kind of slip that changes no operator.
    let likelihood = |choice: &Choice| {
        if choice.kind == Kind::Slip { choice.cost } else { Slip::Grouping as usize }
    };
    edits.sort_by_key(|choice| (choice.has_grave_price(), likelihood(choice)));
    let leading =
        assumed.iter().take(LEADING_ASSUMPTIONS).take_while(|choice| is_good(choice)).count();
    let later = assumed.split_off(leading);
    let mut repairs = [assumed, edits, later].concat();
    if let Some(weakest) = weakest {
        let place = repairs.iter().position(|one| one.patch.clauses() == weakest.patch.clauses());
        let place = place.inspect(|&place| drop(repairs.remove(place))).unwrap_or(repairs.len());
        repairs.insert(place.min(most.saturating_sub(1).max(1)).min(repairs.len()), weakest);
    }
    repairs.truncate(most);
    repairs
}
