//! What the system may get away with never doing, and what no winning system can ever do.
//!
//! With only `G (traction -> locked)`, `traction` is avoidable. Add `G (alarm -> X !locked)` and
//! `G (traction -> X traction)`, and it is impossible, because the alarm can always come.

use super::finding::signals_of;
use super::{Entry, Finding, FindingKind, LINES, PLAY, Reviewer, Run, Shows, Subject};
use crate::engine::Engine;
use crate::logic::undelayed;
use crate::spec::{
    Contract, Error, Formula, Op, Origin, Requirement, Role, SignalId, Spec, Variable, VariableId,
};
use crate::subset::minimal_subset;

/// Each value costs a game, so of a wider range only the two ends are tried.
const MOST_VALUES: i64 = 32;

/// A play tries to meet the premises of this many of a finding's lines.
const MOST_PROVOCATIONS: usize = 4;

pub fn is_vacuous(engine: &dyn Engine) -> Result<bool, Error> {
    Ok(!engine.spec().assumptions().is_empty()
        && engine.wins_with_duty(&Formula::constant(false))?)
}

/// Whether it is a monitor or a counter. The system does not choose their values.
fn is_ruled(spec: &Spec, id: VariableId) -> bool {
    let array = |id: VariableId| spec.signals[id].element().map(|(array, _)| array);
    spec.requirements().iter().any(|one| match one.origin {
        Origin::Rule(owner) => {
            owner == id || array(owner).is_some_and(|own| Some(own) == array(id))
        }
        _ => false,
    })
}

fn values_to_try(variable: &Variable) -> Vec<i64> {
    let (low, high) = variable.values().into_inner();
    if high.saturating_sub(low) < MOST_VALUES {
        (low..=high).rev().collect()
    } else {
        vec![high, low]
    }
}

/// The premise of an implication, and the formula which says that it is met at some step.
fn premise(requirement: &Requirement) -> Option<(Formula, Formula)> {
    let whole = requirement.formula();
    let (delay, rule) = undelayed(whole.under(Op::Always).unwrap_or(&whole));
    let premise = rule.args().first().filter(|_| rule.op() == Op::Implies)?;
    let met = premise.delayed(delay);
    Some((premise.clone(), if whole.op() == Op::Always { met.eventually() } else { met }))
}

impl Reviewer<'_> {
    pub(super) fn avoidable_values(&mut self) -> Result<(), Error> {
        let (spec, signals) = (self.engine.spec(), &self.engine.spec().signals);
        self.engine.stage("looking for outputs that can be avoided");
        let guarantees = Entry::all(spec, false);
        for id in signals.variables() {
            let variable = &signals[id];
            if variable.role == Role::Input || variable.is_generated || is_ruled(spec, id) {
                continue;
            }
            let names_it = |entry: &&Entry| {
                !entry.is_implicit(spec) && signals.variables_of(&entry.formula()).contains(&id)
            };
            for value in values_to_try(variable) {
                let event = signals.has_value(id, value).eventually();
                if let Some(kind) = self.avoidance(&event)? {
                    let lines = guarantees.iter().filter(names_it).cloned().collect();
                    self.add_avoided(kind, Subject::Value(id, value), lines, &event)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn avoidable_premises(&mut self) -> Result<(), Error> {
        self.engine.stage("looking for premises that can be avoided");
        for entry in Entry::all(self.engine.spec(), false) {
            let Some(each) = entry.0.iter().map(premise).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let event = Formula::or(each.iter().map(|(_, met)| met.clone()));
            if let Some(kind) = self.avoidance(&event)?
                && !self.follows_from_a_value(kind, &event)?
            {
                let shared = each.iter().all(|one| one.0 == each[0].0).then(|| each[0].0.clone());
                self.add_avoided(kind, Subject::Premise(shared), vec![entry], &event)?;
            }
        }
        Ok(())
    }

    fn avoidance(&self, event: &Formula) -> Result<Option<FindingKind>, Error> {
        let never = event.under(Op::Eventually).map_or(event.not(), |met| met.not().always());
        if !self.review.is_vacuous && !self.engine.wins_with_duty(&never)? {
            return Ok(None);
        }
        let is_possible = self.engine.winning_trace(&self.engine.spec().game(), event)?.is_some();
        Ok(Some(if is_possible { FindingKind::Avoidable } else { FindingKind::Impossible }))
    }

    /// Whether the event needs a value that is reported already, so that it would be no news.
    fn follows_from_a_value(&self, kind: FindingKind, event: &Formula) -> Result<bool, Error> {
        let signals = &self.engine.spec().signals;
        for finding in self.review.findings.iter().filter(|finding| finding.kind >= kind) {
            if let Subject::Value(id, value) = finding.subject
                && signals.variables_of(event).contains(&id)
            {
                let without = [event.clone(), signals.has_value(id, value).not().always()];
                if !self.engine.has_trace(&Contract::default(), &Formula::and(without))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn add_avoided(
        &mut self,
        kind: FindingKind,
        subject: Subject,
        lines: Vec<Entry>,
        event: &Formula,
    ) -> Result<(), Error> {
        let (engine, effort) = (self.engine, self.engine.effort());
        let mut finding = Finding { kind, subject, lines, causes: Vec::new(), play: None };
        if kind == FindingKind::Impossible && !self.review.is_vacuous {
            finding.causes = effort.attempt(LINES, || causes(engine, event))?.unwrap_or_default();
            let gamble = effort.attempt(PLAY, || engine.trace(&engine.spec().game(), event))?;
            let shown = shown_signals(engine, &finding, event);
            finding.play = gamble.flatten().map(|trace| Run::endless(Shows::Gamble, trace, shown));
        }
        if finding.play.is_none() && !self.review.is_vacuous {
            finding.play = run_without(engine, &finding, event)?;
        }
        self.add(finding);
        Ok(())
    }
}

/// A minimal set of guarantees under which no winning system lets the event happen.
fn causes(engine: &dyn Engine, event: &Formula) -> Result<Vec<Entry>, Error> {
    let (spec, all) = (engine.spec(), Entry::all(engine.spec(), false));
    if all.is_empty() {
        return Ok(all);
    }
    minimal_subset(&all, |kept| {
        let dropped: Vec<&Entry> = all.iter().filter(|entry| !kept.contains(entry)).collect();
        Ok(engine.winning_trace(&Entry::game_without(spec, &dropped), event)?.is_none())
    })
}

fn shown_signals(engine: &dyn Engine, finding: &Finding, event: &Formula) -> Vec<SignalId> {
    let lines = if finding.causes.is_empty() { &finding.lines } else { &finding.causes };
    match engine.spec().requirements() {
        [] => engine.spec().signals.ids().collect(),
        _ => [signals_of(lines), event.signals()].concat(),
    }
}

/// A run of a winning system without the event. The environment does what might call for it.
fn run_without(
    engine: &dyn Engine,
    finding: &Finding,
    event: &Formula,
) -> Result<Option<Run>, Error> {
    let (spec, shown) = (engine.spec(), shown_signals(engine, finding, event));
    let attempt = |wish: &Formula| {
        let found = engine.effort().attempt(PLAY, || engine.winning_trace(&spec.game(), wish));
        found.map(Option::flatten)
    };
    let mut wish = event.under(Op::Eventually).map_or(event.not(), |met| met.not().always());
    let Some(mut trace) = attempt(&wish)? else { return Ok(None) };
    let premises = finding.lines.iter().flat_map(|entry| &entry.0).filter_map(premise);
    let parts = premises.flat_map(|(premise, _)| {
        let own = premise.conjuncts().into_iter().filter(Formula::is_boolean);
        Some(Formula::and(own.filter(|part| !spec.signals.mentions_output(part))))
            .filter(|inputs| inputs.as_const().is_none())
    });
    for provocation in parts.take(MOST_PROVOCATIONS) {
        let bolder = Formula::and([wish.clone(), provocation.eventually()]);
        if trace.satisfies(&bolder) {
            wish = bolder;
        } else if let Some(found) = attempt(&bolder)? {
            (wish, trace) = (bolder, found);
        }
    }
    Ok(Some(Run::endless(Shows::Absence, trace, shown)))
}
