use crate::spec::Diagnostic;

/// Why there is no answer. None of these says anything about realizability.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or past one of the stated limits on input.
    #[error("{0}")]
    Input(Diagnostic),
    /// The computation outgrew a resource.
    #[error("{0}")]
    Limit(String),
    /// A self-check failed. This is a bug in presume.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Input(diagnostic)
    }
}
