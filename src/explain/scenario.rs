//! The situation of a conflict, told from a play: the few facts after which its lines cannot be kept.
//!
//! Each part is a claim about all traces, and is put to the engine.

use super::cores::{concerned, minimal, without};
use super::plays::Play;
use super::small_game::{Background, Core};
use crate::engine::Engine;
use crate::logic::lookahead;
use crate::spec::{Contract, Error, Formula, Lasso, Op, Origin, Requirement, Turn};
use crate::subset::minimal_subset;

/// The steps before the breach that a scenario may reach back to.
const LONGEST_LOOK_BACK: usize = 4;
/// More facts are no easier to read than the play.
const MOST_FACTS: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    At(usize),
    /// At this step and at every later one.
    From(usize),
    AgainAndAgain,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Fact {
    pub when: When,
    pub literal: Formula,
}

/// No trace with these facts keeps `line` and the `others`.
#[derive(Debug, Clone)]
pub struct Scenario {
    /// Their steps count from the start of the trace. If not, they count from any step.
    pub is_at_start: bool,
    pub facts: Vec<Fact>,
    /// The line that the play breaks.
    pub line: Requirement,
    pub others: Vec<Requirement>,
    /// What `line` demands after the facts and the others rule out, as seen from step 0 of the facts.
    pub demand: Option<Formula>,
}

impl Scenario {
    /// Whether the line clashes with another in it, and does not just lead there.
    pub fn involves(&self, line: &Requirement) -> bool {
        self.others.iter().chain([&self.line]).any(|own| own.span == line.span)
    }
}

impl Fact {
    pub fn step(&self) -> Option<usize> {
        match self.when {
            When::At(step) | When::From(step) => Some(step),
            When::AgainAndAgain => None,
        }
    }
}

/// The same facts with the earliest at step 0, and how far they were moved.
fn from_zero(facts: &[Fact], is_at_start: bool) -> (Vec<Fact>, usize) {
    let first = facts.iter().filter_map(Fact::step).min().filter(|_| !is_at_start).unwrap_or(0);
    let moved = |fact: &Fact| {
        let when = match fact.when {
            When::At(step) => When::At(step - first),
            When::From(step) => When::From(step - first),
            When::AgainAndAgain => When::AgainAndAgain,
        };
        Fact { when, literal: fact.literal.clone() }
    };
    (facts.iter().map(moved).collect(), first)
}

/// That the facts occur, with `also` at their step 0.
pub fn occurrence(facts: &[Fact], is_at_start: bool, also: &Formula) -> Formula {
    let timed = facts.iter().filter_map(|Fact { when, literal }| match *when {
        When::At(step) => Some(literal.delayed(step)),
        When::From(step) => Some(literal.always().delayed(step)),
        When::AgainAndAgain => None,
    });
    let timed = Formula::and(timed.chain([also.clone()]));
    let recurring = facts.iter().filter(|fact| fact.when == When::AgainAndAgain);
    let recurring = recurring.map(|fact| fact.literal.eventually().always());
    Formula::and(recurring.chain([if is_at_start { timed } else { timed.eventually() }]))
}

struct Teller<'t> {
    engine: &'t dyn Engine,
    background: Background<'t>,
    core: &'t Core,
    trace: &'t Lasso,
    /// The atoms as the lines have them. They read better than bare values, and cover more.
    atoms: Vec<Formula>,
}

impl<'t> Teller<'t> {
    /// The traces that keep `lines`, whatever the environment does.
    fn keeping(&self, lines: &[&'t Requirement]) -> Contract {
        let spec = self.engine.spec();
        let is_faithful = |rule: &Requirement| {
            !self.core.set_aside.contains(&rule.entry)
                && self.core.rules.iter().all(|own| own.entry != rule.entry)
        };
        let mut all = self.background.around(lines.to_vec(), &is_faithful);
        all.retain(|one| !one.section.is_assumption());
        Contract::new(all, spec.strict)
    }

    /// What is true at a step: the values first, since the first facts are the first to be dropped.
    fn literals(&self, step: usize) -> Vec<Formula> {
        let (spec, signals) = (self.engine.spec(), &self.engine.spec().signals);
        let letter = Lasso { steps: vec![self.trace.at(step).clone()], loop_start: 0 };
        let variables = concerned(spec, &self.core.lines()).into_iter();
        let values = variables
            .filter(|&id| !signals[id].is_generated)
            .filter_map(|id| Some(signals.has_value(id, signals[id].value_in(&letter.steps[0])?)));
        let written = self.atoms.iter().map(|atom| atom.with_sign(letter.satisfies(atom)));
        let mut all: Vec<Formula> = Vec::new();
        for literal in values.chain(written).filter(|literal| literal.as_const().is_none()) {
            all.retain(|earlier| *earlier != literal);
            all.push(literal);
        }
        all
    }

    /// The facts from step `first` to the breach, the least telling first.
    fn facts(&self, first: usize, breach: Option<usize>) -> Vec<Fact> {
        let (spec, trace) = (self.engine.spec(), self.trace);
        let is_output = |literal: &Formula| spec.signals.mentions_output(literal);
        let last = breach.unwrap_or(trace.loop_start);
        let mut facts = Vec::new();
        for step in first..=last {
            // The system's answer at the breach is what cannot be chosen well.
            let is_known = |literal: &Formula| {
                Some(step) != breach || spec.turn == Turn::Moore || !is_output(literal)
            };
            let literals = self.literals(step).into_iter().filter(is_known);
            facts.extend(literals.map(|literal| Fact { when: When::At(step), literal }));
        }
        let looped = (trace.loop_start..trace.steps.len()).filter(|_| breach.is_none());
        for literal in looped.flat_map(|step| self.literals(step)).filter(|one| !is_output(one)) {
            let when = match trace.truth(&literal.always()).iter().position(|&holds| holds) {
                Some(step) => When::From(step.max(first)),
                None => When::AgainAndAgain,
            };
            let fact = Fact { when, literal };
            facts.extend((!facts.contains(&fact)).then_some(fact));
        }
        facts.sort_by_key(|fact| !is_output(&fact.literal));
        facts
    }

    fn excludes(&self, kept: &Contract, facts: &[Fact], is_at_start: bool) -> Result<bool, Error> {
        let wish =
            occurrence(&from_zero(facts, is_at_start).0, is_at_start, &Formula::constant(true));
        Ok(!self.engine.has_trace(kept, &wish)?)
    }

    /// The part of `line` that fails in the play, if the facts call for it and the others forbid it.
    fn demand(
        &self,
        scenario: &Scenario,
        first: usize,
        lines: [&[&'t Requirement]; 2],
    ) -> Result<Option<Formula>, Error> {
        let formula = scenario.line.formula();
        let mut body = formula.under(Op::Always).unwrap_or(&formula);
        let Some(mut step) = self.trace.truth(body).iter().position(|&holds| !holds) else {
            return Ok(None);
        };
        let is_justice = body.op() == Op::Eventually && body.name().is_none() && *body != formula;
        loop {
            match (body.name(), body.op(), body.args()) {
                (None, Op::Implies, [_, then]) => body = then,
                (None, Op::Next, [rule]) if rule.op() == Op::Implies => {
                    (body, step) = (rule, step + 1)
                }
                _ => break,
            }
        }
        let parts =
            if body.name().is_none() { body.operands(Op::And) } else { std::slice::from_ref(body) };
        let broken = parts.iter().find(|part| !self.trace.satisfies(&part.delayed(step)));
        let demand = match (broken, step.checked_sub(first)) {
            _ if is_justice => formula.clone(),
            (Some(broken), Some(delay)) => broken.delayed(delay),
            _ => return Ok(None),
        };
        let can_occur = |lines: &[&'t Requirement], also: &Formula| {
            let wish = occurrence(&scenario.facts, scenario.is_at_start, also);
            self.engine.has_trace(&self.keeping(lines), &wish)
        };
        let is_told = self.engine.spec().signals.is_plain(&demand)
            && !can_occur(lines[0], &demand.not())?
            && !can_occur(lines[1], &demand)?;
        Ok(is_told.then_some(demand))
    }
}

/// `None` if no few facts of the play are to blame, as when the environment has to react for ever.
pub fn scenario(engine: &dyn Engine, core: &Core, play: &Play) -> Result<Option<Scenario>, Error> {
    let (spec, signals) = (engine.spec(), &engine.spec().signals);
    let lines = core.whole_lines(spec);
    let is_own = |line: &Requirement| lines.contains(&line);
    let Some(breach) = play.breaches.iter().find(|breach| is_own(&breach.requirement)) else {
        return Ok(None);
    };
    let mut atoms = Vec::new();
    for line in lines.iter().filter(|line| line.origin != Origin::Definition) {
        line.body.visit_as_written(&mut |part| {
            let is_condition = part.is_atom() && part.is_boolean() && signals.is_plain(part);
            atoms.extend((is_condition && !atoms.contains(part)).then(|| part.clone()));
        });
    }
    let teller =
        Teller { engine, background: Background::new(spec), core, trace: &play.trace, atoms };
    let (kept, last) = (teller.keeping(&lines), breach.step.unwrap_or(play.trace.loop_start));
    let depth = lines.iter().filter_map(|line| lookahead(&line.body)).max().unwrap_or(0);
    let mut tries = vec![(depth.clamp(1, LONGEST_LOOK_BACK), false), (LONGEST_LOOK_BACK, false)];
    tries.iter_mut().for_each(|(back, _)| *back = last.min(*back));
    tries.extend((last <= LONGEST_LOOK_BACK).then_some((last, true)));
    tries.dedup();
    for (back, is_at_start) in tries {
        let facts = teller.facts(last - back, breach.step);
        if !teller.excludes(&kept, &facts, is_at_start)? {
            continue;
        }
        let facts = minimal_subset(&facts, |facts| teller.excludes(&kept, facts, is_at_start))?;
        if facts.len() > MOST_FACTS {
            break;
        }
        let own = Vec::from_iter(
            lines.iter().copied().filter(|line| line.is_same_line(&breach.requirement)),
        );
        let others = minimal(without(&lines, &own), |others| {
            teller.excludes(&teller.keeping(&[&own, others].concat()), &facts, is_at_start)
        })?;
        let (facts, first) = from_zero(&facts, is_at_start);
        let line = breach.requirement.clone();
        let mut scenario = Scenario {
            is_at_start,
            facts,
            line,
            others: others.iter().copied().cloned().collect(),
            demand: None,
        };
        if !others.is_empty() && !scenario.facts.is_empty() {
            scenario.demand = teller.demand(&scenario, first, [&own, &others])?;
        }
        return Ok(Some(scenario));
    }
    Ok(None)
}
