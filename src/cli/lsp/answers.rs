//! The answers to an editor's requests, from what is known of the current text.

use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, GotoDefinition, HoverRequest, Request,
};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CompletionItem, CompletionItemKind,
    DocumentSymbolParams, Hover, HoverContents, Location, Position, Range,
    TextDocumentPositionParams, Uri, WorkspaceEdit,
};
use serde_json::{Value, from_value, json};

use super::client::Client;
use super::document::Document;
use super::facts::{Name, Problem};
use super::places::{self, contains, touches};
use crate::read::SymbolKind;
use crate::report::editor::Block;
use crate::spec::Span;

pub enum Question {
    Hover(Position),
    Definition(Position),
    Completion(Position),
    Symbols,
    /// With the kinds of action that are wanted, unless all are.
    Fixes(Range, Option<Vec<CodeActionKind>>),
}

impl Question {
    /// With the document that it is about. `None` if the method is not one of these.
    pub fn parse(method: &str, params: Value) -> Option<serde_json::Result<(Uri, Question)>> {
        let at = |params: Value, question: fn(Position) -> Question| {
            let place: TextDocumentPositionParams = from_value(params)?;
            Ok((place.text_document.uri, question(place.position)))
        };
        Some(match method {
            HoverRequest::METHOD => at(params, Question::Hover),
            GotoDefinition::METHOD => at(params, Question::Definition),
            Completion::METHOD => at(params, Question::Completion),
            DocumentSymbolRequest::METHOD => from_value(params)
                .map(|asked: DocumentSymbolParams| (asked.text_document.uri, Question::Symbols)),
            CodeActionRequest::METHOD => from_value(params).map(|asked: CodeActionParams| {
                (asked.text_document.uri, Question::Fixes(asked.range, asked.context.only))
            }),
            _ => return None,
        })
    }

    /// Whether the document's worker is about to find what this asks for.
    pub fn must_wait_for(&self, document: &Document) -> bool {
        let facts = &document.facts;
        document.is_busy()
            && match self {
                Question::Definition(_) | Question::Completion(_) | Question::Symbols => {
                    facts.names.is_none()
                }
                Question::Hover(_) => facts.meanings.is_none(),
                Question::Fixes(range, kinds) => {
                    wants_quick_fixes(kinds.as_deref())
                        && facts.is_realizable == Some(false)
                        && problems_at(document, *range).any(|problem| problem.fixes.is_empty())
                }
            }
    }

    pub fn answer(&self, document: &Document, client: &Client) -> Value {
        match self {
            Question::Hover(position) => json!(hover(document, *position, client)),
            Question::Definition(position) => json!(definition(document, *position)),
            Question::Completion(position) => json!(completions(document, *position)),
            Question::Symbols => json!(symbols(document, client)),
            Question::Fixes(range, kinds) if wants_quick_fixes(kinds.as_deref()) => {
                json!(fixes(document, *range))
            }
            Question::Fixes(..) => json!([]),
        }
    }
}

fn wants_quick_fixes(kinds: Option<&[CodeActionKind]>) -> bool {
    let covers =
        |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
    kinds.is_none_or(|kinds| kinds.is_empty() || kinds.iter().any(covers))
}

/// The problems on the lines of `range`. A cursor anywhere on a marked line is near enough.
fn problems_at(document: &Document, range: Range) -> impl Iterator<Item = &Problem> {
    let lines =
        Range::new(Position::new(range.start.line, 0), Position::new(range.end.line, u32::MAX));
    let is_in =
        |problem: &Problem, range| problem.diagnostics.iter().any(|one| touches(one.range, range));
    let problems = &document.facts.problems;
    let range = if problems.iter().any(|problem| is_in(problem, range)) { range } else { lines };
    problems.iter().filter(move |problem| is_in(problem, range))
}

fn fixes(document: &Document, range: Range) -> Vec<CodeAction> {
    let mut actions = Vec::new();
    for problem in problems_at(document, range) {
        actions.extend(problem.fixes.iter().map(|(title, edits)| CodeAction {
            title: title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(problem.diagnostics.clone()),
            edit: Some(WorkspaceEdit::new([(document.uri.clone(), edits.clone())].into())),
            ..CodeAction::default()
        }));
    }
    actions
}

/// The names that can stand at `position`. The innermost come first, and the imported ones last.
fn visible(document: &Document, position: Position) -> impl Iterator<Item = &Name> {
    use SymbolKind::*;
    let names = document.facts.names.as_deref().unwrap_or_default().iter();
    let locals =
        names.clone().rev().filter(move |one| one.kind == Local && contains(one.extent, position));
    locals.chain(names.filter(|one| !matches!(one.kind, Local | Requirement | Section | Import)))
}

/// The word at `position`, of the characters that `is_part` takes.
fn word_at(document: &Document, position: Position, is_part: fn(char) -> bool) -> Span {
    let (text, offset) = (&document.source.text, places::offset(&document.source, position));
    let end = text.len() - text[offset..].trim_start_matches(is_part).len();
    Span::new(text[..offset].trim_end_matches(is_part).len(), end)
}

/// The declared name at `position`, and where it stands.
fn name_at(document: &Document, position: Position) -> Option<(&Name, Range)> {
    // The languages differ in what a name may hold, so the longest word that is declared counts.
    let alphabets: [fn(char) -> bool; 5] = [
        |c| !c.is_whitespace() && c != '\'',
        |c| c.is_alphanumeric() || "_@'".contains(c),
        |c| c.is_alphanumeric() || "_.".contains(c),
        |c| c.is_alphanumeric() || "_^".contains(c),
        |c| c.is_alphanumeric() || c == '_',
    ];
    let is_declared_here =
        |name: &&Name| name.place.uri == document.uri && contains(name.place.range, position);
    alphabets.into_iter().find_map(|is_part| {
        let word = word_at(document, position, is_part);
        let alike =
            || visible(document, position).filter(|name| name.text == document.source.slice(word));
        let name = alike().find(is_declared_here).or_else(|| alike().next())?;
        Some((name, places::range(&document.source, word)))
    })
}

fn definition(document: &Document, position: Position) -> Option<Location> {
    let mut own =
        document.facts.names.iter().flatten().filter(|name| name.place.uri == document.uri);
    let import =
        own.find_map(|name| name.target.clone().filter(|_| contains(name.extent, position)));
    let start_of = |file: Uri| Location::new(file, Range::default());
    import.map(start_of).or_else(|| Some(name_at(document, position)?.0.place.clone()))
}

/// What a name is in words, and the icons that it gets in an outline and in a completion.
fn describe(kind: SymbolKind) -> (&'static str, lsp_types::SymbolKind, CompletionItemKind) {
    use {CompletionItemKind as Item, lsp_types::SymbolKind as Icon};
    match kind {
        SymbolKind::Input => {
            ("An input, which the environment sets.", Icon::VARIABLE, Item::VARIABLE)
        }
        SymbolKind::Output => ("An output, which the system sets.", Icon::VARIABLE, Item::VARIABLE),
        SymbolKind::Monitor => {
            ("A variable of the system, which follows these rules.", Icon::VARIABLE, Item::VARIABLE)
        }
        SymbolKind::Type => ("A type.", Icon::ENUM, Item::ENUM),
        SymbolKind::Value => ("A value of an enumeration.", Icon::ENUM_MEMBER, Item::ENUM_MEMBER),
        SymbolKind::Parameter => ("A parameter.", Icon::CONSTANT, Item::CONSTANT),
        SymbolKind::Definition => ("A definition.", Icon::FUNCTION, Item::FUNCTION),
        SymbolKind::Predicate => ("A predicate.", Icon::FUNCTION, Item::FUNCTION),
        SymbolKind::Pattern => ("A pattern.", Icon::FUNCTION, Item::FUNCTION),
        SymbolKind::Local => ("A local name.", Icon::VARIABLE, Item::VARIABLE),
        SymbolKind::Requirement => ("A requirement.", Icon::PROPERTY, Item::PROPERTY),
        SymbolKind::Section => ("A section.", Icon::NAMESPACE, Item::MODULE),
        SymbolKind::Import => ("An import.", Icon::FILE, Item::FILE),
    }
}

/// Tells of the name under the pointer, then of its requirement, then of the problems there.
fn hover(document: &Document, position: Position, client: &Client) -> Option<Hover> {
    let (facts, mut blocks, mut range) = (&document.facts, Vec::new(), None);
    if let Some((name, word)) =
        name_at(document, position).filter(|found| found.0.kind != SymbolKind::Local)
    {
        let is_variable =
            matches!(name.kind, SymbolKind::Input | SymbolKind::Output | SymbolKind::Monitor);
        let values = facts.meanings.as_ref().and_then(|all| all.values.get(&name.text));
        let values = values.filter(|_| is_variable).map_or("", String::as_str);
        blocks.push(Block::Code(name.declaration.clone()));
        blocks.push(Block::Prose(format!("{} {values}", describe(name.kind).0).trim_end().into()));
        range = Some(word);
    }
    let mut requirements = facts.meanings.iter().flat_map(|all| &all.requirements);
    if let Some((whole, meaning)) = requirements.find(|one| contains(one.0, position)) {
        blocks.extend_from_slice(meaning);
        range = range.or(Some(*whole));
    }
    for problem in &facts.problems {
        if problem.diagnostics.iter().any(|one| contains(one.range, position)) {
            blocks.extend_from_slice(&problem.details);
        }
    }
    let contents = HoverContents::Markup(client.markup(&blocks, &document.language));
    (!blocks.is_empty()).then_some(Hover { contents, range })
}

fn completions(document: &Document, position: Position) -> Vec<CompletionItem> {
    let mut seen = rustc_hash::FxHashSet::default();
    // Spectra does not let a file name the values of an imported enumeration.
    let is_usable = |name: &&Name| name.kind != SymbolKind::Value || name.place.uri == document.uri;
    let item = |name: &Name| CompletionItem {
        label: name.text.clone(),
        kind: Some(describe(name.kind).2),
        detail: (name.declaration.lines().next().map(String::from))
            .filter(|_| name.kind != SymbolKind::Local),
        ..CompletionItem::default()
    };
    visible(document, position)
        .filter(is_usable)
        .filter(|name| seen.insert(&name.text))
        .map(item)
        .collect()
}

fn symbols(document: &Document, client: &Client) -> Vec<Value> {
    use SymbolKind::*;
    let own = document.facts.names.iter().flatten().filter(|name| name.place.uri == document.uri);
    let mut listed =
        Vec::from_iter(own.filter(|name| !matches!(name.kind, Local | Value | Import)));
    listed.sort_by_key(|name| name.extent.start);
    let symbol = |name: &Name| {
        let (kind, range) = (describe(name.kind).1, name.extent);
        let detail = match name.kind {
            Input => "input",
            Output => "output",
            _ => "",
        };
        match client.nests_symbols() {
            true => {
                json!({"name": name.text, "kind": kind, "detail": detail, "range": range, "selectionRange": name.place.range})
            }
            false => {
                json!({"name": name.text, "kind": kind, "location": {"uri": document.uri, "range": range}})
            }
        }
    };
    listed.into_iter().map(symbol).collect()
}
