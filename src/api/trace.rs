//! Traces in the specification's own variables and values.

use crate::spec::{Letter, Role, Signals};

/// Steps, of which the last ones may repeat for ever.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trace {
    variables: Vec<String>,
    steps: Vec<Vec<Option<String>>>,
    loop_start: Option<usize>,
}

impl Trace {
    /// `half_step` has only the values of that player.
    pub(super) fn new(
        signals: &Signals,
        steps: &[Letter],
        half_step: Option<(&Letter, Role)>,
        loop_start: Option<usize>,
    ) -> Trace {
        let shown = signals.variables().filter(|&id| !signals[id].is_generated);
        let row = |letter: &Letter, only: Option<Role>| {
            let value = |id| {
                let variable: &crate::spec::Variable = &signals[id];
                let is_set = only.is_none_or(|role| role == variable.role);
                variable.value_in(letter).filter(|_| is_set).map(|value| variable.value_name(value))
            };
            shown.clone().map(value).collect()
        };
        let last = half_step.map(|(letter, role)| row(letter, Some(role)));
        Trace {
            variables: shown.clone().map(|id| signals[id].spelling.clone()).collect(),
            steps: steps.iter().map(|letter| row(letter, None)).chain(last).collect(),
            loop_start,
        }
    }

    /// As the source spells them.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of steps, with those of the loop counted once.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// The steps from here on repeat. `None` for a trace that only leads to a position.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// `0` or `1`, a number, or the name of a value. `None` if the variable is not set yet in a
    /// last half step, or its bits stand for no value.
    pub fn value(&self, variable: &str, step: usize) -> Option<&str> {
        let column = self.variables.iter().position(|name| name == variable)?;
        self.steps.get(step)?[column].as_deref()
    }
}
