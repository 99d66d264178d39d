//! Whether the environment can keep a promise alone, from every position at which it can still hold.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Explicit;
use super::board::Winners;
use crate::automaton::{Automaton, Bdd, Goal, Label, START, State, product, trim};
use crate::engine::{Position, Separation};
use crate::game::Player;
use crate::spec::{Error, Formula};

/// A state of the automaton of what can still hold, and one of the game.
type Pair = (State, State);

impl Explicit<'_> {
    /// `promise` is trimmed.
    pub fn separation_of(
        &self,
        promise: Rc<Automaton>,
        given: &Formula,
    ) -> Result<Separation, Error> {
        let (store, given) = (&self.store, Formula::and([given.clone(), self.ranges[1].always()]));
        if given.as_const() == Some(true) {
            return Ok(self.nearest_loss(&promise, &promise));
        }
        let given = self.automaton(&given)?;
        let possible = trim(store, &product(store, &Goal::all([given.clone(), promise.clone()])));
        Ok(self.nearest_loss(&possible, &self.unless_broken(&given, promise)))
    }

    /// Searches the live part of `possible` for a position from which the system can keep `owed`
    /// from accepting.
    pub(super) fn nearest_loss(&self, possible: &Automaton, owed: &Automaton) -> Separation {
        if !possible.is_alive(START) {
            return Separation::Unsatisfiable;
        }
        let (store, labels) = (&self.store, &self.store.labels);
        let game = Winners::new(self, &owed.complement(store));
        // `Some(None)` if the state itself is lost, or else the letters of a class that is.
        let fault = |(hope, state): Pair| -> Option<Option<Label>> {
            if game.system_wins(state) {
                return Some(None);
            }
            let live =
                self.first_part(labels.any(possible.live_edges(hope).map(|edge| edge.label)));
            (game.board.classes(&game.arena, state))
                .filter(|&(class, _)| game.winners[class] == Player::System)
                .map(|(_, letters)| labels.and(letters, live))
                .find(|&letters| letters != Bdd::FALSE)
                .map(Some)
        };
        // Each with the visit that it was reached from, and the letters of that step.
        let mut visits: Vec<(Pair, usize, Label)> = vec![((START, START), 0, Bdd::TRUE)];
        let (mut seen, mut next) = (FxHashSet::from_iter([(START, START)]), 0);
        while let Some(&(pair @ (hope, state), ..)) = visits.get(next) {
            if let Some(half_step) = fault(pair) {
                let back = std::iter::successors(Some(next), |&at| Some(visits[at].1));
                let mut steps: Vec<_> =
                    back.take_while(|&at| at > 0).map(|at| store.pick_low(visits[at].2)).collect();
                steps.reverse();
                let half_step = half_step.map(|letters| store.pick_low(letters));
                return Separation::Fails(Position { steps, half_step });
            }
            for edge in possible.live_edges(hope) {
                let is_same = std::ptr::eq(possible, owed);
                let others =
                    if is_same { std::slice::from_ref(edge) } else { owed.edges.from(state) };
                store.spend(others.len());
                for other in others.iter().filter(|other| labels.meet(edge.label, other.label)) {
                    if seen.insert((edge.target, other.target)) {
                        let letters = labels.and(edge.label, other.label);
                        visits.push(((edge.target, other.target), next, letters));
                    }
                }
            }
            next += 1;
        }
        Separation::Holds
    }
}
