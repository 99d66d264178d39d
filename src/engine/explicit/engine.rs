//! One specification with the automata that have been built for it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::exact::Exact;
use crate::automaton::{
    Alphabet, Automaton, Bdd, Goal, Label, Store, from_explicit, product, trim,
};
use crate::effort::Effort;
use crate::game::Player;
use crate::spec::{Body, Contract, Error, Formula, Op, Role, Spec, Turn};
use crate::translate::Translator;

/// Past this many edges, the automata of earlier questions are forgotten.
const REMEMBERED_EDGES: usize = 2_000_000;

pub struct Explicit<'s> {
    pub spec: &'s Spec,
    pub store: Store,
    /// The conjunction of the variables of all inputs, and of all outputs, for quantifying.
    pub inputs: Bdd,
    pub outputs: Bdd,
    pub(super) game: Contract,
    /// What the inputs, and what the outputs, keep at every step.
    pub(super) ranges: [Formula; 2],
    pub(super) exact: OnceCell<Exact>,
    translator: Translator,
    automata: RefCell<(FxHashMap<Formula, Rc<Automaton>>, usize)>,
    wanted: OnceCell<Rc<Automaton>>,
    winning: OnceCell<Rc<Automaton>>,
}

impl<'s> Explicit<'s> {
    pub fn new(spec: &'s Spec, effort: Rc<Effort>) -> Self {
        let used = spec.requirements().iter().flat_map(|requirement| requirement.body.signals());
        let store = Store::new(Alphabet::new(spec.signals.len(), used), effort);
        let variables = |role| {
            let descending =
                (0..store.alphabet.len()).rev().map(|variable| store.alphabet.signal(variable));
            store.labels.all(
                descending.filter(|&id| spec.signals[id].role == role).map(|id| store.signal(id)),
            )
        };
        let (inputs, outputs) = (variables(Role::Input), variables(Role::Output));
        Explicit {
            spec,
            store,
            inputs,
            outputs,
            game: spec.game(),
            ranges: [Role::Input, Role::Output].map(|role| Formula::and(spec.signals.ranges(role))),
            exact: OnceCell::new(),
            translator: Translator::default(),
            automata: RefCell::default(),
            wanted: OnceCell::new(),
            winning: OnceCell::new(),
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
        if let Some(known) = self.automata.borrow().0.get(formula) {
            return Ok(known.clone());
        }
        let automaton = self.translator.automaton(&self.store, formula)?;
        let (known, edges) = &mut *self.automata.borrow_mut();
        if *edges > REMEMBERED_EDGES {
            (*known, *edges) = Default::default();
        }
        *edges += automaton.edges.edge_count();
        known.insert(formula.clone(), automaton.clone());
        Ok(automaton)
    }

    /// The objective `formula`, in a game that the first player to leave its ranges loses.
    pub fn within_ranges(&self, formula: &Formula) -> Formula {
        let [inputs, outputs] = &self.ranges;
        Formula::and([
            outputs.binary(Op::WeakUntil, &inputs.not()),
            inputs.always().implies(formula),
        ])
    }

    /// Those of the specification's own game are kept in `cell`.
    fn of_contract(
        &self,
        contract: &Contract,
        cell: &OnceCell<Rc<Automaton>>,
        formula: impl Fn() -> Formula,
    ) -> Result<Rc<Automaton>, Error> {
        if *contract != self.game {
            return self.automaton(&formula());
        }
        if let Some(known) = cell.get() {
            return Ok(known.clone());
        }
        let automaton = match &self.spec.body {
            Body::Requirements(_) => self.automaton(&formula())?,
            Body::Automaton(explicit) => Rc::new(trim(
                &self.store,
                &from_explicit(&self.store, explicit, &|id| self.store.signal(id)),
            )),
        };
        let edges = &automaton.edges;
        self.store.effort.progress.counts(format_args!(
            "{} states, {} edges",
            edges.state_count(),
            edges.edge_count()
        ));
        Ok(cell.get_or_init(|| automaton).clone())
    }

    /// The traces that satisfy the assumptions and the guarantees. The promise is left out.
    pub fn good_traces(&self, contract: &Contract) -> Result<Rc<Automaton>, Error> {
        let contract = contract.without_promise();
        self.of_contract(&contract, &self.wanted, || {
            Formula::and([contract.cooperation(), Formula::and(self.ranges.clone()).always()])
        })
    }

    /// The traces that the system wins, among them those that break the assumptions.
    pub fn won_traces(&self, contract: &Contract) -> Result<Rc<Automaton>, Error> {
        let plain = contract.without_promise();
        let won = if plain.has_automaton() {
            self.good_traces(&plain)?
        } else {
            self.of_contract(&plain, &self.winning, || self.within_ranges(&plain.formula()))?
        };
        if contract.promise().as_const() == Some(true) {
            return Ok(won);
        }
        Ok(Rc::new(self.unless_broken(&*self.promised(&contract.promise())?, won)))
    }

    /// The traces of `promise`, and those in which the system is the first to leave its ranges.
    fn promised(&self, promise: &Formula) -> Result<Rc<Automaton>, Error> {
        self.automaton(&self.within_ranges(&promise.not()).not())
    }

    /// The traces that break `promise`, or that `goal` accepts.
    pub fn unless_broken(&self, promise: &Automaton, goal: Rc<Automaton>) -> Automaton {
        product(&self.store, &Goal::any([Rc::new(promise.complement(&self.store)), goal]))
    }

    /// The good traces of the whole specification.
    pub fn wanted(&self) -> Result<Rc<Automaton>, Error> {
        self.good_traces(&self.game)
    }

    pub fn winning(&self) -> Result<Rc<Automaton>, Error> {
        self.won_traces(&self.game)
    }

    /// The traces of the declared assumptions.
    pub fn assumed(&self) -> Result<Rc<Automaton>, Error> {
        self.automaton(&Formula::and([self.game.assumptions(), self.ranges[0].always()]))
    }
}
