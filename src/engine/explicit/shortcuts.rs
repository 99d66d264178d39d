//! Smaller formulas with the same verdict.
//!
//! They have other traces, so they serve the verdict alone and never an assumption.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{negation_normal, spread};
use crate::spec::{Formula, Op, SMALL, SignalId, Signals};

/// Fixes each signal that occurs with one polarity only, at the value that its owner likes best.
pub fn fix_one_sided(formula: &Formula, signals: &Signals) -> Formula {
    one_sided(formula, signals).0
}

/// The same, with the values that it fixed.
pub fn one_sided(formula: &Formula, signals: &Signals) -> (Formula, Vec<(SignalId, bool)>) {
    let (mut formula, mut values) = (formula.clone(), Vec::new());
    loop {
        let mut polarities = FxHashMap::default();
        note_polarities(&formula, [false, true], &mut polarities, &mut FxHashSet::default());
        if polarities.values().all(|[negative, positive]| negative == positive) {
            return (formula, values);
        }
        let fixed = polarities.iter().filter(|(_, [negative, positive])| negative != positive);
        values.extend(fixed.map(|(&id, &[_, positive])| (id, positive != signals.is_input(id))));
        formula = formula.substitute(&mut |id| match polarities[&id] {
            [true, true] => Formula::signal(id),
            [_, positive] => Formula::constant(positive != signals.is_input(id)),
        });
    }
}

/// `here` says whether the formula occurs negatively, and whether positively.
fn note_polarities(
    formula: &Formula,
    here: [bool; 2],
    polarities: &mut FxHashMap<SignalId, [bool; 2]>,
    met: &mut FxHashSet<(Formula, [bool; 2])>,
) {
    if formula.size() > SMALL && !met.insert((formula.clone(), here)) {
        return;
    }
    if let Op::Signal(id) = formula.op() {
        let seen = polarities.entry(id).or_default();
        *seen = [seen[0] | here[0], seen[1] | here[1]];
    }
    for (position, arg) in formula.args().iter().enumerate() {
        let inner = match (formula.op(), position) {
            (Op::Not | Op::Implies, 0) => [here[1], here[0]],
            (Op::Iff, _) => [true, true],
            _ => here,
        };
        note_polarities(arg, inner, polarities, met);
    }
}

/// Splits into conjuncts that share no output, smallest first. The system wins the formula exactly
/// if it wins each.
pub fn independent_parts(formula: &Formula, signals: &Signals) -> Vec<Formula> {
    let mut parts = split(&spread(&negation_normal(formula, true)), signals);
    parts.sort_by_key(Formula::size);
    parts
}

fn split(formula: &Formula, signals: &Signals) -> Vec<Formula> {
    let wrapped = |parts: Vec<Formula>, wrap: &dyn Fn(&Formula) -> Formula| match parts.len() {
        1 => vec![formula.clone()],
        _ => parts.iter().map(wrap).collect(),
    };
    match formula.op() {
        Op::And => group_by_outputs(
            formula.args().iter().flat_map(|arg| split(arg, signals)).collect(),
            signals,
        ),
        Op::Always | Op::Next => {
            wrapped(split(&formula.args()[0], signals), &|part| formula.map(|_| part.clone()))
        }
        Op::Or => {
            let (owed, excuses): (Vec<_>, Vec<_>) =
                formula.args().iter().cloned().partition(|arg| signals.mentions_output(arg));
            match owed.as_slice() {
                [owed] => wrapped(split(owed, signals), &|part| {
                    Formula::or(excuses.iter().chain([part]).cloned())
                }),
                _ => vec![formula.clone()],
            }
        }
        _ => vec![formula.clone()],
    }
}

fn group_by_outputs(conjuncts: Vec<Formula>, signals: &Signals) -> Vec<Formula> {
    // A union-find over the conjuncts, in which the earliest of a group leads it.
    let mut leaders: Vec<usize> = (0..conjuncts.len()).collect();
    let leader = |leaders: &mut [usize], mut index: usize| {
        while leaders[index] != index {
            leaders[index] = leaders[leaders[index]];
            index = leaders[index];
        }
        index
    };
    let mut first_user = FxHashMap::default();
    for (index, conjunct) in conjuncts.iter().enumerate() {
        let outputs: Vec<_> =
            conjunct.signals().into_iter().filter(|&id| !signals.is_input(id)).map(Some).collect();
        // Those with no output stay together, or each would repeat the assumptions around them.
        for output in if outputs.is_empty() { vec![None] } else { outputs } {
            let (a, b) = (
                leader(&mut leaders, index),
                leader(&mut leaders, *first_user.entry(output).or_insert(index)),
            );
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut groups = vec![Vec::new(); conjuncts.len()];
    for (index, conjunct) in conjuncts.into_iter().enumerate() {
        groups[leader(&mut leaders, index)].push(conjunct);
    }
    groups.into_iter().filter(|group| !group.is_empty()).map(Formula::and).collect()
}
