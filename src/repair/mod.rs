//! What makes a specification realizable: propose, certify, rank.

mod family;
mod judge;
mod offer;
mod placement;
mod weakest;

pub use family::Line;
pub use judge::{Judgement, judge};
pub use offer::{Addition, Change, Edit, Price, Repair, Stop};
pub use placement::place;
pub use weakest::{find_readable, find_stricter};
