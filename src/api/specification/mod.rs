//! A specification, and the jobs that can be done on it.

mod reviewing;
mod running;
mod synthesizing;

use std::sync::Arc;

use super::convert::{convert, convert_states};
use super::{Analysis, AnalysisOptions, Check, Explanation, Judgement, ReadOptions, Target};
use crate::engine::{Backend, Properties};
use crate::guard::guarded;
use crate::job::Form;
use crate::progress::{Event, Progress};
use crate::read::{self, Format, Input, Options};
use crate::spec::{Diagnostic, Error, Role, Spec};

/// A specification in any of the formats that presume reads. It is cheap to clone, and can be
/// shared between threads.
#[derive(Debug, Clone)]
pub struct Specification {
    spec: Arc<Spec>,
    format: Format,
    options: Options,
    backend: Backend,
    progress: Progress,
    /// The process ends with the job, and need not wait while memory is freed.
    leaks: bool,
    /// The verdict, if the other back end has found it.
    is_realizable: Option<bool>,
}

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
            let format = Format::detect(&source);
            match read::read(&source, format, &options.0)? {
                Input::Specification(spec) => Ok(Specification::new(spec, format, &options.0)),
                Input::Game(_) => {
                    Err(Diagnostic::new(format!("{name} is a PGSolver game, not a specification"))
                        .into())
                }
            }
        })
    }

    /// The signals that the environment sets. Bit 0 of a bus `r` is `r_0`.
    pub fn inputs(&self) -> Vec<&str> {
        self.spec.signals.names(Role::Input)
    }

    /// The signals that the system sets.
    pub fn outputs(&self) -> Vec<&str> {
        self.spec.signals.names(Role::Output)
    }

    /// What looks like a slip in the input, such as a signal that is never used.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.spec.warnings
    }

    /// Solves games with this back end, and not with the one that suits the specification.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Specification { backend, ..self }
    }

    /// Calls `listener` with a few words whenever a job begins another stage.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let progress = Progress::new(move |event| match event {
            Event::Stage(stage) => listener(&stage),
            Event::Counts(_) => {}
        });
        Specification { progress, ..self }
    }

    /// The bytes of its file, in the encoding that it was read in.
    pub fn source(&self) -> Vec<u8> {
        read::encode(&self.spec.source.text, self.spec.source.encoding)
    }

    /// Whether the system wins. This is much cheaper than [`Specification::analyse`].
    pub fn is_realizable(&self) -> Result<bool, Error> {
        self.with_engine(|engine| engine.is_realizable())
    }

    /// The same, with a warning if the system wins only because the assumptions cannot be kept.
    pub fn check(&self) -> Result<Check, Error> {
        self.check_reporting(&|_| {})
    }

    /// The verdict, what the environment must promise, and up to five repairs.
    pub fn analyse(&self, form: Form) -> Result<Analysis, Error> {
        self.analyse_with(&AnalysisOptions::new().form(form))
    }

    /// The same, with every choice that the command line has.
    pub fn analyse_with(&self, options: &AnalysisOptions) -> Result<Analysis, Error> {
        self.analyse_reporting(options, &|_| {})
    }

    /// Which requirements conflict, and how the environment wins.
    ///
    /// ```
    /// # use presume::{ReadOptions, Specification};
    /// let door = b"G(open -> safe)\n& G(request -> F open)\n& G(lamp <-> open)";
    /// let spec = Specification::read("door", door, &ReadOptions::new().outputs(["open", "lamp"]))?;
    /// let explanation = spec.explain()?;
    /// let conflict = &explanation.conflicts()[0];
    /// assert_eq!(conflict.lines(), [1, 2]);
    /// assert_eq!(conflict.plays()[0].value("request", 0), Some("1"));
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn explain(&self) -> Result<Explanation, Error> {
        self.explain_reporting(&|_| {})
    }

    /// The specification in another language, unless that would change its meaning.
    pub fn convert(&self, target: Target) -> Result<String, Error> {
        match target {
            Target::Hoa | Target::PgSolver => {
                self.with_states(|engine| convert_states(engine, target))
            }
            _ => guarded(|| convert(&self.spec, target)),
        }
    }

    /// The four properties of an assumption, in Spot's syntax or the file's own language.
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
        Ok(self.examine([assumption])?.properties())
    }

    /// The same for the conjunction of several assumptions, with a witness for each property that fails.
    pub fn examine<'a>(
        &self,
        assumptions: impl IntoIterator<Item = &'a str>,
    ) -> Result<Judgement, Error> {
        self.examine_named("assumption", &Vec::from_iter(assumptions))
    }
}
