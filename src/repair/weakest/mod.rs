//! The weakest promise, in a few clauses that a person can read.

mod polish;
pub mod search;
mod stricter;
#[cfg(test)]
mod tests;

pub use search::{Demands, find_readable};
pub use stricter::find_stricter;
