//! Results as text, JSON, SARIF, HOA, PGSolver, DOT and HTML. Nothing here prints.

pub mod dot;
pub mod editor;
mod english;
pub mod hoa;
pub mod html;
pub mod json;
pub mod pgsolver;
pub mod repairs;
#[allow(dead_code)]
pub mod review;
pub mod sarif;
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
    // On one line, a comment would swallow what follows it.
    if spec.signals.language == Language::Spectra {
        let code = written.lines().map(|line| {
            ["//", "--"].iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
        });
        return printable(&code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "));
    }
    if written.contains("//") && spec.signals.language == Language::Tlsf {
        return spec.signals.text(&requirement.body);
    }
    printable(&written.split_whitespace().collect::<Vec<_>>().join(" "))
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

/// `file:line`, without the file's folder.
pub fn place(spec: &Spec, requirement: &Requirement) -> String {
    let name = &spec.source.name;
    format!(
        "{}:{}",
        printable(name.rsplit(std::path::is_separator).next().unwrap_or(name)),
        line(spec, requirement)
    )
}
