//! The findings of a review as SARIF results.

use serde_json::{Value, json};

use super::english;
use crate::review::{Finding, Review};
use crate::spec::{Span, Spec};

fn location(spec: &Spec, span: Option<Span>) -> Value {
    let source = &spec.source;
    let escaped = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let scheme = if source.name.starts_with('/') { "file://" } else { "" };
    let uri = scheme.to_string() + &source.name.bytes().map(escaped).collect::<String>();
    let mut place = json!({"artifactLocation": {"uri": uri}});
    if let Some(Span { start, end }) = span {
        place["region"] = json!({
            "startLine": source.line_of(start),
            "startColumn": source.column_of(start),
            "endLine": source.line_of(end),
            "endColumn": source.column_of(end),
        });
    }
    json!({"physicalLocation": place})
}

fn result(spec: &Spec, finding: &Finding) -> Value {
    let mut spans = super::shown_lines(finding).1.into_iter().map(|entry| entry.span());
    let first = location(spec, spans.next());
    let related = spans.enumerate().map(|(id, span)| {
        let mut other = location(spec, Some(span));
        other["id"] = id.into();
        other
    });
    // SARIF reads braces as placeholders, and `[text](target)` as a link.
    let text = english(spec, finding).replace('{', "{{").replace('}', "}}").replace("](", "] (");
    json!({
        "ruleId": finding.kind.name(),
        "level": if finding.kind.is_serious() { "warning" } else { "note" },
        "message": {"text": text},
        "locations": [first],
        "relatedLocations": related.collect::<Value>(),
    })
}

pub fn results(spec: &Spec, review: &Review) -> Vec<Value> {
    review.findings.iter().map(|finding| result(spec, finding)).collect()
}
