//! TLSF's expressions, with TLSF's own precedence.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::one_of;
use nom::combinator::recognize;

use super::ast::{Arithmetic, Comparison, Expr, Fold, Kind, Measure, Name, SetOp};
use crate::read::cursor::{Cursor, Lexed, Read, word};
use crate::spec::{Diagnostic, Op, is_tlsf_keyword, limits};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Match,
    Release,
    Until,
    WeakUntil,
    Implication,
    Or,
    And,
    Member,
    Comparison,
    Union,
    Intersection,
    Difference,
    Sum,
    Quotient,
    Product,
    Operand,
}

pub fn identifier(text: &str) -> Lexed<'_> {
    let first = |c: char| c.is_alphabetic() || "_@".contains(c);
    word(text, first, |c| c.is_alphanumeric() || "_@'".contains(c))
}

/// A word, or the longest operator symbol.
fn token(text: &str) -> Lexed<'_> {
    let set_operator = recognize((tag("("), one_of("+*\\-"), tag(")")));
    let arrows = alt((tag("<->"), tag("<-"), tag("->")));
    let comparisons = alt((tag("=="), tag("!="), tag("/="), tag("<="), tag(">=")));
    let single = recognize(one_of("!<>+-*/%~"));
    alt((identifier, tag("&&"), tag("||"), arrows, comparisons, set_operator, single)).parse(text)
}

fn peek<'s>(cursor: &Cursor<'s>) -> &'s str {
    token(cursor.rest()).map_or("", |(_, token)| token)
}

/// The operator, its level, and the level of its right operand, which sets its grouping.
fn infix(token: &str) -> Option<(Kind<'static>, Level, Level)> {
    use Level::*;
    let compare = |comparison| (Kind::Compare(comparison), Comparison, Union);
    Some(match token {
        "~" => (Kind::Match, Match, Release),
        "R" => (Kind::Logic(Op::Release), Release, Until),
        "U" => (Kind::Logic(Op::Until), Until, Until),
        "W" => (Kind::Logic(Op::WeakUntil), WeakUntil, WeakUntil),
        "->" | "IMPLIES" => (Kind::Logic(Op::Implies), Implication, Implication),
        "<->" | "EQUIV" => (Kind::Logic(Op::Iff), Implication, Implication),
        "||" | "OR" => (Kind::Logic(Op::Or), Or, And),
        "&&" | "AND" => (Kind::Logic(Op::And), And, Member),
        "IN" | "ELEM" | "<-" => (Kind::Member, Member, Comparison),
        "==" | "EQ" => compare(self::Comparison::Equal),
        "!=" | "/=" | "NEQ" => compare(self::Comparison::Unequal),
        "<" | "LE" => compare(self::Comparison::Less),
        "<=" | "LEQ" => compare(self::Comparison::AtMost),
        ">" | "GE" => compare(self::Comparison::Greater),
        ">=" | "GEQ" => compare(self::Comparison::AtLeast),
        "(+)" | "CUP" => (Kind::Sets(SetOp::Union), Union, Intersection),
        "(*)" | "CAP" => (Kind::Sets(SetOp::Intersection), Intersection, Difference),
        "(\\)" | "(-)" | "SETMINUS" => (Kind::Sets(SetOp::Difference), Difference, Difference),
        "+" | "PLUS" => (Kind::Arithmetic(Arithmetic::Add), Sum, Quotient),
        "-" | "MINUS" => (Kind::Arithmetic(Arithmetic::Subtract), Sum, Quotient),
        "/" | "DIV" => (Kind::Arithmetic(Arithmetic::Divide), Quotient, Quotient),
        "%" | "MOD" => (Kind::Arithmetic(Arithmetic::Modulo), Quotient, Quotient),
        "*" | "MUL" => (Kind::Arithmetic(Arithmetic::Multiply), Product, Operand),
        _ => return None,
    })
}

/// The operator, and the level of its operand.
fn prefix(token: &str) -> Option<(Kind<'static>, Level)> {
    Some(match token {
        "!" | "NOT" => (Kind::Logic(Op::Not), Level::Member),
        "X" => (Kind::Logic(Op::Next), Level::Member),
        "F" => (Kind::Logic(Op::Eventually), Level::Member),
        "G" => (Kind::Logic(Op::Always), Level::Member),
        "&&" | "AND" | "FORALL" => (Kind::Big(Fold::Logic(Op::And)), Level::Member),
        "||" | "OR" | "EXISTS" => (Kind::Big(Fold::Logic(Op::Or)), Level::Member),
        "(+)" | "CUP" => (Kind::Big(Fold::Sets(SetOp::Union)), Level::Sum),
        "(*)" | "CAP" => (Kind::Big(Fold::Sets(SetOp::Intersection)), Level::Sum),
        "+" | "SUM" => (Kind::Big(Fold::Arithmetic(Arithmetic::Add)), Level::Operand),
        "*" | "PROD" => (Kind::Big(Fold::Arithmetic(Arithmetic::Multiply)), Level::Operand),
        "SIZEOF" => (Kind::Measure(Measure::Width), Level::Operand),
        "SIZE" => (Kind::Measure(Measure::Size), Level::Operand),
        "MIN" => (Kind::Measure(Measure::Least), Level::Operand),
        "MAX" => (Kind::Measure(Measure::Greatest), Level::Operand),
        _ => return None,
    })
}

/// The refusal of `name`, if it is one of the past operators.
pub fn past_operator(name: &str) -> Option<String> {
    let meaning = match name {
        "Y" => "yesterday",
        "H" => "historically",
        "O" => "once",
        "S" => "since",
        "T" => "triggered",
        _ => return None,
    };
    Some(format!("`{name}` ({meaning}) is a past operator, and those are not supported"))
}

pub fn keyword(cursor: &mut Cursor, keyword: &str) -> bool {
    peek(cursor) == keyword && cursor.eat(keyword)
}

/// A name that is being declared; `what` says of what.
pub fn name<'s>(cursor: &mut Cursor<'s>, what: &str) -> Read<Name<'s>> {
    let start = cursor.offset();
    let text = cursor.take(identifier).ok_or_else(|| cursor.expected(what))?;
    let span = cursor.since(start);
    if is_tlsf_keyword(text) {
        return Err(
            cursor.error(span, format!("expected {what}, found the reserved word `{text}`"))
        );
    }
    Ok(Name { text, span })
}

pub fn expression<'s>(cursor: &mut Cursor<'s>) -> Read<Expr<'s>> {
    climb(cursor, Level::Match)
}

fn node<'s>(cursor: &Cursor, start: usize, kind: Kind<'s>, args: Vec<Expr<'s>>) -> Read<Expr<'s>> {
    let depth = 1 + args.iter().map(|arg| arg.depth).max().unwrap_or(0);
    let span = cursor.since(start);
    if depth > limits::NESTING {
        return Err(
            cursor.error(span, format!("nesting is deeper than the limit of {}", limits::NESTING))
        );
    }
    Ok(Expr { kind, args, span, depth })
}

/// Takes the next infix operator if `wanted` says so.
fn take_infix(
    cursor: &mut Cursor,
    wanted: impl Fn(Kind, Level) -> bool,
) -> Option<(Kind<'static>, Level)> {
    let token = peek(cursor);
    let (kind, level, right) = infix(token)?;
    // `&&[` starts the guard of a definition's next case, and `/*` a comment that is never closed.
    let is_infix = !cursor.rest()[token.len()..].starts_with('[') && !cursor.sees("/*");
    (is_infix && wanted(kind, level) && cursor.eat(token)).then_some((kind, right))
}

fn climb<'s>(cursor: &mut Cursor<'s>, loosest: Level) -> Read<Expr<'s>> {
    cursor.enter()?;
    let start = cursor.offset();
    let mut left = prefixed(cursor)?;
    while let Some((kind, right)) = take_infix(cursor, |_, level| level >= loosest) {
        let mut args = vec![left, climb(cursor, right)?];
        let is_chain = matches!(kind, Kind::Logic(Op::And | Op::Or));
        while is_chain && take_infix(cursor, |next, _| next == kind).is_some() {
            args.push(climb(cursor, right)?);
        }
        left = node(cursor, start, kind, args)?;
    }
    cursor.leave();
    Ok(left)
}

fn prefixed<'s>(cursor: &mut Cursor<'s>) -> Read<Expr<'s>> {
    let (start, token, before) = (cursor.offset(), peek(cursor), cursor.clone());
    let Some((mut kind, level)) = prefix(token) else { return primary(cursor) };
    cursor.eat(token);
    let (bracket, mut args) = (cursor.offset(), Vec::new());
    match kind {
        Kind::Big(_) if !cursor.eat("[") => return Err(before.expected("an expression")),
        Kind::Big(_) => args = list(cursor, "]", bracket)?,
        Kind::Logic(op) if op != Op::Not && cursor.eat("[") => {
            // On infinite traces the strong forms, with a `!` at either end, mean the same.
            let is_plain_next = cursor.eat("!") && op == Op::Next && cursor.sees("]");
            if !is_plain_next {
                kind = Kind::Bounded(op);
                args.push(expression(cursor)?);
                if op != Op::Next {
                    cursor.expect(":")?;
                    args.push(expression(cursor)?);
                }
                cursor.eat("!");
            }
            cursor.close("]", bracket)?;
        }
        _ => {}
    }
    args.push(climb(cursor, level)?);
    node(cursor, start, kind, args)
}

/// Expressions with commas between them, up to the bracket that closes the one at `opening`.
fn list<'s>(cursor: &mut Cursor<'s>, closing: &str, opening: usize) -> Read<Vec<Expr<'s>>> {
    let mut items = vec![expression(cursor)?];
    while cursor.eat(",") {
        items.push(expression(cursor)?);
    }
    close(cursor, closing, opening)?;
    Ok(items)
}

fn close(cursor: &mut Cursor, bracket: &str, opening: usize) -> Read<()> {
    cursor.close(bracket, opening).map_err(|error| with_likely_cause(cursor, error))
}

/// Adds to an error after a whole expression what the next token suggests was meant.
pub fn with_likely_cause(cursor: &Cursor, error: Diagnostic) -> Diagnostic {
    let next = cursor.source.slice(cursor.next_token());
    let previous =
        cursor.source.text[..cursor.last_taken().end].rsplit(|c: char| !c.is_alphanumeric()).next();
    if let Some(refusal) = past_operator(next).filter(|_| ["S", "T"].contains(&next)) {
        return cursor.error(cursor.next_token(), refusal);
    }
    if let Some(refusal) = previous.and_then(past_operator) {
        return cursor.error(cursor.last_taken(), refusal);
    }
    match next {
        "&" | "|" => error.help(format!("TLSF writes this operator as `{next}{next}`")),
        "=" => error.help("TLSF compares with `==`, and implies with `->`"),
        ")" | "]" => error.help(format!("this `{next}` closes no bracket")),
        ";" | "}" | "" => error,
        _ if previous
            .is_some_and(|word| word.len() > 1 && word.chars().all(|c| "XFG".contains(c))) =>
        {
            error.help("TLSF needs a space between operators, as in `G F`")
        }
        _ if next.starts_with(|c: char| c.is_alphanumeric() || "(!_@".contains(c)) => {
            let missing = if cursor.starts_line() { "a `;` or an operator" } else { "an operator" };
            error.help(format!("{missing} such as `&&`, `||` or `->` is missing before this"))
        }
        _ => error,
    }
}

fn primary<'s>(cursor: &mut Cursor<'s>) -> Read<Expr<'s>> {
    let start = cursor.offset();
    let (kind, args) = if cursor.eat("(") {
        let inner = expression(cursor)?;
        close(cursor, ")", start)?;
        return Ok(inner);
    } else if cursor.eat("{") {
        set(cursor, start)?
    } else if cursor.eat("|") {
        let set = climb(cursor, Level::Union)?;
        close(cursor, "|", start)?;
        (Kind::Measure(Measure::Size), vec![set])
    } else if cursor.rest().starts_with(|c: char| c.is_ascii_digit()) {
        (Kind::Number(cursor.number("this number", i64::MAX as usize)? as i64), Vec::new())
    } else if keyword(cursor, "otherwise") {
        (Kind::Otherwise, Vec::new())
    } else if keyword(cursor, "true") {
        (Kind::Logic(Op::Const(true)), Vec::new())
    } else if keyword(cursor, "false") {
        (Kind::Logic(Op::Const(false)), Vec::new())
    } else if keyword(cursor, "_") {
        (Kind::Wildcard, Vec::new())
    } else {
        let text = name(cursor, "an expression")?.text;
        let bracket = cursor.offset();
        if peek(cursor).is_empty() && cursor.eat("(") {
            (
                Kind::Call(text),
                if cursor.eat(")") { Vec::new() } else { list(cursor, ")", bracket)? },
            )
        } else if cursor.eat("[") {
            let index = expression(cursor)?;
            close(cursor, "]", bracket)?;
            (Kind::Index(text), vec![index])
        } else {
            (Kind::Name(text), Vec::new())
        }
    };
    node(cursor, start, kind, args)
}

fn set<'s>(cursor: &mut Cursor<'s>, opening: usize) -> Read<(Kind<'s>, Vec<Expr<'s>>)> {
    let mut items = Vec::new();
    if cursor.eat("}") {
        return Ok((Kind::Set, items));
    }
    items.push(expression(cursor)?);
    while cursor.eat(",") {
        items.push(expression(cursor)?);
    }
    let mut kind = Kind::Set;
    if cursor.sees("..") {
        if items.len() != 2 {
            let message = "a range starts with its first two members, as in `{0, 1 .. n}`";
            return Err(cursor.error(cursor.since(opening), message));
        }
        cursor.expect("..")?;
        items.push(expression(cursor)?);
        kind = Kind::Range;
    }
    close(cursor, "}", opening)?;
    Ok((kind, items))
}
