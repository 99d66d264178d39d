//! Whether a realizable specification says what its author meant.
//!
//! Each kind of finding has a file, and each finding is the answer to a question to the engine.

mod avoidable;
mod breakable;
mod finding;
mod idle;
mod query;
#[cfg(test)]
mod tests;

pub use finding::{Entry, Finding, FindingKind, Review, Run, Shows, Subject};
pub use query::{Answer, Query, answer, read_question};

use crate::engine::Engine;
use crate::spec::Error;

/// The work that [`serious`] may take, beyond as much again as the engine has done so far.
const SERIOUS: usize = 10_000_000;

/// The work for one play, and for narrowing down the lines of one finding.
const PLAY: usize = 5_000_000;
const LINES: usize = 40_000_000;

/// Where findings go as they are established.
struct Reviewer<'r> {
    engine: &'r dyn Engine,
    review: Review,
    milestones: &'r dyn Fn(&Review),
}

impl Reviewer<'_> {
    fn add(&mut self, finding: Finding) {
        self.review.findings.push(finding);
        (self.milestones)(&self.review);
    }
}

/// All findings. The specification must be realizable. `milestones` is told after each one.
pub fn review(engine: &dyn Engine, milestones: &dyn Fn(&Review)) -> Result<Review, Error> {
    let mut reviewer = Reviewer { engine, review: Review::default(), milestones };
    milestones(&reviewer.review);
    reviewer.review.is_vacuous = avoidable::is_vacuous(engine)?;
    reviewer.breakable_assumptions()?;
    reviewer.avoidable_values()?;
    reviewer.avoidable_premises()?;
    reviewer.unneeded_assumptions()?;
    reviewer.redundant_guarantees()?;
    Ok(Review { is_complete: true, ..reviewer.review })
}

/// The serious findings of a realizable specification, as far as a small budget goes.
pub fn serious(engine: &dyn Engine) -> Result<Review, Error> {
    let mut reviewer = Reviewer { engine, review: Review::default(), milestones: &|_| {} };
    let (effort, work) = (engine.effort(), SERIOUS + engine.effort().spent());
    let assumptions = effort.attempt(work / 2, || {
        reviewer.review.is_vacuous = avoidable::is_vacuous(engine)?;
        reviewer.breakable_assumptions()
    })?;
    // A system that can break the assumptions at once can avoid anything, which is no news.
    let guarantees = match reviewer.review.is_vacuous {
        true => Some(()),
        false => effort.attempt(work, || {
            reviewer.avoidable_values()?;
            reviewer.avoidable_premises()
        })?,
    };
    Ok(Review { is_complete: assumptions.and(guarantees).is_some(), ..reviewer.review })
}
