//! The grammar of a file and its declarations.

use std::sync::Arc;

use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, char};
use nom::sequence::delimited;

use super::ast::{
    AtBound, Claim, Constraint, Counter, Item, Module, Parameter, Pattern, Regex, Statement, Type,
    When, Word,
};
use super::expression::{bounds, expression, identifier, keyword, list, peek, sizes, ty};
use super::names::name;
use super::regex::regex;
use crate::read::cursor::{Block, Comments, Cursor, Read};
use crate::spec::{Diagnostic, Role, Source, Span};

pub const COMMENTS: Comments = Comments { line: &["//", "--"], block: Block::Flat };

const DECLARATIONS: [&str; 11] = [
    "env",
    "sys",
    "aux",
    "type",
    "define",
    "predicate",
    "pattern",
    "monitor",
    "counter",
    "asm",
    "gar",
];

/// The path of the import that comes next, if one does.
pub fn import(cursor: &mut Cursor) -> Read<Option<Word>> {
    if !keyword(cursor, &["import"]) {
        return Ok(None);
    }
    let start = cursor.offset();
    let quoted = |mark: char| {
        delimited(char(mark), take_till(move |c| c == mark || c == '\n' || c == '\r'), char(mark))
    };
    let path = cursor
        .take(quoted('"'))
        .or_else(|| cursor.take(quoted('\'')))
        .ok_or_else(|| cursor.expected("a path in quotes"))?;
    Ok(Some(Word { text: path.into(), span: cursor.since(start) }))
}

pub fn module(source: &Arc<Source>) -> Read<Module> {
    let mut cursor = Cursor::new(source, COMMENTS);
    let imports = std::iter::from_fn(|| import(&mut cursor).transpose()).collect::<Read<_>>()?;
    if !keyword(&mut cursor, &["spec", "module"]) {
        return Err(cursor.expected("`import` or `spec`"));
    }
    cursor.eat("^");
    let title = cursor
        .take(identifier)
        .ok_or_else(|| cursor.expected("the name of the specification"))?
        .into();
    let mut module = Module {
        source: source.clone(),
        title,
        imports,
        items: Vec::new(),
        statements: Vec::new(),
    };
    while !cursor.at_end() {
        declaration(&mut cursor, &mut module)?;
    }
    Ok(module)
}

/// As much of a file as can be read, with the span of each declaration. One with an error is skipped.
pub fn despite_errors(source: &Arc<Source>) -> (Module, Vec<Span>) {
    let (mut cursor, mut spans) = (Cursor::new(source, COMMENTS), Vec::new());
    let (title, imports, items, statements) = Default::default();
    let mut module = Module { source: source.clone(), title, imports, items, statements };
    while !cursor.at_end() {
        let (start, mut ahead) = (cursor.offset(), cursor.clone());
        if let Ok(Some(path)) = import(&mut ahead) {
            module.imports.push(path);
            cursor = ahead;
            continue;
        }
        if keyword(&mut cursor, &["spec", "module"]) {
            cursor.take(identifier);
            continue;
        }
        ahead = cursor.clone();
        if declaration(&mut ahead, &mut module).is_ok() {
            spans.push(ahead.since(start));
            cursor = ahead;
            continue;
        }
        // The next declaration starts with a usual keyword, or else starts a line.
        while cursor.take(identifier).is_some() || cursor.take(anychar).is_some() {
            let is_past_error = cursor.offset() >= ahead.offset();
            if DECLARATIONS.contains(&peek(&cursor)) || (is_past_error && cursor.starts_line()) {
                break;
            }
        }
    }
    (module, spans)
}

/// Assumptions from outside a file, which need no `asm` and no last `;`.
pub fn assumptions(source: &Arc<Source>) -> Read<Module> {
    let (mut cursor, mut statements) = (Cursor::new(source, COMMENTS), Vec::new());
    while statements.is_empty() || !cursor.at_end() {
        let start = cursor.offset();
        keyword(&mut cursor, &["asm", "assumption"]);
        statements.push(statement(&mut cursor, start, Role::Input)?);
        if !cursor.at_end() {
            end(&mut cursor)?;
        }
    }
    Ok(Module {
        source: source.clone(),
        title: String::new(),
        imports: Vec::new(),
        items: Vec::new(),
        statements,
    })
}

/// A missing `;` is shown where it belongs, and not at the start of the next line.
fn end(cursor: &mut Cursor) -> Read<()> {
    match cursor.eat(";") {
        true => Ok(()),
        false if cursor.starts_line() && !cursor.sees("/*") => {
            Err(cursor.error(cursor.last_taken(), "expected `;` after this"))
        }
        false => Err(cursor.expected("an operator or `;`")),
    }
}

fn beyond_gr1(cursor: &Cursor, what: &str) -> Diagnostic {
    cursor.error(cursor.next_token(), format!("{what} are beyond GR(1), and not supported"))
}

fn parameter(cursor: &mut Cursor) -> Read<Parameter> {
    let ty = ty(cursor)?;
    Ok(Parameter { name: name(cursor, "a name")?, ty })
}

/// Whether a word and one of these marks come next.
fn is_labelled(cursor: &Cursor, marks: &[&str]) -> bool {
    let mut ahead = cursor.clone();
    ahead.eat("^");
    ahead.take(identifier).is_some() && marks.iter().any(|mark| ahead.sees(mark))
}

fn declaration(cursor: &mut Cursor, module: &mut Module) -> Read<()> {
    let (before, start) = (cursor.clone(), cursor.offset());
    let variable = |cursor: &mut Cursor, role| {
        parameter(cursor).map(|Parameter { name, ty }| (name, Item::Variable(role, ty)))
    };
    let item = match cursor.take(identifier).unwrap_or("") {
        "env" | "input" | "in" | "envvar" => variable(cursor, Role::Input)?,
        "sys" | "output" | "out" | "sysvar" | "aux" | "auxvar" => variable(cursor, Role::Output)?,
        "type" => {
            (name(cursor, "a name")?, cursor.expect("=").and_then(|()| ty(cursor)).map(Item::Type)?)
        }
        "regexp" => (
            name(cursor, "a name")?,
            cursor.expect(":=").and_then(|()| regex(cursor)).map(Item::Regex)?,
        ),
        "regtest" => {
            if is_labelled(cursor, &[":"]) {
                name(cursor, "a name").and_then(|_| cursor.expect(":"))?;
            }
            return regex(cursor).and_then(|_| end(cursor));
        }
        "weight" => return Err(beyond_gr1(&before, "weights")),
        "define" => return defines(cursor, module),
        word @ ("predicate" | "pattern" | "monitor" | "counter") => {
            let item = match word {
                "predicate" => (name(cursor, "a name")?, predicate(cursor)?),
                "pattern" => (name(cursor, "a name")?, pattern(cursor)?),
                "counter" => (name(cursor, "a name")?, counter(cursor)?),
                _ => parameter(cursor).and_then(|Parameter { name, ty }| {
                    Ok((name, Item::Monitor(ty, body(cursor, None)?)))
                })?,
            };
            module.items.push(item);
            return Ok(());
        }
        word @ ("asm" | "assumption" | "gar" | "guarantee") => {
            let role = if word.starts_with('a') { Role::Input } else { Role::Output };
            module.statements.push(statement(cursor, start, role)?);
            return end(cursor);
        }
        word => {
            return Err(before
                .expected("a declaration such as `env`, `asm` or `gar`")
                .suggest(word, DECLARATIONS));
        }
    };
    module.items.push(item);
    end(cursor)
}

fn defines(cursor: &mut Cursor, module: &mut Module) -> Read<()> {
    loop {
        let (name, sizes) = (name(cursor, "a name")?, sizes(cursor)?);
        cursor.expect(":=")?;
        let item = match sizes.is_empty() {
            true => Item::Define(expression(cursor)?),
            false => Item::Table(sizes, table(cursor)?),
        };
        module.items.push((name, item));
        end(cursor)?;
        if !is_labelled(cursor, &[":=", "["]) || ["regtest"].contains(&peek(cursor)) {
            return Ok(());
        }
    }
}

/// The entries of a table, row after row.
fn table(cursor: &mut Cursor) -> Read<Vec<super::ast::Expr>> {
    if !cursor.eat("{") {
        return expression(cursor).map(|entry| vec![entry]);
    }
    cursor.enter()?;
    let rows = list(cursor, "}", table)?;
    cursor.leave();
    Ok(rows.into_iter().flatten().collect())
}

fn statement(cursor: &mut Cursor, start: usize, role: Role) -> Read<Statement> {
    let (mut label, mut parameters) = (None, Vec::new());
    if is_labelled(cursor, &[":", "{"]) {
        let at = cursor.offset();
        cursor.eat("^");
        label =
            cursor.take(identifier).map(|text| Word { text: text.into(), span: cursor.since(at) });
        if cursor.eat("{") {
            parameters = list(cursor, "}", parameter)?;
        }
        cursor.expect(":")?;
    }
    let constraint = constraint(cursor)?;
    Ok(Statement { role, name: label, parameters, constraint, span: cursor.since(start) })
}

fn constraint(cursor: &mut Cursor) -> Read<Constraint> {
    const KINDS: [(When, &[&str]); 4] = [
        (When::Initially, &["ini", "initially"]),
        (When::Step, &["G", "trans"]),
        (When::Always, &["alw", "always"]),
        (When::Often, &["GF", "alwEv", "alwaysEventually"]),
    ];
    if ["GE", "GEF"].contains(&peek(cursor)) {
        return Err(beyond_gr1(cursor, "existential guarantees"));
    }
    let start = cursor.offset();
    let when = KINDS.iter().find(|(_, spellings)| keyword(cursor, spellings)).map(|kind| kind.0);
    let claim = if when.is_none() && keyword(cursor, &["trig"]) {
        let first = regex(cursor)?;
        cursor.expect("|=>")?;
        Claim::Trigger(Some(first), regex(cursor)?)
    } else if when.is_some_and(|when| when != When::Initially) && keyword(cursor, &["regexp"]) {
        let anything = Regex::Complement(Box::new(Regex::Either(Vec::new())));
        let lead = (when == Some(When::Often)).then_some(anything);
        Claim::Trigger(None, Regex::Sequence(lead.into_iter().chain([regex(cursor)?]).collect()))
    } else {
        Claim::Holds(expression(cursor)?)
    };
    Ok(Constraint { when, claim, span: cursor.since(start) })
}

/// Constraints in braces, and among them the `var`s of a pattern.
fn body(cursor: &mut Cursor, mut variables: Option<&mut Vec<Parameter>>) -> Read<Vec<Constraint>> {
    let mut constraints = Vec::new();
    cursor.expect("{")?;
    while !cursor.eat("}") {
        match &mut variables {
            Some(variables) if keyword(cursor, &["var"]) => variables.push(parameter(cursor)?),
            _ => constraints.push(constraint(cursor)?),
        }
        end(cursor)?;
    }
    Ok(constraints)
}

fn predicate(cursor: &mut Cursor) -> Read<Item> {
    let parameters = if cursor.eat("(") { list(cursor, ")", parameter)? } else { Vec::new() };
    let (start, has_braces) = (cursor.offset(), cursor.eat("{"));
    if !has_braces {
        cursor.expect(":")?;
    }
    let body = expression(cursor)?;
    if has_braces {
        cursor.eat(";");
        cursor.close("}", start)?;
    } else {
        end(cursor)?;
    }
    Ok(Item::Predicate(parameters, body))
}

fn pattern(cursor: &mut Cursor) -> Read<Item> {
    cursor.expect("(")?;
    let (parameters, mut variables) =
        (list(cursor, ")", |cursor| name(cursor, "a name"))?, Vec::new());
    let constraints = body(cursor, Some(&mut variables))?;
    Ok(Item::Pattern(Pattern { parameters, variables, constraints }))
}

fn counter(cursor: &mut Cursor) -> Read<Item> {
    const CLAUSES: [&str; 5] = ["inc", "dec", "reset", "overflow", "underflow"];
    const MODES: [(&str, AtBound); 3] =
        [("false", AtBound::Forbidden), ("keep", AtBound::Keep), ("modulo", AtBound::Wrap)];
    let start = cursor.offset();
    let ty = Type { base: bounds(cursor)?, sizes: Vec::new(), span: cursor.since(start) };
    let mut counter = Counter {
        ty,
        initial: Vec::new(),
        conditions: Default::default(),
        at_bounds: [AtBound::Forbidden; 2],
    };
    let mut seen = [false; CLAUSES.len()];
    cursor.expect("{")?;
    while !cursor.eat("}") {
        match CLAUSES
            .iter()
            .position(|&clause| clause == peek(cursor) && is_labelled(cursor, &[":"]))
        {
            Some(clause) if std::mem::replace(&mut seen[clause], true) => {
                return Err(cursor.error(
                    cursor.next_token(),
                    format!("the counter has a second `{}`", CLAUSES[clause]),
                ));
            }
            Some(clause) => {
                cursor.take(identifier);
                cursor.expect(":")?;
                match clause.checked_sub(counter.conditions.len()) {
                    None => counter.conditions[clause] = Some(expression(cursor)?),
                    Some(bound) => {
                        let mode = MODES.iter().find(|(word, _)| keyword(cursor, &[word]));
                        counter.at_bounds[bound] =
                            mode.ok_or_else(|| cursor.expected("`false`, `keep` or `modulo`"))?.1;
                    }
                }
            }
            None => {
                keyword(cursor, &["ini", "initially"]);
                counter.initial.push(expression(cursor)?);
            }
        }
        end(cursor)?;
    }
    Ok(Item::Counter(Box::new(counter)))
}
