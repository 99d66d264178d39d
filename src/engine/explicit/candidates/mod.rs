//! Clauses that rule out the plays of a counter-strategy, and no good trace.

mod counter_plays;
mod liveness;
mod obligation;
mod pattern;
mod projection;
mod safety;
mod search;
mod trap;
mod window;

use std::rc::Rc;

use super::{Explicit, ParityBoard};
use crate::automaton::{Automaton, to_small_parity};
use crate::engine::{Proposal, Proposer, Screen};
use crate::game::Player;
use crate::spec::{Error, Formula};
use counter_plays::CounterPlays;
use pattern::Matcher;
use search::Search;

/// In the conversion of one game to parity, which can multiply it by as much.
const MOST_CYCLES: usize = 20_000;

pub struct Candidates<'e> {
    engine: &'e Explicit<'e>,
    wanted: Rc<Automaton>,
    matcher: Matcher,
    seeds: Vec<Formula>,
}

impl<'e> Candidates<'e> {
    pub fn new(engine: &'e Explicit<'e>) -> Result<Self, Error> {
        let wanted = engine.wanted()?;
        let (matcher, seeds) = (Matcher::new(wanted.clone()), projection::projections(engine));
        Ok(Candidates { engine, wanted, matcher, seeds })
    }
}

impl Proposer for Candidates<'_> {
    fn next(
        &self,
        screen: &Screen,
        clauses: &[Formula],
        promise: &Formula,
    ) -> Result<Proposal, Error> {
        let (engine, wanted) = (self.engine, &*self.wanted);
        let game = engine.won_traces(&engine.game.promising(promise))?;
        let Some(game) = to_small_parity(&engine.store, &game, MOST_CYCLES) else {
            return Ok(Proposal::Stuck);
        };
        let Some(strategy) =
            engine.strategy_on(&ParityBoard::of(engine, game), Player::Environment)?
        else {
            return Ok(Proposal::Sufficient);
        };
        let search = Search { engine, screen, wanted, matcher: &self.matcher };
        let clause = search.next_clause(
            &CounterPlays::new(engine, &strategy, wanted),
            clauses,
            &self.seeds,
        )?;
        Ok(clause.map_or(Proposal::Stuck, Proposal::Clause))
    }
}
