//! Conjunctions of literals over a few consecutive steps.

use crate::automaton::{Label, Store};
use crate::spec::{Formula, Lasso, Letter, SignalId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// Steps after the start of the window.
    pub offset: usize,
    pub signal: SignalId,
    pub value: bool,
}

pub type Window = Vec<Literal>;

impl Literal {
    pub fn now(&self) -> Formula {
        Formula::literal(self.signal, self.value)
    }

    /// In BDDs over windows, all variables of one step come before those of the next.
    pub fn bdd(&self, store: &Store) -> Label {
        store.labels.literal(
            self.offset * store.alphabet.len() + store.alphabet.variable(self.signal),
            self.value,
        )
    }

    pub fn of_variable(store: &Store, variable: usize, value: bool) -> Literal {
        let count = store.alphabet.len();
        Literal { offset: variable / count, signal: store.alphabet.signal(variable % count), value }
    }
}

/// All that `letters` say of `signals`.
pub fn describing<'l>(
    letters: impl IntoIterator<Item = &'l Letter>,
    signals: &[SignalId],
) -> Window {
    let step = |(offset, letter): (usize, &'l Letter)| {
        signals.iter().map(move |&signal| Literal { offset, signal, value: letter[signal.index()] })
    };
    letters.into_iter().enumerate().flat_map(step).collect()
}

/// The same for the `length` steps of `trace` from `time` on.
pub fn of_trace(trace: &Lasso, time: usize, length: usize, signals: &[SignalId]) -> Window {
    describing((time..time + length).map(|time| trace.at(time)), signals)
}

/// Of literals that belong to several windows, those with the tag `wanted`.
pub fn part<T: PartialEq>(pieces: &[(T, Literal)], wanted: T) -> Window {
    pieces.iter().filter(|(tag, _)| *tag == wanted).map(|&(_, literal)| literal).collect()
}

pub fn last_offset(window: &[Literal]) -> usize {
    window.iter().map(|literal| literal.offset).max().unwrap_or(0)
}

/// Without empty steps at its start.
pub fn aligned(window: &[Literal]) -> Window {
    let first = window.iter().map(|literal| literal.offset).min().unwrap_or(0);
    window.iter().map(|&literal| Literal { offset: literal.offset - first, ..literal }).collect()
}

/// As `a && X (b && X c)`.
pub fn formula(window: &[Literal]) -> Formula {
    let mut sorted = window.to_vec();
    sorted.sort_unstable();
    (0..=last_offset(window)).rev().fold(Formula::constant(true), |later, offset| {
        let now = sorted.iter().filter(|literal| literal.offset == offset).map(Literal::now);
        Formula::and(now.chain([later.delayed(1)]))
    })
}

pub fn bdd(store: &Store, window: &[Literal]) -> Label {
    let mut literals: Vec<&Literal> = window.iter().collect();
    literals.sort_by_key(|literal| (literal.offset, store.alphabet.variable(literal.signal)));
    store.labels.all(literals.into_iter().rev().map(|literal| literal.bdd(store)))
}

/// The letters that the window allows at one of its steps.
pub fn step(store: &Store, window: &[Literal], offset: usize) -> Label {
    let here: Window = window.iter().filter(|literal| literal.offset == offset).copied().collect();
    bdd(store, &aligned(&here))
}
