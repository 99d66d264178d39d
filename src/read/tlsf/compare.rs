//! Comparisons of numbers, of sets, and of buses with one another and with enumerations' values.

use super::ast::{Comparison, Expr, SetOp};
use super::scope::Scope;
use super::value::{Bus, Value};
use crate::read::cursor::Read;
use crate::spec::{Domain, Formula, Op, Operand, Relation, Span};

impl<'s> Scope<'_, 's> {
    pub fn compare(&mut self, comparison: Comparison, expr: &Expr<'s>) -> Read<Value<'s>> {
        let (left, right) = (self.evaluate(&expr.args[0])?, self.evaluate(&expr.args[1])?);
        self.spend(left.weight().saturating_add(right.weight()), expr.span)?;
        if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
            return Ok(Value::truth(comparison.holds(*left, *right)));
        }
        if matches!(comparison, Comparison::Equal | Comparison::Unequal)
            && let Some(equal) = self.equality(&left, &right, expr.span)?
        {
            return Ok(Value::Formula(equal.with_sign(comparison == Comparison::Equal)));
        }
        let error =
            self.error(expr.span, format!("cannot compare {} with {}", left.kind(), right.kind()));
        Err(match (&left, &right) {
            (Value::Formula(_), Value::Formula(_)) => {
                error.help("formulas are compared with `<->`")
            }
            _ => error,
        })
    }

    /// `None` if the two are not of kinds that can be equal.
    fn equality(&mut self, left: &Value, right: &Value, span: Span) -> Read<Option<Formula>> {
        let (bus, other) = match (left, right) {
            (Value::Set(left), Value::Set(right)) => {
                let is_subset = SetOp::Difference.apply(left, right).is_empty();
                return Ok(Some(Formula::constant(left.len() == right.len() && is_subset)));
            }
            (Value::Formula(_), Value::Formula(_)) => return Ok(None),
            _ => match (as_bus(left), as_bus(right)) {
                (Some(bus), _) => (bus, right),
                (None, Some(bus)) => (bus, left),
                (None, None) => return Ok(None),
            },
        };
        self.spend(bus.width, span)?;
        let (what, width) = match (other, as_bus(other)) {
            (Value::Patterns(name, patterns), _) if patterns[0].len() == bus.width => {
                return Ok(Some(self.has_value(bus, name, patterns)));
            }
            (_, Some(other)) if other.width == bus.width => return Ok(Some(self.same(bus, other))),
            (Value::Patterns(_, patterns), _) => ("the value", patterns[0].len()),
            (_, Some(other)) => ("the other side", other.width),
            (_, None) => return Ok(None),
        };
        let subject = match bus.name {
            "" => "this is one signal".into(),
            name => format!("`{name}` has {} signals", bus.width),
        };
        Err(self.error(span, format!("{subject}, but {what} has {width} bits")))
    }

    fn has_value(&self, bus: Bus, name: &str, patterns: &[&str]) -> Formula {
        if let Some(variable) = bus.variable
            && let Domain::Enumeration(values) = &self.signals[variable].domain
            && let Some(position) = values.iter().position(|(value, _)| value == name)
        {
            return self.signals.has_value(variable, position as i64);
        }
        bus.holds(patterns)
    }

    /// Bit for bit, which is the same as value for value only if each value has one code.
    fn same(&self, left: Bus, right: Bus) -> Formula {
        let has_one_code = |patterns: &[Vec<Option<bool>>]| {
            patterns.len() == 1 && patterns[0].iter().all(Option::is_some)
        };
        if let (Some(one), Some(other)) = (left.variable, right.variable)
            && self.signals[one].domain == self.signals[other].domain
            && let Domain::Enumeration(values) = &self.signals[one].domain
            && values.iter().all(|(_, patterns)| has_one_code(patterns))
        {
            return self.signals.compare(one, Relation::Equal, Operand::Variable(other));
        }
        let bit = |bus: Bus, index| Formula::signal(bus.bit(index));
        Formula::and((0..left.width).map(|at| bit(left, at).binary(Op::Iff, &bit(right, at))))
    }
}

/// A single signal compares like a bus of one.
fn as_bus<'s>(value: &Value<'s>) -> Option<Bus<'s>> {
    match value {
        Value::Bus(bus) => Some(*bus),
        Value::Formula(formula) => match formula.op() {
            Op::Signal(first) => Some(Bus { name: "", first, width: 1, variable: None }),
            _ => None,
        },
        Value::Number(_) | Value::Set(_) | Value::Patterns(..) => None,
    }
}
