//! Whether the environment can keep a promise alone, from every position at which it can still hold.

use super::Symbolic;
use super::model::{Condition, Duty, Game, Side, State, arrival};
use super::solve::{Arena, Paths};
use crate::engine::{Position, Separation};
use crate::game::Player;
use crate::logic::diagram::{Set, next};
use crate::spec::{Error, Formula, Role};

impl Symbolic<'_> {
    /// Whether it can from every state, and not only from those where the promise can still hold.
    pub(super) fn is_always_keepable(&self, promise: &Formula) -> Result<bool, Error> {
        let (space, side) = (&self.space, self.space.side(promise)?);
        let arena = Arena::new(
            space,
            &Game {
                environment: side.steps.clone(),
                system: Vec::new(),
                condition: side.condition.not(),
            },
        );
        if !arena.solve(space, Player::System, false, false).region.is_empty() {
            return Ok(false);
        }
        // Nor may a move that is lawful by itself leave the promise to the system's answer.
        let outputs = space.diagrams.cube(space.bits_of(Role::Output).map(next));
        Ok(arena.lead.is_some() || arena.lawful.exists(&outputs) == arena.lawful)
    }

    pub(super) fn separation_of(&self, promise: &Side, given: &Side) -> Separation {
        self.separation_among(promise, given, &Paths::new(&self.space, &[given, promise], None))
    }

    /// Among the positions of `possible`, whose traces satisfy both sides.
    pub(super) fn separation_among(
        &self,
        promise: &Side,
        given: &Side,
        possible: &Paths,
    ) -> Separation {
        let (space, diagrams) = (&self.space, &self.space.diagrams);
        let region = possible.region(space);
        if !region.contains(&[]) {
            return Separation::Unsatisfiable;
        }
        // A breach wins for the system at once, unless it still has something to keep after that.
        let kept = diagrams.all(space.clusters(&promise.steps));
        let is_free = given.steps.is_empty() && given.condition == Condition::constant(true);
        let (environment, breach, intact) = match is_free || kept.is_full() {
            true => (promise.steps.clone(), promise.condition.not(), diagrams.constant(true)),
            false => {
                let intact = space.has_broken(&kept).not();
                (Vec::new(), promise.condition.staying_in(&intact).not(), intact)
            }
        };
        let system = vec![Duty { steps: given.steps.clone(), flags: Vec::new() }];
        let arena = Arena::new(
            space,
            &Game {
                environment,
                system,
                condition: Condition::junction(true, [given.condition.clone(), breach]),
            },
        );
        let won = arena.solve(space, Player::System, false, false).region;
        let faulty = won.given(&intact).and(region);
        // Under Moore semantics, a state from which the system has a winning move is won.
        let mut moves = diagrams.constant(false);
        if arena.lead.is_none() {
            let hopeful = possible.answers(space).apply(&region.primed());
            moves = arena.answerable(&won).given(&intact).and(&hopeful);
        }
        let near = faulty.or(&moves.exists(&arena.inputs));
        if near.is_empty() {
            return Separation::Holds;
        }
        let rings = possible.rings(space, |ring| ring.meets(&near));
        match rings.last().filter(|last| !last.is_empty()) {
            None => Separation::Holds,
            Some(last) if last.meets(&faulty) => {
                Separation::Fails(self.position(possible, &rings, &last.and(&faulty), false))
            }
            Some(last) => {
                Separation::Fails(self.position(possible, &rings, &last.and(&moves), true))
            }
        }
    }

    /// A shortest way to one of `ends`, which are in the last of the rings.
    fn position(&self, paths: &Paths, rings: &[Set], ends: &Set, is_mid_step: bool) -> Position {
        let space = &self.space;
        let member = |set: &Set| {
            let mut values = space.step_from(&Vec::new(), &[]);
            set.pick(&mut values);
            (values.iter().copied().step_by(2).collect::<State>(), values)
        };
        let (mut state, values) = member(ends);
        let mut steps = Vec::new();
        for ring in rings.iter().rev().skip(1) {
            steps.push(space.letter(&state));
            state = member(&paths.before(&space.point(&state, &paths.bits)).and(ring)).0;
        }
        steps.reverse();
        Position { steps, half_step: is_mid_step.then(|| space.letter(&arrival(&values))) }
    }
}
