//! What a space remembers of the formulas that it has met, and how that is freed.
//!
//! A search tries hundreds of candidates and rejects nearly all. Each leaves BDDs behind, and perhaps
//! bits for its monitor. If those stayed, every collection and sifting would have to carry them.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Side, Space};
use crate::logic::diagram::Set;
use crate::spec::Formula;

/// The sides and definitions of bits that may be added between two sweeps.
const SWEEP_INTERVAL: usize = 48;

/// How some bits follow from the step.
pub struct BitDefinition {
    pub bits: Range<usize>,
    pub relation: Set,
}

/// A formula, and for the body of an invariant, how many letters late it is judged.
type SideKey = (Formula, Option<usize>);

struct KnownSide {
    side: Side,
    /// Whether it was asked for since the last sweep.
    is_recent: bool,
    /// Whether bits were defined for it.
    has_bits: bool,
}

#[derive(Default)]
pub struct Memory {
    pub definitions: Vec<BitDefinition>,
    /// The set of each atom, by how many letters ago it held.
    pub atoms: FxHashMap<(Formula, usize), Set>,
    /// For some steps, the states that were reached by one of them.
    pub registers: FxHashMap<Set, Set>,
    /// For some steps, the states before which another step was taken.
    pub latches: FxHashMap<Set, Set>,
    pub supports: FxHashMap<Set, Rc<[usize]>>,
    pub clusters: FxHashMap<Vec<Set>, Vec<Set>>,
    sides: FxHashMap<SideKey, KnownSide>,
    /// The sides, definitions and supports that the last sweep left.
    swept: [usize; 2],
}

impl Memory {
    fn sizes(&self) -> [usize; 2] {
        [self.sides.len() + self.definitions.len(), self.supports.len()]
    }

    /// Every clone of a set that is here only in case it is asked for again.
    fn dispensable(&self) -> impl Iterator<Item = &Set> {
        let stale = self.sides.values().filter(|known| !known.is_recent);
        let pairs = self.registers.iter().chain(&self.latches);
        (self.definitions.iter().map(|definition| &definition.relation))
            .chain(self.atoms.values())
            .chain(pairs.flat_map(|(steps, states)| [steps, states]))
            .chain(self.supports.keys())
            .chain(stale.flat_map(|known| known.side.sets()))
    }
}

impl Space<'_> {
    /// The side that is remembered under `key`, or else the one that `compile` gives.
    pub(super) fn remembered<E>(
        &self,
        key: SideKey,
        compile: impl FnOnce() -> Result<Side, E>,
    ) -> Result<Side, E> {
        if let Some(known) = self.memory.borrow_mut().sides.get_mut(&key) {
            known.is_recent = true;
            return Ok(known.side.clone());
        }
        let before = self.memory.borrow().definitions.len();
        let side = compile()?;
        let mut memory = self.memory.borrow_mut();
        let has_bits = memory.definitions.len() > before;
        memory.sides.insert(key, KnownSide { side: side.clone(), is_recent: true, has_bits });
        Ok(side)
    }

    /// If enough has been added, forgets the sides that were not asked for since the last sweep,
    /// and gives back the defined bits that no set outside this memory depends on.
    pub(super) fn sweep_if_due(&self) {
        let memory = &mut *self.memory.borrow_mut();
        let [compiled, supports] = memory.sizes();
        if supports >= 2 * memory.swept[1] + SWEEP_INTERVAL {
            memory.supports.retain(|set, _| set.is_shared());
            memory.swept[1] = memory.supports.len();
        }
        if compiled < memory.swept[0] + SWEEP_INTERVAL {
            return;
        }
        let is_used = self.needed_bits(memory);
        let is_whole = |set: &Set| set.support().iter().all(|variable| is_used[variable / 2]);
        // While a game still has a side's bits, the same formula must get the same bits.
        memory.sides.retain(|_, known| {
            std::mem::take(&mut known.is_recent)
                || (known.has_bits && known.side.sets().all(is_whole))
        });
        memory.atoms.retain(|_, set| is_whole(set));
        memory.registers.retain(|_, states| is_whole(states));
        memory.latches.retain(|_, states| is_whole(states));
        for unused in memory.definitions.extract_if(.., |one| !is_used[one.bits.start]) {
            self.diagrams.give_back(unused.bits);
        }
        memory.supports.retain(|set, _| set.is_shared());
        memory.swept = memory.sizes();
    }

    /// For each bit, whether it is a signal or a flag, or is defined and still needed.
    fn needed_bits(&self, memory: &Memory) -> Vec<bool> {
        let mut is_used = self.diagrams.bits_in_use(memory.dispensable());
        is_used[..self.fixed_bits].fill(true);
        let mut unused: Vec<&BitDefinition> = memory.definitions.iter().collect();
        while let Some(index) =
            unused.iter().rposition(|definition| is_used[definition.bits.clone()].contains(&true))
        {
            let needed = unused.remove(index);
            is_used[needed.bits.clone()].fill(true);
            needed.relation.support().iter().for_each(|variable| is_used[variable / 2] = true);
        }
        is_used
    }
}
