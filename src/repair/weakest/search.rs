//! The search for a readable assumption.
//!
//! Each round solves the game under the clauses so far. If the environment still wins, the plays
//! of its strategy suggest clauses, and the cheapest that is permissive and can be kept is added.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::polish::merged;
use crate::automaton::{Automaton, Goal, START, accepted_lasso, product, to_small_parity};
use crate::engine::explicit::candidates::{Matcher, Spoiler, projections};
use crate::engine::explicit::{Engine, ParityBoard};
use crate::game::Player;
use crate::spec::{Error, Formula, Lasso, Op, SignalId};

/// Occurrences of signals in an assumption that is still worth showing, and in one that is so
/// short that no other is looked for.
const LONGEST: usize = 64;
const SHORT_ENOUGH: usize = 28;
/// A draft may be longer, as polishing shortens it.
const LONGEST_DRAFT: usize = 120;
const MOST_ROUNDS: usize = 40;
/// In the unit of [`crate::automaton::Store::work`], for each attempt.
const ATTEMPT_WORK: usize = 70_000_000;
/// In the conversion of one game to parity, which can multiply it by as much.
const MOST_CYCLES: usize = 20_000;

/// What a formula must be besides sufficient and implementable.
#[derive(Debug, Clone, Copy)]
pub struct Demands {
    pub permissive: bool,
    pub compatible: bool,
    pub inputs_only: bool,
}

pub struct Search<'e> {
    pub engine: &'e Engine<'e>,
    pub demands: Demands,
    pub wanted: Rc<Automaton>,
    /// Those that clauses may mention.
    pub signals: Vec<SignalId>,
    pub matcher: Matcher,
    pub rng: RefCell<Rng>,
    work_limit: usize,
    /// Good traces that refuted a clause. They refute most later ones without any product.
    good: RefCell<Vec<Lasso>>,
    permissive: RefCell<FxHashSet<Formula>>,
    keepable: RefCell<FxHashMap<Formula, bool>>,
}

/// Lower is better. It is mostly the length, with outputs and late first steps counting more.
pub fn cost(engine: &Engine, clause: &Formula) -> usize {
    let mut cost = 0;
    clause.visit(&mut |part| match part.op() {
        Op::Signal(id) => cost += if engine.spec.signals.is_input(id) { 8 } else { 10 },
        Op::Next => cost += 1,
        _ => {}
    });
    let mut lasts = false;
    clause.visit(&mut |part| lasts |= part.op().is_temporal() && part.op() != Op::Next);
    // A clause about the first steps alone is seldom the whole story, and less so the later it bites.
    if lasts { cost } else { cost + 1 + 8 * next_depth(clause) }
}

fn next_depth(formula: &Formula) -> usize {
    formula.args().iter().map(next_depth).max().unwrap_or(0) + usize::from(formula.op() == Op::Next)
}

/// Minimal clauses that meet the demands, or `None` if the bounded search finds none.
pub fn find_readable(engine: &Engine, demands: Demands) -> Result<Option<Vec<Formula>>, Error> {
    let mut search = Search::new(engine, demands)?;
    let (seeds, work_before) = (projections(engine), engine.store.work());
    let length = |clauses: &Vec<Formula>| clauses.iter().map(Formula::length).sum::<usize>();
    let mut best: Option<Vec<Formula>> = None;
    for (attempt, inputs_only) in [true, false, false, false].into_iter().enumerate() {
        // The last two only try other random choices, which is worth it if the others were quick.
        if attempt >= 2 && engine.store.work() - work_before > ATTEMPT_WORK / 2 {
            break;
        }
        search.restart(attempt, inputs_only || demands.inputs_only);
        match search
            .draft(&seeds)
            .and_then(|draft| draft.map(|draft| search.polished(draft)).transpose())
        {
            Ok(found) => best = best.into_iter().chain(found).min_by_key(length),
            // Spot gave up on a candidate, which ends only this attempt.
            Err(Error::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        if best.as_ref().is_some_and(|clauses| length(clauses) <= SHORT_ENOUGH) {
            break;
        }
    }
    Ok(best.filter(|clauses| length(clauses) <= LONGEST))
}

impl<'e> Search<'e> {
    pub fn new(engine: &'e Engine<'e>, demands: Demands) -> Result<Self, Error> {
        let wanted = engine.wanted()?;
        let mut search = Search {
            engine,
            demands,
            matcher: Matcher::new(wanted.clone()),
            wanted,
            signals: Vec::new(),
            rng: RefCell::new(Rng::with_seed(0)),
            work_limit: 0,
            good: RefCell::default(),
            permissive: RefCell::default(),
            keepable: RefCell::default(),
        };
        search.restart(0, demands.inputs_only);
        Ok(search)
    }

    pub fn allow_work(&mut self, work: usize) {
        self.work_limit = self.engine.store.work() + work;
    }

    fn restart(&mut self, attempt: usize, inputs_only: bool) {
        let signals = &self.engine.spec.signals;
        self.signals = signals.ids().filter(|&id| !inputs_only || signals.is_input(id)).collect();
        self.rng = RefCell::new(Rng::with_seed(attempt as u64));
        self.allow_work(ATTEMPT_WORK);
    }

    pub fn is_exhausted(&self) -> bool {
        self.engine.store.work() > self.work_limit
    }

    /// Sufficient clauses, not yet minimal.
    fn draft(&self, seeds: &[Formula]) -> Result<Option<Vec<Formula>>, Error> {
        let engine = self.engine;
        let mut clauses: Vec<Formula> = Vec::new();
        for round in 1..=MOST_ROUNDS {
            engine.store.progress.counts(format_args!("round {round}, {} clauses", clauses.len()));
            let assumption = Formula::and(merged(&clauses));
            if assumption.length() > LONGEST_DRAFT {
                break;
            }
            let game = engine.unless_broken(&*engine.automaton(&assumption)?, engine.winning()?);
            let Some(game) = to_small_parity(&engine.store, &game, MOST_CYCLES) else { break };
            let Some(strategy) =
                engine.strategy_on(&ParityBoard::of(engine, game), Player::Environment)?
            else {
                return Ok(Some(clauses));
            };
            if self.is_exhausted() {
                break;
            }
            let Some(clause) =
                self.next_clause(&Spoiler::new(engine, &strategy, &self.wanted), &clauses, seeds)?
            else {
                break;
            };
            clauses = self.without_implied(&clauses, &clause)?;
            clauses.push(clause);
        }
        Ok(None)
    }

    fn without_implied(
        &self,
        clauses: &[Formula],
        stronger: &Formula,
    ) -> Result<Vec<Formula>, Error> {
        let mut kept = Vec::new();
        for clause in clauses {
            if self
                .engine
                .automaton(&Formula::and([stronger.clone(), clause.not()]))?
                .is_alive(START)
            {
                kept.push(clause.clone());
            }
        }
        Ok(kept)
    }

    fn next_clause(
        &self,
        spoiler: &Spoiler,
        clauses: &[Formula],
        seeds: &[Formula],
    ) -> Result<Option<Formula>, Error> {
        const FATAL_PLAYS: usize = 4;
        const DEAD_ENDS: usize = 3;
        let (engine, store) = (self.engine, &self.engine.store);
        let plays = spoiler.fatal_plays(store, FATAL_PLAYS, &mut self.rng.borrow_mut());
        let mut best = self.best_seed(seeds, clauses, |seed| {
            let promise = engine.automaton(seed)?;
            Ok(plays.iter().any(|play| promise.fatal_step(store, play).is_some()))
        })?;
        for play in plays.iter().take_while(|_| !self.is_exhausted()) {
            let bound = best.as_ref().map_or(usize::MAX, |clause| cost(engine, clause));
            best = self.safety_clause(play, clauses, bound)?.or(best);
        }
        if best.is_some() {
            return Ok(best);
        }
        best = self.best_seed(seeds, clauses, |seed| self.is_broken_in(spoiler, seed))?;
        for dead_end in spoiler.dead_ends(store).iter().take(DEAD_ENDS) {
            if best.is_none() {
                best = self.liveness_clause(spoiler, dead_end, clauses)?;
            }
        }
        Ok(best)
    }

    fn best_seed(
        &self,
        seeds: &[Formula],
        clauses: &[Formula],
        helps: impl Fn(&Formula) -> Result<bool, Error>,
    ) -> Result<Option<Formula>, Error> {
        let mut seeds: Vec<&Formula> =
            seeds.iter().filter(|seed| !clauses.contains(seed)).collect();
        seeds.sort_by_key(|seed| cost(self.engine, seed));
        for seed in seeds {
            if helps(seed)?
                && self.excluded(seed)?.is_none()
                && self.can_keep_with(clauses, seed)?
            {
                return Ok(Some(seed.clone()));
            }
        }
        Ok(None)
    }

    /// Whether some endless play of the spoiler breaks the clause.
    pub fn is_broken_in(&self, spoiler: &Spoiler, clause: &Formula) -> Result<bool, Error> {
        let store = &self.engine.store;
        let goal =
            Goal::all([Rc::new(spoiler.plays.clone()), self.engine.automaton(&clause.not())?]);
        Ok(accepted_lasso(store, &product(store, &goal)).is_some())
    }

    /// A good trace that the clause rules out.
    pub fn excluded(&self, clause: &Formula) -> Result<Option<Lasso>, Error> {
        if self.permissive.borrow().contains(clause) {
            return Ok(None);
        }
        self.engine.store.spend(clause.size() * self.good.borrow().len());
        if let Some(known) = self.good.borrow().iter().find(|good| !good.satisfies(clause)) {
            return Ok(Some(known.clone()));
        }
        let excluded = self.engine.excluded_trace(&*self.engine.automaton(clause)?)?;
        match &excluded {
            Some(good) => self.good.borrow_mut().push(good.clone()),
            None => drop(self.permissive.borrow_mut().insert(clause.clone())),
        }
        Ok(excluded)
    }

    pub fn can_keep_with(&self, clauses: &[Formula], clause: &Formula) -> Result<bool, Error> {
        // Most clauses that fail do so alone, which is far cheaper to find out.
        Ok(self.can_keep(clause)?
            && self.can_keep(&Formula::and(merged(
                &[clauses, std::slice::from_ref(clause)].concat(),
            )))?)
    }

    /// Whether the assumption is implementable, and compatible if that is demanded.
    pub fn can_keep(&self, assumption: &Formula) -> Result<bool, Error> {
        if let Some(&known) = self.keepable.borrow().get(assumption) {
            return Ok(known);
        }
        let (engine, promise) = (self.engine, self.engine.automaton(assumption)?);
        let needs_compatibility = self.demands.compatible && !engine.spec.assumptions().is_empty();
        let result = engine.separation(&promise).holds()
            && (!needs_compatibility || engine.compatibility(&promise)?.holds());
        self.keepable.borrow_mut().insert(assumption.clone(), result);
        Ok(result)
    }

    /// Whether the clauses have every property that is demanded.
    pub fn certifies(&self, clauses: &[Formula]) -> Result<bool, Error> {
        for clause in clauses.iter().filter(|_| self.demands.permissive) {
            if self.excluded(clause)?.is_some() {
                return Ok(false);
            }
        }
        let assumption = Formula::and(clauses.iter().cloned());
        Ok(self.can_keep(&assumption)?
            && self
                .engine
                .wins_assuming(&*self.engine.automaton(&assumption)?, self.engine.winning()?))
    }
}
