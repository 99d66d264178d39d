//! What binds a variable: calls of definitions, patterns, and the ranges of big operators.

use std::sync::Arc;

use super::ast::{Comparison, Definition, Expr, Kind};
use super::scope::{Meaning, Scope};
use super::value::Value;
use crate::read::cursor::Read;
use crate::spec::{Diagnostic, Formula, Op, limits};

fn has_match(expr: &Expr) -> bool {
    expr.kind == Kind::Match || expr.args.iter().any(has_match)
}

impl<'f, 's> Scope<'f, 's> {
    /// The value of a name, or of a call of it.
    pub fn call(&mut self, name: &str, expr: &Expr<'s>) -> Read<Value<'s>> {
        let complaint = match self.look_up(name, expr.span)? {
            Meaning::Definition(definition) => return self.apply(definition, expr),
            Meaning::Value(value) if expr.args.is_empty() => return Ok(value),
            Meaning::Value(value) => {
                let error = self.error(
                    expr.span,
                    format!("`{name}` is {}, so it takes no arguments", value.kind()),
                );
                return Err(error.help("is an operator missing before the bracket?"));
            }
            Meaning::Enumeration => "is an enumeration, not one of its values",
            Meaning::Pending => "is used before its width is known",
        };
        Err(self.error(expr.span, format!("`{name}` {complaint}")))
    }

    fn apply(&mut self, definition: &'f Definition<'s>, call: &Expr<'s>) -> Read<Value<'s>> {
        let (name, wanted, given) =
            (definition.name.text, definition.parameters.len(), call.args.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let error = self.error(
                call.span,
                format!("`{name}` takes {wanted} argument{plural}, but gets {given}"),
            );
            return Err(self.pointing_to(definition, error));
        }
        if self.calls == limits::RECURSION {
            let message =
                format!("`{name}` recurses deeper than the limit of {} calls", limits::RECURSION);
            return Err(self
                .error(call.span, message)
                .help("does one of its cases end the recursion?"));
        }
        let arguments: Vec<Value> =
            call.args.iter().map(|arg| self.evaluate(arg)).collect::<Read<_>>()?;
        let text = self.call_text(name, &arguments);
        let caller = std::mem::replace(&mut self.frame, self.locals.len());
        self.locals
            .extend(definition.parameters.iter().map(|parameter| parameter.text).zip(arguments));
        self.calls += 1;
        let source = std::mem::replace(&mut self.source, self.file);
        let value = self.first_case(definition)?;
        self.source = source;
        let value = value.ok_or_else(|| {
            let error = self.error(call.span, format!("no case of `{name}` applies to this call"));
            self.pointing_to(definition, error).help("add an `otherwise` case")
        })?;
        self.calls -= 1;
        self.locals.truncate(self.frame);
        self.frame = caller;
        let value = match (value, text) {
            (Value::Formula(meaning), Some(text)) => {
                Value::Formula(self.name_call(meaning, text, wanted > 0))
            }
            (value, _) => value,
        };
        if wanted == 0 {
            self.settle(definition.name, value.clone());
        }
        Ok(value)
    }

    fn pointing_to(&self, definition: &Definition, error: Diagnostic) -> Diagnostic {
        if Arc::ptr_eq(self.source, self.file) {
            error.related(definition.name.span, "defined here")
        } else {
            error
        }
    }

    /// Guards are tried in order; then a case without one, and only then `otherwise`.
    fn first_case(&mut self, definition: &Definition<'s>) -> Read<Option<Value<'s>>> {
        let bound = self.locals.len();
        let rank = |guard: &Option<Expr>| match guard {
            Some(Expr { kind: Kind::Otherwise, .. }) => 2,
            None => 1,
            Some(_) => 0,
        };
        let ranked =
            |wanted| definition.cases.iter().filter(move |(guard, _)| rank(guard) == wanted);
        for (guard, value) in (0..3).flat_map(ranked) {
            if guard.as_ref().map_or(Ok(true), |guard| self.guard_holds(guard))? {
                return self.evaluate(value).map(Some);
            }
            self.locals.truncate(bound);
        }
        Ok(None)
    }

    fn guard_holds(&mut self, guard: &Expr<'s>) -> Read<bool> {
        if guard.kind == Kind::Match {
            let subject = self.formula(&guard.args[0])?;
            return self.matches(&guard.args[1], &subject);
        }
        if let Kind::Logic(op @ (Op::Not | Op::And | Op::Or)) = guard.kind
            && has_match(guard)
        {
            let decisive = op != Op::And;
            for part in &guard.args {
                if self.guard_holds(part)? == decisive {
                    return Ok(op == Op::Or);
                }
            }
            return Ok(op != Op::Or);
        }
        let condition = self.formula(guard)?;
        self.spend(condition.size(), guard.span)?;
        let undecided =
            || self.error(guard.span, "a guard must be true or false, but this depends on signals");
        condition.folded().as_const().ok_or_else(undecided)
    }

    /// Binds the names in `pattern` to the parts of `subject` that they stand for.
    fn matches(&mut self, pattern: &Expr<'s>, subject: &Formula) -> Read<bool> {
        self.spend(1 + subject.args().len(), pattern.span)?;
        let op = match pattern.kind {
            Kind::Wildcard => return Ok(true),
            Kind::Name(name) => {
                self.locals.push((name, Value::Formula(subject.clone())));
                return Ok(true);
            }
            Kind::Logic(op) => op,
            _ => {
                return Err(
                    self.error(pattern.span, "a pattern is made of names, `_` and LTL operators")
                );
            }
        };
        if op != subject.op() {
            return Ok(false);
        }
        if matches!(op, Op::And | Op::Or) {
            return self.matches_chain(op, &pattern.args, subject.args());
        }
        for (pattern, part) in pattern.args.iter().zip(subject.args()) {
            if !self.matches(pattern, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `a && b && c` groups to the left, so `p && q` matches it with `q` as `c`.
    fn matches_chain(
        &mut self,
        op: Op,
        mut patterns: &[Expr<'s>],
        mut parts: &[Formula],
    ) -> Read<bool> {
        loop {
            match (patterns, parts) {
                ([pattern], [part]) => return self.matches(pattern, part),
                ([pattern], _) => {
                    return self.matches(pattern, &Formula::verbatim(op, parts.to_vec()));
                }
                (_, [part]) if part.op() == op => parts = part.args(),
                ([earlier_patterns @ .., pattern], [earlier_parts @ .., part])
                    if parts.len() > 1 =>
                {
                    if !self.matches(pattern, part)? {
                        return Ok(false);
                    }
                    (patterns, parts) = (earlier_patterns, earlier_parts);
                }
                _ => return Ok(false),
            }
        }
    }

    /// Runs `action` for every choice of values from `ranges`, each of which may use the earlier ones.
    pub fn for_each(
        &mut self,
        ranges: &[Expr<'s>],
        action: &mut dyn FnMut(&mut Self) -> Read<()>,
    ) -> Read<()> {
        let Some((range, later)) = ranges.split_first() else { return action(self) };
        let (variable, values) = self.range(range)?;
        self.descend(range.span)?;
        for value in values {
            self.locals.push((variable, value));
            self.for_each(later, action)?;
            self.locals.pop();
        }
        self.depth -= 1;
        Ok(())
    }

    fn range(&mut self, range: &Expr<'s>) -> Read<(&'s str, Vec<Value<'s>>)> {
        use Comparison::*;
        if let (Kind::Member, [variable, set]) = (range.kind, range.args.as_slice())
            && let Kind::Name(variable) = variable.kind
        {
            return Ok((variable, self.set(set)?.to_vec()));
        }
        if let (Kind::Compare(second), [start, right]) = (range.kind, range.args.as_slice())
            && let (Kind::Compare(first), [left, variable]) = (start.kind, start.args.as_slice())
            && let Kind::Name(variable) = variable.kind
            && let (Less | AtMost, Less | AtMost) | (Greater | AtLeast, Greater | AtLeast) =
                (first, second)
        {
            let step = if matches!(first, Less | AtMost) { 1 } else { -1 };
            let margin = |comparison| if matches!(comparison, Less | Greater) { step } else { 0 };
            let from = i128::from(self.number(left)?) + margin(first);
            let to = i128::from(self.number(right)?) - margin(second);
            return Ok((variable, self.numbers(from, step, to, range.span)?));
        }
        Err(self.error(range.span, "expected a range such as `0 <= i < n` or `i IN set`"))
    }
}
