//! Looking into a set: its members, its variables and its size.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagrams, Set};
use crate::logic::table::{FALSE, Id, Node, TRUE, index};

/// A value for each variable. Those past the end are false.
pub type Values = [bool];

impl Diagrams {
    /// For each bit, whether any set that exists depends on it, apart from the clones in `ignored`.
    pub fn bits_in_use<'a>(&self, ignored: impl IntoIterator<Item = &'a Set>) -> Vec<bool> {
        let mut clones: FxHashMap<Id, usize> = FxHashMap::default();
        ignored.into_iter().for_each(|set| *clones.entry(set.id()).or_default() += 1);
        let (table, order, roots) =
            (self.0.table.borrow(), self.0.order.borrow(), self.0.roots.borrow());
        let is_used = |id: &&Id| roots[id].strong_count() > clones.get(id).copied().unwrap_or(0);
        let mut pending: Vec<Id> = roots.keys().filter(is_used).copied().collect();
        let mut seen = FixedBitSet::with_capacity(table.nodes().len());
        let mut bits = vec![false; order.bit_count()];
        while let Some(id) = pending.pop() {
            if id > TRUE && !seen.put(index(id)) {
                let Node { level, high, low } = table.node(id);
                bits[order.variable(level) / 2] = true;
                pending.extend([high, low]);
            }
        }
        self.0.effort.charge(seen.count_ones(..));
        bits
    }
}

impl Set {
    /// Visits each function below this one once, after its cofactors, with its top variable. A
    /// function and its complement share a node, and count as one unless `by_sign`.
    fn each_node(&self, by_sign: bool, mut visitor: impl FnMut(Id, usize, Node)) {
        let manager = &self.diagrams().0;
        let (table, order) = (manager.table.borrow(), manager.order.borrow());
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(self.id(), false)]);
        while let Some((id, is_ready)) = pending.pop() {
            let node = table.node(id);
            if is_ready {
                visitor(id, order.variable(node.level), node);
            } else if id > TRUE && seen.insert(if by_sign { id } else { id & !1 }) {
                pending.extend([(id, true), (node.high, false), (node.low, false)]);
            }
        }
        manager.effort.charge(2 * seen.len());
    }

    pub fn node_count(&self) -> usize {
        let mut count = 0;
        self.each_node(false, |_, _, _| count += 1);
        count
    }

    /// The variables that it depends on, in ascending order.
    pub fn support(&self) -> Vec<usize> {
        let mut is_used = vec![false; 2 * self.diagrams().bit_count()];
        self.each_node(false, |_, variable, _| is_used[variable] = true);
        (0..is_used.len()).filter(|&variable| is_used[variable]).collect()
    }

    /// Its nodes as `[variable, high, low]`, after those of false and true, and the index of its root.
    pub fn table(&self) -> (Vec<[usize; 3]>, usize) {
        let (mut rows, mut indices) =
            (vec![[0; 3]; 2], FxHashMap::from_iter([(FALSE, 0), (TRUE, 1)]));
        self.each_node(true, |id, variable, branch| {
            rows.push([variable, indices[&branch.high], indices[&branch.low]]);
            indices.insert(id, rows.len() - 1);
        });
        (rows, indices[&self.id()])
    }

    /// Follows one path down. `values` gives each variable on it, and is told if only one value
    /// leaves a member. Returns whether the path ends in one.
    fn descend(&self, values: &mut dyn FnMut(usize, Option<bool>) -> bool) -> bool {
        let manager = &self.diagrams().0;
        let (table, order, mut id) = (manager.table.borrow(), manager.order.borrow(), self.id());
        while id > TRUE {
            let Node { level, high, low } = table.node(id);
            let forced = (high == FALSE || low == FALSE).then_some(low == FALSE);
            id = if values(order.variable(level), forced) { high } else { low };
        }
        manager.effort.charge(12);
        id == TRUE
    }

    pub fn contains(&self, values: &Values) -> bool {
        self.descend(&mut |variable, _| values.get(variable) == Some(&true))
    }

    /// Changes `values` into a member, only where it has to on the way down. False if there is none.
    pub fn pick(&self, values: &mut Values) -> bool {
        self.descend(&mut |variable, forced| {
            values[variable] = forced.unwrap_or(values[variable]);
            values[variable]
        })
    }
}
