//! The four properties of an assumption, each computed from its definition.

use std::rc::Rc;

use super::Engine;
use super::board::Winners;
use crate::automaton::{
    Automaton, Goal, Label, START, State, accepted_lasso, product, shortest_path, trim,
};
use crate::game::Player;
use crate::spec::{Error, Lasso, Letter};

/// What an assumption does for a specification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The system wins if the environment keeps it.
    pub sufficient: bool,
    /// It is satisfiable, and the environment can keep it alone wherever it can still hold.
    pub implementable: bool,
    /// Every trace that satisfies the declared assumptions and the guarantees satisfies it.
    pub permissive: bool,
    /// It is implementable together with the declared assumptions.
    pub compatible: bool,
}

impl Properties {
    /// Whether all four hold.
    pub fn all_hold(&self) -> bool {
        self.sufficient && self.implementable && self.permissive && self.compatible
    }
}

/// A point in a play.
#[derive(Debug, Clone)]
pub struct Position {
    pub steps: Vec<Letter>,
    /// A last step of which only the first mover's signals are set yet.
    pub half_step: Option<Letter>,
}

/// Whether the environment can keep a promise alone.
#[derive(Debug, Clone)]
pub enum Separation {
    Holds,
    Unsatisfiable,
    /// Here the promise can still hold, but the system can force it to fail.
    Fails(Position),
}

impl Separation {
    pub fn holds(&self) -> bool {
        matches!(self, Separation::Holds)
    }
}

impl Engine<'_> {
    /// `promise` is trimmed.
    pub fn separation(&self, promise: &Automaton) -> Separation {
        if !promise.is_alive(START) {
            return Separation::Unsatisfiable;
        }
        let game = Winners::new(self, &promise.complement(&self.store));
        // `Some(None)` if the state itself is lost, or else the letters of a class that is.
        let fault = |state: State| -> Option<Option<Label>> {
            if game.system_wins(state) {
                return Some(None);
            }
            let live = self.store.labels.any(promise.live_edges(state).map(|edge| edge.label));
            let mut lost = game
                .board
                .classes(&game.arena, state)
                .filter(|&(class, _)| game.winners[class] == Player::System);
            lost.find(|&(_, letters)| self.store.labels.meet(letters, live))
                .map(|(_, letters)| Some(letters))
        };
        let faults: Vec<_> = promise
            .edges
            .states()
            .map(|state| promise.is_alive(state).then(|| fault(state)).flatten())
            .collect();
        let path = match faults[START] {
            Some(_) => Some(Vec::new()),
            None => {
                shortest_path(&promise.edges, START, |_| true, |edge| faults[edge.target].is_some())
            }
        };
        let Some(path) = path else { return Separation::Holds };
        Separation::Fails(Position {
            half_step: faults[path.last().map_or(START, |edge| edge.target)]
                .flatten()
                .map(|letters| self.store.pick_low(letters)),
            steps: path.iter().map(|edge| self.store.pick_low(edge.label)).collect(),
        })
    }

    /// The separation of `promise` together with the declared assumptions.
    pub fn compatibility(&self, promise: &Rc<Automaton>) -> Result<Separation, Error> {
        let both = product(&self.store, &Goal::all([promise.clone(), self.assumed()?]));
        Ok(self.separation(&trim(&self.store, &both)))
    }

    /// A good trace that `promise` rules out.
    pub fn excluded_trace(&self, promise: &Automaton) -> Result<Option<Lasso>, Error> {
        let goal = Goal::all([Rc::new(promise.complement(&self.store)), self.wanted()?]);
        Ok(accepted_lasso(&self.store, &product(&self.store, &goal)))
    }

    /// The traces that break `promise`, or that `goal` accepts.
    pub fn unless_broken(&self, promise: &Automaton, goal: Rc<Automaton>) -> Automaton {
        product(&self.store, &Goal::any([Rc::new(promise.complement(&self.store)), goal]))
    }

    /// Whether the system can force a trace that breaks `promise`, or that `goal` accepts.
    pub fn wins_assuming(&self, promise: &Automaton, goal: Rc<Automaton>) -> bool {
        Winners::new(self, &self.unless_broken(promise, goal)).system_wins(START)
    }
}
