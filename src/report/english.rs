//! One plain sentence for a clause.

use crate::spec::{Formula, Op, Signals};

pub fn sentence(signals: &Signals, clause: &Formula) -> String {
    let words = Narrator(signals).opening(clause);
    let mut letters = words.chars();
    letters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(letters)
        .chain(['.'])
        .collect()
}

struct Narrator<'s>(&'s Signals);

fn list(items: &[String], word: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {word} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

impl Narrator<'_> {
    /// Never starts with a name, which must keep its case.
    fn opening(&self, formula: &Formula) -> String {
        match (formula.op(), formula.args()) {
            (Op::Always, [body]) => match (body.op(), body.args()) {
                (Op::Eventually, [often]) => format!("again and again, {}", self.words(often)),
                (Op::Implies, [premise, then]) => {
                    format!("whenever {}, {}", self.words(premise), self.words(then))
                }
                _ => format!("at every step, {}", self.words(body)),
            },
            (Op::Eventually, [body]) => match body.under(Op::Always) {
                Some(lasting) => format!("from some step on, {} for ever", self.words(lasting)),
                None => format!("at some step, {}", self.words(body)),
            },
            (Op::Implies, [premise, _])
                if matches!(premise.operands(Op::And)[0].op(), Op::Always | Op::Eventually) =>
            {
                self.words(formula)
            }
            _ if formula.is_boolean() => format!("in the first step, {}", self.words(formula)),
            _ => format!("counting from the first step, {}", self.words(formula)),
        }
    }

    fn words(&self, formula: &Formula) -> String {
        if let Some((id, value)) = formula.as_literal() {
            return format!("{} is {}", self.0[id].spelling, if value { "high" } else { "low" });
        }
        let arg = |position: usize| self.grouped(&formula.args()[position]);
        match formula.op() {
            Op::Const(true) | Op::Signal(_) => "anything may happen".into(),
            Op::Const(false) => "the impossible happens".into(),
            Op::Not => format!("it is not so that {}", arg(0)),
            Op::And | Op::Or => self.junction(formula),
            Op::Implies => format!(
                "if {}, then {}",
                self.words(&formula.args()[0]),
                self.words(&formula.args()[1])
            ),
            Op::Iff => format!("{} exactly if {}", arg(0), arg(1)),
            Op::Next => {
                let delayed: Vec<&Formula> =
                    std::iter::successors(Some(formula), |inner| inner.under(Op::Next)).collect();
                let when = if delayed.len() == 2 {
                    "one step".into()
                } else {
                    format!("{} steps", delayed.len() - 1)
                };
                format!("{when} later {}", self.grouped(delayed[delayed.len() - 1]))
            }
            Op::Eventually => match formula.args()[0].under(Op::Always) {
                Some(lasting) => format!("{} for ever from some step on", self.grouped(lasting)),
                None => format!("sooner or later {}", arg(0)),
            },
            Op::Always => match formula.args()[0].under(Op::Eventually) {
                Some(often) => format!("{} again and again", self.grouped(often)),
                None => format!("from then on always {}", arg(0)),
            },
            Op::Until => format!("{} until {}, which does happen", arg(0), arg(1)),
            Op::WeakUntil => format!("{} until {}, if that ever happens", arg(0), arg(1)),
            Op::Release => {
                format!("{} up to and including any first step where {}", arg(1), arg(0))
            }
        }
    }

    /// In brackets where the words alone would not show how far it reaches.
    fn grouped(&self, formula: &Formula) -> String {
        let is_plain = formula.args().len() < 2 || self.uniform(formula).is_some();
        if is_plain { self.words(formula) } else { format!("({})", self.words(formula)) }
    }

    /// As "a or b is low", for a junction of literals with one value.
    fn uniform(&self, formula: &Formula) -> Option<String> {
        let literals: Vec<_> =
            formula.args().iter().map(Formula::as_literal).collect::<Option<_>>()?;
        let (word, verb) = match formula.op() {
            Op::And => ("and", "are"),
            Op::Or => ("or", "is"),
            _ => return None,
        };
        let names: Vec<String> =
            literals.iter().map(|&(id, _)| self.0[id].spelling.clone()).collect();
        let value = if literals[0].1 { "high" } else { "low" };
        literals
            .iter()
            .all(|literal| literal.1 == literals[0].1)
            .then(|| format!("{} {verb} {value}", list(&names, word)))
    }

    fn junction(&self, formula: &Formula) -> String {
        self.uniform(formula).unwrap_or_else(|| {
            // "One step later" would seem to cover the parts after it too.
            let last = formula.args().len() - 1;
            let part = |(position, arg): (usize, &Formula)| match arg.op() {
                Op::Next if position < last => format!("({})", self.words(arg)),
                Op::And | Op::Or => format!("({})", self.words(arg)),
                _ => self.grouped(arg),
            };
            list(
                &formula.args().iter().enumerate().map(part).collect::<Vec<_>>(),
                if formula.op() == Op::And { "and" } else { "or" },
            )
        })
    }
}
