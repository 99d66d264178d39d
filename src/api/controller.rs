//! A controller, and its runs.

use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use super::Trace;
use crate::circuit::Circuit;
use crate::control::{self, Watched, read_trace, typed_value};
use crate::effort::{Budget, Effort};
use crate::engine::Synthesized;
use crate::guard::guarded;
use crate::progress::Progress;
use crate::read;
use crate::report::controller::{self as report, page, simulation};
use crate::report::json::envelope;
use crate::spec::{Diagnostic, Error, Letter, Role, Spec, Variable};

/// The languages that a [`Controller`] can be written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControllerFormat {
    /// ASCII AIGER, as SYNTCOMP's tools read it.
    Aiger,
    /// One synthesizable module.
    Verilog,
    /// One file with `init` and `step`.
    C,
    /// One module with `init` and `step`.
    Python,
    /// A Mealy machine, if its states can be listed.
    Hoa,
    /// The circuit and its variables as plain data.
    Json,
}

/// The result of [`Specification::synthesize`](crate::Specification::synthesize). It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Controller {
    spec: Arc<Spec>,
    circuit: Arc<Circuit>,
    pub(crate) may_cheat: bool,
    watched: Arc<OnceLock<Result<Watched, Error>>>,
    progress: Progress,
}

/// A run of a [`Controller`], which more steps can be added to.
#[derive(Debug, Clone)]
pub struct Simulation {
    controller: Controller,
    run: control::Simulation,
}

impl Controller {
    pub(super) fn new(spec: &Arc<Spec>, built: Synthesized, progress: &Progress) -> Controller {
        let (spec, progress) = (spec.clone(), progress.clone());
        Controller {
            spec,
            circuit: Arc::new(built.circuit),
            may_cheat: built.may_cheat,
            watched: Arc::default(),
            progress,
        }
    }

    fn effort(&self, stage: &str) -> Rc<Effort> {
        self.progress.stage(stage);
        Rc::new(Effort::new(Budget::default(), self.progress.clone()))
    }

    fn watched(&self) -> Result<&Watched, Error> {
        let build = || guarded(|| Watched::new(&self.spec, &self.circuit));
        self.watched.get_or_init(build).as_ref().map_err(Error::clone)
    }

    /// The latches of its AIGER circuit.
    pub fn latch_count(&self) -> usize {
        report::outward(&self.spec, &self.circuit).latches().len()
    }

    /// The gates of its AIGER circuit.
    pub fn gate_count(&self) -> usize {
        report::outward(&self.spec, &self.circuit).gate_count()
    }

    /// Model-checks the circuit against the specification, without the code that built it.
    /// [`Error::Internal`] means that it fails, which is a bug in presume.
    pub fn verify(&self) -> Result<(), Error> {
        guarded(|| {
            control::verify(&self.spec, &self.circuit, self.effort("verifying the controller"))
        })
    }

    /// The text of a file that holds the controller.
    pub fn write(&self, format: ControllerFormat) -> Result<String, Error> {
        let spec = &*self.spec;
        self.progress.stage("writing the controller");
        guarded(|| match format {
            ControllerFormat::Aiger => Ok(report::aiger::write(spec, &self.circuit)),
            ControllerFormat::Hoa => report::hoa::write(spec, &self.circuit),
            ControllerFormat::Verilog => Ok(report::verilog::write(spec, self.watched()?)),
            ControllerFormat::C => Ok(report::c::write(spec, self.watched()?)),
            ControllerFormat::Python => Ok(report::python::write(spec, self.watched()?)),
            ControllerFormat::Json => {
                let fields = serde_json::json!({
                    "realizable": true,
                    "latches": self.latch_count(),
                    "gates": self.gate_count(),
                    "controller": report::json::controller(spec, self.watched()?),
                });
                Ok(format!("{}\n", envelope(&spec.source.name, fields)))
            }
        })
    }

    /// A run with no step yet.
    ///
    /// ```
    /// # use presume::{ReadOptions, Specification};
    /// let delay = b"G(request <-> X grant)";
    /// let spec = Specification::read("delay", delay, &ReadOptions::new().outputs(["grant"]))?;
    /// let mut run = spec.synthesize()?.expect("it is realizable").start()?;
    /// run.step([("request", "1")])?;
    /// assert_eq!(run.step([("request", "0")])?.value("grant", 0), Some("1"));
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn start(&self) -> Result<Simulation, Error> {
        self.on_letters(&[])
    }

    /// A run against a random environment that keeps its assumptions. One seed gives one run.
    pub fn simulate(&self, steps: usize, seed: u64) -> Result<Simulation, Error> {
        let run = guarded(|| {
            let (circuits, effort) = ((&*self.circuit, self.watched()?), self.effort("simulating"));
            Ok(control::Simulation::random(&self.spec, circuits, steps, seed, &effort))
        })?;
        Ok(Simulation { controller: self.clone(), run })
    }

    /// A run on the bytes of a CSV file with a column for each input. `name` is for messages.
    pub fn replay(&self, name: &str, csv: &[u8]) -> Result<Simulation, Error> {
        self.on_letters(&read_trace(&self.spec.signals, &read::decode(name, csv.to_vec())?)?)
    }

    pub(crate) fn on_letters(&self, inputs: &[Letter]) -> Result<Simulation, Error> {
        let run = control::Simulation::replay(&self.spec, self.watched()?, inputs);
        Ok(Simulation { controller: self.clone(), run })
    }
}

impl Simulation {
    /// Takes one step, and returns it as a trace of that one step. `inputs` has the name and the
    /// value of every input, as a [`Trace`] spells them.
    pub fn step<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Trace, Error> {
        let (spec, signals) = (&*self.controller.spec, &self.controller.spec.signals);
        let all = signals.variables().map(|id| &signals[id]).filter(|one| one.role == Role::Input);
        let (mut open, mut letter) = (all.collect::<Vec<&Variable>>(), vec![false; signals.len()]);
        for (name, value) in inputs {
            let Some(index) = open.iter().position(|one| one.spelling == name || one.name == name)
            else {
                let unknown = Diagnostic::new(format!("`{name}` is no input, or is given twice"));
                return Err(unknown.suggest(name, open.iter().map(|one| &*one.spelling)).into());
            };
            typed_value(open.remove(index), value, &mut letter).map_err(|expected| {
                Diagnostic::new(format!("`{name}` must be {expected}, not `{value}`"))
            })?;
        }
        if let Some(missing) = open.first() {
            return Err(
                Diagnostic::new(format!("the input `{}` has no value", missing.spelling)).into()
            );
        }
        self.run.step(spec, self.controller.watched()?, &letter);
        Ok(Trace::new(signals, &self.run.steps[self.run.steps.len() - 1..], None, None))
    }

    /// All the steps so far.
    pub fn trace(&self) -> Trace {
        Trace::new(&self.controller.spec.signals, &self.run.steps, None, None)
    }

    /// Each step at which a safety assumption has failed, with the line of that assumption.
    pub fn broken_assumptions(&self) -> Vec<(usize, usize)> {
        let line = |watch| report::json::watch_line(&self.controller.spec, watch);
        self.run.breaches.iter().filter_map(|(time, watch)| Some((*time, line(watch)?))).collect()
    }

    /// The table that the command line prints. Its wording may change.
    pub fn text(&self) -> String {
        simulation::text(&self.controller.spec, &self.run)
    }

    /// The report of `--format json`.
    pub fn json(&self) -> String {
        simulation::json(&self.controller.spec, &self.run).to_string()
    }

    /// One row for each step, which [`Controller::replay`] reads back.
    pub fn csv(&self) -> Result<String, Error> {
        simulation::csv(&self.controller.spec, &self.run)
    }

    /// A file for a waveform viewer.
    pub fn vcd(&self) -> Result<String, Error> {
        simulation::vcd(&self.controller.spec, &self.run)
    }

    /// A page on which the reader plays the environment, from the end of this run on.
    pub fn html(&self) -> Result<String, Error> {
        let (controller, steps) = (Some(self.controller.watched()?), &self.run.steps[..]);
        let content = page::Content {
            is_realizable: true,
            review: None,
            is_full_review: false,
            controller,
            steps,
        };
        guarded(|| page::write(&self.controller.spec, content))
    }

    pub(crate) fn may_be_unfair(&self) -> bool {
        self.run.may_be_unfair
    }
}
