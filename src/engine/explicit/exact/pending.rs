//! What a formula still asks for after some steps.

use crate::spec::{Formula, Letter, Op};

/// The formula that the rest of a trace must satisfy after `letter`.
pub fn after(formula: &Formula, letter: &Letter) -> Formula {
    let arg = |position: usize| after(&formula.args()[position], letter);
    match formula.op() {
        Op::Signal(id) => Formula::constant(letter[id.index()]),
        Op::Next => formula.args()[0].clone(),
        Op::Always => Formula::and([arg(0), formula.clone()]),
        Op::Eventually => Formula::or([arg(0), formula.clone()]),
        Op::Until | Op::WeakUntil => Formula::or([arg(1), Formula::and([arg(0), formula.clone()])]),
        Op::Release => Formula::and([arg(1), Formula::or([arg(0), formula.clone()])]),
        _ => formula.map(|arg| after(arg, letter)),
    }
}
