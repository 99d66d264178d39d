//! The nodes of reduced ordered BDDs with complement edges, and the operations on them.
//!
//! [`super::Bdds`] and [`super::diagram`] both keep their nodes in a [`Table`]. An operation counts
//! its steps and can be cut short, which a budget of work and a change of order both need. A table
//! starts with a few kilobytes and belongs to one thread, so every engine can have its own.

mod cache;
mod operations;
#[cfg(test)]
mod tests;

use std::panic::resume_unwind;

use cache::Cache;

/// A function: twice the index of its node, plus one if it is the node's complement.
pub type Id = u32;
pub const FALSE: Id = 0;
pub const TRUE: Id = 1;
/// The level of the two constants.
pub const BOTTOM: u32 = u32::MAX;

const MOST_NODES: usize = 1 << 27;
const FEWEST_SLOTS: usize = 1 << 9;

/// What unwinds to the entry point of the library when there is no room for another node. The
/// alternative is a `Result` from every Boolean operation.
pub struct OutOfNodes;

pub fn not(f: Id) -> Id {
    f ^ 1
}

/// The index of a function's node.
pub fn index(f: Id) -> usize {
    (f >> 1) as usize
}

/// The level of a function's top variable, and the function when that is true and when it is false.
/// In a stored node, `low` is never a complement, so each function has one form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Node {
    pub level: u32,
    pub high: Id,
    pub low: Id,
}

impl Node {
    const CONSTANT: Node = Node { level: BOTTOM, high: FALSE, low: FALSE };

    /// The function `f`, whose node this is, with the variable at `level` true and false.
    #[inline(always)]
    fn at(self, level: u32, f: Id) -> (Id, Id) {
        if self.level == level { (self.high, self.low) } else { (f, f) }
    }

    #[inline(always)]
    fn hash(self) -> u32 {
        hash([self.high, self.low, self.level])
    }
}

#[inline(always)]
fn hash([a, b, c]: [u32; 3]) -> u32 {
    let children = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((children ^ children >> 32 ^ u64::from(c)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// Makes room for `length` items in all, or unwinds with [`OutOfNodes`].
fn reserve<T>(items: &mut Vec<T>, length: usize) {
    if items.try_reserve_exact(length.saturating_sub(items.len())).is_err() {
        resume_unwind(Box::new(OutOfNodes));
    }
}

pub struct Table {
    /// Each node comes after its children. The first is the constant false.
    nodes: Vec<Node>,
    /// An open hash table that is at most half full. A slot holds zero, or the index of a node. The
    /// bits that no index needs hold part of the node's hash, so a search seldom reads a wrong node.
    slots: Vec<u32>,
    cache: Cache,
    /// The recursive calls so far that the cache did not answer. Each makes at most one node.
    steps: usize,
    /// An operation gives up when `steps` reaches this.
    last_step: usize,
    /// The step at which to give up or to enlarge the cache, whichever comes first.
    pause: usize,
}

impl Table {
    pub fn new() -> Table {
        let mut nodes = Vec::with_capacity(FEWEST_SLOTS / 2);
        nodes.push(Node::CONSTANT);
        Table {
            nodes,
            slots: vec![0; FEWEST_SLOTS],
            cache: Cache::new(),
            steps: 0,
            last_step: usize::MAX,
            pause: 0,
        }
    }

    /// Every node, whether or not something still uses it.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// From now on, operations give `None` once they have taken this many more steps.
    pub fn allow(&mut self, steps: usize) {
        self.last_step = self.steps.saturating_add(steps);
        self.pause = self.pause.min(self.last_step);
    }

    #[inline(always)]
    pub fn node(&self, f: Id) -> Node {
        let (Node { level, high, low }, sign) = (self.nodes[index(f)], f & 1);
        Node { level, high: high ^ sign, low: low ^ sign }
    }

    /// The function that is `high` if the variable at `level` is true, and else `low`. Both depend
    /// only on variables below that level.
    #[inline]
    pub fn make(&mut self, level: u32, high: Id, low: Id) -> Id {
        if high == low {
            return high;
        }
        let sign = low & 1;
        let node = Node { level, high: high ^ sign, low: low ^ sign };
        let (hash, mask) = (node.hash(), self.slots.len() as u32 - 1);
        let mut slot = hash & mask;
        while let entry @ 1.. = self.slots[slot as usize] {
            if (entry ^ hash) & !mask == 0 && self.nodes[(entry & mask) as usize] == node {
                return (entry & mask) << 1 | sign;
            }
            slot = (slot + 1) & mask;
        }
        let new = self.nodes.len() as u32;
        self.nodes.push(node);
        self.slots[slot as usize] = hash & !mask | new;
        if 2 * self.nodes.len() >= self.slots.len() {
            self.rehash(self.slots.len() * if self.slots.len() < 1 << 18 { 4 } else { 2 });
        }
        new << 1 | sign
    }

    #[cold]
    fn rehash(&mut self, slot_count: usize) {
        if self.nodes.len() >= MOST_NODES {
            resume_unwind(Box::new(OutOfNodes));
        }
        reserve(&mut self.nodes, slot_count / 2);
        self.slots.clear();
        reserve(&mut self.slots, slot_count);
        self.slots.resize(slot_count, 0);
        let mask = slot_count as u32 - 1;
        for (node, index) in self.nodes.iter().zip(0..).skip(1) {
            let hash = node.hash();
            let mut slot = hash & mask;
            while self.slots[slot as usize] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot as usize] = hash & !mask | index;
        }
    }

    /// Frees every node that `roots` do not reach, and gives the roots their new numbers. Every
    /// other [`Id`] is void afterwards. The table is sized for `room` more nodes.
    pub fn collect(&mut self, roots: &mut [Id], room: usize) {
        let nodes = std::mem::take(&mut self.nodes);
        self.replace(&nodes, roots, room);
    }

    /// The same, for roots whose nodes are in `source`. They may be in any order there.
    pub fn replace(&mut self, source: &[Node], roots: &mut [Id], room: usize) {
        let mut copies = Vec::new();
        reserve(&mut copies, source.len());
        copies.resize(source.len(), FALSE);
        self.nodes.clear();
        reserve(&mut self.nodes, source.len());
        self.nodes.push(Node::CONSTANT);
        for root in roots {
            *root = self.copy(source, *root, &mut copies);
        }
        self.cache.clear();
        self.rehash((2 * (self.nodes.len() + room) + 1).next_power_of_two().max(FEWEST_SLOTS));
    }

    /// Depth first, so that the nodes of one function end up close together in memory.
    fn copy(&mut self, source: &[Node], f: Id, copies: &mut [Id]) -> Id {
        if f > TRUE && copies[index(f)] == FALSE {
            let Node { level, high, low } = source[index(f)];
            let (low, high) = (self.copy(source, low, copies), self.copy(source, high, copies));
            copies[index(f)] = (self.nodes.len() as Id) << 1;
            self.nodes.push(Node { level, high, low });
        }
        copies[index(f)] | f & 1
    }

    /// The entries of the cache, which a collection has to clear.
    pub fn cache_size(&self) -> usize {
        self.cache.len()
    }

    /// The result for `key`, from the cache or else by one step of `compute`.
    #[inline(always)]
    fn cached(
        &mut self,
        key: [u32; 3],
        compute: impl FnOnce(&mut Table) -> Option<Id>,
    ) -> Option<Id> {
        let hash = hash(key);
        if let Some(known) = self.cache.get(hash, key) {
            return Some(known);
        }
        if self.steps >= self.pause {
            self.resume()?;
        }
        self.steps += 1;
        let result = compute(self)?;
        self.cache.put(hash, key, result);
        Some(result)
    }

    /// `None` if the steps that were allowed are used up.
    #[cold]
    fn resume(&mut self) -> Option<()> {
        self.pause = self.cache.adapt(self.steps, self.nodes.len()).min(self.last_step);
        (self.steps < self.last_step).then_some(())
    }
}
