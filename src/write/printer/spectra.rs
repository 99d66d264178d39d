//! How Spectra spells a tree, and what its checker rejects although the grammar has it.

use super::tlsf::Tlsf;
use super::{Spelling, infix_gaps, needs_brackets};
use crate::spec::Op;
use crate::spec::syntax::{Kind, Node, Order, When};

pub struct Spectra;

impl Spelling for Spectra {
    fn symbol(&self, kind: &Kind) -> Option<&'static str> {
        match kind {
            Kind::Logic(Op::And) => Some("&"),
            Kind::Logic(Op::Or) => Some("|"),
            Kind::Logic(Op::Next) => Some("next"),
            Kind::Compare(Order::Equal) => Some("="),
            Kind::Timed(When::Initially) => Some("ini"),
            Kind::Timed(When::Step) => Some("G"),
            Kind::Timed(When::Always) => Some("alw"),
            Kind::Timed(When::Often) => Some("GF"),
            Kind::Logic(op) if op.is_temporal() => None,
            Kind::Window(_) => None,
            _ => Tlsf.symbol(kind),
        }
    }

    fn gaps(&self, kind: &Kind, symbol: &str, count: usize) -> Vec<String> {
        match kind {
            Kind::Logic(Op::Next) => vec!["next(".into(), ")".into()],
            _ => infix_gaps(symbol, count),
        }
    }

    fn needs_brackets(&self, parent: &Node, child: &Node) -> bool {
        match (&parent.kind, &child.kind) {
            // A quantifier reaches as far to the right as it can.
            (Kind::Quantifier { .. }, _) => false,
            (Kind::Logic(Op::Not), Kind::Past) => true,
            _ => needs_brackets(parent, child),
        }
    }

    fn accepts(&self, node: &Node) -> bool {
        let is_quantifier = |inner: &Node| matches!(inner.kind, Kind::Quantifier { .. });
        match node.kind {
            Kind::Logic(Op::Not) => {
                let operand = &node.args[0];
                !operand.has(&is_quantifier)
                    && (operand.kind != Kind::Past || operand.has_brackets())
            }
            Kind::Timed(When::Often) => !node.is_temporal(),
            _ => true,
        }
    }
}
