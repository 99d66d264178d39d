//! Formulas as functions and in other shapes: BDDs, normal forms, and the phrasing that people use.

mod bdd;
mod factor;
mod normal;
pub mod phrase;

pub use bdd::{Bdd, Bdds, OutOfNodes};
pub use factor::{merged, tidy};
pub use normal::{gather, negation_normal, quantifier, spread};
