//! As many winning moves as the system may choose from freely.
//!
//! Any move within the winning region will do, unless it closes a cycle whose highest priority is
//! odd. A component that has such a cycle is ordered by one winning strategy, and the moves that go
//! against that order are dropped.

use rustc_hash::FxHashMap;

use super::Move;
use crate::automaton::{Bdd, Label, State, Transitions};
use crate::engine::explicit::{Explicit, ParityBoard, solve_verified};
use crate::game::{ParityGame, Player, Solution, Vertex};
use crate::graph::Components;
use crate::spec::Error;

pub struct Moves<'e> {
    engine: &'e Explicit<'e>,
    board: ParityBoard,
    winners: Vec<Player>,
    /// For each vertex of the system, the winning successors that it must not take.
    dropped: Vec<Vec<Vertex>>,
}

/// Whether every trace from `state` is accepted, or none, if it is a sink.
pub fn fate(automaton: &Transitions<u32>, state: State) -> Option<bool> {
    automaton.is_sink(state).then(|| automaton.from(state)[0].colour.is_multiple_of(2))
}

fn dropped_moves(game: &ParityGame, solution: &Solution) -> Vec<Vec<Vertex>> {
    let arena = &game.arena;
    let mut dropped: Vec<Vec<Vertex>> = vec![Vec::new(); arena.len()];
    let mut components = Components::new(arena.len());
    // Only the edges within one part count. A part is named by a number that is never used again.
    let (mut parts, mut part_count) = (vec![0; arena.len()], 0);
    let won = arena.vertices().filter(|&vertex| solution.winners[vertex] == Player::System);
    let mut pending: Vec<Vec<Vertex>> = vec![won.collect()];
    while let Some(members) = pending.pop() {
        part_count += 1;
        members.iter().for_each(|&vertex| parts[vertex] = part_count);
        let inner = |vertex: Vertex| {
            let parts = &parts;
            arena
                .successors(vertex)
                .iter()
                .copied()
                .filter(move |&next| parts[next] == parts[vertex])
        };
        for component in components.find_cyclic(members, inner).iter() {
            let top = component.iter().map(|&vertex| game.priorities[vertex]).max().unwrap_or(0);
            if top.is_multiple_of(2) {
                let lower = component.iter().filter(|&&vertex| game.priorities[vertex] < top);
                pending.push(lower.copied().collect());
                continue;
            }
            part_count += 1;
            component.iter().for_each(|&vertex| parts[vertex] = part_count);
            let (own, is_free) = (part_count, |vertex| arena.owner(vertex) != Player::System);
            let forced = |vertex: Vertex| {
                let (parts, successors) = (&parts, arena.successors(vertex).iter().copied());
                successors.filter(move |&next| {
                    parts[next] == own
                        && (is_free(vertex) || solution.strategy[vertex] == Some(next))
                })
            };
            // Each layer comes before those that lead to it, so a higher number is a step back.
            for layer in components.find(component.iter().copied(), forced).iter() {
                part_count += 1;
                layer.iter().for_each(|&vertex| parts[vertex] = part_count);
                for &vertex in layer {
                    let back = arena.successors(vertex).iter().filter(|&&next| parts[next] == own);
                    dropped[vertex].extend(back);
                }
                pending.extend((layer.len() > 1).then(|| layer.to_vec()));
            }
        }
    }
    dropped
}

impl<'e> Moves<'e> {
    /// `None` if the system loses.
    pub fn new(engine: &'e Explicit<'e>, board: ParityBoard) -> Result<Option<Moves<'e>>, Error> {
        let solution = solve_verified(&board.game)?;
        if solution.winners[0] != Player::System {
            return Ok(None);
        }
        engine.store.spend(4 * board.game.arena.edge_count());
        let dropped = dropped_moves(&board.game, &solution);
        Ok(Some(Moves { engine, board, winners: solution.winners, dropped }))
    }

    /// The moves at a state that the system wins, with one entry for each target.
    pub fn at(&self, state: State) -> Vec<Move> {
        let (labels, ParityBoard { automaton, board, game }) =
            (&self.engine.store.labels, &self.board);
        let is_won = |vertex: Vertex| self.winners[vertex] == Player::System;
        let (mut closed, mut barred) = (Bdd::FALSE, FxHashMap::<Vertex, Label>::default());
        for (class, letters) in board.classes(&game.arena, state) {
            if !is_won(class) || self.dropped[state.index()].contains(&class) {
                closed = labels.or(closed, letters);
            }
            for &arrival in &self.dropped[class] {
                let known = barred.entry(arrival).or_insert(Bdd::FALSE);
                *known = labels.or(*known, letters);
            }
        }
        self.engine.store.spend(automaton.from(state).len());
        let edges = automaton.from(state).iter().filter(|edge| is_won(board.arrival(edge)));
        let moves = edges.map(|edge| {
            let barred =
                barred.get(&board.arrival(edge)).map_or(closed, |&own| labels.or(own, closed));
            let target = Some(edge.target).filter(|&target| fate(automaton, target) != Some(true));
            (labels.without(edge.label, barred), target)
        });
        super::reduce::by_target(self.engine, moves.collect())
    }
}
