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

pub use cause::{Cause, Tactic};
pub use conflicts::{Conflict, Explanation, MOST_CONFLICTS, Rest, explain};
pub use cores::needing;
pub use incompatibility::{Incompatibility, incompatibility};
pub use misplaced::Misplaced;
pub use plays::{Breach, Play, breaches};
pub use vacuity::{Vacuity, vacuity};
