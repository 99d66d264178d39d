//! The recursive operations. Each gives `None` if it runs out of the steps that it is allowed.

use super::{FALSE, Id, Node, TRUE, Table, not};

/// The third word of a key, where it is not a function. No function has so high a number.
#[derive(Clone, Copy)]
enum Tag {
    And = 0x7fff_fff0,
    Xor,
    Meets,
    ShiftDown,
    ShiftUp,
    Restrict,
}

impl Table {
    /// As [`Table::make`]. The result is often one of the operands, which saves a search.
    #[inline(always)]
    fn make_or_reuse(&mut self, node: Node, [f, g]: [(Id, Node); 2]) -> Id {
        if node == f.1 {
            f.0
        } else if node == g.1 {
            g.0
        } else {
            self.make(node.level, node.high, node.low)
        }
    }

    /// Splits two functions on their top variable, and applies `operation` to both pairs of cofactors.
    #[inline(always)]
    fn by_cofactors(
        &mut self,
        f: Id,
        g: Id,
        operation: impl Fn(&mut Table, Id, Id) -> Option<Id>,
    ) -> Option<Id> {
        let (of_f, of_g) = (self.node(f), self.node(g));
        let level = of_f.level.min(of_g.level);
        let (fs, gs) = (of_f.at(level, f), of_g.at(level, g));
        let (low, high) = (operation(self, fs.1, gs.1)?, operation(self, fs.0, gs.0)?);
        Some(self.make_or_reuse(Node { level, high, low }, [(f, of_f), (g, of_g)]))
    }

    #[inline(always)]
    pub fn and(&mut self, f: Id, g: Id) -> Option<Id> {
        match (f.min(g), f.max(g)) {
            (f, g) if f == TRUE || f == g => Some(g),
            (f, g) if f == FALSE || f == not(g) => Some(FALSE),
            (f, g) => self.and_of_nodes(f, g),
        }
    }

    fn and_of_nodes(&mut self, f: Id, g: Id) -> Option<Id> {
        self.cached([f, g, Tag::And as u32], |this| this.by_cofactors(f, g, Table::and))
    }

    #[inline(always)]
    pub fn or(&mut self, f: Id, g: Id) -> Option<Id> {
        self.and(not(f), not(g)).map(not)
    }

    pub fn xor(&mut self, f: Id, g: Id) -> Option<Id> {
        let sign = (f ^ g) & 1;
        let plain = match (f.min(g) & !1, f.max(g) & !1) {
            (FALSE, g) => g,
            (f, g) if f == g => FALSE,
            (f, g) => {
                self.cached([f, g, Tag::Xor as u32], |this| this.by_cofactors(f, g, Table::xor))?
            }
        };
        Some(plain ^ sign)
    }

    /// [`TRUE`] if the two have a member in common, and else [`FALSE`]. It makes no node.
    pub fn meets(&mut self, f: Id, g: Id) -> Option<Id> {
        let (f, g) = (f.min(g), f.max(g));
        if f <= TRUE || f ^ g <= 1 {
            return Some(Id::from(f != FALSE && (f == TRUE || f == g)));
        }
        self.cached([f, g, Tag::Meets as u32], |this| {
            let (of_f, of_g) = (this.node(f), this.node(g));
            let level = of_f.level.min(of_g.level);
            let (fs, gs) = (of_f.at(level, f), of_g.at(level, g));
            if this.meets(fs.0, gs.0)? == TRUE { Some(TRUE) } else { this.meets(fs.1, gs.1) }
        })
    }

    /// `exists cube. f & g`, where `cube` is a conjunction of variables.
    #[inline(always)]
    pub fn and_exists(&mut self, f: Id, g: Id, cube: Id) -> Option<Id> {
        match (if f == g { TRUE.min(f) } else { f.min(g) }, f.max(g)) {
            (f, g) if f == FALSE || f == not(g) => Some(FALSE),
            (_, TRUE) => Some(TRUE),
            (f, g) => self.and_exists_of_nodes(f, g, cube),
        }
    }

    fn and_exists_of_nodes(&mut self, f: Id, g: Id, mut cube: Id) -> Option<Id> {
        let (of_f, of_g) = (self.node(f), self.node(g));
        let (level, mut top) = (of_f.level.min(of_g.level), self.node(cube));
        while top.level < level {
            cube = top.high;
            top = self.node(cube);
        }
        if cube == TRUE {
            return self.and(f, g);
        }
        self.cached([f, g, cube], |this| {
            let (fs, gs) = (of_f.at(level, f), of_g.at(level, g));
            if top.level != level {
                let low = this.and_exists(fs.1, gs.1, cube)?;
                let high = this.and_exists(fs.0, gs.0, cube)?;
                return Some(this.make_or_reuse(Node { level, high, low }, [(f, of_f), (g, of_g)]));
            }
            let low = this.and_exists(fs.1, gs.1, top.high)?;
            // The other half lies within each of its operands, so it cannot add to these.
            if low == TRUE || low == fs.0 || low == gs.0 {
                return Some(low);
            }
            let high = this.and_exists(fs.0, gs.0, top.high)?;
            this.or(high, low)
        })
    }

    /// With each variable one level further down if `DOWN`, and else up. The variables must be on
    /// even levels to go down, and on odd ones to go up.
    pub fn shift<const DOWN: bool>(&mut self, f: Id) -> Option<Id> {
        if f <= TRUE {
            return Some(f);
        }
        let tag = if DOWN { Tag::ShiftDown } else { Tag::ShiftUp };
        let plain = self.cached([f & !1, 0, tag as u32], |this| {
            let Node { level, high, low } = this.node(f & !1);
            assert_eq!(level % 2 == 0, DOWN, "a set of steps was shifted as a set of states");
            let (low, high) = (this.shift::<DOWN>(low)?, this.shift::<DOWN>(high)?);
            Some(this.make(level ^ 1, high, low))
        })?;
        Some(plain ^ (f & 1))
    }

    /// Coudert and Madre's restriction: a function that agrees with `f` within `care`.
    pub fn restrict(&mut self, f: Id, mut care: Id) -> Option<Id> {
        if f <= TRUE {
            return Some(f);
        }
        if f & 1 == 1 {
            return self.restrict(not(f), care).map(not);
        }
        let (of_f, mut top) = (self.node(f), self.node(care));
        // A single state is walked down without the cache, which it would only fill.
        while top.level < of_f.level && top.high.min(top.low) == FALSE {
            care = top.high.max(top.low);
            top = self.node(care);
        }
        match top.at(of_f.level, care) {
            _ if care <= TRUE => Some(f),
            (high, FALSE) => self.restrict(of_f.high, high),
            (FALSE, low) => self.restrict(of_f.low, low),
            _ => self.cached([f, care, Tag::Restrict as u32], |this| {
                if top.level < of_f.level {
                    let either = this.or(top.high, top.low)?;
                    this.restrict(f, either)
                } else {
                    this.by_cofactors(f, care, Table::restrict)
                }
            }),
        }
    }
}
