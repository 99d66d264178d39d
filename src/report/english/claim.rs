//! Conditions on one step that take one subject and one verb.

use super::layout::series;
use crate::logic::{visible_op, visible_operands};
use crate::spec::{
    Comparison, Domain, Formula, Language, Name, Op, Operand, Relation, Signals, VariableId,
    printable,
};

pub struct Claim {
    subject: String,
    state: String,
    is_plural: bool,
    /// True for a conjunction, and false for a disjunction.
    junction: Option<bool>,
}

impl Claim {
    /// Of an atom, its negation, or a junction of those that share their subject or their state.
    pub fn of(signals: &Signals, formula: &Formula) -> Option<Claim> {
        let all = match visible_op(formula) {
            Some(op @ (Op::And | Op::Or)) => op == Op::And,
            _ => return Claim::of_literal(signals, formula),
        };
        let parts = visible_operands(formula, all).iter();
        let parts: Vec<Claim> =
            parts.map(|part| Claim::of_literal(signals, part)).collect::<Option<_>>()?;
        // An enumeration can have a value that is called `low` too.
        let is_of_booleans =
            signals.variables_of(formula).iter().all(|&id| signals[id].domain == Domain::Boolean);
        let subjects: Vec<&str> = parts.iter().map(|part| part.subject.as_str()).collect();
        let states: Vec<&str> = parts.iter().map(|part| part.state.as_str()).collect();
        let is_shared = |words: &[&str]| words.iter().all(|word| *word == words[0]);
        let (word, [high, low]) = (if all { "and" } else { "or" }, levels(signals));
        let (subject, state, is_plural) = if is_shared(&subjects) {
            let excluded: Option<Vec<&str>> =
                states.iter().map(|state| state.strip_prefix("not ")).collect();
            let state = match excluded {
                Some(values) if all => format!("neither {}", values.join(" nor ")),
                _ if states.iter().any(|state| state.starts_with("not ")) => return None,
                _ => series(&states, word),
            };
            (subjects[0].into(), state, false)
        } else if !is_shared(&states) || states[0].starts_with("not ") {
            return None;
        } else if !all && states == [low; 2] && is_of_booleans {
            (series(&subjects, "and"), format!("not both {high}"), true)
        } else if !all && subjects.len() > 2 {
            (format!("one or more of {}", series(&subjects, "and")), states[0].into(), true)
        } else {
            (series(&subjects, word), states[0].into(), all)
        };
        Some(Claim { subject, state, is_plural, junction: Some(all) })
    }

    fn of_literal(signals: &Signals, literal: &Formula) -> Option<Claim> {
        let holds = visible_op(literal) != Some(Op::Not);
        let atom = if holds { literal } else { &literal.args()[0] };
        let either = |yes: &str, no: &str| if holds { yes } else { no }.to_string();
        let (subject, state) = match (atom.name(), atom.op()) {
            (Some(Name::Comparison(comparison)), _) => (
                signals[comparison.variable].spelling.clone(),
                compared(signals, comparison, holds),
            ),
            (Some(Name::Definition { text, .. }), _) => (printable(text), either("true", "false")),
            (None, Op::Signal(id)) => {
                let [high, low] = levels(signals);
                (signals[id].spelling.clone(), either(high, low))
            }
            _ => return None,
        };
        Some(Claim { subject, state, is_plural: false, junction: None })
    }

    /// Whether "at every step" (if `all`) or "at some step" means the same after it as before it.
    pub fn takes(&self, all: bool) -> bool {
        self.junction.is_none_or(|junction| junction == all)
    }

    pub fn is_literal(&self) -> bool {
        self.junction.is_none()
    }

    /// As "a is high".
    pub fn is(&self) -> String {
        format!("{} {} {}", self.subject, if self.is_plural { "are" } else { "is" }, self.state)
    }

    /// As "a stays high".
    pub fn stays(&self) -> String {
        let state = match self.state.strip_prefix("not ") {
            Some(value) => format!("different from {value}"),
            None => self.state.clone(),
        };
        format!("{} {} {state}", self.subject, if self.is_plural { "stay" } else { "stays" })
    }
}

/// The two values of a Boolean. TLSF and LTL speak of wires, and Spectra and slugs of variables.
fn levels(signals: &Signals) -> [&'static str; 2] {
    if signals.language == Language::Tlsf { ["high", "low"] } else { ["true", "false"] }
}

fn compared(signals: &Signals, comparison: &Comparison, holds: bool) -> String {
    let variable = &signals[comparison.variable];
    if let (Operand::Value(value), Relation::Equal, false) =
        (comparison.operand, comparison.relation, holds)
        && let Some(other) = signals.only_other_value(comparison.variable, value)
    {
        return variable.value_name(other);
    }
    let (operand, same, other) = match comparison.operand {
        Operand::Value(value) => (variable.value_name(value), "", "not "),
        Operand::Variable(id) => (signals[id].spelling.clone(), "equal to ", "different from "),
    };
    let (yes, no) = match comparison.relation {
        Relation::Equal => (same, other),
        Relation::AtMost if comparison.operand == Operand::Value(*variable.values().start()) => {
            ("", "greater than ")
        }
        Relation::AtMost => ("at most ", "greater than "),
        Relation::AtLeast => ("at least ", "less than "),
    };
    format!("{}{operand}", if holds { yes } else { no })
}

/// The variable of which the formula says that it keeps its value (true) or changes (false).
pub fn kept(signals: &Signals, formula: &Formula) -> Option<(VariableId, bool)> {
    match (formula.name(), formula.op(), formula.args()) {
        (Some(Name::Unchanged(variable)), ..) => Some((*variable, true)),
        (None, Op::Not, [arg]) => kept(signals, arg).map(|(variable, keeps)| (variable, !keeps)),
        (None, Op::Iff, [left, right]) => {
            let (now, next) = if left.is_boolean() { (left, right) } else { (right, left) };
            let next = next.under(Op::Next).filter(|_| next.name().is_none())?;
            let ((id, before), (other, after)) = (now.as_literal()?, next.as_literal()?);
            let is_plain = id == other && signals[signals.owner(id)].domain == Domain::Boolean;
            is_plain.then(|| (signals.owner(id), before == after))
        }
        _ => None,
    }
}
