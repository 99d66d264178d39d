//! What an expression stands for.

use std::rc::Rc;

use crate::read::gr1::Number;
use crate::spec::Formula;

#[derive(Clone)]
pub enum Value {
    Truth(Formula),
    Number(Number),
    /// The values of an enumeration, and the position of the one that it has.
    Choice(Rc<[String]>, Number),
    /// A name that nothing declares, which may yet be a value of what it is compared with.
    Label(Rc<str>),
    Array(Rc<[Value]>),
}

impl Value {
    pub fn kind(&self) -> &'static str {
        match self {
            Value::Truth(_) => "a condition",
            Value::Number(_) => "a number",
            Value::Choice(..) | Value::Label(_) => "a value of an enumeration",
            Value::Array(_) => "an array",
        }
    }

    /// Its value in the next state, unless it speaks of that already.
    pub fn next(&self) -> Option<Value> {
        let later = |number: &Number| (!number.has_next()).then(|| number.next());
        Some(match self {
            Value::Truth(now) => Value::Truth(now.is_boolean().then(|| now.delayed(1))?),
            Value::Number(number) => Value::Number(later(number)?),
            Value::Choice(values, position) => Value::Choice(values.clone(), later(position)?),
            Value::Label(_) => self.clone(),
            Value::Array(elements) => {
                Value::Array(elements.iter().map(Value::next).collect::<Option<_>>()?)
            }
        })
    }

    /// The value of the one case whose condition holds. `None` if they are of different kinds.
    pub fn select(cases: &[(Formula, &Value)]) -> Option<Value> {
        let number = |(holds, value): &(Formula, &Value)| match value {
            Value::Number(number) | Value::Choice(_, number) => {
                Some((holds.clone(), number.clone()))
            }
            _ => None,
        };
        let numbers =
            || cases.iter().map(number).collect::<Option<Vec<_>>>().map(|all| Number::select(&all));
        Some(match cases.first()?.1 {
            Value::Truth(_) => {
                let both = |(holds, value): &(Formula, &Value)| match value {
                    Value::Truth(truth) => Some(Formula::and([holds.clone(), truth.clone()])),
                    _ => None,
                };
                Value::Truth(Formula::or(cases.iter().map(both).collect::<Option<Vec<_>>>()?))
            }
            Value::Number(_) => Value::Number(numbers()?),
            Value::Choice(values, _) => Value::Choice(values.clone(), numbers()?),
            Value::Label(_) => return None,
            Value::Array(first) => {
                let column = |at: usize| {
                    let element = |(holds, value): &(Formula, &'_ Value)| match value {
                        Value::Array(elements) => Some((holds.clone(), elements.get(at)?.clone())),
                        _ => None,
                    };
                    let column: Vec<(Formula, Value)> =
                        cases.iter().map(element).collect::<Option<_>>()?;
                    Value::select(&Vec::from_iter(
                        column.iter().map(|(holds, value)| (holds.clone(), value)),
                    ))
                };
                Value::Array((0..first.len()).map(column).collect::<Option<_>>()?)
            }
        })
    }
}
