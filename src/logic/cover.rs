//! A short formula for a set, in comparisons of whole variables and the file's own definitions.
//!
//! The cover is greedy. It takes a point that is not covered yet, drops every fact about it that is
//! not needed to stay in the set, widens the values that are left, and goes on with the rest.

use rustc_hash::FxHashMap;

use crate::spec::{Domain, Formula, Language, Operand, Relation, Signals, VariableId};

/// Sets of valuations of a few steps in a row.
pub trait Sets {
    type Set: Clone;

    fn and(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn or(&self, a: &Self::Set, b: &Self::Set) -> Self::Set;
    fn not(&self, set: &Self::Set) -> Self::Set;
    fn is_empty(&self, set: &Self::Set) -> bool;
    fn meets(&self, a: &Self::Set, b: &Self::Set) -> bool {
        !self.is_empty(&self.and(a, b))
    }
    /// Of a formula whose only temporal operator is `X`.
    fn of(&self, formula: &Formula) -> Self::Set;
}

/// A variable, and the number of `X` before it.
pub type Slot = (VariableId, usize);

/// What a cover may speak of.
pub struct Vocabulary {
    /// The variables that a cube may mention. It leaves out the earlier ones first.
    pub slots: Vec<Slot>,
    /// Further atoms over those, which are used where they make a cube larger or shorter.
    pub conditions: Vec<Formula>,
}

/// Among more variables, comparing every two costs more than it is likely to give.
const MOST_COMPARED: usize = 6;
/// "Keeps its value" spells out each value, so it is for variables of up to this many bits.
const WIDEST_UNCHANGED: usize = 6;
/// Up to this many conditions are also tried one at a time.
const MOST_TRIED_ALONE: usize = 12;

impl Vocabulary {
    /// With the definitions that fit, "keeps its value", and comparisons of two variables.
    pub fn new(signals: &Signals, slots: Vec<Slot>) -> Vocabulary {
        let mut conditions = Vec::new();
        let typed: Vec<Slot> = slots
            .iter()
            .copied()
            .filter(|slot| signals[slot.0].domain != Domain::Boolean)
            .collect();
        // TLSF cannot compare two buses.
        let has_pairs = signals.language != Language::Tlsf && typed.len() <= MOST_COMPARED;
        for (position, &(left, delay)) in typed.iter().enumerate() {
            if slots.contains(&(left, delay + 1)) && signals[left].bits.len() <= WIDEST_UNCHANGED {
                conditions.push(signals.unchanged(left).delayed(delay));
            }
            for &(right, _) in typed[..position].iter().filter(|slot| has_pairs && slot.1 == delay)
            {
                let relations: &[Relation] = match (&signals[left].domain, &signals[right].domain) {
                    (Domain::Integer { .. }, Domain::Integer { .. }) => {
                        &[Relation::Equal, Relation::AtMost, Relation::AtLeast]
                    }
                    (one, other) if one == other => &[Relation::Equal],
                    _ => &[],
                };
                let other = Operand::Variable(left.max(right));
                let compare = |&relation| signals.compare(left.min(right), relation, other);
                conditions.extend(relations.iter().map(|one| compare(one).delayed(delay)));
            }
        }
        for definition in &signals.definitions {
            let variables = signals.variables_of(definition);
            let delays = slots.iter().filter(|slot| Some(&slot.0) == variables.first());
            let fits = |slot: &&Slot| variables.iter().all(|&one| slots.contains(&(one, slot.1)));
            conditions.extend(delays.filter(fits).map(|slot| definition.delayed(slot.1)));
        }
        Vocabulary { slots, conditions }
    }
}

/// A formula that holds in all of `lower` and only in `upper`, wherever the slots are in range.
/// `None` if it takes over `most` cubes and over `most` clauses, or the vocabulary cannot say it.
pub fn cover<S: Sets>(
    sets: &S,
    signals: &Signals,
    vocabulary: &Vocabulary,
    (lower, upper): (&S::Set, &S::Set),
    most: usize,
) -> Option<Formula> {
    let mut search = CubeSearch { sets, signals, vocabulary, known: FxHashMap::default() };
    let in_range = vocabulary.slots.iter().map(|&(id, delay)| signals.in_range(id).delayed(delay));
    let in_range = sets.of(&Formula::and(in_range));
    let (on, off) = (sets.and(lower, &in_range), sets.and(&sets.not(upper), &in_range));
    let cubes = search.cubes(&on, &off, most).map(|cubes| search.written(&cubes, true));
    let most = cubes.as_ref().map_or(most, |found| most.min(found.length()));
    let clauses = search.cubes(&off, &on, most).map(|cubes| search.written(&cubes, false));
    cubes.into_iter().chain(clauses).min_by_key(Formula::length)
}

/// One conjunction that holds at `point` and nowhere in `off`, whose slots are in range.
pub fn cube_around<S: Sets>(
    sets: &S,
    signals: &Signals,
    vocabulary: &Vocabulary,
    (point, off): (&S::Set, &S::Set),
) -> Option<Formula> {
    let mut search = CubeSearch { sets, signals, vocabulary, known: FxHashMap::default() };
    search.cube(point, off).map(|cube| search.written(&[cube], true))
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Constraint {
    /// The value is in one of these intervals, which are in order and do not overlap.
    Among(Slot, Vec<(i64, i64)>),
    Condition(usize, bool),
}

struct CubeSearch<'a, S: Sets> {
    sets: &'a S,
    signals: &'a Signals,
    vocabulary: &'a Vocabulary,
    known: FxHashMap<Constraint, S::Set>,
}

impl<S: Sets> CubeSearch<'_, S> {
    fn bounds(&self, slot: Slot) -> (i64, i64) {
        self.signals[slot.0].values().into_inner()
    }

    fn is_integer(&self, slot: Slot) -> bool {
        matches!(self.signals[slot.0].domain, Domain::Integer { .. })
    }

    fn formula(&self, fact: &Constraint, holds: bool) -> Formula {
        let (slot, intervals) = match fact {
            Constraint::Among(slot, intervals) => (*slot, intervals),
            Constraint::Condition(index, value) => {
                let (delay, atom) = super::undelayed(&self.vocabulary.conditions[*index]);
                return atom.with_sign(*value == holds).delayed(delay);
            }
        };
        let (low, high) = self.bounds(slot);
        let starts =
            [Some(low)].into_iter().chain(intervals.iter().map(|one| one.1.checked_add(1)));
        let ends = intervals.iter().map(|one| one.0.checked_sub(1)).chain([Some(high)]);
        let gaps = starts.zip(ends).filter_map(|(start, end)| start.zip(end));
        let gaps: Vec<(i64, i64)> = gaps.filter(|gap| gap.0 <= gap.1).collect();
        let (inside, outside) = if holds { (intervals, &gaps) } else { (&gaps, intervals) };
        let compare =
            |relation, value| self.signals.compare(slot.0, relation, Operand::Value(value));
        let between = |&(first, last): &(i64, i64)| match first < last && self.is_integer(slot) {
            true => Formula::and(
                ((first > low).then(|| compare(Relation::AtLeast, first)).into_iter())
                    .chain((last < high).then(|| compare(Relation::AtMost, last))),
            ),
            false => Formula::or((first..=last).map(|value| compare(Relation::Equal, value))),
        };
        let listed = Formula::or(inside.iter().map(between));
        let count = outside.iter().map(|&(first, last)| u128::from(last.abs_diff(first)) + 1);
        if count.sum::<u128>() >= listed.length() as u128 {
            return listed.delayed(slot.1);
        }
        let excluded = outside.iter().flat_map(|&(first, last)| first..=last);
        Formula::and(excluded.map(|value| compare(Relation::Equal, value).not())).delayed(slot.1)
    }

    fn set(&mut self, fact: &Constraint) -> S::Set {
        if !self.known.contains_key(fact) {
            self.known.insert(fact.clone(), self.sets.of(&self.formula(fact, true)));
        }
        self.known[fact].clone()
    }

    fn within(&mut self, set: &S::Set, facts: &[Constraint]) -> S::Set {
        facts.iter().fold(set.clone(), |set, fact| self.sets.and(&set, &self.set(fact)))
    }

    fn meets(&mut self, set: &S::Set, fact: &Constraint) -> bool {
        let fact = self.set(fact);
        self.sets.meets(set, &fact)
    }

    fn length(&self, cube: &[Constraint]) -> usize {
        cube.iter().map(|fact| self.formula(fact, true).length()).sum()
    }

    /// The least value of each slot in turn that `set` has.
    fn point(&mut self, set: &S::Set) -> Vec<Constraint> {
        let (mut set, mut facts) = (set.clone(), Vec::new());
        for &slot in &self.vocabulary.slots {
            let (low, high) = self.bounds(slot);
            let value = nearest(low, high, |last| {
                self.meets(&set, &Constraint::Among(slot, vec![(low, last)]))
            });
            facts.push(Constraint::Among(slot, vec![(value, value)]));
            set = self.within(&set, &facts[facts.len() - 1..]);
        }
        facts
    }

    /// Those of `facts` that it takes to avoid `off`, each as wide as it can be.
    fn prime(&mut self, facts: &[Constraint], off: &S::Set) -> Vec<Constraint> {
        let mut cube = facts.to_vec();
        for widens in [false, true] {
            let mut later = vec![self.sets.of(&Formula::constant(true))];
            for fact in cube.iter().skip(1).rev() {
                later.push(self.sets.and(&self.set(fact), &later[later.len() - 1]));
            }
            let mut off = off.clone();
            for (fact, later) in std::mem::take(&mut cube).into_iter().zip(later.iter().rev()) {
                if self.sets.meets(&off, later) {
                    let avoided = widens.then(|| self.sets.and(&off, later));
                    cube.push(match avoided {
                        Some(avoided) => self.widened(fact, &avoided),
                        None => fact,
                    });
                    off = self.within(&off, &cube[cube.len() - 1..]);
                }
            }
        }
        cube
    }

    fn widened(&mut self, fact: Constraint, avoided: &S::Set) -> Constraint {
        let Constraint::Among(slot, intervals) = &fact else { return fact };
        let (slot, value, (low, high)) = (*slot, intervals[0].0, self.bounds(*slot));
        let is_integer = self.is_integer(slot);
        let mut fits = |intervals: &[(i64, i64)]| {
            !self.meets(avoided, &Constraint::Among(slot, intervals.to_vec()))
        };
        if !is_integer {
            let each = (low..=high).map(|value| (value, value));
            return Constraint::Among(slot, each.filter(|&one| fits(&[one])).collect());
        }
        let first = nearest(low, value, |first| fits(&[(first, value)]));
        let last = nearest(high, value, |last| fits(&[(value, last)]));
        let all_but_one = match (first == low, last == high) {
            (true, false) if last + 1 < high => Some(vec![(low, last), (last + 2, high)]),
            (false, true) if first - 1 > low => Some(vec![(low, first - 2), (first, high)]),
            _ => None,
        };
        Constraint::Among(
            slot,
            all_but_one.filter(|wider| fits(wider)).unwrap_or(vec![(first, last)]),
        )
    }

    /// A cube around a point of `left`.
    fn cube(&mut self, left: &S::Set, off: &S::Set) -> Option<Vec<Constraint>> {
        let point = self.point(left);
        let here = self.within(&self.sets.of(&Formula::constant(true)), &point);
        if self.sets.meets(&here, off) {
            return None;
        }
        let mut conditions: Vec<Constraint> = (0..self.vocabulary.conditions.len())
            .flat_map(|index| [true, false].map(|value| Constraint::Condition(index, value)))
            .collect();
        conditions.retain(|fact| self.meets(&here, fact));
        let is_tried_alone = (2..=MOST_TRIED_ALONE).contains(&conditions.len());
        let choices = conditions.chunks(1).filter(|_| is_tried_alone);
        let mut best = self.prime(&point, off);
        for choice in choices.chain(conditions.chunks(conditions.len().max(1))) {
            let other = self.prime(&[&point, choice].concat(), off);
            let (old, new) = (self.within(left, &best), self.within(left, &other));
            let exceeds = |a, b| !self.sets.is_empty(&self.sets.and(a, &self.sets.not(b)));
            let (gains, loses) = (exceeds(&new, &old), exceeds(&old, &new));
            let (before, after) = (self.length(&best), self.length(&other));
            if (gains && (!loses || after <= before)) || (!loses && after < before) {
                best = other;
            }
        }
        Some(best)
    }

    fn cubes(&mut self, on: &S::Set, off: &S::Set, most: usize) -> Option<Vec<Vec<Constraint>>> {
        let (mut left, mut cubes) = (on.clone(), Vec::new());
        while !self.sets.is_empty(&left) {
            if cubes.len() == most {
                return None;
            }
            let cube = self.cube(&left, off)?;
            let covered = self.within(&left, &cube);
            left = self.sets.and(&left, &self.sets.not(&covered));
            cubes.push((cube, covered));
        }
        // A cube is not needed if later ones cover all that it was the first to cover.
        let (mut later, mut needed) = (left, Vec::new());
        for (cube, covered) in cubes.into_iter().rev() {
            if !self.sets.is_empty(&self.sets.and(&covered, &self.sets.not(&later))) {
                later = self.sets.or(&later, &self.within(on, &cube));
                needed.insert(0, cube);
            }
        }
        Some(needed)
    }

    /// The disjunction of the cubes, or its negation.
    fn written(&self, cubes: &[Vec<Constraint>], holds: bool) -> Formula {
        let term = |cube: &Vec<Constraint>| {
            let mut parts: Vec<Formula> =
                cube.iter().map(|fact| self.formula(fact, holds)).collect();
            parts.sort_by_key(|part| (super::undelayed(part).0, part.signals().into_iter().min()));
            parts
        };
        factored(holds, cubes.iter().map(term).collect())
    }
}

/// The number nearest to `from` for which `holds` does. It holds for `to`, and for all between.
fn nearest(from: i64, to: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    let (mut from, mut to) = (i128::from(from), i128::from(to));
    while from != to {
        let middle = from + (to - from) / 2;
        if holds(middle as i64) { to = middle } else { from = middle + (to - from).signum() }
    }
    to as i64
}

/// A disjunction of conjunctions if `holds`, else the dual, with the commonest part written once.
fn factored(holds: bool, terms: Vec<Vec<Formula>>) -> Formula {
    let sharing = |part: &&Formula| terms.iter().filter(|term| term.contains(part)).count();
    let commonest = terms.iter().flatten().rev().max_by_key(sharing);
    let Some(shared) = commonest.filter(|part| sharing(part) > 1).cloned() else {
        return Formula::junction(
            !holds,
            terms.into_iter().map(|term| Formula::junction(holds, term)),
        );
    };
    let (mut with, without): (Vec<_>, Vec<_>) =
        terms.into_iter().partition(|term| term.contains(&shared));
    with.iter_mut().for_each(|term| term.retain(|part| *part != shared));
    let group = Formula::junction(holds, [shared, factored(holds, with)]);
    Formula::junction(!holds, [group, factored(holds, without)])
}
