//! When to collect garbage, and when to look for a better order. Both go by counts, never by time.

use std::ops::Range;

use oxidd::bdd::BDDManagerRef;
use oxidd::{Manager, ManagerRef};

use super::operations::Cache;
use super::sifting::sift;
use crate::logic::OutOfNodes;

/// Nodes that may be made between two collections, at first and at most, beyond those that live.
const FIRST_SLACK: usize = 20_000;
const LARGEST_SLACK: usize = 4_000_000;

/// Growth alone is a reason to sift only from this many nodes on.
const FEWEST_SIFTED: usize = 3_000;

pub struct Upkeep {
    /// In their present order.
    pub blocks: Vec<Range<usize>>,
    capacity: usize,
    /// After the last collection.
    live: usize,
    /// Since then, at most.
    made: usize,
    slack: usize,
    /// Steps of operations since the last sifting, and what that has to reach before the next.
    work: usize,
    patience: usize,
    /// The nodes that the last sifting left.
    sifted: usize,
    /// How often in a row one operation was cut short.
    aborts: u32,
}

impl Upkeep {
    pub fn new(capacity: usize) -> Upkeep {
        Upkeep {
            blocks: Vec::new(),
            capacity,
            live: 0,
            made: 0,
            slack: FIRST_SLACK,
            work: 0,
            patience: 0,
            sifted: 0,
            aborts: 0,
        }
    }

    /// The steps that one operation may take. Each makes at most one node.
    pub fn allowance(&self) -> usize {
        let room = (self.capacity / 10 * 8).saturating_sub(self.live + self.made);
        ((4 * (self.live + self.slack)) << self.aborts.min(30)).min(room)
    }

    /// Takes note of an operation, and does what is due. Returns the work that this took, which is
    /// not much more than `affordable`.
    pub fn after(
        &mut self,
        manager: &BDDManagerRef,
        cache: &mut Cache,
        steps: usize,
        made: usize,
        is_aborted: bool,
        affordable: usize,
    ) -> usize {
        let is_outgrown = is_aborted && steps == self.allowance();
        (self.made, self.work) = (self.made + made, self.work + steps);
        self.aborts = if is_outgrown { self.aborts + 1 } else { 0 };
        if !is_outgrown && self.made < self.live + self.slack {
            return 0;
        }
        manager.with_manager_exclusive(|manager| {
            let before = manager.num_inner_nodes();
            if !is_outgrown && before < 2 * self.live + self.slack / 2 && self.work < self.patience
            {
                // Most of what was asked for was there already.
                self.made = before.saturating_sub(self.live);
                return 0;
            }
            if is_outgrown && self.live + steps + 1 >= self.capacity / 10 * 8 {
                std::panic::resume_unwind(Box::new(OutOfNodes));
            }
            cache.clear();
            manager.gc();
            let mut cost = before / 2 + cache.len() / 16;
            (self.live, self.made) = (manager.num_inner_nodes(), 0);
            let price = self.live * self.blocks.len();
            let has_grown = self.live >= (3 * self.sifted).max(FEWEST_SIFTED);
            let is_due = has_grown || is_outgrown || self.work >= self.patience.max(price);
            if is_due && 3 * price < affordable {
                let work = sift(
                    manager,
                    &mut self.blocks,
                    (4 * self.work.max(price / 2)).min(affordable / 3),
                );
                manager.gc();
                let left = manager.num_inner_nodes();
                // A sifting that gained little is not tried again for a long while.
                self.patience =
                    if left * 10 > self.live * 8 { 4 * self.work.max(work) } else { 2 * work };
                (self.live, self.sifted, self.work) = (left, left, 0);
                cost += 3 * work;
            } else {
                self.slack = (2 * self.slack).min(LARGEST_SLACK).min(self.capacity / 8);
            }
            cost
        })
    }
}
