//! Formulas in the shapes that people write, and the phrases of a specification.

use rustc_hash::FxHashSet;

use crate::logic::{negation_normal, spread};
use crate::spec::{Formula, Op, Signals, Spec};

/// Phrases longer than this would make no short clause.
const LONGEST_PHRASE: usize = 8;

/// With negation on atoms only.
fn pushed(formula: &Formula, positive: bool) -> Formula {
    match (formula.op(), formula.args()) {
        _ if formula.is_atom() || (positive && formula.name().is_some()) => {
            formula.with_sign(positive)
        }
        (Op::Not, [arg]) => pushed(arg, !positive),
        (op @ (Op::And | Op::Or), args) => Formula::junction(
            (op == Op::And) == positive,
            args.iter().map(|arg| pushed(arg, positive)),
        ),
        (Op::Implies, [premise, conclusion]) if !positive => {
            Formula::and([pushed(premise, true), pushed(conclusion, false)])
        }
        (Op::Iff, [left, right]) => pushed(left, true).binary(Op::Iff, &pushed(right, positive)),
        _ if positive => formula.map(|arg| pushed(arg, true)),
        _ if formula.is_boolean() => formula.not(),
        _ => pushed(&negation_normal(formula, false), true),
    }
}

/// The `p` of `G (p -> ...)`.
pub fn premise(requirement: &Formula) -> Option<Formula> {
    let body = requirement.under(Op::Always)?;
    (body.op() == Op::Implies).then(|| body.args()[0].clone())
}

pub fn negated(formula: &Formula) -> Formula {
    pushed(formula, false)
}

/// `!a || F b` as `a -> F b`, `F G !a || G F b` as `G F a -> G F b`, and no `!` before a bracket.
pub fn natural(formula: &Formula) -> Formula {
    fn with_implications(formula: &Formula) -> Formula {
        let formula = formula.map(with_implications);
        if formula.op() != Op::Or || formula.is_boolean() {
            return formula;
        }
        let persists = |part: &Formula| {
            part.under(Op::Eventually).is_some_and(|inner| inner.op() == Op::Always)
        };
        let (premises, conclusions): (Vec<_>, Vec<_>) =
            formula.args().iter().cloned().partition(|part| part.is_boolean() || persists(part));
        if conclusions.is_empty() {
            formula
        } else {
            negated(&Formula::or(premises)).implies(&Formula::or(conclusions))
        }
    }
    with_implications(&pushed(formula, true))
}

/// The same clause, turned round if its conclusion would speak of outputs only.
pub fn restricting_inputs(signals: &Signals, clause: &Formula) -> Formula {
    match (clause.op(), clause.args()) {
        (Op::Implies, [premise, then])
            if !then.signals().into_iter().any(|id| signals.is_input(id)) =>
        {
            negated(then).implies(&negated(premise))
        }
        (Op::Always, [_]) => clause.map(|body| restricting_inputs(signals, body)),
        _ => clause.clone(),
    }
}

/// What `select` finds in the subformulas of the requirements, once each.
fn phrases(spec: &Spec, select: impl Fn(&Formula) -> Option<Formula>) -> Vec<Formula> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    for requirement in spec.requirements() {
        spread(&negation_normal(&requirement.formula(), true)).visit(&mut |part| {
            found.extend(select(part).filter(|phrase| {
                (1..=LONGEST_PHRASE).contains(&phrase.length()) && seen.insert(phrase.clone())
            }));
        });
    }
    found
}

/// Each `p` of a requirement `G (p -> later)`.
pub fn triggers(spec: &Spec) -> Vec<Formula> {
    phrases(spec, |part| {
        let body = part.under(Op::Always).filter(|body| !body.is_boolean())?;
        Some(negated(&Formula::or(
            body.operands(Op::Or).iter().filter(|part| part.is_boolean()).cloned(),
        )))
    })
}

/// Each Boolean operand of the unary `op`, and its negation.
pub fn bodies_under(spec: &Spec, op: Op) -> Vec<Formula> {
    let bodies = phrases(spec, |part| part.under(op).filter(|body| body.is_boolean()).cloned());
    bodies.iter().flat_map(|body| [pushed(body, true), negated(body)]).collect()
}
