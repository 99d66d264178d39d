//! A strategy as a list of rules, with a counter for each depth of the tree as its memory.

use crate::logic::diagram::{Set, Values};

/// The time in which a strategy works on one child of a node, such as one of several justices.
#[derive(Clone, Copy)]
pub struct Phase {
    pub depth: usize,
    pub index: usize,
    pub count: usize,
}

impl Phase {
    /// Another node may have left the counter at any value.
    pub fn is_at(self, counter: usize) -> bool {
        self.index == if counter < self.count { counter } else { 0 }
    }

    pub fn following(self) -> usize {
        (self.index + 1) % self.count
    }
}

/// In a state of `guard`, during all of `turns`, force the play into `target`. No two rules overlap.
#[derive(Clone)]
pub struct Rule {
    pub guard: Set,
    pub target: Set,
    pub turns: Vec<Phase>,
    /// The turn that is over after this step.
    pub ends: Option<Phase>,
}

impl Rule {
    pub fn new(guard: Set, target: &Set) -> Rule {
        Rule { guard, target: target.clone(), turns: Vec::new(), ends: None }
    }

    pub fn during(mut self, turn: Phase) -> Rule {
        self.turns.extend((turn.count > 1).then_some(turn));
        self
    }

    pub fn ending(self, turn: Phase) -> Rule {
        Rule { ends: (turn.count > 1).then_some(turn), ..self.during(turn) }
    }

    /// The index of the rule for a state, with the counters moved on.
    pub fn follow(rules: &[Rule], state: &Values, counters: &mut Vec<usize>) -> Option<usize> {
        let is_on = |turn: &Phase| turn.is_at(counters.get(turn.depth).copied().unwrap_or(0));
        let index = rules
            .iter()
            .position(|rule| rule.turns.iter().all(is_on) && rule.guard.contains(state))?;
        if let Some(turn) = rules[index].ends {
            counters.resize(counters.len().max(turn.depth + 1), 0);
            counters[turn.depth] = turn.following();
        }
        Some(index)
    }
}
