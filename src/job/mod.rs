//! Each job in order, as a function from an engine to a plain value.

mod analysis;
mod check;
mod repairs;
#[cfg(test)]
mod tests;
mod weakest;

pub use analysis::{Findings, Form, Request, analyse, decide};
pub use check::{Check, check};
pub use weakest::{Clause, Finding, Promise, Stricter};
