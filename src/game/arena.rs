//! The graph of a game, in flat arrays.

use fixedbitset::FixedBitSet;

use crate::graph::{Groups, node_type};

node_type! {
    /// A vertex of an arena.
    Vertex
}

/// One of the two players of a game.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Player {
    /// Wins a play whose highest priority seen infinitely often is even. PGSolver's player 0.
    System,
    /// The player whom assumptions restrict. PGSolver's player 1.
    Environment,
}

impl Player {
    pub(crate) fn opponent(self) -> Player {
        if self == Player::System { Player::Environment } else { Player::System }
    }

    pub(crate) fn favoured_by(priority: u32) -> Player {
        if priority.is_multiple_of(2) { Player::System } else { Player::Environment }
    }
}

/// A set of vertices of one arena.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region(FixedBitSet);

impl Region {
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.0.contains(vertex.index())
    }

    /// Returns whether it is new.
    pub fn insert(&mut self, vertex: Vertex) -> bool {
        !self.0.put(vertex.index())
    }

    pub fn remove(&mut self, vertex: Vertex) {
        self.0.remove(vertex.index());
    }

    pub fn without(mut self, other: &Region) -> Region {
        self.0.difference_with(&other.0);
        self
    }

    pub fn iter(&self) -> impl Iterator<Item = Vertex> {
        self.0.ones().map(Vertex::new)
    }
}

/// Every vertex has a successor, and no edge is listed twice.
#[derive(Debug, Clone)]
pub struct Arena {
    owners: Vec<Player>,
    successors: Groups<Vertex>,
    predecessors: Groups<Vertex>,
}

#[derive(Default)]
pub struct ArenaBuilder {
    owners: Vec<Player>,
    successors: Groups<Vertex>,
}

impl ArenaBuilder {
    /// Adds the next vertex.
    pub fn push(&mut self, owner: Player, successors: impl IntoIterator<Item = Vertex>) {
        self.owners.push(owner);
        self.successors.push(successors);
    }

    pub fn finish(self) -> Arena {
        let predecessors = Groups::by_key(self.owners.len(), || {
            let lists = self.successors.iter().enumerate();
            lists.flat_map(|(source, targets)| {
                targets.iter().map(move |target| (target.index(), Vertex::new(source)))
            })
        });
        Arena { owners: self.owners, successors: self.successors, predecessors }
    }
}

impl Arena {
    pub fn len(&self) -> usize {
        self.owners.len()
    }

    pub fn edge_count(&self) -> usize {
        self.successors.items().len()
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + Clone + use<> {
        (0..self.len()).map(Vertex::new)
    }

    pub fn owner(&self, vertex: Vertex) -> Player {
        self.owners[vertex]
    }

    pub fn successors(&self, vertex: Vertex) -> &[Vertex] {
        self.successors.get(vertex.index())
    }

    pub fn predecessors(&self, vertex: Vertex) -> &[Vertex] {
        self.predecessors.get(vertex.index())
    }

    pub fn successors_in<'a>(
        &'a self,
        vertex: Vertex,
        region: &'a Region,
    ) -> impl Iterator<Item = Vertex> + 'a {
        self.successors(vertex).iter().copied().filter(|&next| region.contains(next))
    }

    pub fn region(&self, vertices: impl IntoIterator<Item = Vertex>) -> Region {
        let mut region = Region(FixedBitSet::with_capacity(self.len()));
        vertices.into_iter().for_each(|vertex| region.0.insert(vertex.index()));
        region
    }

    pub fn everything(&self) -> Region {
        self.region(self.vertices())
    }

    /// The vertices of `within` that have a path in it to one of `targets`, which lie in it too.
    pub fn reaching(&self, targets: impl IntoIterator<Item = Vertex>, within: &Region) -> Region {
        self.closure(&self.predecessors, targets, within)
    }

    /// The strongly connected component of `vertex` in `within`.
    pub fn component_of(&self, vertex: Vertex, within: &Region) -> Region {
        self.reaching([vertex], &self.closure(&self.successors, [vertex], within))
    }

    /// Sorts vertices that are about to be visited, if the arena is too large for the cache.
    pub fn arrange(&self, vertices: &mut [Vertex]) {
        const FITS_IN_CACHE: usize = 1 << 17;
        if self.len() > FITS_IN_CACHE {
            vertices.sort_unstable();
        }
    }

    fn closure(
        &self,
        neighbours: &Groups<Vertex>,
        seeds: impl IntoIterator<Item = Vertex>,
        within: &Region,
    ) -> Region {
        let mut level: Vec<Vertex> = seeds.into_iter().collect();
        let (mut reached, mut next) = (self.region(level.iter().copied()), Vec::new());
        while !level.is_empty() {
            self.arrange(&mut level);
            next.extend(level.drain(..).flat_map(|vertex| neighbours.get(vertex.index())));
            level.extend(
                next.drain(..)
                    .filter(|&vertex: &Vertex| within.contains(vertex) && reached.insert(vertex)),
            );
        }
        reached
    }

    /// The arena on `vertices`, each of which has a successor among them, numbered in that order.
    /// `numbers` is scratch space that is all `None` before and after.
    pub fn restrict(&self, vertices: &[Vertex], numbers: &mut [Option<Vertex>]) -> Arena {
        vertices
            .iter()
            .enumerate()
            .for_each(|(index, &vertex)| numbers[vertex] = Some(Vertex::new(index)));
        let mut part = ArenaBuilder::default();
        for &vertex in vertices {
            part.push(
                self.owner(vertex),
                self.successors(vertex).iter().filter_map(|&next| numbers[next]),
            );
        }
        vertices.iter().for_each(|&vertex| numbers[vertex] = None);
        part.finish()
    }
}

#[derive(Debug, Clone)]
pub struct ParityGame {
    pub arena: Arena,
    pub priorities: Vec<u32>,
}
