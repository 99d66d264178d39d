//! One self-contained page. The template engine escapes all text, and the scripts set only text.

mod game;
mod source;
mod view;

use minijinja::{Environment, context};
use serde_json::{Value, json};

use super::situation::situation;
use super::text::{NO_CONFLICT, caution, headline, rest_words, vacuity_heading};
use crate::engine::Verdict;
use crate::explain::Explanation;
use crate::job::Findings;
use crate::spec::{Error, Spec};
use view::View;

pub fn page(spec: &Spec, findings: &Findings, explanation: &Explanation) -> Result<String, Error> {
    let view = View(spec);
    let marked: Vec<_> =
        explanation.conflicts.iter().flat_map(|conflict| conflict.core.clone()).collect();
    let vacuity = findings.vacuity.as_ref().map(|vacuity| {
        json!({
            "heading": vacuity_heading(vacuity),
            "requirements": view.requirements(&vacuity.assumptions),
            "play": vacuity.play.as_ref().map(|play| view.play(play, &[])),
        })
    });
    let cause = findings.conflicts.first().map(|first| {
        let tactic = first.account.as_ref().map(|account| situation(spec, &first.core, account));
        json!({"heading": "The system cannot keep these lines:", "core": view.requirements(first.core.principals()), "tactic": tactic})
    });
    let caution = caution(findings).filter(|_| vacuity.is_none() && !findings.repairs.is_empty());
    let values = context! {
        title => if spec.title.is_empty() { &spec.source.name } else { &spec.title },
        file => spec.source.name,
        description => spec.description,
        headline => headline(findings.verdict == Some(Verdict::Realizable)),
        cause,
        repairs => findings.repairs.iter().map(|repair| view.repair(repair)).collect::<Value>(),
        is_cut_short => findings.is_cut_short(),
        caution => caution.map(|(words, lines)| json!({"heading": words, "requirements": view.requirements(lines)})),
        vacuity,
        assumption => findings.assumption.as_ref().filter(|_| findings.repairs.is_empty()).map(|finding| view.finding(finding, findings.form)),
        no_conflict => NO_CONFLICT,
        conflicts => explanation.conflicts.iter().map(|conflict| view.conflict(conflict)).collect::<Value>(),
        rest => rest_words(explanation),
        game => game::data(spec, explanation),
        source => source::lines(spec, &marked),
        style => include_str!("page.css"),
        game_script => include_str!("game.js"),
        copy_script => include_str!("copy.js"),
    };
    let rendered =
        Environment::new().render_named_str("page.html", include_str!("page.html"), values);
    rendered.map(|page| page + "\n").map_err(|error| Error::Internal(error.to_string()))
}
