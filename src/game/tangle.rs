//! Parity games, by van Dijk's tangle learning.
//!
//! A tangle is a strongly connected set in which one player has a strategy that wins every cycle.
//! The other player must leave it or lose, so it can be attracted as if it were one vertex. The
//! solver cuts the game into attractors from the highest priority down, and learns the tangles
//! in them, until it finds one that cannot be left.

use super::solution::by_components;
use super::{Arena, ParityGame, Player, Region, Solution, Vertex};
use crate::graph::Components;

pub fn solve_parity(game: &ParityGame) -> Solution {
    by_components(&game.arena, |arena, vertices| {
        TangleLearner::new(arena, vertices.iter().map(|&vertex| game.priorities[vertex]).collect())
            .solve()
    })
}

struct Tangle {
    player: Player,
    /// Each vertex, with the player's move there.
    members: Vec<(Vertex, Option<Vertex>)>,
    exits: Vec<Vertex>,
}

/// How many ways out of a vertex or tangle avoid the attractor of one round.
#[derive(Clone, Copy, Default)]
struct Countdown {
    round: usize,
    left: usize,
}

impl Countdown {
    /// Takes one way out away, and says whether it was the last.
    fn closes(&mut self, round: usize, ways: impl FnOnce() -> usize) -> bool {
        if self.round != round {
            *self = Countdown { round, left: ways() };
        }
        self.left -= 1;
        self.left == 0
    }
}

struct TangleLearner<'a> {
    arena: &'a Arena,
    priorities: Vec<u32>,
    solution: Solution,
    unsolved: Region,
    /// The unsolved vertices below the attractors taken so far.
    subgame: Region,
    /// The round in which each vertex was last attracted.
    attracted_in: Vec<usize>,
    round: usize,
    moves: Vec<Option<Vertex>>,
    vertex_exits: Vec<Countdown>,
    tangles: Vec<(Tangle, Countdown)>,
    tangles_exiting_to: Vec<Vec<usize>>,
    components: Components,
}

impl<'a> TangleLearner<'a> {
    fn new(arena: &'a Arena, priorities: Vec<u32>) -> Self {
        let count = arena.len();
        TangleLearner {
            arena,
            priorities,
            solution: Solution {
                winners: vec![Player::System; count],
                strategy: vec![None; count],
            },
            unsolved: arena.everything(),
            subgame: arena.everything(),
            attracted_in: vec![0; count],
            round: 0,
            moves: vec![None; count],
            vertex_exits: vec![Countdown::default(); count],
            tangles: Vec::new(),
            tangles_exiting_to: vec![Vec::new(); count],
            components: Components::new(count),
        }
    }

    fn solve(mut self) -> Solution {
        let mut descending: Vec<Vertex> = self.arena.vertices().collect();
        descending.sort_by_key(|&vertex| std::cmp::Reverse(self.priorities[vertex]));
        while !descending.is_empty() {
            let (dominions, tangles): (Vec<_>, Vec<_>) =
                self.search(&descending).into_iter().partition(|tangle| tangle.exits.is_empty());
            for tangle in tangles {
                tangle
                    .exits
                    .iter()
                    .for_each(|&exit| self.tangles_exiting_to[exit].push(self.tangles.len()));
                self.tangles.push((tangle, Countdown::default()));
            }
            for player in [Player::System, Player::Environment] {
                let won = dominions.iter().filter(|dominion| dominion.player == player);
                self.award(player, won.flat_map(|dominion| &dominion.members).copied().collect());
            }
            descending.retain(|&vertex| self.unsolved.contains(vertex));
        }
        self.solution
    }

    fn award(&mut self, player: Player, dominion: Vec<(Vertex, Option<Vertex>)>) {
        self.subgame = self.unsolved.clone();
        for vertex in self.attract(player, dominion) {
            self.solution.winners[vertex] = player;
            self.solution.strategy[vertex] = self.moves[vertex];
            self.unsolved.remove(vertex);
        }
    }

    /// One pass from the highest priority down. It always finds a new tangle.
    fn search(&mut self, mut descending: &[Vertex]) -> Vec<Tangle> {
        self.subgame = self.unsolved.clone();
        let mut found = Vec::new();
        while let Some(&top) = descending.iter().find(|&&vertex| self.subgame.contains(vertex)) {
            let player = Player::favoured_by(self.priorities[top]);
            let is_rival = |&vertex: &Vertex| {
                self.subgame.contains(vertex)
                    && Player::favoured_by(self.priorities[vertex]) != player
            };
            let (heads, lower) = descending
                .split_at(descending.iter().position(is_rival).unwrap_or(descending.len()));
            let heads = heads
                .iter()
                .filter(|&&vertex| self.subgame.contains(vertex))
                .map(|&vertex| (vertex, None))
                .collect();
            let region = self.attract(player, heads);
            found.extend(self.tangles_in(player, &region));
            region.iter().for_each(|&vertex| self.subgame.remove(vertex));
            descending = lower;
        }
        found
    }

    /// The attractor in the subgame, through vertices and known tangles. It leaves the player's
    /// strategy in `moves`.
    fn attract(&mut self, player: Player, targets: Vec<(Vertex, Option<Vertex>)>) -> Vec<Vertex> {
        self.round += 1;
        let (arena, round, subgame) = (self.arena, self.round, &self.subgame);
        let mut region = Vec::new();
        let mut add = |(vertex, choice): (Vertex, Option<Vertex>), region: &mut Vec<Vertex>| {
            if self.attracted_in[vertex] != round {
                self.attracted_in[vertex] = round;
                self.moves[vertex] = choice;
                region.push(vertex);
            } else if self.moves[vertex].is_none() {
                self.moves[vertex] = choice;
            }
        };
        targets.into_iter().for_each(|target| add(target, &mut region));
        let mut next = 0;
        while let Some(&vertex) = region.get(next) {
            next += 1;
            for &source in
                arena.predecessors(vertex).iter().filter(|&&source| subgame.contains(source))
            {
                if arena.owner(source) == player {
                    add((source, Some(vertex)), &mut region);
                } else if self.vertex_exits[source]
                    .closes(round, || arena.successors_in(source, subgame).count())
                {
                    add((source, None), &mut region);
                }
            }
            for &index in &self.tangles_exiting_to[vertex] {
                let (tangle, exits) = &mut self.tangles[index];
                if tangle.player == player
                    && exits.closes(round, || {
                        tangle.exits.iter().filter(|&&exit| subgame.contains(exit)).count()
                    })
                    && tangle.members.iter().all(|&(member, _)| subgame.contains(member))
                {
                    tangle.members.iter().for_each(|&member| add(member, &mut region));
                }
            }
        }
        region
    }

    /// The bottom components of the latest attractor under its strategy that the opponent cannot
    /// leave within the subgame.
    fn tangles_in(&mut self, player: Player, region: &[Vertex]) -> Vec<Tangle> {
        let (arena, moves, subgame) = (self.arena, &self.moves, &self.subgame);
        let options = |vertex: Vertex| {
            if arena.owner(vertex) == player {
                moves[vertex].as_slice()
            } else {
                arena.successors(vertex)
            }
        };
        let attracted_in = &self.attracted_in;
        let round = self.round;
        let inside =
            |vertex| options(vertex).iter().copied().filter(|&next| attracted_in[next] == round);
        let components = self.components.find_cyclic(region.iter().copied(), inside);
        let mut found = Vec::new();
        for component in components.iter() {
            self.round += 1;
            component.iter().for_each(|&member| self.attracted_in[member] = self.round);
            let mut exits: Vec<Vertex> = (component
                .iter()
                .flat_map(|&member| options(member))
                .copied())
            .filter(|&next| self.attracted_in[next] != self.round && self.unsolved.contains(next))
            .collect();
            if !exits.iter().any(|&exit| subgame.contains(exit)) {
                exits.sort_unstable();
                exits.dedup();
                found.push(Tangle {
                    player,
                    members: component.iter().map(|&member| (member, moves[member])).collect(),
                    exits,
                });
            }
        }
        found
    }
}
