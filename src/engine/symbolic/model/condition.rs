//! Boolean combinations of "this set of states recurs", and their Zielonka trees.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::effort::Effort;
use crate::logic::diagram::Set;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    /// The states come infinitely often if the flag is true, and else finitely often.
    Recurs(Set, bool),
    /// A conjunction if the flag is true, and else a disjunction.
    Junction(bool, Vec<Condition>),
}

impl Condition {
    pub fn constant(value: bool) -> Condition {
        Condition::Junction(value, Vec::new())
    }

    pub fn recurs(states: Set) -> Condition {
        match states.is_empty() || states.is_full() {
            true => Condition::constant(states.is_full()),
            false => Condition::Recurs(states, true),
        }
    }

    pub fn junction(all: bool, parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Condition::Junction(kind, inner) if kind == all => flat.extend(inner),
                Condition::Junction(_, ref inner) if inner.is_empty() => return part,
                _ if flat.contains(&part) => {}
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::Junction(all, flat) }
    }

    pub fn not(&self) -> Condition {
        match self {
            Condition::Recurs(states, often) => Condition::Recurs(states.clone(), !often),
            Condition::Junction(all, parts) => {
                Condition::Junction(!all, parts.iter().map(Condition::not).collect())
            }
        }
    }

    /// Its sets, if it asks that each of them recurs and nothing else.
    pub fn justices(&self) -> Option<Vec<Set>> {
        match self {
            Condition::Recurs(states, true) => Some(vec![states.clone()]),
            Condition::Junction(true, parts) => {
                Some(parts.iter().map(Condition::justices).collect::<Option<Vec<_>>>()?.concat())
            }
            Condition::Recurs(_, false) | Condition::Junction(false, _) => None,
        }
    }

    /// This, and that the play stays in `states`, which no play enters again once it has left them.
    pub fn staying_in(&self, states: &Set) -> Condition {
        match self.justices() {
            _ if states.is_full() => self.clone(),
            Some(sets) if !sets.is_empty() => {
                Condition::junction(true, sets.iter().map(|set| Condition::recurs(set.and(states))))
            }
            _ => Condition::junction(true, [self.clone(), Condition::recurs(states.clone())]),
        }
    }

    /// Each occurrence of a set, from left to right.
    pub fn sets(&self) -> Vec<&Set> {
        match self {
            Condition::Recurs(states, _) => vec![states],
            Condition::Junction(_, parts) => parts.iter().flat_map(Condition::sets).collect(),
        }
    }
}

/// Indices of sets, in ascending order.
type Colours = Vec<usize>;

/// A node of a Zielonka tree: some sets that may still recur.
pub struct Tree {
    /// Whether the condition holds if they all do.
    pub is_accepting: bool,
    /// For each largest subset with the other outcome, the states of the sets that it lacks.
    pub children: Vec<(Set, Rc<Tree>)>,
    /// The most nodes on a path down from this one.
    pub height: usize,
}

struct Builder<'c> {
    condition: &'c Condition,
    sets: Vec<&'c Set>,
    effort: &'c Effort,
    known: FxHashMap<Colours, Rc<Tree>>,
}

fn union(a: &Colours, b: &Colours) -> Colours {
    let mut both = [a.as_slice(), b].concat();
    both.sort_unstable();
    both.dedup();
    both
}

impl Builder<'_> {
    fn colour(&self, states: &Set) -> usize {
        self.sets.iter().position(|&set| set == states).unwrap_or_default()
    }

    fn holds(&self, condition: &Condition, gone: &Colours) -> bool {
        match condition {
            Condition::Recurs(states, often) => {
                gone.binary_search(&self.colour(states)).is_err() == *often
            }
            Condition::Junction(all, parts) => {
                parts.iter().all(|part| self.holds(part, gone) == *all) == *all
            }
        }
    }

    /// Supersets of `gone` without which `condition` is `wanted`, the least of them included.
    fn ways(&self, condition: &Condition, gone: &Colours, wanted: bool) -> Vec<Colours> {
        self.effort.spend(self.sets.len());
        match condition {
            _ if self.holds(condition, gone) == wanted => vec![gone.clone()],
            Condition::Recurs(states, often) => {
                Vec::from_iter((*often != wanted).then(|| union(gone, &vec![self.colour(states)])))
            }
            Condition::Junction(all, parts) if *all != wanted => {
                parts.iter().flat_map(|part| self.ways(part, gone, wanted)).collect()
            }
            // Removing sets for one part can change another part, so the whole is checked again.
            Condition::Junction(_, parts) => {
                let faulty = parts.iter().filter(|part| self.holds(part, gone) != wanted).take(1);
                let steps = faulty.flat_map(|part| self.ways(part, gone, wanted));
                steps.flat_map(|more| self.ways(condition, &more, wanted)).collect()
            }
        }
    }

    fn node(&mut self, gone: Colours) -> Rc<Tree> {
        if let Some(known) = self.known.get(&gone) {
            return known.clone();
        }
        let is_accepting = self.holds(self.condition, &gone);
        let mut ways = self.ways(self.condition, &gone, !is_accepting);
        ways.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let mut least: Vec<Colours> = Vec::new();
        for way in ways {
            if !least
                .iter()
                .any(|smaller| smaller.iter().all(|colour| way.binary_search(colour).is_ok()))
            {
                least.push(way);
            }
        }
        let child = |way: Colours| {
            let lacking = way
                .iter()
                .filter(|colour| !gone.contains(colour))
                .map(|&colour| self.sets[colour].clone());
            (self.sets[0].diagrams().any(lacking), self.node(way))
        };
        let children: Vec<(Set, Rc<Tree>)> = least.into_iter().map(child).collect();
        let height = 1 + children.iter().map(|(_, child)| child.height).max().unwrap_or(0);
        let tree = Rc::new(Tree { is_accepting, children, height });
        self.known.insert(gone, tree.clone());
        tree
    }
}

impl Tree {
    pub fn of(condition: &Condition, effort: &Effort) -> Rc<Tree> {
        Builder { condition, sets: condition.sets(), effort, known: FxHashMap::default() }
            .node(Vec::new())
    }
}
