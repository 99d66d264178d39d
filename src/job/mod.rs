//! Each job in order, as a function from an engine to a plain value.

mod analysis;
mod check;
mod conflicts;
mod environment;
mod findings;
mod repairs;
#[cfg(test)]
mod tests;
mod weakest;

pub use analysis::{analyse, decide};
pub use check::{Check, check};
pub use findings::{ConflictFinding, Depth, Findings, Form, Repair, Request};
pub use weakest::{Clause, Finding, Promise, Stricter};
