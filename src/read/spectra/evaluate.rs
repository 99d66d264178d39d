//! From expressions to formulas and circuits.

use super::scope::{Frame, Scope};
use super::syntax::ast::{Arithmetic, Expr, Item, Kind, Past, Reduction, Word};
use super::syntax::missing_operator;
use super::value::Value;
use crate::read::cursor::Read;
use crate::read::gr1::{Number, Order};
use crate::spec::{Diagnostic, Formula, Op, Span, limits};

impl<'m> Scope<'m> {
    /// Guards a recursion that goes through names, which the grammar's own limit cannot see.
    pub fn deeper<T>(
        &mut self,
        span: Span,
        frame: &Frame<'m>,
        work: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if self.depth == limits::FORMULA_DEPTH {
            return Err(frame.error(
                span,
                format!("this expands deeper than the limit of {}", limits::FORMULA_DEPTH),
            ));
        }
        self.design.spend(1, self.entry)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn evaluate(&mut self, expr: &'m Expr, frame: &Frame<'m>) -> Read<Value> {
        match self.deeper(expr.span, frame, |scope| scope.value(expr, frame))? {
            Value::Truth(formula) => self.design.admit(formula, self.entry).map(Value::Truth),
            Value::Number(number) => {
                self.design.admit_number(number, self.entry).map(Value::Number)
            }
            other => Ok(other),
        }
    }

    fn mismatch(&self, wanted: &str, found: &Value, span: Span, frame: &Frame<'m>) -> Diagnostic {
        match found {
            Value::Label(name) if !self.design.is_value(name) => self.unknown(name, span, frame),
            _ => frame.error(span, format!("expected {wanted}, found {}", found.kind())),
        }
    }

    pub fn truth(&mut self, expr: &'m Expr, frame: &Frame<'m>) -> Read<Formula> {
        match self.evaluate(expr, frame)? {
            Value::Truth(formula) => Ok(formula),
            other => Err(self.mismatch("a condition", &other, expr.span, frame)),
        }
    }

    pub fn number(&mut self, expr: &'m Expr, frame: &Frame<'m>) -> Read<Number> {
        match self.evaluate(expr, frame)? {
            Value::Number(number) => Ok(number),
            other => Err(self.mismatch("a number", &other, expr.span, frame)),
        }
    }

    fn value(&mut self, expr: &'m Expr, frame: &Frame<'m>) -> Read<Value> {
        let (args, span) = (expr.args.as_slice(), expr.span);
        let truths = |scope: &mut Self| {
            args.iter().map(|arg| scope.truth(arg, frame)).collect::<Read<Vec<_>>>()
        };
        Ok(Value::Truth(match &expr.kind {
            Kind::Truth(value) => Formula::constant(*value),
            Kind::Number(value) => return Ok(Value::Number(Number::constant(*value))),
            Kind::Name(name) => return self.lookup(name, span, frame),
            Kind::Call(name) => return self.call(name, args, span, frame),
            Kind::Index => return self.element(&args[0], &args[1], frame),
            Kind::Reduce(reduction) => return self.reduced(*reduction, &args[0], frame),
            Kind::Negate => return Ok(Value::Number(self.number(&args[0], frame)?.negated())),
            Kind::Calculate(arithmetic) => {
                return self.calculated(*arithmetic, expr, frame).map(Value::Number);
            }
            Kind::Logic(Op::Next) => {
                let twice = || frame.error(span, "a step cannot look two states ahead");
                return self.evaluate(&args[0], frame)?.next().ok_or_else(twice);
            }
            Kind::Logic(op) => Formula::new(*op, truths(self)?),
            Kind::Xor => Formula::new(Op::Iff, truths(self)?).not(),
            Kind::Past(past) => {
                let operands = truths(self)?;
                if *past != Past::Previous && !operands.iter().all(Formula::is_boolean) {
                    return Err(
                        frame.error(span, "no past operator but `PREV` can have `next` inside")
                    );
                }
                self.past_bit(*past, operands)?
            }
            Kind::Compare(order) => self.compared(*order, &args[0], &args[1], frame)?,
            Kind::Among => {
                let member = |ends: &'m [Expr]| match ends[0].span == ends[1].span {
                    true => self.compared(Order::Equal, &args[0], &ends[0], frame),
                    false => Ok(Formula::and([
                        self.compared(Order::AtLeast, &args[0], &ends[0], frame)?,
                        self.compared(Order::AtMost, &args[0], &ends[1], frame)?,
                    ])),
                };
                Formula::or(args[1..].chunks(2).map(member).collect::<Read<Vec<_>>>()?)
            }
            Kind::Quantified(is_all, parameter) => {
                let (mut inner, mut parts) = (frame.clone(), Vec::new());
                for (_, value) in self.members(&parameter.ty, frame)? {
                    inner.locals.truncate(frame.locals.len());
                    inner.locals.push((&parameter.name.text, value));
                    parts.push(self.truth(&args[0], &inner)?);
                }
                Formula::junction(*is_all, parts)
            }
        }))
    }

    pub fn call(
        &mut self,
        name: &Word,
        args: &'m [Expr],
        span: Span,
        frame: &Frame<'m>,
    ) -> Read<Value> {
        let (module, word, parameters, body) = match self.item(&name.text, frame) {
            Some((module, word, Item::Predicate(parameters, body))) => {
                (module, word, parameters, body)
            }
            Some((.., Item::Pattern(_))) => {
                return Err(frame
                    .error(span, "a pattern must be a whole constraint, and not a part of one"));
            }
            Some(_) => {
                return Err(frame.error(name.span, format!("`{}` is not a predicate", name.text)));
            }
            None => {
                return Err(match missing_operator(&name.text) {
                    Some((message, help)) => frame.error(name.span, message).help(help),
                    None => self.unknown(&name.text, name.span, frame),
                });
            }
        };
        check_count(name, parameters.len(), args.len(), span, frame)?;
        let mut inner = self.frame(module);
        for (parameter, arg) in parameters.iter().zip(args) {
            inner.locals.push((&parameter.name.text, self.evaluate(arg, frame)?));
        }
        let meaning = self.without_cycle(word, module, |scope| scope.truth(body, &inner))?;
        let constant = |(_, value): &(&str, Value)| match value {
            Value::Number(number) => number.as_const().map(|value| value.to_string()),
            Value::Label(name) => Some(name.to_string()),
            _ => None,
        };
        Ok(Value::Truth(match inner.locals.iter().map(constant).collect::<Option<Vec<_>>>() {
            Some(texts) => self.named(meaning, format!("{}({})", name.text, texts.join(", "))),
            // With no index or parameter in it, the call means the same anywhere in the file.
            None if frame.locals.is_empty() && !self.is_in_macro() => {
                let written = self.design.source.text.get(name.span.start..span.end).unwrap_or("");
                let extra =
                    written.matches(')').count().saturating_sub(written.matches('(').count());
                let call = (0..extra)
                    .fold(written, |text, _| text.trim_end().strip_suffix(')').unwrap_or(text));
                match std::ptr::eq(frame.module, self.main) && !call.contains(['\n', '\r']) {
                    true => self.named(meaning, call.trim_end().into()),
                    false => meaning,
                }
            }
            None => meaning,
        }))
    }

    fn element(&mut self, array: &'m Expr, index: &'m Expr, frame: &Frame<'m>) -> Read<Value> {
        let elements = match self.evaluate(array, frame)? {
            Value::Array(elements) => elements,
            other => return Err(self.mismatch("an array", &other, array.span, frame)),
        };
        let position = self.number(index, &Frame { may_divide: true, ..frame.clone() })?;
        if let Some(outside) = [position.low, position.high]
            .into_iter()
            .find(|&end| !(0..elements.len() as i64).contains(&end))
        {
            let verb = if position.low == position.high { "is" } else { "can be" };
            let error = frame.error(
                index.span,
                format!(
                    "this index {verb} {outside}, but the array has indices 0 to {}",
                    elements.len() - 1
                ),
            );
            return Err(error.help("every value of an index must be in bounds, whatever guards it"));
        }
        if let Some(only) = position.as_const() {
            return Ok(elements[only as usize].clone());
        }
        self.design.spend(8 * elements.len(), self.entry)?;
        let case = |at: i64| {
            (
                position.compare(Order::Equal, &Number::constant(at), &self.design.signals),
                &elements[at as usize],
            )
        };
        let cases: Vec<_> = (position.low..=position.high).map(case).collect();
        Value::select(&cases).ok_or_else(|| {
            frame.error(
                index.span,
                "a variable can index only conditions, numbers and variables of one kind",
            )
        })
    }

    fn reduced(&mut self, reduction: Reduction, array: &'m Expr, frame: &Frame<'m>) -> Read<Value> {
        let (mut pending, mut truths, mut numbers) =
            (vec![self.evaluate(array, frame)?], Vec::new(), Vec::new());
        let is_logic = matches!(reduction, Reduction::All | Reduction::Any);
        while let Some(value) = pending.pop() {
            match value {
                Value::Array(elements) => pending.extend(elements.iter().rev().cloned()),
                Value::Truth(truth) if is_logic => truths.push(truth),
                Value::Truth(truth) => numbers.push(Number::count(&truth)),
                Value::Number(number) if !is_logic => numbers.push(number),
                other => {
                    return Err(self.mismatch(
                        if is_logic { "conditions" } else { "numbers" },
                        &other,
                        array.span,
                        frame,
                    ));
                }
            }
        }
        // In pairs, so that the circuit stays shallow.
        while numbers.len() > 1 {
            let (a, b) = (numbers.remove(0), numbers.remove(0));
            let result = match reduction {
                Reduction::Product => a.times(&b),
                Reduction::Least => Ok(Number::either(&a.at_most(&b), a, b)),
                Reduction::Greatest => Ok(Number::either(&a.at_most(&b), b, a)),
                Reduction::Sum | Reduction::All | Reduction::Any => a.plus(&b),
            };
            numbers.push(
                self.design.admit_number(
                    result.map_err(|why| frame.error(array.span, why))?,
                    self.entry,
                )?,
            );
        }
        Ok(numbers.pop().map_or_else(
            || Value::Truth(Formula::junction(reduction == Reduction::All, truths)),
            Value::Number,
        ))
    }

    fn calculated(
        &mut self,
        arithmetic: Arithmetic,
        expr: &'m Expr,
        frame: &Frame<'m>,
    ) -> Read<Number> {
        let (left, right) =
            (self.number(&expr.args[0], frame)?, self.number(&expr.args[1], frame)?);
        self.design.spend(left.cost() + right.cost(), self.entry)?;
        let result = match arithmetic {
            Arithmetic::Plus => left.plus(&right),
            Arithmetic::Minus => left.minus(&right),
            Arithmetic::Times => left.times(&right),
            Arithmetic::Modulo => left.modulo(&right),
            Arithmetic::Divide if frame.may_divide => left.quotient(&right),
            Arithmetic::Divide => {
                Err("Spectra divides only in sizes, bounds and indices, and not in a constraint"
                    .into())
            }
        };
        result.map_err(|why| frame.error(expr.span, why))
    }

    fn compared(
        &mut self,
        order: Order,
        left: &'m Expr,
        right: &'m Expr,
        frame: &Frame<'m>,
    ) -> Read<Formula> {
        let (values, span) =
            ([self.evaluate(left, frame)?, self.evaluate(right, frame)?], left.span.to(right.span));
        let (is_equality, signals) =
            (matches!(order, Order::Equal | Order::Unequal), &self.design.signals);
        let position = |names: &[String], label: &str, at: Span| match names
            .iter()
            .position(|name| name == label)
        {
            Some(position) => Ok(Number::constant(position as i64)),
            None => {
                let error = frame
                    .error(at, format!("`{label}` is not a value of this enumeration"))
                    .help(format!("its values are {}", names.join(", ")));
                Err(error.suggest(label, names.iter().map(String::as_str)))
            }
        };
        Ok(match &values {
            [Value::Number(a), Value::Number(b)] => {
                for (variable, constant, number, written) in
                    [(a, b, left, right), (b, a, right, left)]
                {
                    let is_bare = |expr: &Expr| {
                        !matches!(expr.kind, Kind::Calculate(_))
                            && expr.args.iter().all(|arg| !matches!(arg.kind, Kind::Calculate(_)))
                    };
                    if let (Order::Equal, Some(id), Kind::Number(value)) =
                        (order, variable.origin(), &written.kind)
                        && is_bare(number)
                        && constant.as_const().is_some()
                        && (variable.low, variable.high) == signals[id].values().into_inner()
                        && !signals[id].values().contains(value)
                    {
                        let message = format!(
                            "`{}` is never {value}: it goes from {} to {}",
                            signals[id].spelling, variable.low, variable.high
                        );
                        return Err(frame.error(span, message));
                    }
                }
                a.compare(order, b, signals)
            }
            [Value::Truth(a), Value::Truth(b)] if is_equality => {
                a.binary(Op::Iff, b).with_sign(order == Order::Equal)
            }
            [Value::Choice(names, a), Value::Label(label)] if is_equality => {
                a.compare(order, &position(names, label, right.span)?, signals)
            }
            [Value::Label(label), Value::Choice(names, b)] if is_equality => {
                b.compare(order, &position(names, label, left.span)?, signals)
            }
            [Value::Choice(names, a), Value::Choice(others, b)] if is_equality => {
                match names == others {
                    true => a.compare(order, b, signals),
                    false => {
                        return Err(frame.error(
                            span,
                            "these two enumerations do not list the same values in the same order",
                        ));
                    }
                }
            }
            [Value::Label(name), _] if !self.design.is_value(name) && frame.locals.is_empty() => {
                return Err(self.unknown(name, left.span, frame));
            }
            [Value::Label(a), Value::Label(b)] if is_equality && !frame.locals.is_empty() => {
                Formula::constant((a == b) == (order == Order::Equal))
            }
            [Value::Label(name), _] | [_, Value::Label(name)] if !self.design.is_value(name) => {
                return Err(self.unknown(name, span, frame));
            }
            // Spectra's checker does not look into macros, and published designs rely on that.
            [Value::Choice(names, a), Value::Choice(others, b)]
                if names == others && self.is_in_macro() =>
            {
                let [a, b] = [a, b].map(|position| position.narrowed(position.low, position.high));
                let ordered = a.compare(order, &b, signals);
                self.design.warn(
                    frame.error(
                        span,
                        "enumerations have no order, so these are compared by position",
                    ),
                );
                ordered
            }
            [Value::Choice(..), Value::Choice(..) | Value::Label(_)] => {
                return Err(frame.error(span, "the values of an enumeration have no order"));
            }
            [a, b] => {
                return Err(
                    frame.error(span, format!("cannot compare {} with {}", a.kind(), b.kind()))
                );
            }
        })
    }
}

pub fn check_count(
    name: &Word,
    wanted: usize,
    given: usize,
    span: Span,
    frame: &Frame,
) -> Read<()> {
    let plural = if wanted == 1 { "" } else { "s" };
    if wanted == given {
        Ok(())
    } else {
        Err(frame.error(
            span,
            format!("`{}` takes {wanted} argument{plural}, but has {given} here", name.text),
        ))
    }
}
