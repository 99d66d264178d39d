//! How Spot's LTL spells a tree. It has no numbers but the bounds of a window.

use super::Spelling;
use super::tlsf::Tlsf;
use crate::spec::Op;
use crate::spec::syntax::Kind;

pub struct Ltl;

impl Spelling for Ltl {
    fn symbol(&self, kind: &Kind) -> Option<&'static str> {
        match kind {
            Kind::Logic(Op::And) => Some("&"),
            Kind::Logic(Op::Or) => Some("|"),
            Kind::Logic(_) | Kind::Window(_) => Tlsf.symbol(kind),
            _ => None,
        }
    }
}
