//! A change that the user types: where it goes in the file, and what it does to a conflict.

mod assessment;
mod assumption;
mod replacement;
#[cfg(test)]
mod tests;

pub use assessment::{Assessment, assess, rewritten};
pub use replacement::replaced_text;

use serde::{Deserialize, Serialize};

use crate::read::Reader;
use crate::spec::{Diagnostic, Spec};
use crate::write::{Splice, spliced};

/// Lines are counted from 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Amendment {
    Replace {
        line: usize,
        text: String,
    },
    Remove {
        line: usize,
    },
    /// In the file's own language, or in LTL.
    Assume(String),
}

impl Amendment {
    /// The ways to make it that leave a file which can be read, the most literal first. There is at
    /// least one. A later one is meant only if the earlier ones do not clear the conflict.
    pub fn placements(&self, spec: &Spec, reader: &Reader) -> Result<Vec<Vec<Splice>>, Diagnostic> {
        match self {
            Amendment::Replace { line, text } => {
                replacement::replace(spec, reader, *line, text.trim()).map(|one| vec![one])
            }
            Amendment::Remove { line } => {
                replacement::remove(spec, reader, *line).map(|one| vec![one])
            }
            Amendment::Assume(text) => assumption::placements(spec, reader, text.trim()),
        }
    }
}

fn reread(spec: &Spec, reader: &Reader, splices: &[Splice]) -> Result<Spec, Diagnostic> {
    reader.reread(spec, spliced(&spec.source.text, splices))
}
