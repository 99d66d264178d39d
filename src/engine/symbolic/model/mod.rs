//! From formulas to relations on bits.
//!
//! A state is the last letter, with registers that remember what else the formulas need. Every play
//! starts in the one state where all bits are low, which is before the first letter. So initial
//! conditions are steps like any other.

mod condition;
mod game;
mod memory;
mod monitor;
mod order;
mod relation;
mod side;
mod space;

pub use condition::{Condition, Tree};
pub use game::{Duty, Game};
pub use relation::Relation;
pub use side::Side;
pub use space::{Space, State, arrival};
