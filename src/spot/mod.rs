//! The bridge to Spot, which takes a formula as text and gives an automaton as text.

mod bridge;
#[cfg(test)]
mod tests;

pub use bridge::{explain_crashes_without_memory, ltl_to_hoa, version};
