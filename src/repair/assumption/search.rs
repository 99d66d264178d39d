//! The cheapest clause first: a look at the evidence, and then a game.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Disjunction, Evidence, Part};
use super::mirror::mirrored;
use super::shapes::{Clause, Shape, roots};
use super::vocabulary::{ATOM, Vocabulary};
use crate::engine::Engine;
use crate::game::Player;
use crate::logic::is_writable;
use crate::repair::family::lifted;
use crate::spec::{Error, Formula, Op};

/// Of each counter-strategy: a symbolic one, whose steps are dear, and an explicit one.
const SAMPLES: [usize; 2] = [16, 40];
const WALKS: usize = 100;
/// What it is worth to ask half as much of the environment. A useful premise pays for itself.
const HALVING: f64 = 8.0;
/// In thousandths. Below this, the walks cannot tell clauses apart.
const LEAST_STRICTNESS: usize = 16;
/// So many that a useful premise would have spared one of them.
const MANY_BREACHES: u32 = 60;
/// For joining two sufficient clauses with "or".
const EITHER: usize = 5;

/// Clauses that are sufficient together.
#[derive(Debug, Clone)]
pub struct Found {
    pub clauses: Vec<Formula>,
    /// For their length and shape, and for how much they ask.
    pub cost: usize,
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
    pub fn new(engine: &'e dyn Engine, vocabulary: &'e Vocabulary) -> Result<Self, Error> {
        let (candidates, queue, seen, lifts, recurring) = Default::default();
        let mut rng = Rng::with_seed(0);
        let evidence =
            Evidence::new(engine.effort(), &engine.walks(&engine.spec().game(), WALKS, &mut rng)?);
        let mut search =
            Search { engine, vocabulary, evidence, candidates, queue, seen, lifts, recurring, rng };
        search.suffices(&[])?;
        let spec = engine.spec();
        let mirrors = mirrored(spec, &vocabulary.variables, &vocabulary.central).into_iter();
        let shape = |is_twin: bool| if is_twin { Shape::Twin } else { Shape::Whole };
        let mirrors = mirrors.map(|(line, is_twin)| Clause::new(shape(is_twin), line, 0));
        for root in roots(spec, vocabulary).into_iter().chain(mirrors) {
            search.offer(root.clone(), false, None);
            search.offer(root, true, None);
        }
        Ok(search)
    }

    /// Plays the game. If it is lost, the counter-strategy joins the evidence.
    pub(super) fn suffices(&mut self, clauses: &[Formula]) -> Result<bool, Error> {
        let game = self.engine.spec().game().promising(&Formula::and(clauses.iter().cloned()));
        let Some(strategy) = self.engine.strategy(&game, Player::Environment)? else {
            return Ok(true);
        };
        self.evidence
            .add(&strategy.sample(SAMPLES[usize::from(self.engine.lists_states())], &mut self.rng));
        Ok(false)
    }

    fn lift(&mut self, part: Part) -> Option<Vec<Part>> {
        let known = self.lifts.entry(part).or_insert_with(|| {
            let all = lifted(&self.engine.spec().signals, self.evidence.formula(part))?;
            Some(all.iter().map(|formula| self.evidence.part(formula)).collect())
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
                let all = self.lift(part).unwrap_or_else(|| vec![part; count]);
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

    /// What clauses that came from elsewhere cost for how much they ask.
    pub fn strictness_cost_of(&mut self, clauses: &[Formula]) -> usize {
        let whole = |clause: &Formula| {
            let body = clause.under(Op::Always);
            Disjunction {
                parts: vec![self.evidence.part(body.unwrap_or(clause))],
                always: body.is_some(),
            }
        };
        let clauses: Vec<Disjunction> = clauses.iter().map(whole).collect();
        self.strictness_cost(clauses.into_iter())
    }

    /// A weaker form is dropped if the walks break it just as often as the clause that it comes from.
    fn offer(&mut self, clause: Clause, is_family: bool, stronger_breaches: Option<u32>) {
        let Some(candidate) = self.candidate(clause, is_family) else { return };
        if self.seen.insert(candidate.instances.clone())
            && is_writable(&self.engine.spec().signals, &candidate.clause.formula())
            && self.evidence.opposes_all(&candidate.instances, 0)
            && stronger_breaches
                .is_none_or(|count| self.evidence.breaches(&candidate.instances[0]) < count)
        {
            let asked = self.strictness_cost(candidate.instances.iter().take(1).cloned());
            // The author has already been willing to ask as much as a twin does.
            let is_twin = candidate.clause.shape == Shape::Twin;
            let cost = candidate.clause.cost + if is_twin { asked / 2 } else { asked };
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
                    let cost = clause.cost.max(other.cost) + EITHER;
                    self.offer(Clause::new(Shape::Response, either, cost), false, None);
                }
            }
            self.recurring.push(clause.clone());
        }
        for weaker in clause.weakenings(self.engine.spec(), self.vocabulary) {
            self.offer(weaker, is_family, Some(breaches).filter(|&count| count >= MANY_BREACHES));
        }
    }

    /// The next sufficient clause. One that costs more than `most` is passed over, and its weaker forms too.
    pub fn next(&mut self, most: usize) -> Result<Option<Found>, Error> {
        while let Some(Reverse((_, cost, index))) = self.queue.pop() {
            self.engine.effort().spend(1);
            let Candidate { clause, instances, opposed } = &self.candidates[index];
            // Weakening can make a clause cheaper, and the more so the shorter it is.
            let hope =
                5 * (3 - clause.premises.len()).min(4usize.saturating_sub(clause.cost / ATOM));
            if cost > most + hope
                || self.engine.effort().is_exhausted()
                || !self.evidence.opposes_all(instances, *opposed)
            {
                continue;
            }
            let clauses = self.formulas(&self.candidates[index]);
            if self.suffices(&clauses)? {
                self.offer_weaker(index);
                return Ok(Some(Found { clauses, cost }));
            }
        }
        Ok(None)
    }
}
