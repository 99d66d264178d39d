//! The shape of a clause about the long run: a goal, and when it is owed.

use super::window::{self, Window};
use crate::logic::phrase::negated;
use crate::spec::Formula;

/// When the goal is owed.
#[derive(Clone)]
pub enum When {
    AgainAndAgain,
    Once,
    /// After each step where this holds.
    Whenever(Formula),
    /// Again and again, if this ever holds.
    IfEver(Formula),
}

#[derive(Clone)]
pub struct Obligation {
    pub when: When,
    /// Nothing is owed unless each of these holds infinitely often.
    pub recurring: Vec<Formula>,
    pub goal: Vec<Window>,
    /// One more way to meet the goal, which is the system's to avoid.
    pub excuse: Formula,
}

impl Obligation {
    pub fn formula(&self) -> Formula {
        let is_timeless = matches!(self.when, When::AgainAndAgain | When::IfEver(_));
        let window = |window: &Window| {
            window::formula(&if is_timeless { window::aligned(window) } else { window.clone() })
        };
        let goal =
            Formula::or(self.goal.iter().map(window).chain([self.excuse.clone()])).eventually();
        let owed = match &self.when {
            When::Once => goal,
            When::Whenever(trigger) if goal.as_const().is_some() => negated(trigger).always(),
            When::Whenever(trigger) => trigger.implies(&goal).always(),
            _ => goal.always(),
        };
        let recurring =
            Formula::and(self.recurring.iter().map(|often| often.eventually().always()));
        let owed = if owed.as_const() == Some(false) {
            negated(&recurring)
        } else {
            recurring.implies(&owed)
        };
        match &self.when {
            When::IfEver(trigger) if owed.as_const().is_some() => negated(trigger).always(),
            When::IfEver(trigger) => trigger.eventually().implies(&owed),
            _ => owed,
        }
    }
}
