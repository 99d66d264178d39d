//! Requirements, each with its section and its place in the source.

use super::{Formula, Span, VariableId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The author stated it as an assumption or a guarantee.
    Written,
    /// The author stated it as a rule of this monitor or counter, or of the array that starts with it.
    Rule(VariableId),
    /// It only defines a generated variable.
    Definition,
}

/// One conjunct of one entry of a section.
#[derive(Debug, Clone, PartialEq)]
pub struct Requirement {
    pub section: Section,
    /// Without the `G` that an invariant section adds.
    pub body: Formula,
    pub span: Span,
    /// All of the entry that it is a part of.
    pub entry: Span,
    pub origin: Origin,
    /// The values of the enclosing big operators' variables, as in `i = 2`, or empty.
    pub instance: String,
    /// Whether the text at `span` says just `body`, and not more or less.
    pub is_verbatim: bool,
}

impl Requirement {
    /// A written one that is all of its entry, and not verbatim.
    pub fn new(section: Section, body: Formula, span: Span) -> Requirement {
        let (entry, origin, instance) = (span, Origin::Written, String::new());
        Requirement { section, body, span, entry, origin, instance, is_verbatim: false }
    }

    /// Whether both are parts of what the user reads as one line, as the halves of Spectra's `alw` are.
    pub fn is_same_line(&self, other: &Requirement) -> bool {
        (self.span, self.origin, &self.instance) == (other.span, other.origin, &other.instance)
    }

    /// What it says of a whole trace.
    pub fn formula(&self) -> Formula {
        if self.section.is_invariant() { self.body.always() } else { self.body.clone() }
    }
}
