//! A specification as read, whatever its format was.

use std::sync::Arc;

use super::{
    Contract, Diagnostic, ExplicitAutomaton, Formula, Language, Op, Origin, Requirement, Role,
    Section, Signals, Source, Span,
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
    /// If the source is LTL: where its assumptions are, if it has any, and where its guarantees.
    pub sides: [Option<Span>; 2],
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
            sides: [None; 2],
            warnings: Vec::new(),
        }
    }

    /// The same with its ranges as requirements, for a language that has only signals.
    pub fn over_bits(&self) -> Spec {
        let mut spec = self.clone();
        if let Body::Requirements(requirements) = &mut spec.body {
            for (role, first, later) in [
                (Role::Input, Section::Initially, Section::Require),
                (Role::Output, Section::Preset, Section::Assert),
            ] {
                for range in self.signals.ranges(role) {
                    let both = [(first, range.clone()), (later, range.delayed(1))];
                    requirements.extend(
                        both.map(|(section, body)| {
                            Requirement::new(section, body, Span::default())
                        }),
                    );
                }
            }
        }
        spec.signals.language = Language::Tlsf;
        spec
    }

    /// If one guarantee is `A -> G` with lasting assumptions in `A`, as generated files have it: the
    /// same with `A` declared. Its game is easier, since `A` then excuses the other guarantees too.
    pub fn with_inner_assumptions(&self) -> Option<Spec> {
        let is_contract = |one: &&Requirement| {
            let is_lasting = |part: &Formula| part.op() == Op::Always;
            one.section == Section::Guarantee
                && one.body.op() == Op::Implies
                && one.body.args()[0].conjuncts().iter().any(is_lasting)
        };
        let [inner] = Vec::from_iter(self.requirements().iter().filter(is_contract))[..] else {
            return None;
        };
        let opened = |one: &Requirement| -> Vec<Requirement> {
            if !std::ptr::eq(one, inner) {
                return vec![one.clone()];
            }
            let sides = [Section::Assume, Section::Guarantee].into_iter().zip(one.body.args());
            let parts = sides.flat_map(|(section, side)| {
                side.conjuncts().into_iter().map(move |body| (section, body))
            });
            parts
                .map(|(section, body)| Requirement {
                    section,
                    body,
                    is_verbatim: false,
                    ..one.clone()
                })
                .collect()
        };
        let body = Body::Requirements(self.requirements().iter().flat_map(opened).collect());
        self.assumptions().is_empty().then(|| Spec { body, ..self.clone() })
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

    /// Those that the author wrote.
    pub fn guarantees(&self) -> Vec<&Requirement> {
        let written = self.requirements().iter().filter(|entry| entry.origin == Origin::Written);
        written.filter(|entry| !entry.section.is_assumption()).collect()
    }

    /// The rules of monitors and counters, and the definitions of generated variables.
    pub fn definitions(&self) -> Vec<&Requirement> {
        self.requirements().iter().filter(|entry| entry.origin != Origin::Written).collect()
    }

    /// The game of the whole specification.
    pub fn game(&self) -> Contract {
        self.contract().unwrap_or_else(Contract::of_automaton)
    }

    /// The game of some written requirements, with all the definitions.
    pub fn game_of<'r>(&'r self, written: impl IntoIterator<Item = &'r Requirement>) -> Contract {
        Contract::new(self.definitions().into_iter().chain(written), self.strict)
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
        self.game_of(self.assumptions().into_iter().chain(guarantees.iter().copied()))
    }
}
