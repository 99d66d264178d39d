//! The game of one conflict: its lines, the declared assumptions, and what defines their variables.

use rustc_hash::FxHashSet;

use crate::spec::{Contract, Origin, Requirement, Span, Spec, VariableId};

/// Lines that the system cannot keep together, of which none can be left out.
#[derive(Debug, Clone, Default)]
pub struct Core {
    /// In the order of the source. An automaton has none.
    pub guarantees: Vec<Requirement>,
    /// The rules of monitors and counters without which the system could keep the guarantees.
    pub rules: Vec<Requirement>,
    /// The entries of the rules that take no part in its game, since they fail by themselves.
    pub set_aside: Vec<Span>,
}

impl Core {
    /// The guarantees and the rules, in the order of the source.
    pub fn lines(&self) -> Vec<&Requirement> {
        let mut lines = Vec::from_iter(self.guarantees.iter().chain(&self.rules));
        lines.sort_by_key(|line| line.span.start);
        lines
    }

    /// The guarantees, or the rules if it has none.
    pub fn principals(&self) -> &[Requirement] {
        if self.guarantees.is_empty() { &self.rules } else { &self.guarantees }
    }

    /// Its lines as the user sees them: Spectra's `alw` is one line, but two requirements.
    pub fn whole_lines<'s>(&self, spec: &'s Spec) -> Vec<&'s Requirement> {
        let lines = self.lines();
        let is_part = |one: &&Requirement| lines.iter().any(|line| line.is_same_line(one));
        spec.requirements().iter().filter(is_part).collect()
    }

    /// All the requirements of its game.
    pub fn requirements<'s>(&self, spec: &'s Spec) -> Vec<&'s Requirement> {
        Background::new(spec)
            .around(self.whole_lines(spec), &|rule| !self.set_aside.contains(&rule.entry))
    }

    pub fn game(&self, spec: &Spec) -> Contract {
        match spec.contract() {
            Some(_) => Contract::new(self.requirements(spec), spec.strict),
            None => Contract::of_automaton(),
        }
    }
}

/// What the lines of a game need beside them.
pub struct Background<'s> {
    spec: &'s Spec,
    /// Each rule and definition, with its variables.
    definitions: Vec<(&'s Requirement, Vec<VariableId>)>,
}

impl<'s> Background<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        let with_variables = |one: &'s Requirement| (one, spec.signals.variables_of(&one.body));
        Background {
            spec,
            definitions: spec.definitions().into_iter().map(with_variables).collect(),
        }
    }

    /// The definitions that bind the system whether or not a line needs them: the rules of monitors
    /// and counters, and the steps of a pattern that has no justice or no variable.
    pub fn rules(&self) -> Vec<&'s Requirement> {
        let (spec, signals) = (self.spec, &self.spec.signals);
        let stated = spec.requirements().iter().filter(|one| one.origin != Origin::Definition);
        let stated: FxHashSet<Span> = stated.map(|one| one.entry).collect();
        let is_rule = |(one, variables): &&(&Requirement, Vec<VariableId>)| {
            one.origin != Origin::Definition
                || !stated.contains(&one.entry)
                || variables.iter().all(|&id| !signals[id].is_generated)
        };
        self.definitions.iter().filter(is_rule).map(|(one, _)| *one).collect()
    }

    /// `lines` with the declared assumptions, and with each definition of a variable that those use.
    /// `admits` says which rules of monitors and counters may be drawn in.
    pub fn around(
        &self,
        lines: Vec<&'s Requirement>,
        admits: &dyn Fn(&Requirement) -> bool,
    ) -> Vec<&'s Requirement> {
        let (spec, signals) = (self.spec, &self.spec.signals);
        let mut all = [spec.assumptions(), lines].concat();
        let mut left = Vec::from_iter(&self.definitions);
        left.retain(|(one, _)| one.origin == Origin::Definition || admits(one));
        if !left.is_empty() {
            let mut used: FxHashSet<VariableId> =
                all.iter().flat_map(|one| signals.variables_of(&one.body)).collect();
            let array = |id: VariableId| signals[id].spelling.split('[').next();
            loop {
                let is_needed = |(one, variables): &mut &(&Requirement, Vec<VariableId>)| {
                    let is_defined = |id: VariableId| match one.origin {
                        Origin::Rule(watcher) => array(watcher) == array(id),
                        _ => signals[id].is_generated,
                    };
                    variables.iter().any(|id| is_defined(*id) && used.contains(id))
                };
                let needed: Vec<_> = left.extract_if(.., is_needed).collect();
                if needed.is_empty() {
                    break;
                }
                for (one, variables) in needed {
                    all.push(one);
                    used.extend(variables);
                }
            }
        }
        // In the order of the specification, so that equal games are equal contracts.
        all.sort_by_key(|one| std::ptr::from_ref(*one));
        all.dedup_by_key(|one| std::ptr::from_ref(*one));
        all
    }
}
