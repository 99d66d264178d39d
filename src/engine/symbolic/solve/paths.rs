//! The traces of a side: where one can still be had, which states they reach, and examples.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Rule;
use super::fixpoint::{Solution, Solver};
use crate::engine::symbolic::model::{Condition, Relation, Side, Space, State, Tree, arrival};
use crate::logic::diagram::{Set, next, now};
use crate::spec::{Lasso, Role};

/// The good traces of a contract.
pub struct Good {
    pub side: Side,
    pub paths: Paths,
}

pub struct Paths {
    /// With the ranges, and the rules of the registers.
    pub clusters: Vec<Set>,
    pub condition: Condition,
    pub bits: Vec<usize>,
    /// Held so that no sweep gives `bits` away, even if the clusters are empty.
    _definitions: Vec<Set>,
    backward: Relation,
    forward: OnceCell<Relation>,
    /// No state outside it has a trace.
    bound: Set,
    region: OnceCell<Set>,
    reachable: OnceCell<Set>,
}

impl Paths {
    /// The traces that satisfy all the sides. Each side is clustered alone, so that its clusters can
    /// be reused when it is combined with other sides.
    pub fn new(space: &Space, sides: &[&Side], bound: Option<&Set>) -> Paths {
        let (rules, bits) = space.rules_for(sides.iter().flat_map(|side| side.sets()));
        let lists = [&rules].into_iter().chain(sides.iter().rev().map(|side| &side.steps));
        let ranges = space.diagrams.all(space.ranges.iter().flatten().cloned());
        let clusters =
            space.merged(lists.flat_map(|steps| space.clusters(steps)).chain([ranges]).collect());
        Paths {
            backward: Relation::new(space, &clusters, bits.iter().map(|&bit| next(bit))),
            condition: Condition::junction(true, sides.iter().map(|side| side.condition.clone())),
            bound: bound.unwrap_or(&space.states).clone(),
            forward: OnceCell::new(),
            region: OnceCell::new(),
            reachable: OnceCell::new(),
            _definitions: rules,
            clusters,
            bits,
        }
    }

    /// The states with a step into `states`.
    pub fn before(&self, states: &Set) -> Set {
        self.backward.apply(&states.primed())
    }

    /// The states with one of `steps`.
    pub fn before_steps(&self, steps: &Set) -> Set {
        self.backward.apply(steps)
    }

    /// For the moves of an environment that goes first: a relation that leaves only those and the state.
    pub fn answers(&self, space: &Space) -> Relation {
        let inputs: Vec<usize> = space.bits_of(Role::Input).collect();
        Relation::new(
            space,
            &self.clusters,
            self.bits.iter().filter(|bit| !inputs.contains(bit)).map(|&bit| next(bit)),
        )
    }

    /// The states that `steps` lead to. A set of states stands for all the steps from it.
    pub fn after(&self, space: &Space, steps: &Set) -> Set {
        if self.forward.get().is_none() {
            let _ = self.forward.set(Relation::new(
                space,
                &self.clusters,
                self.bits.iter().map(|&bit| now(bit)),
            ));
        }
        self.forward.get().map_or(steps.clone(), |forward| forward.apply(steps).unprimed())
    }

    fn solve(&self, space: &Space, is_start_enough: bool, records: bool) -> Solution {
        let is_start_in = |region: &Set| region.contains(&[]);
        let solver = Solver {
            before: &|states| self.before(states),
            is_start_in: is_start_enough.then_some(&is_start_in),
            records,
        };
        solver.solve_lasting(
            &Tree::of(&self.condition, &space.effort),
            self.region.get().unwrap_or(&self.bound),
        )
    }

    /// The states from which there is a trace.
    pub fn region(&self, space: &Space) -> &Set {
        if self.region.get().is_none() {
            let _ = self.region.set(self.solve(space, false, false).region);
        }
        self.region.get().unwrap_or(&self.bound)
    }

    pub fn has_trace(&self, space: &Space) -> bool {
        self.region
            .get()
            .cloned()
            .unwrap_or_else(|| self.solve(space, true, false).region)
            .contains(&[])
    }

    /// The states that traces visit, by their distance from the start, until `is_far_enough`.
    pub fn rings(&self, space: &Space, is_far_enough: impl Fn(&Set) -> bool) -> Vec<Set> {
        let region = self.region(space);
        let mut seen = space.point(&Vec::new(), &self.bits).and(region);
        let mut rings = vec![seen.clone()];
        while let Some(last) = rings.last().filter(|last| !last.is_empty() && !is_far_enough(last))
        {
            let ring = self.after(space, last).and(region).without(&seen);
            seen = seen.or(&ring);
            rings.push(ring);
        }
        rings
    }

    /// The states that traces visit.
    pub fn reachable(&self, space: &Space) -> &Set {
        if self.reachable.get().is_none() {
            let (region, mut seen) = (self.region(space), space.diagrams.constant(false));
            let mut more = space.point(&Vec::new(), &self.bits).and(region);
            while more != seen {
                seen = more;
                more = seen.or(&self.after(space, &seen).and(region));
            }
            let _ = self.reachable.set(seen);
        }
        self.reachable.get().unwrap_or(&self.bound)
    }

    /// The steps from one state, over the variables of the next.
    pub fn steps_from(&self, space: &Space, state: &State) -> Set {
        let here = space.point(state, &self.bits);
        self.clusters
            .iter()
            .fold(space.diagrams.constant(true), |steps, cluster| steps.and(&cluster.given(&here)))
    }

    /// A short trace, with signals low wherever there is a choice.
    pub fn lasso(&self, space: &Space) -> Option<Lasso> {
        let Solution { region, rules } = self.solve(space, true, true);
        let (mut state, mut counters, mut steps) = (State::new(), Vec::new(), Vec::new());
        let mut times: FxHashMap<(State, Vec<usize>), usize> = FxHashMap::default();
        region.contains(&[]).then_some(())?;
        let mut visited = space.diagrams.constant(false);
        loop {
            let mut values = space.step_from(&state, &[]);
            if let Some(&time) = times.get(&(state.clone(), counters.clone())) {
                return Some(Lasso { steps, loop_start: time }.shortest());
            }
            times.insert((state.clone(), counters.clone()), steps.len());
            let target = &rules[Rule::follow(&rules, &values, &mut counters)?].target;
            let options = self.steps_from(space, &state).and(&target.primed());
            // Going back to where it has been closes the loop sooner.
            let familiar = options.and(&visited);
            if familiar.is_empty() { options } else { familiar }.pick(&mut values).then_some(())?;
            state = arrival(&values);
            visited = visited.or(&space.point(&state, &self.bits).primed());
            steps.push(space.letter(&state));
        }
    }
}
