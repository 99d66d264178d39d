//! LTL as constraints on bits. Each temporal operator gets a bit that promises it.
//!
//! In normal form, negation is only around formulas of one step. So a promise needs only to be
//! kept, and a bit may be false although its formula holds.

use rustc_hash::FxHashMap;

use super::model::Model;
use super::system::Constraints;
use crate::logic::diagram::{Set, now};
use crate::spec::{Formula, Op, SMALL};

/// Whether it speaks only of this step and the next.
pub fn is_step(formula: &Formula) -> bool {
    let mut fits = true;
    formula.descend(&mut |part| {
        fits &= !part.op().is_temporal() || part.under(Op::Next).is_some_and(Formula::is_boolean);
        fits && !part.is_boolean()
    });
    fits
}

/// The formula or its negation, with negation only around formulas of one step.
pub fn normal_form(formula: &Formula, positive: bool) -> Formula {
    fn walk(
        formula: &Formula,
        positive: bool,
        known: &mut FxHashMap<(Formula, bool), Formula>,
    ) -> Formula {
        if is_step(formula) {
            return formula.with_sign(positive);
        }
        if let Some(result) = known.get(&(formula.clone(), positive)) {
            return result.clone();
        }
        let count = formula.args().len();
        let mut arg = |index: usize, sign: bool| walk(&formula.args()[index], sign, known);
        let dual = |own: Op, other: Op| if positive { own } else { other };
        let result = match formula.op() {
            Op::Not => arg(0, !positive),
            op @ (Op::And | Op::Or) => Formula::junction(
                (op == Op::And) == positive,
                (0..count).map(|index| arg(index, positive)),
            ),
            Op::Implies => Formula::junction(!positive, [arg(0, !positive), arg(1, positive)]),
            Op::Iff => Formula::or(
                [true, false].map(|sign| Formula::and([arg(0, sign), arg(1, sign == positive)])),
            ),
            Op::Next => arg(0, positive).delayed(1),
            Op::Eventually => {
                Formula::new(dual(Op::Eventually, Op::Always), vec![arg(0, positive)])
            }
            Op::Always => Formula::new(dual(Op::Always, Op::Eventually), vec![arg(0, positive)]),
            Op::Until => arg(0, positive).binary(dual(Op::Until, Op::Release), &arg(1, positive)),
            Op::Release => arg(0, positive).binary(dual(Op::Release, Op::Until), &arg(1, positive)),
            Op::WeakUntil if positive => arg(0, true).binary(Op::WeakUntil, &arg(1, true)),
            Op::WeakUntil => {
                arg(1, false).binary(Op::Until, &Formula::and([arg(0, false), arg(1, false)]))
            }
            Op::Const(_) | Op::Signal(_) => formula.with_sign(positive),
        };
        known.insert((formula.clone(), positive), result.clone());
        result
    }
    walk(formula, positive, &mut FxHashMap::default())
}

/// A formula of one step, as one conjunct and the alternatives of the other. A breach of many
/// invariants is so looked for one invariant at a time.
pub fn disjuncts(formula: &Formula) -> (Formula, Vec<Formula>) {
    let ways = |part: &Formula| match part.under(Op::Not) {
        Some(inner) => inner.operands(Op::And).iter().map(Formula::not).collect(),
        None => part.operands(Op::Or).to_vec(),
    };
    let mut parts = formula.operands(Op::And).to_vec();
    parts.sort_by_cached_key(|part| ways(part).len());
    let each = parts.pop().map_or(Vec::new(), |widest| ways(&widest));
    (Formula::and(parts), each)
}

/// The steps from which a formula is promised, and the constraints that keep the promise.
#[derive(Clone)]
pub struct Promise {
    made: Set,
    steps: Vec<Set>,
    fair: Vec<Set>,
}

impl Model {
    /// The steps that satisfy a formula of one step.
    pub fn steps(&self, formula: &Formula) -> Set {
        self.steps_at(formula, false)
    }

    fn steps_at(&self, formula: &Formula, is_next: bool) -> Set {
        if let Some(known) = self.steps.borrow().get(&(formula.clone(), is_next)) {
            return known.clone();
        }
        let is_later = is_next || formula.op() == Op::Next;
        let args: Vec<Set> =
            formula.args().iter().map(|arg| self.steps_at(arg, is_later)).collect();
        let set = match formula.op() {
            Op::Const(value) => self.diagrams.constant(value),
            Op::Signal(id) => self.signal(id, is_next),
            Op::Not => args[0].not(),
            Op::Or => self.diagrams.any(args),
            Op::Implies => args[0].implies(&args[1]),
            Op::Iff => args[0].iff(&args[1]),
            Op::And | Op::Next => self.diagrams.all(args),
            other => unreachable!("{other:?} in a formula of one step"),
        };
        if formula.size() > SMALL || formula.is_atom() {
            self.steps.borrow_mut().insert((formula.clone(), is_next), set.clone());
        }
        set
    }

    fn fresh_bit(&self) -> Set {
        self.diagrams.literal(now(self.diagrams.add_block(1).start), true)
    }

    /// States from which every step is one of `made`.
    fn as_states(&self, made: &Set, steps: &mut Vec<Set>) -> Set {
        if made.support().iter().all(|&variable| variable == now(variable / 2)) {
            return made.clone();
        }
        let bit = self.fresh_bit();
        steps.push(bit.implies(made));
        bit
    }

    fn promise(&self, formula: &Formula) -> Promise {
        if is_step(formula) {
            return Promise { made: self.steps(formula), steps: Vec::new(), fair: Vec::new() };
        }
        if let Some(known) = self.promises.borrow().get(formula) {
            return known.clone();
        }
        let (mut steps, mut fair, mut args) = (Vec::new(), Vec::new(), Vec::new());
        for part in formula.args().iter().map(|arg| self.promise(arg)) {
            steps.extend(
                part.steps.into_iter().filter(|one| !steps.contains(one)).collect::<Vec<_>>(),
            );
            fair.extend(
                part.fair.into_iter().filter(|one| !fair.contains(one)).collect::<Vec<_>>(),
            );
            args.push(part.made);
        }
        let (first, last) = (&args[0], &args[args.len() - 1]);
        let made = match formula.op() {
            Op::And => self.diagrams.all(args.iter().cloned()),
            Op::Or => self.diagrams.any(args.iter().cloned()),
            Op::Next => self.as_states(first, &mut steps).primed(),
            op => {
                let bit = self.fresh_bit();
                let later = bit.primed();
                steps.push(bit.implies(&match op {
                    Op::Always => last.and(&later),
                    Op::Eventually => last.or(&later),
                    Op::Release => last.and(&first.or(&later)),
                    Op::Until | Op::WeakUntil => last.or(&first.and(&later)),
                    other => unreachable!("{other:?} in normal form"),
                }));
                fair.extend(matches!(op, Op::Eventually | Op::Until).then(|| bit.implies(last)));
                bit
            }
        };
        let promise = Promise { made, steps, fair };
        self.promises.borrow_mut().insert(formula.clone(), promise.clone());
        promise
    }

    /// Adds that a formula in normal form holds from the start.
    pub(super) fn require(&self, formula: &Formula, all: &mut Constraints) {
        let adopt = |part: &Formula, all: &mut Constraints| {
            let Promise { made, steps, fair } = self.promise(part);
            all.steps.extend(steps);
            all.fair.extend(fair);
            made
        };
        match (formula.op(), formula.args()) {
            (Op::And, parts) => parts.iter().for_each(|part| self.require(part, all)),
            (Op::Always, [body]) if body.op() == Op::And => {
                body.args().iter().for_each(|part| self.require(&part.always(), all))
            }
            (Op::Always, [body]) => {
                let goal = body.under(Op::Eventually);
                let made = adopt(goal.unwrap_or(body), all);
                if goal.is_some() { all.fair.push(made) } else { all.steps.push(made) }
            }
            _ => {
                let made = adopt(formula, all);
                let states = self.as_states(&made, &mut all.steps);
                all.start.push(states);
            }
        }
    }
}
