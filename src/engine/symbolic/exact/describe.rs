//! The templates as conditions over the design's variables.

use crate::engine::symbolic::Symbolic;
use crate::engine::symbolic::apa::Templates;
use crate::engine::symbolic::model::Space;
use crate::engine::{Description, LiveGroup, Occasion};
use crate::logic::diagram::{Set, next, now};
use crate::logic::{Vocabulary, cover, visible_operands};
use crate::spec::{Error, Formula};

/// In the cover of one set.
const MOST_CUBES: usize = 200;

/// A formula for `lower` that stays within `upper`.
fn condition(space: &Space, lower: &Set, upper: &Set) -> Result<Formula, Error> {
    let signals = &space.spec.signals;
    let used = [lower.support(), upper.support()].concat();
    let is_used = |&(id, delay): &(_, usize)| {
        let variable: &crate::spec::Variable = &signals[id];
        variable.bits.iter().any(|&bit| {
            used.contains(&if delay == 0 { now(space.bit(bit)) } else { next(space.bit(bit)) })
        })
    };
    let mut slots: Vec<_> = [0, 1]
        .into_iter()
        .flat_map(|delay| signals.variables().map(move |id| (id, delay)))
        .filter(is_used)
        .collect();
    slots.sort_by_key(|&(id, delay)| {
        (!signals[id].is_generated, delay, signals[id].role == crate::spec::Role::Input)
    });
    cover(space, signals, &Vocabulary::new(signals, slots), (lower, upper), MOST_CUBES).ok_or_else(
        || Error::Limit("the exact assumption is too large to write over the variables".into()),
    )
}

fn occasions(formula: &Formula) -> Vec<Occasion> {
    let alternatives =
        visible_operands(formula, false).iter().filter(|one| one.as_const() != Some(false));
    alternatives.map(|condition| Occasion { situation: 0, condition: condition.clone() }).collect()
}

impl Templates {
    pub fn describe(&self, engine: &Symbolic) -> Result<Description, Error> {
        let (space, game) = (&engine.space, &self.game);
        space.effort.progress.stage("describing the exact assumption");
        let (later, first) = (
            |set: &Set| set.given(&space.begun),
            |set: &Set| set.given(&space.point(&Vec::new(), &game.good.paths.bits)),
        );
        let safe = game.leading_to(&game.region);
        // What the declared assumptions forbid already goes without saying.
        let declared = engine.good(&space.spec.game_of(space.spec.assumptions()))?;
        let new = self
            .unsafe_moves
            .and(&declared.paths.answers(space).apply(&space.diagrams.constant(true)));
        let mut live = Vec::new();
        for group in self.live_groups().filter(|group| group.meets(&space.begun)) {
            let sources = group.exists(&game.inputs);
            let others = safe.and(&sources).without(group);
            live.push(LiveGroup {
                trigger: Vec::new(),
                sources: occasions(&condition(
                    space,
                    &later(&sources),
                    &later(&game.region.implies(&sources)),
                )?),
                moves: occasions(&condition(
                    space,
                    &later(group),
                    &later(&others.or(&safe.without(&sources)).not()),
                )?),
            });
        }
        let at_start = condition(space, &first(&new).unprimed(), &first(&safe).unprimed().not())?;
        Ok(Description {
            situations: Vec::new(),
            never_first: occasions(&at_start),
            never: occasions(&condition(space, &later(&new), &later(&safe).not())?),
            declared: Vec::new(),
            finitely_often: Vec::new(),
            live,
        })
    }
}
