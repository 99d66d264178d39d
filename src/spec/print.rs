//! Formulas as text.
//!
//! Spot and TLSF disagree on precedence, so every operand that they could group differently is
//! bracketed, in both syntaxes.

use super::{Formula, Op, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// `GF(!a | "Go")`, with names quoted where needed.
    Spot,
    /// `G F (!a || Go)`, with names as they are given.
    Tlsf,
}

const TLSF_KEYWORDS: &str = "true false otherwise enum _ X F G U W R NOT AND OR IMPLIES EQUIV \
    FORALL EXISTS EQ NEQ LE GE LEQ GEQ IN ELEM PLUS MINUS MUL DIV MOD SUM PROD SIZE SIZEOF MIN MAX \
    CUP CAP SETMINUS";

pub fn is_tlsf_keyword(word: &str) -> bool {
    !word.starts_with(|c: char| c.is_ascii_lowercase() && !"tfoe".contains(c))
        && TLSF_KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == word)
}

/// Whether every TLSF reader takes `name` as a name. Some reserve the letters of past operators.
pub fn is_tlsf_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || "_@".contains(c))
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_@'".contains(c))
        && !is_tlsf_keyword(name)
        && !["Y", "H", "O", "S", "T"].contains(&name)
}

/// Whether Spot reads `name` as itself.
pub fn is_bare_in_spot(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !["true", "false", "xor"].contains(&name.to_lowercase().as_str())
}

struct Printer<'a, 'n> {
    syntax: Syntax,
    name: &'a dyn Fn(SignalId) -> &'n str,
    text: String,
}

impl Formula {
    pub fn print<'n>(&self, syntax: Syntax, name: &dyn Fn(SignalId) -> &'n str) -> String {
        let mut printer = Printer { syntax, name, text: String::new() };
        printer.formula(self);
        printer.text
    }
}

impl Printer<'_, '_> {
    fn formula(&mut self, formula: &Formula) {
        let op = formula.op();
        if let Op::Signal(id) = op {
            return self.signal(id);
        }
        let (spot, tlsf) = match op {
            Op::Const(true) | Op::Signal(_) => ("1", "true"),
            Op::Const(false) => ("0", "false"),
            Op::Not => ("!", "!"),
            Op::And => (" & ", " && "),
            Op::Or => (" | ", " || "),
            Op::Implies => (" -> ", " -> "),
            Op::Iff => (" <-> ", " <-> "),
            Op::Next => ("X", "X "),
            Op::Eventually => ("F", "F "),
            Op::Always => ("G", "G "),
            Op::Until => (" U ", " U "),
            Op::WeakUntil => (" W ", " W "),
            Op::Release => (" R ", " R "),
        };
        let symbol = if self.syntax == Syntax::Spot { spot } else { tlsf };
        if formula.args().len() < 2 {
            self.text.push_str(symbol);
        }
        for (position, arg) in formula.args().iter().enumerate() {
            if position > 0 {
                self.text.push_str(symbol);
            }
            let binds_tighter = op == Op::Implies && matches!(arg.op(), Op::And | Op::Or);
            if arg.args().len() < 2 || binds_tighter {
                self.formula(arg);
            } else {
                self.text.push('(');
                self.formula(arg);
                self.text.push(')');
            }
        }
    }

    fn signal(&mut self, id: SignalId) {
        let name = (self.name)(id);
        if self.syntax == Syntax::Tlsf || is_bare_in_spot(name) {
            // `Xa` could be taken for another signal.
            if self.text.ends_with(['X', 'F', 'G']) {
                self.text.push(' ');
            }
            self.text.push_str(name);
        } else {
            self.text.push_str(&quoted(name));
        }
    }
}

/// A string as Spot's formulas and HOA both write it.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// With control characters spelt out, so that they cannot end a line or steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
        .collect()
}
