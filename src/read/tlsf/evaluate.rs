//! Expansion of TLSF's expressions to numbers, sets and plain LTL.

use std::rc::Rc;

use super::ast::{Arithmetic, Expr, Fold, Kind, Measure, SetOp};
use super::scope::Scope;
use super::value::{Bus, Value, set_of};
use crate::read::check_size;
use crate::read::cursor::Read;
use crate::spec::{Diagnostic, Formula, Op, Span, limits};

impl<'s> Scope<'_, 's> {
    pub fn evaluate(&mut self, expr: &Expr<'s>) -> Read<Value<'s>> {
        self.spend(1, expr.span)?;
        self.descend(expr.span)?;
        let value = self.evaluate_kind(expr)?;
        self.depth -= 1;
        if let Value::Formula(formula) = &value {
            check_size(formula, self.source, expr.span)?;
        }
        Ok(value)
    }

    fn evaluate_kind(&mut self, expr: &Expr<'s>) -> Read<Value<'s>> {
        let (args, span) = (expr.args.as_slice(), expr.span);
        Ok(match expr.kind {
            Kind::Number(number) => Value::Number(number),
            Kind::Name(name) | Kind::Call(name) => self.call(name, expr)?,
            Kind::Index(name) => self.index(name, expr)?,
            Kind::Wildcard => {
                return Err(self.error(span, "`_` can only stand in a pattern, after `~`"));
            }
            Kind::Match => {
                return Err(self.error(span, "a match with `~` can only be the guard of a case"));
            }
            Kind::Logic(op) => {
                let args = args.iter().map(|arg| self.formula(arg)).collect::<Read<_>>()?;
                Value::Formula(Formula::verbatim(op, args))
            }
            Kind::Otherwise => Value::truth(true),
            Kind::Bounded(op) => Value::Formula(self.window(op, expr)?),
            Kind::Arithmetic(op) => {
                let (left, right) = (self.number(&args[0])?, self.number(&args[1])?);
                Value::Number(op.apply(left, right).map_err(|why| self.error(span, why))?)
            }
            Kind::Compare(comparison) => self.compare(comparison, expr)?,
            Kind::Sets(op) => Value::Set(op.apply(&self.set(&args[0])?, &self.set(&args[1])?)),
            Kind::Big(fold) => self.big(fold, expr)?,
            Kind::Measure(measure) => Value::Number(self.measure(measure, &args[0])?),
            Kind::Member => {
                let member = self.evaluate(&args[0])?;
                self.spend(member.weight(), span)?;
                let member = member.identity();
                Value::truth(self.set(&args[1])?.iter().any(|other| other.identity() == member))
            }
            Kind::Set => {
                let members: Vec<Value> =
                    args.iter().map(|arg| self.evaluate(arg)).collect::<Read<_>>()?;
                members.iter().try_for_each(|member| self.spend(member.weight(), span))?;
                Value::Set(set_of(members))
            }
            Kind::Range => {
                let [first, second, last] =
                    [self.number(&args[0])?, self.number(&args[1])?, self.number(&args[2])?];
                if first == second {
                    return Err(self.error(span, "the first two members of a range must differ"));
                }
                Value::Set(set_of(self.numbers(
                    first.into(),
                    i128::from(second) - i128::from(first),
                    last.into(),
                    span,
                )?))
            }
        })
    }

    /// From `first` in steps of `step`, as far as `last`.
    pub fn numbers(
        &mut self,
        first: i128,
        step: i128,
        last: i128,
        span: Span,
    ) -> Read<Vec<Value<'s>>> {
        let count = (((last - first) * step.signum()).div_euclid(step.abs()) + 1).max(0);
        self.spend(usize::try_from(count).unwrap_or(usize::MAX), span)?;
        Ok((0..count).map(|position| Value::Number((first + position * step) as i64)).collect())
    }

    fn mismatch(&self, span: Span, wanted: &str, found: &Value) -> Diagnostic {
        let error = self.error(span, format!("expected {wanted}, but this is {}", found.kind()));
        match found {
            Value::Bus(bus) => {
                error.help(format!("one of its signals is written `{}[0]`", bus.name))
            }
            _ => error,
        }
    }

    pub fn formula(&mut self, expr: &Expr<'s>) -> Read<Formula> {
        match self.evaluate(expr)? {
            Value::Formula(formula) => Ok(formula),
            other => Err(self.mismatch(expr.span, "a formula", &other)),
        }
    }

    pub fn number(&mut self, expr: &Expr<'s>) -> Read<i64> {
        match self.evaluate(expr)? {
            Value::Number(number) => Ok(number),
            other => Err(self.mismatch(expr.span, "a number", &other)),
        }
    }

    /// Every use of a set may go through all of it, so each is charged for that.
    pub fn set(&mut self, expr: &Expr<'s>) -> Read<Rc<[Value<'s>]>> {
        let value = self.evaluate(expr)?;
        self.spend(value.weight(), expr.span)?;
        match value {
            Value::Set(members) => Ok(members),
            other => Err(self.mismatch(expr.span, "a set", &other)),
        }
    }

    fn window(&mut self, op: Op, expr: &Expr<'s>) -> Read<Formula> {
        let args = &expr.args;
        let (from, to, body) = (&args[0], &args[args.len() - 2], &args[args.len() - 1]);
        let (first, last) = (self.number(from)?, self.number(to)?);
        if last < first {
            if op == Op::Eventually {
                self.empty_window.get_or_insert(from.span.to(to.span));
            }
            return Ok(Formula::constant(op == Op::Always));
        }
        let (first, last) = (self.delay(first, from.span)?, self.delay(last, to.span)?);
        self.spend(2 * last, expr.span)?;
        Ok(self.formula(body)?.within(first, last, op == Op::Always))
    }

    fn delay(&self, steps: i64, span: Span) -> Read<usize> {
        usize::try_from(steps).ok().filter(|&steps| steps <= limits::DELAY).ok_or_else(|| {
            self.error(
                span,
                format!(
                    "a number of steps must be from 0 to the limit of {}, but this is {steps}",
                    limits::DELAY
                ),
            )
        })
    }

    fn index(&mut self, name: &'s str, expr: &Expr<'s>) -> Read<Value<'s>> {
        let bare = Expr { kind: Kind::Name(name), args: Vec::new(), ..*expr };
        let Value::Bus(bus) = self.call(name, &bare)? else {
            return Err(
                self.error(expr.span, format!("`{name}` is not a bus, so it takes no index"))
            );
        };
        let index = self.number(&expr.args[0])?;
        match usize::try_from(index) {
            Ok(index) if index < bus.width => Ok(Value::Formula(Formula::signal(bus.bit(index)))),
            _ => {
                let Bus { name, width, .. } = bus;
                let error =
                    self.error(expr.span, format!("index {index} is out of range for `{name}`"));
                Err(error.help(format!("`{name}` has {width} signals, counted from 0")))
            }
        }
    }

    fn measure(&mut self, measure: Measure, expr: &Expr<'s>) -> Read<i64> {
        if measure == Measure::Width {
            return match self.evaluate(expr)? {
                Value::Bus(bus) => Ok(bus.width as i64),
                other => Err(self.mismatch(expr.span, "a bus", &other)),
            };
        }
        let members = self.set(expr)?;
        let extreme = match measure {
            Measure::Least => members.first(),
            Measure::Greatest => members.last(),
            _ => return Ok(members.len() as i64),
        };
        match (members.first(), extreme) {
            (Some(Value::Number(_)), Some(Value::Number(number))) => Ok(*number),
            _ => Err(self.error(expr.span, "MIN and MAX need a set of numbers that is not empty")),
        }
    }

    fn big(&mut self, fold: Fold, expr: &Expr<'s>) -> Read<Value<'s>> {
        let (body, ranges) = (&expr.args[expr.args.len() - 1], &expr.args[..expr.args.len() - 1]);
        match fold {
            Fold::Logic(op) => {
                let mut parts = Vec::new();
                self.for_each(ranges, &mut |scope| {
                    scope.formula(body).map(|part| parts.push(part))
                })?;
                Ok(Value::Formula(if parts.len() < 2 {
                    Formula::new(op, parts)
                } else {
                    Formula::verbatim(op, parts)
                }))
            }
            Fold::Arithmetic(op) => {
                let mut total = i64::from(op == Arithmetic::Multiply);
                self.for_each(ranges, &mut |scope| {
                    total = op
                        .apply(total, scope.number(body)?)
                        .map_err(|why| scope.error(expr.span, why))?;
                    Ok(())
                })?;
                Ok(Value::Number(total))
            }
            Fold::Sets(op) => {
                let mut sets = Vec::new();
                self.for_each(ranges, &mut |scope| scope.set(body).map(|set| sets.push(set)))?;
                if op == SetOp::Union {
                    return Ok(Value::Set(set_of(sets.concat())));
                }
                let common =
                    sets.into_iter().reduce(|all, next| op.apply(&all, &next)).map(Value::Set);
                common.ok_or_else(|| self.error(expr.span, "this intersects no sets at all"))
            }
        }
    }
}
