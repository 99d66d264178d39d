//! Formulas as functions and in other shapes: BDDs, normal forms, and the phrasing that people use.

mod bdd;
mod clause;
mod cover;
pub mod diagram;
mod factor;
mod normal;
pub mod phrase;
mod retype;
mod simplify;
mod table;
#[cfg(test)]
pub mod tests;

pub use bdd::{Bdd, Bdds};
pub use clause::{Clause, has_output_at, is_writable, lookahead};
pub use cover::{Sets, Slot, Vocabulary, cover, cube_around};
pub use factor::{merged, tidy};
pub use normal::{gather, negation_normal, quantifier, spread};
pub use retype::{Retyper, retyped};
pub use simplify::{runs, simplified, undelayed, visible_op, visible_operands};
pub use table::OutOfNodes;
