//! The recursions of a fixpoint.
//!
//! OxiDD has most of them, but its own cannot be counted or stopped, take a lock at each step, and
//! go on with a quantifier's second half when the first has settled it.

use super::nodes::{Branch, FALSE, Id, Nodes, TRUE};

/// What an operation gives when it has run out of steps.
pub const ABORTED: Id = Id::MAX;
/// In the units of [`crate::effort::Effort`].
pub const STEP_COST: usize = 3;
const LARGEST_CACHE: usize = 1 << 22;

/// The third part of a key, where it is not a cube. No node has so high a number.
#[derive(Clone, Copy)]
enum Tag {
    And = 0x7fff_fff0,
    Or,
    Without,
    Meets,
    Primed,
    Unprimed,
    Restricted,
}

/// Marks the cube in the key of a universal quantifier.
const FORALL: u32 = 1 << 31;

/// Direct-mapped: three words of a key, and the result.
pub struct Cache {
    entries: Vec<[u32; 4]>,
    misses: usize,
}

impl Cache {
    pub fn new() -> Cache {
        Cache { entries: vec![[0; 4]; 1 << 12], misses: 0 }
    }

    #[inline(always)]
    fn slot(&self, [a, b, c]: [u32; 3]) -> usize {
        let mixed = (u64::from(a) << 32 | u64::from(b))
            .wrapping_add(u64::from(c).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as usize
            & (self.entries.len() - 1)
    }

    /// Grows when it has been written over a few times.
    pub fn adapt(&mut self, misses: usize) {
        self.misses += misses;
        if self.misses > 4 * self.entries.len() && self.entries.len() < LARGEST_CACHE {
            let larger = vec![[0; 4]; 4 * self.entries.len()];
            for entry in std::mem::replace(&mut self.entries, larger)
                .into_iter()
                .filter(|entry| entry[2] != 0)
            {
                let slot = self.slot([entry[0], entry[1], entry[2]]);
                self.entries[slot] = entry;
            }
            self.misses = 0;
        }
    }

    pub fn clear(&mut self) {
        self.entries.fill([0; 4]);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }
}

pub struct Operation<'o, 'id: 'o> {
    pub nodes: Nodes<'o, 'id>,
    cache: &'o mut Cache,
    pub steps: usize,
    allowed: usize,
}

/// The result of a recursive call, unless that was cut short.
macro_rules! whole {
    ($result:expr) => {
        match $result {
            ABORTED => return ABORTED,
            id => id,
        }
    };
}

impl<'o, 'id> Operation<'o, 'id> {
    pub fn new(nodes: Nodes<'o, 'id>, cache: &'o mut Cache, allowed: usize) -> Self {
        Operation { nodes, cache, steps: 0, allowed }
    }

    #[inline(always)]
    fn cached(&mut self, key: [u32; 3], compute: impl FnOnce(&mut Self) -> Id) -> Id {
        let slot = self.cache.slot(key);
        let [a, b, c, known] = self.cache.entries[slot];
        if (a ^ key[0]) | (b ^ key[1]) | (c ^ key[2]) == 0 {
            return known;
        }
        if self.steps == self.allowed {
            return ABORTED;
        }
        self.steps += 1;
        let result = whole!(compute(self));
        self.cache.entries[slot] = [key[0], key[1], key[2], result];
        result
    }

    /// A result is often one of the operands, which saves a look at the tables.
    #[inline(always)]
    fn node(&mut self, level: u32, (high, low): (Id, Id), operands: [(Id, Branch); 2]) -> Id {
        let is_same = |(_, branch): &&(Id, Branch)| {
            (branch.level, branch.high, branch.low) == (level, high, low)
        };
        operands
            .iter()
            .find(is_same)
            .map_or_else(|| self.nodes.make(level, high, low), |same| same.0)
    }

    /// Applies `half` to both halves of two functions.
    #[inline(always)]
    fn by_halves(&mut self, f: Id, g: Id, half: impl Fn(&mut Self, Id, Id) -> Id) -> Id {
        let (of_f, of_g) = (self.nodes.branch(f), self.nodes.branch(g));
        let level = of_f.level.min(of_g.level);
        let (fs, gs) = (of_f.at(level, f), of_g.at(level, g));
        let halves = (whole!(half(self, fs.0, gs.0)), whole!(half(self, fs.1, gs.1)));
        self.node(level, halves, [(f, of_f), (g, of_g)])
    }

    /// A conjunction if `ALL`, else a disjunction.
    pub fn junction<const ALL: bool>(&mut self, f: Id, g: Id) -> Id {
        let (f, g) = (f.min(g), f.max(g));
        match f {
            _ if f == g || f == Id::from(ALL) => g,
            FALSE | TRUE => {
                if ALL || g != TRUE {
                    f
                } else {
                    g
                }
            }
            _ => self.cached([f, g, if ALL { Tag::And } else { Tag::Or } as u32], |this| {
                this.by_halves(f, g, Self::junction::<ALL>)
            }),
        }
    }

    pub fn without(&mut self, f: Id, g: Id) -> Id {
        match (f, g) {
            _ if f == g => FALSE,
            (FALSE, _) | (_, TRUE) => FALSE,
            (_, FALSE) => f,
            _ => {
                self.cached([f, g, Tag::Without as u32], |this| this.by_halves(f, g, Self::without))
            }
        }
    }

    /// True if the two have a member in common. It makes no node.
    pub fn meets(&mut self, f: Id, g: Id) -> Id {
        let (f, g) = (f.min(g), f.max(g));
        if f <= TRUE || f == g {
            return Id::from(f != FALSE);
        }
        self.cached([f, g, Tag::Meets as u32], |this| {
            let (of_f, of_g) = (this.nodes.branch(f), this.nodes.branch(g));
            let level = of_f.level.min(of_g.level);
            let (fs, gs) = (of_f.at(level, f), of_g.at(level, g));
            if whole!(this.meets(fs.0, gs.0)) == TRUE { TRUE } else { this.meets(fs.1, gs.1) }
        })
    }

    /// `exists cube. f & g` if `EXISTS`, else `forall cube. f | g`.
    pub fn product<const EXISTS: bool>(&mut self, f: Id, g: Id, mut cube: Id) -> Id {
        let (neutral, absorbing) = (Id::from(EXISTS), Id::from(!EXISTS));
        let (f, g) = (if f == g { neutral } else { f.min(g) }, f.max(g));
        if f == absorbing || g <= TRUE {
            return if f == absorbing { f } else { g };
        }
        let (of_f, of_g) = (self.nodes.branch(f), self.nodes.branch(g));
        let (level, mut top) = (of_f.level.min(of_g.level), self.nodes.branch(cube));
        while top.level < level {
            cube = top.high;
            top = self.nodes.branch(cube);
        }
        if cube == TRUE {
            return self.junction::<EXISTS>(f, g);
        }
        self.cached([f, g, if EXISTS { cube } else { cube | FORALL }], |this| {
            let (fs, gs, is_bound) = (of_f.at(level, f), of_g.at(level, g), top.level == level);
            let rest = if is_bound { top.high } else { cube };
            let low = whole!(this.product::<EXISTS>(fs.1, gs.1, rest));
            if is_bound && low == neutral {
                return low;
            }
            let high = whole!(this.product::<EXISTS>(fs.0, gs.0, rest));
            match (is_bound, EXISTS) {
                (false, _) => this.node(level, (high, low), [(f, of_f), (g, of_g)]),
                (true, true) => this.junction::<false>(high, low),
                (true, false) => this.junction::<true>(high, low),
            }
        })
    }

    /// With each variable one level further down if `DOWN`, else up.
    pub fn shifted<const DOWN: bool>(&mut self, f: Id) -> Id {
        if f <= TRUE {
            return f;
        }
        self.cached([f, 0, if DOWN { Tag::Primed } else { Tag::Unprimed } as u32], |this| {
            let Branch { level, high, low } = this.nodes.branch(f);
            assert_eq!(level % 2 == 0, DOWN, "a set of steps was shifted as a set of states");
            let (high, low) =
                (whole!(this.shifted::<DOWN>(high)), whole!(this.shifted::<DOWN>(low)));
            this.nodes.make(level ^ 1, high, low)
        })
    }

    /// Coudert and Madre's restriction.
    pub fn restricted(&mut self, f: Id, mut care: Id) -> Id {
        let (of_f, mut top) = (self.nodes.branch(f), self.nodes.branch(care));
        // A point is walked down without the cache, which it would only fill.
        while f > TRUE && top.level < of_f.level && top.high.min(top.low) == FALSE {
            care = top.high.max(top.low);
            top = self.nodes.branch(care);
        }
        match top.at(of_f.level, care) {
            _ if f <= TRUE || care <= TRUE => f,
            (high, FALSE) => self.restricted(of_f.high, high),
            (FALSE, low) => self.restricted(of_f.low, low),
            _ => self.cached([f, care, Tag::Restricted as u32], |this| {
                match top.level < of_f.level {
                    true => {
                        let either = whole!(this.junction::<false>(top.high, top.low));
                        this.restricted(f, either)
                    }
                    false => this.by_halves(f, care, Self::restricted),
                }
            }),
        }
    }
}
