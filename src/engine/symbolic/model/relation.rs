//! A conjunction of many sets of steps that is never built whole.
//!
//! Its parts are joined into clusters of a moderate size, in an order that lets each variable be
//! quantified as soon as no later cluster has it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Space;
use crate::logic::diagram::Set;

/// Nodes in a cluster, unless one part has more.
const LARGEST_CLUSTER: usize = 5_000;

/// The steps that a join may take for each node that its result may have.
const JOIN_EFFORT: usize = 60;

pub struct Relation {
    /// Each cluster, with the variables that are quantified when it is applied.
    stages: Vec<(Set, Set)>,
}

/// The parts in an order in which those that share variables are close.
fn ordered(space: &Space, parts: &[Set]) -> Vec<Set> {
    let mut seen = FxHashSet::default();
    let parts: Vec<&Set> =
        parts.iter().filter(|&part| !part.is_full() && seen.insert(part)).collect();
    let supports: Vec<Vec<usize>> = parts
        .iter()
        .map(|part| {
            space.support(part).iter().copied().filter(|variable| variable % 2 == 1).collect()
        })
        .collect();
    let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    supports.iter().enumerate().for_each(|(part, support)| {
        support.iter().for_each(|&variable| users.entry(variable).or_default().push(part))
    });
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut is_taken = vec![false; parts.len()];
    // The variable that the fewest parts still have is the cheapest to be rid of.
    while let Some(variable) =
        users.iter().map(|(&variable, parts)| (parts.len(), variable)).min().map(|least| least.1)
    {
        let group = users.remove(&variable).unwrap_or_default();
        group.iter().for_each(|&part| is_taken[part] = true);
        for other in group.iter().flat_map(|&part| &supports[part]) {
            users
                .get_mut(other)
                .into_iter()
                .for_each(|parts| parts.retain(|&part| !is_taken[part]));
        }
        space.effort.charge(users.len() / 4);
        groups.push(group);
    }
    groups.push((0..parts.len()).filter(|&part| !is_taken[part]).collect());
    groups.concat().into_iter().map(|part| parts[part].clone()).collect()
}

impl Space<'_> {
    /// The same conjunction in a few parts. Many games share their lists, so they are remembered.
    pub fn clusters(&self, parts: &[Set]) -> Vec<Set> {
        const MOST_REMEMBERED: usize = 24;
        if let Some(known) = self.memory.borrow().clusters.get(parts) {
            return known.clone();
        }
        let clusters = self.joined(ordered(self, parts), LARGEST_CLUSTER);
        let known = &mut self.memory.borrow_mut().clusters;
        if known.len() == MOST_REMEMBERED {
            let longest = known.keys().map(Vec::len).max().unwrap_or(0);
            known.retain(|parts, _| parts.len() == longest);
            known.retain(|_, _| longest > MOST_REMEMBERED);
        }
        known.insert(parts.to_vec(), clusters.clone());
        clusters
    }

    /// The same clusters, with small neighbours joined.
    pub fn merged(&self, clusters: Vec<Set>) -> Vec<Set> {
        self.joined(clusters, 600)
    }

    /// Neighbours are joined in rounds, so that no large cluster is walked for each small part.
    fn joined(&self, parts: Vec<Set>, largest: usize) -> Vec<Set> {
        let mut joined: Vec<(usize, Set)> =
            parts.into_iter().map(|part| (part.node_count(), part)).collect();
        let mut tried = FxHashSet::default();
        loop {
            let (count, mut next, mut is_fresh) = (joined.len(), Vec::<(usize, Set)>::new(), false);
            for (size, set) in joined {
                let last = next.last().filter(|last| {
                    !is_fresh
                        && last.0 + size <= 2 * largest
                        && tried.insert((last.1.clone(), set.clone()))
                });
                let both = last
                    .and_then(|last| last.1.and_within(&set, JOIN_EFFORT * largest))
                    .map(|both| (both.node_count(), both))
                    .filter(|both| both.0 <= largest);
                is_fresh = both.is_some();
                next.truncate(next.len() - usize::from(is_fresh));
                next.push(both.unwrap_or((size, set)));
            }
            joined = next;
            if joined.len() == count {
                return joined.into_iter().map(|cluster| cluster.1).collect();
            }
        }
    }
}

impl Relation {
    /// For quantifying `variables`, with the clusters applied in the order given.
    pub fn new(
        space: &Space,
        clusters: &[Set],
        variables: impl IntoIterator<Item = usize>,
    ) -> Relation {
        let (mut left, mut stages) = (Vec::from_iter(variables), Vec::new());
        let everything = space.diagrams.constant(true);
        for (index, cluster) in clusters
            .iter()
            .chain(clusters.is_empty().then_some(&everything))
            .enumerate()
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
        {
            let support = space.support(cluster);
            let last_seen = left
                .extract_if(.., |variable| index == 0 || support.binary_search(variable).is_ok());
            stages.push((cluster.clone(), space.diagrams.cube(last_seen)));
        }
        stages.reverse();
        Relation { stages }
    }

    /// The conjunction with `set`, without the variables.
    pub fn apply(&self, set: &Set) -> Set {
        self.stages.iter().fold(set.clone(), |set, (cluster, cube)| set.and_exists(cluster, cube))
    }
}
