//! slugsin's prefix formulas. They are read without recursion, as generated ones nest deeply.

use super::Line;
use super::scope::{Meaning, Scope};
use crate::read::cursor::Read;
use crate::spec::syntax::Kind;
use crate::spec::{Diagnostic, Formula, Op, Span, limits};

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Not,
    Junction(Op),
    Xor,
    Buffer,
}

/// An operator that waits for operands.
struct Open {
    operator: Operator,
    start: usize,
    wanted: usize,
    operands: Vec<Formula>,
}

/// Why a line is not prefix. The search for a near name waits until the error is wanted.
pub enum Fault<'s> {
    Undeclared(&'s str, Span),
    Other(Diagnostic),
}

impl From<Diagnostic> for Fault<'_> {
    fn from(error: Diagnostic) -> Self {
        Fault::Other(error)
    }
}

impl Fault<'_> {
    pub fn explain(self, scope: &Scope) -> Diagnostic {
        match self {
            Fault::Undeclared(name, span) => scope.undeclared(name, span),
            Fault::Other(error) => error,
        }
    }
}

fn count(line: &mut Line, what: &str) -> Read<usize> {
    if line.is_over() {
        return Err(line.expected(what));
    }
    line.cursor.number(what, limits::FORMULA_SIZE)
}

pub fn line<'s>(scope: &mut Scope, line: &mut Line<'_, 's>) -> Result<Formula, Fault<'s>> {
    marking(scope, line, &mut |_, _| {})
}

/// Each subformula of the line, operands first, or `None` if it is not prefix.
pub fn marks(scope: &mut Scope, line: &mut Line) -> Option<Vec<(Kind, Span)>> {
    let mut marks = Vec::new();
    marking(scope, line, &mut |kind, span| marks.push((kind, span))).ok().map(|_| marks)
}

fn marking<'s>(
    scope: &mut Scope,
    line: &mut Line<'_, 's>,
    mark: &mut dyn FnMut(Kind, Span),
) -> Result<Formula, Fault<'s>> {
    let mut open: Vec<Open> = Vec::new();
    // Where the buffers are in `open`.
    let mut buffers: Vec<usize> = Vec::new();
    loop {
        let (word, span) = line.word().ok_or_else(|| line.expected("an operand"))?;
        let opened = match word {
            "!" => Some((Operator::Not, 1)),
            "&" => Some((Operator::Junction(Op::And), 2)),
            "|" => Some((Operator::Junction(Op::Or), 2)),
            "^" => Some((Operator::Xor, 2)),
            "$" => Some((Operator::Buffer, count(line, "the number of formulas")?)),
            _ => None,
        };
        match (opened, open.last_mut()) {
            (None, _) => {}
            (Some((_, 0)), _) => {
                return Err(line.cursor.error(span, "this buffer is empty").into());
            }
            (Some((same @ Operator::Junction(_), _)), Some(outer)) if outer.operator == same => {
                outer.wanted += 1;
                continue;
            }
            (Some((operator, wanted)), _) => {
                buffers.extend((operator == Operator::Buffer).then_some(open.len()));
                open.push(Open { operator, start: span.start, wanted, operands: Vec::new() });
                continue;
            }
        }
        let mut value = match word {
            "0" | "1" => Formula::constant(word == "1"),
            "?" => recall(line, span, buffers.last().map(|&at| open[at].operands.as_slice()))?,
            _ => bit(scope, word, span)?,
        };
        match (word, word.strip_suffix('\'')) {
            ("0" | "1", _) => mark(Kind::Logic(Op::Const(word == "1")), span),
            ("?", _) => mark(Kind::Other, line.cursor.since(span.start)),
            (_, None) => mark(Kind::Name, span),
            (_, Some(_)) => {
                mark(Kind::Name, Span::new(span.start, span.end - 1));
                mark(Kind::Logic(Op::Next), span);
            }
        }
        loop {
            let Some(innermost) = open.last_mut() else {
                let help = "the formula is complete before this, so it may lack an operator";
                line.finish("the end of the line").map_err(|error| error.help(help))?;
                return Ok(value);
            };
            innermost.operands.push(value);
            let Some(mut full) = open.pop_if(|it| it.operands.len() == it.wanted) else { break };
            let kind = match full.operator {
                Operator::Not => Kind::Logic(Op::Not),
                Operator::Junction(op) => Kind::Logic(op),
                Operator::Xor | Operator::Buffer => Kind::Other,
            };
            mark(kind, line.cursor.since(full.start));
            value = match full.operator {
                Operator::Not => full.operands[0].not(),
                Operator::Junction(op) => Formula::new(op, full.operands),
                Operator::Xor => Formula::new(Op::Iff, full.operands).not(),
                Operator::Buffer => {
                    buffers.pop();
                    full.operands.swap_remove(full.wanted - 1)
                }
            };
            value = scope.design.admit(value, span)?;
        }
    }
}

/// What the `?` at `mark` stands for.
fn recall(line: &mut Line, mark: Span, buffer: Option<&[Formula]>) -> Read<Formula> {
    let position = count(line, "the position of a formula")?;
    let refuse = |message: String| line.cursor.error(line.cursor.since(mark.start), message);
    let buffer = buffer.ok_or_else(|| refuse("`?` stands outside any `$` buffer".into()))?;
    let early = || refuse(format!("formula {position} of the buffer does not come before this"));
    buffer.get(position).cloned().ok_or_else(early)
}

fn bit<'s>(scope: &Scope, word: &'s str, span: Span) -> Result<Formula, Fault<'s>> {
    let name = word.trim_end_matches('\'');
    let refuse = |message: String| Err(scope.design.error(span, message).into());
    match (scope.get(name), word.len() - name.len()) {
        (None, _) => Err(Fault::Undeclared(name, span)),
        (Some(Meaning::Bit(steps)), primes @ (0 | 1)) => Ok(steps[primes].clone()),
        (Some(Meaning::Bit(_)), _) => refuse("a step cannot look two states ahead".into()),
        (Some(Meaning::Integer(_)), _) => refuse(format!("`{name}` is a number, not a condition")),
    }
}
