//! Why a specification fails, in terms of its own requirements.

mod cause;
mod conflicts;
mod cores;
mod incompatibility;
mod misplaced;
mod plays;
#[cfg(test)]
mod tests;
mod vacuity;

pub use cause::{Cause, Tactic, tactic};
pub use conflicts::{Conflict, Explanation, MOST_CONFLICTS, Rest, explain, first_core};
pub use cores::{awaits_something, concerned, minimal, needing, without};
pub use incompatibility::{Incompatibility, incompatibility};
pub use misplaced::{Misplaced, misplaced};
pub use plays::{Breach, Play, best_play, breaches};
pub use vacuity::{Vacuity, breaking, vacuity};
