//! The plays of a winning strategy against an opponent who tries its best.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::model::{Game, Side};
use super::sampling::{Guide, Walker};
use super::solve::{Arena, Paths, Rule};
use super::{Symbolic, opponent};
use crate::engine::{Opponent, Sample, Strategy};
use crate::game::Player;
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Contract, Error, Formula, Lasso, Role, Section};

pub struct Plays<'e> {
    pub engine: &'e Symbolic<'e>,
    contract: Contract,
    winner: Player,
    pub arena: Arena,
    pub rules: Vec<Rule>,
    /// For each target of a rule, the winner's moves that force it.
    moves: RefCell<FxHashMap<Set, Set>>,
    relation: OnceCell<Side>,
}

impl<'e> Plays<'e> {
    /// `None` if `winner` loses.
    pub fn of(
        engine: &'e Symbolic<'e>,
        contract: &Contract,
        winner: Player,
    ) -> Result<Option<Plays<'e>>, Error> {
        let is_system = winner == Player::System;
        if engine.winners.borrow().get(contract) == Some(&!is_system) {
            return Ok(None);
        }
        let arena = engine.arena(contract)?;
        let solution = arena.solve(&engine.space, winner, true, true);
        let wins = solution.region.contains(&[]);
        engine.winners.borrow_mut().insert(contract.clone(), wins == is_system);
        let (moves, relation) = Default::default();
        Ok(wins.then(|| Plays {
            engine,
            contract: contract.clone(),
            winner,
            arena,
            rules: solution.rules,
            moves,
            relation,
        }))
    }

    /// The steps in which the winner makes sure of `target`.
    pub fn moves_into(&self, target: &Set) -> Set {
        if let Some(known) = self.moves.borrow().get(target) {
            return known.clone();
        }
        let (arena, space) = (&self.arena, &self.engine.space);
        let moves = match (self.winner, &arena.lead) {
            (Player::Environment, _) => arena.answerable(&target.not()).not(),
            (Player::System, lead) => {
                let answered = arena.lawful.implies(
                    &space.diagrams.all(arena.answers.iter().cloned().chain([target.primed()])),
                );
                if lead.is_some() { answered.and(&arena.safe_leads(target)) } else { answered }
            }
        };
        self.moves.borrow_mut().insert(target.clone(), moves.clone());
        moves
    }

    /// The winner's steps, with new bits for its counters.
    pub fn with_memory(&self) -> Set {
        let (space, diagrams) = (&self.engine.space, &self.engine.space.diagrams);
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for turn in self.rules.iter().flat_map(|rule| &rule.turns) {
            counts
                .entry(turn.depth)
                .and_modify(|count| *count = turn.count.max(*count))
                .or_insert(turn.count);
        }
        let block = |(&depth, &count): (&usize, &usize)| {
            (depth, diagrams.add_block((usize::BITS - (count - 1).leading_zeros()) as usize))
        };
        let counters: BTreeMap<_, _> = counts.iter().map(block).collect();
        let has = |depth: usize, value: usize, variable: fn(usize) -> usize| {
            diagrams.point(
                counters[&depth]
                    .clone()
                    .enumerate()
                    .map(|(place, bit)| (variable(bit), value >> place & 1 == 1)),
            )
        };
        let applies = |rule: &Rule| {
            let is_on = |turn: &super::solve::Phase| {
                diagrams.any(
                    (0..1 << counters[&turn.depth].len())
                        .filter(|&value| turn.is_at(value))
                        .map(|value| has(turn.depth, value, now)),
                )
            };
            diagrams.all(rule.turns.iter().map(is_on)).and(&rule.guard)
        };
        for (&depth, bits) in &counters {
            let ending = self.rules.iter().filter_map(|rule| {
                Some((applies(rule), rule.ends.filter(|turn| turn.depth == depth)?))
            });
            let (guards, moves): (Vec<Set>, Vec<Set>) = ending
                .map(|(guard, turn)| {
                    (guard.clone(), guard.and(&has(depth, turn.following(), next)))
                })
                .unzip();
            let rests = diagrams.all(bits.clone().map(|bit| {
                diagrams.literal(now(bit), true).iff(&diagrams.literal(next(bit), true))
            }));
            space.add_rule(
                bits.clone(),
                diagrams.any(moves).or(&rests.without(&diagrams.any(guards))),
            );
        }
        diagrams
            .any(self.rules.iter().map(|rule| applies(rule).and(&self.moves_into(&rule.target))))
    }

    /// What the loser hopes for.
    fn hope(&self) -> Contract {
        if self.winner == Player::Environment {
            return self.contract.clone();
        }
        let add = |hope: Contract, section: Section| {
            self.contract
                .entries(section)
                .iter()
                .fold(hope, |hope, body| hope.with(section, body.clone()))
        };
        let assumed = Section::ALL
            .into_iter()
            .filter(|section| section.is_assumption())
            .fold(Contract::default(), add);
        assumed.with(Section::Assume, self.contract.promise())
    }

    /// The steps in which the system sets a flag only if it has broken what the flag gives up.
    pub fn honest_flags(&self, game: &Game) -> Set {
        let (space, diagrams) = (&self.engine.space, &self.engine.space.diagrams);
        let rule = |&flag: &usize| {
            let duties = game.system.iter().find(|duty| duty.flags.last() == Some(&flag));
            let kept = diagrams.all(duties.iter().flat_map(|duty| space.clusters(&duty.steps)));
            diagrams
                .literal(next(flag), true)
                .iff(&kept.implies(&diagrams.literal(now(flag), true)))
        };
        diagrams.all(self.arena.flags.iter().map(rule))
    }

    /// The steps after which the game is not over.
    pub fn goes_on(&self, game: &Game) -> Set {
        let space = &self.engine.space;
        let kept = game.system.iter().map(|duty| {
            space.flagging(&duty.flags).or(&space.diagrams.all(space.clusters(&duty.steps)))
        });
        space.diagrams.all(kept).and(&self.arena.lawful)
    }

    fn relation(&self) -> Result<Side, Error> {
        let (space, diagrams, game) =
            (&self.engine.space, &self.engine.space.diagrams, &self.arena.game);
        let good = self.engine.good(&self.hope())?;
        let hopeful = diagrams
            .all(good.paths.clusters.iter().cloned())
            .and(&good.paths.region(space).primed());
        let first = space.spec.turn.first();
        let chosen_first: Vec<usize> = space.bits_of(first).collect();
        let later = good.paths.bits.iter().filter(|bit| !chosen_first.contains(bit));
        let fair_start = hopeful.exists(&diagrams.cube(later.map(|&bit| next(bit))));
        let is_loser_first = (first == Role::Input) == (self.winner == Player::System);
        let careful = if is_loser_first { fair_start } else { fair_start.implies(&hopeful) };
        let has_no_hope = space
            .has_broken(&hopeful)
            .or(&diagrams.constant(!good.paths.region(space).contains(&[])));
        let is_over = space.has_broken(&self.goes_on(game));
        let steps =
            [self.honest_flags(game), is_over.or(&self.with_memory()), has_no_hope.or(&careful)];
        // The game may end before the environment is through with its promise.
        let promise = (self.winner == Player::Environment)
            .then(|| space.side(&self.contract.promise()))
            .transpose()?;
        Ok(Side::all([Side::safety(steps)].into_iter().chain(promise)))
    }
}

impl Strategy for Plays<'_> {
    fn play(&self, wish: &Formula) -> Result<Option<Lasso>, Error> {
        let space = &self.engine.space;
        if self.relation.get().is_none() {
            let _ = self.relation.set(self.relation()?);
        }
        let wish = space.side(wish)?;
        Ok(self
            .relation
            .get()
            .and_then(|relation| Paths::new(space, &[relation, &wish], None).lasso(space)))
    }

    fn sample(&self, count: usize, rng: &mut Rng) -> Vec<Sample> {
        let good = self.engine.good(&self.hope()).ok();
        good.map_or(Vec::new(), |good| {
            let moves_into = &|target: &Set| self.moves_into(target);
            let guide = Guide { arena: &self.arena, rules: &self.rules, moves_into };
            Walker::new(&self.engine.space, &good.paths, Some(&guide)).sample(count, rng)
        })
    }

    fn opponent(&self) -> Result<Option<Opponent>, Error> {
        let game = &self.arena.game;
        let is_over = self.engine.space.has_broken(&self.goes_on(game));
        opponent::of(self.engine, &[self.honest_flags(game), is_over.or(&self.with_memory())])
    }
}
