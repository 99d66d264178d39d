//! What makes a specification realizable.

mod judge;
mod placement;
pub mod weakest;

pub use crate::engine::explicit::exact::{Description, Exact, Occasion, describe};
pub use judge::{Judgement, judge};
pub use placement::place;
pub use weakest::{Demands, find_readable, find_stricter};
