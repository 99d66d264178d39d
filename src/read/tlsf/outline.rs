//! The syntax tree of each entry and definition.

use std::sync::Arc;

use super::ast::{Arithmetic, Comparison, Expr, Fold, Kind};
use super::{COMMENTS, sections};
use crate::read::cursor::{Cursor, Read};
use crate::spec::syntax::{self, Entry, Node, Notation, Order, Outline};
use crate::spec::{Op, Source, Span};

pub fn outline(source: &Arc<Source>) -> Read<Outline> {
    let (_, file, _) = sections::file(&mut Cursor::new(source, COMMENTS))?;
    let text = &source.text;
    let entry = |expr: &Expr, defines: Option<&str>| {
        let mut tree = node(text, expr);
        tree.take_brackets(text, Span::new(0, text.len()));
        let extent = source.with_terminator(tree.span).filter(|_| defines.is_none());
        Entry { tree, notation: Notation::Tlsf, extent, defines: defines.map(String::from) }
    };
    let mut entries: Vec<Entry> = file.entries.iter().map(|(_, expr)| entry(expr, None)).collect();
    for definition in &file.definitions {
        let cases = definition.cases.iter();
        entries.extend(cases.map(|(_, value)| entry(value, Some(definition.name.text))));
    }
    Ok(Outline { entries })
}

/// The `i` of `0 <= i < n` or of `i IN set`.
fn index_of(range: &Expr) -> Option<String> {
    match (range.kind, range.args.first()?) {
        (Kind::Member, Expr { kind: Kind::Name(name), .. }) => Some(name.to_string()),
        (_, lower) => match lower.args.get(1)?.kind {
            Kind::Name(name) => Some(name.into()),
            _ => None,
        },
    }
}

fn node(source: &str, expr: &Expr) -> Node {
    let mut args: Vec<Node> = expr.args.iter().map(|arg| node(source, arg)).collect();
    let kind = match expr.kind {
        Kind::Number(value) => syntax::Kind::Number(value),
        Kind::Name(_) => syntax::Kind::Name,
        Kind::Call(_) => syntax::Kind::Call,
        Kind::Index(bus) => {
            let name = Span::new(expr.span.start, expr.span.start + bus.len());
            args.insert(0, Node::read(source, syntax::Kind::Name, name, Vec::new()));
            syntax::Kind::Index
        }
        Kind::Logic(op) => syntax::Kind::Logic(op),
        Kind::Bounded(op) => syntax::Kind::Window(op),
        Kind::Arithmetic(Arithmetic::Add) => syntax::Kind::Plus,
        Kind::Arithmetic(Arithmetic::Subtract) => syntax::Kind::Minus,
        Kind::Compare(comparison) => syntax::Kind::Compare(match comparison {
            Comparison::Equal => Order::Equal,
            Comparison::Unequal => Order::Unequal,
            Comparison::Less => Order::Less,
            Comparison::AtMost => Order::AtMost,
            Comparison::Greater => Order::Greater,
            Comparison::AtLeast => Order::AtLeast,
        }),
        Kind::Big(Fold::Logic(op)) => syntax::Kind::Quantifier {
            all: op == Op::And,
            indices: expr.args[..args.len() - 1].iter().filter_map(index_of).collect(),
        },
        _ => syntax::Kind::Other,
    };
    Node::read(source, kind, expr.span, args)
}
