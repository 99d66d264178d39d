//! LiveA: grow the system's attractor, and where it stalls, ask for the moves that would enter it.

use super::Cooperation;
use crate::logic::diagram::Set;

/// The states from which the goal is reached, after one more step back.
pub struct Layer {
    pub states: Set,
    /// The moves that the new states need, unless the system can force its way from them.
    pub live_group: Option<Set>,
}

pub fn layers(game: &Cooperation, goal: &Set) -> Vec<Layer> {
    let forbidden = game.leading_to(&game.region).not();
    let (mut reached, mut layers) = (goal.and(&game.region), Vec::new());
    while reached != game.region {
        let entering = game.leading_to(&reached).without(&reached);
        let forced =
            forbidden.or_forall(&entering, &game.inputs).and(&game.region).without(&reached);
        let live_group = forced.is_empty().then_some(entering);
        reached =
            reached.or(&live_group.as_ref().map_or(forced, |moves| moves.exists(&game.inputs)));
        layers.push(Layer { states: reached.clone(), live_group });
    }
    layers
}
