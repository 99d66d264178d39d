//! One specification with everything that has been computed for it.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::automaton::{Alphabet, Automaton, Bdd, Goal, Label, Store, from_explicit, trim};
use crate::game::Player;
use crate::progress::Progress;
use crate::spec::{Body, Contract, Error, Formula, Role, Spec, Turn};
use crate::translate::Translator;

pub struct Engine<'s> {
    pub spec: &'s Spec,
    pub store: Store,
    /// The conjunction of the variables of all inputs, and of all outputs, for quantifying.
    pub inputs: Bdd,
    pub outputs: Bdd,
    translator: Translator,
    wanted: OnceCell<Rc<Automaton>>,
    winning: OnceCell<Rc<Automaton>>,
    assumed: OnceCell<Rc<Automaton>>,
}

impl<'s> Engine<'s> {
    pub fn new(spec: &'s Spec, progress: Progress) -> Self {
        let used = spec.requirements().iter().flat_map(|requirement| requirement.body.signals());
        let store = Store::new(Alphabet::new(spec.signals.len(), used), progress);
        let variables = |role| {
            let descending =
                (0..store.alphabet.len()).rev().map(|variable| store.alphabet.signal(variable));
            store.labels.all(
                descending.filter(|&id| spec.signals[id].role == role).map(|id| store.signal(id)),
            )
        };
        let (inputs, outputs) = (variables(Role::Input), variables(Role::Output));
        let [wanted, winning, assumed] = Default::default();
        Engine {
            spec,
            store,
            inputs,
            outputs,
            translator: Translator::default(),
            wanted,
            winning,
            assumed,
        }
    }

    pub fn first_mover(&self) -> Player {
        if self.spec.turn == Turn::Mealy { Player::Environment } else { Player::System }
    }

    /// The first mover's choices that the other can complete to a letter of `label`.
    pub fn first_part(&self, label: Label) -> Label {
        self.store
            .labels
            .exists(label, if self.spec.turn == Turn::Mealy { self.outputs } else { self.inputs })
    }

    /// What is fixed of the letters of `label` once the environment has moved.
    pub fn after_inputs(&self, label: Label) -> Label {
        if self.spec.turn == Turn::Mealy { self.first_part(label) } else { label }
    }

    pub fn goal(&self, formula: &Formula) -> Result<Goal, Error> {
        self.translator.goal(&self.store, formula)
    }

    /// A trimmed automaton for the formula.
    pub fn automaton(&self, formula: &Formula) -> Result<Rc<Automaton>, Error> {
        self.translator.automaton(&self.store, formula)
    }

    fn cached(
        &self,
        cell: &OnceCell<Rc<Automaton>>,
        formula: impl Fn(&Contract) -> Formula,
    ) -> Result<Rc<Automaton>, Error> {
        if let Some(known) = cell.get() {
            return Ok(known.clone());
        }
        let automaton = match &self.spec.body {
            Body::Requirements(all) => {
                self.automaton(&formula(&Contract::new(all, self.spec.strict)))?
            }
            Body::Automaton(explicit) => Rc::new(trim(
                &self.store,
                &from_explicit(&self.store, explicit, &|id| self.store.signal(id)),
            )),
        };
        Ok(cell.get_or_init(|| automaton).clone())
    }

    /// The good traces: those of the declared assumptions and the guarantees together.
    pub fn wanted(&self) -> Result<Rc<Automaton>, Error> {
        self.cached(&self.wanted, |contract| {
            Formula::and([contract.assumptions(), contract.guarantees()])
        })
    }

    /// The traces that the system wins, among them those that break the declared assumptions.
    pub fn winning(&self) -> Result<Rc<Automaton>, Error> {
        if self.spec.assumptions().is_empty() {
            return self.wanted();
        }
        self.cached(&self.winning, Contract::formula)
    }

    /// The traces of the declared assumptions.
    pub fn assumed(&self) -> Result<Rc<Automaton>, Error> {
        if self.spec.assumptions().is_empty() {
            return Ok(Rc::new(Automaton::constant(true)));
        }
        self.cached(&self.assumed, Contract::assumptions)
    }
}
