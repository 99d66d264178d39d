//! What makes a specification realizable.

mod judge;
mod placement;
mod weakest;

pub use judge::{Judgement, judge};
pub use placement::place;
pub use weakest::{find_readable, find_stricter};
