//! A game's steps, ready for fixpoints.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fixpoint::{Solution, Solver};
use crate::engine::symbolic::model::{Game, Relation, Space, State, Tree};
use crate::game::Player;
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Role, Turn};

/// The predecessors that are remembered. Nested fixpoints ask for the same ones again and again.
const MOST_REMEMBERED: usize = 64;

/// The levels of the Zielonka tree of a GR(1) condition.
const GR1_HEIGHT: usize = 3;
/// The search for the reachable states gives up after this much work.
const REACHABILITY_WORK: usize = 3_000_000;

pub struct Arena {
    pub game: Game,
    /// The clusters of what the system must keep, and of the rules of the registers.
    pub answers: Vec<Set>,
    /// The steps in which the environment keeps its part.
    pub lawful: Set,
    pub bits: Vec<usize>,
    pub flags: Vec<usize>,
    /// The clusters of `answers` in which the system has a choice, with that choice quantified.
    relation: Relation,
    /// The other clusters. They speak only of the state and of what is chosen before the answer.
    preconditions: Vec<Set>,
    /// Where those hold for every move of the environment that is not `excused`.
    guard: Set,
    /// The moves of the environment that let the system win at once.
    excused: Set,
    pub inputs: Set,
    /// Under Moore semantics: the outputs in range, and their variables.
    pub lead: Option<(Set, Set)>,
    known: RefCell<FxHashMap<Set, Set>>,
}

impl Arena {
    pub fn new(space: &Space, game: &Game) -> Arena {
        let diagrams = &space.diagrams;
        let flags: Vec<usize> = game
            .system
            .iter()
            .map(|duty| duty.flags.clone())
            .max_by_key(Vec::len)
            .unwrap_or_default();
        let duties = game.system.iter().flat_map(|duty| &duty.steps);
        let (mut answers, mut bits) =
            space.rules_for(duties.chain(&game.environment).chain(game.condition.sets()));
        bits.extend(flags.iter().filter(|flag| !bits.contains(flag)).collect::<Vec<_>>());
        answers.extend(flags.iter().map(|&flag| {
            diagrams.literal(now(flag), true).implies(&diagrams.literal(next(flag), true))
        }));
        answers = space.clusters(&answers);
        let in_range = diagrams.all(space.ranges[1].iter().cloned());
        let outputs: Vec<usize> = space.bits_of(Role::Output).collect();
        let (inputs, is_moore) =
            (Vec::from_iter(space.bits_of(Role::Input)), space.spec.turn == Turn::Moore);
        let chosen_last: FxHashSet<usize> = (bits.iter())
            .filter(|bit| !(inputs.contains(bit) || (is_moore && outputs.contains(bit))))
            .map(|&bit| next(bit))
            .collect();
        // A duty with no choice in it, such as an invariant of the state, is the same in every
        // predecessor. In the relation it would be multiplied with each set of next states.
        let mut preconditions = Vec::new();
        for duty in &game.system {
            let flagging = space.flagging(&duty.flags);
            let (with_choice, without): (Vec<Set>, Vec<Set>) =
                duty.steps.iter().cloned().partition(|steps| {
                    !duty.flags.is_empty()
                        || space
                            .support(steps)
                            .iter()
                            .any(|variable| chosen_last.contains(variable))
                });
            answers.extend(space.clusters(&with_choice).iter().map(|cluster| flagging.or(cluster)));
            preconditions.extend(space.clusters(&without));
        }
        answers.extend((!in_range.is_full()).then(|| in_range.clone()));
        let mut answers = space.merged(answers);
        let lawful = diagrams.all(
            space.clusters(&game.environment).into_iter().chain(space.ranges[0].iter().cloned()),
        );
        let relation = Relation::new(space, &answers, chosen_last);
        answers.extend(preconditions.iter().cloned());
        let [inputs, outputs] =
            [inputs, outputs].map(|bits| diagrams.cube(bits.into_iter().map(next)));
        let excused =
            if is_moore { lawful.not() } else { lawful.not().and_exists(&in_range, &outputs) };
        Arena {
            game: game.clone(),
            relation,
            guard: diagrams.all(preconditions.iter().map(|part| excused.or_forall(part, &inputs))),
            preconditions,
            excused,
            inputs,
            lead: is_moore.then_some((in_range, outputs)),
            known: RefCell::default(),
            answers,
            lawful,
            bits,
            flags,
        }
    }

    /// The positions just after the environment's move from which the system can win or enter `states`.
    pub fn answerable(&self, states: &Set) -> Set {
        let answered = self.relation.apply(&states.primed());
        self.excused.or(&self.preconditions.iter().fold(answered, |all, part| all.and(part)))
    }

    /// Under Moore semantics, the outputs with which the system is sure of that.
    pub fn safe_leads(&self, states: &Set) -> Set {
        self.excused
            .or_forall(&self.relation.apply(&states.primed()), &self.inputs)
            .and(&self.guard)
    }

    /// The states from which the system can win at once or enter `states`.
    pub fn forced(&self, states: &Set) -> Set {
        if let Some(known) = self.known.borrow().get(states) {
            return known.clone();
        }
        let mut forced = self.safe_leads(states);
        if let Some((in_range, outputs)) = &self.lead {
            forced = forced.and_exists(in_range, outputs);
        }
        let mut known = self.known.borrow_mut();
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert(states.clone(), forced.clone());
        forced
    }

    /// The states that plays reach while both players keep their steps.
    fn reachable(&self, space: &Space) -> Set {
        let clusters = [std::slice::from_ref(&self.lawful), &self.answers].concat();
        let forward = Relation::new(space, &clusters, self.bits.iter().map(|&bit| now(bit)));
        let mut seen = space.point(&State::new(), &self.bits);
        loop {
            let more = seen.or(&forward.apply(&seen).unprimed());
            if more == seen {
                return seen;
            }
            seen = more;
        }
    }

    /// If `is_start_enough`, the region is right at the start and perhaps nowhere else.
    pub fn solve(
        &self,
        space: &Space,
        player: Player,
        is_start_enough: bool,
        records: bool,
    ) -> Solution {
        let is_system = player == Player::System;
        let tree = Tree::of(
            &if is_system { self.game.condition.clone() } else { self.game.condition.not() },
            &space.effort,
        );
        let before = |states: &Set| {
            if is_system { self.forced(states) } else { self.forced(&states.not()).not() }
        };
        // A deep tree is walked only as far as its sets occur together, and few do in reachable
        // states. For GR(1), finding those states costs more than it saves.
        let is_deep = is_start_enough && !records && tree.height > GR1_HEIGHT;
        let reachable =
            is_deep.then(|| space.effort.within(REACHABILITY_WORK, || self.reachable(space)));
        let care = reachable.flatten().unwrap_or(space.states.clone());
        let is_start_in = |region: &Set| region.contains(&[]);
        let is_start_in = is_start_enough.then_some(&is_start_in as _);
        let solver = Solver { before: &before, is_start_in, records };
        if is_system { solver.solve_lasting(&tree, &care) } else { solver.solve(&tree, &care) }
    }
}
