//! Rudell's sifting, by blocks: each moves through the order, and stays where the BDDs are smallest.

#![allow(unsafe_code)]

use std::cmp::Reverse;
use std::ops::Range;

use oxidd::Manager;
use oxidd_core::LevelView;

use super::nodes::Store;

/// A direction is given up when the BDDs are this many hundredths of their best size.
const GROWTH: usize = 115;

struct Sifter<'s, 'id: 's> {
    store: &'s Store<'id>,
    blocks: &'s mut [Range<usize>],
    size: usize,
    /// The nodes that swaps have looked at.
    work: usize,
}

impl Sifter<'_, '_> {
    fn top(&self, block: &Range<usize>) -> u32 {
        self.store.var_to_level(2 * block.start as u32)
    }

    fn nodes(&self, levels: Range<u32>) -> usize {
        levels.map(|level| self.store.level(level).len()).sum()
    }

    fn weight(&self, block: &Range<usize>) -> usize {
        self.nodes(self.top(block)..self.top(block) + 2 * block.len() as u32)
    }

    /// Exchanges the block at `position` with the one below it.
    fn exchange(&mut self, position: usize) {
        let top = self.top(&self.blocks[position]);
        let [upper, lower] = [position, position + 1].map(|at| 2 * self.blocks[at].len() as u32);
        let before = self.nodes(top..top + upper + lower);
        for start in (top..top + upper).rev() {
            for level in start..start + lower {
                // SAFETY: This runs inside `Manager::reorder`, with the manager held exclusively.
                unsafe { oxidd_reorder::level_down(self.store, level) };
            }
        }
        self.blocks.swap(position, position + 1);
        self.size = self.size + self.nodes(top..top + upper + lower) - before;
        self.work += (before + 8) * (upper + lower) as usize / 2;
    }

    fn step(&mut self, position: usize, is_down: bool) -> usize {
        self.exchange(if is_down { position } else { position - 1 });
        if is_down { position + 1 } else { position - 1 }
    }

    fn place(&mut self, start: usize) {
        let (mut position, mut best, last) = (start, (self.size, start), self.blocks.len() - 1);
        let is_nearer_the_end = 2 * start > last;
        for is_down in [is_nearer_the_end, !is_nearer_the_end] {
            while position != if is_down { last } else { 0 } {
                position = self.step(position, is_down);
                best = best.min((self.size, position));
                if (position > start) == is_down
                    && position != start
                    && self.size * 100 > best.0 * GROWTH
                {
                    break;
                }
            }
        }
        while position != best.1 {
            position = self.step(position, position < best.1);
        }
    }
}

/// Sifts the heaviest blocks first, until it has done about `most` work. Returns the work done.
/// It must run inside `Manager::reorder`, after a collection.
pub fn sift(store: &Store, blocks: &mut [Range<usize>], most: usize) -> usize {
    let mut sifter = Sifter { store, size: store.num_inner_nodes(), blocks, work: 0 };
    let mut order: Vec<(usize, Range<usize>)> =
        sifter.blocks.iter().map(|block| (sifter.weight(block), block.clone())).collect();
    order.sort_by_key(|(weight, _)| Reverse(*weight));
    let trifle = sifter.size / (8 * order.len().max(1));
    for (_, block) in order.into_iter().take_while(|(weight, _)| *weight > trifle) {
        if sifter.work > most {
            break;
        }
        let position = sifter.blocks.iter().position(|other| *other == block).unwrap_or(0);
        sifter.place(position);
    }
    sifter.work
}
