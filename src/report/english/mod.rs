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
mod values;

use crate::logic::simplified;
use crate::spec::{Formula, Signals};
use narrator::Narrator;
use time::Time;
use values::in_values;

/// What a formula says of a whole trace. Each item of a list is on its own line, indented.
pub fn sentence(signals: &Signals, formula: &Formula) -> String {
    let (signals, formula) = &in_values(signals, formula);
    let words = Narrator::new(signals).opening(&simplified(formula));
    // A name must keep its case.
    let mut text =
        if words.opens_with_name { format!("it holds that {}", words.text) } else { words.text };
    text[..1].make_ascii_uppercase();
    text + "."
}

/// What it says of a whole trace, as one line that fits into a longer sentence. It quotes a formula
/// that would take a list.
pub fn phrase(signals: &Signals, formula: &Formula) -> String {
    let (signals, formula) = &in_values(signals, formula);
    let (narrator, simple) = (Narrator::new(signals), simplified(formula));
    let words = match simple.is_boolean() {
        true => narrator.opening(&simple),
        false => narrator.say(&simple, Time::START),
    };
    if words.text.contains('\n') {
        format!("`{}` holds", signals.text(formula))
    } else {
        words.text
    }
}

/// A condition on one step, with no word on which step that is.
pub fn condition(signals: &Signals, formula: &Formula) -> String {
    let (signals, formula) = &in_values(signals, formula);
    inline(signals, formula, Some(Narrator::new(signals).say(formula, Time::Unsaid).text))
}

/// What is demanded once a trigger has been named, with its steps counted from that of the trigger.
pub fn reaction(signals: &Signals, formula: &Formula) -> String {
    let (signals, formula) = &in_values(signals, formula);
    match formula.is_boolean() {
        true => condition(signals, formula),
        false => inline(
            signals,
            formula,
            Narrator::new(signals).reaction(formula).map(|words| words.text),
        ),
    }
}

fn inline(signals: &Signals, formula: &Formula, words: Option<String>) -> String {
    words
        .filter(|text| !text.contains('\n'))
        .unwrap_or_else(|| format!("`{}` holds", signals.text(formula)))
}
