//! The user's file on the page: with the conflict marked, and as the diff of a choice.

use serde_json::{Value, json};
use similar::TextDiff;

use crate::spec::{Body, Requirement, Span, Spec, printable};
use crate::write::Patch;

/// An automaton's file can be huge, and has no requirement to mark.
const MOST_AUTOMATON_LINES: usize = 200;

/// Each line, cut into the pieces that are in `marked` and those that are not.
pub fn lines(spec: &Spec, marked: &[Requirement]) -> Value {
    let source = &spec.source;
    let most =
        if matches!(spec.body, Body::Automaton(_)) { MOST_AUTOMATON_LINES } else { usize::MAX };
    let pieces = |number: usize| {
        let Span { start, end } = source.line_span(number);
        let inner = marked.iter().flat_map(|one| [one.span.start, one.span.end]);
        let mut cuts: Vec<usize> =
            inner.filter(|cut| (start..end).contains(cut)).chain([start, end]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let is_marked = |offset: &usize| {
            marked.iter().any(|one| (one.span.start..one.span.end).contains(offset))
        };
        let piece = |cut: &[usize]| json!({"text": source.text[cut[0]..cut[1]], "marked": is_marked(&cut[0])});
        cuts.windows(2).map(piece).collect::<Value>()
    };
    let shown = source.line_count().min(most);
    json!({"lines": (1..=shown).map(pieces).collect::<Value>(), "omitted": source.line_count() - shown})
}

/// The lines of a unified diff, which `patch` takes. An automaton has none.
pub fn diff(spec: &Spec, patch: &Patch) -> Option<Vec<String>> {
    let changed = spec.contract().and_then(|_| patch.text(spec).ok())?;
    let name = printable(&spec.source.name);
    let diff = TextDiff::from_lines(&spec.source.text, &changed);
    Some(
        diff.unified_diff()
            .context_radius(1)
            .header(&name, &name)
            .to_string()
            .lines()
            .map(String::from)
            .collect(),
    )
}
