//! The four properties of the templates.
//!
//! A game with a pair for each live group would be far too large. The layers are a ranking, so
//! three of the properties come down to inclusions between sets, which are checked here.

use crate::engine::symbolic::Symbolic;
use crate::engine::symbolic::apa::Templates;
use crate::engine::symbolic::model::Side;
use crate::engine::{Properties, Separation};
use crate::spec::Error;

impl Templates {
    pub fn certify(&self, engine: &Symbolic) -> Result<(Properties, Separation), Error> {
        let (space, game, paths) = (&engine.space, &self.game, &self.game.good.paths);
        space.effort.progress.stage("certifying the exact assumption");
        let allowed = space
            .diagrams
            .all(space.ranges[0].iter().cloned())
            .and(&game.region)
            .without(&self.unsafe_moves);
        let staying = game.leading_to(&game.region);
        let mut sufficient = game.region.contains(&[]) && allowed.is_within(&staying);
        let mut implementable = allowed.exists(&game.inputs) == game.region;
        let mut permissive = !self.unsafe_moves.meets(&game.leading_to(paths.region(space)));
        for (goal, layers) in &self.layers {
            let mut reached = goal.and(&game.region);
            for layer in layers {
                let (new, entering) = (layer.states.without(&reached), game.leading_to(&reached));
                let progress = layer.live_group.as_ref().unwrap_or(&allowed).and(&new);
                sufficient &= progress.is_within(&entering) && progress.exists(&game.inputs) == new;
                if let Some(group) = &layer.live_group {
                    implementable &= group.is_within(&allowed);
                    // A good trace comes back to the goal, and can only get in by this group.
                    permissive &=
                        !group.meets(&reached) && entering.without(&reached).is_within(group);
                }
                reached = layer.states.clone();
            }
            sufficient &= reached == game.region;
        }

        // The environment can take a live move whenever it likes, and then go on as it would have.
        // So only the unsafe moves can keep it from what it has declared.
        let hopeful = space.diagrams.all(paths.clusters.iter().cloned()).and(&game.region.primed());
        let promise = Side::safety([space.has_broken(&hopeful).or(&self.unsafe_moves.not())]);
        let owed = Side::all([space.side(&engine.game.assumptions())?, promise]);
        let together =
            engine.separation_of(&owed, &space.side(&space.spec.game_of([]).guarantees())?);
        Ok((
            Properties { sufficient, implementable, permissive, compatible: together.holds() },
            together,
        ))
    }
}
