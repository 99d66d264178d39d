//! The choices of the guarantees, the rules and the defines of a conflict.

use super::{Proposals, is_good};
use crate::explain::{Demand, Scenario, calls_for_action, concerned, read_and_set, sets_off};
use crate::logic::Clause;
use crate::repair::choice::Choice;
use crate::repair::exception::{clashes_with_itself, exceptions};
use crate::repair::order::Party;
use crate::repair::removal::removal;
use crate::repair::slip::{Slip, slips};
use crate::repair::timing::relaxed_timing;
use crate::repair::trial::{Bench, Place};
use crate::spec::syntax::{self, Entry};
use crate::spec::{Contract, Error, Origin, Requirement, Role, Section};

/// Defines that are tried as places to edit.
const MOST_DEFINES: usize = 3;

/// Whether the specification is realizable without this line.
fn is_sole_cause(bench: &Bench, line: &Requirement) -> Result<bool, Error> {
    let spec = bench.spec();
    let rest = spec
        .requirements()
        .iter()
        .filter(|one| one.span != line.span || one.origin == Origin::Definition);
    let is_excluded = bench.has_other && line.origin == Origin::Written;
    Ok(!is_excluded && bench.engine.system_wins(&Contract::new(rest, spec.strict))?)
}

/// One for each line of the conflict, the likeliest to give way first.
pub fn parties<'e>(bench: &Bench<'e>) -> Vec<(Party, &'e Requirement)> {
    let party = |line: &'e Requirement| match line.origin {
        Origin::Written => (Party::Line(bench.demand(line)), line),
        _ => (Party::Definition, line),
    };
    let mut lines = bench.core.lines();
    lines.dedup_by_key(|line| line.span);
    let mut parties: Vec<_> = lines.into_iter().rev().map(party).collect();
    parties.sort_by_key(
        |(party, _)| if let Party::Line(demand) = party { Ok(*demand) } else { Err(()) },
    );
    parties
}

/// `G F goal`, and not a response to a trigger.
fn is_unconditional(bench: &Bench, line: &Requirement) -> bool {
    matches!(Clause::of(&line.formula()), Some(Clause::Justice(goal)) if bench.spec().signals.is_plain(&goal))
}

/// What the line is to the other lines of the clash.
fn standing(
    bench: &Bench,
    party: Party,
    line: &Requirement,
    clashing: &[(Party, &Requirement)],
) -> Party {
    let spec = bench.spec();
    let is_downstream = |(other, rival): &(Party, &Requirement)| {
        matches!(other, Party::Line(Demand::Goal | Demand::Duty))
            && read_and_set(spec, rival).0.iter().any(|&id| spec.signals[id].role == Role::Input)
            && sets_off(spec, line, rival)
            && !sets_off(spec, rival, line)
    };
    let has_goal = clashing.iter().any(|(other, _)| *other == Party::Line(Demand::Goal));
    match party {
        Party::Line(Demand::Goal) if is_unconditional(bench, line) => Party::Purpose,
        Party::Line(Demand::Prohibition) if clashing.len() > 2 => Party::Link,
        Party::Line(Demand::Duty) if clashing.iter().any(is_downstream) => Party::Upstream,
        Party::Line(Demand::Duty) if has_goal => Party::Upstream,
        _ => party,
    }
}

/// The defines that the lines use by name.
fn defines<'e>(bench: &Bench<'e>, lines: &[&Requirement]) -> Vec<&'e Entry> {
    let places = Vec::from_iter(lines.iter().filter_map(|line| bench.place(line)));
    let is_used = |entry: &&Entry| {
        let names_it = |node: &syntax::Node| {
            matches!(node.kind, syntax::Kind::Name | syntax::Kind::Call)
                && node.gaps[0].split('(').next().map(str::trim) == entry.defines.as_deref()
        };
        entry.defines.is_some() && places.iter().any(|place| place.node().has(&names_it))
    };
    bench.setting.outline.entries.iter().filter(is_used).take(MOST_DEFINES).collect()
}

/// The lines that `line` may yield to. A prohibition yields only to a line that demands, at a given
/// step, something of the same output: a goal can wait, and a line further off has nearer opponents.
/// An interlock such as `alarm -> siren` also yields to a line that forbids what it calls for.
fn opponents<'r>(
    bench: &Bench,
    party: Party,
    line: &Requirement,
    clashing: &[(Party, &'r Requirement)],
) -> Vec<&'r Requirement> {
    let (spec, signals) = (bench.spec(), &bench.spec().signals);
    let own = concerned(spec, &[line]);
    let is_near = |other: &Requirement| {
        concerned(spec, &[other])
            .iter()
            .any(|id| signals[*id].role == Role::Output && own.contains(id))
    };
    let is_prohibition = |party: Party| party == Party::Line(Demand::Prohibition);
    let has_demand =
        clashing.iter().any(|(other, _)| matches!(other, Party::Line(Demand::Goal | Demand::Duty)));
    let outranks = |(other, rival): &&(Party, &Requirement)| {
        !is_prohibition(party)
            || !has_demand
            || match rival.origin {
                Origin::Rule(watcher) => own.contains(&watcher),
                _ if *other == Party::Line(Demand::Duty) => is_near(rival),
                _ => is_prohibition(*other) && is_near(rival) && calls_for_action(spec, line),
            }
    };
    clashing
        .iter()
        .filter(outranks)
        .map(|(_, rival)| *rival)
        .filter(|rival| rival.span != line.span)
        .collect()
}

/// The choices that keep what the line means: exceptions, timing, and a bound or operator that is too tight.
fn mild(
    bench: &Bench,
    place: &Place,
    line: Option<&Requirement>,
    opponents: &[&Requirement],
) -> Result<Vec<Choice>, Error> {
    let (effort, mut found) = (bench.engine.effort(), Vec::new());
    effort.attempt(effort.budget.line, || {
        let needs_no_opponent = |line: &Requirement| {
            bench.demand(line) == Demand::Goal || clashes_with_itself(bench, place)
        };
        if !opponents.is_empty() || line.is_some_and(needs_no_opponent) {
            found.extend(exceptions(bench, place, line, opponents)?);
        }
        if let Some(line) = line.filter(|_| bench.core.lines().len() > 1) {
            found.extend(relaxed_timing(bench, place, line, opponents)?);
        }
        let mut tight = Vec::new();
        slips(bench, place, Slip::Boundary, &mut tight, &|found| found.iter().any(is_good))?;
        found.extend(tight.into_iter().filter(is_good));
        Ok(())
    })?;
    Ok(found)
}

/// `most` parties with a good choice are enough.
///
/// A line that only leads to the scenario is not asked while one that clashes in it can give way.
/// A change to it would not settle the situation, but let the system stay out of it.
pub fn by_lines(bench: &Bench, most: usize) -> Result<Proposals, Error> {
    // Other changes than those to the clashing lines can only keep the system out of the scenario.
    let aside = &Bench { scenario: None, ..*bench };
    // Inputs that alone defeat one line are no clash: the declared assumptions tie them to the rest.
    let is_lone = |scenario: &Scenario| scenario.others.is_empty() && bench.core.lines().len() > 1;
    let bench = if bench.scenario.is_some_and(is_lone) { aside } else { bench };
    let scenario = bench.scenario;
    let (effort, mut proposals) = (bench.engine.effort(), Proposals::default());
    bench.engine.stage("searching for exceptions");
    let (mut clashing, mut leading): (Vec<_>, Vec<_>) = parties(bench)
        .into_iter()
        .partition(|(_, line)| scenario.is_none_or(|scenario| scenario.involves(line)));
    leading.retain(|(_, line)| line.section != Section::Preset);
    let (lines, mut stuck) = (Vec::from_iter(clashing.iter().map(|(_, line)| *line)), Vec::new());
    let mut sole: Vec<&Requirement> = Vec::new();
    if clashing.len() > most {
        // Not all of them will have a place, so those go first whose change could be enough.
        effort.attempt(effort.budget.lines / 2, || {
            lines.iter().try_for_each(|&line| {
                is_sole_cause(bench, line).map(|is| sole.extend(is.then_some(line)))
            })
        })?;
        clashing.sort_by_key(|(_, line)| !sole.contains(line));
    }
    let is_finished = effort.attempt(effort.budget.lines, || {
        for &(party, line) in &clashing {
            let Some(place) = bench.place(line).filter(|_| proposals.contenders.len() < most)
            else {
                continue;
            };
            let mut found =
                mild(bench, &place, Some(line), &opponents(bench, party, line, &clashing))?;
            // What keeps a goal from being met may lie further back than the lines that it meets.
            let is_settled =
                found.iter().any(|one| is_good(one) && (one.suffices || bench.has_other));
            if party == Party::Line(Demand::Goal) && !leading.is_empty() && !is_settled {
                let further = mild(aside, &place, Some(line), &bench.core.lines())?.into_iter();
                let is_new =
                    |one: &Choice| found.iter().all(|old| old.patch.replaced != one.patch.replaced);
                let further = Vec::from_iter(further.filter(is_good).find(is_new));
                found.extend(further);
            }
            let party = standing(bench, party, line, &clashing);
            match found.iter().any(is_good) {
                true if found.iter().any(|choice| choice.suffices) => {
                    proposals.add(party, true, found)
                }
                true => proposals.add(party, is_sole_cause(bench, line)?, found),
                false => stuck.push((party, line, place, found)),
            }
        }
        let is_open = proposals.contenders.is_empty();
        for &(party, line) in leading.iter().filter(|_| is_open) {
            let Some(place) = bench.place(line).filter(|_| proposals.contenders.len() < most)
            else {
                continue;
            };
            let found = Vec::from_iter(
                mild(aside, &place, Some(line), &lines)?.into_iter().filter(is_good),
            );
            proposals.add(
                if found.iter().any(|one| one.suffices) { party } else { Party::LastResort },
                false,
                found,
            );
        }
        // An exception in a define changes what a word means, which only a rule's trigger can bear.
        let opponents = if bench.core.guarantees.is_empty() { &lines[..] } else { &[] };
        for entry in defines(bench, &lines).into_iter().filter(|_| !bench.has_other) {
            if proposals.contenders.len() < most {
                let mut found = mild(bench, &bench.place_in(entry, Vec::new()), None, opponents)?;
                // A define has other uses, so a change to it has to be right for all of them.
                found.retain(|choice| choice.suffices && is_good(choice));
                proposals.add(Party::Definition, false, found);
            }
        }
        Ok(())
    })?;
    proposals.is_cut_short = is_finished.is_none();
    let is_mended = proposals.contenders.iter().any(|one| one.party != Party::LastResort);
    effort.attempt(effort.budget.lines, || {
        for (_, line, place, found) in &mut stuck {
            // Beside a milder choice, a removal is worth a thought only if it ends all conflict.
            let is_sole = is_sole_cause(bench, line)?;
            let is_outranked = is_mended && !is_sole;
            if !is_outranked && (found.is_empty() || !is_mended) {
                found.extend(removal(aside, place, line)?);
            }
            if !is_mended && is_sole {
                let mut more = Vec::new();
                let search = || {
                    slips(aside, place, Slip::ExtraOperand, &mut more, &|found| {
                        found.iter().any(is_good)
                    })
                };
                effort.attempt(effort.budget.line, search)?;
                // The opposite of a goal is nobody's goal.
                let is_goal = bench.demand(line) == Demand::Goal;
                more.retain(|one| {
                    is_good(one) && !(is_goal && one.cost == Slip::Negation as usize)
                });
                proposals.add(Party::LastResort, true, more);
            }
        }
        for (_, line) in leading.iter().filter(|_| !is_mended) {
            if let Some(place) = bench.place(line).filter(|_| line.origin == Origin::Written)
                && is_sole_cause(bench, line)?
            {
                let removed = Vec::from_iter(removal(aside, &place, line)?);
                proposals.add(Party::LastResort, true, removed);
            }
        }
        Ok(())
    })?;
    stuck.into_iter().for_each(|(party, _, _, found)| proposals.add(party, false, found));
    Ok(proposals)
}
