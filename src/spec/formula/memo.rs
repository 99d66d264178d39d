//! Walks that take linear time on formulas with shared parts.

use rustc_hash::FxHashMap;

use crate::spec::Formula;

/// Up to this size as a tree, walking a formula again is cheaper than remembering it.
pub const SMALL: usize = 24;

/// What one recursive walk has made of the large subformulas that it has met.
pub struct Memo<T>(FxHashMap<Formula, T>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Memo(FxHashMap::default())
    }
}

impl<T: Clone> Memo<T> {
    /// The result of `compute`, which runs once for a large formula and each time for a small one.
    pub fn of(&mut self, formula: &Formula, compute: impl FnOnce(&mut Self) -> T) -> T {
        if formula.size() <= SMALL {
            return compute(self);
        }
        if let Some(known) = self.0.get(formula) {
            return known.clone();
        }
        let result = compute(self);
        self.0.insert(formula.clone(), result.clone());
        result
    }
}
