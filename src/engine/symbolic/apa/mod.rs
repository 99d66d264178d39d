//! The paper's algorithm on BDDs, for good traces that have to meet each of some goals again and again.
//!
//! That is the game for the assumptions and the guarantees of a GR(1) design, with the justices of
//! both players as goals. A vertex of the environment is a state, and its edges are its moves: a state
//! with the next inputs. The cooperative region is where a good trace starts, and only the part of
//! it that good traces reach is looked at. There are no co-live edges, as a Büchi game has none.

mod live;
mod unsafe_moves;

use std::rc::Rc;

use super::model::{Relation, Space};
use super::solve::Good;
use crate::logic::diagram::{Set, next};
use crate::spec::{Role, Turn};
use live::Layer;

/// The game in which both players try for a good trace.
pub struct Cooperation {
    pub good: Rc<Good>,
    answers: Relation,
    /// The cooperative region.
    pub region: Set,
    /// The variables of a move.
    pub inputs: Set,
}

impl Cooperation {
    pub fn new(space: &Space, good: Rc<Good>) -> Cooperation {
        Cooperation {
            inputs: space.diagrams.cube(space.bits_of(Role::Input).map(next)),
            answers: good.paths.answers(space),
            region: good.paths.reachable(space).clone(),
            good,
        }
    }

    /// The moves from the region that the system can answer with a good step into `states`.
    pub fn leading_to(&self, states: &Set) -> Set {
        self.answers.apply(&states.primed()).and(&self.region)
    }
}

pub struct Templates {
    pub game: Cooperation,
    pub unsafe_moves: Set,
    /// For each goal, how the system comes to win from ever more of the region.
    pub layers: Vec<(Set, Vec<Layer>)>,
}

impl Templates {
    /// `None` if the system moves first, or the good traces have another kind of condition.
    pub fn of(space: &Space, good: Rc<Good>) -> Option<Templates> {
        let goals = good.side.condition.justices().filter(|_| space.spec.turn == Turn::Mealy)?;
        space.effort.progress.stage("computing the exact assumption");
        let game = Cooperation::new(space, good);
        let unsafe_moves = unsafe_moves::of(space, &game);
        let layers =
            goals.into_iter().map(|goal| (goal.clone(), live::layers(&game, &goal))).collect();
        Some(Templates { game, unsafe_moves, layers })
    }

    /// Each live group: if the states that it starts from recur, one of its moves has to.
    pub fn live_groups(&self) -> impl Iterator<Item = &Set> {
        self.layers
            .iter()
            .flat_map(|(_, layers)| layers)
            .filter_map(|layer| layer.live_group.as_ref())
    }
}
