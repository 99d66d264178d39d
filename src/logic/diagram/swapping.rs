//! A copy of all the nodes, in which neighbouring levels can be swapped.
//!
//! A swap needs to know each variable's nodes and how often each node is used. The table keeps
//! neither, so that its operations are fast.

use std::hint::select_unpredictable;

use crate::logic::table::{self, BOTTOM, FALSE, Id, index};

#[derive(Clone, Copy)]
struct CountedNode {
    /// The level that its variable had at first.
    variable: u32,
    high: Id,
    low: Id,
    users: u32,
}

#[derive(Default)]
pub struct Swapper {
    nodes: Vec<CountedNode>,
    free: Vec<Id>,
    /// The nodes of each variable.
    members: Vec<Vec<Id>>,
    /// The variable at each level.
    order: Vec<u32>,
    /// The nodes that are in use.
    pub size: usize,
    /// The nodes that swaps have looked at.
    pub work: usize,
    /// Scratch space: an open hash table of one variable's nodes, and those that have to change.
    slots: Vec<Id>,
    moving: Vec<Id>,
}

impl Swapper {
    /// `roots` must reach all of `nodes`. They keep their numbers through every swap.
    pub fn new(nodes: &[table::Node], roots: &[Id], level_count: usize) -> Swapper {
        let copy = |node: &table::Node| CountedNode {
            variable: node.level,
            high: node.high,
            low: node.low,
            users: 0,
        };
        let mut copies: Vec<CountedNode> = nodes.iter().map(copy).collect();
        let mut members = vec![Vec::new(); level_count];
        for (node, id) in nodes.iter().zip((0..).step_by(2)).skip(1) {
            members[node.level as usize].push(id);
        }
        let children = nodes.iter().flat_map(|node| [node.high, node.low]);
        children.chain(roots.iter().copied()).for_each(|id| copies[index(id)].users += 1);
        let (free, slots, moving) = Default::default();
        let order = (0..level_count as u32).collect();
        Swapper { size: nodes.len(), nodes: copies, members, order, work: 0, free, slots, moving }
    }

    /// Becomes a copy of `other`, in the memory that it has already.
    pub fn copy_from(&mut self, other: &Swapper) {
        self.nodes.clone_from(&other.nodes);
        self.free.clone_from(&other.free);
        self.members.clone_from(&other.members);
        self.order.clone_from(&other.order);
        (self.size, self.work) = (other.size, other.work + other.nodes.len() / 4);
    }

    /// The nodes with the levels that they have now. Some are garbage.
    pub fn into_nodes(self) -> Vec<table::Node> {
        let mut levels = vec![0; self.order.len()];
        self.order.iter().zip(0..).for_each(|(&variable, level)| levels[variable as usize] = level);
        let level = |variable: u32| levels.get(variable as usize).copied().unwrap_or(BOTTOM);
        let convert = |node: CountedNode| table::Node {
            level: level(node.variable),
            high: node.high,
            low: node.low,
        };
        self.nodes.into_iter().map(convert).collect()
    }

    /// The number of nodes on a level.
    pub fn width(&self, level: usize) -> usize {
        self.members[self.order[level] as usize].len()
    }

    /// Where the node with these children is in `slots`, or would be.
    #[inline(always)]
    fn slot(&self, high: Id, low: Id) -> usize {
        let mixed = (u64::from(high) << 32 | u64::from(low)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (mixed >> (64 - self.slots.len().trailing_zeros())) as usize;
        loop {
            let node = &self.nodes[index(self.slots[slot])];
            if self.slots[slot] == FALSE || (node.high == high && node.low == low) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    /// The function with these cofactors on `variable`. Its node gets one more user.
    #[inline(always)]
    fn make(&mut self, variable: u32, high: Id, low: Id) -> Id {
        let mut id = high;
        if high != low {
            let sign = low & 1;
            let (high, low) = (high ^ sign, low ^ sign);
            let slot = self.slot(high, low);
            if self.slots[slot] == FALSE {
                let node = CountedNode { variable, high, low, users: 0 };
                self.slots[slot] = self.free.pop().unwrap_or((self.nodes.len() as Id) << 1);
                match self.nodes.get_mut(index(self.slots[slot])) {
                    Some(old) => *old = node,
                    None => self.nodes.push(node),
                }
                self.members[variable as usize].push(self.slots[slot]);
                self.nodes[index(high)].users += 1;
                self.nodes[index(low)].users += 1;
                self.size += 1;
            }
            id = self.slots[slot] | sign;
        }
        self.nodes[index(id)].users += 1;
        id
    }

    /// Swaps the variable at `level` with the one below it.
    pub fn swap(&mut self, level: usize) {
        let (upper, lower) = (self.order[level], self.order[level + 1]);
        self.order.swap(level, level + 1);
        self.work += 2;
        if self.members[lower as usize].is_empty() {
            return;
        }
        let (nodes, mut moving) = (&self.nodes, std::mem::take(&mut self.moving));
        let is_lower = |id: Id| nodes[index(id)].variable == lower;
        self.work += self.members[upper as usize].len();
        // Each node is written to both lists and kept in one, as a branch here is seldom predicted.
        let members = &mut self.members[upper as usize];
        let (mut staying_count, mut moving_count) = (0, 0);
        moving.resize(members.len(), FALSE);
        for position in 0..members.len() {
            let id = members[position];
            let moves = is_lower(nodes[index(id)].high) | is_lower(nodes[index(id)].low);
            (members[staying_count], moving[moving_count]) = (id, id);
            staying_count += usize::from(!moves);
            moving_count += usize::from(moves);
        }
        members.truncate(staying_count);
        moving.truncate(moving_count);
        if !moving.is_empty() {
            self.rebuild(&moving, upper, lower);
            self.members[lower as usize].append(&mut moving);
        }
        self.moving = moving;
    }

    /// Turns the `moving` nodes of `upper` into nodes of `lower`, and drops what only they used.
    fn rebuild(&mut self, moving: &[Id], upper: u32, lower: u32) {
        let staying = self.members[upper as usize].len();
        self.work += staying + 4 * moving.len() + self.members[lower as usize].len();
        self.slots.clear();
        self.slots.resize((3 * staying + 6 * moving.len()).next_power_of_two(), FALSE);
        for &id in &self.members[upper as usize] {
            let slot = self.slot(self.nodes[index(id)].high, self.nodes[index(id)].low);
            self.slots[slot] = id;
        }
        for &id in moving {
            let CountedNode { high, low, users, .. } = self.nodes[index(id)];
            let mut cofactors = |child: Id| {
                let (node, sign) = (&mut self.nodes[index(child)], child & 1);
                node.users -= 1;
                let split = (node.high ^ sign, node.low ^ sign);
                select_unpredictable(node.variable == lower, split, (child, child))
            };
            let (high, low) = (cofactors(high), cofactors(low));
            let (high, low) = (self.make(upper, high.0, low.0), self.make(upper, high.1, low.1));
            self.nodes[index(id)] = CountedNode { variable: lower, high, low, users };
        }
        let Swapper { members, nodes, free, size, .. } = self;
        members[lower as usize].retain(|&id| {
            let CountedNode { high, low, users, .. } = nodes[index(id)];
            if users == 0 {
                nodes[index(high)].users -= 1;
                nodes[index(low)].users -= 1;
                free.push(id);
                *size -= 1;
            }
            users > 0
        });
    }
}
