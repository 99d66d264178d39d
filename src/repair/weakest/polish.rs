//! From sufficient clauses to minimal ones that read well.

use super::search::{Search, cost};
use crate::logic::phrase::{negated, restricting_inputs};
use crate::spec::{Error, Formula, Op};
use crate::subset::minimal_subset;

impl Search<'_> {
    /// Drops clauses and parts of clauses until no one more can go with the certificate intact.
    pub fn polished(&self, mut clauses: Vec<Formula>) -> Result<Vec<Formula>, Error> {
        clauses.sort_by_key(|clause| std::cmp::Reverse(cost(self.engine, clause)));
        let mut clauses = minimal_subset(&clauses, |kept| self.certifies(&merged(kept)))?;
        clauses.reverse();
        loop {
            let before: Vec<Formula> = merged(&clauses).iter().map(tidy).collect();
            clauses = before.clone();
            for index in (0..clauses.len()).rev() {
                while let Some(shorter) = self.shortened(&clauses, index)? {
                    clauses[index] = shorter;
                }
            }
            clauses.retain(|clause| clause.as_const().is_none());
            if clauses == before {
                clauses.iter_mut().for_each(|clause| {
                    *clause = restricting_inputs(&self.engine.spec.signals, clause)
                });
                clauses.sort_by_key(|clause| (rank(clause), clause.signals()));
                return Ok(clauses);
            }
        }
    }

    fn shortened(&self, clauses: &[Formula], index: usize) -> Result<Option<Formula>, Error> {
        let (mut changed, mut tried) = (clauses.to_vec(), vec![clauses[index].clone()]);
        for shorter in reductions(&clauses[index]) {
            if !tried.contains(&shorter) {
                changed[index] = shorter.clone();
                if self.certifies(&changed)? {
                    return Ok(Some(shorter));
                }
                tried.push(shorter);
            }
        }
        Ok(None)
    }
}

/// The first step, then invariants, then what is owed in the long run.
fn rank(clause: &Formula) -> usize {
    let mut rank = 0;
    clause.visit(&mut |part| match part.op() {
        Op::Eventually | Op::Until => rank = 2,
        Op::Always | Op::WeakUntil | Op::Release => rank = rank.max(1),
        _ => {}
    });
    rank
}

/// With operands in a fixed order, earlier steps first, and shared factors written once.
fn tidy(formula: &Formula) -> Formula {
    let formula = formula.map(tidy);
    if !matches!(formula.op(), Op::And | Op::Or) {
        return formula;
    }
    let (neutral, mut terms) = (formula.op() == Op::And, formula.args().to_vec());
    terms.sort_by_key(|term| (!term.is_boolean(), term.length(), term.signals()));
    let result = factored(neutral, &terms);
    if result.length() < formula.length() { tidy(&result) } else { result }
}

/// The formula with one part replaced by a constant, the larger parts first, or with one `X` less.
fn reductions(formula: &Formula) -> Vec<Formula> {
    let mut all = vec![Formula::constant(true), Formula::constant(false)];
    all.extend(formula.under(Op::Next).cloned());
    for (position, arg) in formula.args().iter().enumerate() {
        for reduced in reductions(arg) {
            let mut args = formula.args().to_vec();
            args[position] = reduced;
            let rebuilt = Formula::new(formula.op(), args);
            all.push(rebuilt.under(Op::Not).map_or(rebuilt.clone(), negated));
        }
    }
    all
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
