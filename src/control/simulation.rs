//! A controller's run, against given inputs or a random environment.

use std::rc::Rc;

use fastrand::Rng;

use super::environment::Environment;
use super::{Watch, Watched};
use crate::circuit::Circuit;
use crate::effort::Effort;
use crate::spec::{Letter, Signals, Spec};

#[derive(Debug, Clone)]
pub struct Simulation {
    pub steps: Vec<Letter>,
    /// Each step at which an assumption fails, with that assumption, in the order of the steps.
    pub breaches: Vec<(usize, Watch)>,
    /// The random environment found no way to keep the assumptions for ever against this controller.
    pub may_be_unfair: bool,
    state: Vec<bool>,
}

impl Watch {
    /// Whether its alarm still means something after the first breach. From then on, the controller
    /// need not keep the generated variables up to date.
    pub fn outlasts_a_breach(&self, signals: &Signals) -> bool {
        match self {
            Watch::Assumption(entry) => {
                signals.variables_of(&entry.formula()).iter().all(|&id| !signals[id].is_generated)
            }
            Watch::Range(_) => true,
        }
    }
}

impl Simulation {
    pub fn new(watched: &Watched) -> Simulation {
        let state = vec![false; watched.circuit.latches().len()];
        Simulation { steps: Vec::new(), breaches: Vec::new(), may_be_unfair: false, state }
    }

    /// Takes one step. Only the inputs of `inputs` count.
    pub fn step(&mut self, spec: &Spec, watched: &Watched, inputs: &Letter) {
        let (signals, time, is_first) = (&spec.signals, self.steps.len(), self.breaches.is_empty());
        let mut letter = watched.circuit.step(&mut self.state, inputs);
        let alarms = watched.watches.iter().zip(letter.split_off(signals.len()));
        let raised = alarms
            .filter(|(watch, is_up)| *is_up && (is_first || watch.outlasts_a_breach(signals)));
        self.breaches.extend(raised.map(|(watch, _)| (time, watch.clone())));
        self.steps.push(letter);
    }

    /// The first step at which an assumption has failed.
    pub fn first_breach(&self) -> Option<usize> {
        self.breaches.first().map(|breach| breach.0)
    }

    pub fn replay(spec: &Spec, watched: &Watched, inputs: &[Letter]) -> Simulation {
        let mut simulation = Simulation::new(watched);
        inputs.iter().for_each(|letter| simulation.step(spec, watched, letter));
        simulation
    }

    /// `watched` is `controller` with its watches.
    pub fn random(
        spec: &Spec,
        (controller, watched): (&Circuit, &Watched),
        steps: usize,
        seed: u64,
        effort: &Rc<Effort>,
    ) -> Simulation {
        let (mut rng, mut environment) =
            (Rng::with_seed(seed), Environment::new(spec, controller, effort));
        let mut simulation =
            Simulation { may_be_unfair: !environment.is_sure, ..Simulation::new(watched) };
        for _ in 0..steps {
            let answer =
                |inputs: &Letter| watched.circuit.step(&mut simulation.state.clone(), inputs);
            let inputs = environment.inputs(&answer, &mut rng);
            simulation.step(spec, watched, &inputs);
        }
        simulation
    }
}
