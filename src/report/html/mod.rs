//! One self-contained page. The template engine escapes all text, and the scripts set only text.

mod game;
mod source;
mod view;

use minijinja::{Environment, context};
use serde_json::{Value, json};

use super::text::{NO_CONFLICT, caution, headline, rest_words, vacuity_heading};
use crate::engine::{Engine, Verdict};
use crate::explain::{Explanation, MOST_CONFLICTS, counter_strategy, explain};
use crate::job::Findings;
use crate::spec::{Error, Requirement, Spec};
use view::View;

/// The page of the main report. It plays each conflict again, for the game beside it.
pub fn main_page(engine: &dyn Engine, findings: &Findings) -> Result<String, Error> {
    let (spec, effort) = (engine.spec(), engine.effort());
    if findings.conflicts.is_empty() {
        let verdict = findings.verdict.unwrap_or(Verdict::Unrealizable);
        return page(spec, findings, &explain(engine, verdict, MOST_CONFLICTS)?);
    }
    engine.stage("building the games of the page");
    let (mut conflicts, mut marked) = (Vec::new(), Vec::new());
    for (index, conflict) in findings.conflicts.iter().enumerate() {
        let opponent = || counter_strategy(engine, &conflict.core.game(spec))?.0.opponent();
        let opponent = match index {
            0 => opponent()?,
            _ => effort.attempt(effort.budget.conflicts, opponent)?.flatten(),
        };
        conflicts.push(View(spec).with_choices(index, conflict, opponent.as_ref()));
        marked.extend(conflict.core.lines().into_iter().cloned());
    }
    render(spec, findings, conflicts, &marked, view::further_words(spec, findings).as_deref())
}

/// The page of `explain`, and of a main report that has no choices.
pub fn page(spec: &Spec, findings: &Findings, explanation: &Explanation) -> Result<String, Error> {
    let all = || explanation.conflicts.iter();
    let conflicts = all().map(|conflict| View(spec).conflict(conflict)).collect();
    let marked = Vec::from_iter(all().flat_map(|one| one.core.iter().chain(&one.rules)).cloned());
    render(spec, findings, conflicts, &marked, rest_words(explanation))
}

/// `rest` tells of the conflicts after these.
fn render(
    spec: &Spec,
    findings: &Findings,
    conflicts: Vec<Value>,
    marked: &[Requirement],
    rest: Option<&str>,
) -> Result<String, Error> {
    let (view, has_choices) = (View(spec), findings.choices().next().is_some());
    let vacuity = findings.vacuity.as_ref().filter(|_| !has_choices).map(|vacuity| {
        json!({
            "heading": vacuity_heading(vacuity),
            "requirements": view.requirements(&vacuity.assumptions),
            "play": vacuity.play.as_ref().map(|play| view.play(play, &[])),
        })
    });
    let caution = caution(findings).filter(|_| has_choices);
    let values = context! {
        title => if spec.title.is_empty() { &spec.source.name } else { &spec.title },
        file => spec.source.name,
        description => spec.description,
        headline => headline(findings.verdict == Some(Verdict::Realizable)),
        is_unsatisfiable => findings.verdict == Some(Verdict::Unsatisfiable),
        caution => caution.map(|(words, lines)| json!({"heading": words, "requirements": view.requirements(lines)})),
        vacuity,
        promise => view.promise(findings),
        no_conflict => NO_CONFLICT,
        conflicts,
        can_choose => has_choices && spec.contract().is_some(),
        rest,
        source => source::lines(spec, marked),
        style => include_str!("page.css"),
        scripts => [include_str!("timing.js"), include_str!("game.js"), include_str!("choices.js")],
    };
    let rendered =
        Environment::new().render_named_str("page.html", include_str!("page.html"), values);
    rendered.map(|page| page + "\n").map_err(|error| Error::Internal(error.to_string()))
}
