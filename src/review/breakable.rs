//! Assumptions that the system can make fail, while it keeps its own invariants.
//!
//! With the input `done` and the output `start`, the assumptions `G (!start -> X !done)` and
//! `G F done` are breakable: the system need only stop starting. Spectra calls such an environment
//! not well separated.

use super::finding::signals_of;
use super::{Entry, Finding, FindingKind, LINES, PLAY, Reviewer, Run, Shows, Subject};
use crate::engine::{Engine, Position, Separation};
use crate::game::Player;
use crate::logic::{lookahead, negation_normal};
use crate::spec::{Contract, Error, Formula, Op, Role, Section, SignalId, Spec};
use crate::subset::minimal_subset;

/// The way to a position becomes a formula with one `X` for each step, so it has to be short.
const LONGEST_REPLAY: usize = 10;

fn is_safety(formula: &Formula) -> bool {
    let mut is_safe = true;
    if formula.under(Op::Always).and_then(lookahead).is_none() {
        negation_normal(formula, true).visit(&mut |part| {
            is_safe &= match part.op() {
                Op::Eventually | Op::Until => false,
                Op::Iff | Op::Not | Op::Implies => lookahead(part).is_some(),
                _ => true,
            }
        });
    }
    is_safe
}

/// The guarantees and definitions that a finite run can break.
fn invariants(spec: &Spec) -> Formula {
    let owed = spec.requirements().iter().filter(|one| !one.section.is_assumption());
    Formula::and(owed.map(|one| one.formula()).filter(is_safety))
}

fn together(entries: &[Entry]) -> Formula {
    Formula::and(entries.iter().map(Entry::formula))
}

impl Reviewer<'_> {
    /// One finding for each of some minimal sets of assumptions, which share no line.
    pub(super) fn breakable_assumptions(&mut self) -> Result<(), Error> {
        let (engine, spec) = (self.engine, self.engine.spec());
        let mut rest = Entry::all(spec, true);
        engine.stage("checking whether the system can break an assumption");
        let (given, declared) = (invariants(spec), together(&rest));
        let separation =
            |kept: &[Entry]| engine.separation_within(&together(kept), &given, &declared);
        while !rest.is_empty() {
            let position = match separation(&rest)? {
                Separation::Holds => break,
                Separation::Unsatisfiable => return self.contradiction(&rest, &given),
                Separation::Fails(position) => position,
            };
            let narrowed = engine.effort().attempt(LINES, || {
                let core = minimal_subset(&rest, |kept| separation(kept).map(|one| !one.holds()))?;
                Ok((separation(&core)?, core))
            })?;
            let (lines, position) = match narrowed {
                Some((Separation::Fails(position), core)) if !core.is_empty() => (core, position),
                _ => (rest.clone(), position),
            };
            rest.retain(|entry| !lines.contains(entry));
            let play = play(engine, &lines, &given, &declared, position)?;
            let (kind, subject) = (FindingKind::Breakable, Subject::Lines);
            self.add(Finding { kind, subject, lines, causes: Vec::new(), play });
        }
        Ok(())
    }

    fn contradiction(&mut self, declared: &[Entry], given: &Formula) -> Result<(), Error> {
        let contract = Contract::default().with(Section::Guarantee, given.clone());
        let is_contradictory =
            |kept: &[Entry]| self.engine.has_trace(&contract, &together(kept)).map(|found| !found);
        let core =
            self.engine.effort().attempt(LINES, || minimal_subset(declared, is_contradictory))?;
        let lines = core.filter(|core| !core.is_empty()).unwrap_or_else(|| declared.to_vec());
        let (kind, subject) = (FindingKind::Breakable, Subject::Contradiction);
        self.add(Finding { kind, subject, lines, causes: Vec::new(), play: None });
        Ok(())
    }
}

/// That one player moves as it did on the way to `position`.
fn moves(spec: &Spec, position: &Position, role: Role) -> Formula {
    let half_step = position.half_step.iter().filter(|_| spec.turn.first() == role);
    Formula::and(position.steps.iter().chain(half_step).enumerate().map(|(time, letter)| {
        let literal = |id: SignalId| Formula::literal(id, letter[id.index()]);
        Formula::and(spec.signals.with_role(role).map(literal)).delayed(time)
    }))
}

/// The way to the position, and if the budget allows, what the system does from there.
fn play(
    engine: &dyn Engine,
    lines: &[Entry],
    given: &Formula,
    declared: &Formula,
    position: Position,
) -> Result<Option<Run>, Error> {
    let (spec, signals) = (engine.spec(), signals_of(lines));
    let breach = || {
        let inputs = moves(spec, &position, Role::Input);
        let game = Contract::default()
            .with(Section::Preset, given.clone())
            .with(Section::Preset, moves(spec, &position, Role::Output))
            .with(Section::Assume, together(lines))
            .with(Section::Guarantee, Formula::constant(false))
            .promising(&inputs);
        let Some(strategy) = engine.strategy(&game, Player::System)? else { return Ok(None) };
        let own = together(lines).conjuncts();
        let others = declared.conjuncts().into_iter().filter(|part| !own.contains(part));
        let broken = Formula::and([inputs, together(lines).not()]);
        let keeping_others = strategy.play(&Formula::and(others.chain([broken.clone()])))?;
        keeping_others.map_or_else(|| strategy.play(&broken), |trace| Ok(Some(trace)))
    };
    if position.steps.len() <= LONGEST_REPLAY
        && let Some(Some(trace)) = engine.effort().attempt(PLAY, breach)?
    {
        return Ok(Some(Run::endless(Shows::Breach, trace, signals)));
    }
    let ends_in_mid_step = position.half_step.is_some();
    let steps = position.steps.into_iter().chain(position.half_step).collect();
    Ok(Some(Run { shows: Shows::Position, steps, loop_start: None, ends_in_mid_step, signals }))
}
