//! What makes a specification realizable: propose, certify, rank.

mod assumptions;
mod assumption;
mod choice;
mod edits;
mod judge;
mod offer;
mod placement;
mod price;
mod weakest;

pub use assumptions::{Appraised, Assumptions, LONGEST_WEAKEST};
pub use choice::Chooser;
pub use edits::Rewriter;
use crate::write::family;
pub use family::Line;
pub use judge::{Judgement, judge, judge_in_full};
pub use offer::{Addition, Change, Price, Repair, Stop};
pub use placement::place;
pub use price::Appraiser;
pub use weakest::{find_readable, find_stricter};
