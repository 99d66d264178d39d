//! How the two notations of slugs spell a tree. Both put a prime on each variable of the next step.

use super::spectra::Spectra;
use super::{Spelling, infix_gaps};
use crate::spec::Op;
use crate::spec::syntax::{Kind, Node};

/// Whether slugs's compiler reads the word as a name in an infix line.
pub fn is_infix_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
        && !["F", "G", "U", "W", "X", "next", "TRUE", "FALSE"].contains(&name)
}

fn primed() -> Vec<String> {
    vec![String::new(), "'".into()]
}

pub struct Infix;

impl Spelling for Infix {
    fn symbol(&self, kind: &Kind) -> Option<&'static str> {
        match kind {
            Kind::Logic(Op::Const(true)) => Some("TRUE"),
            Kind::Logic(Op::Const(false)) => Some("FALSE"),
            // slugs documents `-`, but cannot compile it.
            Kind::Minus | Kind::Timed(_) => None,
            _ => Spectra.symbol(kind),
        }
    }

    fn gaps(&self, kind: &Kind, symbol: &str, count: usize) -> Vec<String> {
        if *kind == Kind::Logic(Op::Next) { primed() } else { infix_gaps(symbol, count) }
    }

    fn accepts(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Name => is_infix_name(&node.gaps[0]),
            Kind::Number(value) => value >= 0,
            Kind::Logic(Op::Next) if node.gaps[1] == "'" => node.args[0].kind == Kind::Name,
            _ => true,
        }
    }
}

pub struct Prefix;

impl Spelling for Prefix {
    fn symbol(&self, kind: &Kind) -> Option<&'static str> {
        Some(match kind {
            Kind::Logic(Op::Const(true)) => "1",
            Kind::Logic(Op::Const(false)) => "0",
            Kind::Logic(Op::Not) => "!",
            Kind::Logic(Op::And) => "&",
            Kind::Logic(Op::Or) => "|",
            Kind::Logic(Op::Next) => "'",
            _ => return None,
        })
    }

    fn gaps(&self, kind: &Kind, symbol: &str, count: usize) -> Vec<String> {
        match count {
            0 => vec![symbol.into()],
            _ if *kind == Kind::Logic(Op::Next) => primed(),
            _ => {
                let lead = format!("{symbol} ").repeat((count - 1).max(1));
                [vec![lead], vec![" ".into(); count - 1], vec![String::new()]].concat()
            }
        }
    }

    fn needs_brackets(&self, _: &Node, _: &Node) -> bool {
        false
    }

    fn accepts(&self, node: &Node) -> bool {
        !node.is(Op::Next) || node.args[0].kind == Kind::Name
    }
}
