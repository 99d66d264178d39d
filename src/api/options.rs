//! What a caller can choose.

use crate::job::{Depth, Form};
use crate::read::Options;
use crate::spec::Turn;

/// What a file does not say itself.
///
/// ```
/// let options = presume::ReadOptions::new().inputs(["request"]).moore(true);
/// let spec = presume::Specification::read("echo", b"G(request <-> grant)", &options)?;
/// assert_eq!(spec.outputs(), ["grant"]);
/// assert!(!spec.is_realizable()?);
/// # Ok::<(), presume::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ReadOptions(pub(crate) Options);

impl ReadOptions {
    /// No parameters, no signals named, and the environment moves first.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a parameter of a TLSF file.
    pub fn parameter(mut self, name: impl Into<String>, value: u32) -> Self {
        self.0.parameters.push((name.into(), value));
        self
    }

    /// Names the inputs of an LTL formula. Unless outputs are named too, all others are outputs.
    pub fn inputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.inputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Names the outputs of an LTL formula. Unless inputs are named too, all others are inputs.
    pub fn outputs(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.0.outputs = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Lets the system move first in each step, for LTL and HOA.
    pub fn moore(mut self, moore: bool) -> Self {
        self.0.turn = moore.then_some(Turn::Moore);
        self
    }

    /// In a slugs file, makes the system win from every start that `[SYS_INIT]` allows, as slugs's
    /// `--sysInitRoboticsSemantics` does.
    pub fn every_start(mut self, every_start: bool) -> Self {
        self.0.every_start = every_start;
        self
    }
}

/// What [`Specification::analyse_with`](crate::Specification::analyse_with) looks for.
#[derive(Debug, Clone)]
#[must_use]
pub struct AnalysisOptions {
    pub(super) form: Form,
    pub(super) most_repairs: usize,
    pub(super) signals: Option<Vec<String>>,
    pub(super) depth: Depth,
    pub(super) threads: Option<usize>,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        AnalysisOptions {
            form: Form::default(),
            most_repairs: 5,
            signals: None,
            depth: Depth::Full,
            threads: None,
        }
    }
}

impl AnalysisOptions {
    /// A readable promise over all signals, and up to five repairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form of the weakest promise. With [`Form::Exact`] there is no search for repairs.
    pub fn form(self, form: Form) -> Self {
        AnalysisOptions { form, ..self }
    }

    /// Finds only the conflicts and their choices, which is much quicker. There is then no
    /// [`assumption`](crate::Analysis::assumption), and there are no [`repairs`](crate::Analysis::repairs).
    pub fn choices_only(self) -> Self {
        self.depth(Depth::Choices)
    }

    pub(crate) fn depth(self, depth: Depth) -> Self {
        AnalysisOptions { depth, ..self }
    }

    /// With 1, the searches take turns. By default they use the cores that there are. The result is the same.
    pub fn threads(self, threads: usize) -> Self {
        AnalysisOptions { threads: Some(threads), ..self }
    }

    /// Offers at most this many repairs, and as many choices for each conflict. 0 skips their search.
    pub fn max_repairs(self, most_repairs: usize) -> Self {
        AnalysisOptions { most_repairs, ..self }
    }

    /// Assumptions may mention no inputs but these variables, buses or arrays.
    pub fn signals(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        AnalysisOptions { signals: Some(names.into_iter().map(Into::into).collect()), ..self }
    }
}
