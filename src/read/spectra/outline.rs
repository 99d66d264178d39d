//! The syntax tree of each assumption, guarantee, rule, define and predicate.

use std::sync::Arc;

use super::memory::clause_span;
use super::syntax::ast::{Arithmetic, Claim, Constraint, Expr, Item, Kind};
use super::syntax::module;
use crate::read::cursor::Read;
use crate::spec::syntax::{self, Entry, Node, Notation, Outline};
use crate::spec::{Op, Source};

pub fn outline(source: &Arc<Source>) -> Read<Outline> {
    let (module, text) = (module(source)?, source.text.as_str());
    let line = |tree: Node| {
        let extent = source.with_terminator(tree.span);
        Entry { tree, notation: Notation::Spectra, extent, defines: None }
    };
    let mut entries = Vec::new();
    for statement in &module.statements {
        let indices = statement.parameters.iter().map(|one| one.name.text.clone()).collect();
        let body = vec![constraint(text, &statement.constraint)];
        entries.push(line(Node::read(text, syntax::Kind::Head { indices }, statement.span, body)));
    }
    for (name, item) in &module.items {
        match item {
            Item::Define(body) | Item::Predicate(_, body) => {
                let defines = Some(name.text.clone());
                entries.push(Entry { extent: None, defines, ..line(node(text, body)) })
            }
            Item::Monitor(_, rules) => {
                entries.extend(rules.iter().map(|rule| line(constraint(text, rule))))
            }
            Item::Counter(counter) => {
                let initial = counter.initial.iter().map(|condition| node(text, condition));
                entries.extend(initial.map(|tree| Entry { extent: None, ..line(tree) }));
                for (condition, up) in
                    counter.conditions.iter().zip([Some(true), Some(false), None])
                {
                    entries.extend(condition.iter().map(|condition| {
                        let (span, args) =
                            (clause_span(text, condition), vec![node(text, condition)]);
                        line(Node::read(text, syntax::Kind::Counts { up }, span, args))
                    }));
                }
            }
            _ => {}
        }
    }
    Ok(Outline { entries })
}

fn constraint(source: &str, constraint: &Constraint) -> Node {
    match (&constraint.claim, constraint.when) {
        (Claim::Holds(expr), None) => node(source, expr),
        (Claim::Holds(expr), Some(when)) => {
            Node::read(source, syntax::Kind::Timed(when), constraint.span, vec![node(source, expr)])
        }
        (Claim::Trigger(..), _) => {
            Node::read(source, syntax::Kind::Other, constraint.span, Vec::new())
        }
    }
}

fn node(source: &str, expr: &Expr) -> Node {
    let mut args = expr.args.as_slice();
    let kind = match &expr.kind {
        Kind::Truth(value) => syntax::Kind::Logic(Op::Const(*value)),
        Kind::Number(value) => syntax::Kind::Number(*value),
        Kind::Name(_) => syntax::Kind::Name,
        Kind::Call(_) => syntax::Kind::Call,
        Kind::Index => syntax::Kind::Index,
        // `x not in {...}` has no `!` of its own.
        Kind::Logic(Op::Not) if is_bare_set(source, &args[0]) => {
            args = &args[0].args[..1];
            syntax::Kind::Other
        }
        Kind::Logic(op) => syntax::Kind::Logic(*op),
        Kind::Compare(order) => syntax::Kind::Compare(*order),
        Kind::Calculate(Arithmetic::Plus) => syntax::Kind::Plus,
        Kind::Calculate(Arithmetic::Minus) => syntax::Kind::Minus,
        Kind::Past(_) if args.len() == 1 => syntax::Kind::Past,
        Kind::Quantified(all, parameter) => {
            syntax::Kind::Quantifier { all: *all, indices: vec![parameter.name.text.clone()] }
        }
        // The members stay text, so no change can list a value twice, which Spectra rejects.
        Kind::Among => {
            args = &args[..1];
            syntax::Kind::Other
        }
        _ => syntax::Kind::Other,
    };
    Node::read(source, kind, expr.span, args.iter().map(|arg| node(source, arg)).collect())
}

fn is_bare_set(source: &str, expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Among) && source[..expr.span.end].ends_with('}')
}
