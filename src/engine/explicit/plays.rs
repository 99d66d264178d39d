//! The plays of a winning strategy against an opponent who tries its best.

use std::rc::Rc;

use fastrand::Rng;

use super::{Explicit, opponent};
use crate::automaton::{Automaton, Bdd, Label, START, State};
use crate::engine::{Opponent, Strategy};
use crate::game::Player;
use crate::spec::{Error, Formula, Lasso, Letter};

const LONGEST_SAMPLE: usize = 48;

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

    /// A play in which the loser keeps returning to a few favourite letters.
    fn random_play(&self, rng: &mut Rng) -> Option<Lasso> {
        let (engine, store) = (self.engine, &self.engine.store);
        let (labels, count) = (&store.labels, store.alphabet.len());
        let bias = [0.2, 0.5, 0.5, 0.8][rng.usize(..4)];
        let (lead_in, period) =
            ([0, 1, 3, 6, 10][rng.usize(..5)], [1, 1, 2, 3, 5, 8][rng.usize(..6)]);
        let favourites: Vec<Letter> =
            (0..lead_in + period).map(|_| (0..count).map(|_| rng.f64() < bias).collect()).collect();
        let ranges = store.label(&Formula::and(engine.ranges.clone()));
        let (mut steps, mut seen) = (Vec::new(), Vec::new());
        let (mut memory, mut hope) = (START, START);
        while steps.len() < LONGEST_SAMPLE {
            let time = steps.len();
            let phase = if time < lead_in { time } else { lead_in + (time - lead_in) % period };
            if let Some(loop_start) = seen.iter().position(|&at| at == (memory, hope, phase)) {
                return Some(Lasso { steps, loop_start }.shortest());
            }
            seen.push((memory, hope, phase));
            let allowed = labels.any(self.strategy.live_edges(memory).map(|edge| edge.label));
            let careful = labels.not(engine.blunders(&self.hope, hope, self.winner.opponent()));
            let hopeful = labels.any(self.hope.live_edges(hope).map(|edge| edge.label));
            let narrow = |letters: Label, wish: &Label| {
                Some(labels.and(letters, *wish))
                    .filter(|&both| both != Bdd::FALSE)
                    .unwrap_or(letters)
            };
            let letters = [ranges, careful, hopeful].iter().fold(allowed, narrow);
            let letter = store.pick(letters, favourites[phase].clone());
            let after = |automaton: &Automaton, state: State| {
                let edges = automaton.edges.from(state);
                store.spend(edges.len());
                edges
                    .iter()
                    .find(|edge| store.contains(edge.label, &letter))
                    .map(|edge| edge.target)
            };
            (memory, hope) = (after(&self.strategy, memory)?, after(&self.hope, hope)?);
            steps.push(letter);
        }
        None
    }
}

impl Strategy for Plays<'_> {
    fn play(&self, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let engine = self.engine;
        let best = engine.without_blunders(&self.hope, self.winner.opponent());
        let wish = Formula::and([wish.clone(), Formula::and(engine.ranges.clone()).always()]);
        Ok(engine.common_trace([self.strategy.clone(), Rc::new(best), engine.automaton(&wish)?]))
    }

    fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Lasso> {
        (0..count).filter_map(|_| self.random_play(rng)).collect()
    }

    fn opponent(&self) -> Opponent {
        opponent::of(&self.engine.store, &self.strategy)
    }
}
