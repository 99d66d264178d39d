//! Looking into a set: its members, its variables and its size.

use oxidd::ManagerRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Set;
use super::nodes::{Branch, FALSE, Id, Nodes, TRUE};

/// A value for each variable. Those past the end are false.
pub type Values = [bool];

impl Set {
    fn read<T>(&self, work: impl for<'id> FnOnce(&Nodes<'_, 'id>) -> T) -> T {
        self.diagrams().0.manager.with_manager_shared(|manager| work(&Nodes::new(manager)))
    }

    /// Each inner node once, after its children.
    fn each_node(&self, mut visitor: impl FnMut(Id, usize, Branch)) {
        self.read(|nodes| {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![(self.id(), false)]);
            while let Some((id, is_ready)) = pending.pop() {
                let branch = nodes.branch(id);
                if is_ready {
                    visitor(id, nodes.variable_at(branch.level), branch);
                } else if id > TRUE && seen.insert(id) {
                    pending.extend([(id, true), (branch.high, false), (branch.low, false)]);
                }
            }
            self.diagrams().0.effort.charge(2 * seen.len());
        });
    }

    pub fn node_count(&self) -> usize {
        let mut count = 0;
        self.each_node(|_, _, _| count += 1);
        count
    }

    /// The variables that it depends on, in ascending order.
    pub fn support(&self) -> Vec<usize> {
        let mut is_used = vec![false; 2 * self.diagrams().bit_count()];
        self.each_node(|_, variable, _| is_used[variable] = true);
        (0..is_used.len()).filter(|&variable| is_used[variable]).collect()
    }

    /// Its nodes as `[variable, high, low]`, after those of false and true, and the index of its root.
    pub fn table(&self) -> (Vec<[usize; 3]>, usize) {
        let (mut rows, mut indices) =
            (vec![[0; 3]; 2], FxHashMap::from_iter([(FALSE, 0), (TRUE, 1)]));
        self.each_node(|id, variable, branch| {
            rows.push([variable, indices[&branch.high], indices[&branch.low]]);
            indices.insert(id, rows.len() - 1);
        });
        (rows, indices[&self.id()])
    }

    /// Follows one path down. `values` gives each variable on it, and is told if only one value
    /// leaves a member. Returns whether the path ends in one.
    fn descend(&self, values: &mut dyn FnMut(usize, Option<bool>) -> bool) -> bool {
        self.read(|nodes| {
            let mut id = self.id();
            while id > TRUE {
                let Branch { level, high, low } = nodes.branch(id);
                let forced = (high == FALSE || low == FALSE).then_some(low == FALSE);
                id = if values(nodes.variable_at(level), forced) { high } else { low };
            }
            self.diagrams().0.effort.charge(12);
            id == TRUE
        })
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
