//! The plays of a winning strategy against an opponent who tries its best.

use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{Explicit, opponent};
use crate::automaton::{Automaton, Bdd, Goal, Label, START, State, product, trim};
use crate::engine::sample::Habit;
use crate::engine::{Opponent, Sample, Strategy};
use crate::game::Player;
use crate::spec::{Error, Formula, Lasso};

pub struct Plays<'e> {
    engine: &'e Explicit<'e>,
    strategy: Rc<Automaton>,
    /// The traces that the loser hopes for.
    hope: Rc<Automaton>,
    winner: Player,
}

impl<'e> Plays<'e> {
    pub fn new(
        engine: &'e Explicit<'e>,
        strategy: Automaton,
        hope: Rc<Automaton>,
        winner: Player,
    ) -> Self {
        Plays { engine, strategy: Rc::new(strategy), hope, winner }
    }

    /// The letters that the strategy allows, without the loser's blunders if that leaves any.
    fn choices(&self, memory: State, hope: State) -> Label {
        let (engine, labels) = (self.engine, &self.engine.store.labels);
        let allowed = labels.any(self.strategy.live_edges(memory).map(|edge| edge.label));
        let careful = labels.not(engine.blunders(&self.hope, hope, self.winner.opponent()));
        let ranges = engine.store.label(&Formula::and(engine.ranges.clone()));
        let narrow = |letters: Label, wish: &Label| {
            Some(labels.and(letters, *wish)).filter(|&both| both != Bdd::FALSE).unwrap_or(letters)
        };
        [ranges, careful].iter().fold(allowed, narrow)
    }

    fn random_play(
        &self,
        rng: &mut Rng,
        choices: &mut FxHashMap<(State, State), Label>,
    ) -> Option<Sample> {
        let store = &self.engine.store;
        let habit = Habit::random(store.alphabet.len(), rng);
        let (mut steps, mut seen) = (Vec::new(), Vec::new());
        let (mut memory, mut hope) = (START, START);
        while steps.len() < Habit::LONGEST_PLAY && (steps.is_empty() || self.hope.is_alive(hope)) {
            let phase = habit.phase(steps.len());
            if let Some(loop_start) = seen.iter().position(|&at| at == (memory, hope, phase)) {
                return Some(Sample { steps, loop_start: Some(loop_start) });
            }
            seen.push((memory, hope, phase));
            let letters =
                *choices.entry((memory, hope)).or_insert_with(|| self.choices(memory, hope));
            let letter = store.pick(letters, habit.favourites[phase].clone());
            let after = |automaton: &Automaton, state: State| {
                let edges = automaton.edges.from(state);
                store.spend(8 + edges.len());
                edges
                    .iter()
                    .find(|edge| store.contains(edge.label, &letter))
                    .map(|edge| edge.target)
            };
            (memory, hope) = (after(&self.strategy, memory)?, after(&self.hope, hope)?);
            steps.push(letter);
        }
        Some(Sample { steps, loop_start: None })
    }
}

impl Strategy for Plays<'_> {
    fn play(&self, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let engine = self.engine;
        let best = engine.without_blunders(&self.hope, self.winner.opponent());
        let wish = Formula::and([wish.clone(), Formula::and(engine.ranges.clone()).always()]);
        Ok(engine.common_trace([self.strategy.clone(), Rc::new(best), engine.automaton(&wish)?]))
    }

    fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Sample> {
        let mut choices = FxHashMap::default();
        (0..count).filter_map(|_| self.random_play(rng, &mut choices)).collect()
    }

    fn opponent(&self) -> Result<Option<Opponent>, Error> {
        let (engine, store) = (self.engine, &self.engine.store);
        let lawful = engine.good_traces(&engine.spec.game_of([]))?;
        let plays = trim(store, &product(store, &Goal::all([self.strategy.clone(), lawful])));
        Ok(Some(opponent::of(store, &plays)))
    }
}
