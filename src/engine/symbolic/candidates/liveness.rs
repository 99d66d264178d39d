//! A clause against endless plays that keep hope alive and never fulfil it.
//!
//! It takes what stays true in the loops of those plays, and drops all that it can while no good
//! trace can keep the rest true for ever. The clause says that the rest comes to an end.

use super::Round;
use crate::engine::symbolic::model::Side;
use crate::engine::symbolic::solve::Paths;
use crate::engine::{Sample, Steps};
use crate::logic::diagram::Set;
use crate::logic::phrase::negated;
use crate::spec::{Domain, Error, Formula, Memo, Op, Role, VariableId};
use crate::subset::shrink;

const MOST_PLAYS: usize = 4;
/// Of the steps before a loop, those that are tried as the start of a response.
const MOST_STARTS: usize = 6;
const MOST_VALUES: usize = 16;
const MOST_PAIRED: usize = 40;

/// Something that may stay true, with the steps of each play at which it is.
struct Fact {
    formula: Formula,
    is_of_inputs: bool,
    truth: Vec<u64>,
}

impl Round<'_> {
    fn literals(&self, id: VariableId, plays: &[Sample]) -> Vec<Formula> {
        let signals = &self.engine.space.spec.signals;
        let mut values: Vec<i64> = signals[id].values().take(MOST_VALUES).collect();
        let last = plays.iter().filter_map(|play| signals[id].value_in(play.steps.last()?));
        values.extend(last.filter(|value| !values.contains(value)).collect::<Vec<_>>());
        let is_two_valued = signals[id].domain == Domain::Boolean || values.len() == 2;
        let each = values.into_iter().map(|value| signals.has_value(id, value));
        // An inequality says less, so it is the last to go.
        each.clone().chain(each.map(|has| has.not()).filter(|_| !is_two_valued)).collect()
    }

    /// In the order in which a clause would rather do without them.
    fn facts(&self, plays: &[Sample], with_pairs: bool) -> Vec<Fact> {
        let (spec, signals) = (self.engine.space.spec, &self.engine.space.spec.signals);
        let goals = Formula::and(
            spec.guarantees()
                .iter()
                .filter(|one| one.body.op() == Op::Always)
                .map(|one| one.body.clone()),
        );
        let (goals, mut variables) = (signals.variables_of(&goals), self.variables.clone());
        variables.sort_by_key(|id| (signals[*id].role == Role::Input, !goals.contains(id)));
        let mut formulas: Vec<Formula> =
            variables.iter().flat_map(|&id| self.literals(id, plays)).collect();
        let is_of_inputs = |formula: &Formula| !signals.mentions_output(formula);
        if with_pairs {
            let inputs: Vec<Formula> = formulas
                .iter()
                .filter(|one| is_of_inputs(one))
                .take(MOST_PAIRED)
                .cloned()
                .collect();
            let mut pairs = Vec::new();
            for (index, one) in inputs.iter().enumerate() {
                pairs.extend(
                    inputs.iter().map(|other| Formula::or([one.clone(), other.delayed(1)])),
                );
                pairs.extend(
                    inputs[..index]
                        .iter()
                        .filter(|other| other.signals() != one.signals())
                        .map(|other| Formula::or([other.clone(), one.clone()])),
                );
            }
            let first_input = formulas.iter().position(is_of_inputs).unwrap_or(formulas.len());
            formulas.splice(first_input..first_input, pairs);
        }
        let is_allowed =
            |one: &&Formula| signals.variables_of(one).iter().all(|id| variables.contains(id));
        formulas.extend(
            signals.definitions.iter().filter(is_allowed).flat_map(|one| [one.clone(), one.not()]),
        );
        formulas.sort_by_key(is_of_inputs);
        let steps: Vec<Steps> = plays.iter().map(Steps::new).collect();
        self.engine.space.effort.spend(8 * formulas.len() * steps.len());
        let fact = |formula: Formula| Fact {
            truth: steps.iter().map(|play| play.sure(&formula, &mut Memo::default())[1]).collect(),
            is_of_inputs: is_of_inputs(&formula),
            formula,
        };
        formulas.into_iter().map(fact).collect()
    }

    /// The states from which a good trace can keep all of `facts` for ever.
    fn lasting(&self, facts: &[&Fact]) -> Set {
        let space = &self.engine.space;
        let (now, steps): (Vec<&Fact>, Vec<&Fact>) =
            facts.iter().partition(|fact| fact.formula.is_boolean());
        let all = |facts: Vec<&Fact>| {
            space.diagrams.all(facts.into_iter().map(|fact| space.set(&fact.formula, 1)))
        };
        let bound = self.game.region.and(&space.begun).and(&all(now));
        let Some(good) = self.engine.good(&self.engine.game).ok().filter(|_| !bound.is_empty())
        else {
            return bound;
        };
        let steps = all(steps);
        let compute = || {
            let paths =
                Paths::new(space, &[&good.side, &Side::safety([steps.clone()])], Some(&bound));
            paths.region(space).clone()
        };
        self.lasting
            .borrow_mut()
            .entry([bound.clone(), steps.clone()])
            .or_insert_with(compute)
            .clone()
    }

    /// That `facts` do not all last, after `triggers` held in one step. `None` if good traces do that.
    fn clause_against(
        &self,
        facts: &[&Fact],
        triggers: &[&Fact],
    ) -> Result<Option<Formula>, Error> {
        let space = &self.engine.space;
        let together =
            |facts: &[&Fact]| Formula::and(facts.iter().map(|fact| fact.formula.clone()));
        let is_fatal =
            |lasting: &Set, triggers: &[&Fact]| !lasting.meets(&space.set(&together(triggers), 1));
        let lasting = self.lasting(facts);
        if !is_fatal(&lasting, triggers) {
            return Ok(None);
        }
        let triggers = shrink(triggers, |kept| is_fatal(&lasting, kept));
        let has_input = |facts: &[&Fact]| facts.iter().any(|fact| fact.is_of_inputs);
        let facts = shrink(facts, |kept| is_fatal(&self.lasting(kept), &triggers));
        if !has_input(&facts) {
            return Ok(None);
        }
        let lasting = self.lasting(&facts);
        let triggers = shrink(&triggers, |kept| is_fatal(&lasting, kept));
        let end = Formula::or(facts.iter().rev().map(|fact| negated(&fact.formula)));
        let clause = together(&triggers).implies(&end.eventually()).always();
        Ok((!self.clauses.contains(&clause) && self.screen.can_keep_with(self.clauses, &clause)?)
            .then_some(clause))
    }

    pub fn against_loops(&self, plays: &[Sample]) -> Result<Option<Formula>, Error> {
        let from = |play: usize, start: usize| {
            (u64::MAX >> (64 - plays[play].steps.len())) >> start << start
        };
        let in_loop = |play: usize| from(play, plays[play].loop_start.unwrap_or(0));
        for with_pairs in [false, true].into_iter().filter(|_| !plays.is_empty()) {
            let all = self.facts(plays, with_pairs);
            let lasts = |fact: &Fact, play: usize, steps: u64| fact.truth[play] & steps == steps;
            // What is so in every play is the strategy's doing. The rest may be the system's whim.
            let everywhere: Vec<&Fact> = all
                .iter()
                .filter(|fact| (0..plays.len()).all(|play| lasts(fact, play, in_loop(play))))
                .collect();
            if let Some(clause) = self.clause_against(&everywhere, &[])? {
                return Ok(Some(clause));
            }
            for (play, sample) in plays.iter().enumerate().take(MOST_PLAYS) {
                let own: Vec<&Fact> =
                    all.iter().filter(|fact| lasts(fact, play, in_loop(play))).collect();
                let loop_start = sample.loop_start.unwrap_or(0);
                for (facts, start) in (0..=loop_start)
                    .rev()
                    .take(MOST_STARTS)
                    .flat_map(|start| [(&everywhere, start), (&own, start)])
                {
                    let facts: Vec<&Fact> = facts
                        .iter()
                        .copied()
                        .filter(|fact| lasts(fact, play, from(play, start)))
                        .collect();
                    let triggers: Vec<&Fact> = all
                        .iter()
                        .filter(|fact| fact.formula.length() == 1 && lasts(fact, play, 1 << start))
                        .collect();
                    if let Some(clause) = self.clause_against(&facts, &triggers)? {
                        return Ok(Some(clause));
                    }
                }
            }
        }
        Ok(None)
    }
}
