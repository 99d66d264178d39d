//! The names of a TLSF file, and the budget for expanding it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ast::{Definition, Name};
use super::expression::past_operator;
use super::value::Value;
use crate::read::cursor::Read;
use crate::spec::{Diagnostic, Formula, Signals, Source, Span, limits};

/// Expressions under evaluation at once, over all calls. It keeps the recursion on the stack.
const DEEPEST: usize = 10 * limits::RECURSION;

#[derive(Clone)]
pub enum Meaning<'f, 's> {
    Value(Value<'s>),
    Definition(&'f Definition<'s>),
    Enumeration,
    /// A bus whose width is not known yet.
    Pending,
}

pub struct Scope<'f, 's> {
    /// The text under evaluation. It differs from `file` in a formula that is not part of the file.
    pub source: &'s Arc<Source>,
    pub file: &'s Arc<Source>,
    pub signals: Signals,
    /// The Boolean calls of definitions that the file's entries make themselves.
    pub conditions: Vec<Formula>,
    /// The first range of an `F` that turned out empty.
    pub empty_window: Option<Span>,
    globals: FxHashMap<&'s str, (Meaning<'f, 's>, Span)>,
    /// Arguments and bound variables. Those of the current call start at `frame`.
    pub locals: Vec<(&'s str, Value<'s>)>,
    pub frame: usize,
    pub calls: usize,
    pub depth: usize,
    steps: usize,
}

impl<'f, 's> Scope<'f, 's> {
    pub fn new(source: &'s Arc<Source>) -> Self {
        Scope {
            source,
            file: source,
            signals: Signals::default(),
            conditions: Vec::new(),
            empty_window: None,
            globals: FxHashMap::default(),
            locals: Vec::new(),
            frame: 0,
            calls: 0,
            depth: 0,
            steps: 0,
        }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.source, span, message)
    }

    pub fn declare(&mut self, name: Name<'s>, meaning: Meaning<'f, 's>) -> Read<()> {
        match self.globals.insert(name.text, (meaning, name.span)) {
            None => Ok(()),
            Some((_, other)) => {
                let (first, second) = if other.start < name.span.start {
                    (other, name.span)
                } else {
                    (name.span, other)
                };
                Err(self
                    .error(second, format!("`{}` is declared twice", name.text))
                    .related(first, "first declared here"))
            }
        }
    }

    pub fn declares(&self, name: &str) -> bool {
        self.globals.contains_key(name)
    }

    /// Records the value of a name that is declared already.
    pub fn settle(&mut self, name: Name<'s>, value: Value<'s>) {
        self.globals.insert(name.text, (Meaning::Value(value), name.span));
    }

    /// The meaning of `name`, which is written at the start of `span`.
    pub fn look_up(&mut self, name: &str, span: Span) -> Read<Meaning<'f, 's>> {
        self.spend((self.locals.len() - self.frame) / 16, span)?;
        let locals = &self.locals[self.frame..];
        if let Some((_, value)) = locals.iter().rev().find(|(local, _)| *local == name) {
            return Ok(Meaning::Value(value.clone()));
        }
        if let Some((meaning, _)) = self.globals.get(name) {
            return Ok(meaning.clone());
        }
        let span = Span::new(span.start, span.start + name.len());
        if let Some(refusal) = past_operator(name) {
            return Err(self.error(span, refusal));
        }
        let mut error = self.error(span, format!("`{name}` is not declared"));
        if Arc::ptr_eq(self.source, self.file) {
            error = error
                .help("declare a signal under INPUTS or OUTPUTS, and anything else under GLOBAL");
        }
        let operand = name.trim_start_matches(['X', 'F', 'G']);
        if operand.is_empty() || self.globals.contains_key(operand) {
            return Err(error.help("TLSF needs a space after an operator, as in `G F a`"));
        }
        Err(error.suggest(
            name,
            self.globals.keys().copied().chain(locals.iter().map(|(local, _)| *local)),
        ))
    }

    /// Guards a recursive step, after which the caller lowers `depth` again.
    pub fn descend(&mut self, span: Span) -> Read<()> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.error(
                span,
                format!("nesting is deeper than the limit of {DEEPEST}, over all calls"),
            ));
        }
        Ok(())
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Read<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > limits::EXPANSION_STEPS {
            let message = format!(
                "expanding the file takes more than the limit of {} steps",
                limits::EXPANSION_STEPS
            );
            return Err(self.error(span, message));
        }
        Ok(())
    }
}
