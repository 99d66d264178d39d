//! Formulas in English that has one reading.
//!
//! The usual shapes are said as an engineer would say them. In any other formula, each step that
//! an operator ranges over gets a letter, and every claim says at which step it holds, so that all
//! steps are counted from one origin. What words alone would not group goes into an indented list.

mod claim;
mod layout;
mod narrator;
#[cfg(test)]
mod tests;
mod time;

use crate::logic::simplified;
use crate::spec::{Formula, Signals};
use layout::Reach;
use narrator::Narrator;
use time::Time;

/// What a formula says of a whole trace. Each item of a list is on its own line, indented.
pub fn sentence(signals: &Signals, formula: &Formula) -> String {
    let words = Narrator::new(signals).opening(&simplified(formula));
    // A name must keep its case.
    let mut text =
        if words.opens_with_name { format!("it holds that {}", words.text) } else { words.text };
    text[..1].make_ascii_uppercase();
    text + "."
}

/// One line that fits into a longer sentence: a condition on one step if the formula is Boolean,
/// and else what it says of a whole trace. It quotes a formula that would take a list.
pub fn phrase(signals: &Signals, formula: &Formula) -> String {
    let time = if formula.is_boolean() { Time::Unsaid } else { Time::START };
    let words = Narrator::new(signals).say(&simplified(formula), time);
    let is_joint = formula.is_boolean() && signals.variables_of(formula).len() > 1;
    match words.reach {
        _ if words.text.contains('\n') => format!("`{}` holds", signals.text(formula)),
        Reach::Both | Reach::Clause if is_joint && narrator::is_conjunction(formula) => {
            words.text + " in the same step"
        }
        _ => words.text,
    }
}
