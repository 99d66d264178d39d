//! The verdict alone, with a warning if it is vacuous.

use crate::engine::Engine;
use crate::explain::{Vacuity, vacuity};
use crate::spec::Error;

/// The verdict of `check`.
#[derive(Debug, Clone)]
pub struct Check {
    pub is_realizable: bool,
    pub vacuity: Option<Vacuity>,
    /// False if the budget for the warning ran out.
    pub is_complete: bool,
}

/// `provisional` is told of a positive verdict before the warning is looked for.
pub fn check(
    engine: &dyn Engine,
    is_realizable: bool,
    provisional: &dyn Fn(&Check),
) -> Result<Check, Error> {
    let is_complete = !is_realizable || engine.spec().assumptions().is_empty();
    let verdict = Check { is_realizable, vacuity: None, is_complete };
    if is_complete {
        return Ok(verdict);
    }
    provisional(&verdict);
    let effort = engine.effort();
    Ok(match effort.attempt(effort.budget.vacuity + effort.spent() / 4, || vacuity(engine))? {
        Some(vacuity) => Check { vacuity, is_complete: true, ..verdict },
        None => verdict,
    })
}
