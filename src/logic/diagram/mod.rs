//! BDDs for fixpoints, with garbage collection and a variable order that adapts.
//!
//! Each bit has two variables side by side, for its value now and in the next state. The bits of one
//! source variable form a block, which moves as a whole.

mod order;
mod reading;
mod sifting;
mod swapping;
#[cfg(test)]
mod tests;
mod upkeep;

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::table::{FALSE, Id, TRUE, Table, not};
use crate::effort::Effort;
use order::VariableOrder;
pub use reading::Values;
use upkeep::Upkeep;

/// What one step of an operation costs, in the units of [`Effort`].
const STEP_COST: usize = 3;

/// The variable for the value of `bit` now.
pub fn now(bit: usize) -> usize {
    2 * bit
}

/// The variable for the value of `bit` in the next state.
pub fn next(bit: usize) -> usize {
    2 * bit + 1
}

struct Manager {
    effort: Rc<Effort>,
    table: RefCell<Table>,
    order: RefCell<VariableOrder>,
    upkeep: RefCell<Upkeep>,
    /// The one root of each function that a [`Set`] stands for. A collection keeps just these.
    roots: RefCell<FxHashMap<Id, Weak<Root>>>,
    /// How many roots have been made.
    root_count: Cell<usize>,
}

#[derive(Clone)]
pub struct Diagrams(Rc<Manager>);

struct Root {
    /// A collection changes it.
    id: Cell<Id>,
    /// It never changes, so it serves as the hash.
    serial: usize,
    diagrams: Diagrams,
}

impl Drop for Root {
    fn drop(&mut self) {
        self.diagrams.0.roots.borrow_mut().remove(&self.id.get());
    }
}

/// A set of states, or of steps.
#[derive(Clone)]
pub struct Set(Rc<Root>);

impl PartialEq for Set {
    fn eq(&self, other: &Set) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Set {}

impl Hash for Set {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.serial.hash(state);
    }
}

impl Diagrams {
    pub fn new(effort: Rc<Effort>) -> Diagrams {
        Diagrams(Rc::new(Manager {
            effort,
            table: RefCell::new(Table::new()),
            order: RefCell::default(),
            upkeep: RefCell::new(Upkeep::new()),
            roots: RefCell::default(),
            root_count: Cell::new(0),
        }))
    }

    /// A block of bits that no set depends on: one that was given back, or a new one at the end.
    pub fn add_block(&self, width: usize) -> Range<usize> {
        self.0.order.borrow_mut().add_block(width)
    }

    /// Lets a later [`Diagrams::add_block`] use these bits again.
    pub fn give_back(&self, block: Range<usize>) {
        self.0.order.borrow_mut().give_back(block);
    }

    /// Every bit is less than this.
    pub fn bit_count(&self) -> usize {
        self.0.order.borrow().bit_count()
    }

    fn set(&self, id: Id) -> Set {
        let mut roots = self.0.roots.borrow_mut();
        let known = roots.entry(id).or_default();
        Set(known.upgrade().unwrap_or_else(|| {
            let serial = self.0.root_count.replace(self.0.root_count.get() + 1);
            let root = Rc::new(Root { id: Cell::new(id), serial, diagrams: self.clone() });
            *known = Rc::downgrade(&root);
            root
        }))
    }

    fn run(&self, operation: impl Fn(&mut Table) -> Option<Id>) -> Set {
        self.run_within(usize::MAX, operation)
            .unwrap_or_else(|| unreachable!("no operation takes that long"))
    }

    /// Runs an operation, unless it takes more than `most` steps. One that takes more than upkeep
    /// allows is interrupted, and starts again after a collection and perhaps in a better order.
    /// Those change the numbers of functions, so `operation` must read them from its sets each time.
    fn run_within(&self, most: usize, operation: impl Fn(&mut Table) -> Option<Id>) -> Option<Set> {
        let manager = &*self.0;
        loop {
            let allowance = manager.upkeep.borrow().allowance();
            let mut table = manager.table.borrow_mut();
            let before = table.steps();
            table.allow(allowance.min(most).min(manager.effort.left() / STEP_COST + 1));
            let result = operation(&mut table).map(|id| self.set(id));
            let steps = table.steps() - before;
            drop(table);
            let is_interrupted = result.is_none() && steps == allowance;
            let upkeep_cost = manager.upkeep.borrow_mut().after_operation(manager, is_interrupted);
            manager.effort.spend(4 + STEP_COST * steps + upkeep_cost);
            if result.is_some() || steps == most {
                return result;
            }
        }
    }

    pub fn constant(&self, value: bool) -> Set {
        self.set(if value { TRUE } else { FALSE })
    }

    pub fn literal(&self, variable: usize, value: bool) -> Set {
        self.point([(variable, value)])
    }

    /// The conjunction of literals of different variables.
    pub fn point(&self, literals: impl IntoIterator<Item = (usize, bool)>) -> Set {
        let literals: Vec<(usize, bool)> = literals.into_iter().collect();
        self.run(|table| {
            let order = self.0.order.borrow();
            let mut levels: Vec<(u32, bool)> =
                literals.iter().map(|&(variable, value)| (order.level(variable), value)).collect();
            levels.sort_unstable();
            Some(levels.iter().rev().fold(TRUE, |rest, &(level, value)| {
                if value { table.make(level, rest, FALSE) } else { table.make(level, FALSE, rest) }
            }))
        })
    }

    /// Variables in the form that the quantifiers take.
    pub fn cube(&self, variables: impl IntoIterator<Item = usize>) -> Set {
        self.point(variables.into_iter().map(|variable| (variable, true)))
    }

    /// A conjunction if `all`, else a disjunction. It joins in pairs, which keeps the parts small.
    pub fn junction(&self, all: bool, parts: impl IntoIterator<Item = Set>) -> Set {
        let mut parts: Vec<Set> = parts.into_iter().collect();
        while parts.len() > 1 {
            let join = |pair: &[Set]| match pair {
                [a, b] if all => a.and(b),
                [a, b] => a.or(b),
                _ => pair[0].clone(),
            };
            parts = parts.chunks(2).map(join).collect();
        }
        parts.pop().unwrap_or_else(|| self.constant(all))
    }

    pub fn all(&self, parts: impl IntoIterator<Item = Set>) -> Set {
        self.junction(true, parts)
    }

    pub fn any(&self, parts: impl IntoIterator<Item = Set>) -> Set {
        self.junction(false, parts)
    }
}

impl Set {
    fn id(&self) -> Id {
        self.0.id.get()
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.0.diagrams
    }

    /// Whether there is another clone of this set.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn is_empty(&self) -> bool {
        self.id() == FALSE
    }

    pub fn is_full(&self) -> bool {
        self.id() == TRUE
    }

    pub fn and(&self, other: &Set) -> Set {
        match (self.id(), other.id()) {
            (TRUE, _) | (_, FALSE) => other.clone(),
            (FALSE, _) | (_, TRUE) => self.clone(),
            _ => self.diagrams().run(|table| table.and(self.id(), other.id())),
        }
    }

    /// The same, unless it takes more than `most` steps.
    pub fn and_within(&self, other: &Set, most: usize) -> Option<Set> {
        self.diagrams().run_within(most, |table| table.and(self.id(), other.id()))
    }

    pub fn or(&self, other: &Set) -> Set {
        match (self.id(), other.id()) {
            (FALSE, _) | (_, TRUE) => other.clone(),
            (TRUE, _) | (_, FALSE) => self.clone(),
            _ => self.diagrams().run(|table| table.or(self.id(), other.id())),
        }
    }

    pub fn without(&self, other: &Set) -> Set {
        self.diagrams().run(|table| table.and(self.id(), not(other.id())))
    }

    pub fn not(&self) -> Set {
        self.diagrams().set(not(self.id()))
    }

    pub fn implies(&self, other: &Set) -> Set {
        self.diagrams().run(|table| table.or(not(self.id()), other.id()))
    }

    pub fn iff(&self, other: &Set) -> Set {
        self.diagrams().run(|table| table.xor(not(self.id()), other.id()))
    }

    pub fn meets(&self, other: &Set) -> bool {
        self.diagrams().run(|table| table.meets(self.id(), other.id())).is_full()
    }

    pub fn is_within(&self, other: &Set) -> bool {
        self.diagrams().run(|table| table.meets(self.id(), not(other.id()))).is_empty()
    }

    pub fn exists(&self, cube: &Set) -> Set {
        self.diagrams().run(|table| table.and_exists(TRUE, self.id(), cube.id()))
    }

    pub fn and_exists(&self, other: &Set, cube: &Set) -> Set {
        self.diagrams().run(|table| table.and_exists(self.id(), other.id(), cube.id()))
    }

    pub fn or_forall(&self, other: &Set, cube: &Set) -> Set {
        self.diagrams()
            .run(|table| table.and_exists(not(self.id()), not(other.id()), cube.id()).map(not))
    }

    /// A set of states, as the steps that lead into it.
    pub fn primed(&self) -> Set {
        self.diagrams().run(|table| table.shift::<true>(self.id()))
    }

    /// The reverse, for a set that speaks of the next state alone.
    pub fn unprimed(&self) -> Set {
        self.diagrams().run(|table| table.shift::<false>(self.id()))
    }

    /// A set that agrees with this one within `care`, and is often smaller. If `care` is a point,
    /// that is this set with those values put in.
    pub fn given(&self, care: &Set) -> Set {
        self.diagrams().run(|table| table.restrict(self.id(), care.id()))
    }
}
