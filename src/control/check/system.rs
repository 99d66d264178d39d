//! A fair transition system, with its steps in clusters.

use rustc_hash::FxHashSet;

use crate::logic::diagram::{Diagrams, Set, next, now};

const LARGEST_CLUSTER: usize = 2_500;

#[derive(Clone, Default)]
pub struct Constraints {
    /// The first state is in each of these.
    pub start: Vec<Set>,
    /// Every step is in each of these.
    pub steps: Vec<Set>,
    /// A fair path takes steps of each of these again and again.
    pub fair: Vec<Set>,
}

/// The same conjunction, with neighbours joined while that stays small.
pub fn clustered(parts: Vec<Set>) -> Vec<Set> {
    let (mut clusters, mut seen) = (Vec::<Set>::new(), FxHashSet::default());
    for part in parts.into_iter().filter(|part| !part.is_full() && seen.insert(part.clone())) {
        let joined = clusters.last().and_then(|last| last.and_within(&part, 20 * LARGEST_CLUSTER));
        let joined = joined.filter(|both| both.node_count() <= LARGEST_CLUSTER);
        clusters.truncate(clusters.len() - usize::from(joined.is_some()));
        clusters.push(joined.unwrap_or(part));
    }
    clusters
}

/// Each cluster with those of `variables` that no later one has.
fn schedule(diagrams: &Diagrams, clusters: Vec<Set>, mut variables: Vec<usize>) -> Vec<[Set; 2]> {
    let mut stages = Vec::new();
    for cluster in clusters.into_iter().rev() {
        let support = cluster.support();
        stages
            .push([cluster, diagrams.cube(variables.extract_if(.., |one| support.contains(one)))]);
    }
    stages.push([diagrams.constant(true), diagrams.cube(variables)]);
    stages.reverse();
    stages
}

pub struct System {
    pub start: Set,
    pub steps: Vec<Set>,
    pub fair: Vec<Set>,
    forward: Vec<[Set; 2]>,
    backward: Vec<[Set; 2]>,
}

impl System {
    pub fn new(diagrams: &Diagrams, Constraints { start, steps, mut fair }: Constraints) -> System {
        let (bits, mut seen) = (0..diagrams.bit_count(), FxHashSet::default());
        fair.retain(|steps| !steps.is_full() && seen.insert(steps.clone()));
        System {
            // The latches come first, which leaves little of what follows.
            start: start.iter().fold(diagrams.constant(true), |all, one| all.and(one)),
            forward: schedule(diagrams, steps.clone(), bits.clone().map(now).collect()),
            backward: schedule(
                diagrams,
                steps.iter().rev().cloned().collect(),
                bits.map(next).collect(),
            ),
            steps,
            fair,
        }
    }

    fn through(stages: &[[Set; 2]], steps: &Set) -> Set {
        stages.iter().fold(steps.clone(), |set, [cluster, cube]| set.and_exists(cluster, cube))
    }

    /// The states that `steps` lead to. A set of states stands for all the steps from it.
    pub fn after(&self, steps: &Set) -> Set {
        System::through(&self.forward, steps).unprimed()
    }

    /// The states of `within` that have one of `steps`.
    pub fn before(&self, steps: &Set, within: &Set) -> Set {
        System::through(&self.backward, steps).and(within)
    }

    /// The states that are reached by steps of `only`, or by any.
    pub fn reachable(&self, only: Option<&Set>) -> Set {
        let (mut seen, mut fresh) = (self.start.clone(), self.start.clone());
        while !fresh.is_empty() {
            fresh = self.after(&only.map_or(fresh.clone(), |only| fresh.and(only))).without(&seen);
            seen = seen.or(&fresh);
        }
        seen
    }

    /// The states of `within` from which a step of `goal` can be taken, at once and then within one
    /// more step each. All steps stay in `within`, and in `only` if that is given.
    pub fn rings(&self, goal: &Set, within: &Set, only: Option<&Set>) -> Vec<Set> {
        let before =
            |steps: Set| self.before(&only.map_or(steps.clone(), |only| steps.and(only)), within);
        let mut rings = vec![before(goal.and(&within.primed()))];
        loop {
            let last = &rings[rings.len() - 1];
            let wider = last.or(&before(last.primed()));
            if wider == *last {
                return rings;
            }
            rings.push(wider);
        }
    }

    /// The states with a fair path that stays in `within`, takes only steps of `only` if that is
    /// given, and takes steps of each of `more` again and again. This is Emerson and Lei's fixpoint.
    pub fn fair_states(&self, within: &Set, more: &[Set], only: Option<&Set>) -> Set {
        let mut alive = within.clone();
        loop {
            let earlier = alive.clone();
            loop {
                let onward = only.map_or(alive.primed(), |only| alive.primed().and(only));
                let lasting = self.before(&onward, &alive);
                if std::mem::replace(&mut alive, lasting) == alive {
                    break;
                }
            }
            for goal in self.fair.iter().chain(more) {
                alive = self.rings(goal, &alive, only).pop().unwrap_or(alive);
            }
            if alive == earlier {
                return alive;
            }
        }
    }
}
