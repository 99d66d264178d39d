//! What the environment must promise: exactly, and in a few clauses that a person can read.

mod describe;
mod exact;
mod judge;
mod liveness;
mod obligation;
mod pattern;
mod pending;
mod phrase;
mod placement;
mod polish;
mod projection;
mod safety;
mod search;
mod spoiler;
mod stricter;
#[cfg(test)]
mod tests;
mod trap;
mod window;

pub use describe::{Description, Occasion, describe};
pub use exact::Exact;
pub use judge::{Judgement, judge};
pub use placement::place;
pub use search::{Demands, find_readable};
pub use stricter::find_stricter;
