//! OxiDD's nodes by their numbers. This is all the unsafe code about BDDs.
//!
//! A node stays in OxiDD's tables until a collection, also when nothing refers to it. So a number
//! is good from one collection to the next, and none may be kept for longer without a [`super::Set`].
//! OxiDD collects on its own only when it is nearly full, which upkeep never lets it become.

#![allow(unsafe_code)]

use oxidd::bdd::BDDFunction;
use oxidd::util::Ref;
use oxidd::{Function, HasLevel, InnerNode, Manager, Node};
use oxidd_core::LevelView;

pub type Store<'id> = <BDDFunction as Function>::Manager<'id>;
type Edge<'id> = <Store<'id> as Manager>::Edge;

pub type Id = u32;
pub const FALSE: Id = 0;
pub const TRUE: Id = 1;
/// The level of the two constants.
pub const BOTTOM: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Branch {
    pub level: u32,
    pub high: Id,
    pub low: Id,
}

impl Branch {
    /// The function `id`, whose branch this is, with the variable at `level` true and false.
    #[inline(always)]
    pub fn at(self, level: u32, id: Id) -> (Id, Id) {
        if self.level == level { (self.high, self.low) } else { (id, id) }
    }
}

pub struct Nodes<'m, 'id: 'm> {
    store: &'m Store<'id>,
    made: usize,
}

impl<'m, 'id: 'm> Nodes<'m, 'id> {
    pub fn new(store: &'m Store<'id>) -> Self {
        Nodes { store, made: 0 }
    }

    /// How many nodes were asked for, whether or not they were new.
    pub fn made(&self) -> usize {
        self.made
    }

    #[inline(always)]
    pub fn edge(&self, id: Id) -> Ref<'m, Edge<'id>> {
        // SAFETY: An edge of a BDD without complements is the number of its node, which the tests
        // hold OxiDD to. The node exists, as the top of this file explains.
        unsafe { Ref::from_raw(std::mem::transmute::<Id, Edge<'id>>(id)) }
    }

    #[inline(always)]
    pub fn branch(&self, id: Id) -> Branch {
        match self.store.get_node(self.edge(id)) {
            Node::Inner(node) => Branch {
                level: node.level(),
                high: node.child(0).node_id() as Id,
                low: node.child(1).node_id() as Id,
            },
            Node::Terminal(_) => Branch { level: BOTTOM, high: id, low: id },
        }
    }

    pub fn level_of(&self, variable: usize) -> u32 {
        self.store.var_to_level(variable as u32)
    }

    pub fn variable_at(&self, level: u32) -> usize {
        self.store.level_to_var(level) as usize
    }

    #[inline]
    pub fn make(&mut self, level: u32, high: Id, low: Id) -> Id {
        if high == low {
            return high;
        }
        self.made += 1;
        let children =
            [self.store.clone_edge(self.edge(high)), self.store.clone_edge(self.edge(low))];
        let Ok(edge) = self.store.level(level).get_or_insert(InnerNode::new(level, children))
        else {
            std::panic::resume_unwind(Box::new(crate::logic::OutOfNodes))
        };
        let id = edge.node_id() as Id;
        self.store.drop_edge(edge);
        id
    }
}
