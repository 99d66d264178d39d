//! Variables as the source declares them, each held in one or more signals.

use super::{Formula, Letter, Op, Role, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub(super) u32);

impl VariableId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What each bit must be, bit 0 first. `None` allows both.
pub type Pattern = Vec<Option<bool>>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Domain {
    Boolean,
    /// Each value with the patterns that stand for it.
    Enumeration(Vec<(String, Vec<Pattern>)>),
    /// The bits hold the value less `low`, least significant first.
    Integer {
        low: i64,
        high: i64,
    },
}

#[derive(Debug, Clone)]
pub struct Variable {
    /// For programs: `at_2`.
    pub name: String,
    /// As the source spells it: `at[2]`.
    pub spelling: String,
    pub role: Role,
    pub bits: Vec<SignalId>,
    pub domain: Domain,
    /// A reader made it up, for a past operator or a pattern. No report or repair names it.
    pub is_generated: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    /// A number, or the position of a value in its enumeration.
    Value(i64),
    Variable(VariableId),
}

/// One atom of a formula as people read it. `!=`, `<` and `>` are negations of these.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comparison {
    pub variable: VariableId,
    pub relation: Relation,
    pub operand: Operand,
}

impl Variable {
    /// As in [`Operand::Value`]. A Boolean has 0 and 1.
    pub fn values(&self) -> std::ops::RangeInclusive<i64> {
        match &self.domain {
            Domain::Boolean => 0..=1,
            Domain::Enumeration(values) => 0..=values.len() as i64 - 1,
            Domain::Integer { low, high } => *low..=*high,
        }
    }

    pub fn value_name(&self, value: i64) -> String {
        match &self.domain {
            Domain::Enumeration(values) => values[value as usize].0.clone(),
            Domain::Boolean | Domain::Integer { .. } => value.to_string(),
        }
    }

    /// `None` if its bits stand for no value.
    pub fn value_in(&self, letter: &Letter) -> Option<i64> {
        let bits = || self.bits.iter().map(|bit| letter[bit.index()]);
        let fits = |pattern: &Pattern| {
            bits().zip(pattern).all(|(bit, wanted)| wanted.is_none_or(|wanted| wanted == bit))
        };
        match &self.domain {
            Domain::Enumeration(values) => {
                values.iter().position(|value| value.1.iter().any(fits)).map(|index| index as i64)
            }
            Domain::Boolean | Domain::Integer { .. } => {
                let code = bits().rev().fold(0, |code, bit| 2 * code + i64::from(bit));
                Some(self.values().start() + code).filter(|value| self.values().contains(value))
            }
        }
    }

    /// The name of its value, or else its bits, as TLSF writes a code.
    pub fn shown_in(&self, letter: &Letter) -> String {
        let bits =
            || self.bits.iter().map(|bit| if letter[bit.index()] { '1' } else { '0' }).collect();
        self.value_in(letter).map_or_else(bits, |value| self.value_name(value))
    }

    /// The array that it is an element of, and its indices.
    pub fn element(&self) -> Option<(&str, Vec<usize>)> {
        let (array, indices) = self.spelling.strip_suffix(']')?.split_once('[')?;
        Some((array, indices.split("][").map(|index| index.parse().ok()).collect::<Option<_>>()?))
    }

    /// The bits against one of [`Variable::values`], or any number for an integer.
    pub(super) fn against_value(&self, relation: Relation, value: i64) -> Formula {
        let literal = |(&bit, wanted): (&SignalId, &Option<bool>)| {
            wanted.map(|wanted| Formula::literal(bit, wanted))
        };
        match &self.domain {
            Domain::Boolean => Formula::literal(self.bits[0], value != 0),
            Domain::Enumeration(values) => Formula::or(
                (values[value as usize].1.iter())
                    .map(|pattern| Formula::and(self.bits.iter().zip(pattern).filter_map(literal))),
            ),
            Domain::Integer { low, .. } => {
                let code = i128::from(value) - i128::from(*low);
                if code < 0 || code >> self.bits.len() != 0 {
                    let holds = if code < 0 { Relation::AtLeast } else { Relation::AtMost };
                    return Formula::constant(relation == holds);
                }
                let constant =
                    (0..self.bits.len()).map(|bit| Formula::constant(code >> bit & 1 == 1));
                compared(&self.plus(0, self.bits.len()), relation, &constant.collect::<Vec<_>>())
            }
        }
    }

    /// Two enumerations must have the same values.
    pub(super) fn against_variable(&self, relation: Relation, other: &Variable) -> Formula {
        let (low, other_low) = (*self.values().start(), *other.values().start());
        let base = low.min(other_low);
        let width = |variable: &Variable, offset: u64| {
            (128 - ((1u128 << variable.bits.len()) - 1 + u128::from(offset)).leading_zeros())
                as usize
        };
        let offsets = [low.abs_diff(base), other_low.abs_diff(base)];
        let width = width(self, offsets[0]).max(width(other, offsets[1]));
        compared(&self.plus(offsets[0], width), relation, &other.plus(offsets[1], width))
    }

    /// The bits of the code plus a constant.
    fn plus(&self, constant: u64, width: usize) -> Vec<Formula> {
        let mut carry = Formula::constant(false);
        let sum = |position: usize| {
            let bit =
                self.bits.get(position).copied().map_or(Formula::constant(false), Formula::signal);
            let is_set = u128::from(constant) >> position & 1 == 1;
            let sum = bit.binary(Op::Iff, &carry.with_sign(is_set));
            carry = Formula::junction(!is_set, [bit, carry.clone()]);
            sum
        };
        (0..width).map(sum).collect()
    }
}

/// Of two unsigned numbers with as many bits, least significant first.
fn compared(left: &[Formula], relation: Relation, right: &[Formula]) -> Formula {
    let pairs = left.iter().zip(right);
    match relation {
        Relation::Equal => Formula::and(pairs.map(|(a, b)| a.binary(Op::Iff, b))),
        Relation::AtLeast => compared(right, Relation::AtMost, left),
        Relation::AtMost => pairs.fold(Formula::constant(true), |lower, (a, b)| {
            let sides = [a.not(), b.clone()];
            Formula::or([Formula::and(sides.clone()), Formula::and([Formula::or(sides), lower])])
        }),
    }
}
