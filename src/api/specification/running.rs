//! How each job gets its engine, and what the program needs beyond the public interface.

use std::rc::Rc;
use std::sync::Arc;

use super::Specification;
use crate::api::{Analysis, AnalysisOptions, Check, Explanation, Judgement};
use crate::effort::{Budget, Effort};
use crate::engine::explicit::Explicit;
use crate::engine::{self, Backend, Engine, Verdict};
use crate::explain::{MOST_CONFLICTS, explain};
use crate::guard::guarded;
use crate::job::{self, Findings, Form, Request};
use crate::progress::Progress;
use crate::read::{self, Format, Options, Reader};
use crate::repair::judge_in_full;
use crate::spec::{Diagnostic, Error, Role, Source, Spec, VariableId};
use crate::write::Patch;

impl Specification {
    pub(crate) fn new(spec: Spec, format: Format, options: &Options) -> Specification {
        let (backend, progress) = Default::default();
        Specification {
            spec: Arc::new(spec),
            format,
            options: options.clone(),
            backend,
            progress,
            leaks: false,
            is_realizable: None,
        }
    }

    pub(crate) fn for_one_job(self, progress: Progress) -> Self {
        Specification { progress, leaks: true, ..self }
    }

    pub(crate) fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Whether its sets are better told as conditions. What a release listed as vertices still is.
    pub(crate) fn has_symbolic_templates(&self) -> bool {
        let is_released = !matches!(self.format, Format::Spectra | Format::Slugs);
        self.backend.is_symbolic_for(&self.spec)
            && (self.backend == Backend::Symbolic || !is_released)
    }

    /// Runs what needs every state listed. For a large design that is soon given up.
    pub(crate) fn with_states<T: Send>(
        &self,
        work: impl FnOnce(&Explicit) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        guarded(|| {
            let effort = Rc::new(Effort::new(Budget::default(), self.progress.clone()));
            let most =
                if self.has_symbolic_templates() { effort.budget.listing } else { usize::MAX };
            let listed = effort.within(most, || work(&Explicit::new(&self.spec, effort.clone())));
            listed.unwrap_or_else(|| {
                Err(Error::Limit("the design has too many states to write them all".into()))
            })
        })
    }

    pub(crate) fn with_engine<T: Send>(
        &self,
        work: impl FnOnce(&dyn Engine) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        guarded(|| {
            let engine = engine::open(&self.spec, self.backend, self.progress.clone())?;
            let result = work(&*engine);
            if self.leaks {
                std::mem::forget(engine);
            }
            result
        })
    }

    /// Whether either back end may be the quicker with its verdict.
    pub(crate) fn is_contested(&self) -> bool {
        self.backend == Backend::Automatic && matches!(self.format, Format::Tlsf | Format::Ltl)
    }

    /// The same specification with its verdict, from the back end that was not chosen for it.
    pub(crate) fn decided_by_other_backend(self) -> Result<(Self, bool), Error> {
        let is_symbolic = self.backend.is_symbolic_for(&self.spec);
        let other = if is_symbolic { Backend::Explicit } else { Backend::Symbolic };
        let verdict = self.clone().with_backend(other).is_realizable()?;
        Ok((Specification { is_realizable: Some(verdict), ..self }, verdict))
    }

    /// What follows a positive verdict gets a fresh engine, so it cannot depend on who found that.
    fn with_verdict<T: Send>(
        &self,
        work: impl FnOnce(&dyn Engine, bool) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.with_engine(|engine| match self.is_realizable {
            Some(verdict) => work(engine, verdict),
            None => match engine.is_realizable()? {
                true if self.is_contested() && !self.spec.assumptions().is_empty() => {
                    self.with_engine(|fresh| work(fresh, true))
                }
                verdict => work(engine, verdict),
            },
        })
    }

    /// `provisional` is told of a positive verdict before the warning is looked for.
    pub(crate) fn check_reporting(
        &self,
        provisional: &(dyn Fn(&Check) + Sync),
    ) -> Result<Check, Error> {
        self.with_verdict(|engine, is_realizable| {
            let wrapped = |check: &job::Check| Check::new(&self.spec, check);
            Ok(wrapped(&job::check(engine, is_realizable, &|check| provisional(&wrapped(check)))?))
        })
    }

    pub(crate) fn analyse_reporting(
        &self,
        options: &AnalysisOptions,
        milestones: &(dyn Fn(&Findings) + Sync),
    ) -> Result<Analysis, Error> {
        let inputs =
            options.signals.as_deref().map(|names| self.named_inputs(names)).transpose()?;
        self.with_verdict(|engine, is_realizable| {
            let AnalysisOptions { form, most_repairs, depth, threads, .. } = *options;
            let threads =
                threads.or_else(|| Some(std::thread::available_parallelism().ok()?.get()));
            let request = Request {
                form,
                depth,
                most_repairs,
                inputs,
                reader: &self.reader(),
                is_parallel: threads.is_some_and(|count| count > 1),
                with_engine: &|task| self.with_engine(task),
            };
            let findings = job::analyse(engine, is_realizable, &request, milestones)?;
            engine.stage("writing the report");
            Analysis::new(self, findings)
        })
    }

    pub(crate) fn explain_reporting(
        &self,
        milestones: &(dyn Fn(&Findings) + Sync),
    ) -> Result<Explanation, Error> {
        self.with_verdict(|engine, is_realizable| {
            let findings = job::decide(engine, is_realizable, Form::Readable, milestones)?;
            let verdict = findings.verdict.unwrap_or(Verdict::Unrealizable);
            Ok(Explanation::new(
                &self.spec,
                verdict,
                findings,
                explain(engine, verdict, MOST_CONFLICTS)?,
            ))
        })
    }

    /// `origin` is what errors call the text of an assumption.
    pub(crate) fn examine_named(
        &self,
        origin: &str,
        assumptions: &[&str],
    ) -> Result<Judgement, Error> {
        let texts: Vec<_> =
            assumptions.iter().map(|&text| Source::from_text(origin, text.into())).collect();
        let (extended, formula) = guarded(|| Ok(read::assumptions(&self.spec, &texts)?))?;
        let whole =
            Specification { spec: extended.map_or(self.spec.clone(), Arc::new), ..self.clone() };
        whole.with_engine(|engine| {
            engine.stage("judging the assumption");
            Ok(Judgement::new(&whole.spec, &formula, &judge_in_full(engine, &formula)?))
        })
    }

    fn named_inputs(&self, names: &[String]) -> Result<Vec<VariableId>, Error> {
        let signals = &self.spec.signals;
        let names_of = |id: VariableId| {
            let variable = &signals[id];
            [
                variable.name.as_str(),
                variable.spelling.as_str(),
                variable.element().map_or(&*variable.name, |(array, _)| array),
            ]
        };
        let inputs = signals.variables().filter(|&id| signals[id].role == Role::Input);
        for name in names {
            if !inputs.clone().any(|id| names_of(id).contains(&name.as_str())) {
                let unknown =
                    Diagnostic::new(format!("`{name}` is not an input of the specification"));
                return Err(unknown.suggest(name, inputs.flat_map(names_of)).into());
            }
        }
        Ok(inputs
            .filter(|&id| names.iter().any(|name| names_of(id).contains(&name.as_str())))
            .collect())
    }

    pub(crate) fn reader(&self) -> Reader {
        Reader { format: self.format, options: self.options.clone() }
    }

    /// The same file with another text, read as this one was.
    pub(crate) fn with_text(&self, text: String) -> Result<Specification, Error> {
        let spec = guarded(|| Ok(self.reader().reread(&self.spec, text)?))?;
        Ok(Specification { spec: Arc::new(spec), is_realizable: None, ..self.clone() })
    }

    /// The source after the change, read from scratch, and solved again if that must be a win.
    pub(in crate::api) fn changed(
        &self,
        patch: &Patch,
        must_suffice: bool,
    ) -> Result<Specification, Error> {
        if self.spec.contract().is_none() {
            return Err(Diagnostic::new(
                "the input is an automaton, which has no formula to repair",
            )
            .into());
        }
        let changed =
            self.with_text(guarded(|| Ok(patch.text(&self.spec)?))?).map_err(|error| {
                Error::Internal(format!("the repaired file cannot be read: {error}"))
            })?;
        self.progress.stage("solving the repaired file");
        if must_suffice
            && !changed.with_engine(|engine| engine.system_wins(&engine.spec().game()))?
        {
            return Err(Error::Internal("the repaired file is not realizable".into()));
        }
        Ok(changed)
    }
}
