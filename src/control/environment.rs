//! A random environment that keeps its assumptions.
//!
//! It walks among the states from which the assumptions can still be kept against this controller.
//! After a few steps at random, it heads for its next goal by a shortest way.

use std::rc::Rc;

use fastrand::Rng;

use super::check::{Model, System, normal_form};
use crate::circuit::Circuit;
use crate::effort::Effort;
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Letter, Role, Spec};

/// The work for a model that holds the controller. Past that, the outputs are taken to be free.
const WITH_CONTROLLER: usize = 100_000_000;

/// The most steps at random in one round of all the goals.
const LONGEST_STROLL: usize = 8;

/// In a model with free outputs, the controller may not answer as hoped, so inputs are drawn again.
const ATTEMPTS: usize = 16;

pub struct Environment<'e> {
    spec: &'e Spec,
    model: Model,
    system: System,
    alive: Set,
    /// For each goal, the states that are ever further from it.
    rings: Vec<Vec<Set>>,
    /// The value of each variable in the last step. It is empty before the first.
    step: Vec<bool>,
    goal: usize,
    stroll: usize,
    /// Whether it is known to keep the assumptions for ever.
    pub is_sure: bool,
}

impl<'e> Environment<'e> {
    pub fn new(spec: &'e Spec, controller: &Circuit, effort: &Rc<Effort>) -> Self {
        if !spec.signals.mentions_output(&spec.game().assumptions()) {
            return Environment::against(spec, None, effort);
        }
        let exact =
            effort.within(WITH_CONTROLLER, || Environment::against(spec, Some(controller), effort));
        (exact.filter(|exact| exact.is_sure)).unwrap_or_else(|| Environment {
            is_sure: false,
            ..Environment::against(spec, None, effort)
        })
    }

    fn against(spec: &'e Spec, controller: Option<&Circuit>, effort: &Rc<Effort>) -> Self {
        let model = Model::new(spec, controller, effort.clone());
        let system = model.system(&[normal_form(&spec.game().assumptions(), true)]);
        let states = controller.map_or(model.diagrams.constant(true), |_| system.reachable(None));
        let alive = system.fair_states(&states, &[], None);
        let rings = system.fair.iter().map(|goal| system.rings(goal, &alive, None)).collect();
        let is_sure = system.start.meets(&alive);
        Environment {
            spec,
            model,
            system,
            alive,
            rings,
            step: Vec::new(),
            goal: 0,
            stroll: LONGEST_STROLL,
            is_sure,
        }
    }

    /// What may come next, over the next values of the bits: from the best to any inputs in range.
    fn options(&self) -> Vec<Set> {
        let (diagrams, signals) = (&self.model.diagrams, &self.spec.signals);
        let ranges =
            diagrams.all(signals.ranges(Role::Input).iter().map(|range| self.model.steps(range)));
        if self.step.is_empty() {
            let start = &self.system.start;
            return [&start.and(&self.alive), start, &ranges].map(Set::primed).into();
        }
        let here =
            diagrams.point((0..self.step.len() / 2).map(|bit| (now(bit), self.step[now(bit)])));
        let lawful = diagrams.all(self.system.steps.iter().map(|cluster| cluster.given(&here)));
        let safe = lawful.and(&self.alive.primed());
        let onward = self.rings.get(self.goal).filter(|_| self.stroll == 0).and_then(|rings| {
            Some(match rings.iter().position(|ring| ring.contains(&self.step))? {
                0 => safe.and(&self.system.fair[self.goal].given(&here)),
                distance => safe.and(&rings[distance - 1].primed()),
            })
        });
        onward.into_iter().chain([safe, lawful, ranges.primed()]).collect()
    }

    /// Random inputs that `options` allows. Each variable tends to keep its value.
    fn draw(&self, mut options: Set, rng: &mut Rng) -> Letter {
        let (signals, diagrams) = (&self.spec.signals, &self.model.diagrams);
        let mut variables: Vec<_> =
            signals.variables().filter(|&id| signals[id].role == Role::Input).collect();
        rng.shuffle(&mut variables);
        let mut letter = vec![false; signals.len()];
        for variable in variables {
            let stays = !self.step.is_empty() && rng.u8(..3) == 0;
            for id in &signals[variable].bits {
                let bit = self.model.bits[id.index()];
                let wanted = if stays { self.step[now(bit)] } else { rng.bool() };
                let value = wanted == options.meets(&diagrams.literal(next(bit), wanted));
                options = options.given(&diagrams.literal(next(bit), value));
                letter[id.index()] = value;
            }
        }
        letter
    }

    /// The inputs of the next step. `answer` gives all the signals that would go with some inputs.
    pub fn inputs(&mut self, answer: &dyn Fn(&Letter) -> Letter, rng: &mut Rng) -> Letter {
        let (diagrams, mut inputs) = (&self.model.diagrams, vec![false; self.spec.signals.len()]);
        let options = self.options().into_iter().filter(|options| !options.is_empty());
        for options in options.flat_map(|options| std::iter::repeat_n(options, ATTEMPTS)) {
            inputs = self.draw(options.clone(), rng);
            let read = self.model.bits.iter().map(|&bit| next(bit)).zip(answer(&inputs));
            let mut values = self.step.clone();
            values.resize(2 * diagrams.bit_count(), false);
            // A bit of the tableau stays false if it can, and so promises no more than it must.
            if options.and(&diagrams.point(read)).pick(&mut values) {
                if self.system.fair.get(self.goal).is_some_and(|goal| goal.contains(&values)) {
                    self.goal = (self.goal + 1) % self.system.fair.len();
                    self.stroll = 1 + rng.usize(..=LONGEST_STROLL.div_ceil(self.system.fair.len()));
                }
                self.stroll = self.stroll.saturating_sub(1);
                self.step = values.chunks(2).flat_map(|pair| [pair[1], false]).collect();
                break;
            }
        }
        inputs
    }
}
