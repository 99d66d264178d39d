//! What kind of thing a line demands, and what gets in its way.

use super::cores::{awaits_something, together};
use crate::spec::{
    Comparison, Formula, Lasso, Name, Op, Operand, Relation, Requirement, Role, Section, Spec,
    VariableId,
};

/// In the order in which they give way to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// Something must happen at some time.
    Goal,
    /// Some output must be active at a given step.
    Duty,
    /// Outputs that rest keep it: they are low, have the value that they start with, or stay as they are.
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
                && signals.mentions_output(atom)
                && *is_wanted != is_rest(spec, atom)
                && (is_alone || is_contested(atom))
        };
        let is_duty = |(premise, conclusion): &(Formula, Formula)| {
            !is_interlock(spec, premise, conclusion)
                && !is_kept_by_standing_still(spec, conclusion)
                && polarities(conclusion).iter().any(wants_action)
        };
        match awaits_something(line) {
            true => Demand::Goal,
            false if rules(&line.body).iter().any(is_duty) => Demand::Duty,
            false => Demand::Prohibition,
        }
    }
}

/// Whether a conclusion of the line wants an output to leave its rest.
pub fn calls_for_action(spec: &Spec, line: &Requirement) -> bool {
    let mut atoms = rules(&line.body).into_iter().flat_map(|(_, then)| polarities(&then));
    atoms.any(|(atom, is_wanted)| {
        spec.signals.mentions_output(&atom) && is_wanted != is_rest(spec, &atom)
    })
}

/// `heat -> fan` lets the system choose when it applies, and so only forbids a combination. So does
/// `pump <-> valve`, which asks for nothing that an input could call for.
fn is_interlock(spec: &Spec, premise: &Formula, conclusion: &Formula) -> bool {
    let is_own = |formula: &Formula| formula.signals().iter().all(|&id| !spec.signals.is_input(id));
    let is_chosen = polarities(premise).iter().any(|(atom, holds)| *holds != is_rest(spec, atom));
    premise.is_boolean()
        && conclusion.is_boolean()
        && is_own(premise)
        && (is_chosen || (conclusion.op() == Op::Iff && is_own(conclusion)))
}

/// Whether it only limits change, as `next(floor) = floor` does.
fn is_kept_by_standing_still(spec: &Spec, conclusion: &Formula) -> bool {
    const MOST_BITS: usize = 10;
    let bits = conclusion.signals();
    let holds_at = |values: usize| {
        let mut letter = vec![false; spec.signals.len()];
        for (position, bit) in bits.iter().enumerate() {
            letter[bit.index()] = values >> position & 1 == 1;
        }
        Lasso { steps: vec![letter], loop_start: 0 }.satisfies(conclusion)
    };
    bits.len() <= MOST_BITS && (0..1 << bits.len()).all(holds_at)
}

/// The variables in the premises of a line, and the outputs in its conclusions.
pub fn read_and_set(spec: &Spec, line: &Requirement) -> (Vec<VariableId>, Vec<VariableId>) {
    let (premises, conclusions): (Vec<_>, Vec<_>) = rules(&line.body).into_iter().unzip();
    let mut set = spec.signals.variables_of(&Formula::and(conclusions));
    set.retain(|&id| spec.signals[id].role == Role::Output);
    (spec.signals.variables_of(&Formula::and(premises)), set)
}

/// Whether `line` sets an output that the premise of `other` reads.
pub fn sets_off(spec: &Spec, line: &Requirement, other: &Requirement) -> bool {
    let read = read_and_set(spec, other).0;
    read_and_set(spec, line).1.iter().any(|id| read.contains(id))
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

/// The rules in a line such as `G (p -> q -> c)`: for each its premises together, and its conclusion.
fn rules(formula: &Formula) -> Vec<(Formula, Formula)> {
    match (formula.name(), formula.op(), formula.args()) {
        (None, Op::Always, [body]) => rules(body),
        (None, Op::And, parts) => parts.iter().flat_map(rules).collect(),
        // This is how Spectra's `alw` is read.
        (None, Op::Next, [body])
            if body
                .operands(Op::And)
                .iter()
                .all(|one| matches!(one.op(), Op::Implies | Op::Iff)) =>
        {
            rules(body)
        }
        (None, Op::Implies, [premise, body]) => {
            let under = |(more, conclusion)| (Formula::and([premise.clone(), more]), conclusion);
            rules(body).into_iter().map(under).collect()
        }
        _ => vec![(Formula::constant(true), formula.clone())],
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
