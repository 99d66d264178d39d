//! Short assumptions that name why the environment wins.
//!
//! A clause starts as a bare conclusion about an input, such as `G X ready`. If that is sufficient,
//! it is weakened by one premise at a time, for as long as it stays so. Each clause that loses its
//! game yields a counter-strategy, whose plays then dismiss most other clauses without a game.

mod combine;
mod evidence;
mod mirror;
mod search;
mod shapes;
mod vocabulary;

pub use search::{Found, Search};
pub use vocabulary::Vocabulary;
