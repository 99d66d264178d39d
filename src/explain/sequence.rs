//! The cores of a specification, one after the other. No two share a line.

use super::cores::{goals_first, minimal};
use super::small_game::{Background, Core};
use crate::engine::Engine;
use crate::spec::{Contract, Error, Requirement, Span};

pub struct Cores<'e> {
    engine: &'e dyn Engine,
    background: Background<'e>,
    /// The guarantees and the rules that no earlier core has taken.
    guarantees: Vec<&'e Requirement>,
    rules: Vec<&'e Requirement>,
    set_aside: Vec<Span>,
    /// A core had no line to take out, so the next one would be the same.
    is_stuck: bool,
}

impl<'e> Cores<'e> {
    pub fn new(engine: &'e dyn Engine) -> Self {
        let background = Background::new(engine.spec());
        let (guarantees, rules) = (engine.spec().guarantees(), background.rules());
        Cores { engine, background, guarantees, rules, set_aside: Vec::new(), is_stuck: false }
    }

    pub fn guarantees(&self) -> &[&'e Requirement] {
        &self.guarantees
    }

    fn is_lost(
        &self,
        guarantees: &[&'e Requirement],
        rules: &[&'e Requirement],
    ) -> Result<bool, Error> {
        let all = self.background.around([guarantees, rules].concat(), &|_| false);
        Ok(!self.engine.system_wins(&Contract::new(all, self.engine.spec().strict))?)
    }

    /// Whether the lines that are left have a conflict.
    pub fn has_next(&self) -> Result<bool, Error> {
        Ok(!self.is_stuck && self.is_lost(&self.guarantees, &self.rules)?)
    }

    /// Takes out these lines, with all their instances and parts.
    pub fn remove(&mut self, lines: &[Requirement]) {
        let stays = |one: &&Requirement| lines.iter().all(|line| line.span != one.span);
        let count = self.guarantees.len();
        self.guarantees.retain(stays);
        if self.guarantees.len() == count {
            self.is_stuck |= self.rules.iter().all(stays);
            self.set_aside.extend(lines.iter().map(|line| line.entry));
            self.rules.retain(stays);
        }
    }

    /// The next core. The lines that are left must have a conflict.
    pub fn take(&mut self) -> Result<Core, Error> {
        let (engine, spec) = (self.engine, self.engine.spec());
        engine.stage("finding a minimal core");
        let guarantees =
            goals_first(self.guarantees.clone(), |kept| self.is_lost(kept, &self.rules))?;
        let mut rules = minimal(self.rules.clone(), |kept| self.is_lost(&guarantees, kept))?;
        if guarantees.is_empty() && rules.is_empty() {
            // All that is left is a pattern under an assumption, whose steps bind the system.
            rules = minimal(spec.definitions(), |kept| {
                let all = spec.assumptions().into_iter().chain(kept.iter().copied());
                Ok(!engine.system_wins(&Contract::new(all, spec.strict))?)
            })?;
        }
        let mut set_aside = self.set_aside.clone();
        if guarantees.is_empty() {
            let others = self.rules.iter().map(|rule| rule.entry);
            set_aside.extend(others.filter(|entry| rules.iter().all(|rule| rule.entry != *entry)));
        }
        let [guarantees, rules] =
            [guarantees, rules].map(|lines| lines.into_iter().cloned().collect());
        let core = Core { guarantees, rules, set_aside };
        self.remove(core.principals());
        Ok(core)
    }
}
