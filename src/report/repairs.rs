//! The words for a cause and for a repair, which the text, the JSON and the page share.

use super::{line, sentence};
use crate::explain::{Cause, Tactic};
use crate::repair::{Change, Line, Price, Repair};
use crate::spec::{Requirement, Section, Spec, printable};

#[derive(Debug, Clone)]
pub struct Wording {
    /// The first line that is edited or moved.
    pub line: Option<usize>,
    /// What an edit replaces.
    pub was: Option<String>,
    /// Each entry that is added or moved, or what an edit writes.
    pub texts: Vec<String>,
    /// What each of `texts` means.
    pub english: Vec<String>,
    /// Whole sentences: what it costs, and what it relies on.
    pub notes: Vec<String>,
}

impl Wording {
    pub fn of(spec: &Spec, repair: &Repair) -> Wording {
        let signals = &spec.signals;
        let notes = repair.prices.iter().map(|price| price_words(spec, price)).collect();
        let blank =
            Wording { line: None, was: None, texts: Vec::new(), english: Vec::new(), notes };
        match &repair.change {
            Change::Assume(addition) => {
                let lines = addition.entries.iter().map(|(_, line)| line);
                Wording {
                    texts: lines.clone().map(|line| line.text(signals, Section::Assume)).collect(),
                    english: lines.map(|line| line_words(spec, line)).collect(),
                    ..blank
                }
            }
            Change::Edit(edit) => Wording {
                line: Some(spec.source.line_of(edit.span.start)),
                was: Some(printable(spec.source.slice(edit.span))),
                texts: vec![printable(&edit.text)],
                ..blank
            },
            Change::Move(moves) => Wording {
                line: moves.first().map(|first| line(spec, &first.requirement)),
                texts: moves.iter().map(|one| signals.text(&one.body())).collect(),
                ..blank
            },
        }
    }
}

fn line_words(spec: &Spec, line: &Line) -> String {
    sentence(&line.words(&spec.signals), &line.clauses[0])
}

fn price_words(_spec: &Spec, price: &Price) -> String {
    format!("{price:?}")
}

/// One or two sentences on how the environment wins.
pub fn cause_words(spec: &Spec, cause: &Cause) -> String {
    let lines = lines_words(spec, &cause.core);
    match &cause.tactic {
        Tactic::NoneNeeded => format!("No trace satisfies {lines} together."),
        Tactic::Does(_) | Tactic::Exploits(_) | Tactic::Reacts => {
            format!("Whatever the system does, the environment can make it break one of {lines}.")
        }
    }
}

/// As "line 3" or "lines 3, 5 and 8".
pub fn lines_words(spec: &Spec, requirements: &[Requirement]) -> String {
    let mut lines: Vec<String> =
        requirements.iter().map(|one| line(spec, one).to_string()).collect();
    lines.dedup();
    match lines.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("lines {} and {last}", most.join(", ")),
        _ => format!("line {}", lines.concat()),
    }
}
