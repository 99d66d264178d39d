//! Specifications, their verdicts and their assumptions.

use crate::engine::{Engine, Properties, Verdict};
use crate::guard::guarded;
use crate::job::{Form, analyse};
use crate::progress::Progress;
use crate::read::{self, Format, Input, Options};
use crate::repair::judge;
use crate::report::json::Json;
use crate::report::text;
use crate::spec::{Diagnostic, Error, Formula, Role, Source, Spec};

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
pub struct ReadOptions(Options);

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
        self.0.moore = moore;
        self
    }
}

/// A specification in TLSF, LTL or extended HOA. It can be shared between threads.
#[derive(Debug, Clone)]
pub struct Specification(Spec);

impl Specification {
    /// Reads the bytes of a file, whose format and encoding are detected. `name` is for messages.
    ///
    /// ```
    /// use presume::{Error, ReadOptions, Specification};
    ///
    /// let options = ReadOptions::new().inputs(["a"]);
    /// let Err(Error::Input(fault)) = Specification::read("typo.ltl", b"G(a -> )", &options) else {
    ///     panic!("the conclusion is missing");
    /// };
    /// assert_eq!((fault.line(), fault.column()), (Some(1), Some(8)));
    /// ```
    pub fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Specification, Error> {
        guarded(|| {
            let source = read::decode(name, bytes.to_vec())?;
            match read::read(&source, Format::detect(&source), &options.0)? {
                Input::Specification(spec) => Ok(Specification(spec)),
                Input::Game(_) => {
                    Err(Diagnostic::new(format!("{name} is a PGSolver game, not a specification"))
                        .into())
                }
            }
        })
    }

    /// The signals that the environment sets. Bit 0 of a bus `r` is `r_0`.
    pub fn inputs(&self) -> Vec<&str> {
        self.0.signals.names(Role::Input)
    }

    /// The signals that the system sets.
    pub fn outputs(&self) -> Vec<&str> {
        self.0.signals.names(Role::Output)
    }

    /// What looks like a slip in the input, such as a signal that is never used.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    fn with_engine<T: Send>(
        &self,
        work: impl FnOnce(&dyn Engine) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        guarded(|| work(&*crate::engine::open(&self.0, Default::default(), Progress::default())?))
    }

    /// Whether the system wins. This is much cheaper than [`Specification::analyse`].
    pub fn is_realizable(&self) -> Result<bool, Error> {
        self.with_engine(|engine| engine.is_realizable())
    }

    /// The verdict, and for an unrealizable specification what the environment must promise.
    pub fn analyse(&self, form: Form) -> Result<Analysis, Error> {
        self.with_engine(|engine| {
            let (spec, findings) = (engine.spec(), analyse(engine, form, &|_| {})?);
            let assumption = findings.assumption.as_ref().map(|finding| Assumption {
                ltl: finding.clauses().map(|clauses| spec.signals.ltl(&Formula::and(clauses))),
                clauses: finding
                    .clauses()
                    .iter()
                    .flatten()
                    .map(|clause| spec.signals.ltl(clause))
                    .collect(),
                properties: finding.properties,
            });
            Ok(Analysis {
                verdict: findings
                    .verdict
                    .ok_or_else(|| Error::Internal("the analysis ended with no verdict".into()))?,
                assumption,
                text: text::findings(spec, &findings, false),
                json: Json(spec).findings(&findings, false).to_string(),
            })
        })
    }

    /// The four properties of an assumption in Spot's syntax.
    ///
    /// ```
    /// # use presume::{ReadOptions, Specification};
    /// let door = b"G(open -> safe) & G(request -> F open)";
    /// let spec = Specification::read("door", door, &ReadOptions::new().outputs(["open"]))?;
    /// let always_safe = spec.judge("G safe")?;
    /// assert!(always_safe.sufficient && !always_safe.permissive);
    /// assert!(spec.judge("G(request -> F safe)")?.all_hold());
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn judge(&self, assumption: &str) -> Result<Properties, Error> {
        self.with_engine(|engine| {
            let formula = read::read_over(
                &Source::from_text("assumption", assumption.into()),
                &engine.spec().signals,
            )?;
            Ok(judge(engine, &formula)?.properties())
        })
    }
}

/// The result of [`Specification::analyse`].
#[derive(Debug, Clone)]
pub struct Analysis {
    verdict: Verdict,
    assumption: Option<Assumption>,
    text: String,
    json: String,
}

impl Analysis {
    /// Whether the specification is realizable, and if not, whether an assumption can help.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Present exactly if the verdict is [`Verdict::Unrealizable`].
    pub fn assumption(&self) -> Option<&Assumption> {
        self.assumption.as_ref()
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report of `--format json`, which also holds the exact assumption and any warnings.
    pub fn json(&self) -> &str {
        &self.json
    }
}

/// What the environment must promise.
#[derive(Debug, Clone)]
pub struct Assumption {
    ltl: Option<String>,
    clauses: Vec<String>,
    properties: Properties,
}

impl Assumption {
    /// In Spot's syntax. `None` for the exact assumption, which has no formula.
    pub fn ltl(&self) -> Option<&str> {
        self.ltl.as_deref()
    }

    /// The conjuncts of [`Assumption::ltl`].
    pub fn clauses(&self) -> &[String] {
        &self.clauses
    }

    /// As computed for the formula, or for the exact assumption if there is none.
    pub fn properties(&self) -> Properties {
        self.properties
    }
}
