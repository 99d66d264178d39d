//! Where one player can force a visit to a set that may keep growing.

use super::{Arena, Player, Region, Vertex};

/// All growth together looks at each edge a bounded number of times.
pub struct Attractor<'a> {
    arena: &'a Arena,
    within: &'a Region,
    player: Player,
    set: Region,
    /// For an opponent's vertex with an edge into the set, its edges that still avoid the set.
    escapes: Vec<u32>,
    touched: Vec<Vertex>,
}

impl<'a> Attractor<'a> {
    /// Edges that leave `within` do not count.
    pub fn new(arena: &'a Arena, within: &'a Region, player: Player) -> Self {
        Attractor {
            arena,
            within,
            player,
            set: arena.region([]),
            escapes: vec![0; arena.len()],
            touched: Vec::new(),
        }
    }

    /// Adds `targets`, and then all that the player can force into the set.
    pub fn grow(&mut self, targets: impl IntoIterator<Item = Vertex>) {
        let mut level: Vec<Vertex> =
            targets.into_iter().filter(|&target| self.set.insert(target)).collect();
        let mut sources: Vec<Vertex> = Vec::new();
        while !level.is_empty() {
            let is_open =
                |source: &&Vertex| self.within.contains(**source) && !self.set.contains(**source);
            sources.extend(
                level.drain(..).flat_map(|vertex| self.arena.predecessors(vertex)).filter(is_open),
            );
            self.arena.arrange(&mut sources);
            level.extend(
                sources
                    .drain(..)
                    .filter(|&source| self.is_forced(source) && self.set.insert(source)),
            );
        }
    }

    /// Counts one more edge from `source` into the set, and says whether that attracts it.
    fn is_forced(&mut self, source: Vertex) -> bool {
        if self.arena.owner(source) == self.player {
            return true;
        }
        if self.escapes[source] == 0 {
            self.escapes[source] = self.arena.successors_in(source, self.within).count() as u32;
            self.touched.push(source);
        }
        self.escapes[source] -= 1;
        self.escapes[source] == 0
    }

    /// The opponent's vertices outside the set that have got an edge into it since the last call.
    pub fn frontier(&mut self) -> Vec<Vertex> {
        self.touched.drain(..).filter(|&vertex| !self.set.contains(vertex)).collect()
    }

    pub fn set(&self) -> &Region {
        &self.set
    }

    pub fn of(
        arena: &Arena,
        within: &Region,
        player: Player,
        targets: impl IntoIterator<Item = Vertex>,
    ) -> Region {
        let mut attractor = Attractor::new(arena, within, player);
        attractor.grow(targets);
        attractor.set
    }
}
