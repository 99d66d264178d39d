//! What the readers of Spectra and slugs share: a GR(1) design under construction, and circuits
//! for its integers.
//!
//! A design is a strict Mealy specification. Its initial conditions are INITIALLY and PRESET, its
//! steps are REQUIRE and ASSERT with `X` for the next state, and its justices are `G F` entries.

mod number;

use std::sync::Arc;

pub use crate::spec::syntax::Order;
pub use number::Number;

use super::cursor::Read;
use crate::spec::{
    Body, Diagnostic, Domain, Formula, Language, Op, Requirement, Role, Section, Signal, SignalId,
    Signals, Source, Span, Spec, Turn, Variable, VariableId, limits,
};

/// When a constraint holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    Initial,
    Step,
    Justice,
}

impl Timing {
    /// Its section for the player who sets the signals of this role.
    pub fn section(self, role: Role) -> Section {
        use Section::*;
        let sections = [[Initially, Preset], [Require, Assert], [Assume, Guarantee]];
        sections[self as usize][usize::from(role == Role::Output)]
    }

    /// What that section holds for a condition.
    pub fn body(self, condition: &Formula) -> Formula {
        if self == Timing::Justice { condition.eventually().always() } else { condition.clone() }
    }
}

/// An enumeration whose values are numbered in order.
pub fn enumeration(values: &[&str]) -> Domain {
    let width = width(values.len() as i64 - 1).max(1);
    let code = |position: usize| (0..width).map(|bit| Some(position >> bit & 1 == 1)).collect();
    let coded = |(position, name): (usize, &&str)| (name.to_string(), vec![code(position)]);
    Domain::Enumeration(values.iter().enumerate().map(coded).collect())
}

/// The bits that a natural number needs.
fn width(number: i64) -> usize {
    (i64::BITS - number.leading_zeros()) as usize
}

/// The integers from `low` to `high`, or why a variable cannot range over them.
pub fn range(low: i64, high: i64) -> Result<Domain, String> {
    if high < low {
        Err(format!("this range is empty: it goes from {low} down to {high}"))
    } else if high - low >= limits::RANGE {
        Err(format!("this range has more values than the limit of {}", limits::RANGE))
    } else {
        Ok(Domain::Integer { low, high })
    }
}

pub struct Design {
    pub source: Arc<Source>,
    pub signals: Signals,
    pub requirements: Vec<Requirement>,
    pub warnings: Vec<Diagnostic>,
    size: usize,
}

impl Design {
    pub fn new(source: &Arc<Source>, language: Language) -> Design {
        let mut signals = Signals::default();
        signals.language = language;
        let (requirements, warnings) = (Vec::new(), Vec::new());
        Design { source: source.clone(), signals, requirements, warnings, size: 0 }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(&self.source, span, message)
    }

    /// Keeps one warning with each message.
    pub fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.iter().all(|known| known.message() != warning.message()) {
            self.warnings.push(warning.into_warning());
        }
    }

    /// Gives the variable its bits, named as slugs names them: `x@0`, `x@1` and so on.
    pub fn declare(&mut self, variable: Variable, span: Span) -> Read<VariableId> {
        let values = variable.values();
        let suffix = |bit: usize| match (&variable.domain, self.signals.language) {
            (Domain::Boolean, _) => String::new(),
            (Domain::Integer { low, high }, Language::StructuredSlugs) if bit == 0 => {
                format!("@0.{low}.{high}")
            }
            _ => format!("@{bit}"),
        };
        let bit = |suffix: String| Signal {
            name: format!("{}{suffix}", variable.name),
            spelling: format!("{}{suffix}", variable.spelling),
            role: variable.role,
        };
        let count = width(values.end() - values.start()).max(1);
        let bits: Vec<Signal> = (0..count).map(suffix).map(bit).collect();
        if self.signals.len() + count > limits::SIGNALS {
            let most = limits::SIGNALS;
            return Err(self.error(span, format!("there are more bits than the limit of {most}")));
        }
        Ok(self.signals.push_variable(variable, bits))
    }

    /// Counts operands against the limit on the size of a specification.
    pub fn spend(&mut self, operands: usize, span: Span) -> Read<()> {
        self.size = self.size.saturating_add(operands);
        if self.size > limits::FORMULA_SIZE {
            let most = limits::FORMULA_SIZE;
            return Err(
                self.error(span, format!("the file expands past the limit of {most} operators"))
            );
        }
        Ok(())
    }

    /// Checks a formula that was just made from checked ones against the limits.
    pub fn admit(&mut self, formula: Formula, span: Span) -> Read<Formula> {
        if formula.depth() > limits::FORMULA_DEPTH {
            let most = limits::FORMULA_DEPTH;
            let message =
                format!("this expands to a formula deeper than the limit of {most} operators");
            return Err(self.error(span, message));
        }
        self.spend(formula.args().len(), span).map(|()| formula)
    }

    pub fn admit_number(&mut self, number: Number, span: Span) -> Read<Number> {
        number
            .bits()
            .iter()
            .try_for_each(|bit| self.admit(bit.clone(), span).map(drop))
            .map(|()| number)
    }

    /// Whether some enumeration has a value of that name.
    pub fn is_value(&self, name: &str) -> bool {
        let has_it = |id: VariableId| matches!(&self.signals[id].domain, Domain::Enumeration(values) if values.iter().any(|value| value.0 == name));
        self.signals.variables().any(has_it)
    }

    /// An output that the formula mentions.
    pub fn output_in(&self, formula: &Formula) -> Option<SignalId> {
        formula.signals().into_iter().find(|&id| !self.signals.is_input(id))
    }

    /// An output whose next value the formula mentions.
    pub fn next_output_in(&self, formula: &Formula) -> Option<SignalId> {
        let mut found = None;
        formula.descend(&mut |part| match part.under(Op::Next) {
            Some(later) => {
                found = found.or_else(|| self.output_in(later));
                false
            }
            None => !part.is_boolean(),
        });
        found
    }

    pub fn finish(self) -> Spec {
        let body = Body::Requirements(self.requirements);
        let spec = Spec::new(&self.source, self.signals, Turn::Mealy, body);
        Spec { strict: true, warnings: self.warnings, ..spec }
    }
}

/// A variable whose name is also its spelling, and that has no bits yet.
pub fn variable(name: &str, role: Role, domain: Domain) -> Variable {
    let (name, spelling) = (name.to_string(), name.to_string());
    Variable { name, spelling, role, bits: Vec::new(), domain, is_generated: false }
}
