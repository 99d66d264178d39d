//! The bridge to Spot, which takes a formula as text and gives an automaton as text.

mod bridge;

pub use bridge::{ltl_to_hoa, version};
