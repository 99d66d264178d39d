//! The results of recent operations. A new result takes the place of whatever was in its slot.

use super::{Id, hash};

const FIRST_SIZE: usize = 1 << 8;
/// Past this size it no longer fits in the processor's cache, and grows only with the nodes.
const FAST_SIZE: usize = 1 << 18;
const LARGEST_SIZE: usize = 1 << 24;

/// Three words of a key, and the result. No key is all zeros.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct CachedResult([u32; 3], Id);

pub struct Cache {
    /// Their number is a power of two.
    entries: Vec<CachedResult>,
    /// The step of the table at which the cache grows next.
    growth_step: usize,
}

impl Cache {
    pub fn new() -> Cache {
        Cache { entries: vec![CachedResult::default(); FIRST_SIZE], growth_step: FIRST_SIZE }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn get(&self, hash: u32, [a, b, c]: [u32; 3]) -> Option<Id> {
        let CachedResult(key, result) = self.entries[hash as usize & (self.entries.len() - 1)];
        ((a ^ key[0]) | (b ^ key[1]) | (c ^ key[2]) == 0).then_some(result)
    }

    #[inline(always)]
    pub fn put(&mut self, hash: u32, key: [u32; 3], result: Id) {
        let slot = hash as usize & (self.entries.len() - 1);
        self.entries[slot] = CachedResult(key, result);
    }

    pub fn clear(&mut self) {
        self.entries.fill(CachedResult::default());
    }

    /// Grows if it has been written over a few times. Returns the step at which to ask again.
    pub fn adapt(&mut self, steps: usize, node_count: usize) -> usize {
        if steps < self.growth_step {
            return self.growth_step;
        }
        if self.len() < (node_count / 2).clamp(FAST_SIZE, LARGEST_SIZE) {
            let (size, mut larger) = (4 * self.len(), Vec::new());
            super::reserve(&mut larger, size);
            larger.resize(size, CachedResult::default());
            for CachedResult(key, result) in std::mem::replace(&mut self.entries, larger) {
                self.put(hash(key), key, result);
            }
        }
        self.growth_step = steps + 4 * self.len();
        self.growth_step
    }
}
