//! The infix formulas of structuredslugs, by precedence climbing. All operators group to the left.

use super::Line;
use super::scope::{Meaning, Scope};
use crate::read::cursor::{Lexed, Read, word};
use crate::read::gr1::{Number, Order};
use crate::spec::syntax::Kind;
use crate::spec::{Diagnostic, Formula, Op, Span, limits};

#[derive(Clone, Copy, PartialEq)]
enum Infix {
    Logic(Op),
    Xor,
    Compare(Order),
    Plus,
    Minus,
    Times,
}

/// The level of comparisons, which `!` and next reach over.
const COMPARISON: u8 = 6;

/// With their levels. A spelling comes before those that are a prefix of it.
const INFIXES: &[(u8, Infix, &[&str])] = &[
    (1, Infix::Logic(Op::Iff), &["<->", "<-->"]),
    (2, Infix::Logic(Op::Implies), &["->", "-->"]),
    (3, Infix::Xor, &["^"]),
    (4, Infix::Logic(Op::Or), &["||", "|", "\\/"]),
    (5, Infix::Logic(Op::And), &["&&", "&", "/\\"]),
    (COMPARISON, Infix::Compare(Order::Equal), &["==", "="]),
    (COMPARISON, Infix::Compare(Order::Unequal), &["!="]),
    (COMPARISON, Infix::Compare(Order::AtMost), &["<="]),
    (COMPARISON, Infix::Compare(Order::AtLeast), &[">="]),
    (COMPARISON, Infix::Compare(Order::Less), &["<"]),
    (COMPARISON, Infix::Compare(Order::Greater), &[">"]),
    (7, Infix::Plus, &["+"]),
    (7, Infix::Minus, &["-"]),
    (8, Infix::Times, &["*"]),
];

enum Value {
    Truth(Formula),
    Number(Number),
}

struct Term {
    value: Value,
    span: Span,
}

fn name(text: &str) -> Lexed<'_> {
    word(text, |c| c.is_alphabetic() || c == '_', |c| c.is_alphanumeric() || "_.@".contains(c))
}

struct InfixParser<'a, 'c, 's> {
    scope: &'a mut Scope,
    line: &'a mut Line<'c, 's>,
    marks: Vec<(Kind, Span)>,
}

/// Each subformula of the line, operands first.
pub fn marks(scope: &mut Scope, line: &mut Line) -> Vec<(Kind, Span)> {
    let mut parser = InfixParser { scope, line, marks: Vec::new() };
    parser.term(0).map(|_| parser.marks).unwrap_or_default()
}

pub fn line(scope: &mut Scope, line: &mut Line) -> Read<Formula> {
    let mut parser = InfixParser { scope, line, marks: Vec::new() };
    let term = parser.term(0)?;
    if let Ok((_, word @ ("U" | "W"))) = name(parser.line.cursor.rest())
        && !parser.line.is_over()
    {
        return Err(parser.beyond_gr1(word, parser.line.cursor.next_token()));
    }
    parser.line.finish("an operator")?;
    parser.truth(&term)
}

impl InfixParser<'_, '_, '_> {
    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.line.cursor.error(span, message)
    }

    fn beyond_gr1(&self, operator: &str, span: Span) -> Diagnostic {
        self.error(span, format!("slugs has no temporal operator but next, so no `{operator}`"))
            .help("a TRANS line holds in every step, and a LIVENESS line infinitely often")
    }

    fn truth(&self, term: &Term) -> Read<Formula> {
        match &term.value {
            Value::Truth(formula) => Ok(formula.clone()),
            Value::Number(_) => Err(self.error(term.span, "expected a condition, found a number")),
        }
    }

    fn number<'t>(&self, term: &'t Term) -> Read<&'t Number> {
        match &term.value {
            Value::Number(number) => Ok(number),
            Value::Truth(_) => Err(self
                .error(term.span, "expected a number, found a condition")
                .help("conditions are compared with `<->`")),
        }
    }

    fn made(&mut self, start: usize, kind: Kind, value: Value) -> Read<Term> {
        let span = self.line.cursor.since(start);
        self.marks.push((kind, span));
        let parts = match &value {
            Value::Truth(formula) => std::slice::from_ref(formula),
            Value::Number(number) => number.bits(),
        };
        for part in parts {
            self.scope.design.admit(part.clone(), span)?;
        }
        Ok(Term { value, span })
    }

    /// Takes the next infix operator if `wanted` says so.
    fn infix(&mut self, wanted: impl Fn(u8, Infix) -> bool) -> Option<(u8, Infix)> {
        let (level, infix, spelling) = INFIXES.iter().find_map(|&(level, infix, spellings)| {
            Some((level, infix, spellings.iter().find(|it| self.line.cursor.sees(it))?))
        })?;
        (wanted(level, infix) && self.line.eat(spelling)).then_some((level, infix))
    }

    fn term(&mut self, loosest: u8) -> Read<Term> {
        self.line.cursor.enter()?;
        let start = self.line.cursor.offset();
        let mut left = self.prefixed()?;
        while let Some((level, infix)) = self.infix(|level, _| level >= loosest) {
            if matches!(infix, Infix::Xor | Infix::Minus | Infix::Times) {
                let span = self.line.cursor.last_taken();
                let operator = self.line.cursor.source.slice(span);
                let message = format!("slugs documents infix `{operator}`, but cannot compile it");
                self.scope.design.warn(self.error(span, message));
            }
            let mut terms = vec![left, self.term(level + 1)?];
            let is_junction = matches!(infix, Infix::Logic(Op::And | Op::Or));
            while self.infix(|_, next| is_junction && next == infix).is_some() {
                terms.push(self.term(level + 1)?);
            }
            let value = self.apply(infix, &terms)?;
            let kind = match infix {
                Infix::Logic(op) => Kind::Logic(op),
                Infix::Compare(order) => Kind::Compare(order),
                Infix::Plus => Kind::Plus,
                Infix::Minus => Kind::Minus,
                Infix::Xor | Infix::Times => Kind::Other,
            };
            left = self.made(start, kind, value)?;
        }
        self.line.cursor.leave();
        Ok(left)
    }

    fn apply(&mut self, infix: Infix, terms: &[Term]) -> Read<Value> {
        let span = terms[0].span.to(terms[1].span);
        let truths = || terms.iter().map(|term| self.truth(term)).collect::<Read<Vec<_>>>();
        let number = |at: usize| self.number(&terms[at]);
        let calculated = match infix {
            Infix::Logic(op) => return Ok(Value::Truth(Formula::new(op, truths()?))),
            Infix::Xor => return Ok(Value::Truth(Formula::new(Op::Iff, truths()?).not())),
            Infix::Compare(order) => {
                let signals = &self.scope.design.signals;
                return Ok(Value::Truth(number(0)?.compare(order, number(1)?, signals)));
            }
            Infix::Plus => number(0)?.plus(number(1)?),
            Infix::Minus => number(0)?.minus(number(1)?),
            Infix::Times => number(0)?.times(number(1)?),
        };
        let result = calculated.map_err(|why| self.error(span, why))?;
        self.scope.design.spend(result.cost(), span)?;
        Ok(Value::Number(result))
    }

    fn prefixed(&mut self) -> Read<Term> {
        let start = self.line.cursor.offset();
        let word = name(self.line.cursor.rest()).map_or("", |(_, word)| word);
        let is_next = ["X", "next"].contains(&word) && self.scope.get(word).is_none();
        if self.line.eat("!") || self.line.eat("~") {
            let operand = self.term(COMPARISON)?;
            self.made(start, Kind::Logic(Op::Not), Value::Truth(self.truth(&operand)?.not()))
        } else if (is_next && self.line.eat(word)) || self.line.eat("()") {
            // In `next(x) = y` only `x` is meant, and in `X x = y` the comparison.
            let mut ahead = self.line.cursor.clone();
            let is_bracketed = ahead.eat("(") && !ahead.sees(")");
            let operand = if is_bracketed { self.primary()? } else { self.term(COMPARISON)? };
            self.shifted(start, operand)
        } else {
            let mut term = self.primary()?;
            while self.line.eat("'") {
                term = self.shifted(start, term)?;
            }
            Ok(term)
        }
    }

    fn shifted(&mut self, start: usize, term: Term) -> Read<Term> {
        match term.value {
            Value::Truth(now) if now.is_boolean() => {
                self.made(start, Kind::Logic(Op::Next), Value::Truth(now.delayed(1)))
            }
            Value::Number(now) if !now.has_next() => {
                self.made(start, Kind::Logic(Op::Next), Value::Number(now.next()))
            }
            Value::Truth(_) | Value::Number(_) => {
                Err(self
                    .error(self.line.cursor.since(start), "a step cannot look two states ahead"))
            }
        }
    }

    fn primary(&mut self) -> Read<Term> {
        let start = self.line.cursor.offset();
        for (opening, closing) in [("(", ")"), ("[", "]")] {
            if self.line.eat(opening) {
                let inner = self.term(0)?;
                if !self.line.eat(closing) {
                    let error = self.line.expected(&format!("an operator or `{closing}`"));
                    let bracket = Span::new(start, start + 1);
                    return Err(error.related(bracket, "this bracket is still open"));
                }
                return Ok(Term { span: self.line.cursor.since(start), ..inner });
            }
        }
        if !self.line.is_over() && self.line.cursor.rest().starts_with(|c: char| c.is_ascii_digit())
        {
            let value = self.line.cursor.number("a number", limits::INTEGER as usize)?;
            return self.made(
                start,
                Kind::Number(value as i64),
                Value::Number(Number::constant(value as i64)),
            );
        }
        let word = self.line.take(name).ok_or_else(|| self.line.expected("a formula"))?;
        let span = self.line.cursor.since(start);
        let value = match (self.scope.get(word), word) {
            (Some(Meaning::Bit([now, _])), _) => Value::Truth(now.clone()),
            (Some(&Meaning::Integer(id)), _) => {
                Value::Number(Number::variable(&self.scope.design.signals, id))
            }
            (None, "TRUE" | "FALSE") => Value::Truth(Formula::constant(word == "TRUE")),
            (None, "true" | "false") => {
                let help = format!("write `{}`", word.to_uppercase());
                return Err(self.scope.undeclared(word, span).help(help));
            }
            (None, "G" | "F" | "GF") => return Err(self.beyond_gr1(word, span)),
            (None, _) => return Err(self.scope.undeclared(word, span)),
        };
        let kind = match self.scope.get(word) {
            Some(_) => Kind::Name,
            None => Kind::Logic(Op::Const(word == "TRUE")),
        };
        self.marks.push((kind, span));
        Ok(Term { value, span })
    }
}
