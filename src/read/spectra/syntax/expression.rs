//! The grammar of expressions and types, by precedence climbing.

use nom::character::complete::digit1;

use super::ast::{Arithmetic, Base, Expr, Kind, Parameter, Past, Reduction, Type, Word};
use super::names::{name, refuse_missing_operator, sees_operand_after, sees_quantifier};
use crate::read::cursor::{Cursor, Lexed, Read, word};
use crate::read::gr1::Order;
use crate::spec::{Op, Span, limits};

/// `in` is looser than all of these.
const LOOSEST: u8 = 1;
const COMPARISON: u8 = 5;
const MODULO: u8 = 6;
const PAST: u8 = 10;

#[derive(Clone, Copy, PartialEq)]
enum Infix {
    Logic(Op),
    Xor,
    Compare(Order),
    Calculate(Arithmetic),
    Past(Past),
}

/// With their levels. A spelling comes before those that are a prefix of it.
const INFIXES: &[(u8, Infix, &[&str])] = &[
    (1, Infix::Logic(Op::Implies), &["->", "implies"]),
    (2, Infix::Logic(Op::Iff), &["<->", "iff"]),
    (3, Infix::Logic(Op::Or), &["|", "or"]),
    (3, Infix::Xor, &["xor"]),
    (4, Infix::Logic(Op::And), &["&", "and"]),
    (COMPARISON, Infix::Compare(Order::Equal), &["="]),
    (COMPARISON, Infix::Compare(Order::Unequal), &["!="]),
    (COMPARISON, Infix::Compare(Order::AtMost), &["<="]),
    (COMPARISON, Infix::Compare(Order::AtLeast), &[">="]),
    (COMPARISON, Infix::Compare(Order::Less), &["<"]),
    (COMPARISON, Infix::Compare(Order::Greater), &[">"]),
    (MODULO, Infix::Calculate(Arithmetic::Modulo), &["%", "mod"]),
    (7, Infix::Calculate(Arithmetic::Plus), &["+"]),
    (7, Infix::Calculate(Arithmetic::Minus), &["-"]),
    (8, Infix::Calculate(Arithmetic::Times), &["*"]),
    (8, Infix::Calculate(Arithmetic::Divide), &["/"]),
    (9, Infix::Past(Past::Since), &["S", "SINCE"]),
    (9, Infix::Past(Past::Triggered), &["T", "TRIGGERED"]),
];

const PREFIXES: [(Past, [&str; 2]); 3] = [
    (Past::Previous, ["Y", "PREV"]),
    (Past::Historically, ["H", "HISTORICALLY"]),
    (Past::Once, ["O", "ONCE"]),
];

const REDUCTIONS: [(&str, Reduction); 6] = {
    use Reduction::*;
    [("all", All), ("any", Any), ("sum", Sum), ("prod", Product), ("min", Least), ("max", Greatest)]
};

pub fn identifier(text: &str) -> Lexed<'_> {
    word(text, |c| c.is_ascii_alphabetic() || c == '_', |c| c.is_ascii_alphanumeric() || c == '_')
}

/// The word that comes next, or nothing.
pub fn peek<'s>(cursor: &Cursor<'s>) -> &'s str {
    identifier(cursor.rest()).map_or("", |(_, word)| word)
}

/// Takes the next word if it is one of these.
pub fn keyword(cursor: &mut Cursor, spellings: &[&str]) -> bool {
    // Few words even start like one, and that is far quicker to see.
    spellings.iter().any(|one| cursor.sees(one))
        && spellings.contains(&peek(cursor))
        && cursor.take(identifier).is_some()
}

/// Items with commas between them, up to the bracket that closes the one just taken.
pub fn list<T>(
    cursor: &mut Cursor,
    closing: &str,
    mut item: impl FnMut(&mut Cursor) -> Read<T>,
) -> Read<Vec<T>> {
    let (opening, mut items) = (cursor.last_taken().start, Vec::new());
    while !cursor.sees(closing) && (items.is_empty() || cursor.eat(",")) {
        items.push(item(cursor)?);
    }
    cursor.close(closing, opening).map(|()| items)
}

pub fn node(cursor: &Cursor, start: usize, kind: Kind, args: Vec<Expr>) -> Read<Expr> {
    let (span, depth) =
        (cursor.since(start), 1 + args.iter().map(|arg| arg.depth).max().unwrap_or(0));
    if depth > limits::NESTING {
        return Err(
            cursor.error(span, format!("nesting is deeper than the limit of {}", limits::NESTING))
        );
    }
    Ok(Expr { kind, args, span, depth })
}

pub fn expression(cursor: &mut Cursor) -> Read<Expr> {
    let (start, is_all) = (cursor.offset(), peek(cursor) == "forall");
    if sees_quantifier(cursor) && cursor.take(identifier).is_some() {
        let name = name(cursor, "a name")?;
        if !keyword(cursor, &["in"]) {
            return Err(cursor.expected("`in`"));
        }
        let parameter = Box::new(Parameter { name, ty: ty(cursor)? });
        cursor.expect(".")?;
        cursor.enter()?;
        let body = expression(cursor)?;
        cursor.leave();
        return node(cursor, start, Kind::Quantified(is_all, parameter), vec![body]);
    }
    let subject = operation(cursor, LOOSEST)?;
    if !cursor.starts_line() {
        refuse_missing_operator(cursor)?;
    }
    let is_negated = keyword(cursor, &["not"]);
    if !keyword(cursor, &["in"]) {
        return if is_negated { Err(cursor.expected("`in`")) } else { Ok(subject) };
    }
    cursor.expect("{")?;
    let member = |cursor: &mut Cursor| {
        let mut again = cursor.clone();
        Ok([
            primary(cursor)?,
            if cursor.eat("-") { primary(cursor)? } else { primary(&mut again)? },
        ])
    };
    let members = list(cursor, "}", member)?.into_iter().flatten();
    let among = node(cursor, start, Kind::Among, [subject].into_iter().chain(members).collect())?;
    if is_negated { node(cursor, start, Kind::Logic(Op::Not), vec![among]) } else { Ok(among) }
}

/// Takes the next infix operator if `wanted` says so.
fn infix(cursor: &mut Cursor, wanted: impl Fn(u8, Infix) -> bool) -> Option<(u8, Infix)> {
    let word = peek(cursor);
    let is_next = |spelling: &&&str| {
        if word.is_empty() {
            cursor.sees(spelling) && !cursor.sees("/*")
        } else {
            word == **spelling
        }
    };
    let (level, infix, spelling) = INFIXES.iter().find_map(|&(level, infix, spellings)| {
        Some((level, infix, spellings.iter().find(is_next)?))
    })?;
    (wanted(level, infix) && cursor.eat(spelling)).then_some((level, infix))
}

fn operation(cursor: &mut Cursor, loosest: u8) -> Read<Expr> {
    cursor.enter()?;
    let start = cursor.offset();
    let mut left = match PREFIXES.iter().find(|(_, spellings)| keyword(cursor, spellings)) {
        Some(&(past, _)) => {
            let operand = operation(cursor, PAST)?;
            node(cursor, start, Kind::Past(past), vec![operand])?
        }
        None => primary(cursor)?,
    };
    let mut last = None;
    while let Some((level, found)) = infix(cursor, |level, _| level >= loosest) {
        if last.replace(level) == Some(level) && [COMPARISON, MODULO].contains(&level) {
            return Err(cursor
                .error(cursor.last_taken(), "this operator cannot be chained")
                .help("add brackets"));
        }
        let groups_right = found == Infix::Logic(Op::Implies);
        let mut args = vec![left, operation(cursor, level + u8::from(!groups_right))?];
        let is_junction = matches!(found, Infix::Logic(Op::And | Op::Or));
        while infix(cursor, |_, next| is_junction && next == found).is_some() {
            args.push(operation(cursor, level + 1)?);
        }
        let kind = match found {
            Infix::Logic(op) => Kind::Logic(op),
            Infix::Xor => Kind::Xor,
            Infix::Compare(order) => Kind::Compare(order),
            Infix::Calculate(arithmetic) => Kind::Calculate(arithmetic),
            Infix::Past(past) => Kind::Past(past),
        };
        left = node(cursor, start, kind, args)?;
    }
    cursor.leave();
    Ok(left)
}

fn bracketed(cursor: &mut Cursor, opening: &str, closing: &str) -> Read<Expr> {
    let start = cursor.offset();
    cursor.expect(opening)?;
    let inner = expression(cursor)?;
    cursor.close(closing, start).map(|()| inner)
}

fn primary(cursor: &mut Cursor) -> Read<Expr> {
    let (start, is_not) = (cursor.offset(), cursor.sees("!"));
    let (kind, args) = if cursor.eat("!") || cursor.eat("-") {
        let operand = operation(cursor, PAST)?;
        (if is_not { Kind::Logic(Op::Not) } else { Kind::Negate }, vec![operand])
    } else if cursor.sees("(") {
        return bracketed(cursor, "(", ")")
            .map(|inner| Expr { span: cursor.since(start), ..inner });
    } else if keyword(cursor, &["next"]) {
        (Kind::Logic(Op::Next), vec![bracketed(cursor, "(", ")")?])
    } else if keyword(cursor, &["true", "TRUE"]) {
        (Kind::Truth(true), Vec::new())
    } else if keyword(cursor, &["false", "FALSE"]) {
        (Kind::Truth(false), Vec::new())
    } else if cursor.rest().starts_with(|c: char| c.is_ascii_digit()) {
        (Kind::Number(cursor.number("a number", limits::INTEGER as usize)? as i64), Vec::new())
    } else {
        return reference(cursor);
    };
    node(cursor, start, kind, args)
}

/// A name, a call or an element of an array.
fn reference(cursor: &mut Cursor) -> Read<Expr> {
    let start = cursor.offset();
    if super::missing_operator(peek(cursor)).is_some() && sees_operand_after(cursor) {
        refuse_missing_operator(cursor)?;
    }
    let word = name(cursor, "an expression").map_err(|error| match peek(cursor) {
        "G" | "GF" | "alw" | "always" | "alwEv" => error.help(
            "a temporal operator stands only at the start of a constraint, and never inside one",
        ),
        "forall" | "exists" => error.help("a quantifier needs brackets here"),
        _ if cursor.sees("&") || cursor.sees("|") || cursor.sees("=") => {
            error.help("Spectra writes `&`, `|` and `=` once")
        }
        _ => error,
    })?;
    if cursor.eat("(") {
        let args = list(cursor, ")", expression)?;
        return node(cursor, start, Kind::Call(word), args);
    }
    let mut expr = node(cursor, start, Kind::Name(word.text), Vec::new())?;
    while cursor.sees("[") {
        let index = bracketed(cursor, "[", "]")?;
        expr = node(cursor, start, Kind::Index, vec![expr, index])?;
    }
    let mut ahead = cursor.clone();
    let reduction = ahead
        .eat(".")
        .then(|| REDUCTIONS.iter().find(|(word, _)| keyword(&mut ahead, &[word])))
        .flatten();
    let Some(&(_, reduction)) = reduction else { return Ok(expr) };
    *cursor = ahead;
    node(cursor, start, Kind::Reduce(reduction), vec![expr])
}

/// `(low..high)`.
pub fn bounds(cursor: &mut Cursor) -> Read<Base> {
    let start = cursor.offset();
    cursor.expect("(")?;
    let low = operation(cursor, MODULO)?;
    cursor.expect("..")?;
    let high = operation(cursor, MODULO)?;
    cursor.close(")", start).map(|()| Base::Integer(low, high))
}

pub fn sizes(cursor: &mut Cursor) -> Read<Vec<Expr>> {
    std::iter::from_fn(|| cursor.sees("[").then(|| bracketed(cursor, "[", "]"))).collect()
}

pub fn ty(cursor: &mut Cursor) -> Read<Type> {
    let start = cursor.offset();
    let value = |cursor: &mut Cursor| {
        let start = cursor.offset();
        match cursor.take(digit1) {
            Some(digits) => {
                Ok(Word { text: digits.into(), span: Span::new(start, start + digits.len()) })
            }
            None => name(cursor, "the name of a value"),
        }
    };
    cursor.enter()?;
    let base = if keyword(cursor, &["boolean"]) {
        Base::Boolean
    } else if keyword(cursor, &["Int"]) {
        bounds(cursor)?
    } else if cursor.eat("{") {
        Base::Enumeration(list(cursor, "}", value)?)
    } else {
        Base::Named(name(cursor, "a type")?)
    };
    let sizes = sizes(cursor)?;
    cursor.leave();
    Ok(Type { base, sizes, span: cursor.since(start) })
}
