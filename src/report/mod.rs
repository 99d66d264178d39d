//! Results as text, JSON, SARIF, HOA, PGSolver, DOT and HTML. Nothing here prints.

pub mod choices;
pub mod controller;
pub mod dot;
pub mod editor;
mod english;
pub mod hoa;
pub mod html;
pub mod json;
pub mod mending;
pub mod pgsolver;
pub mod review;
pub mod sarif;
pub mod situation;
pub mod templates;
pub mod text;

pub use english::{phrase, sentence};

use crate::spec::{Language, Requirement, Section, SignalId, Spec, VariableId, printable};

/// The version of the JSON reports.
pub const FORMAT: u32 = 1;

/// A requirement as its author wrote it, on one line. A part of what was written is spelt out.
pub fn wording(spec: &Spec, requirement: &Requirement) -> String {
    if !requirement.is_verbatim {
        return spec.signals.text(&requirement.body);
    }
    let written = spec.source.slice(requirement.span);
    if written.contains("//") && spec.signals.language == Language::Tlsf {
        return spec.signals.text(&requirement.body);
    }
    on_one_line(spec, written)
}

/// A piece of the source without its line comments, which would swallow what follows them.
pub fn on_one_line(spec: &Spec, text: &str) -> String {
    let marks: &[&str] = match spec.signals.language {
        Language::Spectra => &["//", "--"],
        Language::Tlsf if spec.layout.is_some() => &["//"],
        _ => &[],
    };
    let code = text
        .lines()
        .map(|line| marks.iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line)));
    printable(&code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
}

/// As "line 3" or "lines 3, 5 and 8".
pub fn lines_words(spec: &Spec, requirements: &[Requirement]) -> String {
    numbers_words(requirements.iter().map(|one| line(spec, one)))
}

pub fn numbers_words(lines: impl Iterator<Item = usize>) -> String {
    let lines = std::collections::BTreeSet::from_iter(lines);
    match Vec::from_iter(lines.iter().map(usize::to_string)).as_slice() {
        [most @ .., last] if !most.is_empty() => format!("lines {} and {last}", most.join(", ")),
        lines => format!("line {}", lines.concat()),
    }
}

/// The variables that a table of these signals shows: the first mover's first, and none that is generated.
pub fn rows(spec: &Spec, signals: &[SignalId]) -> Vec<VariableId> {
    let all = &spec.signals;
    let mut variables: Vec<VariableId> = signals.iter().map(|&id| all.owner(id)).collect();
    variables.retain(|&id| !all[id].is_generated);
    variables.sort_by_key(|&id| (all[id].role != spec.turn.first(), id));
    variables.dedup();
    variables
}

/// The section of a requirement, where its wording does not show it.
pub fn section(spec: &Spec, requirement: &Requirement) -> &'static str {
    const SLUGS: [&str; 6] =
        ["ENV_INIT", "SYS_INIT", "ENV_TRANS", "SYS_TRANS", "ENV_LIVENESS", "SYS_LIVENESS"];
    match (spec.signals.language, requirement.section) {
        (Language::Spectra, _) | (Language::Tlsf, Section::Guarantee) => "",
        (Language::Tlsf, section) => section.keyword(),
        (Language::StructuredSlugs | Language::Slugsin, section) => SLUGS[section as usize],
    }
}

pub fn line(spec: &Spec, requirement: &Requirement) -> usize {
    spec.source.line_of(requirement.span.start)
}

/// `file:line`, without the file's folder. A long name would leave no room for the formula beside it.
pub fn place(spec: &Spec, requirement: &Requirement) -> String {
    const LONGEST_NAME: usize = 32;
    let name = &spec.source.name;
    match name.rsplit(std::path::is_separator).next().unwrap_or(name) {
        name if name.chars().count() > LONGEST_NAME => format!("line {}", line(spec, requirement)),
        name => format!("{}:{}", printable(name), line(spec, requirement)),
    }
}
