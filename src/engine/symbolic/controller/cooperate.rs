//! A winning strategy that does not win by making the environment fail, where it has a choice.
//!
//! The system never gives up the last chance of a good trace, if it can win so. While it waits for
//! the environment, it takes the steps that bring its goal nearer, should the environment help.

use super::modes::{Modes, preferring};
use crate::engine::symbolic::Symbolic;
use crate::engine::symbolic::model::{Duty, Game, Tree};
use crate::engine::symbolic::solve::{Arena, Solution};
use crate::game::Player;
use crate::logic::diagram::{Set, next};
use crate::spec::{Error, Role};

impl Symbolic<'_> {
    /// The same game, which the system also loses if it is the one to rule out all good traces.
    fn careful_game(&self, arena: &Arena) -> Result<Game, Error> {
        let (space, diagrams, good) = (&self.space, &self.space.diagrams, self.good(&self.game)?);
        let cube = |role: Role| diagrams.cube(space.bits_of(role).map(next));
        let signals: Vec<usize> = self.space.spec.signals.ids().map(|id| space.bit(id)).collect();
        let registers = good.paths.bits.iter().filter(|bit| !signals.contains(bit));
        let region = good.paths.region(space);
        let onward = region.and(&space.unflagged(&arena.flags)).and(&region.primed());
        let hopeful =
            (good.paths.clusters.iter().fold(onward, |steps, cluster| steps.and(cluster)))
                .exists(&diagrams.cube(registers.map(|&bit| next(bit))));
        let careful =
            if arena.lead.is_some() { hopeful.exists(&cube(Role::Input)) } else { hopeful.clone() };
        let blunders = careful.exists(&cube(Role::Output)).without(&careful);
        let steps = vec![blunders.not(), hopeful.and(&space.flagging(&arena.flags)).not()];
        let mut game = Game { environment: vec![arena.lawful.or(&blunders)], ..arena.game.clone() };
        game.system.push(Duty { steps, flags: Vec::new() });
        Ok(game)
    }

    /// `solution` wins `arena`, the game of the whole specification.
    pub(super) fn cooperative_modes(
        &self,
        arena: &Arena,
        solution: &Solution,
    ) -> Result<Modes<'_>, Error> {
        let (space, diagrams) = (&self.space, &self.space.diagrams);
        let careful = Arena::new(space, &self.careful_game(arena)?);
        let won = careful.solve(space, Player::System, true, true);
        let mut modes = match won.region.contains(&[]) {
            true => Modes::new(space, &careful, &won),
            false => Modes::new(space, arena, solution),
        };
        let tree = Tree::of(&arena.game.condition, &space.effort);
        let mut goals: Vec<Set> = tree.children.iter().map(|child| child.0.clone()).collect();
        if goals.is_empty() || !tree.is_accepting {
            goals = self.good(&self.game)?.paths.condition.justices().unwrap_or_default();
            goals.retain(|goal| {
                goal.support().iter().all(|variable| modes.bits.contains(&(variable / 2)))
            });
        }
        let (after, last) =
            (diagrams.cube(modes.bits.iter().map(|&bit| next(bit))), modes.chosen_last());
        let own: Vec<usize> = space.bits_of(Role::Output).collect();
        let outputs = diagrams.cube(own.iter().copied().map(next));
        let others =
            diagrams.cube(modes.bits.iter().filter(|bit| !own.contains(bit)).map(|&bit| next(bit)));
        for mode in &mut modes.all {
            let Some(goal) = goals.get(mode.counters.first().copied().unwrap_or(0)) else {
                continue;
            };
            let (mut near, mut onward) = (goal.clone(), diagrams.constant(false));
            loop {
                let steps = mode.steps.without(&near).and(&near.primed());
                if steps.is_empty() {
                    break;
                }
                (near, onward) = (near.or(&steps.exists(&after)), onward.or(&steps));
            }
            if let Some(leads) = &mut mode.leads {
                *leads = preferring(leads, &onward.exists(&others), &outputs);
                mode.steps = mode.steps.and(leads);
            }
            mode.steps = preferring(&mode.steps, &onward, &last);
        }
        Ok(modes)
    }
}
