//! Requirements, and how TLSF's sections combine them into one formula.

use super::{Formula, Op, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Initially,
    Preset,
    Require,
    Assert,
    Assume,
    Guarantee,
}

impl Section {
    pub const ALL: [Section; 6] = {
        use Section::*;
        [Initially, Preset, Require, Assert, Assume, Guarantee]
    };

    pub fn keyword(self) -> &'static str {
        ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME", "GUARANTEE"][self as usize]
    }

    pub fn is_assumption(self) -> bool {
        matches!(self, Section::Initially | Section::Require | Section::Assume)
    }

    /// Whether its entries hold at every step, without a written `G`.
    pub fn is_invariant(self) -> bool {
        matches!(self, Section::Require | Section::Assert)
    }
}

/// One conjunct of one entry of a section.
#[derive(Debug, Clone)]
pub struct Requirement {
    pub section: Section,
    /// Without the `G` that an invariant section adds.
    pub body: Formula,
    pub span: Span,
    /// The values of the enclosing big operators' variables, as in `i = 2`, or empty.
    pub instance: String,
    /// Whether the text at `span` says just `body`, and not more or less.
    pub is_verbatim: bool,
}

impl Requirement {
    /// What it says of a whole trace.
    pub fn formula(&self) -> Formula {
        if self.section.is_invariant() { self.body.always() } else { self.body.clone() }
    }
}

/// The sections of a specification, or of some of its requirements, each as one conjunction.
#[derive(Debug, Clone)]
pub struct Contract {
    sections: [Formula; 6],
    strict: bool,
}

impl Contract {
    pub fn new<'a>(requirements: impl IntoIterator<Item = &'a Requirement>, strict: bool) -> Self {
        let mut bodies: [Vec<Formula>; 6] = Default::default();
        for requirement in requirements {
            bodies[requirement.section as usize].push(requirement.body.clone());
        }
        Contract { sections: bodies.map(Formula::and), strict }
    }

    /// The same contract with one more entry.
    pub fn with(mut self, section: Section, body: Formula) -> Self {
        let entries = &mut self.sections[section as usize];
        *entries = Formula::and([entries.clone(), body]);
        self
    }

    /// What the system has to win.
    pub fn formula(&self) -> Formula {
        let [initially, preset, require, assert, assume, guarantee] = self.sections.clone();
        let premise = Formula::and([require.always(), assume]);
        let duties = if self.strict {
            Formula::and([
                assert.binary(Op::WeakUntil, &require.not()),
                premise.implies(&guarantee),
            ])
        } else {
            premise.implies(&Formula::and([assert.always(), guarantee]))
        };
        initially.implies(&Formula::and([preset, duties]))
    }

    pub fn assumptions(&self) -> Formula {
        let [initially, _, require, _, assume, _] = self.sections.clone();
        Formula::and([initially, require.always(), assume])
    }

    pub fn guarantees(&self) -> Formula {
        let [_, preset, _, assert, _, guarantee] = self.sections.clone();
        Formula::and([preset, assert.always(), guarantee])
    }
}
