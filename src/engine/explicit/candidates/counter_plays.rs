//! The plays in which the environment's winning strategy meets a system that tries its best.
//!
//! None of them is a good trace, so each is something that a permissive assumption may rule out.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::automaton::{Automaton, Bdd, Cycles, Edge, Label, START, State, Store, shortest_path};
use crate::engine::explicit::Explicit;
use crate::game::Player;
use crate::spec::{Lasso, Letter};

pub struct CounterPlays {
    /// Only the steps after which a good trace is still possible, with that automaton's marks.
    pub plays: Automaton,
    /// The state of the good traces' automaton that each state here is paired with.
    pub origins: Vec<State>,
    /// At each state, the strategy's moves that leave no good trace.
    fatal: Vec<Label>,
}

/// Random choices give variety. The first attempt takes low signals, which read best.
fn letter(store: &Store, label: Label, rng: Option<&mut Rng>) -> Letter {
    match rng {
        Some(rng) => store.pick(label, (0..store.alphabet.len()).map(|_| rng.bool()).collect()),
        None => store.pick_low(label),
    }
}

impl CounterPlays {
    pub fn new(engine: &Explicit, strategy: &Automaton, wanted: &Automaton) -> CounterPlays {
        let labels = &engine.store.labels;
        let (mut pairs, mut numbers) =
            (vec![(START, START)], FxHashMap::from_iter([((START, START), START)]));
        let (mut plays, mut fatal) = (Automaton::default(), Vec::new());
        while let Some(&(memory, state)) = pairs.get(fatal.len()) {
            let mut edges = Vec::new();
            for chosen in strategy.live_edges(memory) {
                engine.store.spend(wanted.edges.from(state).len());
                for good in
                    wanted.live_edges(state).filter(|good| labels.meet(chosen.label, good.label))
                {
                    let target =
                        *numbers.entry((chosen.target, good.target)).or_insert_with_key(|&pair| {
                            pairs.push(pair);
                            State::new(pairs.len() - 1)
                        });
                    edges.push(Edge {
                        label: labels.and(chosen.label, good.label),
                        target,
                        colour: good.colour,
                    });
                }
            }
            plays.push(Bdd::TRUE, edges);
            let allowed = labels.any(strategy.live_edges(memory).map(|edge| edge.label));
            fatal.push(labels.and(allowed, engine.blunders(wanted, state, Player::Environment)));
        }
        CounterPlays { plays, origins: pairs.into_iter().map(|(_, state)| state).collect(), fatal }
    }

    fn path_to(&self, from: State, is_goal: impl Fn(State) -> bool) -> Option<Vec<Edge>> {
        if is_goal(from) {
            return Some(Vec::new());
        }
        shortest_path(&self.plays.edges, from, |_| true, |edge| is_goal(edge.target))
    }

    fn wander(&self, from: State, steps: usize, rng: &mut Rng) -> Vec<Edge> {
        let mut here = from;
        let mut step =
            || rng.choice(self.plays.edges.from(here)).inspect(|edge| here = edge.target).copied();
        (0..steps).map_while(|_| step()).collect()
    }

    /// Up to `count` finite plays that end with a fatal move of the environment, a shortest first.
    pub fn fatal_plays(&self, store: &Store, count: usize, rng: &mut Rng) -> Vec<Vec<Letter>> {
        let mut plays = Vec::new();
        for attempt in 0..count {
            let mut path = self.wander(START, attempt, rng);
            let end = |path: &[Edge]| path.last().map_or(START, |edge| edge.target);
            let Some(rest) = self.path_to(end(&path), |state| self.fatal[state] != Bdd::FALSE)
            else {
                continue;
            };
            path.extend(rest);
            let labels = path.iter().map(|edge| edge.label).chain([self.fatal[end(&path)]]);
            let play =
                labels.map(|label| letter(store, label, (attempt > 0).then_some(rng))).collect();
            if !plays.contains(&play) {
                plays.push(play);
            }
        }
        plays
    }

    /// The components that no play leaves, nearest first, each sorted.
    pub fn dead_ends(&self, store: &Store) -> Vec<Vec<State>> {
        let mut ends = Vec::new();
        for component in Cycles::new(store, &self.plays).components([START]).iter() {
            let mut states = component.to_vec();
            states.sort_unstable();
            let mut edges =
                states.iter().flat_map(|&state| self.plays.edges.from(state)).peekable();
            if edges.peek().is_some()
                && edges.all(|edge| states.binary_search(&edge.target).is_ok())
            {
                ends.push(states);
            }
        }
        ends.sort();
        ends
    }

    /// Plays that end in `dead_end`, with loops of growing length.
    pub fn endless_plays(&self, store: &Store, dead_end: &[State], rng: &mut Rng) -> Vec<Lasso> {
        let Some(prefix) = self.path_to(START, |state| dead_end.binary_search(&state).is_ok())
        else {
            return Vec::new();
        };
        let entry = prefix.last().map_or(START, |edge| edge.target);
        let mut plays = Vec::new();
        for (attempt, steps) in [1, 1, 1, 2, 3, 4, 6, 12].into_iter().enumerate() {
            let mut cycle = self.wander(entry, steps, rng);
            let here = cycle.last().map_or(entry, |edge| edge.target);
            cycle.extend(self.path_to(here, |state| state == entry).unwrap_or_default());
            let steps = prefix
                .iter()
                .chain(&cycle)
                .map(|edge| letter(store, edge.label, (attempt > 0).then_some(rng)));
            let play = Lasso { steps: steps.collect(), loop_start: prefix.len() };
            if !plays.contains(&play) {
                plays.push(play);
            }
        }
        plays
    }
}
