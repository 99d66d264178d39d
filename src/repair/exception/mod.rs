//! An exception: a line is excused in the situation of the conflict.
//!
//! ```text
//! set && fast -> X engaged     becomes   set && fast && !brake -> X engaged
//! G (start -> F pump)          becomes   G (start -> F (pump || leak))
//! ```
//!
//! The conditions come from the other lines of the conflict. More exceptions never hurt, so a
//! minimal set of them is found as a core is.

mod conditions;
mod sites;
#[cfg(test)]
mod tests;

pub use conditions::{Condition, clashes_with_itself, mentions_input, obstacles};
pub use sites::{Form, Site, excused};

use conditions::{Source, own_premises};
use sites::{sites, unasked};

use super::choice::{Choice, Kind, Price};
use super::order::ODDITY;
use super::trial::{Bench, Place, Trial};
use crate::explain::{Core, Demand, awaits_something, together, without};
use crate::spec::syntax::{self, Node, When};
use crate::spec::{Error, Formula, Op, Origin, Requirement, Role, Section};
use crate::subset::minimal_subset;
use crate::write::Patch;

/// With more conditions, the line says more about when it does not apply than about when it does.
const MOST_CONDITIONS: usize = 4;
/// Minimal sets that are tried for one line, and how many of them are kept.
const MOST_TRIES: usize = 6;
const MOST_KEPT: usize = 2;
/// Lines that are asked whether they lose to the same rule.
const MOST_SIBLINGS: usize = 12;

#[derive(Clone)]
struct Exception {
    site: Site,
    condition: Condition,
}

fn pairs(exceptions: &[Exception]) -> Vec<(&Site, &Node)> {
    exceptions.iter().map(|one| (&one.site, &one.condition.node)).collect()
}

/// Each condition at each site where it can be said, those that are dropped first in front.
fn candidates(place: &Place, conditions: &[Condition]) -> Vec<Exception> {
    let (tree, printer) = (&place.entry.tree, &place.printer);
    // A `next` would turn Spectra's `alw` into its `G`, which is another line.
    let is_of_steps = !printer.is_ltl()
        && (tree.is_temporal()
            || tree.has(&|node| {
                matches!(node.kind, syntax::Kind::Timed(When::Step) | syntax::Kind::Counts { .. })
            }));
    let mut all = Vec::new();
    for site in sites(place) {
        let node = tree.at(&site.path);
        let may_look_ahead =
            !site.is_later && (is_of_steps || (printer.is_ltl() && tree.is_temporal()));
        for condition in conditions {
            let is_said = |one: &Node| {
                let known = node.operands(if site.form == Form::WayOut { Op::Or } else { Op::And });
                let opposite = printer.negated(one).map(|opposite| opposite.key());
                // `stall U (done || stall)` would not wait at all.
                let above = tree.at(&site.path[..site.path.len().saturating_sub(1)]);
                let waits = above.is(Op::Until) || above.is(Op::WeakUntil);
                (known.iter().chain(above.args.first().filter(|_| waits)))
                    .any(|known| known.key() == one.key() || Some(known.key()) == opposite)
            };
            if (condition.source == Source::Own && !site.is_later)
                || (condition.node.is_temporal() && !may_look_ahead)
            {
                continue;
            }
            // A rule for one step does not depend on what the system chooses in the next.
            let is_read_ahead = may_look_ahead
                && (condition.is_external || tree.is_temporal())
                && !condition.node.is_temporal()
                && (is_of_steps || node.is_temporal());
            let later = is_read_ahead.then(|| printer.delayed(&condition.node)).flatten();
            for node in
                later.into_iter().chain([condition.node.clone()]).filter(|one| !is_said(one))
            {
                all.push(Exception {
                    site: site.clone(),
                    condition: Condition { node, ..condition.clone() },
                });
            }
        }
    }
    all.sort_by_key(|one| {
        (
            one.condition.is_external,
            one.condition.is_direct || one.condition.source == Source::Withdrawn,
            one.condition.source,
        )
    });
    all
}

struct Search<'s> {
    bench: &'s Bench<'s>,
    place: &'s Place<'s>,
    /// The line asks for an action. A prohibition that never applies is simply kept.
    may_be_evaded: bool,
}

impl Search<'_> {
    fn read(&self, exceptions: &[Exception]) -> Option<Trial> {
        self.bench.read_tree(
            self.place,
            &excused(self.place, &self.place.entry.tree, &pairs(exceptions))?,
        )
    }

    fn clears(&self, exceptions: &[Exception]) -> Result<bool, Error> {
        self.read(exceptions).map_or(Ok(false), |trial| self.bench.is_cleared(&trial))
    }

    /// The file in which the excused line is kept only if it never asks anything.
    fn idle(&self, exceptions: &[Exception]) -> Option<Trial> {
        self.bench.read_tree(self.place, &unasked(self.place, &pairs(exceptions))?)
    }

    /// Whether the other lines of the conflict allow a trace that `broad` keeps and `narrow` does not.
    fn differ(&self, narrow: &Trial, broad: &Trial) -> Result<bool, Error> {
        let others = broad.game(&without(&broad.small(), &broad.edited()));
        let wish = Formula::and([together(&broad.edited()), together(&narrow.edited()).not()]);
        self.bench.engine.has_trace(&others, &wish)
    }

    /// The same exceptions, with a conjunction cut down to one operand where that says as much.
    fn shortened(&self, exceptions: &[Exception]) -> Result<Vec<Exception>, Error> {
        let mut shortest = exceptions.to_vec();
        for (position, Exception { condition, .. }) in exceptions.iter().enumerate() {
            for operand in condition.node.args.iter().filter(|_| condition.node.is(Op::And)) {
                let mut shorter = shortest.clone();
                shorter[position].condition =
                    Condition::new(self.bench, operand.bare(), condition.source);
                if let (Some(narrow), Some(broad)) = (self.read(&shortest), self.read(&shorter))
                    && !self.differ(&narrow, &broad)?
                {
                    shortest = shorter;
                    break;
                }
            }
        }
        Ok(shortest)
    }

    /// Whether it makes its side of an equivalence constant, as `mode = A && mode = B` would.
    fn is_absurd(&self, one: &Exception) -> Result<bool, Error> {
        let constant = |_: &Node| self.place.printer.constant(one.site.form == Form::WayOut);
        let flat = self.place.with(&one.site.path, constant);
        let flat = flat.and_then(|tree| self.bench.read_tree(self.place, &tree));
        let (Some(flat), Some(trial)) = (flat, self.read(std::slice::from_ref(one))) else {
            return Ok(false);
        };
        Ok(!self.differ(&flat, &trial)? && !self.differ(&trial, &flat)?)
    }

    /// Whether some trace keeps the conflict's lines, and has a step at which this one asks something.
    fn bites(&self, trial: &Trial, idle: Option<&Trial>) -> Result<bool, Error> {
        let Some(idle) = idle else { return Ok(true) };
        let others = idle.game(&without(&idle.small(), &idle.edited()));
        // The two versions of a pattern define its variables differently, so they cannot meet in one trace.
        let bodies = |trial: &Trial| {
            Vec::from_iter(trial.spec.definitions().into_iter().map(|one| one.body.clone()))
        };
        let kept = if bodies(idle) == bodies(trial) {
            together(&trial.edited())
        } else {
            Formula::constant(true)
        };
        self.bench.engine.has_trace(&others, &Formula::and([kept, together(&idle.edited()).not()]))
    }

    /// The choice for exceptions that clear the conflict, unless they leave the line nothing to do.
    fn judged(&self, exceptions: &[Exception]) -> Result<Option<(Choice, Trial)>, Error> {
        let (bench, engine) = (self.bench, self.bench.engine);
        let Some(trial) = self.read(exceptions) else {
            return Ok(None);
        };
        let idle = self.idle(exceptions);
        if !self.bites(&trial, idle.as_ref())? {
            return Ok(None);
        }
        let Some(mut choice) = bench.certified(Kind::Exception, &trial)? else { return Ok(None) };
        // Through a declared assumption, the system may have a hand in an input too.
        let is_swayed =
            bench.spec().signals.mentions_output(&together(&bench.spec().assumptions()));
        match &idle {
            Some(idle)
                if self.may_be_evaded
                    && (is_swayed || exceptions.iter().any(|one| one.condition.has_output))
                    && engine.system_wins(&idle.game(&idle.small()))?
                    && (!choice.suffices || engine.system_wins(&idle.spec.game())?) =>
            {
                choice.prices.push(Price::Evaded)
            }
            Some(_) => {}
            None => choice.prices.extend(bench.loss(&trial, choice.suffices)?),
        }
        // An exception is mostly an event of the environment, and seldom a state of the system.
        let atoms = |one: &Exception| {
            one.condition.node.length() + ODDITY * usize::from(!one.condition.is_external)
        };
        choice.cost = exceptions.iter().map(atoms).sum();
        Ok(Some((choice, trial)))
    }

    /// Minimal sets of at most `most` exceptions, until one has no grave price. If that one does
    /// not suffice where one could, the search goes on for a second. `takes_any` ends it at the first.
    fn minimal_sets(
        &self,
        mut pool: Vec<Exception>,
        most: usize,
        takes_any: bool,
    ) -> Result<Vec<Found>, Error> {
        let mut found: Vec<Found> = Vec::new();
        for _ in 0..if takes_any { MOST_KEPT } else { MOST_TRIES } {
            let good = Vec::from_iter(
                found.iter().filter(|one| takes_any || !one.choice.has_grave_price()),
            );
            let is_settled = good.len() == MOST_KEPT
                || good.iter().any(|one| one.choice.suffices || self.bench.has_other || takes_any);
            if is_settled || !self.clears(&pool)? {
                break;
            }
            let set = minimal_subset(&pool, |kept| self.clears(kept))?;
            let shortest = if set.len() <= most { self.shortened(&set)? } else { set.clone() };
            let judged = if set.len() <= most { self.judged(&shortest)? } else { None };
            // A set that empties the line loses its least likely member, and any other its likeliest.
            let Some(spent) = (if judged.is_some() { set.last() } else { set.first() }) else {
                break;
            };
            pool.retain(|one| {
                (&one.site, &one.condition.node) != (&spent.site, &spent.condition.node)
            });
            found.extend(judged.map(|(choice, trial)| Found {
                choice,
                trial,
                exceptions: shortest,
            }));
        }
        Ok(found)
    }
}

struct Found {
    choice: Choice,
    trial: Trial,
    exceptions: Vec<Exception>,
}

/// First the conditions that the system cannot bring about, and then the others.
fn search(
    search: &Search,
    conditions: &[Condition],
    may_redefine: bool,
) -> Result<Vec<Found>, Error> {
    let (weakening, two_way): (Vec<_>, Vec<_>) =
        candidates(search.place, conditions).into_iter().partition(|one| one.site.demand.is_some());
    let mut found: Vec<Found> = Vec::new();
    for is_external in [true, false] {
        let has_good = found.iter().any(|one| !one.choice.has_grave_price());
        // These also add a demand, so more of them can hurt, and each is tried alone.
        let is_due = |one: &&Exception| may_redefine && one.condition.is_external == is_external;
        for one in two_way.iter().rev().filter(is_due) {
            let set = vec![one.clone()];
            if found.iter().all(|one| one.choice.has_grave_price())
                && search.clears(&set)?
                && !search.is_absurd(one)?
            {
                found.extend(search.judged(&set)?.map(|(choice, trial)| Found {
                    choice,
                    trial,
                    exceptions: set,
                }));
            }
        }
        // Beside a good exception, only one output that stands for all the obstacles is of interest.
        let is_in = |one: &&Exception| {
            one.condition.is_external == is_external || !(is_external || has_good)
        };
        let pool: Vec<Exception> = weakening.iter().filter(is_in).cloned().collect();
        if (is_external || pool.iter().any(|one| !one.condition.is_external))
            && (search.may_be_evaded || !has_good)
        {
            let most = if has_good { 1 } else { MOST_CONDITIONS };
            found.extend(search.minimal_sets(pool, most, has_good)?);
        }
    }
    Ok(found)
}

/// The exceptions that `rivals` suggest for the line at `place`, the narrowest first. No two mean the same.
pub fn exceptions(
    bench: &Bench,
    place: &Place,
    line: Option<&Requirement>,
    rivals: &[&Requirement],
) -> Result<Vec<Choice>, Error> {
    let others = Vec::from_iter(
        rivals.iter().copied().filter(|one| line.is_none_or(|line| one.span != line.span)),
    );
    let may_be_evaded = line.is_some_and(|line| bench.demand(line) != Demand::Prohibition);
    // An equivalence says what an output means. Nobody changes that so that a goal counts as met.
    let may_redefine = line.is_none_or(|line| line.origin != Origin::Written)
        || !others.iter().any(|other| awaits_something(other));
    let conditions = match line {
        Some(line) if clashes_with_itself(bench, place) => own_premises(bench, place, line),
        _ => obstacles(bench, place, &others),
    };
    let mut found = search(&Search { bench, place, may_be_evaded }, &conditions, may_redefine)?;
    // They were found narrowest first.
    found.sort_by_key(|one| (one.choice.has_grave_price(), !one.choice.suffices));
    // Beside the best one, an exception that suffices is worth more than a narrow one.
    found.get_mut(1..).into_iter().for_each(|rest| rest.sort_by_key(|one| !one.choice.suffices));
    let mut kept: Vec<Found> = Vec::new();
    for one in found {
        let mut is_new = kept.len() < MOST_KEPT;
        for better in &kept {
            // Beside a narrower exception, a broader one is no other choice.
            let others = one.trial.game(&without(&one.trial.small(), &one.trial.edited()));
            let differs = Formula::and([
                together(&better.trial.edited()),
                together(&one.trial.edited()).not(),
            ]);
            is_new = is_new
                && ((one.choice.suffices && !better.choice.suffices)
                    || bench.engine.has_trace(&others, &differs)?);
        }
        kept.extend(is_new.then_some(one));
    }
    let shared = match (kept.first(), line) {
        (Some(best), Some(line))
            if may_be_evaded && !best.choice.suffices && !best.choice.has_grave_price() =>
        {
            with_siblings(bench, line, &others, best)?
        }
        _ => None,
    };
    kept.truncate(MOST_KEPT - usize::from(shared.is_some()));
    Ok(shared.into_iter().chain(kept.into_iter().map(|one| one.choice)).collect())
}

/// The same exception, also for each line that would be the next to lose to `winners`.
fn with_siblings(
    bench: &Bench,
    line: &Requirement,
    winners: &[&Requirement],
    found: &Found,
) -> Result<Option<Choice>, Error> {
    let (spec, signals) = (bench.spec(), &bench.spec().signals);
    let mut contested = signals.variables_of(&together(winners));
    contested.retain(|&id| signals[id].role == Role::Output);
    let mut rivals = spec.guarantees();
    rivals.retain(|one| {
        bench.core.guarantees.iter().all(|own| own.entry != one.entry)
            && one.section != Section::Preset
            && Demand::of(spec, one, winners) != Demand::Prohibition
            && signals.variables_of(&one.body).iter().any(|id| contested.contains(id))
    });
    rivals.dedup_by_key(|one| one.entry);
    rivals.truncate(if bench.core.guarantees.contains(line) { MOST_SIBLINGS } else { 0 });
    let conditions: Vec<Condition> =
        found.exceptions.iter().map(|one| one.condition.clone()).collect();
    let (mut patch, mut core) = (found.choice.patch.clone(), bench.core.clone());
    for rival in rivals {
        let grown = Core {
            guarantees: [&core.guarantees[..], std::slice::from_ref(rival)].concat(),
            ..core.clone()
        };
        let (beside, Some(place)) =
            (Bench { core: &grown, scenario: None, ..*bench }, bench.place(rival))
        else {
            continue;
        };
        let with =
            |exceptions: &[Exception]| {
                let tree = excused(&place, &place.entry.tree, &pairs(exceptions))?;
                Some(patch.clone().and(&Patch {
                    replaced: Vec::from_iter(place.splice(&tree)),
                    ..Patch::default()
                }))
            };
        let clears = |exceptions: &[Exception]| match with(exceptions)
            .and_then(|patch| beside.read(patch))
        {
            Some(trial) => beside.is_cleared(&trial),
            None => Ok(false),
        };
        let mut pool = candidates(&place, &conditions);
        pool.retain(|one| one.site.demand.is_some());
        if clears(&[])? || !clears(&pool)? {
            continue;
        }
        let needed = minimal_subset(&pool, clears)?;
        let alone = Search { bench: &beside, place: &place, may_be_evaded: true };
        if needed.len() <= found.exceptions.len()
            && let (Some(trial), Some(more)) = (alone.read(&needed), with(&needed))
            && alone.bites(&trial, alone.idle(&needed).as_ref())?
        {
            (patch, core) = (more, grown);
        }
    }
    let all = Bench { core: &core, ..*bench };
    let Some(trial) = (patch.replaced.len() > 1).then(|| all.read(patch)).flatten() else {
        return Ok(None);
    };
    Ok(all
        .certified(Kind::Exception, &trial)?
        .map(|choice| Choice { cost: found.choice.cost, ..choice }))
}
