//! The grammar of regular expressions.

use super::ast::{Kind, Regex};
use super::expression::{expression, keyword, node, peek};
use super::names::name;
use crate::read::cursor::{Cursor, Read};

/// Sequence, `|` and `&` are on one level, and group to the left.
pub fn regex(cursor: &mut Cursor) -> Read<Regex> {
    let (mut left, mut entered) = (repeated(cursor)?, 0);
    loop {
        let join: fn(Vec<Regex>) -> Regex = match () {
            () if !cursor.sees("|=>") && cursor.eat("|") => Regex::Either,
            () if cursor.eat("&") => Regex::Both,
            () if cursor.rest().starts_with(['[', '(', '~', '^'])
                || !(peek(cursor).is_empty()
                    || cursor.starts_line() && is_declaration(peek(cursor))) =>
            {
                Regex::Sequence
            }
            () => break,
        };
        cursor.enter()?;
        entered += 1;
        left = join(vec![left, repeated(cursor)?]);
    }
    (0..entered).for_each(|_| cursor.leave());
    Ok(left)
}

fn is_declaration(word: &str) -> bool {
    ["asm", "gar", "assumption", "guarantee", "env", "sys"].contains(&word)
}

fn repeated(cursor: &mut Cursor) -> Read<Regex> {
    let inner = primary(cursor)?;
    let (least, most) = match () {
        () if cursor.eat("*") => (0, None),
        () if cursor.eat("+") => (1, None),
        () if cursor.eat("?") => (0, Some(1)),
        () if cursor.eat("{") => {
            let mut again = cursor.clone();
            let least = expression(cursor)?;
            let most = match cursor.eat(",") {
                true => (!cursor.sees("}")).then(|| expression(cursor)).transpose()?,
                false => Some(expression(&mut again)?),
            };
            cursor.expect("}")?;
            return Ok(Regex::Counted(Box::new(inner), Box::new(least), most.map(Box::new)));
        }
        () => return Ok(inner),
    };
    Ok(Regex::Repeat(Box::new(inner), least, most))
}

fn primary(cursor: &mut Cursor) -> Read<Regex> {
    let (start, is_true) = (cursor.offset(), peek(cursor).eq_ignore_ascii_case("true"));
    cursor.enter()?;
    let regex = if cursor.eat("~") {
        Regex::Complement(Box::new(primary(cursor)?))
    } else if cursor.eat("[") {
        let letter = expression(cursor)?;
        cursor.close("]", start).map(|()| Regex::Letter(letter))?
    } else if cursor.eat("(") {
        let inner = if cursor.sees(")") { Regex::Sequence(Vec::new()) } else { regex(cursor)? };
        cursor.close(")", start).map(|()| inner)?
    } else if keyword(cursor, &["true", "TRUE", "false", "FALSE"]) {
        Regex::Letter(node(cursor, start, Kind::Truth(is_true), Vec::new())?)
    } else {
        Regex::Named(name(cursor, "a regular expression")?)
    };
    cursor.leave();
    Ok(regex)
}
