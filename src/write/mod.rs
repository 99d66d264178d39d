//! Specifications as files: the user's own with a repair made, or a new one in another language.

pub mod family;
mod kernel;
mod ltl;
mod printer;
mod slugs;
mod spectra;
mod tlsf;

pub use kernel::slugsin;
pub use tlsf::basic as basic_tlsf;

use crate::repair::{Change, Line};
use crate::spec::{Error, Language, Section, Span, Spec};

/// The source with each span replaced. The spans do not overlap.
fn spliced(spec: &Spec, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_key(|(span, _)| span.start);
    let (mut text, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        text += &spec.source.text[copied..span.start];
        text += &replacement;
        copied = span.end;
    }
    text + &spec.source.text[copied..]
}

/// The edit that puts `lines` at the end of the source, after an empty one.
fn appended(spec: &Spec, lines: &[String]) -> Vec<(Span, String)> {
    let (text, newline) = (spec.source.text.trim_end_matches('\u{1a}'), spec.source.newline());
    let gap = newline.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
    vec![(Span::new(text.len(), text.len()), gap + &lines.join(newline) + newline)]
}

/// A line of a new assumption, in the language of the source.
pub fn assumption_text(spec: &Spec, line: &Line) -> String {
    match spec.signals.language {
        Language::Tlsf => line.text(&spec.signals, Section::Assume),
        Language::Spectra => spectra::statement(spec, line, None),
        Language::StructuredSlugs | Language::Slugsin => slugs::summary(spec, &line.clauses[0]),
    }
}

/// The text of the user's file after the change, with its comments and layout.
pub fn source(spec: &Spec, change: Option<&Change>) -> Result<String, Error> {
    Ok(spliced(spec, edits(spec, change)?))
}

/// The same as replacements, in the order of the source.
pub fn edits(spec: &Spec, change: Option<&Change>) -> Result<Vec<(Span, String)>, Error> {
    let mut edits = match (change, &spec.layout) {
        (_, Some(layout)) => tlsf::edits(spec, layout, change),
        (None, None) => Vec::new(),
        (Some(Change::Edit(edit)), None) => vec![(edit.span, edit.text.clone())],
        (Some(Change::Assume(addition)), None) => match spec.signals.language {
            Language::Tlsf => ltl::edits(spec, &addition.formula()),
            Language::Spectra => spectra::edits(spec, addition),
            Language::StructuredSlugs | Language::Slugsin => slugs::edits(spec, addition),
        },
        (Some(Change::Move(_)), None) => {
            return Err(Error::Internal("only TLSF has sections to move between".into()));
        }
    };
    edits.sort_by_key(|(span, _)| span.start);
    Ok(edits)
}
