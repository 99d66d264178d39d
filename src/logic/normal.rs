//! Rewriting that turns one large formula into a Boolean combination of small ones.
//!
//! Every rule keeps the meaning. Boolean subformulas are left whole, since they become labels.

use crate::spec::{Formula, Op};

/// Pushes negations down to the Boolean subformulas, and removes temporal implications.
pub fn negation_normal(formula: &Formula, positive: bool) -> Formula {
    if formula.is_boolean() {
        return formula.with_sign(positive);
    }
    let same = |arg: &Formula| negation_normal(arg, positive);
    let args = formula.args();
    let op = match formula.op() {
        Op::Not => return negation_normal(&args[0], !positive),
        Op::Implies => {
            return Formula::junction(
                !positive,
                [negation_normal(&args[0], !positive), same(&args[1])],
            );
        }
        Op::Iff => return same(&args[0]).binary(Op::Iff, &negation_normal(&args[1], true)),
        op if positive => op,
        Op::WeakUntil => {
            let never = same(&args[1]);
            return never.binary(Op::Until, &Formula::and([same(&args[0]), never.clone()]));
        }
        Op::And => Op::Or,
        Op::Or => Op::And,
        Op::Always => Op::Eventually,
        Op::Eventually => Op::Always,
        Op::Until => Op::Release,
        Op::Release => Op::Until,
        op => op,
    };
    Formula::new(op, args.iter().map(same).collect())
}

/// `G` for true and `F` for false: the operator that distributes over that junction.
pub fn quantifier(neutral: bool) -> Op {
    if neutral { Op::Always } else { Op::Eventually }
}

/// Whether the formula means the same with `quantifier` before it.
fn absorbs(formula: &Formula, quantifier: Op) -> bool {
    match formula.op() {
        op if op == quantifier => true,
        Op::And | Op::Or | Op::Next | Op::Always | Op::Eventually => {
            formula.args().iter().all(|arg| absorbs(arg, quantifier))
        }
        _ => false,
    }
}

/// Whether no finite prefix matters to it, as for `G F a`.
fn is_prefix_independent(formula: &Formula) -> bool {
    absorbs(formula, Op::Always) && absorbs(formula, Op::Eventually)
}

/// The operands of a junction, with the Boolean ones as one.
fn parts(formula: &Formula, neutral: bool) -> Vec<Formula> {
    let (boolean, mut temporal): (Vec<_>, Vec<_>) =
        formula.operands(Op::junction(neutral)).iter().cloned().partition(Formula::is_boolean);
    if !boolean.is_empty() {
        temporal.insert(0, Formula::junction(neutral, boolean));
    }
    temporal
}

/// The formula as a junction with as many operands as a modest use of distributivity gives.
fn distributed(formula: &Formula, neutral: bool) -> Vec<Formula> {
    const MOST: usize = 64;
    if formula.is_boolean() || !matches!(formula.op(), Op::And | Op::Or) {
        return vec![formula.clone()];
    }
    if formula.op() == Op::junction(neutral) {
        return parts(formula, neutral)
            .iter()
            .flat_map(|part| distributed(part, neutral))
            .collect();
    }
    let choices: Vec<Vec<Formula>> = (parts(formula, !neutral).iter())
        .map(|part| {
            if is_prefix_independent(part) {
                vec![part.clone()]
            } else {
                distributed(part, neutral)
            }
        })
        .collect();
    let count = choices.iter().fold(1, |count: usize, options| count.saturating_mul(options.len()));
    if count > MOST && choices.iter().filter(|options| options.len() > 1).count() > 1 {
        return vec![formula.clone()];
    }
    choices.iter().fold(vec![Formula::constant(!neutral)], |clauses, options| {
        let extend = |clause: &Formula| {
            options
                .iter()
                .map(|option| Formula::junction(!neutral, [clause.clone(), option.clone()]))
                .collect::<Vec<_>>()
        };
        clauses.iter().flat_map(extend).collect()
    })
}

fn next_inside(formula: &Formula) -> Formula {
    if matches!(formula.op(), Op::And | Op::Or) && !formula.is_boolean() {
        let neutral = formula.op() == Op::And;
        return Formula::junction(neutral, parts(formula, neutral).iter().map(next_inside));
    }
    formula.delayed(1)
}

/// `G` or `F` of one clause. `G (a | G F b)` is `G a | G F b`, and `G (a | G b | G c)` is
/// `G (a | G b) | G (a | G c)`, since what is true for ever from one step is so from all later ones.
fn quantified(clause: &Formula, neutral: bool) -> Formula {
    let op = quantifier(neutral);
    if absorbs(clause, op) {
        return clause.clone();
    }
    let (free, bound): (Vec<_>, Vec<_>) =
        parts(clause, !neutral).into_iter().partition(is_prefix_independent);
    let (mut lasting, passing): (Vec<_>, Vec<_>) =
        bound.into_iter().partition(|part| absorbs(part, op));
    if lasting.is_empty() && passing.iter().all(|part| absorbs(part, quantifier(!neutral))) {
        return Formula::junction(!neutral, in_the_limit(passing, neutral).chain(free));
    }
    if lasting.is_empty() {
        lasting.push(Formula::constant(!neutral));
    }
    let with = |lasting: Formula| {
        Formula::new(
            op,
            vec![Formula::junction(!neutral, passing.iter().cloned().chain([lasting]))],
        )
    };
    Formula::junction(!neutral, lasting.into_iter().map(with).chain(free))
}

/// The operands of `F (G a & G b)` as `F G a & F G b`, or of the dual. Apart, each is cheap to
/// translate. Those with a Boolean `a` stay together, since as one they need no more than a mark.
fn in_the_limit(parts: Vec<Formula>, neutral: bool) -> impl Iterator<Item = Formula> {
    let (flat, deep): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|part| part.args().iter().all(Formula::is_boolean));
    let all = std::iter::once(Formula::junction(!neutral, flat)).chain(deep);
    all.map(move |part| Formula::new(quantifier(neutral), vec![part]))
}

/// `U`, `W` and `R` split over the conjuncts of what is held and the disjuncts of what ends it.
fn held_until(op: Op, held: &Formula, end: &Formula, is_outermost: bool) -> Formula {
    const MOST: usize = 2048;
    let (lasting, held): (Vec<_>, Vec<_>) = distributed(held, true)
        .into_iter()
        .partition(|part| op == Op::WeakUntil && absorbs(part, Op::Always));
    let mut ends = distributed(end, false);
    // Under another operator, the disjuncts would end up in one formula again, and a larger one.
    if !is_outermost || ends.len() * held.len() > MOST {
        ends = vec![end.clone()];
    }
    let pair = |held: &Formula, end: &Formula| {
        if op == Op::Release { end.binary(op, held) } else { held.binary(op, end) }
    };
    let pairs = held.iter().map(|held| Formula::or(ends.iter().map(|end| pair(held, end))));
    // `G a W b` is `b | G a`.
    Formula::and([Formula::or([end.clone(), Formula::and(lasting)])].into_iter().chain(pairs))
}

/// Moves the junctions of a formula in negation normal form outwards.
pub fn spread(formula: &Formula) -> Formula {
    fn visit(formula: &Formula, is_outermost: bool) -> Formula {
        if formula.is_boolean() {
            return formula.clone();
        }
        let inner = formula.map(|arg| {
            visit(
                arg,
                is_outermost && matches!(formula.op(), Op::And | Op::Or | Op::Next | Op::Iff),
            )
        });
        let result = match (inner.op(), inner.args()) {
            (Op::Next, [arg]) => next_inside(arg),
            (op @ (Op::Always | Op::Eventually), [arg]) => {
                let neutral = op == Op::Always;
                Formula::junction(
                    neutral,
                    distributed(arg, neutral).iter().map(|clause| quantified(clause, neutral)),
                )
            }
            (op @ (Op::Until | Op::WeakUntil), [held, end]) | (op @ Op::Release, [end, held]) => {
                held_until(op, held, end, is_outermost)
            }
            _ => inner.clone(),
        };
        // The rules copy subformulas, which compounds when they are nested.
        if result.size() / 200 > formula.size() { formula.clone() } else { result }
    }
    visit(formula, true)
}

/// Joins operands under a shared operator, as `X a | X b` to `X (a | b)`, and the Boolean
/// operands of each junction into one. That leaves the fewest distinct Boolean subformulas.
pub fn gather(formula: &Formula) -> Formula {
    if formula.is_boolean() || !matches!(formula.op(), Op::And | Op::Or) {
        return if formula.is_boolean() {
            formula.clone()
        } else {
            Formula::verbatim(formula.op(), formula.args().iter().map(gather).collect())
        };
    }
    let neutral = formula.op() == Op::And;
    let mut operands = parts(formula, neutral);
    for op in [Op::Next, quantifier(neutral)] {
        let shared: Vec<Formula> =
            operands.iter().filter_map(|operand| operand.under(op)).cloned().collect();
        if shared.len() > 1 {
            operands.retain(|operand| operand.op() != op);
            operands.push(Formula::new(op, vec![Formula::junction(neutral, shared)]));
        }
    }
    match operands.as_slice() {
        [only] => gather(only),
        _ => Formula::verbatim(formula.op(), operands.iter().map(gather).collect()),
    }
}
