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
        let mut pending: Vec<Vertex> =
            targets.into_iter().filter(|&target| self.set.insert(target)).collect();
        while let Some(vertex) = pending.pop() {
            for &source in self.arena.predecessors(vertex) {
                if !self.within.contains(source) || self.set.contains(source) {
                    continue;
                }
                if self.arena.owner(source) != self.player {
                    if self.escapes[source] == 0 {
                        self.escapes[source] =
                            self.arena.successors_in(source, self.within).count() as u32;
                        self.touched.push(source);
                    }
                    self.escapes[source] -= 1;
                    if self.escapes[source] > 0 {
                        continue;
                    }
                }
                self.set.insert(source);
                pending.push(source);
            }
        }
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
