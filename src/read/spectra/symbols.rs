//! The names that a Spectra file declares, and those that its imports lend it.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

use super::imports::{Unsaved, path_of, real_path};
use super::syntax::ast::{Base, Claim, Constraint, Expr, Item, Kind, Parameter, Type, Word};
use super::syntax::despite_errors;
use crate::read::{Symbol, SymbolKind, decode};
use crate::spec::{Source, Span, limits};

struct Collector {
    source: Arc<Source>,
    found: Vec<Symbol>,
}

pub fn symbols(main: &Arc<Source>, unsaved: &Unsaved) -> Vec<Symbol> {
    use SymbolKind::*;
    let (mut found, mut seen) = (Vec::new(), vec![real_path(Path::new(&main.name))]);
    let mut unread = VecDeque::from([main.clone()]);
    while let Some(source) = unread.pop_front() {
        let declared = Collector::all(&source);
        for import in declared.iter().filter(|symbol| symbol.kind == Import) {
            let real = real_path(Path::new(&import.name));
            if !seen.contains(&real) && seen.len() <= limits::IMPORTS {
                let bytes = unsaved.bytes_of(&real).ok();
                unread.extend(bytes.and_then(|bytes| decode(&import.name, bytes).ok()));
                seen.push(real);
            }
        }
        let is_visible = |symbol: &Symbol| {
            Arc::ptr_eq(&source, main)
                || matches!(symbol.kind, Import | Type | Value | Definition | Predicate | Pattern)
        };
        found.extend(declared.into_iter().filter(is_visible));
    }
    found
}

impl Collector {
    fn all(source: &Arc<Source>) -> Vec<Symbol> {
        let (module, declarations) = despite_errors(source);
        let mut all = Collector { source: source.clone(), found: Vec::new() };
        for import in &module.imports {
            let text = path_of(import, source).display().to_string();
            all.add(SymbolKind::Import, &Word { text, span: import.span }, import.span);
        }
        for (name, item) in &module.items {
            let around = declarations.partition_point(|span| span.end <= name.span.start);
            let extent = declarations.get(around).filter(|span| span.start <= name.span.start);
            all.item(name, item, extent.copied().unwrap_or(name.span));
        }
        for statement in &module.statements {
            let extent = statement.span;
            statement.name.iter().for_each(|name| all.add(SymbolKind::Requirement, name, extent));
            all.parameters(&statement.parameters, extent);
            all.constraints(std::slice::from_ref(&statement.constraint));
        }
        all.found
    }

    fn add(&mut self, kind: SymbolKind, name: &Word, extent: Span) {
        let symbol = Symbol::new(&self.source, kind, name.span, extent);
        self.found.push(Symbol { name: name.text.clone(), ..symbol });
    }

    fn item(&mut self, name: &Word, item: &Item, extent: Span) {
        match item {
            Item::Variable(role, ty) => {
                self.add((*role).into(), name, extent);
                self.values(ty);
            }
            Item::Type(ty) => {
                self.add(SymbolKind::Type, name, extent);
                self.values(ty);
            }
            // One `define` can declare several names.
            Item::Define(body) => {
                self.add(SymbolKind::Definition, name, name.span.to(body.span));
                self.indices(body);
            }
            Item::Table(..) | Item::Regex(_) => self.add(SymbolKind::Definition, name, extent),
            Item::Predicate(parameters, body) => {
                self.add(SymbolKind::Predicate, name, extent);
                self.parameters(parameters, extent);
                self.indices(body);
            }
            Item::Pattern(pattern) => {
                self.add(SymbolKind::Pattern, name, extent);
                pattern.parameters.iter().for_each(|one| self.add(SymbolKind::Local, one, extent));
                self.parameters(&pattern.variables, extent);
                self.constraints(&pattern.constraints);
            }
            Item::Monitor(ty, rules) => {
                self.add(SymbolKind::Monitor, name, extent);
                self.values(ty);
                self.constraints(rules);
            }
            Item::Counter(_) => self.add(SymbolKind::Monitor, name, extent),
        }
    }

    fn values(&mut self, ty: &Type) {
        if let Base::Enumeration(values) = &ty.base {
            values.iter().for_each(|value| self.add(SymbolKind::Value, value, ty.span));
        }
    }

    fn parameters(&mut self, parameters: &[Parameter], extent: Span) {
        for Parameter { name, ty } in parameters {
            self.add(SymbolKind::Local, name, extent);
            if let Base::Enumeration(values) = &ty.base {
                values.iter().for_each(|value| self.add(SymbolKind::Local, value, extent));
            }
        }
    }

    fn constraints(&mut self, constraints: &[Constraint]) {
        for constraint in constraints {
            if let Claim::Holds(condition) = &constraint.claim {
                self.indices(condition);
            }
        }
    }

    /// The variable of each quantifier.
    fn indices(&mut self, expr: &Expr) {
        if let Kind::Quantified(_, parameter) = &expr.kind {
            self.add(SymbolKind::Local, &parameter.name, expr.span);
        }
        expr.args.iter().for_each(|arg| self.indices(arg));
    }
}
