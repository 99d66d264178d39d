//! The coarsest split of all letters that respects some sets of letters.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::automaton::{Bdd, Bdds, Label};

/// Each part, with the indices of the sets that it is in.
pub type Partition = Vec<(Label, Vec<usize>)>;

pub fn partition(labels: &Bdds, sets: &[Label]) -> Partition {
    const FEW: usize = 24;
    if sets.len() <= FEW { set_by_set(labels, sets) } else { variable_by_variable(labels, sets) }
}

/// Takes the number of sets times the number of parts.
fn set_by_set(labels: &Bdds, sets: &[Label]) -> Partition {
    let mut parts = vec![(Bdd::TRUE, Vec::new())];
    for (index, &set) in sets.iter().enumerate() {
        for position in 0..parts.len() {
            let inside = labels.and(parts[position].0, set);
            if inside == Bdd::FALSE {
                continue;
            }
            if inside != parts[position].0 {
                parts.push((labels.without(parts[position].0, set), parts[position].1.clone()));
                parts[position].0 = inside;
            }
            parts[position].1.push(index);
            if inside == set {
                break;
            }
        }
    }
    parts
}

/// Walks down all the BDDs at once, so that a set is only looked at for the parts that it meets.
fn variable_by_variable(labels: &Bdds, sets: &[Label]) -> Partition {
    /// What is left of each set that the letters so far can still be in.
    type Remainders = Vec<(usize, Bdd)>;
    const LAST: usize = usize::MAX;
    let top = |remainders: &Remainders| {
        remainders
            .iter()
            .filter_map(|&(_, rest)| labels.branch(rest))
            .map(|branch| branch.variable)
            .min()
    };
    let all: Remainders =
        sets.iter().copied().enumerate().filter(|&(_, set)| set != Bdd::FALSE).collect();
    let mut levels =
        BTreeMap::from([(top(&all).unwrap_or(LAST), FxHashMap::from_iter([(all, Bdd::TRUE)]))]);
    while let Some((variable, level)) = levels.pop_first() {
        if variable == LAST {
            return level
                .into_iter()
                .map(|(sets, letters)| {
                    (letters, sets.into_iter().map(|(index, _)| index).collect())
                })
                .collect();
        }
        for (remainders, letters) in level {
            for value in [false, true] {
                let step = |&(index, rest): &(usize, Bdd)| match labels
                    .branch(rest)
                    .filter(|branch| branch.variable == variable)
                {
                    Some(branch) => (index, if value { branch.high } else { branch.low }),
                    None => (index, rest),
                };
                let next: Remainders =
                    remainders.iter().map(step).filter(|&(_, rest)| rest != Bdd::FALSE).collect();
                let known = levels
                    .entry(top(&next).unwrap_or(LAST))
                    .or_default()
                    .entry(next)
                    .or_insert(Bdd::FALSE);
                *known = labels.or(*known, labels.and(letters, labels.literal(variable, value)));
            }
        }
    }
    Vec::new()
}
