//! UnsafeA: the moves of the environment that leave the cooperative region.

use super::Cooperation;
use crate::engine::symbolic::model::Space;
use crate::logic::diagram::Set;

pub fn of(space: &Space, game: &Cooperation) -> Set {
    let moves = space.diagrams.all(space.ranges[0].iter().cloned()).and(&game.region);
    moves.without(&game.leading_to(&game.region))
}
