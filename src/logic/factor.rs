//! Equivalent formulas in which what is shared is written once.

use super::phrase::negated;
use crate::spec::{Formula, Op};

/// With operands in a fixed order, earlier steps first, and shared factors written once.
pub fn tidy(formula: &Formula) -> Formula {
    if formula.name().is_some() {
        return formula.clone();
    }
    let formula = formula.map(tidy);
    if !matches!(formula.op(), Op::And | Op::Or) {
        return formula;
    }
    let (neutral, mut terms) = (formula.op() == Op::And, formula.args().to_vec());
    terms.sort_by_key(|term| (!term.is_boolean(), term.length(), term.signals()));
    let result = factored(neutral, &terms);
    if result.length() < formula.length() { tidy(&result) } else { result }
}

/// Equivalent clauses, with those joined that share a premise or a conclusion.
pub fn merged(clauses: &[Formula]) -> Vec<Formula> {
    let mut clauses = clauses.to_vec();
    loop {
        let pairs =
            (0..clauses.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let joins = pairs.filter_map(|(first, second)| {
            Some((first, second, join(&clauses[first], &clauses[second])?))
        });
        let saving = |(first, second, both): &(usize, usize, Formula)| {
            (clauses[*first].length() + clauses[*second].length()).saturating_sub(both.length())
        };
        let Some((first, second, both)) = joins.min_by_key(|join| std::cmp::Reverse(saving(join)))
        else {
            return clauses;
        };
        clauses[first] = both;
        clauses.remove(second);
    }
}

fn join(a: &Formula, b: &Formula) -> Option<Formula> {
    match (a.op(), a.args(), b.op(), b.args()) {
        (Op::Always, [a], Op::Always, [b]) => Some(join(a, b)?.always()),
        (Op::Implies, [p, c], Op::Implies, [q, d]) if *p == negated(q) && *c == negated(d) => {
            Some(if p.op() == Op::Not { q.binary(Op::Iff, d) } else { p.binary(Op::Iff, c) })
        }
        (Op::Implies, [p, c], Op::Implies, [q, d]) if p == q => {
            Some(p.implies(&combined(true, c, d)?))
        }
        (Op::Implies, [p, c], Op::Implies, [q, d]) if c == d => {
            Some(combined(false, p, q)?.implies(c))
        }
        _ => None,
    }
}

/// The junction of two formulas of one kind, with what they share written once.
fn combined(neutral: bool, a: &Formula, b: &Formula) -> Option<Formula> {
    let distributes = |op: Op| op == Op::Next || (op == Op::Eventually && !neutral);
    if a.op() == b.op() && distributes(a.op()) {
        return Some(Formula::new(a.op(), vec![combined(neutral, &a.args()[0], &b.args()[0])?]));
    }
    if a.is_boolean() && b.is_boolean() {
        return Some(factored(
            neutral,
            Formula::junction(neutral, [a.clone(), b.clone()]).operands(Op::junction(neutral)),
        ));
    }
    // Two unrelated windows read better as two clauses.
    Some(factored(neutral, &[a.clone(), b.clone()]))
        .filter(|both| both.length() < a.length() + b.length())
}

/// The junction of `terms`, with the commonest factor taken out again and again.
fn factored(neutral: bool, terms: &[Formula]) -> Formula {
    let inner = Op::junction(!neutral);
    let sharing = |factor: &Formula| {
        terms.iter().filter(|term| term.operands(inner).contains(factor)).count()
    };
    let factors =
        terms.iter().flat_map(|term| term.operands(inner)).filter(|factor| sharing(factor) > 1);
    let Some(factor) = factors.min_by_key(|factor| std::cmp::Reverse(sharing(factor))) else {
        return Formula::junction(neutral, terms.iter().cloned());
    };
    let (with, without): (Vec<Formula>, Vec<Formula>) =
        terms.iter().cloned().partition(|term| term.operands(inner).contains(factor));
    let rest = |term: &Formula| {
        Formula::junction(
            !neutral,
            term.operands(inner).iter().filter(|part| *part != factor).cloned(),
        )
    };
    let rests = Formula::junction(neutral, with.iter().map(rest));
    let group = Formula::junction(
        !neutral,
        [factor.clone(), factored(neutral, rests.operands(Op::junction(neutral)))],
    );
    Formula::junction(neutral, [group, factored(neutral, &without)])
}
