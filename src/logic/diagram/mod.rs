//! BDDs for fixpoints: OxiDD's nodes, with garbage collection and a variable order that adapts.
//!
//! Each bit has two variables side by side, for its value now and in the next state. The bits of one
//! source variable form a block, which moves as a whole.

mod draft;
mod nodes;
mod operations;
mod reading;
mod sifting;
#[cfg(test)]
mod tests;
mod upkeep;

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::{Function, Manager, ManagerRef};

use super::bdd::new_manager;
use crate::effort::Effort;
use nodes::{FALSE, Id, Nodes, TRUE};
use operations::{ABORTED, Cache, Operation};
pub use reading::Values;
use upkeep::Upkeep;

const MOST_NODES: usize = 1 << 28;

/// The variable for the value of `bit` now.
pub fn now(bit: usize) -> usize {
    2 * bit
}

/// The variable for the value of `bit` in the next state.
pub fn next(bit: usize) -> usize {
    2 * bit + 1
}

struct Core {
    manager: BDDManagerRef,
    effort: Rc<Effort>,
    cache: RefCell<Cache>,
    upkeep: RefCell<Upkeep>,
}

#[derive(Clone)]
pub struct Diagrams(Rc<Core>);

struct Root {
    id: Id,
    /// Keeps the node from being collected.
    _function: BDDFunction,
    diagrams: Diagrams,
}

/// A set of states, or of steps.
#[derive(Clone)]
pub struct Set(Rc<Root>);

impl PartialEq for Set {
    fn eq(&self, other: &Set) -> bool {
        self.0.id == other.0.id
    }
}

impl Eq for Set {}

impl Hash for Set {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

impl Diagrams {
    pub fn new(effort: Rc<Effort>) -> Diagrams {
        let (manager, capacity) = new_manager(MOST_NODES, 1);
        Diagrams(Rc::new(Core {
            manager,
            effort,
            cache: RefCell::new(Cache::new()),
            upkeep: RefCell::new(Upkeep::new(capacity)),
        }))
    }

    /// Adds a block of bits at the end of the order.
    pub fn add_block(&self, width: usize) -> Range<usize> {
        let first = self
            .0
            .manager
            .with_manager_exclusive(|manager| manager.add_vars(2 * width as u32).start)
            as usize
            / 2;
        self.0.upkeep.borrow_mut().blocks.push(first..first + width);
        first..first + width
    }

    pub fn bit_count(&self) -> usize {
        self.0.manager.with_manager_shared(|manager| manager.num_levels() as usize / 2)
    }

    /// Runs one operation. If it outgrows what upkeep allows, that gets its turn, and it runs again.
    fn run(&self, work: impl for<'id> Fn(&mut Operation<'_, 'id>) -> Id) -> Set {
        self.run_within(usize::MAX, work)
            .unwrap_or_else(|| unreachable!("no operation takes that long"))
    }

    /// `None` if it takes more than `most` steps. What upkeep takes does not count.
    fn run_within(
        &self,
        most: usize,
        work: impl for<'id> Fn(&mut Operation<'_, 'id>) -> Id,
    ) -> Option<Set> {
        let core = &*self.0;
        loop {
            let (mut cache, mut upkeep) = (core.cache.borrow_mut(), core.upkeep.borrow_mut());
            let allowed =
                upkeep.allowance().min(most).min(core.effort.left() / operations::STEP_COST + 1);
            let (root, steps, made) = core.manager.with_manager_shared(|manager| {
                let mut operation = Operation::new(Nodes::new(manager), &mut cache, allowed);
                let id = work(&mut operation);
                let root = (id != ABORTED)
                    .then(|| (id, BDDFunction::from_edge_ref(manager, operation.nodes.edge(id))));
                (root, operation.steps, operation.nodes.made())
            });
            cache.adapt(steps);
            let upkeep_cost = upkeep.after(
                &core.manager,
                &mut cache,
                steps,
                made,
                root.is_none(),
                core.effort.left(),
            );
            drop((cache, upkeep));
            core.effort.spend(4 + operations::STEP_COST * steps + upkeep_cost);
            if let Some((id, function)) = root {
                return Some(Set(Rc::new(Root {
                    id,
                    _function: function,
                    diagrams: self.clone(),
                })));
            }
            if steps == most {
                return None;
            }
        }
    }

    pub fn constant(&self, value: bool) -> Set {
        self.run(|_| if value { TRUE } else { FALSE })
    }

    pub fn literal(&self, variable: usize, value: bool) -> Set {
        self.point([(variable, value)])
    }

    /// The conjunction of literals of different variables.
    pub fn point(&self, literals: impl IntoIterator<Item = (usize, bool)>) -> Set {
        let literals: Vec<(usize, bool)> = literals.into_iter().collect();
        self.run(|operation| {
            let nodes = &mut operation.nodes;
            let mut levels: Vec<(u32, bool)> = literals
                .iter()
                .map(|&(variable, value)| (nodes.level_of(variable), value))
                .collect();
            levels.sort_unstable();
            levels.iter().rev().fold(TRUE, |rest, &(level, value)| {
                if value { nodes.make(level, rest, FALSE) } else { nodes.make(level, FALSE, rest) }
            })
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
        self.0.id
    }

    pub fn diagrams(&self) -> &Diagrams {
        &self.0.diagrams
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
            (a, b) => self.diagrams().run(|operation| operation.junction::<true>(a, b)),
        }
    }

    /// The same, unless it takes more than `most` steps.
    pub fn and_within(&self, other: &Set, most: usize) -> Option<Set> {
        self.diagrams()
            .run_within(most, |operation| operation.junction::<true>(self.id(), other.id()))
    }

    pub fn or(&self, other: &Set) -> Set {
        match (self.id(), other.id()) {
            (FALSE, _) | (_, TRUE) => other.clone(),
            (TRUE, _) | (_, FALSE) => self.clone(),
            (a, b) => self.diagrams().run(|operation| operation.junction::<false>(a, b)),
        }
    }

    pub fn without(&self, other: &Set) -> Set {
        self.diagrams().run(|operation| operation.without(self.id(), other.id()))
    }

    pub fn not(&self) -> Set {
        self.diagrams().run(|operation| operation.without(TRUE, self.id()))
    }

    pub fn implies(&self, other: &Set) -> Set {
        self.not().or(other)
    }

    pub fn iff(&self, other: &Set) -> Set {
        self.and(other).or(&self.or(other).not())
    }

    pub fn meets(&self, other: &Set) -> bool {
        self.diagrams().run(|operation| operation.meets(self.id(), other.id())).is_full()
    }

    pub fn is_within(&self, other: &Set) -> bool {
        self.without(other).is_empty()
    }

    pub fn exists(&self, cube: &Set) -> Set {
        self.diagrams().run(|operation| operation.product::<true>(TRUE, self.id(), cube.id()))
    }

    pub fn and_exists(&self, other: &Set, cube: &Set) -> Set {
        self.diagrams().run(|operation| operation.product::<true>(self.id(), other.id(), cube.id()))
    }

    pub fn or_forall(&self, other: &Set, cube: &Set) -> Set {
        self.diagrams()
            .run(|operation| operation.product::<false>(self.id(), other.id(), cube.id()))
    }

    /// A set of states, as the steps that lead into it.
    pub fn primed(&self) -> Set {
        self.diagrams().run(|operation| operation.shifted::<true>(self.id()))
    }

    /// The reverse, for a set that speaks of the next state alone.
    pub fn unprimed(&self) -> Set {
        self.diagrams().run(|operation| operation.shifted::<false>(self.id()))
    }

    /// A set that agrees with this one within `care`, and is often smaller. If `care` is a point,
    /// that is this set with those values put in.
    pub fn given(&self, care: &Set) -> Set {
        self.diagrams().run(|operation| operation.restricted(self.id(), care.id()))
    }
}
