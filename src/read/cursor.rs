//! A place in a source, moved on by nom parsers, and the errors that all readers share.

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, digit1, none_of, satisfy};
use nom::combinator::recognize;
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::spec::{Diagnostic, Source, Span, limits};

pub type Read<T> = Result<T, Diagnostic>;

/// What nom's parsers here return. Messages come from the cursor, so the error is empty.
pub type Lexed<'s, T = &'s str> = IResult<&'s str, T, ()>;

/// The comments that a format has.
#[derive(Clone, Copy)]
pub struct Comments {
    pub line: &'static [&'static str],
    pub block: Block,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    None,
    Flat,
    Nested,
}

/// Always rests on a token, or at the end: white space and comments are skipped eagerly.
#[derive(Clone)]
pub struct Cursor<'s> {
    pub source: &'s Arc<Source>,
    rest: &'s str,
    comments: Comments,
    token_end: usize,
    depth: usize,
}

/// Also what editors leave behind unseen: zero-width spaces, and DOS's end-of-file mark.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// A word whose first character satisfies `first`, and whose others satisfy `other`.
pub fn word(text: &str, first: impl Fn(char) -> bool, other: impl Fn(char) -> bool) -> Lexed<'_> {
    recognize((satisfy(first), take_while(other))).parse(text)
}

/// A string in double quotes, in which a backslash protects the next character.
pub fn escaped_string(text: &str) -> Lexed<'_, String> {
    let character = alt((preceded(char('\\'), anychar), none_of("\"\\")));
    let content = fold_many0(character, String::new, |mut content, c| {
        content.push(c);
        content
    });
    delimited(char('"'), content, char('"')).parse(text)
}

/// What follows the comment that `text` starts with, or `None` if it is never closed.
fn after_block_comment(text: &str, nested: bool) -> Option<&str> {
    let (mut rest, mut open) = (&text[2..], 1);
    while open > 0 {
        rest = &rest[rest.find(['*', '/'])?..];
        if rest.starts_with("*/") {
            (rest, open) = (&rest[2..], open - 1);
        } else if nested && rest.starts_with("/*") {
            (rest, open) = (&rest[2..], open + 1);
        } else {
            rest = &rest[1..];
        }
    }
    Some(rest)
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s Arc<Source>, comments: Comments) -> Self {
        let mut cursor = Cursor { source, rest: &source.text, comments, token_end: 0, depth: 0 };
        cursor.skip_blanks();
        cursor
    }

    /// Stops at a comment that is never closed, which [`Cursor::expected`] then names.
    fn skip_blanks(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            if !self.rest.starts_with(['/', '#', '-']) {
                return;
            }
            if self.comments.line.iter().any(|start| self.rest.starts_with(start)) {
                let line: Lexed<'s> = take_till(|c| c == '\n' || c == '\r')(self.rest);
                self.rest = line.map_or("", |(rest, _)| rest);
            } else if self.comments.block != Block::None
                && self.rest.starts_with("/*")
                && let Some(rest) =
                    after_block_comment(self.rest, self.comments.block == Block::Nested)
            {
                self.rest = rest;
            } else {
                return;
            }
        }
    }

    pub fn rest(&self) -> &'s str {
        self.rest
    }

    pub fn offset(&self) -> usize {
        self.source.text.len() - self.rest.len()
    }

    pub fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.token_end.max(start))
    }

    /// The last character taken.
    pub fn last_taken(&self) -> Span {
        Span::new(
            self.source.text.floor_char_boundary(self.token_end.saturating_sub(1)),
            self.token_end,
        )
    }

    /// Whether a line ends between the last token taken and the next.
    pub fn starts_line(&self) -> bool {
        self.source.text[self.token_end..self.offset()].contains(['\n', '\r'])
    }

    /// Runs `parser` here, and moves past what it took.
    pub fn take<T>(
        &mut self,
        mut parser: impl Parser<&'s str, Output = T, Error = ()>,
    ) -> Option<T> {
        let (rest, value) = parser.parse(self.rest).ok()?;
        self.rest = rest;
        self.token_end = self.offset();
        self.skip_blanks();
        Some(value)
    }

    pub fn sees(&self, token: &str) -> bool {
        let is_near =
            token.bytes().next().is_none_or(|first| self.rest.bytes().next() == Some(first));
        is_near && self.rest.starts_with(token)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.sees(token) && self.take(tag(token)).is_some()
    }

    pub fn expect(&mut self, token: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Expects the bracket that closes the one at `opening`.
    pub fn close(&mut self, bracket: &str, opening: usize) -> Read<()> {
        if self.eat(bracket) {
            return Ok(());
        }
        let error = self.expected(&format!("an operator or `{bracket}`"));
        Err(error.related(Span::new(opening, opening + 1), "this bracket is still open"))
    }

    /// A natural number of at most `most`; `what` names it in messages.
    pub fn number(&mut self, what: &str, most: usize) -> Read<usize> {
        let start = self.offset();
        let digits = self.take(digit1).ok_or_else(|| self.expected(what))?;
        let too_large =
            || self.error(self.since(start), format!("{what} is past the limit of {most}"));
        digits.parse().ok().filter(|&number| number <= most).ok_or_else(too_large)
    }

    /// Guards a recursive rule. Each call is matched by one of [`Cursor::leave`].
    pub fn enter(&mut self) -> Read<()> {
        self.enter_within(limits::NESTING)
    }

    pub fn enter_within(&mut self, limit: usize) -> Read<()> {
        self.depth += 1;
        if self.depth > limit {
            return Err(self
                .error(self.next_token(), format!("nesting is deeper than the limit of {limit}")));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(self.source, span, message)
    }

    /// A word or one character, to point at.
    pub fn next_token(&self) -> Span {
        let in_word = |c: char| c.is_alphanumeric() || c == '_';
        let token: Lexed<'s> = alt((take_while1(in_word), recognize(anychar))).parse(self.rest);
        match token {
            Ok((_, token)) => Span::new(self.offset(), self.offset() + token.len()),
            Err(_) => Span::new(self.token_end, self.token_end),
        }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let span = self.next_token();
        if self.comments.block != Block::None && self.sees("/*") {
            return self.error(span, "this comment is never closed").help("end it with `*/`");
        }
        let found: String = self.source.slice(span).chars().take(40).collect();
        let Some(first) = found.chars().next() else {
            return self.error(span, format!("expected {what}, found the end of the input"));
        };
        let error = self.error(span, format!("expected {what}, found `{found}`"));
        if first.is_ascii_graphic() {
            return error;
        }
        let code = u32::from(first);
        error.help(format!("this is the character U+{code:04X}; retype it in plain ASCII"))
    }
}
