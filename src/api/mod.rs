//! The public interface: thin, owned wrappers with private fields, so that the inside can change.

mod game;
mod specification;

pub use game::{Game, LiveGroups, Objective, Templates};
pub use specification::{Analysis, Assumption, ReadOptions, Specification};
