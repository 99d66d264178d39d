//! What kind of thing a line demands, and what gets in its way.

use super::cores::{awaits_something, together};
use crate::spec::{Comparison, Formula, Name, Op, Operand, Relation, Requirement, Section, Spec};

/// In the order in which they give way to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// Something must happen at some time.
    Goal,
    /// Some output must be active at a given step.
    Duty,
    /// Outputs that rest keep it: low, or at the value that they start with.
    Prohibition,
}

impl Demand {
    /// Of a line that speaks of several outputs, only those count that the rest of `conflict` has too.
    pub fn of(spec: &Spec, line: &Requirement, conflict: &[&Requirement]) -> Demand {
        let signals = &spec.signals;
        let others =
            together(&Vec::from_iter(conflict.iter().copied().filter(|one| one.span != line.span)))
                .signals();
        let is_contested = |atom: &Formula| {
            atom.signals().iter().any(|id| others.contains(id) && !signals.is_input(*id))
        };
        let is_alone = !is_contested(&line.body);
        let wants_action = |(atom, is_wanted): &(Formula, bool)| {
            let is_part = !matches!(atom.name(), Some(Name::Definition { .. }));
            is_part
                && *is_wanted
                && signals.mentions_output(atom)
                && !is_rest(spec, atom)
                && (is_alone || is_contested(atom))
        };
        let (premise, conclusion) = sides(&line.body);
        // `heat -> fan` lets the system choose when it applies, and so only forbids a combination.
        let is_interlock = premise.is_boolean()
            && conclusion.is_boolean()
            && premise.as_const().is_none()
            && premise.signals().iter().all(|&id| !signals.is_input(id))
            && polarities(&premise).iter().any(|(atom, holds)| *holds && !is_rest(spec, atom));
        // So does `pump <-> valve`, and it asks for nothing that an input could call for.
        let is_interlock = is_interlock
            || (conclusion.op() == Op::Iff
                && conclusion.is_boolean()
                && !line.body.signals().iter().any(|&id| signals.is_input(id)));
        match awaits_something(line) {
            true => Demand::Goal,
            false if !is_interlock && polarities(conclusion).iter().any(wants_action) => {
                Demand::Duty
            }
            false => Demand::Prohibition,
        }
    }
}

/// Whether a comparison says that its variable is as it has to start, or else at its first value.
fn is_rest(spec: &Spec, atom: &Formula) -> bool {
    let Some(&Name::Comparison(Comparison { variable, relation, operand })) = atom.name() else {
        return false;
    };
    let initial = spec.requirements().iter().filter(|one| one.section == Section::Preset);
    let start = initial.flat_map(|one| one.body.conjuncts()).find_map(|part| match part.name() {
        Some(Name::Comparison(own))
            if (own.variable, own.relation) == (variable, Relation::Equal) =>
        {
            Some(own.operand)
        }
        _ => None,
    });
    relation == Relation::AtMost
        || operand == start.unwrap_or(Operand::Value(*spec.signals[variable].values().start()))
}

/// The premises of `G (p -> q -> c)` together, and its conclusion.
fn sides(formula: &Formula) -> (Formula, &Formula) {
    match (formula.name(), formula.op(), formula.args()) {
        (None, Op::Always, [body]) => sides(body),
        // This is how Spectra's `alw` is read.
        (None, Op::Next, [body]) if matches!(body.op(), Op::Implies | Op::Iff) => sides(body),
        (None, Op::Implies, [premise, body]) => {
            let (more, conclusion) = sides(body);
            (Formula::and([premise.clone(), more]), conclusion)
        }
        _ => (Formula::constant(true), formula),
    }
}

/// Each atom, with whether the formula is easier to keep when the atom holds. One under `<->` comes
/// both ways. A define comes before the atoms inside it.
pub fn polarities(formula: &Formula) -> Vec<(Formula, bool)> {
    // Arithmetic is a circuit, which has no atoms that anyone wrote.
    const LARGEST_LINE: usize = 2_000;
    let (mut found, mut pending, mut steps) = (Vec::new(), vec![(formula, true)], 0);
    while let Some((part, sign)) = pending.pop().filter(|_| steps < LARGEST_LINE) {
        steps += 1;
        if part.is_atom() && part.is_boolean() && !found.contains(&(part.clone(), sign)) {
            found.push((part.clone(), sign));
        }
        match (part.name(), part.op(), part.args()) {
            (Some(Name::Comparison(_) | Name::Unchanged(_)), ..) => {}
            (
                Some(Name::Definition { meaning: inner, .. } | Name::Window { body: inner, .. }),
                ..,
            ) => pending.push((inner, sign)),
            (None, Op::Not, [inner]) => pending.push((inner, !sign)),
            (None, Op::Implies, [premise, then]) => {
                pending.extend([(then, sign), (premise, !sign)])
            }
            (None, Op::Iff, [a, b]) => {
                pending.extend([(b, !sign), (b, sign), (a, sign), (a, !sign)])
            }
            (None, _, args) => pending.extend(args.iter().rev().map(|arg| (arg, sign))),
        }
    }
    found
}
