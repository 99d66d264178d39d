//! The grammar of Spot's LTL, by precedence climbing.

use std::sync::Arc;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{char, digit1};
use nom::combinator::recognize;
use nom::multi::many0_count;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::check_size;
use crate::read::cursor::{Block, Comments, Cursor, Lexed, Read, escaped_string, word};
use crate::spec::syntax::Kind;
use crate::spec::{Diagnostic, Formula, Op, SignalId, Source, Span, limits};

pub const COMMENTS: Comments = Comments { line: &["//", "#"], block: Block::Nested };

/// A formula as written. `parts` are its operands, where they are written out.
pub struct Node {
    pub formula: Formula,
    pub span: Span,
    pub parts: Vec<Node>,
}

/// The names known beforehand. They matter because Spot reads `Go` as `G o`.
pub enum Vocabulary<'v> {
    /// On the command line. Such a name must be quoted, as ltlsynt would misread it too.
    Listed(FxHashSet<&'v str>),
    /// In a specification. Such a name is taken whole, as the reports print it.
    Declared(FxHashSet<&'v str>),
}

#[derive(Clone, Copy, PartialEq)]
enum Infix {
    Plain(Op),
    Xor,
    StrongRelease,
}

/// Loosest first. A spelling comes before those that are a prefix of it.
const INFIXES: &[(u8, Infix, &[&str])] = &[
    (1, Infix::Plain(Op::Iff), &["<-->", "<->", "<=>", "↔", "⇔"]),
    (1, Infix::Plain(Op::Implies), &["-->", "->", "=>", "→", "⟶", "⇒", "⟹"]),
    (2, Infix::Plain(Op::Or), &["||", "|", "+", "\\/", "∨", "∪"]),
    (3, Infix::Xor, &["xor", "^", "⊕"]),
    (4, Infix::Plain(Op::And), &["&&", "&", "*", "/\\", "∧", "∩"]),
    (5, Infix::Plain(Op::Until), &["U"]),
    (5, Infix::Plain(Op::WeakUntil), &["W"]),
    (5, Infix::Plain(Op::Release), &["R", "V"]),
    (5, Infix::StrongRelease, &["M"]),
];

const PREFIXES: &[(Op, &[&str])] = &[
    (Op::Not, &["!", "~", "¬"]),
    (Op::Next, &["X[!]", "X", "()", "○", "◯", "Ⓧ"]),
    (Op::Eventually, &["F", "<>", "◇", "⋄", "♢"]),
    (Op::Always, &["G", "[]", "□", "⬜", "◻"]),
];

fn name(text: &str) -> Lexed<'_> {
    let first = |c: char| c.is_ascii_alphabetic() || "_.@".contains(c);
    word(text, first, |c| c.is_ascii_alphanumeric() || "_.@'".contains(c))
}

/// A name with any indices, as in `r[0]`.
fn indexed_name(text: &str) -> Lexed<'_> {
    recognize((name, many0_count((char('['), digit1, char(']'))))).parse(text)
}

struct LtlParser<'s, 'v> {
    cursor: Cursor<'s>,
    vocabulary: Vocabulary<'v>,
    ids: FxHashMap<String, SignalId>,
    used: Vec<(String, Span)>,
    /// The signals that were seen apart from any letter of an operator.
    seen_alone: FxHashSet<SignalId>,
    marks: Vec<(Kind, Span)>,
}

pub struct Parsed {
    pub root: Node,
    /// The signals in order of appearance, which is how the formula numbers them.
    pub used: Vec<(String, Span)>,
    /// A warning for each word that was cut into an operator and a signal, and may be a name.
    pub doubts: Vec<Diagnostic>,
    /// Each subformula, operands first.
    pub marks: Vec<(Kind, Span)>,
}

pub fn parse(source: &Arc<Source>, vocabulary: Vocabulary) -> Read<Parsed> {
    let (cursor, (ids, used, seen_alone)) = (Cursor::new(source, COMMENTS), Default::default());
    let mut parser = LtlParser { cursor, vocabulary, ids, used, seen_alone, marks: Vec::new() };
    let root = parser.formula(0)?;
    let cursor = &parser.cursor;
    if cursor.sees(")") {
        return Err(cursor.error(cursor.next_token(), "this `)` closes no bracket"));
    }
    if !cursor.at_end() {
        let error = cursor.expected("an operator");
        return Err(match source.slice(cursor.next_token()) {
            _ if cursor.starts_line() => {
                error.help("the input is one formula; join several with `&`")
            }
            "S" | "T" => error.help("past operators are not supported"),
            _ => error,
        });
    }
    let doubts = parser.used.iter().filter_map(|(name, span)| parser.doubt(name, *span)).collect();
    Ok(Parsed { root, used: parser.used, doubts, marks: parser.marks })
}

impl LtlParser<'_, '_> {
    fn is_known(&self, name: &str) -> bool {
        let (Vocabulary::Listed(names) | Vocabulary::Declared(names)) = &self.vocabulary;
        names.contains(name)
    }

    /// The one letter of an operator that makes a word with the name at `span`.
    fn glued_letter(&self, span: Span) -> Option<char> {
        let mut before = self.cursor.source.text[..span.start].chars().rev();
        let letter = before.next().filter(char::is_ascii_uppercase)?;
        (!before.next().is_some_and(char::is_alphanumeric)).then_some(letter)
    }

    fn doubt(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let letter = self.glued_letter(span)?;
        let is_wordlike = name.chars().take_while(char::is_ascii_lowercase).count() > 1;
        if !is_wordlike || self.is_known(name) || self.seen_alone.contains(&self.ids[name]) {
            return None;
        }
        let message = format!("`{letter}{name}` is read as `{letter} {name}`, as Spot reads it");
        let warning = self.cursor.error(Span::new(span.start - 1, span.end), message);
        Some(warning.help(format!("write `\"{letter}{name}\"` if it is one name")).into_warning())
    }

    fn node(&mut self, start: usize, kind: Kind, formula: Formula, parts: Vec<Node>) -> Read<Node> {
        let span = self.cursor.since(start);
        self.marks.push((kind, span));
        check_size(&formula, self.cursor.source, span)?;
        Ok(Node { formula, span, parts })
    }

    fn apply(&mut self, start: usize, op: Op, parts: Vec<Node>) -> Read<Node> {
        let args = parts.iter().map(|part| part.formula.clone()).collect();
        self.node(start, Kind::Logic(op), Formula::verbatim(op, args), parts)
    }

    /// Takes the next infix operator if `wanted` says so.
    fn infix(&mut self, wanted: impl Fn(u8, Infix) -> bool) -> Option<(u8, Infix)> {
        let word = name(self.cursor.rest()).ok().map(|(_, word)| word);
        // Spot cuts `aUb` nowhere, but `a Ub` after the operator. On a new line that is seldom meant.
        let may_cut = |word: &str| !self.is_known(word) && !self.cursor.starts_line();
        let is_next = |spelling: &&&str| match word {
            Some(word) if spelling.len() > 1 || !may_cut(word) => word == **spelling,
            Some(_) | None => self.cursor.sees(spelling),
        };
        let (level, infix, spelling) = INFIXES.iter().find_map(|&(level, infix, spellings)| {
            Some((level, infix, spellings.iter().find(is_next)?))
        })?;
        (wanted(level, infix) && self.cursor.eat(spelling)).then_some((level, infix))
    }

    fn formula(&mut self, loosest: u8) -> Read<Node> {
        self.cursor.enter()?;
        let start = self.cursor.offset();
        let mut left = self.prefixed()?;
        while let Some((level, infix)) = self.infix(|level, _| level >= loosest) {
            left = match infix {
                Infix::Plain(op @ (Op::And | Op::Or)) => {
                    let mut parts = vec![left, self.formula(level + 1)?];
                    while self.infix(|_, next| next == infix).is_some() {
                        parts.push(self.formula(level + 1)?);
                    }
                    self.apply(start, op, parts)?
                }
                Infix::Plain(op) => {
                    let right = self.formula(level)?;
                    self.apply(start, op, vec![left, right])?
                }
                Infix::Xor => {
                    let same = left.formula.binary(Op::Iff, &self.formula(level + 1)?.formula);
                    self.node(
                        start,
                        Kind::Other,
                        Formula::verbatim(Op::Not, vec![same]),
                        Vec::new(),
                    )?
                }
                Infix::StrongRelease => {
                    let held = self.formula(level)?.formula;
                    let released = Formula::and([left.formula, held.clone()]);
                    self.node(start, Kind::Other, held.binary(Op::Until, &released), Vec::new())?
                }
            };
        }
        self.cursor.leave();
        Ok(left)
    }

    fn prefixed(&mut self) -> Read<Node> {
        let start = self.cursor.offset();
        let Some(op) = self.prefix()? else { return self.primary() };
        let bounds = if op != Op::Not && !self.cursor.sees("[]") { self.bounds(op)? } else { None };
        self.cursor.enter()?;
        let operand = self.prefixed()?;
        self.cursor.leave();
        let formula = match bounds {
            None => return self.apply(start, op, vec![operand]),
            Some((first, Some(last))) => {
                operand.formula.folded().within(first, last, op == Op::Always)
            }
            Some((first, None)) => Formula::new(op, vec![operand.formula]).delayed(first),
        };
        let kind = bounds.and_then(|(_, last)| last).map_or(Kind::Other, |_| Kind::Window(op));
        self.node(start, kind, formula, Vec::new())
    }

    fn prefix(&mut self) -> Read<Option<Op>> {
        // A word of many operators comes here once for each, so only its start is looked at.
        const LONGEST_WORD: usize = 1024;
        let rest = self.cursor.rest();
        if let Ok((_, word)) = indexed_name(&rest[..rest.floor_char_boundary(LONGEST_WORD)])
            && let Some(operand) = word.strip_prefix(['F', 'G', 'X'])
        {
            let is_name = match &self.vocabulary {
                _ if operand.starts_with(|c: char| c.is_ascii_digit()) => true,
                _ if word.chars().all(|c| "FGX".contains(c)) => false,
                _ if word.eq_ignore_ascii_case("false") => true,
                Vocabulary::Declared(names) if names.contains(word) && !names.contains(operand) => {
                    true
                }
                Vocabulary::Listed(names) | Vocabulary::Declared(names) if names.contains(word) => {
                    let span = Span::new(self.cursor.offset(), self.cursor.offset() + word.len());
                    let operator = &word[..1];
                    let message = format!(
                        "`{word}` is a signal, but also reads as the operator `{operator}`"
                    );
                    let help = format!(
                        "write `\"{word}\"` for the signal, or `{operator} {operand}` for the operator"
                    );
                    return Err(self.cursor.error(span, message).help(help));
                }
                _ => false,
            };
            if is_name {
                return Ok(None);
            }
        }
        let mut prefixes = PREFIXES.iter();
        Ok(prefixes
            .find(|(_, spellings)| spellings.iter().any(|s| self.cursor.eat(s)))
            .map(|&(op, _)| op))
    }

    /// `[n]` after `X`, and `[first:last]` or `[first:]` after `F` and `G`.
    fn bounds(&mut self, op: Op) -> Read<Option<(usize, Option<usize>)>> {
        let start = self.cursor.offset();
        if !self.cursor.eat("[") {
            return Ok(None);
        }
        let first = match op != Op::Next && (self.cursor.sees(":") || self.cursor.sees("..")) {
            true => 0,
            false => self.steps()?,
        };
        let mut last = Some(first);
        if op != Op::Next
            && self.cursor.take(alt((tag(":"), tag(".."), tag(","), tag("to")))).is_some()
        {
            let is_open = self.cursor.take(alt((tag("$"), tag("inf")))).is_some()
                || self.cursor.sees("]")
                || self.cursor.sees("!");
            last = if is_open { None } else { Some(self.steps()?) };
        }
        // On infinite traces, the strong forms mean the same.
        self.cursor.eat("!");
        self.cursor.expect("]")?;
        if last.is_some_and(|last| last < first) {
            return Err(self
                .cursor
                .error(self.cursor.since(start), "this range ends before it starts"));
        }
        Ok(Some((first, last)))
    }

    fn steps(&mut self) -> Read<usize> {
        let start = self.cursor.offset();
        let steps = self.cursor.number("a number of steps", limits::DELAY)?;
        self.marks.push((Kind::Number(steps as i64), self.cursor.since(start)));
        Ok(steps)
    }

    fn primary(&mut self) -> Read<Node> {
        let start = self.cursor.offset();
        if self.cursor.eat("(") {
            let inner = self.formula(0)?;
            self.cursor.close(")", start)?;
            return Ok(inner);
        }
        let before = self.cursor.clone();
        let name = if self.cursor.sees("\"") {
            let unclosed = || before.error(before.next_token(), "this quoted name is never closed");
            self.cursor.take(escaped_string).ok_or_else(unclosed)?
        } else if self.cursor.sees("{") {
            return Err(before
                .expected("a formula")
                .help("PSL's regular expressions are not supported"));
        } else {
            let word =
                self.cursor.take(alt((indexed_name, digit1, tag("⊤"), tag("⊥")))).unwrap_or("");
            match word.to_lowercase().as_str() {
                "1" | "true" | "⊤" => {
                    return self.node(
                        start,
                        Kind::Logic(Op::Const(true)),
                        Formula::constant(true),
                        Vec::new(),
                    );
                }
                "0" | "false" | "⊥" => {
                    return self.node(
                        start,
                        Kind::Logic(Op::Const(false)),
                        Formula::constant(false),
                        Vec::new(),
                    );
                }
                _ if !word.starts_with(|c: char| !c.is_ascii_digit()) => {
                    return Err(before.expected("a formula"));
                }
                _ if ["U", "W", "R", "V", "M", "xor"].contains(&word) => {
                    return Err(before.expected("a formula"));
                }
                _ if ["Y", "H", "O"].contains(&word)
                    && self.cursor.rest().starts_with(['(', '!']) =>
                {
                    let message =
                        format!("`{word}` is a past operator, and those are not supported");
                    return Err(before.error(before.next_token(), message));
                }
                _ => word.to_string(),
            }
        };
        let span = self.cursor.since(start);
        let id = self.signal(name, span)?;
        if self.glued_letter(span).is_none() {
            self.seen_alone.insert(id);
        }
        // A combining overline or macron is how Spot negates a name of one letter.
        let is_barred = self.cursor.take(alt((char('\u{305}'), char('\u{304}')))).is_some();
        let compared = (char('='), take_while(char::is_whitespace), alt((char('0'), char('1'))));
        let value = self.cursor.take(compared).is_none_or(|(_, _, digit)| digit == '1');
        self.node(start, Kind::Name, Formula::literal(id, value != is_barred), Vec::new())
    }

    fn signal(&mut self, name: String, span: Span) -> Read<SignalId> {
        if let Some(&id) = self.ids.get(&name) {
            return Ok(id);
        }
        if self.used.len() == limits::SIGNALS {
            return Err(self.cursor.error(
                span,
                format!("there are more signals than the limit of {}", limits::SIGNALS),
            ));
        }
        let id = SignalId::new(self.used.len());
        self.ids.insert(name.clone(), id);
        self.used.push((name, span));
        Ok(id)
    }
}
