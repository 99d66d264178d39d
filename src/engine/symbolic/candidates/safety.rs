//! A clause against a move after which no good trace is left.

use super::Round;
use crate::engine::Sample;
use crate::logic::diagram::{Set, next, now};
use crate::logic::phrase::negated;
use crate::logic::{Slot, Vocabulary, cube_around, undelayed, visible_operands};
use crate::spec::{Error, Formula, Role};

const MOST_MOVES: usize = 4;
/// The orders in which a cube is told to do without variables.
const ORDERS: usize = 3;
/// How often a cube is narrowed so that it leaves the environment a move everywhere.
const MOST_NARROWINGS: usize = 4;

impl Round<'_> {
    fn slots(&self, is_first: bool) -> Vec<Slot> {
        let signals = &self.engine.space.spec.signals;
        let of = |role: Role, delay: usize| {
            self.variables
                .iter()
                .filter(move |&&id| signals[id].role == role)
                .map(move |&id| (id, delay))
        };
        let earlier = of(Role::Output, 0).chain(of(Role::Input, 0)).filter(|_| !is_first);
        earlier.chain(of(Role::Input, 1)).collect()
    }

    fn variables_of(&self, slots: &[Slot]) -> Vec<usize> {
        let space = &self.engine.space;
        let each = |&(id, delay): &Slot| {
            space.spec.signals[id].bits.iter().map(move |&bit| {
                if delay == 0 { now(space.bit(bit)) } else { next(space.bit(bit)) }
            })
        };
        slots.iter().flat_map(each).collect()
    }

    /// The moves of `moves` in the first step or in the others, as far as `slots` tell them apart.
    fn seen_through(&self, moves: &Set, slots: &[Slot], is_first: bool) -> Set {
        let (space, visible) = (&self.engine.space, self.variables_of(slots));
        let hidden =
            (0..2 * space.diagrams.bit_count()).filter(|variable| !visible.contains(variable));
        let when = if is_first {
            space.point(&Vec::new(), &Vec::from_iter(0..space.diagrams.bit_count()))
        } else {
            space.begun.clone()
        };
        moves.and_exists(&when, &space.diagrams.cube(hidden))
    }

    /// The shortest cube with `point` and without `spared`.
    fn cube(&self, slots: &[Slot], point: &Set, spared: &Set) -> Option<Formula> {
        let space = &self.engine.space;
        let attempt = |order: usize| {
            let mut slots = slots.to_vec();
            let earlier = slots.iter().filter(|slot| slot.1 == 0).count();
            match order {
                0 => {}
                1 => slots[..earlier].reverse(),
                _ => self.screen.rng.borrow_mut().shuffle(&mut slots),
            }
            let mut vocabulary = Vocabulary::new(&space.spec.signals, slots);
            vocabulary
                .conditions
                .retain(|condition| condition.length() == 1 || condition.size() < 40);
            cube_around(space, &space.spec.signals, &vocabulary, (point, spared))
        };
        (0..ORDERS).map_while(attempt).min_by_key(|cube| self.screen.cost(cube))
    }

    /// That the cube does not happen, with the latest input as the conclusion.
    fn clause(&self, cube: &Formula, is_first: bool) -> Result<Formula, Error> {
        let mut parts = visible_operands(cube, true).to_vec();
        parts.sort_by_key(|part| !part.is_boolean());
        let at_once = parts
            .iter()
            .map(|part| part.under(crate::spec::Op::Next).cloned())
            .collect::<Option<Vec<_>>>();
        let rule = |parts: &[Formula]| match parts {
            [premises @ .., last] => {
                let (delay, last) = undelayed(last);
                Formula::and(premises.to_vec()).implies(&negated(last).delayed(delay))
            }
            [] => Formula::constant(false),
        };
        Ok(match at_once {
            Some(parts) if is_first => rule(&parts),
            Some(parts) if self.screen.permits(&rule(&parts).always())? => rule(&parts).always(),
            Some(_) | None => rule(&parts).always(),
        })
    }

    /// The moves that the clauses so far leave, and the declared assumptions if they count.
    fn left_open(&self, slots: &[Slot], is_first: bool) -> Result<Set, Error> {
        let (space, declared) = (&self.engine.space, self.engine.game.assumptions());
        let declared = self.screen.demands.compatible.then_some(declared);
        let side = space.side(&Formula::and(self.clauses.iter().cloned().chain(declared)))?;
        let open = space
            .diagrams
            .all(space.clusters(&side.steps).into_iter().chain(space.ranges[0].iter().cloned()));
        Ok(self.seen_through(&open.and(&space.states), slots, is_first))
    }

    pub fn against_fatal_moves(&self, samples: &[Sample]) -> Result<Option<Formula>, Error> {
        let (space, mut samples) = (&self.engine.space, Vec::from_iter(samples));
        samples.sort_by_key(|sample| sample.steps.len());
        let safe = self.game.leading_to(&self.game.region);
        let (mut seen, mut spared_at, mut best) = (Vec::new(), [None, None], None::<Formula>);
        for sample in samples {
            let is_first = sample.steps.len() == 1;
            let (slots, last) =
                (self.slots(is_first), &sample.steps[sample.steps.len().saturating_sub(2)..]);
            let literal = |&(id, delay): &Slot| {
                let letter = &last[delay.min(last.len() - 1)];
                space.spec.signals[id].bits.iter().map(move |bit| letter[bit.index()])
            };
            let point = space
                .diagrams
                .point(self.variables_of(&slots).into_iter().zip(slots.iter().flat_map(literal)));
            let mut spared: Set = spared_at[usize::from(is_first)]
                .get_or_insert_with(|| self.seen_through(&safe, &slots, is_first))
                .clone();
            if point.meets(&spared) || seen.iter().any(|cube: &Set| point.is_within(cube)) {
                continue;
            }
            if seen.len() == MOST_MOVES || (best.is_some() && seen.len() > 1) {
                break;
            }
            seen.push(point.clone());
            for _ in 0..MOST_NARROWINGS {
                let Some(cube) = self.cube(&slots, &point, &spared) else { break };
                let clause = self.clause(&cube, is_first)?;
                if self.screen.can_keep_with(self.clauses, &clause)? {
                    seen.splice(seen.len() - 1.., [space.set(&cube, 1)]);
                    best = best
                        .into_iter()
                        .chain([clause])
                        .min_by_key(|clause| self.screen.cost(clause));
                    break;
                }
                let (open, inputs) = (
                    self.left_open(&slots, is_first)?,
                    space.diagrams.cube(space.bits_of(Role::Input).map(next)),
                );
                let last_moves = open.without(&open.without(&space.set(&cube, 1)).exists(&inputs));
                if last_moves.is_empty() || last_moves.meets(&point) {
                    break;
                }
                spared = spared.or(&last_moves);
            }
        }
        Ok(best)
    }
}
