//! Clauses for a long invariant that looks only a few steps ahead.
//!
//! Distributing such a formula as written can give millions of clauses, nearly all of them true.
//! A BDD over the signals of those steps gives only the ones that matter.

use crate::automaton::{Bdd, Store};
use crate::logic::quantifier;
use crate::spec::{Formula, Op};

/// With fewer Boolean parts, Spot is quick as it is.
const MANY_PARTS: usize = 8;
const FARTHEST_STEP: usize = 3;
const MOST_CLAUSES: usize = 600;

/// The Boolean parts of a formula whose only temporal operator is `X`, at most `steps` deep.
fn count_parts(formula: &Formula, steps: usize) -> Option<usize> {
    match formula.op() {
        _ if formula.is_boolean() => Some(1),
        Op::Next => count_parts(&formula.args()[0], steps.checked_sub(1)?),
        Op::And | Op::Or | Op::Iff => {
            formula.args().iter().map(|arg| count_parts(arg, steps)).sum()
        }
        _ => None,
    }
}

/// The copies of one signal are neighbours, as they are often compared.
fn function(store: &Store, formula: &Formula, step: usize) -> Bdd {
    let args = formula
        .args()
        .iter()
        .rev()
        .map(|arg| function(store, arg, step + usize::from(formula.op() == Op::Next)));
    match formula.op() {
        _ if formula.is_boolean() => store.labels.of_formula(formula, &|id| {
            store.labels.variable(store.alphabet.variable(id) * (FARTHEST_STEP + 1) + step)
        }),
        Op::Or => store.labels.any(args),
        Op::Iff => args.fold(Bdd::TRUE, |left, right| {
            store.labels.choose(left, right, store.labels.not(right))
        }),
        _ => store.labels.all(args),
    }
}

/// `G` of such a formula as a conjunction of `G` of clauses, and dually for `F`.
pub fn as_clauses(store: &Store, formula: &Formula) -> Option<Formula> {
    let neutral = formula.op() == Op::Always;
    let body = formula.under(quantifier(neutral))?;
    count_parts(body, FARTHEST_STEP).filter(|&count| count >= MANY_PARTS)?;
    let holds = function(store, body, 0);
    let deciding = if neutral { store.labels.not(holds) } else { holds };
    let clause = |cube: Vec<(usize, bool)>| {
        let at_step = |step: usize| {
            let here = cube.iter().filter(|(variable, _)| variable % (FARTHEST_STEP + 1) == step);
            let literals = here.map(|&(variable, value)| {
                Formula::literal(
                    store.alphabet.signal(variable / (FARTHEST_STEP + 1)),
                    value != neutral,
                )
            });
            Formula::junction(!neutral, literals).delayed(step)
        };
        Formula::new(
            formula.op(),
            vec![Formula::junction(!neutral, (0..=FARTHEST_STEP).map(at_step))],
        )
    };
    Some(Formula::junction(
        neutral,
        store.labels.cover(deciding, deciding, MOST_CLAUSES)?.into_iter().map(clause),
    ))
}
