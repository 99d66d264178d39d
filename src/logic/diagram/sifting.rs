//! Rudell's sifting, by blocks: each moves through the order, and stays where the BDDs are smallest.

use std::cmp::Reverse;
use std::ops::Range;

use super::now;
use super::order::VariableOrder;
use super::swapping::Swapper;
use crate::logic::table::{Id, Node};

/// A direction is given up when the BDDs have grown to this many hundredths of their best size.
const GROWTH: usize = 105;

/// Nodes that a swap looks at in the time of one step of an operation.
const LOOKS_PER_STEP: usize = 8;

#[derive(Default)]
struct Sifter {
    swapper: Swapper,
    blocks: Vec<Range<usize>>,
}

impl Sifter {
    /// Moves the block at `position`, whose first level is `top`, past its neighbour.
    fn step(&mut self, (position, top): (usize, usize), is_down: bool) -> (usize, usize) {
        let first = if is_down { position } else { position - 1 };
        let [upper, lower] = [first, first + 1].map(|at| 2 * self.blocks[at].len());
        let start = if is_down { top } else { top - upper };
        for from in (start..start + upper).rev() {
            (from..from + lower).for_each(|level| self.swapper.swap(level));
        }
        self.blocks.swap(first, first + 1);
        if is_down { (position + 1, top + lower) } else { (first, start) }
    }

    /// Moves the block at position `start` to the best place that it finds. Each direction is tried
    /// on a copy, since copying all nodes costs less than swapping back.
    fn place(&mut self, start: usize, trial: &mut Sifter) {
        let top = self.blocks[..start].iter().map(|block| 2 * block.len()).sum();
        let (mut best, last) = ((self.swapper.size, start), self.blocks.len() - 1);
        for end in [0, last].into_iter().filter(|&end| end != start) {
            trial.swapper.copy_from(&self.swapper);
            trial.blocks.clone_from(&self.blocks);
            let (mut at, mut least) = ((start, top), self.swapper.size);
            while at.0 != end && trial.swapper.size * 100 <= least * GROWTH {
                at = trial.step(at, end > start);
                least = least.min(trial.swapper.size);
                if trial.swapper.size < best.0 {
                    best = (trial.swapper.size, at.0);
                }
            }
            self.swapper.work = trial.swapper.work;
        }
        let mut at = (start, top);
        while at.0 != best.1 {
            at = self.step(at, start < best.1);
        }
    }
}

/// A new order of the blocks, and the nodes in that order.
pub struct Sifted {
    pub blocks: Vec<Range<usize>>,
    pub nodes: Vec<Node>,
    /// What finding it took, in steps of operations.
    pub work: usize,
}

/// Sifts the blocks with the most nodes first, until it has done about `most` steps' work. `roots`
/// must reach all of `nodes`, and stand for the same functions in the result.
pub fn sift(nodes: &[Node], roots: &[Id], order: &VariableOrder, most: usize) -> Sifted {
    let swapper = Swapper::new(nodes, roots, order.level_count());
    let weight = |block: &Range<usize>| {
        let top = order.level(now(block.start)) as usize;
        (top..top + 2 * block.len()).map(|level| swapper.width(level)).sum::<usize>()
    };
    let mut heavy = order.blocks().to_vec();
    heavy.retain(|block| weight(block) > nodes.len() / (8 * order.blocks().len()));
    heavy.sort_by_cached_key(|block| Reverse(weight(block)));
    let mut sifter = Sifter { swapper, blocks: order.blocks().to_vec() };
    let mut trial = Sifter::default();
    for block in heavy {
        if sifter.swapper.work / LOOKS_PER_STEP > most {
            break;
        }
        let position = sifter.blocks.iter().position(|other| *other == block).unwrap_or(0);
        sifter.place(position, &mut trial);
    }
    let work = sifter.swapper.work / LOOKS_PER_STEP;
    Sifted { blocks: sifter.blocks, nodes: sifter.swapper.into_nodes(), work }
}
