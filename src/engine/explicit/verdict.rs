//! Whether the system wins. Every verdict rests on a strategy that was verified.

use std::collections::VecDeque;

use super::Explicit;
use super::board::{ParityBoard, Winners};
use super::shortcuts::{fix_one_sided, independent_parts};
use crate::automaton::{Automaton, Bdd, Explorer, Goal, START, State};
use crate::game::{ParityGame, Player, Solution, solve_parity, verify};
use crate::spec::{Error, Formula};

/// The work of the first round of exploration. Each later round does this much times the last.
const FIRST_ROUND: usize = 20_000;
const GROWTH: usize = 3;

pub fn solve_verified(game: &ParityGame) -> Result<Solution, Error> {
    let solution = solve_parity(game);
    verify(game, &solution).map_err(Error::Internal)?;
    Ok(solution)
}

impl Explicit<'_> {
    pub fn wins(&self, formula: &Formula) -> Result<bool, Error> {
        let signals = &self.spec.signals;
        for part in independent_parts(&fix_one_sided(formula, signals), signals) {
            if !self.wins_on_the_fly(&self.goal(&fix_one_sided(&part, signals))?, FIRST_ROUND)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn wins_verified(&self, automaton: &Automaton) -> Result<bool, Error> {
        let game = ParityBoard::new(self, automaton).game;
        self.store.effort.progress.counts(format_args!(
            "{} vertices, {} edges",
            game.arena.len(),
            game.arena.edge_count()
        ));
        Ok(solve_verified(&game)?.winners[0] == Player::System)
    }

    pub fn wins_on_the_fly(&self, goal: &Goal, budget: usize) -> Result<bool, Error> {
        let (automaton, winner) = self.deciding_part(goal, budget);
        let system = self.wins_verified(&automaton)?;
        if winner.is_some_and(|winner| winner != system) {
            return Err(Error::Internal("the two game solvers disagree".into()));
        }
        Ok(system)
    }

    /// As much of the product as the system needs to win, if it does. `None` is sure to be a loss.
    pub fn won_part(&self, goal: &Goal) -> Option<Automaton> {
        let (automaton, winner) = self.deciding_part(goal, FIRST_ROUND);
        (winner != Some(false)).then_some(automaton)
    }

    /// Builds the product in rounds, and stops when one player wins even if all that is still
    /// unexplored goes to the other. Also whether that is the system, if it was found out on the way.
    fn deciding_part(&self, goal: &Goal, mut budget: usize) -> (Automaton, Option<bool>) {
        let mut explorer = Explorer::new(&self.store, goal);
        let mut is_decided: Vec<bool> = Vec::new();
        loop {
            let is_complete = self.explore(&mut explorer, &is_decided, budget);
            if is_complete && is_decided.is_empty() {
                return (explorer.automaton(false), None);
            }
            is_decided = vec![false; explorer.state_count()];
            for system in [true, false] {
                let automaton = explorer.automaton(!system);
                let winners = Winners::new(self, &automaton);
                let is_won = |state: State| winners.system_wins(state) == system;
                if is_won(START) {
                    return (Self::winning_region(&automaton, system, is_won), Some(system));
                }
                automaton.edges.states().for_each(|state| is_decided[state] |= is_won(state));
            }
            budget = explorer.work.max(budget) * GROWTH;
        }
    }

    /// Only the states that the winner wins, which are all that its strategy needs.
    fn winning_region(
        automaton: &Automaton,
        system: bool,
        is_won: impl Fn(State) -> bool,
    ) -> Automaton {
        let mut region = Automaton::default();
        let lost = State::new(automaton.edges.state_count());
        for state in automaton.edges.states() {
            let mut edges = automaton.edges.from(state).to_vec();
            edges
                .iter_mut()
                .filter(|edge| !is_won(edge.target))
                .for_each(|edge| edge.target = lost);
            region.push(automaton.conditions[state], edges);
        }
        region.push_sink(!system);
        region
    }

    /// Expands what undecided states reach, nearest first. Returns whether that was all of it.
    fn explore(&self, explorer: &mut Explorer, is_decided: &[bool], budget: usize) -> bool {
        let (mut queue, mut seen) = (VecDeque::from([START]), vec![true]);
        while let Some(state) = queue.pop_front() {
            if explorer.edges(state).is_none() {
                if explorer.work > budget {
                    return false;
                }
                explorer.expand(state);
            }
            if is_decided.get(state.index()) == Some(&true) {
                continue;
            }
            seen.resize(explorer.state_count(), false);
            let open = self.open_choices(explorer, state);
            for edge in explorer.edges(state).unwrap_or_default() {
                if !seen[edge.target] && self.store.labels.meet(edge.label, open) {
                    seen[edge.target] = true;
                    queue.push_back(edge.target);
                }
            }
        }
        true
    }

    /// The first mover's choices at `state` that do not end the game in this very step. None, if
    /// one of them ends it in the first mover's favour.
    fn open_choices(&self, explorer: &Explorer, state: State) -> Bdd {
        let labels = &self.store.labels;
        let first_wants = self.first_mover() == Player::System;
        let into = |fate: bool| {
            let edges = explorer.edges(state).unwrap_or_default().iter();
            labels.any(
                edges
                    .filter(|edge| explorer.fate(edge.target) == Some(fate))
                    .map(|edge| edge.label),
            )
        };
        if self.first_part(labels.not(into(first_wants))) != Bdd::TRUE {
            return Bdd::FALSE;
        }
        labels.not(self.first_part(into(!first_wants)))
    }
}
