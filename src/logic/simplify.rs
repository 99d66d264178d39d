//! Equivalent formulas without operators that add nothing, and with windows for runs of `X`.

use crate::spec::{Formula, Name, Op};

/// Atoms stay whole.
pub fn simplified(formula: &Formula) -> Formula {
    if formula.is_boolean()
        || matches!(formula.name(), Some(Name::Definition { .. } | Name::Unchanged(_)))
    {
        return formula.clone();
    }
    if let Some(Name::Window { first, last, all, body }) = formula.name() {
        return window(&simplified(body), *first, *last, *all);
    }
    let args: Vec<Formula> = formula.args().iter().map(simplified).collect();
    match (formula.op(), args.as_slice()) {
        (Op::Not, [arg]) => opposite(arg),
        (Op::Next, [arg]) => window(arg, 1, 1, true),
        (op @ (Op::Always | Op::Eventually), [arg]) => quantified(op == Op::Always, arg),
        (Op::Until, [_, end]) if absorbs(end, false) => end.clone(),
        (Op::Release, [_, held]) if absorbs(held, true) => held.clone(),
        (op @ (Op::And | Op::Or), _) => with_windows(op == Op::And, args),
        (op, _) => match Formula::new(op, args.clone()) {
            // A constant operand has turned it into another operator.
            folded if folded.args() != args => simplified(&folded),
            same => same,
        },
    }
}

/// The top operator as a reader sees it, which is none for what has a name.
pub fn visible_op(formula: &Formula) -> Option<Op> {
    formula.name().is_none().then(|| formula.op())
}

/// The operands of a conjunction if `all`, else of a disjunction. What has a name stays whole.
pub fn visible_operands(formula: &Formula, all: bool) -> &[Formula] {
    match formula.name() {
        None => formula.operands(Op::junction(all)),
        Some(_) => std::slice::from_ref(formula),
    }
}

/// Whether it means the same with `G` before it if `all`, else with `F`.
fn absorbs(formula: &Formula, all: bool) -> bool {
    if let Some(Name::Window { body, .. }) = formula.name() {
        return absorbs(body, all);
    }
    match formula.op() {
        op if op == super::quantifier(all) => true,
        Op::And | Op::Or | Op::Next | Op::Always | Op::Eventually => {
            !formula.is_boolean() && formula.args().iter().all(|arg| absorbs(arg, all))
        }
        Op::Not => absorbs(&formula.args()[0], !all),
        Op::Implies => absorbs(&formula.args()[0], !all) && absorbs(&formula.args()[1], all),
        Op::Const(_) | Op::Signal(_) | Op::Iff | Op::Until | Op::WeakUntil | Op::Release => false,
    }
}

/// The negation, below any leading `X`, `F` and `G`.
fn opposite(formula: &Formula) -> Formula {
    match visible_op(formula) {
        Some(Op::Next) => window(&opposite(&formula.args()[0]), 1, 1, true),
        Some(op @ (Op::Always | Op::Eventually)) => {
            quantified(op == Op::Eventually, &opposite(&formula.args()[0]))
        }
        _ => formula.not(),
    }
}

fn window(body: &Formula, first: usize, last: usize, all: bool) -> Formula {
    match body.name() {
        _ if absorbs(body, true) && absorbs(body, false) => body.clone(),
        Some(Name::Window { first: from, last: to, all: inner, body })
            if first == last || *inner == all =>
        {
            body.within(first + from, last + to, *inner)
        }
        None if first < last && body.op() == Op::Next => {
            window(&body.args()[0], first + 1, last + 1, all)
        }
        // A formula such as `G a` holds in all of a window if it holds at the window's start.
        _ if absorbs(body, all) => body.delayed(first),
        _ if absorbs(body, !all) => body.delayed(last),
        _ => body.within(first, last, all),
    }
}

/// `G body` if `all`, else `F body`.
fn quantified(all: bool, body: &Formula) -> Formula {
    let op = super::quantifier(all);
    if absorbs(body, all) {
        return body.clone();
    }
    let (delay, inner) = undelayed(body);
    match (inner.name(), inner.op(), inner.args()) {
        (Some(Name::Window { first, all: kind, body, .. }), ..) if *kind == all => {
            quantified(all, &body.delayed(delay + first))
        }
        // In `G F` and `F G`, no delay matters.
        (None, Op::Always | Op::Eventually, [arg]) => match undelayed(arg) {
            (0, _) => Formula::new(op, vec![inner.clone()]),
            (_, arg) => quantified(all, &quantified(!all, arg)),
        },
        (None, Op::Until, [_, end]) if !all => quantified(all, &window(end, delay, delay, all)),
        (None, Op::Release, [_, held]) if all => quantified(all, &window(held, delay, delay, all)),
        (None, junction, parts) if junction == Op::junction(all) && delay == 0 => {
            let bare = |part: &Formula| match visible_op(part) == Some(op) {
                true => part.args()[0].clone(),
                false => part.clone(),
            };
            Formula::new(op, vec![Formula::junction(all, parts.iter().map(bare))])
        }
        _ => Formula::new(op, vec![body.clone()]),
    }
}

/// How many `X` lead the formula, and what follows them.
pub fn undelayed(mut formula: &Formula) -> (usize, &Formula) {
    let mut delay = 0;
    while visible_op(formula) == Some(Op::Next) {
        (delay, formula) = (delay + 1, &formula.args()[0]);
    }
    (delay, formula)
}

/// From the first step to the last.
pub type Run = (usize, usize);

/// The operands of a junction, also those under `X` and in windows, with the steps of each.
fn timed(formula: &Formula, all: bool, run: Run, found: &mut Vec<(Formula, Vec<Run>)>) {
    match (formula.name(), formula.op()) {
        (Some(Name::Window { first, last, all: kind, body }), _) if *kind == all => {
            timed(body, all, (run.0 + first, run.1 + last), found);
        }
        (None, Op::Next) => timed(&formula.args()[0], all, (run.0 + 1, run.1 + 1), found),
        (None, op) if op == Op::junction(all) => {
            formula.args().iter().for_each(|arg| timed(arg, all, run, found));
        }
        _ => match found.iter_mut().find(|(body, _)| body == formula) {
            Some((_, runs)) => runs.push(run),
            None => found.push((formula.clone(), vec![run])),
        },
    }
}

/// A junction as what it asks of each run of steps, with the longest runs that there are.
pub fn runs(all: bool, junction: &Formula) -> Vec<(Run, Formula)> {
    let (mut found, mut groups) = (Vec::new(), Vec::<(Run, Vec<Formula>)>::new());
    timed(junction, all, (0, 0), &mut found);
    for (body, mut runs) in found {
        runs.sort_unstable();
        runs.dedup_by(|later, earlier| {
            let touches = later.0 <= earlier.1 + 1;
            earlier.1 = if touches { earlier.1.max(later.1) } else { earlier.1 };
            touches
        });
        for run in runs {
            match groups.iter_mut().find(|group| group.0 == run) {
                Some((_, bodies)) => bodies.push(body.clone()),
                None => groups.push((run, vec![body.clone()])),
            }
        }
    }
    groups.into_iter().map(|(run, bodies)| (run, Formula::junction(all, bodies))).collect()
}

fn with_windows(all: bool, parts: Vec<Formula>) -> Formula {
    let plain = Formula::junction(all, parts);
    let part = |((first, last), body): (Run, Formula)| match (first, last, body.length()) {
        // People write `p && X p`, and not a window of two steps.
        (0, 1, 1) => Formula::junction(all, [body.clone(), window(&body, 1, 1, all)]),
        _ => window(&body, first, last, all),
    };
    let windowed = Formula::junction(all, runs(all, &plain).into_iter().map(part));
    if windowed.length() < plain.length() { windowed } else { plain }
}
