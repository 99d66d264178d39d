//! Why a specification fails, in terms of its own requirements.

mod account;
mod conflicts;
mod cores;
mod demand;
mod incompatibility;
mod misplaced;
mod plays;
mod scenario;
mod sequence;
mod small_game;
#[cfg(test)]
mod tests;
mod vacuity;

pub use account::{Account, account, counter_strategy};
pub use conflicts::{Conflict, Explanation, MOST_CONFLICTS, Rest, contradiction, explain};
pub use cores::{awaits_something, concerned, minimal, needing, together, unrealizable, without};
pub use demand::{Demand, calls_for_action, polarities, read_and_set, sets_off};
pub use incompatibility::{Incompatibility, incompatibility};
pub use misplaced::{Misplaced, misplaced};
pub use plays::{Breach, Play, best_play, counter_plays};
pub use scenario::{Fact, Scenario, When, occurrence};
pub use sequence::Cores;
pub use small_game::{Background, Core};
pub use vacuity::{Vacuity, breaking, vacuity};
