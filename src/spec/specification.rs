//! A specification as read, whatever its format was.

use std::sync::Arc;

use super::{
    Contract, Diagnostic, ExplicitAutomaton, Requirement, Role, Section, Signals, Source, Span,
};

/// Who moves first in each step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// The environment, so the system sees this step's inputs.
    Mealy,
    /// The system.
    Moore,
}

impl Turn {
    /// The signals that are set first in a step.
    pub fn first(self) -> Role {
        if self == Turn::Mealy { Role::Input } else { Role::Output }
    }
}

#[derive(Debug, Clone)]
pub enum Body {
    Requirements(Vec<Requirement>),
    Automaton(ExplicitAutomaton),
}

/// Where a TLSF file can be edited without disturbing the rest of it.
#[derive(Debug, Clone, Default)]
pub struct TlsfLayout {
    /// The default of each parameter that was overridden, and the value given.
    pub overrides: Vec<(Span, u32)>,
    /// Each section from its keyword to its closing brace.
    pub sections: Vec<(Section, Span)>,
    /// Where the last entry of a section ends, if no `;` follows it.
    pub unterminated: Vec<usize>,
    /// The offset of the brace that closes `MAIN`.
    pub main_end: usize,
}

#[derive(Debug, Clone)]
pub struct Spec {
    pub source: Arc<Source>,
    pub title: String,
    pub description: String,
    pub signals: Signals,
    pub turn: Turn,
    pub strict: bool,
    pub body: Body,
    /// Present if the source is TLSF.
    pub layout: Option<TlsfLayout>,
    pub warnings: Vec<Diagnostic>,
}

impl Spec {
    /// A specification with no title, no warnings and non-strict semantics.
    pub fn new(source: &Arc<Source>, signals: Signals, turn: Turn, body: Body) -> Spec {
        Spec {
            source: source.clone(),
            title: String::new(),
            description: String::new(),
            signals,
            turn,
            strict: false,
            body,
            layout: None,
            warnings: Vec::new(),
        }
    }

    /// Empty for an automaton.
    pub fn requirements(&self) -> &[Requirement] {
        match &self.body {
            Body::Requirements(requirements) => requirements,
            Body::Automaton(_) => &[],
        }
    }

    pub fn assumptions(&self) -> Vec<&Requirement> {
        self.requirements().iter().filter(|entry| entry.section.is_assumption()).collect()
    }

    pub fn guarantees(&self) -> Vec<&Requirement> {
        self.requirements().iter().filter(|entry| !entry.section.is_assumption()).collect()
    }

    /// `None` for an automaton.
    pub fn contract(&self) -> Option<Contract> {
        match &self.body {
            Body::Requirements(requirements) => Some(Contract::new(requirements, self.strict)),
            Body::Automaton(_) => None,
        }
    }

    /// All the declared assumptions, with only these guarantees.
    pub fn contract_with(&self, guarantees: &[&Requirement]) -> Contract {
        Contract::new(self.assumptions().into_iter().chain(guarantees.iter().copied()), self.strict)
    }
}
