//! The words for a cause and for a repair, which the text, the JSON and the page share.

use super::{line, phrase, sentence};
use crate::explain::{Cause, Tactic};
use crate::job::Findings;
use crate::repair::{Addition, Change, Line, Price, Repair};
use crate::spec::{Domain, Formula, Requirement, Section, Spec, VariableId, printable};
use crate::write::assumption_text;

#[derive(Debug, Clone)]
pub struct Wording {
    /// The first line that is edited or moved.
    pub line: Option<usize>,
    /// What an edit replaces.
    pub was: Option<String>,
    /// Each entry that is added or moved, or what an edit writes.
    pub texts: Vec<String>,
    /// What `texts` mean.
    pub english: Vec<String>,
    /// Whole sentences: what it costs, and what it relies on.
    pub notes: Vec<String>,
}

/// An edited line that says more is not put into words.
const LONGEST_WORDED: usize = 8;

impl Wording {
    pub fn of(spec: &Spec, repair: &Repair) -> Wording {
        let signals = &spec.signals;
        let notes =
            repair.prices.iter().map(|price| price_words(spec, price, &repair.change)).collect();
        let blank =
            Wording { line: None, was: None, texts: Vec::new(), english: Vec::new(), notes };
        match &repair.change {
            Change::Assume(addition) => {
                let lines = addition.entries.iter().map(|(_, line)| line);
                Wording {
                    texts: lines.clone().map(|line| assumption_text(spec, line)).collect(),
                    english: lines.map(|line| line_words(spec, line)).collect(),
                    notes: blank.notes.into_iter().chain(addition_notes(spec, addition)).collect(),
                    ..blank
                }
            }
            Change::Edit(edit) => {
                let is_plain = |new: &&Formula| {
                    new.length() <= LONGEST_WORDED
                        && signals.is_plain(new)
                        && signals.variables_of(new).iter().all(|&id| !signals[id].is_generated)
                };
                let english =
                    edit.added.first().filter(is_plain).map(|new| match edit.added.len() {
                        1 => sentence(signals, new),
                        _ => format!("For example: {}", sentence(signals, new)),
                    });
                Wording {
                    line: Some(spec.source.line_of(edit.span.start)),
                    was: Some(printable(&spec.source.slice(edit.span).replace('\t', " "))),
                    texts: vec![printable(&edit.text.replace('\t', " "))],
                    english: Vec::from_iter(english),
                    ..blank
                }
            }
            Change::Move(moves) => Wording {
                line: moves.first().map(|first| line(spec, &first.requirement)),
                texts: moves.iter().map(|one| signals.text(&one.body())).collect(),
                english: vec![
                    "Nothing new is assumed: it only comes to count for every guarantee.".into(),
                ],
                ..blank
            },
        }
    }
}

fn line_words(spec: &Spec, line: &Line) -> String {
    let words = sentence(&line.words(&spec.signals), &line.clauses[0]);
    match &line.family {
        Some(family) => {
            format!("For each {}: {}{}", family.index, words[..1].to_lowercase(), &words[1..])
        }
        None => words,
    }
}

fn addition_notes(spec: &Spec, addition: &Addition) -> Vec<String> {
    let mut notes = Vec::new();
    if addition.is_weakest {
        notes.push(
            "This is the weakest promise: it rules out no run that meets the specification.".into(),
        );
    } else if addition.properties.permissive {
        notes.push("It rules out no run that meets the specification.".into());
    }
    if !addition.relies_on.is_empty() {
        notes.push(reliance_words(spec, &addition.relies_on));
    } else if addition.needs_care() {
        notes.push("Take care: the system may be able to keep the environment from meeting both this and the declared assumptions.".into());
    }
    let sections =
        addition.entries.iter().map(|entry| entry.0).filter(|&section| section != Section::Assume);
    if let Some(section) = sections.max().filter(|_| spec.layout.is_some()) {
        notes.push(format!(
            "It belongs under {}, as under ASSUME it would not count for every guarantee.",
            section.keyword()
        ));
    }
    notes
}

pub fn reliance_words(spec: &Spec, guarantees: &[Requirement]) -> String {
    format!(
        "It relies on the system keeping {}, which the system can do.",
        lines_words(spec, guarantees)
    )
}

fn price_words(spec: &Spec, price: &Price, change: &Change) -> String {
    let signals = &spec.signals;
    let name = |variable: VariableId| &signals[variable].spelling;
    let state = |variable: VariableId, value: i64| match &signals[variable] {
        variable if variable.domain == Domain::Boolean => ["low", "high"][value as usize].into(),
        variable => variable.value_name(value),
    };
    match *price {
        Price::Excludes(ref case) => format!(
            "It also rules out harmless runs, such as one in which {}.",
            phrase(signals, case)
        ),
        Price::Restates(ref guarantee) => format!(
            "This restates line {}, in whole or in part, as a duty of the environment.",
            line(spec, guarantee)
        ),
        Price::Bans { variable, value } => {
            format!("The price: {} can then never be {}.", name(variable), state(variable, value))
        }
        Price::Settles { variable, .. } if signals[variable].domain == Domain::Boolean => {
            format!("The price: {} must then stop changing at some point.", name(variable))
        }
        Price::Settles { variable, value } => format!(
            "The price: {} can then become {} only finitely often.",
            name(variable),
            state(variable, value)
        ),
        Price::Evaded => {
            "The price: the system can then escape this line, by never letting its premise hold."
                .into()
        }
        Price::Silences(_) if matches!(change, Change::Edit(_)) => {
            "The price: a premise of this line can then never hold.".into()
        }
        Price::Silences(ref guarantee) => {
            let instance = if guarantee.instance.is_empty() {
                String::new()
            } else {
                format!(" for {}", guarantee.instance)
            };
            format!(
                "The price: line {} is left with nothing to do{instance}, as its premise can then never hold.",
                line(spec, guarantee)
            )
        }
    }
}

/// What the list of the conflict's lines comes after.
pub fn conflict_words(is_contradiction: bool, lines: usize) -> &'static str {
    match (is_contradiction, lines) {
        (true, 0) => "No run meets the specification, so no assumption can help.",
        (true, 1) => "No run meets this line, so no assumption can help:",
        (true, _) => "No run meets all of these, so no assumption can help:",
        (_, 0) => "The system cannot meet the specification.",
        (_, 1) => "The system cannot keep this guarantee:",
        (_, _) => "The system cannot keep all of these guarantees:",
    }
}

/// One sentence on how the environment wins, if it has to do anything.
pub fn tactic_words(spec: &Spec, cause: &Cause) -> Option<String> {
    Some(match &cause.tactic {
        Tactic::NoneNeeded => return None,
        Tactic::Does(what) => format!("The environment wins by seeing to it that {}.", phrase(&spec.signals, what)),
        Tactic::Exploits(what) => format!("The environment wins because nothing forbids a run in which {}.", phrase(&spec.signals, what)),
        Tactic::Reacts => "The environment wins by answering each move of the system; `presume explain` shows how.".into(),
        Tactic::Misplaced => format!(
            "The environment wins by breaking an assumption only later, which does not excuse {}.",
            if spec.strict { "PRESET or a strict ASSERT" } else { "PRESET" }
        ),
    })
}

/// Words on the declared assumptions that the system could make fail, and those assumptions.
pub fn caution(findings: &Findings) -> Option<(&'static str, &[Requirement])> {
    if let Some(vacuity) = &findings.vacuity {
        let words = match vacuity.is_contradiction {
            true => {
                "Note: these assumptions contradict each other, so nothing that depends on them is ever owed:"
            }
            false => {
                "Note: the system can force the environment to break what is assumed here, and so escape its duties:"
            }
        };
        return Some((words, &vacuity.assumptions));
    }
    let fault = findings
        .assumption
        .as_ref()?
        .incompatibility
        .as_ref()
        .filter(|fault| !fault.assumptions.is_empty())?;
    let additions = || {
        findings.repairs.iter().filter_map(|one| {
            if let Change::Assume(addition) = &one.change { Some(addition) } else { None }
        })
    };
    let words = match fault.is_inherited {
        _ if additions().next().is_some_and(|first| !first.relies_on.is_empty())
            && fault.is_inherited =>
        {
            return None;
        }
        true => {
            "Note: in some situations the system can force the environment to break what is assumed here, and so escape its duties:"
        }
        false if additions().any(|one| one.is_weakest && one.relies_on.is_empty()) => {
            "Note: under the weakest promise, the system can force the environment to break that or what is assumed here:"
        }
        false => return None,
    };
    Some((words, &fault.assumptions))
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

/// The command that makes a repair in the user's own file, if there is such a file.
pub fn command(spec: &Spec, rank: usize) -> Option<String> {
    let name = &spec.source.name;
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_-./+".contains(c));
    let dashless = if name.starts_with('-') { format!("./{name}") } else { name.clone() };
    let word = if is_plain { dashless } else { format!("'{}'", dashless.replace('\'', r"'\''")) };
    let is_file =
        spec.contract().is_some() && !name.starts_with('<') && !name.contains(char::is_control);
    is_file.then(|| format!("--repair {rank} --format source -o {word}"))
}
