//! Clauses that rule out the plays of a counter-strategy, and no good trace.
//!
//! Each is a small cover, with all that no good trace reaches as don't-cares.

mod liveness;
mod safety;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Symbolic;
use super::apa::Cooperation;
use super::plays::Plays;
use crate::engine::{Proposal, Proposer, Sample, Screen, Strategy};
use crate::game::Player;
use crate::logic::diagram::Set;
use crate::spec::{Error, Formula, VariableId};

const SAMPLES: usize = 24;

pub struct Candidates<'e> {
    engine: &'e Symbolic<'e>,
    game: Cooperation,
}

/// One round of the search.
struct Round<'r> {
    engine: &'r Symbolic<'r>,
    game: &'r Cooperation,
    screen: &'r Screen<'r>,
    clauses: &'r [Formula],
    /// Those that a clause may mention.
    variables: Vec<VariableId>,
    /// For some states and steps: where a good trace can stay within them.
    lasting: RefCell<FxHashMap<[Set; 2], Set>>,
}

impl<'e> Candidates<'e> {
    pub fn new(engine: &'e Symbolic<'e>) -> Result<Self, Error> {
        Ok(Candidates { engine, game: Cooperation::new(&engine.space, engine.good(&engine.game)?) })
    }
}

impl Proposer for Candidates<'_> {
    fn next(
        &self,
        screen: &Screen,
        clauses: &[Formula],
        promise: &Formula,
    ) -> Result<Proposal, Error> {
        let (engine, signals) = (self.engine, &self.engine.space.spec.signals);
        let Some(strategy) =
            Plays::of(engine, &engine.game.promising(promise), Player::Environment)?
        else {
            return Ok(Proposal::Sufficient);
        };
        let samples = strategy.sample(SAMPLES, &mut screen.rng.borrow_mut());
        let (endless, finite): (Vec<Sample>, Vec<Sample>) =
            samples.into_iter().partition(|sample| sample.loop_start.is_some());
        let variables = signals
            .variables()
            .filter(|&id| screen.signals.contains(&signals[id].bits[0]))
            .collect();
        let round = Round {
            engine,
            game: &self.game,
            screen,
            clauses,
            variables,
            lasting: RefCell::default(),
        };
        let clause = match round.against_fatal_moves(&finite)? {
            Some(clause) => Some(clause),
            None => round.against_loops(&endless)?,
        };
        Ok(clause.map_or(Proposal::Stuck, Proposal::Clause))
    }
}
