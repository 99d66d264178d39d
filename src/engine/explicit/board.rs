//! The turn-based arena of an automaton.
//!
//! The player who moves first owns one vertex per state, numbered like the state. The other owns
//! one per class: the first mover's letters that leave the same edges to choose from. An edge with
//! a colour goes through one more vertex, which has that colour.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Explicit;
use super::partition::{Partition, partition};
use crate::automaton::{
    Automaton, Bdds, Edge, Label, Marks, ParityAutomaton, State, Transitions, to_parity,
};
use crate::game::{Arena, ArenaBuilder, ParityGame, Player, Vertex, solve_muller};
use crate::graph::Groups;

/// What the vertices of an arena stand for.
pub struct Board<C> {
    /// For each state, the first mover's letters behind each of its vertex's edges.
    classes: Groups<Label>,
    arrivals: FxHashMap<(State, C), Vertex>,
}

/// One whole step from a state: the first mover's choice, then the other's.
#[derive(Clone, Copy)]
pub struct Step<C> {
    pub class: Vertex,
    /// The vertex after `class`: the target's own, or the one with the edge's colour.
    pub arrival: Vertex,
    /// The automaton's edge, with only the letters of this class.
    pub edge: Edge<C>,
}

impl<C: Copy + Eq + Hash + Default> Board<C> {
    /// The board, its arena, and the colour of each vertex.
    pub fn new(engine: &Explicit, transitions: &Transitions<C>) -> (Board<C>, Arena, Vec<C>) {
        let mut board = Board { classes: Groups::default(), arrivals: FxHashMap::default() };
        let mut colours = vec![C::default(); transitions.state_count()];
        let (mut arena, mut later_moves, mut later_owners) =
            (ArenaBuilder::default(), Groups::default(), Vec::new());
        let mut add = |owner: Player, colour: C, successors: &[Vertex]| {
            later_owners.push(owner);
            later_moves.push(successors.iter().copied());
            colours.push(colour);
            Vertex::new(colours.len() - 1)
        };
        let mut partitions: FxHashMap<Vec<Label>, Partition> = FxHashMap::default();
        let mut class_vertices: FxHashMap<Box<[Vertex]>, Vertex> = FxHashMap::default();
        let (first_mover, mut choices) = (engine.first_mover(), Vec::new());
        for state in transitions.states() {
            let mut options: Vec<(Label, Vertex)> = Vec::new();
            for edge in transitions.from(state) {
                let mut arrival = Vertex::new(edge.target.index());
                if edge.colour != C::default() {
                    let known = board.arrivals.entry((edge.target, edge.colour));
                    arrival =
                        *known.or_insert_with(|| add(Player::System, edge.colour, &[arrival]));
                }
                options.push((engine.first_part(edge.label), arrival));
            }
            engine.store.spend(8 * options.len());
            options.sort_unstable();
            let options: Vec<&[(Label, Vertex)]> = options.chunk_by(|a, b| a.0 == b.0).collect();
            let enablers = partitions.entry(options.iter().map(|same| same[0].0).collect());
            let classes = enablers.or_insert_with_key(|sets| partition(&engine.store.labels, sets));
            board.classes.push(classes.iter().map(|(label, _)| *label));
            let class_vertex = |(_, enabled): &(Label, Vec<usize>)| {
                choices.clear();
                choices.extend(
                    enabled.iter().flat_map(|&index| options[index]).map(|&(_, arrival)| arrival),
                );
                choices.sort_unstable();
                class_vertices.get(choices.as_slice()).copied().unwrap_or_else(|| {
                    let vertex = add(first_mover.opponent(), C::default(), &choices);
                    class_vertices.insert(choices.as_slice().into(), vertex);
                    vertex
                })
            };
            arena.push(first_mover, classes.iter().map(class_vertex));
        }
        later_owners
            .into_iter()
            .zip(later_moves.iter())
            .for_each(|(owner, moves)| arena.push(owner, moves.iter().copied()));
        (board, arena.finish(), colours)
    }

    /// The state that `vertex` is, if it is one.
    pub fn state(&self, vertex: Vertex) -> Option<State> {
        (vertex.index() < self.classes.len()).then(|| State::new(vertex.index()))
    }

    /// The first mover's choices at `state`.
    pub fn classes<'a>(
        &'a self,
        arena: &'a Arena,
        state: State,
    ) -> impl Iterator<Item = (Vertex, Label)> + 'a {
        let vertices = arena.successors(Vertex::new(state.index()));
        vertices.iter().copied().zip(self.classes.get(state.index()).iter().copied())
    }

    pub fn arrival(&self, edge: &Edge<C>) -> Vertex {
        self.arrivals
            .get(&(edge.target, edge.colour))
            .copied()
            .unwrap_or(Vertex::new(edge.target.index()))
    }
}

/// A parity automaton with its game.
pub struct ParityBoard {
    pub automaton: ParityAutomaton,
    pub board: Board<u32>,
    pub game: ParityGame,
}

impl ParityBoard {
    pub fn new(engine: &Explicit, automaton: &Automaton) -> ParityBoard {
        ParityBoard::of(engine, to_parity(&engine.store, automaton))
    }

    pub fn of(engine: &Explicit, automaton: ParityAutomaton) -> ParityBoard {
        let (board, arena, priorities) = Board::new(engine, &automaton);
        ParityBoard { automaton, board, game: ParityGame { arena, priorities } }
    }

    /// The first mover's letters behind an edge, if it starts at the vertex of a state.
    pub fn condition(&self, (source, target): (Vertex, Vertex)) -> Option<Label> {
        let mut classes = self.board.classes(&self.game.arena, self.board.state(source)?);
        classes.find(|&(class, _)| class == target).map(|(_, letters)| letters)
    }

    /// The steps from `state` through the classes that are `wanted`.
    pub fn steps(
        &self,
        labels: &Bdds,
        state: State,
        wanted: impl Fn(Vertex) -> bool,
    ) -> Vec<Step<u32>> {
        let mut steps = Vec::new();
        for (class, letters) in
            self.board.classes(&self.game.arena, state).filter(|&(class, _)| wanted(class))
        {
            for edge in self.automaton.from(state) {
                let arrival = self.board.arrival(edge);
                if self.game.arena.successors(class).binary_search(&arrival).is_ok() {
                    steps.push(Step {
                        class,
                        arrival,
                        edge: Edge { label: labels.and(edge.label, letters), ..*edge },
                    });
                }
            }
        }
        steps
    }
}

/// Who wins where when the system wants a trace that the automaton accepts.
pub struct Winners {
    pub board: Board<Marks>,
    pub arena: Arena,
    pub winners: Vec<Player>,
}

impl Winners {
    pub fn new(engine: &Explicit, automaton: &Automaton) -> Winners {
        let (board, arena, marks) = Board::new(engine, &automaton.edges);
        let condition = |vertex| board.state(vertex).map(|state| automaton.conditions[state]);
        let winners = solve_muller(&engine.store, &arena, &marks, condition);
        Winners { board, arena, winners }
    }

    pub fn system_wins(&self, state: State) -> bool {
        self.winners[state.index()] == Player::System
    }
}
