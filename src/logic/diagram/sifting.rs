//! Rudell's sifting, by blocks: each moves through the order, and stays where the BDDs are smallest.

use std::cmp::Reverse;
use std::ops::Range;

use super::draft::Draft;
use super::nodes::Store;
use super::{next, now};

/// A direction is given up when the BDDs are this many hundredths of their best size.
const GROWTH: usize = 115;
/// A new order has to leave no more than this many hundredths to be carried out.
const WORTHWHILE: usize = 93;

/// Nodes that an exchange looks at in the time of one step of an operation.
const LOOKS_PER_STEP: usize = 8;

struct Sifter {
    draft: Draft,
    blocks: Vec<Range<usize>>,
}

impl Sifter {
    fn weight(&self, block: &Range<usize>) -> usize {
        block.clone().map(|bit| self.draft.count(now(bit)) + self.draft.count(next(bit))).sum()
    }

    /// Moves the block at `position`, whose first level is `top`, past its neighbour.
    fn step(&mut self, (position, top): (usize, usize), is_down: bool) -> (usize, usize) {
        let first = if is_down { position } else { position - 1 };
        let [upper, lower] = [first, first + 1].map(|at| 2 * self.blocks[at].len());
        let start = if is_down { top } else { top - upper };
        for from in (start..start + upper).rev() {
            (from..from + lower).for_each(|level| self.draft.exchange(level));
        }
        self.blocks.swap(first, first + 1);
        if is_down { (position + 1, top + lower) } else { (first, start) }
    }

    fn place(&mut self, start: usize) {
        let mut at = (start, self.blocks[..start].iter().map(|block| 2 * block.len()).sum());
        let (mut best, last) = ((self.draft.size, start), self.blocks.len() - 1);
        let is_nearer_the_end = 2 * start > last;
        for is_down in [is_nearer_the_end, !is_nearer_the_end] {
            while at.0 != if is_down { last } else { 0 } {
                at = self.step(at, is_down);
                if self.draft.size < best.0 {
                    best = (self.draft.size, at.0);
                }
                let is_new_ground = (at.0 > start) == is_down && at.0 != start;
                if is_new_ground && self.draft.size * 100 > best.0 * GROWTH {
                    break;
                }
            }
        }
        while at.0 != best.1 {
            at = self.step(at, at.0 < best.1);
        }
    }
}

/// Sifts the heaviest blocks first, until it has done about `most` steps' work. Returns how many.
/// It must follow a collection.
pub fn sift(store: &mut Store, blocks: &mut Vec<Range<usize>>, most: usize) -> usize {
    let mut sifter = Sifter { draft: Draft::of(store), blocks: blocks.clone() };
    let (before, mut order) = (sifter.draft.size, blocks.clone());
    order.retain(|block| sifter.weight(block) > before / (8 * blocks.len()));
    order.sort_by_cached_key(|block| Reverse(sifter.weight(block)));
    for block in order {
        if sifter.draft.work / LOOKS_PER_STEP > most {
            break;
        }
        sifter.place(sifter.blocks.iter().position(|other| *other == block).unwrap_or(0));
    }
    if sifter.draft.size * 100 <= before * WORTHWHILE {
        oxidd_reorder::set_var_order_seq(store, &sifter.draft.order);
        *blocks = sifter.blocks;
    }
    sifter.draft.work / LOOKS_PER_STEP
}
