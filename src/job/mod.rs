//! Each job in order, as a function from an engine to a plain value.

mod analysis;

pub use analysis::*;
