//! Finite patterns of signals, and whether a good trace shows one.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::window::{self, Literal, part};
use crate::automaton::{Automaton, Label, START, State, Store};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The window, at any time.
    Anywhere,
    /// The window, from the first step.
    Initial,
    /// The window, after steps that all satisfy `Stay`. Those follow any step that satisfies
    /// `Trigger`, or start the trace. If `inclusive`, the window's first step satisfies `Stay` too.
    Late { triggered: bool, inclusive: bool },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Trigger,
    Stay,
    Window,
}

pub type Piece = (Part, Literal);

type Targets = Box<[State]>;

/// Finds patterns in the good traces, by following sets of states.
pub struct Matcher {
    wanted: Rc<Automaton>,
    /// For each set of letters, the states that it leads to from each state.
    moves: RefCell<FxHashMap<(Label, State), Targets>>,
}

impl Matcher {
    pub fn new(wanted: Rc<Automaton>) -> Self {
        Matcher { wanted, moves: RefCell::default() }
    }

    /// Adds the new states that `letters` lead to from `state`.
    fn follow(
        &self,
        store: &Store,
        state: State,
        letters: Label,
        seen: &mut [bool],
        reached: &mut Vec<State>,
    ) {
        let mut moves = self.moves.borrow_mut();
        let targets = moves.entry((letters, state)).or_insert_with(|| {
            store.spend(self.wanted.edges.from(state).len());
            self.wanted
                .live_edges(state)
                .filter(|edge| store.labels.meet(edge.label, letters))
                .map(|edge| edge.target)
                .collect()
        });
        store.spend(1);
        reached
            .extend(targets.iter().filter(|&&target| !std::mem::replace(&mut seen[target], true)));
    }

    fn after(&self, store: &Store, states: &[State], letters: Label) -> Vec<State> {
        let (mut seen, mut reached) = (vec![false; self.wanted.edges.state_count()], Vec::new());
        states
            .iter()
            .for_each(|&state| self.follow(store, state, letters, &mut seen, &mut reached));
        reached
    }

    pub fn occurs(&self, store: &Store, shape: Shape, pieces: &[Piece]) -> bool {
        let mut window = part(pieces, Part::Window);
        let mut states: Vec<State> = match shape {
            Shape::Initial | Shape::Late { triggered: false, .. } => vec![START],
            _ => self.wanted.edges.states().filter(|&state| self.wanted.is_alive(state)).collect(),
        };
        if shape == Shape::Anywhere {
            window = window::aligned(&window);
        }
        if let Shape::Late { triggered, inclusive } = shape {
            if triggered {
                states =
                    self.after(store, &states, window::bdd(store, &part(pieces, Part::Trigger)));
            }
            let stay = part(pieces, Part::Stay);
            let (letters, mut seen, mut next) =
                (window::bdd(store, &stay), vec![false; self.wanted.edges.state_count()], 0);
            states.iter().for_each(|&state| seen[state] = true);
            while let Some(&state) = states.get(next) {
                self.follow(store, state, letters, &mut seen, &mut states);
                next += 1;
            }
            window.extend(stay.into_iter().filter(|_| inclusive));
        }
        for offset in 0..=window::last_offset(&window) {
            states = self.after(store, &states, window::step(store, &window, offset));
        }
        !states.is_empty()
    }
}
