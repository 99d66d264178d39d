//! Keywords, and the names that look like them.

use std::sync::{Arc, LazyLock};

use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, char};
use nom::sequence::preceded;
use rustc_hash::FxHashSet;

use super::COMMENTS;
use super::ast::Word;
use super::expression::{identifier, peek};
use crate::read::cursor::{Cursor, Read};
use crate::spec::{Diagnostic, Source};

const KEYWORDS: &str = "G GF GE GEF S T Y H O SINCE TRIGGERED PREV HISTORICALLY ONCE in not mod and or xor implies iff \
    next forall exists true TRUE false FALSE ini initially trans alw always alwEv alwaysEventually asm assumption gar \
    guarantee env sys aux define predicate pattern monitor counter boolean Int trig regexp";

/// Spectra reserves these too, but they are never ambiguous as names.
const OTHER_KEYWORDS: &str =
    "input output out envvar sysvar auxvar type spec module import var weight regtest keep modulo";

/// Older designs use these as names, from before the language had quantifiers.
const QUANTIFIERS: [&str; 2] = ["forall", "exists"];

fn is_keyword(word: &str) -> bool {
    static ALL: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| KEYWORDS.split_ascii_whitespace().collect());
    ALL.contains(word)
}

/// Whether `forall` or `exists` comes next, and a name after it.
pub fn sees_quantifier(cursor: &Cursor) -> bool {
    QUANTIFIERS.contains(&peek(cursor)) && {
        let mut ahead = cursor.clone();
        ahead.take(identifier);
        let is_keyword = is_keyword(peek(&ahead));
        let has_name = ahead.sees("^") || ahead.take(identifier).is_some();
        // In `exists S in T`, a keyword was meant as the name.
        has_name && (!is_keyword || peek(&ahead) == "in" && !sees_set(&ahead))
    }
}

/// Whether `in {` comes next.
fn sees_set(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.take(identifier).is_some() && ahead.sees("{")
}

/// `^a` is `a`. A keyword keeps its `^`, so that it can be written back as it is.
pub fn name(cursor: &mut Cursor, what: &str) -> Read<Word> {
    let (start, text) = (cursor.offset(), peek(cursor));
    if let Some(word) = cursor.take(preceded(char('^'), identifier)) {
        let is_reserved = is_keyword(word) || OTHER_KEYWORDS.split(' ').any(|one| one == word);
        let text = if is_reserved { format!("^{word}") } else { word.into() };
        return Ok(Word { text, span: cursor.since(start) });
    }
    if is_keyword(text) && (!QUANTIFIERS.contains(&text) || sees_quantifier(cursor)) {
        return Err(cursor.expected(what).help(format!("`{text}` is a keyword of Spectra")));
    }
    cursor.take(identifier).ok_or_else(|| cursor.expected(what))?;
    Ok(Word { text: text.into(), span: cursor.since(start) })
}

/// A warning at the first place where `forall` or `exists` is a name.
pub fn quantifier_as_name(source: &Arc<Source>) -> Option<Diagnostic> {
    QUANTIFIERS.iter().find(|word| source.text.contains(**word))?;
    let mut cursor = Cursor::new(source, COMMENTS);
    while !QUANTIFIERS.contains(&peek(&cursor)) || sees_quantifier(&cursor) {
        let is_escape = cursor.eat("^");
        if cursor.take(identifier).is_none() && !is_escape {
            let is_path = cursor.sees("\"") || cursor.sees("'");
            let mark = cursor.take(anychar)?;
            if is_path {
                cursor.take((take_till(|c| c == mark), char(mark)));
            }
        }
    }
    let word = peek(&cursor);
    let message = format!("`{word}` is read as a name, but newer Spectra has it as a keyword");
    Some(cursor.error(cursor.next_token(), message).help(format!("write it as `^{word}`")))
}

/// The message for a word that is a temporal operator in LTL, but not in Spectra.
pub fn missing_operator(word: &str) -> Option<(String, &'static str)> {
    let help = match word {
        "F" | "FG" | "eventually" => {
            "`GF e` says that e holds again and again; for a response, use a pattern such as `pRespondsToS`"
        }
        "X" => "write `next(e)`",
        "U" | "W" | "R" | "until" => "use a pattern such as `pHolds_afterQuntilR`, or a monitor",
        _ => return None,
    };
    Some((format!("Spectra has no temporal operator `{word}`"), help))
}

/// Refuses the next word if it is one of those.
pub fn refuse_missing_operator(cursor: &Cursor) -> Read<()> {
    match missing_operator(peek(cursor)) {
        Some((message, help)) => Err(cursor.error(cursor.next_token(), message).help(help)),
        None => Ok(()),
    }
}

/// Whether the word that comes next is followed by what can only be its operand.
pub fn sees_operand_after(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    ahead.take(identifier);
    let starts_operand = |word: &str| {
        !word.is_empty() && (!is_keyword(word) || ["next", "G", "PREV"].contains(&word))
    };
    !ahead.starts_line() && (starts_operand(peek(&ahead)) || ahead.sees("!") && !ahead.sees("!="))
}
