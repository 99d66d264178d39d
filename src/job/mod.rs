//! Each job in order, as a function from an engine to a plain value.

mod analysis;
mod check;
mod findings;
mod repairs;
#[cfg(test)]
mod tests;
mod weakest;

pub use analysis::{analyse, decide};
pub use check::{Check, check};
pub use findings::{Findings, Form, Request};
pub use weakest::{Clause, Finding, Promise, Stricter};
