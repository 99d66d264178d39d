//! The outline of a TLSF file: `INFO`, `GLOBAL` and `MAIN`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_a, take_till};
use nom::character::complete::{anychar, char, space0};
use nom::combinator::{not, recognize};
use nom::sequence::{delimited, terminated};

use super::ast::{Declaration, Definition, Enumeration, Expr, File, Info, Shape};
use super::expression::{expression, identifier, keyword, name, with_likely_cause};
use crate::read::cursor::{Cursor, Lexed, Read, escaped_string};
use crate::spec::{Role, Section, Span, TlsfLayout, Turn};

const MAIN_SECTIONS: [&str; 12] = [
    "INITIALLY",
    "PRESET",
    "REQUIRE",
    "ASSERT",
    "ASSUME",
    "GUARANTEE",
    "REQUIREMENTS",
    "INVARIANTS",
    "ASSUMPTIONS",
    "GUARANTEES",
    "INPUTS",
    "OUTPUTS",
];

pub fn file<'s>(cursor: &mut Cursor<'s>) -> Read<(Info, File<'s>, TlsfLayout)> {
    let (mut file, mut layout) = (File::default(), TlsfLayout::default());
    let info = info(cursor)?;
    if one_of(cursor, &["GLOBAL", "MAIN"])? == "GLOBAL" {
        braced(cursor, |cursor| global_section(cursor, &mut file))?;
        one_of(cursor, &["MAIN"])?;
    }
    braced(cursor, |cursor| main_section(cursor, &mut file, &mut layout))?;
    layout.main_end = cursor.last_taken().start;
    if !cursor.at_end() {
        return Err(cursor.expected("the end of the input after `MAIN`"));
    }
    Ok((info, file, layout))
}

/// As much of a file as can be read. An error costs only the rest of the section that it is in.
pub fn despite_errors<'s>(mut cursor: Cursor<'s>) -> (File<'s>, TlsfLayout) {
    let (mut file, mut layout) = (File::default(), TlsfLayout::default());
    while !cursor.at_end() {
        let mut ahead = cursor.clone();
        let read = match identifier(cursor.rest()).map_or("", |(_, word)| word) {
            "PARAMETERS" | "DEFINITIONS" => global_section(&mut ahead, &mut file).is_ok(),
            word if MAIN_SECTIONS.contains(&word) => {
                main_section(&mut ahead, &mut file, &mut layout).is_ok()
            }
            _ => false,
        };
        if read {
            cursor = ahead;
        } else {
            cursor.take(alt((identifier, recognize(escaped_string), recognize(anychar))));
        }
    }
    (file, layout)
}

fn one_of(cursor: &mut Cursor, words: &[&'static str]) -> Read<&'static str> {
    words.iter().copied().find(|word| keyword(cursor, word)).ok_or_else(|| {
        let listed: Vec<String> = words.iter().map(|word| format!("`{word}`")).collect();
        let what = if words.len() > 5 {
            "a section such as `GUARANTEE`".into()
        } else {
            listed.join(" or ")
        };
        cursor
            .expected(&what)
            .suggest(cursor.source.slice(cursor.next_token()), words.iter().copied())
    })
}

/// Reads items between braces.
fn braced<'s>(
    cursor: &mut Cursor<'s>,
    mut item: impl FnMut(&mut Cursor<'s>) -> Read<()>,
) -> Read<()> {
    let opening = Span::new(cursor.offset(), cursor.offset() + 1);
    cursor.expect("{")?;
    while !cursor.eat("}") {
        if cursor.at_end() {
            return Err(cursor.expected("`}`").related(opening, "this brace is still open"));
        }
        item(cursor)?;
    }
    Ok(())
}

/// Reads items between braces, with `;` after all but perhaps the last.
fn entries<'s>(
    cursor: &mut Cursor<'s>,
    mut item: impl FnMut(&mut Cursor<'s>) -> Read<()>,
) -> Read<Option<usize>> {
    let mut unterminated = None;
    braced(cursor, |cursor| {
        if cursor.eat(";") {
            return Ok(());
        }
        item(cursor)?;
        if cursor.sees("}") {
            unterminated = Some(cursor.last_taken().end);
        } else if !cursor.eat(";") {
            return Err(with_likely_cause(cursor, cursor.expected("an operator or `;`")));
        }
        Ok(())
    })?;
    Ok(unterminated)
}

/// A backslash protects the next character, but is only dropped before a quote.
fn quoted(text: &str) -> Lexed<'_, String> {
    let unquote = |written: &str| {
        let (mut content, mut rest) = (String::new(), written[1..written.len() - 1].chars());
        while let Some(c) = rest.next() {
            let protected = if c == '\\' { rest.next() } else { None };
            content.extend((protected != Some('"')).then_some(c).into_iter().chain(protected));
        }
        content
    };
    recognize(escaped_string).map(unquote).parse(text)
}

fn string(cursor: &mut Cursor) -> Read<String> {
    let typographic = delimited(char('“'), take_till(|c| c == '”'), char('”')).map(String::from);
    cursor.take(alt((quoted, typographic))).ok_or_else(|| match cursor.sees("\"") {
        true => cursor.error(cursor.next_token(), "this string is never closed"),
        false => cursor.expected("text in double quotes"),
    })
}

fn info(cursor: &mut Cursor) -> Read<Info> {
    let start = cursor.offset();
    one_of(cursor, &["INFO"])?;
    let heading = cursor.since(start);
    let (mut title, mut description, mut found) = (String::new(), String::new(), None);
    braced(cursor, |cursor| {
        let start = cursor.offset();
        let field = one_of(cursor, &["TITLE", "DESCRIPTION", "SEMANTICS", "TARGET", "TAGS"])?;
        cursor.expect(":")?;
        match field {
            "TITLE" => title = string(cursor)?,
            "DESCRIPTION" => description = string(cursor)?,
            "SEMANTICS" if found.is_some() => {
                return Err(cursor.error(cursor.since(start), "`SEMANTICS` is given twice"));
            }
            "SEMANTICS" => found = Some(semantics(cursor)?),
            "TARGET" => drop(one_of(cursor, &["Mealy", "Moore"])?),
            _ => {
                let tag = || terminated(identifier, not((space0, char(':')))).map(String::from);
                while cursor.take(alt((escaped_string, tag()))).is_some() && cursor.eat(",") {}
            }
        }
        Ok(())
    })?;
    let (turn, strict) = found.ok_or_else(|| {
        cursor
            .error(heading, "`INFO` does not say who moves first")
            .help("add `SEMANTICS: Mealy` or `SEMANTICS: Moore`")
    })?;
    Ok(Info { title, description, turn, strict })
}

fn semantics(cursor: &mut Cursor) -> Read<(Turn, bool)> {
    let (start, mut turns, mut strict) = (cursor.offset(), Vec::new(), false);
    loop {
        if cursor.sees("Finite") {
            let error = cursor
                .error(cursor.next_token(), "finite-trace semantics (`Finite`) is not supported");
            return Err(error.help("presume reads LTL over infinite traces"));
        }
        match one_of(cursor, &["Mealy", "Moore", "Strict"])? {
            "Mealy" => turns.push(Turn::Mealy),
            "Moore" => turns.push(Turn::Moore),
            _ => strict = true,
        }
        if !cursor.eat(",") {
            break;
        }
    }
    match turns.as_slice() {
        [turn] => Ok((*turn, strict)),
        _ => {
            Err(cursor
                .error(cursor.since(start), "the semantics must name one of `Mealy` and `Moore`"))
        }
    }
}

fn global_section<'s>(cursor: &mut Cursor<'s>, file: &mut File<'s>) -> Read<()> {
    let is_parameters = one_of(cursor, &["PARAMETERS", "DEFINITIONS"])? == "PARAMETERS";
    entries(cursor, |cursor| {
        if is_parameters {
            let name = name(cursor, "a parameter")?;
            cursor.expect("=")?;
            let start = cursor.offset();
            // With its brackets, because an override replaces this text.
            let value =
                expression(cursor).map(|value| Expr { span: cursor.since(start), ..value })?;
            file.parameters.push(Definition {
                name,
                parameters: Vec::new(),
                cases: vec![(None, value)],
            });
            return Ok(());
        }
        if !keyword(cursor, "enum") {
            file.definitions.push(definition(cursor)?);
            return Ok(());
        }
        file.enumerations.push(enumeration(cursor)?);
        Ok(())
    })
    .map(drop)
}

fn definition<'s>(cursor: &mut Cursor<'s>) -> Read<Definition<'s>> {
    let mut definition = Definition {
        name: name(cursor, "a definition")?,
        parameters: Vec::new(),
        cases: Vec::new(),
    };
    if cursor.eat("(") && !cursor.eat(")") {
        loop {
            let parameter = name(cursor, "the name of an argument")?;
            if definition.parameters.iter().any(|other| other.text == parameter.text) {
                return Err(cursor.error(
                    parameter.span,
                    format!("the argument `{}` is named twice", parameter.text),
                ));
            }
            definition.parameters.push(parameter);
            if !cursor.eat(",") {
                break;
            }
        }
        cursor.expect(")")?;
    }
    cursor.expect("=")?;
    loop {
        let first = expression(cursor)?;
        if cursor.eat(":") {
            definition.cases.push((Some(first), expression(cursor)?));
        } else {
            let mut ahead = cursor.clone();
            let is_last = !(expression(&mut ahead).is_ok() && ahead.sees(":"));
            let is_second = definition.cases.iter().any(|(guard, _)| guard.is_none());
            if is_second || (cursor.sees("=") && !definition.cases.is_empty()) {
                let error = cursor.expected("`:` after this guard");
                return Err(error.help("or is a `;` missing before it?"));
            }
            definition.cases.push((None, first));
            if is_last {
                return Ok(definition);
            }
        }
        if cursor.sees(";") || cursor.sees("}") {
            return Ok(definition);
        }
    }
}

fn enumeration<'s>(cursor: &mut Cursor<'s>) -> Read<Enumeration<'s>> {
    let mut enumeration = Enumeration {
        name: name(cursor, "the name of an enumeration")?,
        width: 0,
        values: Vec::new(),
    };
    cursor.expect("=")?;
    while enumeration.values.is_empty() || !(cursor.sees(";") || cursor.sees("}")) {
        let (value, mut patterns) = (name(cursor, "the name of a value")?, Vec::new());
        cursor.expect(":")?;
        while patterns.is_empty() || cursor.eat(",") {
            let start = cursor.offset();
            let pattern: &str = cursor
                .take(is_a("01*"))
                .ok_or_else(|| cursor.expected("a pattern of `0`, `1` and `*`"))?;
            if enumeration.width == 0 {
                enumeration.width = pattern.len();
            } else if pattern.len() != enumeration.width {
                let message = format!(
                    "this pattern has {} bits, but the first has {}",
                    pattern.len(),
                    enumeration.width
                );
                return Err(cursor.error(cursor.since(start), message));
            }
            patterns.push(pattern);
        }
        enumeration.values.push((value, patterns));
    }
    Ok(enumeration)
}

fn main_section<'s>(
    cursor: &mut Cursor<'s>,
    file: &mut File<'s>,
    layout: &mut TlsfLayout,
) -> Read<()> {
    let start = cursor.offset();
    let section = match one_of(cursor, &MAIN_SECTIONS)? {
        "INPUTS" => return declarations(cursor, Role::Input, file),
        "OUTPUTS" => return declarations(cursor, Role::Output, file),
        "INITIALLY" => Section::Initially,
        "PRESET" => Section::Preset,
        "REQUIRE" | "REQUIREMENTS" => Section::Require,
        "ASSERT" | "INVARIANTS" => Section::Assert,
        "ASSUME" | "ASSUMPTIONS" => Section::Assume,
        _ => Section::Guarantee,
    };
    layout.unterminated.extend(entries(cursor, |cursor| {
        file.entries.push((section, expression(cursor)?));
        Ok(())
    })?);
    layout.sections.push((section, cursor.since(start)));
    Ok(())
}

fn declarations<'s>(cursor: &mut Cursor<'s>, role: Role, file: &mut File<'s>) -> Read<()> {
    entries(cursor, |cursor| {
        let first = name(cursor, "a signal")?;
        let bracket = cursor.offset();
        let (name, shape) = if cursor.eat("[") {
            let width = expression(cursor)?;
            cursor.close("]", bracket)?;
            (first, Shape::Bus(width))
        } else if identifier(cursor.rest()).is_ok() {
            (name(cursor, "a signal")?, Shape::Typed(first))
        } else {
            (first, Shape::Single)
        };
        file.declarations.push(Declaration { name, role, shape });
        if cursor.sees(";") || cursor.sees("}") { Ok(()) } else { Err(cursor.expected("`;`")) }
    })
    .map(drop)
}
