//! Exact integer arithmetic as circuits.
//!
//! Each number knows its least and its greatest value, so nothing wraps. What a circuit gives for
//! a variable's spare codes is of no account, as no player may use them.

use super::width;
use crate::spec::syntax::Order;
use crate::spec::{Formula, Op, Operand, Relation, Signals, VariableId, limits};

#[derive(Debug, Clone)]
pub struct Number {
    pub low: i64,
    pub high: i64,
    /// The value less `low`, least significant first.
    bits: Vec<Formula>,
    /// If it is a variable plus a constant: the variable, and whether its next value is meant.
    origin: Option<(VariableId, bool)>,
}

/// Why a calculation has no result.
pub type Calculated = Result<Number, String>;

fn bit(bits: &[Formula], position: usize) -> Formula {
    bits.get(position).cloned().unwrap_or_else(|| Formula::constant(false))
}

fn bits_of(value: i64, width: usize) -> Vec<Formula> {
    (0..width).map(|position| Formula::constant(value >> position & 1 == 1)).collect()
}

fn majority(a: Formula, b: Formula, c: Formula) -> Formula {
    let either = Formula::or([a.clone(), b.clone()]);
    Formula::or([Formula::and([a, b]), Formula::and([either, c])])
}

/// The lowest `width` bits of the sum.
fn sum(left: &[Formula], right: &[Formula], width: usize) -> Vec<Formula> {
    let mut carry = Formula::constant(false);
    let column = |position| {
        let (a, b) = (bit(left, position), bit(right, position));
        let odd = a.binary(Op::Iff, &b.not()).binary(Op::Iff, &carry.not());
        carry = majority(a, b, carry.clone());
        odd
    };
    (0..width).map(column).collect()
}

fn bounded(low: i128, high: i128) -> Result<(i64, i64), String> {
    if low.abs().max(high.abs()) > i128::from(limits::INTEGER) {
        return Err(format!("this can reach a number past the limit of {}", limits::INTEGER));
    }
    Ok((low as i64, high as i64))
}

impl Number {
    pub fn constant(value: i64) -> Number {
        Number { low: value, high: value, bits: Vec::new(), origin: None }
    }

    /// An enumeration counts as the position of its value.
    pub fn variable(signals: &Signals, id: VariableId) -> Number {
        let (values, bits) = (signals[id].values(), &signals[id].bits);
        let bits = bits.iter().copied().map(Formula::signal).collect();
        Number { low: *values.start(), high: *values.end(), bits, origin: Some((id, false)) }
    }

    /// One if the condition holds, and else zero.
    pub fn count(condition: &Formula) -> Number {
        match condition.as_const() {
            Some(value) => Number::constant(value.into()),
            None => Number { low: 0, high: 1, bits: vec![condition.clone()], origin: None },
        }
    }

    pub fn as_const(&self) -> Option<i64> {
        (self.low == self.high && self.origin.is_none()).then_some(self.low)
    }

    /// The variable that it is, or is a constant away from.
    pub fn origin(&self) -> Option<VariableId> {
        self.origin.map(|(id, _)| id)
    }

    pub fn bits(&self) -> &[Formula] {
        &self.bits
    }

    /// An estimate of the operands that one calculation adds, which is at worst a square.
    pub fn cost(&self) -> usize {
        let is_circuit = self.origin.is_none();
        if is_circuit { 8 * self.bits.len() * (self.bits.len() + 1) } else { 0 }
    }

    pub fn has_next(&self) -> bool {
        !self.bits.iter().all(Formula::is_boolean)
    }

    /// Its value in the next state.
    pub fn next(&self) -> Number {
        let bits = self.bits.iter().map(|bit| bit.delayed(1)).collect();
        Number { bits, origin: self.origin.map(|(id, _)| (id, true)), ..*self }
    }

    /// The lowest `width` bits of the value less `base`, in two's complement.
    fn above(&self, base: i64, width: usize) -> Vec<Formula> {
        if base == self.low {
            return (0..width).map(|position| bit(&self.bits, position)).collect();
        }
        sum(&self.bits, &bits_of(self.low - base, width), width)
    }

    /// The same number wherever it lies between the bounds, and any other elsewhere.
    pub fn narrowed(&self, low: i64, high: i64) -> Number {
        Number { low, high, bits: self.above(low, width(high - low)), origin: None }
    }

    pub fn plus(&self, other: &Number) -> Calculated {
        let (low, high) = bounded((self.low + other.low).into(), (self.high + other.high).into())?;
        Ok(match (self.as_const(), other.as_const()) {
            (_, Some(_)) => Number { low, high, ..self.clone() },
            (Some(_), _) => Number { low, high, ..other.clone() },
            (None, None) => {
                let bits = sum(&self.bits, &other.bits, width(high - low));
                Number { low, high, bits, origin: None }
            }
        })
    }

    pub fn negated(&self) -> Number {
        let spread = self.high - self.low;
        let width = width(spread);
        let flipped: Vec<Formula> = (0..width).map(|at| bit(&self.bits, at).not()).collect();
        let bits = sum(&flipped, &bits_of(spread + 1, width), width);
        Number { low: -self.high, high: -self.low, bits, origin: None }
    }

    pub fn minus(&self, other: &Number) -> Calculated {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Number) -> Calculated {
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let mut corners =
            [self.low, self.high].map(|a| [other.low, other.high].map(|b| product(a, b))).concat();
        corners.sort_unstable();
        let (low, high) = bounded(corners[0], corners[3])?;
        let width = width(high - low);
        let (left, right) = (self.above(0, width), other.above(0, width));
        let add_row = |total: Vec<Formula>, (shift, factor): (usize, &Formula)| {
            let mut row = bits_of(0, shift);
            row.extend(left.iter().map(|bit| Formula::and([bit.clone(), factor.clone()])));
            sum(&total, &row, width)
        };
        let bits = right.iter().enumerate().fold(bits_of(-low, width), add_row);
        Ok(Number { low, high, bits, origin: None })
    }

    /// The number of the one case whose condition holds.
    pub fn select(cases: &[(Formula, Number)]) -> Number {
        let possible = || cases.iter().filter(|(condition, _)| condition.as_const() != Some(false));
        let low = possible().map(|(_, number)| number.low).min().unwrap_or(0);
        let high = possible().map(|(_, number)| number.high).max().unwrap_or(0);
        let width = width(high - low);
        let rows: Vec<_> = possible().map(|(holds, it)| (holds, it.above(low, width))).collect();
        let column = |at: usize| {
            let set = rows.iter().map(|(holds, bits)| [(*holds).clone(), bits[at].clone()]);
            Formula::or(set.map(Formula::and))
        };
        Number { low, high, bits: (0..width).map(column).collect(), origin: None }
    }

    pub fn either(condition: &Formula, then: Number, otherwise: Number) -> Number {
        Number::select(&[(condition.clone(), then), (condition.not(), otherwise)])
    }

    /// The quotient and the remainder of a natural number by a positive one, by long division.
    fn divided(&self, divisor: &Number) -> Result<(Number, Number), String> {
        let most = self.high / divisor.low;
        let (mut rest, mut digits) = (self.clone(), Vec::new());
        for position in (0..width(most)).rev() {
            let part = divisor.times(&Number::constant(1 << position))?;
            let fits = part.at_most(&rest);
            let less = Number::either(&fits, rest.minus(&part)?, rest.clone());
            rest = less.narrowed(0, rest.high.min(part.high - 1));
            digits.insert(0, fits);
        }
        Ok((Number { low: 0, high: most, bits: digits, origin: None }, rest))
    }

    fn as_divisor(&self) -> Result<&Number, String> {
        match self.low {
            1.. => Ok(self),
            low if low == self.high => {
                Err(format!("a divisor must be positive, but this is {low}"))
            }
            low => Err(format!("a divisor must be positive, but this can be {low}")),
        }
    }

    /// From zero up, also for a negative number.
    pub fn modulo(&self, divisor: &Number) -> Calculated {
        let divisor = divisor.as_divisor()?;
        if let (Some(value), Some(divisor)) = (self.as_const(), divisor.as_const()) {
            return Ok(Number::constant(value.rem_euclid(divisor)));
        }
        let rounds = Number::constant(-self.low.min(0).div_euclid(divisor.low));
        Ok(self.plus(&divisor.times(&rounds)?)?.divided(divisor)?.1)
    }

    /// Rounded towards zero.
    pub fn quotient(&self, divisor: &Number) -> Calculated {
        if let (Some(value), Some(divisor)) =
            (self.as_const(), divisor.as_const().filter(|&it| it != 0))
        {
            return Ok(Number::constant(value / divisor));
        }
        let divisor = divisor.as_divisor()?;
        let natural = |number: &Number| number.narrowed(0, number.high.max(0)).divided(divisor);
        let (up, down) = (natural(self)?.0, natural(&self.negated())?.0.negated());
        Ok(Number::either(&Number::constant(0).at_most(self), up, down))
    }

    /// Pairs of bits, least significant first, of both numbers above a common base.
    fn aligned(&self, other: &Number) -> impl Iterator<Item = (Formula, Formula)> {
        let base = self.low.min(other.low);
        let width = width(self.high.max(other.high) - base);
        self.above(base, width).into_iter().zip(other.above(base, width))
    }

    pub fn at_most(&self, other: &Number) -> Formula {
        if self.high <= other.low || other.high < self.low {
            return Formula::constant(self.high <= other.low);
        }
        let aligned = self.aligned(other);
        aligned.fold(Formula::constant(true), |lower, (a, b)| majority(a.not(), b, lower))
    }

    /// Under a name if it compares a variable with a constant or with another variable.
    pub fn compare(&self, order: Order, other: &Number, signals: &Signals) -> Formula {
        match order {
            Order::Equal => self.relate(Relation::Equal, other, signals),
            Order::AtMost => self.relate(Relation::AtMost, other, signals),
            Order::AtLeast => self.relate(Relation::AtLeast, other, signals),
            Order::Unequal => self.relate(Relation::Equal, other, signals).not(),
            Order::Greater => self.relate(Relation::AtMost, other, signals).not(),
            Order::Less => self.relate(Relation::AtLeast, other, signals).not(),
        }
    }

    fn relate(&self, relation: Relation, other: &Number, signals: &Signals) -> Formula {
        let (lesser, greater, converse) = match relation {
            Relation::Equal => (self, other, Relation::Equal),
            Relation::AtMost => (self, other, Relation::AtLeast),
            Relation::AtLeast => (other, self, Relation::AtMost),
        };
        let is_apart = self.high < other.low || other.high < self.low;
        if relation == Relation::Equal && is_apart {
            return Formula::constant(false);
        }
        if relation != Relation::Equal && (is_apart || lesser.high <= greater.low) {
            return lesser.at_most(greater);
        }
        let offset = |number: &Number, id: VariableId| number.low - signals[id].values().start();
        match (self.origin, other.origin, other.as_const()) {
            (Some((id, is_next)), _, Some(value)) => {
                let value = Operand::Value(value - offset(self, id));
                signals.compare(id, relation, value).delayed(is_next.into())
            }
            (Some((id, is_next)), Some((right, is_right_next)), _)
                if is_next == is_right_next && offset(self, id) == offset(other, right) =>
            {
                if id == right {
                    return Formula::constant(true);
                }
                signals.compare(id, relation, Operand::Variable(right)).delayed(is_next.into())
            }
            (None, Some(_), _) if self.as_const().is_some() => {
                other.relate(converse, self, signals)
            }
            _ if relation == Relation::Equal => {
                Formula::and(self.aligned(other).map(|(a, b)| a.binary(Op::Iff, &b)))
            }
            _ => lesser.at_most(greater),
        }
    }
}
