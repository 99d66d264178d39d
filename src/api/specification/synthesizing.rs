//! The controller of a realizable specification, and the page that lets the reader play against it.

use super::Specification;
use crate::api::Controller;
use crate::control::{self, Watched};
use crate::report::controller::page::{self, Content};
use crate::review::{self, Review};
use crate::spec::Error;

/// The work for the controller on a page that was asked for as a report.
const FOR_A_PAGE: usize = 150_000_000;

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
        let circuit = self.with_engine(control::synthesize)?;
        Ok(circuit.map(|circuit| Controller::new(&self.spec, circuit, &self.progress)))
    }

    /// The page of a realizable specification. Without a full review, it shows the serious findings.
    pub(crate) fn realizable_page(&self, full: Option<&Review>) -> Result<String, Error> {
        let serious = full.is_none().then(|| self.with_engine(review::serious)).transpose()?;
        self.with_engine(|engine| {
            let circuit =
                engine.effort().attempt(FOR_A_PAGE, || control::synthesize(engine))?.flatten();
            let watched = circuit.map(|circuit| Watched::new(&self.spec, &circuit)).transpose()?;
            let (review, is_full_review) = (full.or(serious.as_ref()), full.is_some());
            let controller = watched.as_ref();
            page::write(
                &self.spec,
                Content { is_realizable: true, review, is_full_review, controller, steps: &[] },
            )
        })
    }
}
