//! A winning strategy as the automaton of the plays that follow it.

use rustc_hash::FxHashMap;

use super::{Explicit, ParityBoard, solve_verified};
use crate::automaton::{Automaton, Bdd, Edge, Label, START, State, merge_parallel};
use crate::game::{Player, Vertex};
use crate::spec::Error;

impl Explicit<'_> {
    /// The letters at `state` with which `player` gives up the last chance of a trace that the
    /// trimmed `hope` accepts.
    pub fn blunders(&self, hope: &Automaton, state: State, player: Player) -> Label {
        let labels = &self.store.labels;
        let live = labels.any(hope.live_edges(state).map(|edge| edge.label));
        let fair_start = self.first_part(live);
        if player == self.first_mover() {
            labels.not(fair_start)
        } else {
            labels.without(fair_start, live)
        }
    }

    /// The plays in which `player` tries its best: it makes no blunder before the other has.
    pub fn without_blunders(&self, hope: &Automaton, player: Player) -> Automaton {
        let count = hope.edges.state_count();
        let mut plays = Automaton::default();
        for state in hope.edges.states() {
            let ends = [(player, count), (player.opponent(), count + 1)];
            let ends = ends
                .map(|(who, sink)| Edge::plain(self.blunders(hope, state, who), State::new(sink)));
            match hope.is_alive(state) {
                true => plays.push(
                    Bdd::TRUE,
                    hope.live_edges(state)
                        .map(|edge| Edge::plain(edge.label, edge.target))
                        .chain(ends),
                ),
                false => plays.push_sink(true),
            }
        }
        plays.push_sink(false);
        plays.push_sink(true);
        plays
    }

    /// The plays in which `player` follows a winning strategy, if there is one, in the game where
    /// the system wants a trace that `goal` accepts. Where several letters do equally well, the
    /// strategy allows them all.
    pub fn strategy_for(
        &self,
        goal: &Automaton,
        player: Player,
    ) -> Result<Option<Automaton>, Error> {
        self.strategy_on(&ParityBoard::new(self, goal), player)
    }

    pub fn strategy_on(
        &self,
        board: &ParityBoard,
        player: Player,
    ) -> Result<Option<Automaton>, Error> {
        let solution = solve_verified(&board.game)?;
        if solution.winners[0] != player {
            return Ok(None);
        }
        let allows = |from: Vertex, to: Vertex| {
            board.game.arena.owner(from) != player || solution.strategy[from] == Some(to)
        };
        let (deviated, labels) = (State::new(1), &self.store.labels);
        let mut states = vec![Some(START), None];
        let mut numbers = FxHashMap::from_iter([(START, START)]);
        let mut plays = Automaton::default();
        while let Some(&state) = states.get(plays.conditions.len()) {
            let Some(state) = state else {
                plays.push_sink(false);
                continue;
            };
            let mut edges = Vec::new();
            for step in
                board.steps(labels, state, |class| allows(Vertex::new(state.index()), class))
            {
                if allows(step.class, step.arrival) {
                    let target = *numbers.entry(step.edge.target).or_insert_with(|| {
                        states.push(Some(step.edge.target));
                        State::new(states.len() - 1)
                    });
                    edges.push(Edge::plain(step.edge.label, target));
                }
            }
            edges.push(Edge::plain(
                labels.not(labels.any(edges.iter().map(|edge| edge.label))),
                deviated,
            ));
            merge_parallel(labels, &mut edges);
            plays.push(Bdd::TRUE, edges);
        }
        Ok(Some(plays))
    }
}
