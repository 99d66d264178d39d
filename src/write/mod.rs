//! Specifications as files: the user's own with a repair made, or a new one in another language.

mod convert;
mod ltl;
mod tlsf;

pub use convert::{Target, convert};

use crate::repair::{Change, Line};
use crate::spec::{Error, Section, Span, Spec};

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

/// A line of a new assumption, in the language of the source.
pub fn assumption_text(spec: &Spec, line: &Line) -> String {
    line.text(&spec.signals, Section::Assume)
}

/// The text of the user's file after the change, with its comments and layout.
pub fn source(spec: &Spec, change: Option<&Change>) -> Result<String, Error> {
    let edits = match (change, &spec.layout) {
        (_, Some(layout)) => tlsf::edits(spec, layout, change),
        (None, None) => Vec::new(),
        (Some(Change::Edit(edit)), None) => vec![(edit.span, edit.text.clone())],
        (Some(Change::Assume(addition)), None) => ltl::edits(spec, &addition.formula()),
        (Some(Change::Move(_)), None) => {
            return Err(Error::Internal("only TLSF has sections to move between".into()));
        }
    };
    Ok(spliced(spec, edits))
}
