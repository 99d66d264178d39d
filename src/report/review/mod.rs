//! The findings of a review, and the answers to `--can` and `--must`, in every format.

pub mod json;
pub mod sarif;
pub mod text;

use super::wording;
use crate::review::{Answer, Entry, Finding, FindingKind, Query, Run, Shows, Subject};
use crate::spec::{Domain, Language, Requirement, Spec, VariableId};

pub const NO_FINDING: &str = "The review found nothing. Every output takes each value that was tried, every premise is met, and every line has an effect.";
pub const VACUOUS: &str =
    "The system can win by making the assumptions fail on every run, so it need not do anything.";

/// A longer premise is not quoted.
const LONGEST_PREMISE: usize = 12;

/// The requirement that stands for all of an entry in a report.
pub fn whole(entry: &Entry) -> Requirement {
    match &entry.0[..] {
        [only] if only.span == only.entry => only.clone(),
        parts => Requirement {
            instance: String::new(),
            is_verbatim: true,
            span: entry.span(),
            ..parts[0].clone()
        },
    }
}

/// The entry as its author wrote it, on one line.
pub fn entry_text(spec: &Spec, entry: &Entry) -> String {
    wording(spec, &whole(entry))
}

/// `a`, `a or b`, and `a, b or c`.
fn listed(words: &[String], last_joint: &str) -> String {
    match words {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {last_joint} {last}", first.join(", "))
        }
        _ => words.concat(),
    }
}

fn lines_words(spec: &Spec, entries: &[Entry]) -> String {
    let mut lines: Vec<String> = entries.iter().map(|one| one.line(spec).to_string()).collect();
    lines.dedup();
    format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, listed(&lines, "and"))
}

/// Such as "set `mode` to IDLE or RUN".
fn setting(spec: &Spec, id: VariableId, values: &[i64]) -> String {
    let variable = &spec.signals[id];
    let levels = match spec.signals.language {
        Language::Tlsf => ["low", "high"],
        _ => ["false", "true"],
    };
    let mut values = values.to_vec();
    values.sort_unstable();
    let name = |&value: &i64| match variable.domain {
        Domain::Boolean => levels[usize::from(value != 0)].to_string(),
        _ => variable.value_name(value),
    };
    let names = listed(&values.iter().map(name).collect::<Vec<_>>(), "or");
    let joint = if variable.domain == Domain::Boolean && levels[0] == "low" { "" } else { "to " };
    format!("set `{}` {joint}{names}", variable.spelling)
}

/// That each one of these values of an output is avoidable, or impossible.
pub fn values_english(spec: &Spec, kind: FindingKind, id: VariableId, values: &[i64]) -> String {
    let setting = setting(spec, id, values);
    match (kind, values.len()) {
        (FindingKind::Impossible, _) => format!("No winning system can ever {setting}."),
        (_, 1) => format!("The system can win and never {setting}."),
        _ => format!("For each one of these values, the system can win and never {setting}."),
    }
}

/// The finding in one sentence that stands by itself.
pub fn english(spec: &Spec, finding: &Finding) -> String {
    let (lines, signals) = (lines_words(spec, &finding.lines), &spec.signals);
    let several = finding.lines.len() > 1;
    let assumptions = if several { "the assumptions" } else { "the assumption" };
    match (finding.kind, &finding.subject) {
        (kind, Subject::Value(id, value)) => values_english(spec, kind, *id, &[*value]),
        (kind, Subject::Premise(premise)) => {
            let quoted = (premise.as_ref())
                .filter(|premise| premise.length() <= LONGEST_PREMISE && signals.is_plain(premise))
                .map_or(String::new(), |premise| format!(" `{}`", signals.text(premise)));
            match kind {
                FindingKind::Impossible => format!(
                    "The premise{quoted} of {lines} is never met on a run of any winning system."
                ),
                _ => format!(
                    "The system can win and never let the premise{quoted} of {lines} be met."
                ),
            }
        }
        (_, Subject::Contradiction) => {
            format!("No run keeps {assumptions} on {lines} while the system keeps its invariants.")
        }
        (FindingKind::Unneeded, _) => {
            format!("The design is realizable without the assumption on {lines}.")
        }
        (FindingKind::Redundant, _) => {
            format!(
                "The guarantee on {lines} follows from the assumptions and the other guarantees."
            )
        }
        _ => format!(
            "The system can make {}{assumptions} on {lines} fail while it keeps its own invariants.",
            if several { "one of " } else { "" }
        ),
    }
}

/// What the finding usually means for the design.
pub fn advice(finding: &Finding) -> &'static str {
    match (finding.kind, &finding.subject) {
        (FindingKind::Avoidable, Subject::Value(..)) => "If it should, a guarantee is missing.",
        (FindingKind::Avoidable, _) => "Then the line asks nothing of it.",
        (FindingKind::Breakable, Subject::Lines) => "It then need not reach its goals.",
        _ => "",
    }
}

/// The heading over a finding's lines, and those lines.
pub fn shown_lines(finding: &Finding) -> (&'static str, Vec<&Entry>) {
    match (&finding.subject, finding.causes.len()) {
        (Subject::Value(..), 0) if finding.lines.is_empty() => ("", Vec::new()),
        (Subject::Value(..), 0) => ("The guarantees that name it:", finding.lines.iter().collect()),
        (Subject::Value(..), _) => {
            ("These guarantees rule it out:", finding.causes.iter().collect())
        }
        (_, 0) => ("", finding.lines.iter().collect()),
        _ => {
            let others = finding.causes.iter().filter(|cause| !finding.lines.contains(cause));
            (
                "The line, and the guarantees that rule its premise out:",
                finding.lines.iter().chain(others).collect(),
            )
        }
    }
}

pub fn caption(run: &Run) -> &'static str {
    match run.shows {
        Shows::Absence => "A winning system allows this run, on which it never happens:",
        Shows::Gamble => {
            "It happens on this run, but a system that plays so loses against another environment:"
        }
        Shows::Position if run.steps.is_empty() => "It can do so from the very start.",
        Shows::Position if run.ends_in_mid_step => {
            "It can do so after these steps (? is not chosen yet):"
        }
        Shows::Position => "It can do so after these steps:",
        Shows::Breach => "It does so in this play:",
        Shows::Harmless => "It fails on this run, and every other line holds:",
    }
}

pub fn answer_english(answer: &Answer) -> String {
    let lead = match (answer.query, answer.holds) {
        _ if answer.run.is_none() => return "No run meets the specification at all.".into(),
        (Query::Can, true) => "Some run that meets the specification satisfies",
        (Query::Can, false) => "No run that meets the specification satisfies",
        (Query::Must, true) => "Every run that meets the specification satisfies",
        (Query::Must, false) => "Some run that meets the specification breaks",
    };
    format!("{lead} `{}`.", crate::spec::printable(answer.text.trim()))
}
