//! The findings of a review as SARIF results.

use serde_json::Value;

use super::{english, shown_lines};
use crate::engine::Verdict;
use crate::report::sarif::Sarif;
use crate::review::{Finding, Review};
use crate::spec::Spec;

pub fn findings(spec: &Spec, review: &Review) -> Vec<Value> {
    let result = |finding: &Finding| {
        let spans: Vec<_> = shown_lines(finding).1.into_iter().map(|entry| entry.span()).collect();
        Sarif(spec).named_result(finding.kind.name(), &english(spec, finding), &spans)
    };
    review.findings.iter().map(result).collect()
}

/// A specification that is not realizable has one result, which says so.
pub fn results(spec: &Spec, verdict: Verdict, review: &Review) -> Vec<Value> {
    let rule = match verdict {
        Verdict::Realizable => return findings(spec, review),
        Verdict::Unrealizable => "unrealizable",
        Verdict::Unsatisfiable => "unsatisfiable",
    };
    vec![Sarif(spec).named_result(
        rule,
        "The design is not realizable, so it cannot be reviewed.",
        &[],
    )]
}
