//! The cheapest clause first: a look at the evidence, and then a game.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Disjunction, Evidence, Part};
use super::mirror::mirrored;
use super::shapes::{Clause, MOST_PREMISES, Shape, roots};
use super::vocabulary::Vocabulary;
use crate::engine::Engine;
use crate::game::Player;
use crate::logic::is_writable;
use crate::repair::order::{ATOM, HALVING, ODDITY};
use crate::spec::{Contract, Error, Formula};
use crate::subset::minimal_subset;
use crate::write::family::lifted;

/// Sampled plays of each counter-strategy, and walks among the good traces.
const SAMPLES: usize = 32;
const WALKS: usize = 100;
/// In thousandths. Below this, the walks cannot tell clauses apart.
const LEAST_STRICTNESS: usize = 16;
/// So many that a useful premise would have spared one of them.
const MANY_BREACHES: u32 = 60;

/// Clauses that clear the conflict together.
#[derive(Debug, Clone)]
pub struct Found {
    pub clauses: Vec<Formula>,
    /// For their length and shape, and for how much they ask.
    pub cost: usize,
    /// Whether they win the whole game, if that was played.
    pub suffices: Option<bool>,
}

/// A clause, perhaps at every index of its arrays.
#[derive(Clone)]
pub(super) struct Candidate {
    pub clause: Clause,
    pub instances: Vec<Disjunction>,
    /// The counter-strategies that it is known to oppose.
    opposed: usize,
}

pub struct Search<'e> {
    pub(super) engine: &'e dyn Engine,
    pub(super) game: Contract,
    /// The game of the whole specification, if one assumption could win it.
    pub whole: Option<Contract>,
    /// The counter-strategies of that game, which only the clauses with several premises must oppose.
    of_whole: Vec<usize>,
    pub(super) vocabulary: &'e Vocabulary,
    pub(super) evidence: Evidence<'e>,
    candidates: Vec<Candidate>,
    queue: BinaryHeap<Reverse<(usize, usize, usize)>>,
    seen: FxHashSet<Vec<Disjunction>>,
    /// Each part at each index, if it has an index.
    lifts: FxHashMap<Part, Option<Vec<Part>>>,
    /// Each sufficient clause that only asks for one thing again and again.
    recurring: Vec<Clause>,
    rng: Rng,
}

impl<'e> Search<'e> {
    /// Clauses have to win `game`. How much they ask is measured on the good traces of `good`.
    pub fn new(
        engine: &'e dyn Engine,
        game: Contract,
        good: &Contract,
        vocabulary: &'e Vocabulary,
    ) -> Result<Self, Error> {
        let (candidates, queue, seen, lifts, recurring) = Default::default();
        let mut rng = Rng::with_seed(0);
        let evidence = Evidence::new(engine.effort(), &engine.walks(good, WALKS, &mut rng)?);
        Ok(Search {
            engine,
            game,
            whole: None,
            of_whole: Vec::new(),
            vocabulary,
            evidence,
            candidates,
            queue,
            seen,
            lifts,
            recurring,
            rng,
        })
    }

    /// Queues the strongest clause of each shape.
    pub fn offer_roots(&mut self) -> Result<(), Error> {
        let (spec, vocabulary) = (self.engine.spec(), self.vocabulary);
        self.clears(&[])?;
        let mirrors = mirrored(spec, &vocabulary.variables, &vocabulary.central).into_iter();
        let shape = |is_exact: bool| if is_exact { Shape::Counterpart } else { Shape::Whole };
        let mirrors = mirrors.map(|(line, is_exact)| Clause::new(shape(is_exact), line, 0));
        for root in roots(spec, vocabulary).into_iter().chain(mirrors).chain(self.calm()?) {
            self.offer(root.clone(), false, None);
            self.offer(root, true, None);
        }
        Ok(())
    }

    /// That the fewest of the inputs that get in the way are out of it, again and again and all at once.
    fn calm(&self) -> Result<Option<Clause>, Error> {
        let (engine, calm) = (self.engine, &self.vocabulary.calm);
        let goal = |literals: &[Formula]| Formula::and(literals.iter().cloned()).eventually();
        let clears = |literals: &[Formula]| {
            engine.system_wins(&self.game.promising(&goal(literals).always()))
        };
        if calm.len() < 2 || !engine.has_trace(&Contract::default(), &goal(calm))? || !clears(calm)?
        {
            return Ok(None);
        }
        let needed = minimal_subset(calm, clears)?;
        Ok(Some(Clause::new(Shape::Response, goal(&needed), ATOM * needed.len())))
    }

    /// Plays the game. If it is lost, the counter-strategy joins the evidence.
    pub(super) fn clears(&mut self, clauses: &[Formula]) -> Result<bool, Error> {
        let game = self.game.promising(&Formula::and(clauses.iter().cloned()));
        let Some(strategy) = self.engine.strategy(&game, Player::Environment)? else {
            return Ok(true);
        };
        self.evidence.add(&strategy.sample(SAMPLES, &mut self.rng));
        Ok(false)
    }

    fn lift(&mut self, part: Part) -> Option<Vec<Part>> {
        let known = self.lifts.entry(part).or_insert_with(|| {
            let all = lifted(&self.engine.spec().signals, self.evidence.formula(part))?;
            let is_allowed = all.iter().all(|one| self.vocabulary.may_mention(one));
            is_allowed.then(|| all.iter().map(|formula| self.evidence.part(formula)).collect())
        });
        known.clone()
    }

    /// `None` for a family that is not one, or is not written at index 0.
    pub(super) fn candidate(&mut self, clause: Clause, is_family: bool) -> Option<Candidate> {
        let negations = clause.premises.iter().map(Formula::not);
        let mut parts: Vec<Part> = negations
            .chain([clause.conclusion.clone()])
            .map(|one| self.evidence.part(&one))
            .collect();
        let mut instances = vec![parts.clone()];
        if is_family {
            let count =
                self.lift(*parts.last()?).filter(|all| Some(&all[0]) == parts.last())?.len();
            instances = vec![Vec::new(); count];
            for part in std::mem::take(&mut parts) {
                let is_indexed =
                    || lifted(&self.engine.spec().signals, self.evidence.formula(part)).is_some();
                let fixed = (!is_indexed()).then(|| vec![part; count]);
                let all = fixed.or_else(|| self.lift(part))?;
                (all.len() == count && all[0] == part).then_some(())?;
                instances.iter_mut().zip(all).for_each(|(instance, part)| instance.push(part));
            }
        }
        let sorted = |mut parts: Vec<Part>| {
            parts.sort_unstable();
            Disjunction { parts, always: clause.is_always() }
        };
        let instances = instances.into_iter().map(sorted).collect();
        Some(Candidate { clause, instances, opposed: 0 })
    }

    pub(super) fn strictness_cost(&self, clauses: impl Iterator<Item = Disjunction>) -> usize {
        let strictness = clauses.map(|clause| self.evidence.strictness(&clause)).sum::<usize>();
        (HALVING * (strictness.max(LEAST_STRICTNESS) as f64 / LEAST_STRICTNESS as f64).log2())
            as usize
    }

    /// A clause with several premises fits the conflict closely, and is worth having only if it also
    /// fits the whole design.
    fn must_suffice(&self, clause: &Clause) -> bool {
        let is_plain = || {
            let (formula, signals) = (clause.formula(), &self.engine.spec().signals);
            let is_central = |id| self.vocabulary.central.contains(id);
            formula.length() <= 2 && signals.variables_of(&formula).iter().all(is_central)
        };
        self.whole.is_some()
            && clause.cost > 2 * ATOM + ODDITY
            && !clause.premises.is_empty()
            && !is_plain()
    }

    /// Whether it opposes each counter-strategy from `first` on. The latest are the likeliest to differ.
    fn is_plausible(&self, candidate: &Candidate, first: usize) -> bool {
        let is_asked = |strategy: &usize| {
            self.must_suffice(&candidate.clause) || !self.of_whole.contains(strategy)
        };
        let mut strategies = (first..self.evidence.strategy_count()).rev().filter(is_asked);
        strategies.all(|strategy| self.evidence.opposes(&candidate.instances, strategy))
    }

    /// As [`Search::clears`], for the whole game.
    fn suffices(&mut self, clauses: &[Formula]) -> Result<Option<bool>, Error> {
        let Some(whole) = &self.whole else { return Ok(None) };
        let game = whole.promising(&Formula::and(clauses.iter().cloned()));
        let Some(strategy) = self.engine.strategy(&game, Player::Environment)? else {
            return Ok(Some(true));
        };
        let known = self.evidence.strategy_count();
        self.evidence.add(&strategy.sample(SAMPLES, &mut self.rng));
        self.of_whole.extend(known..self.evidence.strategy_count());
        Ok(Some(false))
    }

    /// A weaker form is dropped if the walks break it just as often as the clause that it comes from.
    fn offer(&mut self, clause: Clause, is_family: bool, stronger_breaches: Option<u32>) {
        let Some(candidate) = self.candidate(clause, is_family) else { return };
        if self.seen.insert(candidate.instances.clone())
            && is_writable(&self.engine.spec().signals, &candidate.clause.formula())
            && self.is_plausible(&candidate, 0)
            && stronger_breaches
                .is_none_or(|count| self.evidence.breaches(&candidate.instances[0]) < count)
        {
            let asked = self.strictness_cost(candidate.instances.iter().take(1).cloned());
            // The author has already been willing to ask as much as a counterpart does.
            let is_counterpart = candidate.clause.shape == Shape::Counterpart;
            let cost = candidate.clause.cost + if is_counterpart { asked / 2 } else { asked };
            // The short ones go first, as their counter-strategies dismiss the most.
            self.queue.push(Reverse((cost + candidate.clause.cost, cost, self.candidates.len())));
            self.candidates
                .push(Candidate { opposed: self.evidence.strategy_count(), ..candidate });
        }
    }

    pub(super) fn formulas(&self, candidate: &Candidate) -> Vec<Formula> {
        let formula = candidate.clause.formula();
        let family =
            (candidate.instances.len() > 1).then(|| lifted(&self.engine.spec().signals, &formula));
        family.flatten().unwrap_or(vec![formula])
    }

    fn offer_weaker(&mut self, index: usize) {
        let Candidate { clause, instances, .. } = self.candidates[index].clone();
        let (is_family, breaches) = (instances.len() > 1, self.evidence.breaches(&instances[0]));
        // No good trace starts like that, and a premise would only be a way to deny itself.
        if clause.shape == Shape::Initial && breaches as usize == self.evidence.walk_count() {
            return;
        }
        // Where each of two things is enough, the author may have counted on either.
        if let Some(goal) = clause.recurring_atom().filter(|_| !is_family) {
            for other in self.recurring.clone() {
                let other_goal =
                    other.recurring_atom().filter(|one| one.signals() != goal.signals());
                if let Some(other_goal) = other_goal {
                    let either = Formula::or([goal.clone(), other_goal.clone()]).eventually();
                    let cost = clause.cost.max(other.cost) + ODDITY;
                    self.offer(Clause::new(Shape::Response, either, cost), false, None);
                }
            }
            self.recurring.push(clause.clone());
        }
        for weaker in clause.weakenings(self.engine.spec(), self.vocabulary) {
            self.offer(weaker, is_family, Some(breaches).filter(|&count| count >= MANY_BREACHES));
        }
    }

    /// The next clause that clears the conflict. One that costs more than `most` is passed over, and its weaker forms too.
    pub fn next(&mut self, most: usize) -> Result<Option<Found>, Error> {
        while let Some(Reverse((_, cost, index))) = self.queue.pop() {
            self.engine.effort().spend(1);
            let candidate @ Candidate { clause, opposed, .. } = &self.candidates[index];
            // Weakening can make a clause cheaper, and the more so the shorter it is.
            let room = (MOST_PREMISES - clause.premises.len())
                .min((MOST_PREMISES + 1).saturating_sub(clause.cost / ATOM));
            if cost > most + ODDITY * room
                || self.engine.effort().is_exhausted()
                || !self.is_plausible(candidate, *opposed)
            {
                continue;
            }
            let clauses = self.formulas(&self.candidates[index]);
            let must_suffice = self.must_suffice(clause);
            if self.clears(&clauses)? {
                let suffices = self.suffices(&clauses)?;
                if suffices != Some(false) || !must_suffice {
                    self.offer_weaker(index);
                    return Ok(Some(Found { clauses, cost, suffices }));
                }
            }
        }
        Ok(None)
    }
}
