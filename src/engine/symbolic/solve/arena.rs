//! A game's steps, ready for fixpoints.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::fixpoint::{Solution, Solver};
use crate::engine::symbolic::model::{Game, Relation, Space, Tree};
use crate::game::Player;
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Role, Turn};

/// The predecessors that are remembered. Nested fixpoints ask for the same ones again and again.
const MOST_REMEMBERED: usize = 64;

pub struct Arena {
    pub game: Game,
    /// The clusters of what the system must keep, and of the rules of the registers.
    pub answers: Vec<Set>,
    /// The steps in which the environment keeps its part.
    pub lawful: Set,
    pub bits: Vec<usize>,
    pub flags: Vec<usize>,
    /// `answers`, without whatever is chosen after the inputs.
    relation: Relation,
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
        for duty in &game.system {
            let flagging = space.flagging(&duty.flags);
            answers.extend(space.clusters(&duty.steps).iter().map(|cluster| flagging.or(cluster)));
        }
        let in_range = diagrams.all(space.ranges[1].iter().cloned());
        let outputs: Vec<usize> = space.bits_of(Role::Output).collect();
        let (inputs, is_moore) =
            (Vec::from_iter(space.bits_of(Role::Input)), space.spec.turn == Turn::Moore);
        let chosen_last = bits
            .iter()
            .filter(|bit| !(inputs.contains(bit) || (is_moore && outputs.contains(bit))));
        answers.extend((!in_range.is_full()).then(|| in_range.clone()));
        let answers = space.merged(answers);
        let lawful = diagrams.all(
            space.clusters(&game.environment).into_iter().chain(space.ranges[0].iter().cloned()),
        );
        let relation = Relation::new(space, &answers, chosen_last.map(|&bit| next(bit)));
        let outputs = diagrams.cube(outputs.into_iter().map(next));
        Arena {
            game: game.clone(),
            relation,
            excused: if is_moore {
                lawful.not()
            } else {
                lawful.not().and_exists(&in_range, &outputs)
            },
            inputs: diagrams.cube(inputs.into_iter().map(next)),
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
        self.excused.or(&self.relation.apply(&states.primed()))
    }

    /// Under Moore semantics, the outputs with which the system is sure of that.
    pub fn safe_leads(&self, states: &Set) -> Set {
        self.excused.or_forall(&self.relation.apply(&states.primed()), &self.inputs)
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
        let is_start_in = |region: &Set| region.contains(&[]);
        let is_start_in = is_start_enough.then_some(&is_start_in as _);
        let solver = Solver { before: &before, is_start_in, records };
        if is_system {
            solver.solve_lasting(&tree, &space.states)
        } else {
            solver.solve(&tree, &space.states)
        }
    }
}
