//! A copy of all the nodes, on which orders are tried out.
//!
//! An exchange of two levels costs OxiDD new tables, locks and counts that threads could share.
//! Here it costs a tenth of that, so only the order that wins is carried out there.

use oxidd::{InnerNode, Manager};
use oxidd_core::LevelView;
use rustc_hash::FxHashMap;

use super::nodes::{FALSE, Id, Nodes, Store, TRUE};

#[derive(Clone, Copy)]
struct Node {
    variable: u32,
    high: Id,
    low: Id,
    users: u32,
}

pub struct Draft {
    nodes: Vec<Node>,
    free: Vec<Id>,
    /// The nodes of each variable.
    members: Vec<Vec<Id>>,
    /// The variable at each level.
    pub order: Vec<u32>,
    pub size: usize,
    /// The nodes that exchanges have looked at.
    pub work: usize,
    /// Scratch space: an open hash table of one variable's nodes, and those that have to change.
    table: Vec<Id>,
    moving: Vec<Id>,
}

impl Draft {
    /// It must follow a collection.
    pub fn of(store: &Store) -> Draft {
        let (levels, reader) = (store.num_levels(), Nodes::new(store));
        let constant = Node { variable: u32::MAX, high: FALSE, low: FALSE, users: 1 << 30 };
        let (mut nodes, mut members) = (vec![constant; 2], vec![Vec::new(); levels as usize]);
        let mut copies = FxHashMap::from_iter([(FALSE, FALSE), (TRUE, TRUE)]);
        copies.reserve(store.num_inner_nodes());
        for level in (0..levels).rev() {
            let variable = store.level_to_var(level);
            for edge in store.level(level).iter() {
                let (id, copy) = (edge.node_id() as Id, nodes.len() as Id);
                let (branch, users) =
                    (reader.branch(id), store.get_node(edge).unwrap_inner().ref_count());
                let (high, low) = (copies[&branch.high], copies[&branch.low]);
                nodes.push(Node { variable, high, low, users: users as u32 });
                members[variable as usize].push(copy);
                copies.insert(id, copy);
            }
        }
        let order = (0..levels).map(|level| store.level_to_var(level)).collect();
        let (free, table, moving) = Default::default();
        Draft { size: nodes.len() - 2, nodes, members, order, work: 0, free, table, moving }
    }

    pub fn count(&self, variable: usize) -> usize {
        self.members[variable].len()
    }

    /// Where the node with these children is in the table, or would be.
    #[inline(always)]
    fn slot(&self, high: Id, low: Id) -> usize {
        let mixed = (u64::from(high) << 32 | u64::from(low)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (mixed >> (64 - self.table.len().trailing_zeros())) as usize;
        loop {
            let node = &self.nodes[self.table[slot] as usize];
            if self.table[slot] == FALSE || (node.high == high && node.low == low) {
                return slot;
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
    }

    /// The node of `variable` with these children, with one user more.
    #[inline(always)]
    fn used(&mut self, variable: u32, high: Id, low: Id) -> Id {
        let mut id = high;
        if high != low {
            let slot = self.slot(high, low);
            if self.table[slot] == FALSE {
                let node = Node { variable, high, low, users: 0 };
                self.table[slot] = self.free.pop().unwrap_or(self.nodes.len() as Id);
                match self.nodes.get_mut(self.table[slot] as usize) {
                    Some(old) => *old = node,
                    None => self.nodes.push(node),
                }
                self.members[variable as usize].push(self.table[slot]);
                self.nodes[high as usize].users += 1;
                self.nodes[low as usize].users += 1;
                self.size += 1;
            }
            id = self.table[slot];
        }
        self.nodes[id as usize].users += 1;
        id
    }

    /// Exchanges the variable at `level` with the one below it.
    pub fn exchange(&mut self, level: usize) {
        let (upper, lower) = (self.order[level], self.order[level + 1]);
        self.order.swap(level, level + 1);
        self.work += 2;
        if self.members[lower as usize].is_empty() {
            return;
        }
        let (nodes, mut moving) = (&self.nodes, std::mem::take(&mut self.moving));
        let is_lower = |id: Id| nodes[id as usize].variable == lower;
        self.work += self.members[upper as usize].len();
        moving.extend(self.members[upper as usize].extract_if(.., |id| {
            is_lower(nodes[*id as usize].high) || is_lower(nodes[*id as usize].low)
        }));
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
        self.table.clear();
        self.table.resize((2 * staying + 3 * moving.len()).next_power_of_two(), FALSE);
        for &id in &self.members[upper as usize] {
            let slot = self.slot(self.nodes[id as usize].high, self.nodes[id as usize].low);
            self.table[slot] = id;
        }
        for &id in moving {
            let Node { high, low, users, .. } = self.nodes[id as usize];
            let mut halves = |child: Id| {
                let node = &mut self.nodes[child as usize];
                node.users -= 1;
                if node.variable == lower { (node.high, node.low) } else { (child, child) }
            };
            let (high, low) = (halves(high), halves(low));
            let (high, low) = (self.used(upper, high.0, low.0), self.used(upper, high.1, low.1));
            self.nodes[id as usize] = Node { variable: lower, high, low, users };
        }
        let Draft { members, nodes, free, size, .. } = self;
        members[lower as usize].retain(|&id| {
            let Node { high, low, users, .. } = nodes[id as usize];
            if users == 0 {
                nodes[high as usize].users -= 1;
                nodes[low as usize].users -= 1;
                free.push(id);
                *size -= 1;
            }
            users > 0
        });
    }
}
