//! Results as text, JSON, TLSF, HOA, PGSolver, DOT and HTML. Nothing here prints.

pub mod dot;
mod english;
pub mod hoa;
pub mod html;
pub mod json;
pub mod pgsolver;
pub mod repairs;
pub mod templates;
pub mod text;

pub use english::sentence;

use crate::spec::{Requirement, Spec, printable};

/// The version of the JSON reports.
pub const FORMAT: u32 = 1;

/// A requirement as its author wrote it, on one line. A part of what was written is spelt out.
pub fn wording(spec: &Spec, requirement: &Requirement) -> String {
    if !requirement.is_verbatim {
        return spec.signals.text(&requirement.body);
    }
    let written = spec.source.slice(requirement.span);
    // On one line, a comment would swallow what follows it.
    if written.contains("//") {
        return spec.signals.text(&requirement.body);
    }
    printable(&written.split_whitespace().collect::<Vec<_>>().join(" "))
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
