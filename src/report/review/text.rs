//! A review for a terminal.

use super::{
    NO_FINDING, VACUOUS, advice, answer_english, caption, english, shown_lines, values_english,
    whole,
};
use crate::report::text::page::Page;
use crate::report::text::table::Columns;
use crate::review::{Answer, Entry, Finding, FindingKind, Query, Review, Subject};
use crate::spec::Spec;

/// The lines that are listed under one finding.
const MOST_LINES: usize = 6;
/// The findings that the main report shows.
const MOST_BRIEF: usize = 5;

/// Findings that are told as one, because they differ only in the value of one output.
pub fn grouped(findings: &[Finding]) -> Vec<&[Finding]> {
    let is_alike = |a: &Finding, b: &Finding| match (&a.subject, &b.subject) {
        (Subject::Value(one, _), Subject::Value(other, _)) => {
            (one, a.kind, &a.causes) == (other, b.kind, &b.causes)
        }
        _ => false,
    };
    findings.chunk_by(is_alike).collect()
}

pub fn group_english(spec: &Spec, group: &[Finding]) -> String {
    let value = |finding: &Finding| match finding.subject {
        Subject::Value(_, value) => Some(value),
        _ => None,
    };
    match group[0].subject {
        Subject::Value(id, _) => {
            let values: Vec<i64> = group.iter().filter_map(value).collect();
            values_english(spec, group[0].kind, id, &values)
        }
        _ => english(spec, &group[0]),
    }
}

fn entries(page: &mut Page, entries: &[&Entry], most: usize) {
    entries.iter().take(most).for_each(|entry| page.requirement("  ", &whole(entry)));
    if entries.len() > most {
        page.line(&format!("  and {} more", entries.len() - most));
    }
}

fn in_full(page: &mut Page, group: &[Finding]) {
    let (finding, spec) = (&group[0], page.spec);
    page.paragraph(&format!(
        "{}: {} {}",
        finding.kind.name(),
        group_english(spec, group),
        advice(finding)
    ));
    let (heading, lines) = shown_lines(finding);
    if !heading.is_empty() {
        page.line(heading);
    }
    entries(page, &lines, MOST_LINES);
    // The play of one value says nothing of the others.
    if let Some(run) = finding.play.as_ref().filter(|_| group.len() == 1) {
        page.hanging("", caption(run));
        let half_step = run.ends_in_mid_step.then(|| spec.turn.first());
        let (steps, loop_start) = (&run.steps[..], run.loop_start);
        if !steps.is_empty() {
            page.table(
                &run.signals,
                &[Columns { title: String::new(), steps, loop_start, half_step }],
            );
        }
    }
}

/// The report of `presume review`.
pub fn review(spec: &Spec, review: &Review) -> String {
    let mut page = Page::with_verdict(spec, true);
    if !review.is_complete {
        page.paragraph("PARTIAL: a limit ended the review. There may be more findings than these.");
    } else if review.findings.is_empty() {
        page.paragraph(NO_FINDING);
    }
    if review.is_vacuous {
        page.paragraph(VACUOUS);
    }
    let is_news = |kind: FindingKind| kind == FindingKind::Breakable || !review.is_vacuous;
    for group in grouped(&review.findings) {
        if group[0].kind.is_serious() && is_news(group[0].kind) {
            in_full(&mut page, group);
        }
    }
    for (kind, one, several) in [
        (
            FindingKind::Unneeded,
            "The design is realizable without this assumption:",
            "The design is realizable without any one of these assumptions:",
        ),
        (
            FindingKind::Redundant,
            "This guarantee follows from the assumptions and the other guarantees:",
            "Each of these guarantees follows from the assumptions and the other guarantees:",
        ),
    ] {
        let of_kind = review.findings.iter().filter(|finding| finding.kind == kind);
        let lines: Vec<&Entry> = of_kind.flat_map(|finding| &finding.lines).collect();
        if !lines.is_empty() {
            let heading = if lines.len() == 1 { one } else { several };
            page.paragraph(&format!("{}: {heading}", kind.name()));
            entries(&mut page, &lines, usize::MAX);
        }
    }
    page.text
}

/// The serious findings, a sentence each, to follow the line `REALIZABLE`. It is empty if there is
/// none, and else starts with an empty line.
pub fn brief(spec: &Spec, review: &Review) -> String {
    let mut groups = grouped(&review.findings);
    groups.retain(|group| group[0].kind.is_serious());
    if groups.is_empty() {
        return String::new();
    }
    let mut page = Page::blank(spec);
    page.line("");
    page.line("But it may not say what you meant:");
    for group in groups.iter().take(MOST_BRIEF) {
        page.hanging("  - ", &group_english(spec, group));
    }
    if groups.len() > MOST_BRIEF {
        page.line(&format!("  and {} more", groups.len() - MOST_BRIEF));
    }
    page.line(match review.is_complete {
        true => "`presume review` shows each with its lines and a run.",
        false => "There may be more. `presume review` shows each with its lines and a run.",
    });
    page.text
}

/// One line, for a batch.
pub fn row(review: &Review) -> String {
    let mut kinds: Vec<FindingKind> = review.findings.iter().map(|finding| finding.kind).collect();
    kinds.sort();
    let count = |same: &[FindingKind]| format!("{} {}", same.len(), same[0].name());
    let counts: Vec<String> = kinds.chunk_by(|a, b| a == b).map(count).collect();
    format!(
        "REALIZABLE\t{}",
        if counts.is_empty() { "no finding".into() } else { counts.join(", ") }
    )
}

pub fn answer(spec: &Spec, answer: &Answer) -> String {
    let mut page = Page::blank(spec);
    page.line(if answer.holds { "YES" } else { "NO" });
    let is_witness = answer.holds == (answer.query == Query::Can);
    let lead = match (&answer.run, is_witness) {
        (None, _) => "",
        (Some(_), true) => " Here is one:",
        (Some(_), false) => " Here is a run that meets the specification:",
    };
    page.paragraph(&(answer_english(answer) + lead));
    if let Some(run) = &answer.run {
        page.trace(&spec.signals.ids().collect::<Vec<_>>(), run);
    }
    page.text
}
