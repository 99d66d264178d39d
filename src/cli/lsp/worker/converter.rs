//! From spans and paths to the protocol's ranges and URIs.

use std::path::Path;
use std::sync::Arc;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    Range, TextEdit, Uri,
};

use crate::cli::lsp::facts::{Meanings, Name, Order, Problem};
use crate::cli::lsp::places::{self, range};
use crate::read::{Symbol, SymbolKind, real_path};
use crate::report::editor::{self, Anchor, Level};
use crate::spec::{Diagnostic, Source, Span, Spec};

/// The lines of a declaration that a hover shows, and the characters of each.
const SHOWN_LINES: usize = 12;
const SHOWN_CHARACTERS: usize = 200;

pub fn diagnostic(
    range: Range,
    severity: DiagnosticSeverity,
    code: &str,
    message: String,
) -> lsp_types::Diagnostic {
    let (code, source) = (Some(NumberOrString::String(code.into())), Some("presume".into()));
    lsp_types::Diagnostic::new(range, Some(severity), code, source, message, None, None)
}

pub struct Converter<'c> {
    order: &'c Order,
    source: &'c Arc<Source>,
    symbols: &'c [Symbol],
}

impl<'c> Converter<'c> {
    pub fn new(order: &'c Order, source: &'c Arc<Source>, symbols: &'c [Symbol]) -> Self {
        Converter { order, source, symbols }
    }

    /// A file that is open has the URI that the editor gave it, whatever path leads there.
    fn uri(&self, file: &str) -> Uri {
        let own = &self.order.document.uri;
        if file == self.source.name {
            return own.clone();
        }
        let real = real_path(Path::new(file));
        let is_same = |uri: &&Uri| places::path(uri).is_some_and(|path| real_path(&path) == real);
        let open = self.order.others.iter().map(|other| &other.uri).find(is_same);
        open.cloned().or_else(|| places::uri(&real)).unwrap_or_else(|| own.clone())
    }

    fn location(&self, source: &Source, span: Span) -> Location {
        Location::new(self.uri(&source.name), range(source, span))
    }

    fn related(&self, source: &Source, span: Span, message: &str) -> DiagnosticRelatedInformation {
        DiagnosticRelatedInformation {
            location: self.location(source, span),
            message: message.into(),
        }
    }

    pub fn names(&self) -> Vec<Name> {
        let name = |symbol: &Symbol| Name {
            text: symbol.name.clone(),
            kind: symbol.kind,
            place: self.location(&symbol.source, symbol.span),
            extent: range(&symbol.source, symbol.extent),
            declaration: shortened(symbol.source.slice(symbol.extent)),
            target: (symbol.kind == SymbolKind::Import).then(|| self.uri(&symbol.name)),
        };
        self.symbols.iter().map(name).collect()
    }

    pub fn meanings(&self, spec: &Spec) -> Meanings {
        let placed = |(span, blocks)| (range(self.source, span), blocks);
        let requirements = editor::meanings(spec).into_iter().map(placed).collect();
        Meanings { requirements, values: editor::value_lists(spec) }
    }

    pub fn error(&self, error: &Diagnostic) -> lsp_types::Diagnostic {
        self.remark(error, DiagnosticSeverity::ERROR)
    }

    pub fn warning(&self, warning: &Diagnostic) -> lsp_types::Diagnostic {
        self.remark(warning, DiagnosticSeverity::WARNING)
    }

    /// A remark about an imported file is marked on the import that leads there.
    fn remark(&self, remark: &Diagnostic, severity: DiagnosticSeverity) -> lsp_types::Diagnostic {
        let (mut message, mut related) = (remark.message().to_string(), Vec::new());
        let place = match remark.place() {
            Some((source, span)) if source.name == self.source.name => Some(span),
            Some((source, span)) => {
                related.push(self.related(source, span, remark.message()));
                let file = Path::new(&source.name).file_name().unwrap_or_default().display();
                message = format!("in {file}, line {}: {message}", source.line_of(span.start));
                self.import_of(&source.name)
            }
            None => None,
        };
        if let (Some((source, _)), Some((span, label))) = (remark.place(), remark.related_place()) {
            related.push(self.related(source, span, label));
        }
        message.extend(remark.advice().map(|help| format!("\nhelp: {help}")));
        let place =
            place.map_or_else(|| places::first_line(self.source), |span| range(self.source, span));
        let related_information = (!related.is_empty()).then_some(related);
        lsp_types::Diagnostic {
            related_information,
            ..diagnostic(place, severity, "input", message)
        }
    }

    /// The import of the document through which `file` is read.
    fn import_of(&self, file: &str) -> Option<Span> {
        // Imports are listed breadth first, so each step leads nearer to the document.
        let names_it = |one: &&Symbol| {
            one.kind == SymbolKind::Import
                && real_path(Path::new(&one.name)) == real_path(Path::new(file))
        };
        let import = self.symbols.iter().find(names_it)?;
        match Arc::ptr_eq(&import.source, self.source) {
            true => Some(import.span),
            false => self.import_of(&import.source.name),
        }
    }

    fn span_of(&self, spec: &Spec, anchor: Anchor) -> Option<Span> {
        let variable = match anchor {
            Anchor::Text(span) => return Some(span),
            Anchor::Declaration(id) => &spec.signals[id],
        };
        let array = variable.element().map(|(array, _)| array);
        let declares = |symbol: &&Symbol| {
            matches!(symbol.kind, SymbolKind::Input | SymbolKind::Output | SymbolKind::Monitor)
                && (symbol.name == variable.spelling || Some(&*symbol.name) == array)
        };
        self.symbols.iter().find(declares).map(|symbol| symbol.span)
    }

    pub fn problem(&self, spec: &Spec, problem: &editor::Problem) -> Problem {
        let (severity, tags) = match problem.level {
            Level::Error => (DiagnosticSeverity::ERROR, None),
            Level::Warning => (DiagnosticSeverity::WARNING, None),
            Level::Information => (DiagnosticSeverity::INFORMATION, None),
            Level::Hint => (DiagnosticSeverity::HINT, Some(vec![DiagnosticTag::UNNECESSARY])),
        };
        let mark = |span: Option<Span>| {
            let others = problem.related.iter().filter(|other| Some(other.0) != span);
            let related =
                Vec::from_iter(others.map(|(at, text)| self.related(self.source, *at, text)));
            let place =
                span.map_or_else(|| places::first_line(self.source), |at| range(self.source, at));
            lsp_types::Diagnostic {
                related_information: (!related.is_empty()).then_some(related),
                tags: tags.clone(),
                ..diagnostic(place, severity, problem.code, problem.message.clone())
            }
        };
        let spans = problem.anchors.iter().map(|&anchor| self.span_of(spec, anchor));
        let unanchored = problem.anchors.is_empty().then_some(None);
        let edit =
            |(span, text): &(Span, String)| TextEdit::new(range(self.source, *span), text.clone());
        let fix = |fix: &editor::Fix| (fix.title.clone(), fix.splices.iter().map(edit).collect());
        Problem {
            diagnostics: spans.chain(unanchored).map(mark).collect(),
            details: problem.details.clone(),
            fixes: problem.fixes.iter().map(fix).collect(),
        }
    }
}

fn shortened(declaration: &str) -> String {
    let cut = |line: &str| match line.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into(),
    };
    let mut lines = declaration.lines().flat_map(|line| line.split('\r'));
    let mut shown = Vec::from_iter(lines.by_ref().take(SHOWN_LINES).map(cut));
    shown.extend(lines.next().map(|_| "…".into()));
    shown.join("\n")
}
