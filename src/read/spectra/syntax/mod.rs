//! From the text of a Spectra file to its tree.

pub mod ast;
mod declarations;
mod expression;
mod names;
mod regex;

pub use declarations::{COMMENTS, assumptions, despite_errors, import, module};
pub use expression::{identifier, peek};
pub use names::{missing_operator, quantifier_as_name};
