//! The explicit back end's answers about a realizable specification.

use std::rc::Rc;

use super::Explicit;
use super::board::Winners;
use crate::automaton::{Automaton, Bdd, Edge, Goal, START, State, product, trim};
use crate::engine::{Engine, Separation, Synthesis, Synthesized};
use crate::game::Player;
use crate::spec::{Contract, Error, Formula, Lasso, Section};

impl Explicit<'_> {
    /// The traces that stay among the positions from which the system wins `goal`.
    fn within_winning_region(&self, goal: &Automaton) -> Automaton {
        let (labels, game) = (&self.store.labels, Winners::new(self, goal));
        let (mut region, lost) = (Automaton::default(), State::new(goal.edges.state_count()));
        for state in goal.edges.states() {
            let classes = game.board.classes(&game.arena, state);
            let won = classes.filter(|&(class, _)| game.winners[class] == Player::System);
            let openings = labels.any(won.map(|(_, letters)| letters));
            let edges: Vec<Edge> = (goal.edges.from(state).iter())
                .filter(|edge| game.system_wins(edge.target))
                .map(|edge| Edge::plain(labels.and(edge.label, openings), edge.target))
                .collect();
            let others = labels.not(labels.any(edges.iter().map(|edge| edge.label)));
            region.push(Bdd::TRUE, edges.into_iter().chain([Edge::plain(others, lost)]));
        }
        region.push_sink(false);
        if game.system_wins(START) { region } else { Automaton::constant(false) }
    }
}

impl Synthesis for Explicit<'_> {
    fn wins_with_duty(&self, duty: &Formula) -> Result<bool, Error> {
        if !self.game.has_automaton() {
            return self.system_wins(&self.game.clone().with(Section::Guarantee, duty.clone()));
        }
        let both = Goal::all([self.winning()?, self.automaton(duty)?]);
        self.wins_verified(&product(&self.store, &both))
    }

    fn winning_trace(&self, contract: &Contract, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let region = Rc::new(self.within_winning_region(&*self.won_traces(contract)?));
        Ok(self.common_trace([self.automaton(wish)?, self.good_traces(contract)?, region]))
    }

    fn controller(&self) -> Result<Option<Synthesized>, Error> {
        self.build_controller()
    }

    fn separation_within(
        &self,
        promise: &Formula,
        given: &Formula,
        context: &Formula,
    ) -> Result<Separation, Error> {
        let in_range = |formula: &Formula, range: &Formula| {
            self.automaton(&Formula::and([formula.clone(), range.always()]))
        };
        let [inputs, outputs] = &self.ranges;
        let given = in_range(given, outputs)?;
        let possible = Goal::all([given.clone(), in_range(context, inputs)?]);
        let possible = trim(&self.store, &product(&self.store, &possible));
        Ok(self.nearest_loss(&possible, &self.unless_broken(&given, in_range(promise, inputs)?)))
    }
}
