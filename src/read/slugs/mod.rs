//! slugsin and structuredslugs, with one requirement for each line.
//!
//! They are one format here, as a structured file may hold prefix lines. A file counts as
//! structured if it has an integer or an infix line, or if its name says so.

mod every_start;
mod infix;
mod outline;
mod prefix;
mod scope;
mod symbols;

use std::sync::Arc;

use nom::Parser;
use nom::bytes::complete::{take_till1, take_while1};
use nom::character::complete::char;
use nom::sequence::delimited;

pub use outline::outline;

use super::cursor::{Block, Comments, Cursor, Lexed, Read};
use super::gr1::Timing;
use crate::spec::{Diagnostic, Formula, Language, Requirement, Role, Source, Span, Spec};
use scope::Scope;
pub use symbols::symbols;

const COMMENTS: Comments = Comments { line: &["#"], block: Block::None };

/// Each section with its player, and the timing of its lines unless they declare variables.
const SECTIONS: [(&str, Role, Option<Timing>); 8] = [
    ("INPUT", Role::Input, None),
    ("OUTPUT", Role::Output, None),
    ("ENV_INIT", Role::Input, Some(Timing::Initial)),
    ("SYS_INIT", Role::Output, Some(Timing::Initial)),
    ("ENV_TRANS", Role::Input, Some(Timing::Step)),
    ("SYS_TRANS", Role::Output, Some(Timing::Step)),
    ("ENV_LIVENESS", Role::Input, Some(Timing::Justice)),
    ("SYS_LIVENESS", Role::Output, Some(Timing::Justice)),
];

fn heading(text: &str) -> Lexed<'_> {
    let name = take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_');
    delimited(char('['), name, char(']')).parse(text)
}

/// Whether the text starts with the heading of a section.
pub fn starts(source: &Arc<Source>) -> bool {
    heading(Cursor::new(source, COMMENTS).rest())
        .is_ok_and(|(_, name)| name.starts_with(|c: char| c.is_ascii_alphabetic()))
}

/// Whether some line is the heading of one of slugs's own sections.
pub fn has_section(source: &Source) -> bool {
    let is_known = |name: &str| SECTIONS.iter().any(|section| section.0 == name);
    (source.text.split(['\n', '\r'])).any(|line| {
        heading(line.trim()).is_ok_and(|(rest, name)| rest.is_empty() && is_known(name))
    })
}

fn is_named(source: &Source, extension: &str) -> bool {
    source.name.to_lowercase().ends_with(extension)
}

pub fn read(source: &Arc<Source>, every_start: bool) -> Read<Spec> {
    let mut design = scope_of(source)?.design;
    if every_start {
        every_start::let_environment_start(&mut design)?;
    }
    Ok(design.finish())
}

/// Lines under the environment's headings, which may stand on the same line, over the variables of `spec`.
pub fn read_over(spec: &Spec, text: &Arc<Source>) -> Read<Formula> {
    let mut scope = scope_of(&spec.source)?;
    let apart = text.text.replace(" [ENV_", "\n[ENV_");
    let apart = ["INIT] ", "TRANS] ", "LIVENESS] "]
        .iter()
        .fold(apart, |all, end| all.replace(end, &end.replace(' ', "\n")));
    let text = Source::from_text(&text.name, apart);
    let (mut cursor, own) = (Cursor::new(&text, COMMENTS), scope.design.requirements.len());
    scope.design.source = text.clone();
    while !cursor.at_end() {
        let start = cursor.offset();
        let (Role::Input, Some(timing)) = section(&mut cursor)? else {
            return Err(cursor.error(
                cursor.since(start),
                "an assumption goes under [ENV_INIT], [ENV_TRANS] or [ENV_LIVENESS]",
            ));
        };
        lines(&mut scope, &mut cursor, Role::Input, Some(timing))?;
    }
    Ok(Formula::and(scope.design.requirements[own..].iter().map(Requirement::formula)))
}

fn scope_of(source: &Arc<Source>) -> Read<Scope> {
    let is_structured = is_named(source, ".structuredslugs");
    let language = if is_structured { Language::StructuredSlugs } else { Language::Slugsin };
    let mut scope = Scope::new(source, language);
    // slugs itself reads a file in order, but the compiler of structuredslugs collects all sections first.
    let is_in_order = is_named(source, ".slugsin");
    let (mut cursor, mut postponed) = (Cursor::new(source, COMMENTS), Vec::new());
    if !is_in_order && has_section(source) {
        skip_title(&mut scope, &mut cursor);
    }
    loop {
        if !skip_empty_plugin(&mut scope, &mut cursor) {
            let (role, timing) = section(&mut cursor)?;
            if !is_in_order && timing.is_some() {
                postponed.push((cursor.clone(), role, timing));
                skip_lines(&mut cursor);
            } else {
                lines(&mut scope, &mut cursor, role, timing)?;
            }
        }
        if cursor.at_end() {
            break;
        }
    }
    for (mut cursor, role, timing) in postponed {
        lines(&mut scope, &mut cursor, role, timing)?;
    }
    Ok(scope)
}

/// Reads the lines up to the next heading.
fn lines(scope: &mut Scope, cursor: &mut Cursor, role: Role, timing: Option<Timing>) -> Read<()> {
    while !cursor.at_end() && !cursor.sees("[") {
        match timing {
            None => scope.declare(&mut Line::new(cursor), role)?,
            Some(timing) => constraint(scope, cursor, role, timing)?,
        }
    }
    Ok(())
}

/// Skips the lines up to the next heading.
fn skip_lines(cursor: &mut Cursor) {
    while !cursor.sees("[") && cursor.take(take_till1(|c| c == '\n' || c == '\r')).is_some() {}
}

/// slugs drops the text before the first section. That could be a formula, so it gets a warning.
fn skip_title(scope: &mut Scope, cursor: &mut Cursor) {
    let start = cursor.offset();
    skip_lines(cursor);
    if cursor.offset() > start {
        let warning = cursor.error(cursor.since(start), "text before the first section is ignored");
        scope.design.warn(warning.help("a comment line starts with `#`"));
    }
}

/// Skips an unknown section if it has no lines. Generators write such sections for slugs's plug-ins.
fn skip_empty_plugin(scope: &mut Scope, cursor: &mut Cursor) -> bool {
    let (start, mut ahead) = (cursor.offset(), cursor.clone());
    let is_unknown = |name: &&str| SECTIONS.iter().all(|section| section.0 != *name);
    let Some(name) = ahead.take(heading).filter(is_unknown) else { return false };
    // `[a]` is more likely a formula in square brackets.
    let is_empty = ahead.at_end() || (ahead.starts_line() && ahead.sees("["));
    if !is_empty || name.contains(char::is_lowercase) || scope.get(name).is_some() {
        return false;
    }
    let message = format!("the empty section `[{name}]` is ignored");
    scope.design.warn(ahead.error(ahead.since(start), message));
    *cursor = ahead;
    true
}

fn section(cursor: &mut Cursor) -> Read<(Role, Option<Timing>)> {
    let mut line = Line::new(cursor);
    let Some(name) = line.take(heading) else {
        let error = line.expected("a section such as `[INPUT]`");
        let help = "a line that starts with `[` is a heading; start a formula with `(`";
        return Err(if line.cursor.sees("[") { error.help(help) } else { error });
    };
    let Some(&(_, role, timing)) = SECTIONS.iter().find(|(known, ..)| *known == name) else {
        let names = SECTIONS.map(|(name, ..)| name);
        let error = line.error(format!("`[{name}]` is not a section of a GR(1) design"));
        let help = format!("plug-ins are not supported; the sections are {}", names.join(", "));
        return Err(error.help(help).suggest(name, names));
    };
    line.finish("the end of the line").map(|()| (role, timing))
}

/// A line in either notation. Prefix comes first, as it does for slugs.
fn formula(scope: &mut Scope, cursor: &mut Cursor) -> Read<Formula> {
    let before = cursor.clone();
    let prefix_error = match prefix::line(scope, &mut Line::new(cursor)) {
        Ok(formula) => return Ok(formula),
        Err(error) => error,
    };
    *cursor = before;
    let text = cursor.rest().split(['\n', '\r']).next().unwrap_or("");
    if text.starts_with(['&', '|', '^']) || text.contains('$') {
        return Err(prefix_error.explain(scope));
    }
    let (start, is_slugsin) = (cursor.offset(), is_named(cursor.source, ".slugsin"));
    let formula = infix::line(scope, &mut Line::new(cursor))
        .map_err(|error| if is_slugsin { prefix_error.explain(scope) } else { error })?;
    if is_slugsin {
        let message = "this line is infix, so the file is read as structuredslugs";
        scope.design.warn(cursor.error(cursor.since(start), message));
    }
    scope.design.signals.language = Language::StructuredSlugs;
    Ok(formula)
}

fn constraint(scope: &mut Scope, cursor: &mut Cursor, role: Role, timing: Timing) -> Read<()> {
    let start = cursor.offset();
    let condition = formula(scope, cursor)?;
    let (span, design) = (cursor.since(start), &mut scope.design);
    let name = |id| &design.signals[design.signals.owner(id)].spelling;
    let fault = match (timing, role) {
        (Timing::Initial, _) if !condition.is_boolean() => {
            Some("an initial condition cannot speak of the next state".to_string())
        }
        (Timing::Initial, Role::Input) => (design.output_in(&condition))
            .map(|id| format!("[ENV_INIT] sees only inputs, but `{}` is an output", name(id))),
        (Timing::Step, Role::Input) => (design.next_output_in(&condition)).map(|id| {
            format!("[ENV_TRANS] cannot see the next value of the output `{}`", name(id))
        }),
        (Timing::Initial | Timing::Step, Role::Output) | (Timing::Justice, _) => None,
    };
    if let Some(message) = fault {
        return Err(design.error(span, message));
    }
    let requirement = Requirement::new(timing.section(role), timing.body(&condition), span);
    design.requirements.push(Requirement { is_verbatim: true, ..requirement });
    Ok(())
}

/// A cursor that stops at the end of the line on which it starts.
struct Line<'c, 's> {
    cursor: &'c mut Cursor<'s>,
    start: usize,
}

impl<'c, 's> Line<'c, 's> {
    fn new(cursor: &'c mut Cursor<'s>) -> Self {
        Line { start: cursor.offset(), cursor }
    }

    fn is_over(&self) -> bool {
        self.cursor.at_end() || (self.cursor.offset() > self.start && self.cursor.starts_line())
    }

    fn take<T>(&mut self, parser: impl Parser<&'s str, Output = T, Error = ()>) -> Option<T> {
        if self.is_over() { None } else { self.cursor.take(parser) }
    }

    fn eat(&mut self, token: &str) -> bool {
        !self.is_over() && self.cursor.eat(token)
    }

    /// All up to the next space.
    fn word(&mut self) -> Option<(&'s str, Span)> {
        let start = self.cursor.offset();
        let word = self.take(take_till1(|c: char| c.is_whitespace() || c == '\u{1a}'))?;
        Some((word, self.cursor.since(start)))
    }

    /// An error about all that was taken.
    fn error(&self, message: String) -> Diagnostic {
        self.cursor.error(self.cursor.since(self.start), message)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        if self.is_over() && self.cursor.offset() > self.start {
            let message = format!("expected {what}, found the end of the line");
            return self.cursor.error(self.cursor.last_taken(), message);
        }
        self.cursor.expected(what)
    }

    fn finish(&self, expected: &str) -> Read<()> {
        if self.is_over() { Ok(()) } else { Err(self.expected(expected)) }
    }
}
