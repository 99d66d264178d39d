//! The ways to clear a conflict, and the weakest promise.
//!
//! Each kind of choice has a file or folder that proposes changes. `trial` reads a change back and
//! plays it, `order` ranks what is left, and `parties` gives each party to a conflict its place.

mod assumption;
mod choice;
mod exception;
mod judge;
mod order;
mod parties;
mod relocation;
mod removal;
mod slip;
mod stronger;
#[cfg(test)]
pub mod testing;
mod timing;
mod trial;
mod weakest;

pub use assumption::{Assumptions, promised};
pub use choice::{Addition, Change, Choice, Edit, Kind, Price};
pub use judge::{Judgement, judge, judge_in_full};
pub use order::is_short;
pub use parties::{Proposals, by_environment, by_lines, released_repairs, sufficient_slips};
pub use trial::{Bench, Setting};
pub use weakest::{find_readable, find_short, find_stricter};
