//! The shapes of GR(1), and of the few further clauses that a GR(1) language can be made to say.

use super::undelayed;
use crate::spec::{Formula, Language, Memo, Op, Signals};

/// The most `X` inside one another, if it has no other temporal operator.
pub fn lookahead(formula: &Formula) -> Option<usize> {
    fn walk(formula: &Formula, memo: &mut Memo<Option<usize>>) -> Option<usize> {
        match formula.op() {
            _ if formula.is_boolean() => Some(0),
            op if op.is_temporal() && op != Op::Next => None,
            op => memo.of(formula, |memo| {
                let deepest = formula
                    .args()
                    .iter()
                    .try_fold(0, |deepest, arg| Some(walk(arg, memo)?.max(deepest)));
                Some(deepest? + usize::from(op == Op::Next))
            }),
        }
    }
    walk(formula, &mut Memo::default())
}

/// Whether an output's value `depth` steps ahead is in it.
pub fn has_output_at(signals: &Signals, formula: &Formula, depth: usize) -> bool {
    let mut found = false;
    formula.descend(&mut |part| {
        match (part.under(Op::Next), depth) {
            _ if part.is_boolean() => found |= depth == 0 && signals.mentions_output(part),
            (Some(later), 1..) => found |= has_output_at(signals, later, depth - 1),
            (Some(_), 0) => {}
            (None, _) => return true,
        }
        false
    });
    found
}

/// A formula by its outer operators. The formulas in it have no temporal operator but `X`.
#[derive(Debug, Clone, PartialEq)]
pub enum Clause {
    Initial(Formula),
    /// `G`.
    Step(Formula),
    /// `G F`.
    Justice(Formula),
    /// `G (cause -> F effect)`.
    Response {
        cause: Formula,
        effect: Formula,
    },
}

impl Clause {
    pub fn of(formula: &Formula) -> Option<Clause> {
        let is_bounded = |part: &Formula| lookahead(part).is_some();
        let Some(body) = formula.under(Op::Always).filter(|_| !is_bounded(formula)) else {
            return is_bounded(formula).then(|| Clause::Initial(formula.clone()));
        };
        let (cause, rest) = match (body.op(), body.args()) {
            _ if is_bounded(body) => return Some(Clause::Step(body.clone())),
            (Op::Implies, [premise, conclusion]) => (premise.clone(), conclusion),
            (Op::Or, parts) => {
                let awaited = parts.iter().find(|part| !is_bounded(part))?;
                (Formula::or(parts.iter().filter(|part| *part != awaited).cloned()).not(), awaited)
            }
            _ => (Formula::constant(true), body),
        };
        let (delay, rest) = undelayed(rest);
        let goal =
            rest.under(Op::Eventually).filter(|goal| is_bounded(goal) && is_bounded(&cause))?;
        Some(match cause.as_const() {
            Some(true) => Clause::Justice(goal.clone()),
            _ => Clause::Response { cause, effect: goal.delayed(delay) },
        })
    }

    /// How many steps ahead it looks.
    pub fn depth(&self) -> usize {
        let parts = match self {
            Clause::Initial(one) | Clause::Step(one) | Clause::Justice(one) => [one, one],
            Clause::Response { cause, effect } => [cause, effect],
        };
        parts.into_iter().filter_map(lookahead).max().unwrap_or(0)
    }

    /// Whether it is an initial condition, a step condition or a justice, with nothing to remember.
    pub fn is_gr1(&self) -> bool {
        !matches!(self, Clause::Response { .. })
            && self.depth() <= usize::from(!matches!(self, Clause::Initial(_)))
    }
}

/// Whether the language of the source can state it as an assumption.
pub fn is_writable(signals: &Signals, assumption: &Formula) -> bool {
    // Spectra has `PREV` for one step more.
    let deepest = 1 + usize::from(signals.language == Language::Spectra);
    let fits = |formula: &Formula| match Clause::of(formula) {
        Some(Clause::Initial(condition)) => {
            condition.is_boolean() && !signals.mentions_output(&condition)
        }
        Some(ref clause @ Clause::Step(ref rule)) => {
            clause.depth() <= deepest && !has_output_at(signals, rule, clause.depth())
        }
        clause => clause.is_some_and(|clause| clause.depth() <= 1),
    };
    signals.language == Language::Tlsf || assumption.conjuncts().iter().all(fits)
}
