//! The file's own words, kept on the formulas that they stand for.

use rustc_hash::FxHashSet;

use super::ast::{Expr, File, Kind};
use super::scope::Scope;
use super::value::Value;
use crate::spec::{Formula, Name, Op};

/// Arguments that weigh more make a call no easier to read than what it stands for.
const HEAVIEST_ARGUMENTS: usize = 16;
const LONGEST_CALL: usize = 80;
/// Calls further inside are the workings of a definition, such as its recursion.
const DEEPEST_NAMED_CALL: usize = 2;
const MOST_CONDITIONS: usize = 1_000;

impl<'s> Scope<'_, 's> {
    /// The call as `MAIN` could make it, if it is worth a name.
    pub fn call_text(&self, name: &str, arguments: &[Value]) -> Option<String> {
        if arguments.is_empty() {
            return Some(name.into());
        }
        let weight = |value: &Value| match value {
            Value::Patterns(..) => 1,
            other => other.weight(),
        };
        if self.calls >= DEEPEST_NAMED_CALL
            || arguments.iter().map(weight).sum::<usize>() > HEAVIEST_ARGUMENTS
        {
            return None;
        }
        Some(format!("{name}({})", self.list_text(arguments)))
            .filter(|text| text.len() <= LONGEST_CALL)
    }

    fn list_text(&self, values: &[Value]) -> String {
        let text = |value: &Value| match value {
            // TLSF has no negative literals.
            Value::Number(number @ ..0) => format!("0 - {}", number.unsigned_abs()),
            Value::Number(number) => number.to_string(),
            Value::Formula(formula) => self.signals.text(&folded(formula)),
            Value::Set(members) => format!("{{{}}}", self.list_text(members)),
            Value::Bus(bus) => bus.name.into(),
            Value::Patterns(name, _) => (*name).into(),
        };
        values.iter().map(text).collect::<Vec<_>>().join(", ")
    }

    pub fn name_call(&mut self, meaning: Formula, text: String, has_arguments: bool) -> Formula {
        // A call that only passes its arguments on is the one that the author knows.
        let meaning = match meaning.name() {
            Some(Name::Definition { text, meaning }) if has_arguments && text.ends_with(')') => {
                meaning.clone()
            }
            _ => meaning,
        };
        if has_arguments && meaning.under(Op::Not).unwrap_or(&meaning).is_atom() {
            return meaning;
        }
        let named = defined(text, meaning);
        if has_arguments && self.calls == 0 && self.conditions.len() < MOST_CONDITIONS {
            self.conditions.extend(named.is_boolean().then(|| named.clone()));
        }
        named
    }

    /// The Boolean definitions without arguments, used or not, and then the calls that were made.
    pub fn named_conditions(&mut self, file: &File<'s>) -> Vec<Formula> {
        let calls = std::mem::take(&mut self.conditions);
        let mut all = Vec::new();
        let plain = file.definitions.iter().filter(|definition| definition.parameters.is_empty());
        for name in plain.map(|definition| definition.name).take(MOST_CONDITIONS) {
            let bare =
                Expr { kind: Kind::Name(name.text), args: Vec::new(), span: name.span, depth: 1 };
            match self.evaluate(&bare) {
                Ok(Value::Formula(formula)) if formula.is_boolean() => all.push(formula),
                Ok(_) => {}
                // No entry uses it, or reading would have stopped, so its fault does no harm.
                Err(_) => (self.locals, self.frame, self.calls, self.depth) = Default::default(),
            }
        }
        let mut seen = FxHashSet::default();
        (all.into_iter().chain(calls))
            .take_while(|formula| self.spend(formula.size(), Default::default()).is_ok())
            .map(|formula| folded(&formula))
            .filter(|formula| match formula.name() {
                Some(Name::Definition { text, .. }) => seen.insert(text.clone()),
                _ => false,
            })
            .collect()
    }
}

fn defined(text: String, meaning: Formula) -> Formula {
    meaning.named(Name::Definition { text, meaning: meaning.clone() })
}

/// [`Formula::folded`], with the names kept. Patterns need formulas as written, so it comes last.
pub fn folded(formula: &Formula) -> Formula {
    match formula.name() {
        Some(Name::Comparison(_) | Name::Unchanged(_)) => formula.clone(),
        Some(Name::Definition { text, meaning }) => defined(text.clone(), folded(meaning)),
        Some(Name::Window { first, last, all, body }) => folded(body).within(*first, *last, *all),
        None => formula.map(folded),
    }
}
