//! The exact assumption of a GR(1) design: its templates, their certificate and their description.

mod certify;
mod describe;

use std::rc::Rc;

use super::Symbolic;
use super::apa::Templates;
use crate::spec::Error;

impl Symbolic<'_> {
    /// `None` if the system moves first, or the good traces have another kind of condition.
    pub(super) fn templates(&self) -> Result<Option<Rc<Templates>>, Error> {
        if let Some(known) = self.templates.get() {
            return Ok(Some(known.clone()));
        }
        let templates = Templates::of(&self.space, self.good(&self.game)?);
        Ok(templates.map(|templates| self.templates.get_or_init(|| Rc::new(templates)).clone()))
    }
}
