//! When to collect garbage, and when to look for a better order. Both go by counts, never by time.

use std::rc::{Rc, Weak};

use super::sifting::sift;
use super::{Manager, STEP_COST};
use crate::logic::table::{Id, Table};

/// Nodes that may be made between two collections, at first and at most, beyond those that live.
const FIRST_SLACK: usize = 20_000;
const LARGEST_SLACK: usize = 4_000_000;

/// Growth alone is a reason to sift only from this many nodes on.
const FEWEST_SIFTED: usize = 3_000;

pub struct Upkeep {
    /// The nodes that the last collection left.
    live: usize,
    slack: usize,
    /// The table's steps at the last sifting, and how many more must pass before the next.
    sifted_at: usize,
    patience: usize,
    /// The nodes that the last sifting left.
    sifted: usize,
    /// How often in a row one operation was interrupted.
    interruptions: u32,
}

impl Manager {
    /// Lets `change` give the roots new numbers, as a collection does.
    pub(super) fn renumber(&self, change: impl FnOnce(&mut Table, &mut [Id])) {
        let mut known = self.roots.borrow_mut();
        let mut roots: Vec<_> = known.values().filter_map(Weak::upgrade).collect();
        roots.sort_unstable_by_key(|root| root.serial);
        let mut ids: Vec<Id> = roots.iter().map(|root| root.id.get()).collect();
        change(&mut self.table.borrow_mut(), &mut ids);
        known.clear();
        for (root, id) in roots.iter().zip(ids) {
            root.id.set(id);
            known.insert(id, Rc::downgrade(root));
        }
    }

    /// Sifts for about `most` steps' work, and returns how much it was. It must follow a collection.
    pub(super) fn sift(&self, most: usize, room: usize) -> usize {
        let mut work = 0;
        self.renumber(|table, roots| {
            let sifted = sift(table.nodes(), roots, &self.order.borrow(), most);
            table.replace(&sifted.nodes, roots, room);
            self.order.borrow_mut().rearrange(sifted.blocks);
            work = sifted.work;
        });
        work
    }

    fn node_count(&self) -> usize {
        self.table.borrow().nodes().len()
    }
}

impl Upkeep {
    pub fn new() -> Upkeep {
        Upkeep {
            live: 0,
            slack: FIRST_SLACK,
            sifted_at: 0,
            patience: 0,
            sifted: 0,
            interruptions: 0,
        }
    }

    /// The steps that one operation may take before it is interrupted.
    pub fn allowance(&self) -> usize {
        (4 * (self.live + self.slack)) << self.interruptions.min(30)
    }

    /// Does what is due. Returns the work that this took, which is not much more than the effort
    /// has left.
    pub fn after_operation(&mut self, manager: &Manager, is_interrupted: bool) -> usize {
        self.interruptions = if is_interrupted { self.interruptions + 1 } else { 0 };
        let (before, steps) = (manager.node_count(), manager.table.borrow().steps());
        if !is_interrupted && before < 2 * self.live + self.slack {
            return 0;
        }
        let room = self.live + self.slack;
        manager.renumber(|table, roots| table.collect(roots, room));
        let mut cost = before / 8 + manager.table.borrow().cache_size() / 16;
        self.live = manager.node_count();
        let (work, affordable) = (steps - self.sifted_at, manager.effort.left() / STEP_COST);
        // About the steps that it takes to sift every block.
        let price = self.live * manager.order.borrow().blocks().len();
        let has_grown = self.live >= (3 * self.sifted).max(FEWEST_SIFTED);
        let is_due = has_grown || is_interrupted || work >= self.patience.max(price);
        if is_due && price < affordable {
            let spent = manager.sift(work.max(price / 2).min(affordable), room);
            let left = manager.node_count();
            // A sifting that gained little is not tried again for a long while.
            self.patience = if left * 10 > self.live * 8 { 4 * work.max(spent) } else { 2 * spent };
            (self.live, self.sifted, self.sifted_at) = (left, left, steps);
            cost += STEP_COST * spent;
        } else {
            self.slack = (2 * self.slack).min(LARGEST_SLACK);
        }
        cost
    }
}
