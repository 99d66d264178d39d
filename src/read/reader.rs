//! Reading a file again: for its syntax trees, or after a change.

use super::cursor::Read;
use super::{Format, Input, Options, ltl, read, slugs, spectra, tlsf};
use crate::spec::syntax::Outline;
use crate::spec::{Diagnostic, Source, Spec};

/// How a specification was read.
#[derive(Debug, Clone)]
pub struct Reader {
    pub format: Format,
    pub options: Options,
}

impl Reader {
    /// Reads `text` as if it stood in the file of `spec`.
    pub fn reread(&self, spec: &Spec, text: String) -> Read<Spec> {
        let source = Source::new(&spec.source.name, text, spec.source.encoding);
        match read(&source, self.format, &self.options)? {
            Input::Specification(spec) => Ok(spec),
            Input::Game(_) => Err(Diagnostic::new("a specification was read as a game")),
        }
    }

    /// Only a search for changes needs the trees, so they are made on demand. An automaton has none.
    pub fn outline(&self, spec: &Spec) -> Read<Outline> {
        match self.format {
            Format::Tlsf => tlsf::outline(&spec.source),
            Format::Ltl => ltl::outline(spec),
            Format::Spectra => spectra::outline(&spec.source),
            Format::Slugs => slugs::outline(spec),
            Format::Hoa | Format::PgSolver => Ok(Outline::default()),
        }
    }
}
