//! A controller in each language, and its runs.
//!
//! To add a language, write a file like [`c`]: it names the ports with [`names`], and gets the
//! logic as a list of definitions from [`netlist`].

pub mod aiger;
pub mod c;
pub mod hoa;
pub mod json;
mod names;
mod netlist;
pub mod page;
mod ports;
pub mod python;
pub mod simulation;
pub mod verilog;

use super::review::entry_text;
use crate::circuit::{Circuit, Wire};
use crate::control::Watch;
use crate::spec::{Role, SignalId, Spec, Turn, printable};

/// A longer comment is cut short.
const LONGEST_COMMENT: usize = 140;

/// Whether a signal is one of the controller's ports. Generated outputs are its own business.
fn is_port(spec: &Spec, id: SignalId) -> bool {
    spec.signals[id].role == Role::Input || !spec.signals[spec.signals.owner(id)].is_generated
}

/// The circuit without the gates that only generated outputs need. Those outputs are then false.
pub fn outward(spec: &Spec, circuit: &Circuit) -> Circuit {
    let mut outward = circuit.clone();
    let hidden = spec.signals.ids().filter(|&id| !is_port(spec, id));
    hidden.for_each(|id| outward.outputs[id.index()] = Wire::FALSE);
    outward.trimmed()
}

/// The user's text as the rest of a line comment. It can neither end the comment nor extend it, in
/// any of the languages or their preprocessors.
fn commented(text: &str) -> String {
    let is_steering =
        |c: char| ('\u{2028}'..='\u{202e}').contains(&c) || ('\u{2066}'..='\u{2069}').contains(&c);
    let words =
        printable(&text.replace(is_steering, " ").split_whitespace().collect::<Vec<_>>().join(" "));
    let mut safe: String =
        words.replace('\\', "/").replace('`', "'").chars().take(LONGEST_COMMENT).collect();
    for (pair, apart) in [("*/", "* /"), ("/*", "/ *"), ("??", "? ?")] {
        while safe.contains(pair) {
            safe = safe.replace(pair, apart);
        }
    }
    if words.chars().count() > LONGEST_COMMENT { safe + " ..." } else { safe }
}

/// What an alarm stands for, such as `line 12: G !a`.
pub fn watch_words(spec: &Spec, watch: &Watch) -> String {
    match watch {
        Watch::Assumption(entry) => {
            format!("line {}: {}", entry.line(spec), entry_text(spec, entry))
        }
        Watch::Range(id) => format!("the range of {}", spec.signals[*id].spelling),
    }
}

/// The comment that opens a file. The user's text is never in its first two lines, where Python
/// would take it for an encoding, nor at the start of a line, where Verilog tools look for pragmas.
fn preamble(spec: &Spec, mark: &str, usage: &[&str]) -> String {
    let file = spec.source.name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let mut lines = vec![
        "A controller that presume synthesized. To change it, change its specification.".into(),
        String::new(),
    ];
    for (label, text) in
        [("File", file), ("Title", &spec.title), ("Description", &spec.description)]
    {
        lines.extend((!text.trim().is_empty()).then(|| format!("{label}: {}", commented(text))));
    }
    lines.push(String::new());
    lines.extend(usage.iter().map(|line| line.to_string()));
    lines.push(match spec.turn {
        Turn::Mealy => "The outputs of a step depend on the inputs of that same step.".into(),
        Turn::Moore => "The outputs of a step depend only on the inputs of earlier steps.".into(),
    });
    lines.push(
        "assumption_broken is true from the first step at which a safety assumption has failed."
            .into(),
    );
    lines.push("From that step on, the controller need not keep its guarantees.".into());
    lines.iter().map(|line| format!("{mark} {line}").trim_end().to_string() + "\n").collect()
}
