//! How TLSF spells a tree.

use super::{Spelling, needs_brackets};
use crate::spec::Op;
use crate::spec::syntax::{Kind, Node, Order};

pub struct Tlsf;

impl Spelling for Tlsf {
    fn symbol(&self, kind: &Kind) -> Option<&'static str> {
        Some(match kind {
            Kind::Logic(op) | Kind::Window(op) => match op {
                Op::Const(true) => "true",
                Op::Const(false) => "false",
                Op::Not => "!",
                Op::And => "&&",
                Op::Or => "||",
                Op::Implies => "->",
                Op::Iff => "<->",
                Op::Next => "X",
                Op::Eventually => "F",
                Op::Always => "G",
                Op::Until => "U",
                Op::WeakUntil => "W",
                Op::Release => "R",
                Op::Signal(_) => return None,
            },
            Kind::Compare(Order::Equal) => "==",
            Kind::Compare(Order::Unequal) => "!=",
            Kind::Compare(Order::Less) => "<",
            Kind::Compare(Order::AtMost) => "<=",
            Kind::Compare(Order::Greater) => ">",
            Kind::Compare(Order::AtLeast) => ">=",
            Kind::Plus => "+",
            Kind::Minus => "-",
            _ => return None,
        })
    }

    /// A range such as `0 <= i < n` is read as two comparisons, but may have no brackets.
    fn needs_brackets(&self, parent: &Node, child: &Node) -> bool {
        let is_bound =
            |node: &Node| matches!(node.kind, Kind::Compare(Order::Less | Order::AtMost));
        !(is_bound(parent) && is_bound(child)) && needs_brackets(parent, child)
    }
}
