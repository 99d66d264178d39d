//! Formulas as text.
//!
//! Spot and TLSF disagree on precedence, so every operand that they could group differently is
//! bracketed, in every syntax.

use crate::spec::source::words::{is_bare_in_spot, quoted};
use crate::spec::{Comparison, Formula, Language, Name, Op, Operand, Relation, SignalId, Signals};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// `GF(!a | "Go")`, with names quoted where needed.
    Spot,
    /// `G F (!a || Go)`, with names as they are given.
    Tlsf,
    /// `GF (!a | next(Go))`, with the operators of LTL where Spectra has none.
    Spectra,
    /// `G F (!a | X Go)`.
    Slugs,
}

struct Printer<'a> {
    syntax: Syntax,
    signal: &'a dyn Fn(SignalId) -> String,
    /// The text of a name, if this syntax has it, and with `false` that of its negation.
    name: &'a dyn Fn(&Name, bool) -> Option<Word>,
    text: String,
}

enum Word {
    Tight(String),
    /// It needs brackets after a prefix operator.
    Loose(String),
    Prefix(String, Formula),
}

impl Formula {
    /// Over signals alone, with no names.
    pub fn print<'n>(&self, syntax: Syntax, name: &dyn Fn(SignalId) -> &'n str) -> String {
        Printer::print(self, syntax, &|id| name(id).into(), &|_, _| None)
    }
}

impl Signals {
    /// For programs: Spot's syntax. TLSF has SyFCo's names of bits, and the others quoted comparisons.
    pub fn ltl(&self, formula: &Formula) -> String {
        let name = |name: &Name, holds: bool| match name {
            _ if self.language == Language::Tlsf => None,
            Name::Comparison(comparison) => {
                let (left, relation, right) =
                    self.sides(comparison, holds, &|id| self[id].name.clone());
                Some(Word::Tight(quoted(&format!("{left}{relation}{right}"))))
            }
            Name::Definition { meaning, .. } if holds => {
                Some(Word::Prefix(String::new(), meaning.clone()))
            }
            Name::Definition { .. } | Name::Window { .. } | Name::Unchanged(_) => None,
        };
        Printer::print(formula, Syntax::Spot, &|id| self[id].name.clone(), &name)
    }

    /// For people: the source's language, spelling and names.
    pub fn text(&self, formula: &Formula) -> String {
        let syntax = match self.language {
            Language::Tlsf => Syntax::Tlsf,
            Language::Spectra => Syntax::Spectra,
            Language::StructuredSlugs | Language::Slugsin => Syntax::Slugs,
        };
        let name = |name: &Name, holds: bool| match name {
            Name::Comparison(comparison) => {
                let (left, relation, right) =
                    self.sides(comparison, holds, &|id| self[id].spelling.clone());
                let relation =
                    if relation == "=" && syntax == Syntax::Tlsf { "==" } else { relation };
                Some(Word::Loose(format!("{left} {relation} {right}")))
            }
            Name::Unchanged(variable) => {
                let (name, relation) = (&self[*variable].spelling, if holds { "=" } else { "!=" });
                Some(Word::Loose(match syntax {
                    Syntax::Spectra => format!("next({name}) {relation} {name}"),
                    _ => format!("{name}' {relation} {name}"),
                }))
            }
            Name::Definition { text, .. } => holds.then(|| Word::Tight(text.clone())),
            Name::Window { first, last, all, body } => holds.then(|| {
                Word::Prefix(
                    format!("{}[{first}:{last}] ", if *all { 'G' } else { 'F' }),
                    body.clone(),
                )
            }),
        };
        Printer::print(formula, syntax, &|id| self[id].spelling.clone(), &name)
    }

    /// The two sides of a comparison, or with `holds` false of its negation, and the symbol between.
    pub fn sides(
        &self,
        comparison: &Comparison,
        holds: bool,
        variable: &dyn Fn(crate::spec::VariableId) -> String,
    ) -> (String, &'static str, String) {
        // Of an enum with two values, people name the other one.
        let left = &self[comparison.variable];
        if let (Operand::Value(value), Relation::Equal, false) =
            (comparison.operand, comparison.relation, holds)
            && let Some(other) = self.only_other_value(comparison.variable, value)
        {
            return (variable(comparison.variable), "=", left.value_name(other));
        }
        let relations = match comparison.relation {
            Relation::Equal => ["!=", "="],
            Relation::AtMost => [">", "<="],
            Relation::AtLeast => ["<", ">="],
        };
        let right = match comparison.operand {
            Operand::Value(value) => self[comparison.variable].value_name(value),
            Operand::Variable(other) => variable(other),
        };
        (variable(comparison.variable), relations[usize::from(holds)], right)
    }
}

impl Printer<'_> {
    fn print(
        formula: &Formula,
        syntax: Syntax,
        signal: &dyn Fn(SignalId) -> String,
        name: &dyn Fn(&Name, bool) -> Option<Word>,
    ) -> String {
        let mut printer = Printer { syntax, signal, name, text: String::new() };
        printer.formula(formula, Binding::Loosest);
        printer.text
    }

    fn word(&self, formula: &Formula) -> Option<Word> {
        match formula.name() {
            Some(name) => (self.name)(name, true),
            None => (self.name)(formula.under(Op::Not)?.name()?, false),
        }
    }

    /// In brackets, unless it binds at least as tightly as `needed`.
    fn formula(&mut self, formula: &Formula, needed: Binding) {
        let word = self.word(formula);
        let binding = match (&word, formula.op()) {
            (Some(Word::Prefix(prefix, meaning)), _) if prefix.is_empty() => {
                return self.formula(meaning, needed);
            }
            (Some(Word::Loose(_)), _) => Binding::Comparison,
            (None, Op::And | Op::Or) => Binding::Junction,
            (None, _) if formula.args().len() > 1 => Binding::Loosest,
            _ => Binding::Prefix,
        };
        self.text.push_str(if binding < needed { "(" } else { "" });
        match word {
            Some(Word::Tight(text) | Word::Loose(text)) => self.text.push_str(&text),
            Some(Word::Prefix(prefix, operand)) => {
                self.text.push_str(&prefix);
                self.formula(&operand, Binding::Prefix);
            }
            None => self.operation(formula),
        }
        self.text.push_str(if binding < needed { ")" } else { "" });
    }

    fn operation(&mut self, formula: &Formula) {
        let (op, args) = (formula.op(), formula.args());
        let [spot, tlsf, others] = match op {
            Op::Signal(id) => return self.signal(id),
            Op::Next if self.syntax == Syntax::Spectra => {
                self.text.push_str("next(");
                self.formula(&args[0], Binding::Loosest);
                return self.text.push(')');
            }
            Op::Const(true) => ["1", "true", "TRUE"],
            Op::Const(false) => ["0", "false", "FALSE"],
            Op::Not => ["!"; 3],
            Op::And => [" & ", " && ", " & "],
            Op::Or => [" | ", " || ", " | "],
            Op::Implies => [" -> "; 3],
            Op::Iff => [" <-> "; 3],
            Op::Next => ["X", "X ", "X "],
            Op::Eventually => ["F", "F ", "F "],
            Op::Always if self.syntax == Syntax::Spectra && args[0].op() == Op::Eventually => {
                ["G"; 3]
            }
            Op::Always => ["G", "G ", "G "],
            Op::Until => [" U "; 3],
            Op::WeakUntil => [" W "; 3],
            Op::Release => [" R "; 3],
        };
        let symbol = match self.syntax {
            Syntax::Spot => spot,
            Syntax::Tlsf => tlsf,
            Syntax::Spectra | Syntax::Slugs => others,
        };
        let needed = match op {
            Op::Implies => Binding::Junction,
            Op::And | Op::Or | Op::Iff => Binding::Comparison,
            _ => Binding::Prefix,
        };
        if args.len() < 2 {
            self.text.push_str(symbol);
        }
        for (position, arg) in args.iter().enumerate() {
            self.text.push_str(if position > 0 { symbol } else { "" });
            self.formula(arg, needed);
        }
    }

    fn signal(&mut self, id: SignalId) {
        let name = (self.signal)(id);
        if self.syntax != Syntax::Spot || is_bare_in_spot(&name) {
            // `Xa` could be taken for another signal.
            if self.text.ends_with(['X', 'F', 'G']) {
                self.text.push(' ');
            }
            self.text.push_str(&name);
        } else {
            self.text.push_str(&quoted(&name));
        }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Junction,
    Comparison,
    Prefix,
}
