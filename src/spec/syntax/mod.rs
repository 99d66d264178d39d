//! The syntax trees of requirements and definitions, alike for every language.
//!
//! A tree holds all the text that it was read from, so an unchanged one prints as it was written.

mod node;

pub use node::Node;

use super::{Op, Span};

/// The position of each operand on the way down from a root.
pub type Path = Vec<usize>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Order {
    pub fn negated(self) -> Order {
        match self {
            Order::Equal => Order::Unequal,
            Order::Unequal => Order::Equal,
            Order::Less => Order::AtLeast,
            Order::AtLeast => Order::Less,
            Order::AtMost => Order::Greater,
            Order::Greater => Order::AtMost,
        }
    }
}

/// When a constraint of Spectra holds: `ini`, `G`, `alw` or `GF`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    Initially,
    Step,
    Always,
    Often,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Kind {
    /// A constant, a connective or a temporal operator.
    Logic(Op),
    /// `X[n] a`, `F[first:last] a` or `G[first:last] a`: the bounds, then the operand.
    Window(Op),
    /// `PREV`, `ONCE` or `HISTORICALLY`.
    Past,
    Compare(Order),
    Plus,
    Minus,
    /// A conjunction (if `all`) or a disjunction over indices. Its last operand is the body.
    Quantifier {
        all: bool,
        indices: Vec<String>,
    },
    Number(i64),
    Name,
    /// The array, then the index.
    Index,
    Call,
    /// The `gar name{Int(0..3) i}:` before a constraint of Spectra.
    Head {
        indices: Vec<String>,
    },
    Timed(When),
    /// The `inc:` of a counter (if `up`) or its `dec:`, or with `None` its `reset:`.
    Counts {
        up: Option<bool>,
    },
    /// Holds an operand of the conjunction that an LTL formula was split at.
    Conjunct,
    /// An operator that no change takes apart, such as `%` or `SINCE`.
    Other,
}

/// How a formula is written. A slugs file can mix its two notations from line to line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Tlsf,
    Ltl,
    Spectra,
    SlugsInfix,
    SlugsPrefix,
}

/// An assumption, a guarantee, a rule of a monitor or counter, or the body of a define.
#[derive(Debug, Clone)]
pub struct Entry {
    pub tree: Node,
    pub notation: Notation,
    /// What is deleted to remove it, such as its text and its `;`. `None` if it has to stay.
    pub extent: Option<Span>,
    /// For a define or a predicate, its name.
    pub defines: Option<String>,
}

/// The entries of one file, in no particular order.
#[derive(Debug, Clone, Default)]
pub struct Outline {
    pub entries: Vec<Entry>,
}

impl Outline {
    /// The entry that holds `span`, and the path to the smallest node that does.
    pub fn find(&self, span: Span) -> Option<(&Entry, Path)> {
        let entry = self.entries.iter().find(|entry| entry.tree.span.contains(span))?;
        Some((entry, entry.tree.path_to(span)))
    }
}
