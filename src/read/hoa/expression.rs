//! HOA's two kinds of Boolean expression: labels and acceptance conditions.

use rustc_hash::FxHashMap;

use crate::read::check_size;
use crate::read::cursor::{Cursor, Lexed, Read, word};
use crate::spec::{Formula, Op, SignalId, limits};

pub fn alias_name(text: &str) -> Lexed<'_> {
    word(text, |c| c == '@', |c| c.is_ascii_alphanumeric() || "_-".contains(c))
}

pub enum Atoms<'h> {
    /// Propositions below this count, and aliases.
    Label(usize, &'h FxHashMap<String, Formula>),
    /// `Inf` and `Fin` of sets below this count. The complement of set `n` is set `count + n`.
    Acceptance(usize),
}

/// A number below `count`; `what` names what it counts.
pub fn index(cursor: &mut Cursor, what: &str, count: usize) -> Read<usize> {
    let start = cursor.offset();
    let index = cursor.number(what, usize::MAX)?;
    if index >= count {
        let message =
            format!("{index} is out of range for {what}: there are {count}, counted from 0");
        return Err(cursor.error(cursor.since(start), message));
    }
    Ok(index)
}

pub fn expression(cursor: &mut Cursor, atoms: &Atoms) -> Read<Formula> {
    let start = cursor.offset();
    let conjunction = |cursor: &mut Cursor| joined(cursor, Op::And, |cursor| atom(cursor, atoms));
    let formula = joined(cursor, Op::Or, conjunction)?;
    if let Atoms::Label(..) = atoms {
        check_size(&formula, cursor.source, cursor.since(start))?;
    }
    Ok(formula)
}

fn joined(
    cursor: &mut Cursor,
    op: Op,
    part: impl Fn(&mut Cursor) -> Read<Formula>,
) -> Read<Formula> {
    let mut parts = vec![part(cursor)?];
    while cursor.eat(if op == Op::And { "&" } else { "|" }) {
        parts.push(part(cursor)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Formula::verbatim(op, parts) })
}

fn atom(cursor: &mut Cursor, atoms: &Atoms) -> Read<Formula> {
    let start = cursor.offset();
    // A parity condition nests once for each of its sets.
    let is_label = matches!(atoms, Atoms::Label(..));
    cursor.enter_within(if is_label { limits::NESTING } else { limits::ACCEPTANCE_SETS + 1 })?;
    let formula = match *atoms {
        _ if cursor.eat("(") => {
            let inner = expression(cursor, atoms)?;
            cursor.close(")", start)?;
            inner
        }
        _ if cursor.eat("t") => Formula::constant(true),
        _ if cursor.eat("f") => Formula::constant(false),
        Atoms::Label(..) if cursor.eat("!") => atom(cursor, atoms)?.not(),
        Atoms::Label(count, aliases) => match cursor.take(alias_name) {
            Some(name) => aliases.get(name).cloned().ok_or_else(|| {
                let error =
                    cursor.error(cursor.since(start), format!("the alias `{name}` is not defined"));
                error.suggest(name, aliases.keys().map(String::as_str))
            })?,
            None => Formula::signal(SignalId::new(index(cursor, "a proposition", count)?)),
        },
        Atoms::Acceptance(count) => {
            let is_inf = cursor.eat("Inf");
            if !is_inf && !cursor.eat("Fin") {
                return Err(cursor.expected("`Inf`, `Fin`, `t` or `f`"));
            }
            cursor.expect("(")?;
            let offset = if cursor.eat("!") { count } else { 0 };
            let set = offset + index(cursor, "an acceptance set", count)?;
            cursor.expect(")")?;
            Formula::literal(SignalId::new(set), is_inf)
        }
    };
    cursor.leave();
    Ok(formula)
}
