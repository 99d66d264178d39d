//! Specifications as files: the user's own with a change made, or a new one in another language.

pub mod family;
mod kernel;
mod ltl;
mod patch;
mod printer;
mod slugs;
mod spectra;
mod tlsf;

pub use family::Line;
pub use kernel::slugsin;
pub use patch::{Patch, Splice, spliced};
pub use printer::Printer;
pub use spectra::Unnameable;
pub use tlsf::basic as basic_tlsf;

use crate::spec::{Language, Section, Spec};

/// A line of a new assumption, in the language of the source.
pub fn assumption_text(spec: &Spec, line: &Line) -> String {
    match spec.signals.language {
        Language::Tlsf => line.text(&spec.signals, Section::Assume),
        Language::Spectra => spectra::statement(spec, line, None),
        Language::StructuredSlugs | Language::Slugsin => slugs::summary(spec, &line.clauses[0]),
    }
}
