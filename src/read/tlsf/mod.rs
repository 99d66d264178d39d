//! TLSF 1.1, expanded to requirements that keep their places.

mod binding;
mod compare;
mod declare;
mod evaluate;
mod names;
mod outline;
mod over;
mod scope;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use std::sync::Arc;

pub use outline::outline;
pub use over::read_over;
pub use symbols::symbols;

use super::cursor::{Block, Comments, Cursor, Read};
use crate::spec::{Body, Diagnostic, Op, Requirement, Section, Source, Span, Spec, limits};
use ast::{Expr, Fold, Kind, Shape};
use scope::Scope;
use syntax::{ast, expression, sections};
use value::Value;

const COMMENTS: Comments = Comments { line: &["//"], block: Block::Nested };

pub fn read(source: &Arc<Source>, overrides: &[(String, u32)]) -> Read<Spec> {
    let mut cursor = Cursor::new(source, COMMENTS);
    let (info, file, mut layout) = sections::file(&mut cursor)?;
    let mut scope = Scope::new(source);
    layout.overrides = declare::globals(&mut scope, &file, overrides)?;
    let declared = declare::signals(&mut scope, &file)?;

    let mut splitter = Splitter {
        requirements: declared.requirements.clone(),
        is_used: vec![false; scope.signals.len()],
        size: 0,
        entry: Span::default(),
    };
    for (section, entry) in &file.entries {
        splitter.entry = entry.span;
        splitter.split(&mut scope, *section, entry, false)?;
    }
    let Splitter { requirements, is_used, .. } = splitter;
    let mut warnings = Vec::new();
    let cases =
        file.definitions.iter().flat_map(|definition| &definition.cases).map(|(_, value)| value);
    for expr in cases.chain(file.entries.iter().map(|(_, entry)| entry)) {
        warn_of_tight_negation(source, expr, &mut warnings);
    }
    warnings.extend(scope.empty_window.map(|span| {
        let message = "`F` over an empty range is read as false, but SyFCo makes it true";
        scope.error(span, message).into_warning()
    }));
    warnings.extend(declared.warn_of_unused(&scope, &is_used));
    scope.signals.definitions = scope.named_conditions(&file);
    Ok(Spec {
        title: info.title,
        description: info.description,
        strict: info.strict,
        layout: Some(layout),
        warnings,
        ..Spec::new(source, scope.signals, info.turn, Body::Requirements(requirements))
    })
}

/// Each untyped bus with its width as the file writes it, fit to end the range `0 <= i < width`.
pub fn bus_widths(spec: &Spec) -> Vec<(String, String)> {
    let parsed =
        spec.layout.as_ref().map(|_| sections::file(&mut Cursor::new(&spec.source, COMMENTS)));
    let Some(Ok((_, file, _))) = parsed else { return Vec::new() };
    let width = |declaration: &ast::Declaration| {
        let (name, Shape::Bus(width)) = (declaration.name.text, &declaration.shape) else {
            return None;
        };
        let text = spec.source.slice(width.span);
        let is_one_line = !text.contains(['\n', '\r']);
        Some((name.into(), if is_one_line { text.into() } else { format!("SIZEOF {name}") }))
    };
    file.declarations.iter().filter_map(width).collect()
}

/// The grammar allows `X!a`, but SyFCo takes the `X` for a name and misses an operator after it.
fn warn_of_tight_negation(source: &Arc<Source>, expr: &Expr, warnings: &mut Vec<Diagnostic>) {
    if let Kind::Logic(Op::Next | Op::Eventually | Op::Always) = expr.kind
        && let Some(operator) =
            source.slice(expr.span).get(..2).and_then(|start| start.strip_suffix('!'))
    {
        let span = Span::new(expr.span.start, expr.span.start + 2);
        let warning = Diagnostic::at(
            source,
            span,
            format!("`{operator}!` is read as `{operator} !`, but SyFCo rejects it"),
        );
        warnings
            .push(warning.help(format!("put a space between `{operator}` and `!`")).into_warning());
    }
    expr.args.iter().for_each(|arg| warn_of_tight_negation(source, arg, warnings));
}

/// Makes one requirement of each conjunct and of each instance of a big conjunction.
struct Splitter {
    requirements: Vec<Requirement>,
    is_used: Vec<bool>,
    size: usize,
    /// The entry that is being split.
    entry: Span,
}

fn is_conjunction(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Logic(Op::Always) => is_conjunction(&expr.args[0]),
        kind => matches!(kind, Kind::Logic(Op::And) | Kind::Big(Fold::Logic(Op::And))),
    }
}

impl Splitter {
    fn split<'s>(
        &mut self,
        scope: &mut Scope<'_, 's>,
        section: Section,
        expr: &Expr<'s>,
        under_always: bool,
    ) -> Read<()> {
        match (expr.kind, expr.args.as_slice()) {
            _ if !is_conjunction(expr) => self.add(scope, section, expr, under_always),
            (Kind::Big(_), [ranges @ .., body]) => {
                scope.for_each(ranges, &mut |scope| self.split(scope, section, body, under_always))
            }
            (kind, parts) => {
                let under_always = under_always || kind == Kind::Logic(Op::Always);
                parts.iter().try_for_each(|part| self.split(scope, section, part, under_always))
            }
        }
    }

    fn add<'s>(
        &mut self,
        scope: &mut Scope<'_, 's>,
        section: Section,
        expr: &Expr<'s>,
        under_always: bool,
    ) -> Read<()> {
        let written = scope.formula(expr)?;
        scope.spend(scope.locals.len(), expr.span)?;
        self.size += written.size();
        if self.size > limits::FORMULA_SIZE {
            let message =
                format!("the file expands past the limit of {} operators", limits::FORMULA_SIZE);
            return Err(scope.error(expr.span, message));
        }
        written.visit(&mut |part| {
            if let Op::Signal(id) = part.op() {
                self.is_used[id.index()] = true;
            }
        });
        let formula = names::folded(&written);
        let bodies = if under_always { formula.always() } else { formula }.conjuncts();
        let (instance, is_verbatim) = (self.instance(scope), bodies.len() == 1 && !under_always);
        for body in bodies {
            self.requirements.push(Requirement {
                entry: self.entry,
                instance: instance.clone(),
                is_verbatim,
                ..Requirement::new(section, body, expr.span)
            });
        }
        Ok(())
    }

    fn instance(&self, scope: &Scope) -> String {
        let describe = |(variable, value): &(&str, Value)| match value {
            Value::Number(number) => format!("{variable} = {number}"),
            Value::Formula(formula) if formula.size() < 20 => {
                format!("{variable} = {}", scope.signals.text(formula))
            }
            Value::Bus(bus) => format!("{variable} = {}", bus.name),
            Value::Patterns(name, _) => format!("{variable} = {name}"),
            other => format!("{variable} = {}", other.kind()),
        };
        scope.locals.iter().map(describe).collect::<Vec<_>>().join(", ")
    }
}
