//! The product of several automata under a Boolean combination, built state by state.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Automaton, Bdd, Condition, Edge, Label, Marks, START, State, Store, merge_parallel};

/// A Boolean combination of automata. Negation is in the automata themselves.
#[derive(Clone)]
pub enum Goal {
    Automaton(Rc<Automaton>),
    /// A conjunction if the flag, its neutral element, is true. Else a disjunction.
    Junction(bool, Vec<Goal>),
}

impl Goal {
    pub fn all(parts: impl IntoIterator<Item = Rc<Automaton>>) -> Goal {
        Goal::Junction(true, parts.into_iter().map(Goal::Automaton).collect())
    }

    pub fn any(parts: impl IntoIterator<Item = Rc<Automaton>>) -> Goal {
        Goal::Junction(false, parts.into_iter().map(Goal::Automaton).collect())
    }
}

/// What stands for a factor's state once its value, or that of a junction around it, is settled.
const SETTLED: [State; 2] = [State::new(u32::MAX as usize - 1), State::new(u32::MAX as usize)];

fn settled(value: bool) -> State {
    SETTLED[usize::from(value)]
}

fn settled_value(state: State) -> Option<bool> {
    (state >= SETTLED[0]).then_some(state == SETTLED[1])
}

struct Factor {
    automaton: Rc<Automaton>,
    /// Each state, with the sinks as settled.
    codes: Vec<State>,
    /// The value of this factor that settles the junction around it, and that junction's factors.
    absorbing: bool,
    junction: Range<usize>,
    /// For each state, the letters on which it takes that value, once they were asked for.
    absorbed: Vec<Option<Label>>,
}

impl Factor {
    fn absorbed(&mut self, store: &Store, state: State) -> Label {
        *self.absorbed[state].get_or_insert_with(|| {
            let edges = self.automaton.edges.from(state).iter();
            let ending = edges.filter(|edge| self.codes[edge.target] == settled(self.absorbing));
            store.labels.any(ending.map(|edge| edge.label))
        })
    }
}

enum GoalTree {
    Factor(usize),
    Junction(bool, Vec<GoalTree>, Range<usize>),
}

impl GoalTree {
    fn new(goal: &Goal, factors: &mut Vec<Factor>) -> GoalTree {
        let first = factors.len();
        match goal {
            Goal::Automaton(automaton) => {
                let codes = automaton
                    .edges
                    .states()
                    .map(|state| automaton.fate(state).map_or(state, settled))
                    .collect();
                factors.push(Factor {
                    automaton: automaton.clone(),
                    codes,
                    absorbing: false,
                    junction: first..first + 1,
                    absorbed: vec![None; automaton.edges.state_count()],
                });
                GoalTree::Factor(first)
            }
            Goal::Junction(neutral, parts) => {
                let parts: Vec<GoalTree> =
                    parts.iter().map(|part| GoalTree::new(part, factors)).collect();
                let end = factors.len();
                for part in &parts {
                    if let GoalTree::Factor(index) = part {
                        let factor = &mut factors[*index];
                        (factor.absorbing, factor.junction) = (!neutral, first..end);
                    }
                }
                GoalTree::Junction(*neutral, parts, first..end)
            }
        }
    }

    /// Forgets the states of all factors that no longer matter. Returns the value, if settled.
    fn settle(&self, tuple: &mut [State]) -> Option<bool> {
        let (neutral, parts, range) = match self {
            GoalTree::Factor(index) => return settled_value(tuple[*index]),
            GoalTree::Junction(neutral, parts, range) => (*neutral, parts, range),
        };
        let mut value = Some(neutral);
        for part in parts {
            match part.settle(tuple) {
                Some(part) if part == neutral => {}
                Some(absorbing) => {
                    tuple[range.clone()].fill(settled(absorbing));
                    return Some(absorbing);
                }
                None => value = None,
            }
        }
        value
    }

    fn condition(&self, store: &Store, factors: &[Factor], tuple: &[State]) -> Condition {
        match self {
            GoalTree::Factor(index) => match settled_value(tuple[*index]) {
                Some(value) => Bdd::constant(value),
                None => factors[*index].automaton.conditions[tuple[*index]],
            },
            GoalTree::Junction(neutral, parts, _) => {
                let parts = parts.iter().rev().map(|part| part.condition(store, factors, tuple));
                if *neutral { store.conditions.all(parts) } else { store.conditions.any(parts) }
            }
        }
    }
}

pub struct Explorer<'a> {
    store: &'a Store,
    factors: Vec<Factor>,
    shape: GoalTree,
    tuples: Vec<Rc<[State]>>,
    numbers: FxHashMap<Rc<[State]>, State>,
    /// For each state, whether it accepts if it is a sink.
    fates: Vec<Option<bool>>,
    expanded: Vec<Option<(Condition, Range<usize>)>>,
    edges: Vec<Edge>,
    step: Expansion,
    /// Intersections of labels so far: a measure of effort that does not depend on the clock.
    pub work: usize,
}

/// The state of one call of [`Explorer::expand`].
#[derive(Default)]
struct Expansion {
    targets: Vec<State>,
    colours: Vec<Marks>,
    /// At the first open factor of each junction, the letters on which one of them settles it.
    absorbed: Vec<Label>,
    scratch: Vec<State>,
    edges: Vec<Edge>,
}

impl<'a> Explorer<'a> {
    pub fn new(store: &'a Store, goal: &Goal) -> Self {
        let mut factors = Vec::new();
        let shape = GoalTree::new(goal, &mut factors);
        let targets = factors.iter().map(|factor| factor.codes[START]).collect();
        let step = Expansion {
            targets,
            colours: vec![Marks::NONE; factors.len()],
            ..Expansion::default()
        };
        let mut explorer = Explorer {
            store,
            factors,
            shape,
            tuples: Vec::new(),
            numbers: FxHashMap::default(),
            fates: Vec::new(),
            expanded: Vec::new(),
            edges: Vec::new(),
            step,
            work: 0,
        };
        explorer.target();
        explorer
    }

    /// The states met so far, expanded or not.
    pub fn state_count(&self) -> usize {
        self.tuples.len()
    }

    pub fn fate(&self, state: State) -> Option<bool> {
        self.fates[state]
    }

    /// `None` until the state is expanded.
    pub fn edges(&self, state: State) -> Option<&[Edge]> {
        self.expanded[state].as_ref().map(|(_, range)| &self.edges[range.clone()])
    }

    /// The state for the current targets, which are left settled in the scratch tuple.
    fn target(&mut self) -> State {
        self.step.scratch.clone_from(&self.step.targets);
        let fate = self.shape.settle(&mut self.step.scratch);
        if let Some(&known) = self.numbers.get(self.step.scratch.as_slice()) {
            return known;
        }
        let (tuple, state) =
            (Rc::<[State]>::from(self.step.scratch.as_slice()), State::new(self.tuples.len()));
        self.numbers.insert(tuple.clone(), state);
        self.tuples.push(tuple);
        self.fates.push(fate);
        self.expanded.push(None);
        state
    }

    pub fn expand(&mut self, state: State) {
        const REPORTED_EVERY: usize = 1 << 18;
        let (tuple, first) = (self.tuples[state].clone(), self.edges.len());
        let work = self.work;
        self.find_absorbed(&tuple);
        self.refine(&tuple, 0, Bdd::TRUE);
        self.store.spend(self.work - work);
        merge_parallel(&self.store.labels, &mut self.step.edges);
        self.edges.append(&mut self.step.edges);
        let condition = self.shape.condition(self.store, &self.factors, &tuple);
        self.expanded[state] = Some((condition, first..self.edges.len()));
        if first / REPORTED_EVERY != self.edges.len() / REPORTED_EVERY {
            self.store.effort.progress.counts(format_args!(
                "{} states, {} edges",
                self.tuples.len(),
                self.edges.len()
            ));
        }
    }

    /// Most letters break one of many conjuncts. Set aside together, they are not split by the
    /// edges of all the factors before that conjunct.
    fn find_absorbed(&mut self, tuple: &[State]) {
        self.step.absorbed.clear();
        self.step.absorbed.resize(tuple.len(), Bdd::FALSE);
        let mut leaders: Vec<(Range<usize>, bool, usize)> = Vec::new();
        for (index, factor) in self.factors.iter_mut().enumerate() {
            if settled_value(tuple[index]).is_some() {
                continue;
            }
            leaders.retain(|(junction, ..)| junction.contains(&index));
            let is_own = |(junction, absorbing, _): &&(Range<usize>, bool, usize)| {
                (junction, *absorbing) == (&factor.junction, factor.absorbing)
            };
            let leader = leaders.iter().find(is_own).map_or(index, |known| known.2);
            if leader == index {
                leaders.push((factor.junction.clone(), factor.absorbing, index));
            }
            let letters = factor.absorbed(self.store, tuple[index]);
            self.step.absorbed[leader] = self.store.labels.or(self.step.absorbed[leader], letters);
            self.work += 1;
        }
    }

    /// Splits `label` by the edges of the factors from `index` on.
    fn refine(&mut self, tuple: &[State], mut index: usize, mut label: Label) {
        while tuple.get(index).is_some_and(|&state| settled_value(state).is_some()) {
            self.step.targets[index] = tuple[index];
            index += 1;
        }
        let Some(&state) = tuple.get(index) else {
            // One state can have more edges than any budget allows.
            if self.step.edges.len() % 1024 == 1023 {
                self.store.spend(0);
            }
            let target = self.target();
            let open = self
                .step
                .scratch
                .iter()
                .zip(&self.step.colours)
                .filter(|(state, _)| settled_value(**state).is_none());
            let colour = open.fold(Marks::NONE, |all, (_, &marks)| self.store.union(all, marks));
            return self.step.edges.push(Edge { label, target, colour });
        };
        let (labels, factor) = (&self.store.labels, &self.factors[index]);
        let (automaton, absorbing) = (factor.automaton.clone(), settled(factor.absorbing));
        let (absorbed, end) = (labels.and(label, self.step.absorbed[index]), factor.junction.end);
        if absorbed != Bdd::FALSE {
            label = labels.without(label, self.step.absorbed[index]);
            self.step.targets[index..end].fill(absorbing);
            self.refine(tuple, end, absorbed);
        }
        for edge in automaton.edges.from(state) {
            let target = self.factors[index].codes[edge.target];
            if target == absorbing {
                continue;
            }
            self.work += 1;
            let common = labels.and(label, edge.label);
            if common != Bdd::FALSE {
                (self.step.targets[index], self.step.colours[index]) = (target, edge.colour);
                self.refine(tuple, index + 1, common);
            }
            if common == label {
                break;
            }
        }
    }

    /// Expands every state, unless that takes more than `budget` work. Returns whether it did.
    pub fn expand_all(&mut self, budget: usize) -> bool {
        let mut next = 0;
        while next < self.state_count() && self.work <= budget {
            if self.expanded[next].is_none() {
                self.expand(State::new(next));
            }
            next += 1;
        }
        next == self.state_count()
    }

    /// The product so far. States that are not expanded become sinks that accept as `unknown` says.
    pub fn automaton(&self, unknown: bool) -> Automaton {
        let mut automaton = Automaton::default();
        for (expanded, fate) in self.expanded.iter().zip(&self.fates) {
            match expanded {
                Some((condition, range)) => {
                    automaton.push(*condition, self.edges[range.clone()].iter().copied())
                }
                None => automaton.push_sink(fate.unwrap_or(unknown)),
            }
        }
        automaton
    }
}

/// The whole product, not reduced.
pub fn product(store: &Store, goal: &Goal) -> Automaton {
    let mut explorer = Explorer::new(store, goal);
    explorer.expand_all(usize::MAX);
    explorer.automaton(false)
}
