//! The names that a TLSF file declares.

use std::sync::Arc;

use super::COMMENTS;
use super::syntax::ast::{Definition, Enumeration, Expr, Kind, Name, Shape};
use super::syntax::expression::identifier;
use super::syntax::sections::despite_errors;
use crate::read::cursor::Cursor;
use crate::read::{Symbol, SymbolKind};
use crate::spec::{Source, Span};

struct Collector<'s> {
    source: &'s Arc<Source>,
    found: Vec<Symbol>,
}

pub fn symbols(source: &Arc<Source>) -> Vec<Symbol> {
    let (file, layout) = despite_errors(Cursor::new(source, COMMENTS));
    let mut all = Collector { source, found: Vec::new() };
    file.parameters.iter().for_each(|one| all.definition(SymbolKind::Parameter, one));
    file.definitions.iter().for_each(|one| all.definition(SymbolKind::Definition, one));
    file.enumerations.iter().for_each(|one| all.enumeration(one));
    for declaration in &file.declarations {
        let name = declaration.name.span;
        let extent = match &declaration.shape {
            Shape::Single => name,
            Shape::Bus(width) => {
                let closing = source.text[width.span.end..].find(']').map_or(0, |at| at + 1);
                Span::new(name.start, width.span.end + closing)
            }
            Shape::Typed(ty) => ty.span.to(name),
        };
        all.add(declaration.role.into(), name, extent);
    }
    for &(_, extent) in &layout.sections {
        let keyword = identifier(source.slice(extent)).map_or(0, |(_, word)| word.len());
        all.add(SymbolKind::Section, Span::new(extent.start, extent.start + keyword), extent);
    }
    let cases = file.definitions.iter().flat_map(|definition| &definition.cases);
    let bodies = cases.map(|case| &case.1).chain(file.entries.iter().map(|entry| &entry.1));
    bodies.for_each(|body| all.indices(body));
    all.found
}

impl Collector<'_> {
    fn add(&mut self, kind: SymbolKind, span: Span, extent: Span) {
        self.found.push(Symbol::new(self.source, kind, span, extent));
    }

    fn definition(&mut self, kind: SymbolKind, definition: &Definition) {
        let name = definition.name.span;
        let extent = definition.cases.last().map_or(name, |case| name.to(case.1.span));
        self.add(kind, name, extent);
        definition.parameters.iter().for_each(|one| self.add(SymbolKind::Local, one.span, extent));
    }

    fn enumeration(&mut self, enumeration: &Enumeration) {
        // The patterns are slices of the source, so their addresses give their places.
        let text = self.source.text.as_ptr().addr();
        let extent = |(name, patterns): &(Name, Vec<&str>)| {
            let end = patterns.last().map(|last| last.as_ptr().addr() - text + last.len());
            Span::new(name.span.start, end.unwrap_or(name.span.end))
        };
        let name = enumeration.name.span;
        let whole = enumeration.values.last().map_or(name, |last| name.to(extent(last)));
        self.add(SymbolKind::Type, name, whole);
        for value in &enumeration.values {
            self.add(SymbolKind::Value, value.0.span, extent(value));
        }
    }

    /// The `i` of each `&&[0 <= i < n]` and `&&[i IN set]`.
    fn indices(&mut self, expr: &Expr) {
        if let (Kind::Big(_), [ranges @ .., _]) = (expr.kind, expr.args.as_slice()) {
            for range in ranges {
                let index = match (range.kind, range.args.as_slice()) {
                    (Kind::Member, [index, _]) => Some(index),
                    (Kind::Compare(_), [lower, _]) => lower.args.get(1),
                    _ => None,
                };
                if let Some(index) = index.filter(|index| matches!(index.kind, Kind::Name(_))) {
                    self.add(SymbolKind::Local, index.span, expr.span);
                }
            }
        }
        expr.args.iter().for_each(|arg| self.indices(arg));
    }
}
