//! Changes to the user's own file, which keep its comments and layout.

use super::family::Line;
use super::{ltl, slugs, spectra, tlsf};
use crate::spec::{Diagnostic, Formula, Language, Section, Span, Spec};

/// A span of the source, and the text that replaces it.
pub type Splice = (Span, String);

#[derive(Debug, Clone, Default)]
pub struct Patch {
    pub replaced: Vec<Splice>,
    /// A line that this leaves empty goes too.
    pub deleted: Vec<Span>,
    /// New assumptions.
    pub assumed: Vec<(Section, Line)>,
    /// The text of declared assumptions, for the sections that they go to.
    pub moved: Vec<(Section, String)>,
}

impl Patch {
    /// Both changes at once. What both make is made once.
    pub fn and(mut self, other: &Patch) -> Patch {
        fn add<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
            all.extend(Vec::from_iter(more.iter().filter(|one| !all.contains(one)).cloned()));
        }
        add(&mut self.replaced, &other.replaced);
        add(&mut self.deleted, &other.deleted);
        add(&mut self.assumed, &other.assumed);
        add(&mut self.moved, &other.moved);
        self
    }

    pub fn clauses(&self) -> Vec<Formula> {
        self.assumed.iter().flat_map(|(_, line)| line.clauses.clone()).collect()
    }

    /// In the order of the source. It is an error if two of them change the same text.
    pub fn splices(&self, spec: &Spec) -> Result<Vec<Splice>, Diagnostic> {
        let mut splices = self.replaced.clone();
        splices.extend(self.deleted.iter().map(|&span| (with_margins(spec, span), String::new())));
        let is_adding = !self.assumed.is_empty() || !self.moved.is_empty();
        splices.extend(match (&spec.layout, spec.signals.language) {
            (Some(layout), _) => tlsf::splices(spec, layout, self),
            _ if !is_adding => Vec::new(),
            (None, Language::Tlsf) => ltl::splices(spec, &Formula::and(self.clauses()), &splices),
            (None, Language::Spectra) => spectra::splices(spec, self),
            (None, Language::StructuredSlugs | Language::Slugsin) => slugs::splices(spec, self),
        });
        splices.sort_by_key(|(span, _)| (span.start, span.end));
        match splices.windows(2).find(|pair| pair[0].0.end > pair[1].0.start) {
            Some(pair) => {
                Err(Diagnostic::at(&spec.source, pair[1].0, "two of the choices change this line"))
            }
            None => Ok(splices),
        }
    }

    /// The text of the file after the change.
    pub fn text(&self, spec: &Spec) -> Result<String, Diagnostic> {
        Ok(spliced(&spec.source.text, &self.splices(spec)?))
    }
}

pub fn spliced(source: &str, splices: &[Splice]) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (span, replacement) in splices {
        text += &source[copied..span.start];
        text += replacement;
        copied = span.end;
    }
    text + &source[copied..]
}

/// The whole lines of `span` if nothing else is on them, and else the span alone.
fn with_margins(spec: &Spec, span: Span) -> Span {
    let source = &spec.source;
    let [first, last] = [span.start, span.end].map(|offset| source.line_of(offset));
    let lines = source.line_span(first).to(source.line_span(last));
    let margins = [lines.start..span.start, span.end..lines.end.max(span.end)];
    if last == source.line_count()
        || margins.iter().any(|margin| !source.text[margin.clone()].trim().is_empty())
    {
        return span;
    }
    Span::new(lines.start, source.line_span(last + 1).start)
}

/// The splice that puts `lines` at the end of the source, after an empty one.
pub(super) fn appended(spec: &Spec, lines: &[String]) -> Vec<Splice> {
    let (text, newline) = (spec.source.text.trim_end_matches('\u{1a}'), spec.source.newline());
    let gap = newline.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
    vec![(Span::new(text.len(), text.len()), gap + &lines.join(newline) + newline)]
}
