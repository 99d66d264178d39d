//! Clauses that rule out the plays of a counter-strategy, and no good trace.

mod liveness;
mod obligation;
mod pattern;
mod projection;
mod safety;
mod spoiler;
mod trap;
mod window;

pub use pattern::Matcher;
pub use projection::projections;
pub use spoiler::Spoiler;
