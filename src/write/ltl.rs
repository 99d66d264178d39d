//! LTL: the user's own formula, with a promise put before it.

use crate::spec::{Formula, Span, Spec};

/// Clauses join the premise if the formula is an implication, and else become one.
pub fn edits(spec: &Spec, promise: &Formula) -> Vec<(Span, String)> {
    let (promise, at) = (spec.signals.ltl(promise), |offset: usize| Span::new(offset, offset));
    let (around, joint) = match spec.sides {
        [Some(premise), _] => (premise, "&"),
        [None, whole] => (whole.unwrap_or_default(), "->"),
    };
    vec![(at(around.start), format!("({promise}) {joint} (")), (at(around.end), ")".into())]
}
