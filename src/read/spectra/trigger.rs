//! Triggers, as deterministic automata whose states are derivatives of regular expressions.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::constraints::{DEFINITION, Duty};
use super::scope::{Frame, Scope};
use super::syntax::ast::{Expr, Item, Regex};
use crate::read::cursor::Read;
use crate::read::gr1::Timing;
use crate::spec::{Domain, Formula, limits};

/// An index into [`Terms`].
type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Empty,
    /// One step in which the condition with this number holds.
    Letter(usize),
    Then(Id, Id),
    /// An intersection if true, and else a union.
    Junction(bool, BTreeSet<Id>),
    Not(Id),
    Repeat(Id, usize, Option<usize>),
}

/// Regular expressions, each held once, with whether it accepts the empty word.
#[derive(Default)]
struct Terms {
    all: Vec<(Term, bool)>,
    ids: FxHashMap<Term, Id>,
    derivatives: FxHashMap<(Id, usize), Id>,
    conditions: Vec<Formula>,
}

impl Terms {
    fn accepts_empty(&self, id: Id) -> bool {
        self.all[id].1
    }

    fn add(&mut self, term: Term) -> Id {
        let accepts_empty = match &term {
            Term::Empty => true,
            Term::Letter(_) => false,
            Term::Then(first, second) => self.accepts_empty(*first) && self.accepts_empty(*second),
            Term::Junction(all, parts) => {
                parts.iter().all(|&part| self.accepts_empty(part) == *all) == *all
            }
            Term::Not(inner) => !self.accepts_empty(*inner),
            Term::Repeat(inner, least, _) => *least == 0 || self.accepts_empty(*inner),
        };
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.all.push((term.clone(), accepts_empty));
            self.all.len() - 1
        })
    }

    fn junction(&mut self, all: bool, parts: impl IntoIterator<Item = Id>) -> Id {
        let mut flat = BTreeSet::new();
        for part in parts {
            match &self.all[part].0 {
                Term::Junction(kind, inner) if *kind == all => flat.extend(inner),
                Term::Junction(_, inner) if inner.is_empty() => return part,
                _ => drop(flat.insert(part)),
            }
        }
        flat.first()
            .copied()
            .filter(|_| flat.len() == 1)
            .unwrap_or_else(|| self.add(Term::Junction(all, flat)))
    }

    fn then(&mut self, first: Id, second: Id) -> Id {
        match &self.all[first].0 {
            Term::Empty => second,
            Term::Junction(false, parts) if parts.is_empty() => first,
            _ => self.add(Term::Then(first, second)),
        }
    }

    /// What is left to match after a step in which the conditions with a bit in `letter` hold.
    fn after(&mut self, id: Id, letter: usize) -> Id {
        if let Some(&known) = self.derivatives.get(&(id, letter)) {
            return known;
        }
        let derivative = match self.all[id].0.clone() {
            Term::Letter(number)
                if self.conditions[number].as_const().unwrap_or(letter >> number & 1 == 1) =>
            {
                self.add(Term::Empty)
            }
            Term::Empty | Term::Letter(_) | Term::Repeat(_, _, Some(0)) => self.junction(false, []),
            Term::Then(first, second) => {
                let (rest, skipped) = (
                    self.after(first, letter),
                    self.accepts_empty(first).then(|| self.after(second, letter)),
                );
                let continued = self.then(rest, second);
                self.junction(false, [continued].into_iter().chain(skipped))
            }
            Term::Junction(all, parts) => {
                let parts: Vec<Id> =
                    parts.into_iter().map(|part| self.after(part, letter)).collect();
                self.junction(all, parts)
            }
            Term::Not(inner) => {
                let inner = self.after(inner, letter);
                self.add(Term::Not(inner))
            }
            Term::Repeat(inner, least, most) => {
                let (first, others) = (
                    self.after(inner, letter),
                    self.add(Term::Repeat(
                        inner,
                        least.saturating_sub(1),
                        most.map(|most| most - 1),
                    )),
                );
                self.then(first, others)
            }
        };
        self.derivatives.insert((id, letter), derivative);
        derivative
    }
}

/// What is left to match, and whether that is owed. A state that owes nothing may last for ever.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    Watching(Id),
    Owing(Id),
    /// The second expression starts at once, but the last match is just complete.
    Fresh(Id),
}

impl<'m> Scope<'m> {
    fn term(&mut self, regex: &'m Regex, terms: &mut Terms, frame: &Frame<'m>) -> Read<Id> {
        let span =
            if std::ptr::eq(frame.module, self.main) { self.entry } else { Default::default() };
        let mut each = |scope: &mut Self, parts: &'m [Regex]| -> Read<Vec<Id>> {
            parts
                .iter()
                .map(|part| scope.deeper(span, frame, |scope| scope.term(part, terms, frame)))
                .collect()
        };
        let term = match regex {
            Regex::Letter(expr) => {
                let condition = self.truth(expr, frame)?;
                if !condition.is_boolean() {
                    return Err(frame.error(expr.span, "a letter cannot have `next` in it"));
                }
                let known = terms.conditions.iter().position(|known| *known == condition);
                terms.conditions.extend(known.is_none().then_some(condition));
                if terms.conditions.len() > limits::TRIGGER_LETTERS {
                    return Err(frame.error(
                        expr.span,
                        format!(
                            "the trigger has more different letters than the limit of {}",
                            limits::TRIGGER_LETTERS
                        ),
                    ));
                }
                Term::Letter(known.unwrap_or(terms.conditions.len() - 1))
            }
            Regex::Named(name) => match self.item(&name.text, frame) {
                Some((module, word, Item::Regex(named))) => {
                    let home = self.frame(module);
                    return self.without_cycle(word, module, |scope| {
                        scope.deeper(name.span, frame, |scope| scope.term(named, terms, &home))
                    });
                }
                Some(_) => {
                    return Err(frame
                        .error(name.span, format!("`{}` is not a regular expression", name.text))
                        .help("a condition goes in square brackets"));
                }
                None => return Err(self.unknown(&name.text, name.span, frame)),
            },
            Regex::Sequence(parts) => {
                let parts = each(self, parts)?.into_iter().rev();
                return Ok(parts
                    .reduce(|rest, part| terms.then(part, rest))
                    .unwrap_or_else(|| terms.add(Term::Empty)));
            }
            Regex::Either(parts) => {
                return each(self, parts).map(|parts| terms.junction(false, parts));
            }
            Regex::Both(parts) => {
                return each(self, parts).map(|parts| terms.junction(true, parts));
            }
            Regex::Complement(inner) => Term::Not(each(self, std::slice::from_ref(inner))?[0]),
            Regex::Repeat(inner, least, most) => {
                Term::Repeat(each(self, std::slice::from_ref(inner))?[0], *least, *most)
            }
            Regex::Counted(inner, least, most) => {
                let first = self.times(least, frame)?;
                let last = most.as_ref().map(|most| self.times(most, frame)).transpose()?;
                if last.is_some_and(|last| last < first) {
                    return Err(frame.error(least.span, "this range ends before it starts"));
                }
                Term::Repeat(each(self, std::slice::from_ref(inner))?[0], first, last)
            }
        };
        Ok(terms.add(term))
    }

    fn times(&mut self, bound: &'m Expr, frame: &Frame<'m>) -> Read<usize> {
        let (times, most) = (self.constant(bound, frame)?, limits::TRIGGER_STATES);
        usize::try_from(times).ok().filter(|&times| times <= most).ok_or_else(|| {
            let message = format!("a number of times is from 0 to the limit of {most}");
            frame.error(bound.span, format!("{message}, but this is {times}"))
        })
    }

    pub fn trigger(
        &mut self,
        first: Option<&'m Regex>,
        second: &'m Regex,
        duty: Duty,
        frame: &Frame<'m>,
    ) -> Read<()> {
        let mut terms = Terms::default();
        let first = first.map(|first| self.term(first, &mut terms, frame)).transpose()?;
        let second = self.term(second, &mut terms, frame)?;
        if terms.accepts_empty(second) {
            return Ok(());
        }
        let start = first
            .filter(|&first| !terms.accepts_empty(first))
            .map_or(State::Fresh(second), State::Watching);
        let varying: Vec<usize> = (0..terms.conditions.len())
            .filter(|&number| terms.conditions[number].as_const().is_none())
            .collect();
        let mask = varying.iter().fold(0, |mask, number| mask | 1 << number);
        let (mut states, mut numbers, mut edges) =
            (vec![start], FxHashMap::from_iter([(start, 0)]), Vec::new());
        while let Some(&state) = states.get(edges.len()) {
            let mut targets: BTreeMap<usize, Vec<Formula>> = BTreeMap::new();
            for letter in (0..=mask).filter(|letter| letter & !mask == 0) {
                let (State::Watching(id) | State::Owing(id) | State::Fresh(id)) = state;
                let rest = terms.after(id, letter);
                let target = match (state, terms.accepts_empty(rest)) {
                    (State::Watching(_), false) => State::Watching(rest),
                    (State::Watching(_), true) => State::Owing(second),
                    (_, false) => State::Owing(rest),
                    (_, true) => start,
                };
                let number = *numbers.entry(target).or_insert(states.len());
                states.extend((number == states.len()).then_some(target));
                let literals = varying
                    .iter()
                    .map(|&number| terms.conditions[number].with_sign(letter >> number & 1 == 1));
                targets.entry(number).or_default().push(Formula::and(literals));
                self.design.spend(1 + varying.len(), self.entry)?;
            }
            if states.len() > limits::TRIGGER_STATES
                || terms.derivatives.len() > limits::FORMULA_SIZE
            {
                return Err(self.design.error(
                    self.entry,
                    format!(
                        "the trigger has more states than the limit of {}",
                        limits::TRIGGER_STATES
                    ),
                ));
            }
            edges.push(targets);
        }
        let variable =
            self.generate("trigger", Domain::Integer { low: 0, high: states.len() as i64 - 1 })?;
        let is_in: Vec<Formula> = (0..states.len())
            .map(|number| self.design.signals.has_value(variable, number as i64))
            .collect();
        let step = |(source, targets): (usize, BTreeMap<usize, Vec<Formula>>)| {
            let moves = targets.into_iter().map(|(target, letters)| {
                Formula::and([Formula::or(letters), is_in[target].delayed(1)])
            });
            is_in[source].implies(&Formula::or(moves))
        };
        self.require(DEFINITION, Timing::Initial, &is_in[0]);
        self.require(
            DEFINITION,
            Timing::Step,
            &Formula::and(edges.into_iter().enumerate().map(step)),
        );
        let settled =
            states.iter().zip(&is_in).filter(|(state, _)| !matches!(state, State::Owing(_)));
        self.require(duty, Timing::Justice, &Formula::or(settled.map(|(_, is_in)| is_in.clone())));
        Ok(())
    }
}
