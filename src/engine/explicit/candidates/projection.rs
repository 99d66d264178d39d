//! Guarantees with the outputs taken out.
//!
//! With `G (open -> safe)`, the guarantee `G (req -> F open)` implies `G (req -> F safe)`: each
//! Boolean part becomes the inputs under which the system could make it true.

use crate::automaton::Label;
use crate::engine::explicit::Explicit;
use crate::logic::phrase::natural;
use crate::logic::{gather, negation_normal, spread};
use crate::spec::{Formula, Op};

const LONGEST: usize = 24;
const LARGEST_SOURCE: usize = 2_000;

/// Consequences of the specification that speak of inputs only.
pub fn projections(engine: &Explicit) -> Vec<Formula> {
    let guarantees = engine.spec.guarantees().into_iter().map(|guarantee| guarantee.formula());
    let normal = guarantees
        .filter(|formula| formula.size() <= LARGEST_SOURCE)
        .map(|formula| without_iff(&negation_normal(&formula, true)));
    let conjuncts = spread(&Formula::and(normal)).conjuncts();
    let invariants = conjuncts
        .iter()
        .filter_map(|conjunct| conjunct.under(Op::Always))
        .filter(|body| body.is_boolean());
    let invariant = engine.store.labels.all(invariants.map(|body| engine.store.label(body)));

    let possible =
        engine.store.formula(engine.store.labels.exists(invariant, engine.outputs)).always();
    let projected = conjuncts.iter().map(|conjunct| project(engine, &gather(conjunct), invariant));
    let mut clauses = Formula::and([possible].into_iter().chain(projected)).conjuncts();
    clauses.retain(|clause| (1..=LONGEST).contains(&clause.length()));
    clauses.iter().map(natural).collect()
}

/// One level of `<->` as two implications, of which one may survive projection.
fn without_iff(formula: &Formula) -> Formula {
    match (formula.op(), formula.args()) {
        _ if formula.is_boolean() => formula.clone(),
        (Op::Iff, [left, right]) => {
            negation_normal(&Formula::and([left.implies(right), right.implies(left)]), true)
        }
        _ => formula.map(without_iff),
    }
}

/// A weaker formula, as every operator but `<->` is monotone in negation normal form.
fn project(engine: &Explicit, formula: &Formula, invariant: Label) -> Formula {
    let (store, labels) = (&engine.store, &engine.store.labels);
    if !formula.is_boolean() {
        return if formula.op() == Op::Iff {
            Formula::constant(true)
        } else {
            formula.map(|arg| project(engine, arg, invariant))
        };
    }
    let enabling = labels.exists(labels.and(store.label(formula), invariant), engine.outputs);
    let impossible = labels.not(labels.exists(invariant, engine.outputs));
    store.formula_between(enabling, labels.or(enabling, impossible))
}
