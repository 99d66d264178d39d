//! The weakest promise, in a few clauses that a person can read.

mod polish;
mod search;
mod stricter;
#[cfg(test)]
mod tests;

pub use search::{find_readable, find_short};
pub use stricter::find_stricter;
