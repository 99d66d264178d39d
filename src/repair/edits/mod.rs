//! Slips: one guarantee, changed at one place of its source text.
//!
//! Changes are made to tokens, so they serve every language, and the file's own reader says which
//! of them make sense and what they mean.

mod mutations;
mod search;
mod tokens;

pub use search::{Rewrite, Rewriter};
