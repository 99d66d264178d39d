//! A changed specification over the variables of the unchanged one, so that one engine serves both.
//!
//! Spectra declares a monitor or a generated variable where it is first used. A change can
//! therefore reorder the variables, or drop some.

use crate::spec::{
    Body, Comparison, Formula, Name, Op, Operand, Origin, Requirement, Signals, Spec, VariableId,
};

/// What a generated variable is for, as in the `past` of `past.12`, and the entry that first has it.
fn origins(spec: &Spec) -> Vec<(VariableId, &str, &str)> {
    let (signals, mut found) = (&spec.signals, Vec::<(VariableId, &str, &str)>::new());
    for one in spec.requirements().iter().filter(|one| one.origin == Origin::Definition) {
        for id in signals.variables_of(&one.body).into_iter().filter(|&id| signals[id].is_generated)
        {
            if found.iter().all(|known| known.0 != id) {
                let purpose = signals[id].name.split('.').next().unwrap_or_default();
                found.push((id, purpose, spec.source.slice(one.entry)));
            }
        }
    }
    found
}

/// The old variable for each new one. A generated one brings its definition along, so any of the
/// same type would do, but its own keeps the engine's caches of use.
fn counterparts(old: &Spec, new: &Spec) -> Option<Vec<VariableId>> {
    let fits = |before: VariableId, after: VariableId| {
        let (before, after) = (&old.signals[before], &new.signals[after]);
        (before.role, &before.domain, before.is_generated)
            == (after.role, &after.domain, after.is_generated)
    };
    let by_name = |id: VariableId| {
        let is_it = |&other: &VariableId| {
            old.signals[other].name == new.signals[id].name && fits(other, id)
        };
        old.signals.variables().filter(|&other| !old.signals[other].is_generated).find(is_it)
    };
    let mut found: Vec<Option<VariableId>> = new.signals.variables().map(by_name).collect();
    let (before, after) = (origins(old), origins(new));
    for is_exact in [true, false] {
        for &(id, purpose, entry) in &after {
            let is_free = |one: &&(VariableId, &str, &str)| {
                fits(one.0, id)
                    && !found.contains(&Some(one.0))
                    && (!is_exact || (one.1, one.2) == (purpose, entry))
            };
            found[id.index()] =
                found[id.index()].or_else(|| before.iter().find(is_free).map(|one| one.0));
        }
    }
    found.into_iter().collect()
}

fn renumbered(formula: &Formula, [old, new]: [&Signals; 2], to: &[VariableId]) -> Formula {
    formula.rewritten(&mut |part| match (part.name(), part.op()) {
        (Some(&Name::Comparison(Comparison { variable, relation, operand })), _) => {
            let operand = match operand {
                Operand::Variable(other) => Operand::Variable(to[other.index()]),
                Operand::Value(_) => operand,
            };
            Some(old.compare(to[variable.index()], relation, operand))
        }
        (Some(Name::Definition { text, meaning }), _) => {
            let meaning = renumbered(meaning, [old, new], to);
            Some(meaning.named(Name::Definition { text: text.clone(), meaning: meaning.clone() }))
        }
        (None, Op::Signal(id)) => {
            let bit = new[new.owner(id)].bits.iter().position(|&bit| bit == id)?;
            Some(Formula::signal(old[to[new.owner(id).index()]].bits[bit]))
        }
        _ => None,
    })
}

/// Whether the signals of `new` start with those of `old`.
pub fn extends(old: &Signals, new: &Signals) -> bool {
    old.len() <= new.len()
        && old.ids().all(|id| (&old[id].name, old[id].role) == (&new[id].name, new[id].role))
}

/// `None` if `new` has a variable that `old` has no place for.
pub fn like(old: &Spec, new: Spec) -> Option<Spec> {
    if old.signals.len() == new.signals.len() && extends(&old.signals, &new.signals) {
        return Some(new);
    }
    let to = counterparts(old, &new)?;
    let moved = |one: &Requirement| Requirement {
        body: renumbered(&one.body, [&old.signals, &new.signals], &to),
        origin: if let Origin::Rule(id) = one.origin {
            Origin::Rule(to[id.index()])
        } else {
            one.origin
        },
        ..one.clone()
    };
    let body = Body::Requirements(new.requirements().iter().map(moved).collect());
    Some(Spec { signals: old.signals.clone(), body, ..new })
}
