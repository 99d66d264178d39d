//! The list of `repairs` in the JSON report: changes that are each enough alone.

use super::is_good;
use super::lines::parties;
use crate::repair::choice::{Change, Choice, Kind, Price};
use crate::repair::order::Party;
use crate::repair::slip::{Slip, slips};
use crate::repair::trial::Bench;
use crate::spec::{Contract, Error, Origin, Requirement};

/// Further slips that each mend the whole specification, for the list of `repairs`. A slip between
/// two conjuncts can cause several conflicts, so each entry is taken as a whole.
pub fn sufficient_slips(bench: &Bench) -> Result<Vec<Choice>, Error> {
    const MOST_FOR_LINE: usize = 3;
    let (spec, effort, mut all) = (bench.spec(), bench.engine.effort(), Vec::new());
    bench.engine.stage("searching for a slip");
    let mut lines = parties(bench);
    lines.retain(|(party, _)| *party != Party::Definition);
    lines.dedup_by_key(|(_, line)| line.entry);
    for (_, line) in lines {
        let mut found = Vec::new();
        effort.attempt(effort.budget.slips, || {
            let entry = Requirement { span: line.entry, ..line.clone() };
            let Some(place) = bench.place(&entry).or_else(|| bench.place(line)) else {
                return Ok(());
            };
            let is_enough = |found: &[Choice]| {
                found.iter().filter(|one| one.suffices && is_good(one)).count() >= MOST_FOR_LINE
            };
            let rest = (spec.requirements().iter())
                .filter(|one| one.entry != line.entry || one.origin == Origin::Definition);
            if bench.engine.system_wins(&Contract::new(rest, spec.strict))? {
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
    let likelihood = |choice: &Choice| match choice.kind {
        Kind::Slip => choice.cost,
        Kind::Timing => Slip::Step as usize,
        _ => Slip::Grouping as usize,
    };
    edits.sort_by_key(|choice| (choice.has_grave_price(), likelihood(choice)));
    // The second edit of a line comes after the first of the others.
    let mut places = Vec::new();
    edits.sort_by_cached_key(|choice| {
        let line = choice.place().map(|span| span.start);
        places.push(line);
        let earlier = places.iter().filter(|&&other| other == line).count();
        (choice.has_grave_price(), earlier)
    });
    let leads = |(rank, choice): &(usize, &Choice)| {
        let is_doubtful = choice.addition().is_some_and(|added| added.needs_care());
        is_good(choice) && (*rank == 0 || !is_doubtful)
    };
    let leading = assumed.iter().take(LEADING_ASSUMPTIONS).enumerate().take_while(leads).count();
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
