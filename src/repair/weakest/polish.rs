//! From sufficient clauses to minimal ones that read well.

use crate::engine::Screen;
use crate::logic::phrase::{negated, restricting_inputs};
use crate::logic::{merged, retyped, simplified, tidy};
use crate::spec::{Error, Formula, Op};
use crate::subset::minimal_subset;

/// Drops clauses and parts of clauses until no one more can go with the certificate intact, or
/// the budget is spent.
pub fn polished(screen: &Screen, mut clauses: Vec<Formula>) -> Result<Vec<Formula>, Error> {
    let (effort, signals) = (screen.engine.effort(), &screen.engine.spec().signals);
    effort.within(effort.budget.polishing, || shorten(screen, &mut clauses)).transpose()?;
    clauses.retain(|clause| clause.as_const().is_none());
    clauses
        .iter_mut()
        .for_each(|clause| *clause = simplified(&restricting_inputs(signals, clause)));
    // Spare codes are don't-cares to the rewriting, but TLSF's players can use them.
    let named: Vec<Formula> = clauses.iter().map(|clause| retyped(signals, clause)).collect();
    if named != clauses && screen.certifies(&named)? {
        clauses = named;
    }
    clauses.sort_by_key(|clause| (rank(clause), clause.signals()));
    Ok(clauses)
}

/// Wherever this is cut short, `clauses` have their certificate.
fn shorten(screen: &Screen, clauses: &mut Vec<Formula>) -> Result<(), Error> {
    clauses.sort_by_key(|clause| std::cmp::Reverse(screen.cost(clause)));
    *clauses = minimal_subset(clauses, |kept| screen.certifies(&merged(kept)))?;
    clauses.reverse();
    while !screen.is_exhausted() {
        let before: Vec<Formula> = merged(clauses).iter().map(tidy).collect();
        clauses.clone_from(&before);
        for index in (0..clauses.len()).rev() {
            while let Some(shorter) = shortened(screen, clauses, index)? {
                clauses[index] = shorter;
            }
        }
        clauses.retain(|clause| clause.as_const().is_none());
        if *clauses == before {
            break;
        }
    }
    Ok(())
}

fn shortened(screen: &Screen, clauses: &[Formula], index: usize) -> Result<Option<Formula>, Error> {
    let (mut changed, mut tried) = (clauses.to_vec(), vec![clauses[index].clone()]);
    for shorter in reductions(&clauses[index]) {
        if !tried.contains(&shorter) {
            changed[index] = shorter.clone();
            if screen.certifies(&changed)? {
                return Ok(Some(shorter));
            }
            tried.push(shorter);
        }
    }
    Ok(None)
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

/// The formula with one part replaced by a constant, the larger parts first, or with one `X` less.
fn reductions(formula: &Formula) -> Vec<Formula> {
    let mut all = vec![Formula::constant(true), Formula::constant(false)];
    if formula.is_atom() {
        return all;
    }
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
