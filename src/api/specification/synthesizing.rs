//! The controller of a realizable specification, and the page that lets the reader play against it.

use super::Specification;
use crate::api::Controller;
use crate::control::{self, Watched};
use crate::engine::{Backend, Engine};
use crate::report::controller::page::{self, Content};
use crate::review::{self, Review};
use crate::spec::Error;

/// The work for the controller on a page that was asked for as a report.
const FOR_A_PAGE: usize = 150_000_000;

/// The work of the first turn of a back end.
const FIRST_TURN: usize = 60_000_000;

/// What has to fit into the turn of a back end.
#[derive(Clone, Copy)]
pub enum Turn {
    /// All of the job, which then need not solve its game twice.
    Whole,
    /// The verdict. The job then goes on with that back end.
    Verdict,
}

impl Specification {
    /// A controller that meets the specification, or `None` if it is not realizable.
    ///
    /// ```
    /// # use presume::{ControllerFormat, ReadOptions, Specification};
    /// let options = ReadOptions::new().outputs(["grant"]);
    /// let spec = Specification::read("echo", b"G(request <-> grant)", &options)?;
    /// let controller = spec.synthesize()?.expect("it is realizable");
    /// controller.verify()?;
    /// let aiger = controller.write(ControllerFormat::Aiger)?;
    /// assert_eq!(aiger, "aag 1 1 0 1 0\n2\n2\ni0 request\no0 grant\n");
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn synthesize(&self) -> Result<Option<Controller>, Error> {
        let built = self.with_quicker_engine(Turn::Whole, control::synthesize)?;
        Ok(built.map(|built| Controller::new(&self.spec, built, &self.progress)))
    }

    /// Where either back end may be the only one to get a verdict, the two take turns with growing
    /// budgets. Those count work and not time, so one input always gets the same one.
    pub(super) fn with_quicker_engine<T: Send>(
        &self,
        first: Turn,
        work: impl Fn(&dyn Engine) -> Result<T, Error> + Sync,
    ) -> Result<T, Error> {
        if !self.is_contested() {
            return self.with_engine(&work);
        }
        let is_symbolic = self.backend.is_symbolic_for(&self.spec);
        let mut backends = if is_symbolic {
            [Backend::Symbolic, Backend::Explicit]
        } else {
            [Backend::Explicit, Backend::Symbolic]
        }
        .to_vec();
        let (mut budget, mut turn) = (FIRST_TURN, first);
        while let [backend, _] = backends[..] {
            let outcome =
                self.clone().with_backend(backend).freeing().with_engine(|engine| match turn {
                    Turn::Whole => engine.effort().within(budget, || work(engine)).transpose(),
                    Turn::Verdict => {
                        let verdict = engine
                            .effort()
                            .within(budget, || engine.is_realizable())
                            .transpose()?;
                        verdict.map(|_| work(engine)).transpose()
                    }
                });
            match outcome {
                Ok(Some(result)) => return Ok(result),
                Ok(None) => backends.rotate_left(1),
                Err(Error::Limit(_)) => drop(backends.remove(0)),
                Err(error) => return Err(error),
            }
            (budget, turn) = (budget.saturating_mul(2), Turn::Verdict);
        }
        self.clone().with_backend(backends[0]).with_engine(&work)
    }

    /// An engine whose turn is over must give its memory back.
    fn freeing(self) -> Self {
        Specification { leaks: false, ..self }
    }

    /// The page of a realizable specification. Without a full review, it shows the serious findings.
    pub(crate) fn realizable_page(&self, full: Option<&Review>) -> Result<String, Error> {
        let serious = full.is_none().then(|| self.with_engine(review::serious)).transpose()?;
        self.with_engine(|engine| {
            let circuit =
                engine.effort().attempt(FOR_A_PAGE, || control::synthesize(engine))?.flatten();
            let watched =
                circuit.map(|built| Watched::new(&self.spec, &built.circuit)).transpose()?;
            let (review, is_full_review) = (full.or(serious.as_ref()), full.is_some());
            let controller = watched.as_ref();
            page::write(
                &self.spec,
                Content { is_realizable: true, review, is_full_review, controller, steps: &[] },
            )
        })
    }
}
