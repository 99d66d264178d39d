//! LTL: the user's own formula, with a promise put before it.

use super::patch::Splice;
use crate::spec::{Formula, Span, Spec};

/// Clauses join the premise if the formula is an implication, and else become one.
pub fn splices(spec: &Spec, promise: &Formula, others: &[Splice]) -> Vec<Splice> {
    let (promise, at) = (spec.signals.ltl(promise), |offset: usize| Span::new(offset, offset));
    let (side, joint) = match spec.sides {
        [Some(premise), _] => (premise, "&"),
        [None, whole] => (whole.unwrap_or_default(), "->"),
    };
    // Another change may take in the brackets or the margins of that side.
    let touching = others.iter().filter(|(span, _)| span.start < side.end && side.start < span.end);
    let around = touching
        .fold(side, |all, (span, _)| Span::new(all.start.min(span.start), all.end.max(span.end)));
    vec![(at(around.start), format!("({promise}) {joint} (")), (at(around.end), ")".into())]
}
