//! The page of a realizable design: its findings, and its controller to play against. The template
//! engine escapes all text, and the script sets only text.

use minijinja::{Environment, context};
use serde_json::{Value, json};

use crate::control::Watched;
use crate::report::review::text::{group_english, grouped};
use crate::report::review::{NO_FINDING, VACUOUS, advice, caption, entry_text, shown_lines};
use crate::report::rows;
use crate::review::{Entry, Finding, FindingKind, Review, Run};
use crate::spec::{Body, Domain, Error, Letter, Role, Spec, VariableId};

const MOST_STEPS: usize = 200;

/// An automaton's file can be huge, and has no line to point at.
const MOST_AUTOMATON_LINES: usize = 200;

fn diagram(spec: &Spec, run: &Run) -> Value {
    let row = |id: VariableId| {
        let variable = &spec.signals[id];
        let is_open = |time: usize| {
            run.ends_in_mid_step
                && time + 1 == run.steps.len()
                && variable.role != spec.turn.first()
        };
        let level = |(time, letter): (usize, &Letter)| {
            if is_open(time) { "?".into() } else { variable.shown_in(letter) }
        };
        let levels: Value = run.steps.iter().enumerate().take(MOST_STEPS).map(level).collect();
        json!({"name": variable.spelling, "input": variable.role == Role::Input, "boolean": variable.domain == Domain::Boolean, "levels": levels})
    };
    json!({
        "caption": caption(run),
        "count": run.steps.len().min(MOST_STEPS),
        "omitted": run.steps.len().saturating_sub(MOST_STEPS),
        "loop_start": run.loop_start,
        "rows": rows(spec, &run.signals).into_iter().map(row).collect::<Value>(),
    })
}

fn finding(spec: &Spec, group: &[Finding]) -> Value {
    let (first, (heading, lines)) = (&group[0], shown_lines(&group[0]));
    let line = |entry: &Entry| json!({"line": entry.line(spec), "text": entry_text(spec, entry)});
    json!({
        "kind": first.kind,
        "serious": first.kind.is_serious(),
        "english": group_english(spec, group),
        "advice": advice(first),
        "heading": heading,
        "lines": lines.into_iter().map(line).collect::<Value>(),
        "play": first.play.as_ref().filter(|_| group.len() == 1 && first.kind.is_serious()).map(|run| diagram(spec, run)),
    })
}

/// What a page shows beside the source.
#[derive(Clone, Copy, Default)]
pub struct Content<'c> {
    pub is_realizable: bool,
    pub review: Option<&'c Review>,
    /// Whether `review` looked for the mild findings too.
    pub is_full_review: bool,
    /// `None` if it was too dear to build.
    pub controller: Option<&'c Watched>,
    /// The inputs of the steps that the reader starts from.
    pub steps: &'c [Letter],
}

pub fn write(spec: &Spec, content: Content) -> Result<String, Error> {
    let source = &spec.source;
    let most =
        if matches!(spec.body, Body::Automaton(_)) { MOST_AUTOMATON_LINES } else { usize::MAX };
    let lines: Vec<&str> = (1..=source.line_count().min(most))
        .map(|line| source.slice(source.line_span(line)))
        .collect();
    let review = content.review.map(|review| {
        let is_news = |kind: FindingKind| kind >= FindingKind::Breakable || !review.is_vacuous;
        let groups = grouped(&review.findings).into_iter().filter(|group| is_news(group[0].kind));
        let summary = match (review.is_complete, review.findings.is_empty(), content.is_full_review) {
            (false, ..) => "This review was cut short, so there may be more. `presume review` goes to the end.",
            (true, true, true) => NO_FINDING,
            (true, true, false) => "The review found nothing serious. `presume review` also lists the lines that do nothing.",
            (true, false, _) => "",
        };
        json!({
            "findings": groups.map(|group| finding(spec, group)).collect::<Value>(),
            "summary": summary,
            "vacuous": review.is_vacuous.then_some(VACUOUS),
        })
    });
    let game = content.controller.map(|watched| {
        json!({"controller": super::json::controller(spec, watched), "steps": content.steps[..content.steps.len().min(MOST_STEPS)]})
    });
    let values = context! {
        title => if spec.title.is_empty() { &source.name } else { &spec.title },
        file => source.name,
        description => spec.description,
        headline => crate::report::text::headline(content.is_realizable),
        is_realizable => content.is_realizable,
        review,
        game,
        omitted_lines => source.line_count() - lines.len(),
        lines,
        style => include_str!("page.css"),
        script => include_str!("play.js"),
    };
    let rendered =
        Environment::new().render_named_str("page.html", include_str!("page.html"), values);
    rendered.map(|page| page + "\n").map_err(|error| Error::Internal(error.to_string()))
}
