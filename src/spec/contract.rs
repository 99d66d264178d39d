//! Some requirements as one game, and how TLSF's sections combine them into one formula.

use super::{Formula, Op, Requirement, Section};

/// What the two players of one game are bound to.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct Contract {
    sections: [Vec<Formula>; 6],
    /// What excuses the system from everything if the environment breaks it.
    promise: Option<Formula>,
    strict: bool,
    has_automaton: bool,
}

impl Contract {
    pub fn new<'a>(requirements: impl IntoIterator<Item = &'a Requirement>, strict: bool) -> Self {
        let add = |contract: Contract, entry: &Requirement| {
            contract.with(entry.section, entry.body.clone())
        };
        requirements.into_iter().fold(Contract { strict, ..Contract::default() }, add)
    }

    /// Its one guarantee is that the automaton of the specification accepts.
    pub fn of_automaton() -> Self {
        Contract { has_automaton: true, ..Contract::default() }
    }

    /// The same contract with one more entry.
    pub fn with(mut self, section: Section, body: Formula) -> Self {
        if body.as_const() != Some(true) {
            self.sections[section as usize].push(body);
        }
        self
    }

    /// The game `promise -> self`.
    pub fn promising(&self, promise: &Formula) -> Self {
        let both = Formula::and([self.promise(), promise.clone()]);
        Contract { promise: (both.as_const() != Some(true)).then_some(both), ..self.clone() }
    }

    /// The game `A -> G`, in which each assumption excuses every guarantee.
    pub fn excusing_all(&self) -> Self {
        let mut game = Contract { strict: false, ..self.clone() };
        let preset = std::mem::take(&mut game.sections[Section::Preset as usize]);
        game.sections[Section::Guarantee as usize].extend(preset);
        game
    }

    pub fn promise(&self) -> Formula {
        self.promise.clone().unwrap_or_else(|| Formula::constant(true))
    }

    pub fn without_promise(&self) -> Self {
        Contract { promise: None, ..self.clone() }
    }

    /// Those of an invariant section are without their `G`.
    pub fn entries(&self, section: Section) -> &[Formula] {
        &self.sections[section as usize]
    }

    pub fn is_strict(&self) -> bool {
        self.strict
    }

    /// If so, the formulas below leave the automaton out.
    pub fn has_automaton(&self) -> bool {
        self.has_automaton
    }

    fn conjunctions(&self) -> [Formula; 6] {
        Section::ALL.map(|section| Formula::and(self.entries(section).iter().cloned()))
    }

    /// What the system has to win.
    pub fn formula(&self) -> Formula {
        let initially = self.entries(Section::Initially).iter().cloned();
        Formula::and([self.promise()].into_iter().chain(initially)).implies(&self.duties())
    }

    /// What it owes if the promise and `INITIALLY` hold.
    pub fn duties(&self) -> Formula {
        let [_, preset, require, assert, assume, guarantee] = self.conjunctions();
        let premise = Formula::and([require.always(), assume]);
        let duties = if self.strict {
            Formula::and([
                assert.binary(Op::WeakUntil, &require.not()),
                premise.implies(&guarantee),
            ])
        } else {
            premise.implies(&Formula::and([assert.always(), guarantee]))
        };
        Formula::and([preset, duties])
    }

    /// The declared ones, without the promise.
    pub fn assumptions(&self) -> Formula {
        let [initially, _, require, _, assume, _] = self.conjunctions();
        Formula::and([initially, require.always(), assume])
    }

    pub fn guarantees(&self) -> Formula {
        let [_, preset, _, assert, _, guarantee] = self.conjunctions();
        Formula::and([preset, assert.always(), guarantee])
    }

    /// What the good traces satisfy: the assumptions and the guarantees.
    pub fn cooperation(&self) -> Formula {
        Formula::and([self.assumptions(), self.guarantees()])
    }
}
