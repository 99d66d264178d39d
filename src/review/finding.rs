//! What a review finds.

use serde::Serialize;

use crate::spec::{
    Contract, Formula, Lasso, Letter, Origin, Requirement, SignalId, Span, Spec, VariableId,
};

/// What is doubtful about a realizable specification. A run is one that keeps the assumptions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FindingKind {
    /// The system can win and never give an output some value, or never meet a guarantee's premise.
    Avoidable,
    /// No winning system does so on any run.
    Impossible,
    /// From some position, the system can make assumptions fail while it keeps its invariants.
    Breakable,
    /// The specification is realizable without an assumption.
    Unneeded,
    /// The assumptions and the other guarantees imply a guarantee.
    Redundant,
}

impl FindingKind {
    /// Whether it usually means that the specification is wrong.
    pub fn is_serious(self) -> bool {
        self <= FindingKind::Breakable
    }

    /// As in JSON and SARIF.
    pub fn name(self) -> &'static str {
        ["avoidable", "impossible", "breakable", "unneeded", "redundant"][self as usize]
    }
}

/// An assumption or a guarantee as its author wrote it, with all its conjuncts and instances.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry(pub Vec<Requirement>);

impl Entry {
    /// The assumptions, or else the guarantees, in the order of the source.
    pub fn all(spec: &Spec, assumptions: bool) -> Vec<Entry> {
        let mut written = if assumptions { spec.assumptions() } else { spec.guarantees() };
        written.retain(|one| one.origin == Origin::Written);
        written.sort_by_key(|one| one.entry.start);
        let whole = |parts: &[&Requirement]| Entry(parts.iter().copied().cloned().collect());
        written.chunk_by(|a, b| a.entry == b.entry).map(whole).collect()
    }

    /// The game of the whole specification without these entries.
    pub fn game_without(spec: &Spec, dropped: &[&Entry]) -> Contract {
        let is_dropped = |one: &Requirement| {
            let is_in = |entry: &&Entry| entry.span() == one.entry && entry.0.contains(one);
            dropped.iter().any(is_in)
        };
        Contract::new(spec.requirements().iter().filter(|one| !is_dropped(one)), spec.strict)
    }

    pub fn span(&self) -> Span {
        self.0.first().map_or(Span::default(), |part| part.entry)
    }

    pub fn line(&self, spec: &Spec) -> usize {
        spec.source.line_of(self.span().start)
    }

    pub fn formula(&self) -> Formula {
        Formula::and(self.0.iter().map(Requirement::formula))
    }

    /// Whether it only says that a TLSF bus holds a value of its type, which no line states.
    pub fn is_implicit(&self, spec: &Spec) -> bool {
        let is_around = |section: Span| (section.start..section.end).contains(&self.span().start);
        (spec.layout.as_ref())
            .is_some_and(|layout| !layout.sections.iter().any(|section| is_around(section.1)))
    }
}

#[derive(Debug, Clone)]
pub enum Subject {
    /// An output, and one of [`crate::spec::Variable::values`].
    Value(VariableId, i64),
    /// The premise of the first line. It is `None` if the line's instances have different ones.
    Premise(Option<Formula>),
    /// The lines themselves.
    Lines,
    /// Assumptions that no run keeps beside the system's invariants.
    Contradiction,
}

/// What a play is evidence of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shows {
    /// A winning system allows this run, on which the subject never happens.
    Absence,
    /// The subject happens on this good trace, which no winning system allows.
    Gamble,
    /// After these steps, the system can make the assumptions fail.
    Position,
    /// The system makes the assumptions fail.
    Breach,
    /// The assumption fails on this run, and every other line holds.
    Harmless,
}

#[derive(Debug, Clone)]
pub struct Run {
    pub shows: Shows,
    pub steps: Vec<Letter>,
    /// `None` if it only leads to a position.
    pub loop_start: Option<usize>,
    /// Only the first mover has chosen in the last step.
    pub ends_in_mid_step: bool,
    /// The signals that are worth showing.
    pub signals: Vec<SignalId>,
}

impl Run {
    pub fn endless(shows: Shows, trace: Lasso, signals: Vec<SignalId>) -> Run {
        let (steps, loop_start) = (trace.steps, Some(trace.loop_start));
        Run { shows, steps, loop_start, ends_in_mid_step: false, signals }
    }
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub kind: FindingKind,
    pub subject: Subject,
    /// The lines that it is about. For a value, these are the guarantees that name the output.
    pub lines: Vec<Entry>,
    /// For [`FindingKind::Impossible`], a minimal set of guarantees that makes it so, if the budget
    /// allowed the search.
    pub causes: Vec<Entry>,
    pub play: Option<Run>,
}

#[derive(Debug, Clone, Default)]
pub struct Review {
    pub findings: Vec<Finding>,
    /// The system can win by making the assumptions fail on every run, so it can avoid anything.
    pub is_vacuous: bool,
    /// False if a budget or a limit ended it, so that there may be more.
    pub is_complete: bool,
}

impl Review {
    pub fn has_serious(&self) -> bool {
        self.findings.iter().any(|finding| finding.kind.is_serious())
    }
}

/// Each signal of the entries once.
pub fn signals_of<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> Vec<SignalId> {
    Formula::and(entries.into_iter().map(Entry::formula)).signals()
}
