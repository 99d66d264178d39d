//! Errors and warnings about the input, shown on its source line.

use std::fmt;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::spec::{Source, Span};

/// An error or a warning about the input. `Display` shows it as a compiler would.
#[derive(Debug, Clone)]
pub struct Diagnostic(Box<Details>);

#[derive(Debug, Clone)]
struct Details {
    is_warning: bool,
    message: String,
    place: Option<(Arc<Source>, Span)>,
    related: Option<(Span, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic(Box::new(Details {
            is_warning: false,
            message,
            place: None,
            related: None,
            help: None,
        }))
    }

    pub(crate) fn at(source: &Arc<Source>, span: Span, message: impl Into<String>) -> Self {
        let mut diagnostic = Diagnostic::new(message);
        diagnostic.0.place = Some((source.clone(), span));
        diagnostic
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    /// Marks a second place in the same source.
    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.0.related = Some((span, label.into()));
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Offers the candidate that `name` is likely a misspelling of, if there is one.
    pub(crate) fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match closest_name(name, candidates) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")),
            None => self,
        }
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line, counted from 1, unless the fault is in the options.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|(source, span)| source.line_of(span.start))
    }

    /// The column, counted from 1 in characters, unless the fault is in the options.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|(source, span)| source.column_of(span.start))
    }

    /// Its place, if that is in `source` and not in a file that this imports.
    pub(crate) fn span_in(&self, source: &Arc<Source>) -> Option<Span> {
        self.0.place.as_ref().filter(|place| Arc::ptr_eq(&place.0, source)).map(|place| place.1)
    }

    pub(crate) fn place(&self) -> Option<(&Source, Span)> {
        self.0.place.as_ref().map(|(source, span)| (&**source, *span))
    }

    /// The second place in the same source, with its label.
    pub(crate) fn related_place(&self) -> Option<(Span, &str)> {
        self.0.related.as_ref().map(|(span, label)| (*span, label.as_str()))
    }

    pub(crate) fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file that its place is in.
    pub(crate) fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|(source, _)| source.name.as_str())
    }

    /// The message after `file:line:column`.
    pub(crate) fn one_line(&self) -> String {
        match (&self.0.place, self.line(), self.column()) {
            (Some((source, _)), Some(line), Some(column)) => {
                format!("{}:{line}:{column}: {}", source.name, self.0.message)
            }
            _ => self.0.message.clone(),
        }
    }

    pub(crate) fn render(&self, renderer: &Renderer) -> String {
        let level = if self.0.is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(&self.0.message));
        if let Some((source, span)) = &self.0.place {
            group = group.element(snippet(source, *span, AnnotationKind::Primary, None));
            if let Some((span, label)) = &self.0.related {
                group = group.element(snippet(source, *span, AnnotationKind::Context, Some(label)));
            }
        }
        if let Some(help) = &self.0.help {
            // The renderer cleans titles and source lines, but trusts messages.
            group = group.element(Level::HELP.message(help.replace(char::is_control, " ")));
        }
        renderer.render(&[group])
    }
}

/// The first line of `span`, with that part of it marked.
fn snippet<'a>(
    source: &'a Source,
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a String>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    const SHOWN_BYTES: usize = 200;
    let line = source.line_of(span.start);
    let whole = source.line_span(line);
    let end = source.text.floor_char_boundary(whole.end.min(span.start + SHOWN_BYTES));
    let inside = |offset: usize| offset.min(end) - whole.start;
    Snippet::source(&source.text[whole.start..end])
        .line_start(line)
        .path(source.name.as_str())
        .annotation(
            kind.span(inside(span.start)..inside(span.end)).label(label.map(String::as_str)),
        )
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// The candidate nearest to `name`, if it is near enough to be a slip of the fingers.
pub fn closest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let folded = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST_COMPARED)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= (name.len() + 1) / 3)
        .min()
        .map(|(_, candidate)| candidate)
}
