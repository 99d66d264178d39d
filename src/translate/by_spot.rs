//! LTL to deterministic parity automata, by Spot.

use crate::read::hoa;
use crate::spec::{Error, ExplicitAutomaton, Formula, Op, SignalId, Source, Syntax, limits};

/// Translates `formula`. Its signals are numbered from 0 to `signal_count - 1`, and the labels of
/// the result use the same numbers.
pub fn translate(formula: &Formula, signal_count: usize) -> Result<ExplicitAutomaton, Error> {
    // Spot would read `Go` as `G o` and reject `r[0]`, so it only ever sees neutral names.
    let names: Vec<String> = (0..signal_count).map(|index| format!("p{index}")).collect();
    let formula = without_temporal_iff(formula);
    if formula.size() > limits::FORMULA_SIZE {
        return Err(Error::Limit(
            "too many `<->` or `xor` are nested around temporal operators".into(),
        ));
    }
    let text = formula.print(Syntax::Spot, &|signal| &names[signal.index()]);
    let printed = crate::spot::ltl_to_hoa(&text, &names).map_err(|thrown| {
        Error::Limit(format!(
            "Spot could not translate a requirement: {}",
            thrown.what().lines().next().unwrap_or_default()
        ))
    })?;
    let number = |name: &str| name.strip_prefix('p')?.parse().ok().map(SignalId::new);
    hoa::read_with_signals(&Source::from_text("Spot's automaton", printed), &number)
        .map_err(|diagnostic| Error::Internal(diagnostic.to_string()))
}

/// Spot 2.16 mistranslates nested `<->` with temporal operands, such as `(a <-> FG b) <-> G c`.
fn without_temporal_iff(formula: &Formula) -> Formula {
    if formula.is_boolean() {
        return formula.clone();
    }
    let formula = formula.map(without_temporal_iff);
    match (formula.op(), formula.args()) {
        (Op::Iff, [left, right]) => Formula::or([
            Formula::and([left.clone(), right.clone()]),
            Formula::and([left.not(), right.not()]),
        ]),
        _ => formula,
    }
}
