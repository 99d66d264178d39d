//! Declared assumptions said of other signals: there is a rule for `inner_door`, and none for `outer_door`.

use crate::spec::{Formula, Role, Signals, Spec, VariableId};
use crate::write::family::renamed;

const LONGEST: usize = 12;

/// What is left of two names without the start and the end that they share.
fn difference<'n>(one: &'n str, other: &'n str) -> (&'n str, &'n str) {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let start = shared(&mut one.chars().zip(other.chars()));
    let (one, other) = (&one[start..], &other[start..]);
    let end = shared(&mut one.chars().rev().zip(other.chars().rev()));
    (&one[..one.len() - end], &other[..other.len() - end])
}

fn is_like(signals: &Signals, one: VariableId, other: VariableId) -> bool {
    one != other
        && (signals[one].role, &signals[one].domain)
            == (signals[other].role, &signals[other].domain)
}

/// Each line with one input replaced by a like one, and the other names changed in the same way.
/// With each, whether it is an exact counterpart: the change reached several variables, and left out no input.
pub fn mirrored(
    spec: &Spec,
    allowed: &[VariableId],
    central: &[VariableId],
) -> Vec<(Formula, bool)> {
    let (signals, mut all) = (&spec.signals, Vec::new());
    let declared = spec.assumptions();
    for entry in declared.chunk_by(|a, b| a.entry == b.entry && a.instance == b.instance) {
        let line = Formula::and(entry.iter().map(|part| part.formula()));
        let own = signals.variables_of(&line);
        let inputs = own.iter().filter(|&&id| {
            signals[id].role == Role::Input && (2..=LONGEST).contains(&line.length())
        });
        for &from in inputs {
            for &to in
                central.iter().filter(|&&to| is_like(signals, from, to) && !own.contains(&to))
            {
                let (old, new) = difference(&signals[from].spelling, &signals[to].spelling);
                if old.len() == signals[from].spelling.len() || old.is_empty() {
                    continue;
                }
                let counterpart = |id: VariableId| {
                    let name = signals[id].spelling.replacen(old, new, 1);
                    let found = allowed.iter().find(|&&other| {
                        signals[other].spelling == name && is_like(signals, id, other)
                    });
                    found.copied().or(allowed.contains(&id).then_some(id))
                };
                let is_changed = |id: &&VariableId| counterpart(**id) != Some(**id);
                let is_counterpart = own.iter().filter(is_changed).count() > 1
                    && own.iter().all(|id| is_changed(&id) || signals[*id].role != Role::Input);
                let mirror =
                    renamed(signals, &line, &counterpart).map(|formula| (formula, is_counterpart));
                all.extend(mirror.filter(|mirror| !all.contains(mirror)));
            }
        }
    }
    all
}
