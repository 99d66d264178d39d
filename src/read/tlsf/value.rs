//! What TLSF's expressions evaluate to, and the operations on numbers and sets.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::{Arithmetic, Comparison, SetOp};
use crate::spec::{Formula, SignalId, VariableId};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value<'s> {
    Number(i64),
    /// Also a truth value, as a constant.
    Formula(Formula),
    /// Without repeats; numbers are in ascending order.
    Set(Rc<[Value<'s>]>),
    Bus(Bus<'s>),
    /// One value of an enumeration: its name and its bit patterns.
    Patterns(&'s str, Rc<[&'s str]>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bus<'s> {
    pub name: &'s str,
    pub first: SignalId,
    pub width: usize,
    /// Present if the bus has a type.
    pub variable: Option<VariableId>,
}

impl Bus<'_> {
    pub fn bit(&self, index: usize) -> SignalId {
        SignalId::new(self.first.index() + index)
    }

    /// That the bus matches one of `patterns`, which are as wide as it is.
    pub fn holds(&self, patterns: &[&str]) -> Formula {
        Formula::or(patterns.iter().map(|pattern| {
            let fixed = pattern.chars().enumerate().filter(|&(_, bit)| bit != '*');
            Formula::and(fixed.map(|(index, bit)| Formula::literal(self.bit(index), bit == '1')))
        }))
    }
}

impl<'s> Value<'s> {
    pub fn truth(value: bool) -> Self {
        Value::Formula(Formula::constant(value))
    }

    /// What comparing or hashing it costs.
    pub fn weight(&self) -> usize {
        match self {
            Value::Set(members) => 1 + members.iter().map(Value::weight).sum::<usize>(),
            Value::Formula(formula) => formula.size(),
            Value::Patterns(_, patterns) => patterns.iter().map(|pattern| pattern.len()).sum(),
            Value::Number(_) | Value::Bus(_) => 1,
        }
    }

    /// What makes it the same member of a set as another: names do not count.
    pub fn identity(&self) -> Self {
        fn nameless(formula: &Formula) -> Formula {
            Formula::verbatim(formula.op(), formula.args().iter().map(nameless).collect())
        }
        match self {
            Value::Set(members) => Value::Set(members.iter().map(Value::identity).collect()),
            Value::Formula(formula) => Value::Formula(nameless(formula)),
            Value::Patterns(_, patterns) => Value::Patterns("", patterns.clone()),
            Value::Number(_) | Value::Bus(_) => self.clone(),
        }
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Value::Number(_) => "a number",
            Value::Formula(_) => "a formula",
            Value::Set(_) => "a set",
            Value::Bus(_) => "a whole bus",
            Value::Patterns(..) => "a value of an enumeration",
        }
    }
}

pub fn set_of<'s>(mut members: Vec<Value<'s>>) -> Rc<[Value<'s>]> {
    members.sort_by_key(
        |member| if let Value::Number(number) = member { Some(*number) } else { None },
    );
    let mut seen = FxHashSet::default();
    members.retain(|member| seen.insert(member.identity()));
    members.into()
}

impl Arithmetic {
    /// Division rounds down, as in SyFCo.
    pub fn apply(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let floor = || {
            left.checked_div_euclid(right).map(|q| q - i64::from(right < 0 && left % right != 0))
        };
        let result = match self {
            Arithmetic::Divide | Arithmetic::Modulo if right == 0 => {
                return Err("this divides by zero");
            }
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            Arithmetic::Divide => floor(),
            Arithmetic::Modulo => {
                floor().and_then(|quotient| left.checked_sub(quotient.checked_mul(right)?))
            }
        };
        result.ok_or("this number does not fit in 64 bits")
    }
}

impl Comparison {
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Greater => left > right,
            Comparison::AtLeast => left >= right,
        }
    }
}

impl SetOp {
    pub fn apply<'s>(self, left: &[Value<'s>], right: &[Value<'s>]) -> Rc<[Value<'s>]> {
        if self == SetOp::Union {
            return set_of([left, right].concat());
        }
        let right: FxHashSet<Value> = right.iter().map(Value::identity).collect();
        let is_kept =
            |member: &&Value| right.contains(&member.identity()) == (self == SetOp::Intersection);
        left.iter().filter(is_kept).cloned().collect()
    }
}
