//! A review for programs. `docs/controllers.md` lists the fields, which are a promise.

use serde_json::{Map, Value, json};

use super::{answer_english, caption, english};
use crate::report::json::{envelope, joined};
use crate::report::rows;
use crate::review::{Answer, Entry, Finding, Review, Run, Subject};
use crate::spec::{Domain, Letter, Role, Spec, Variable};

/// `true` or `false`, a number, or the name of an enum's value.
pub fn value(variable: &Variable, value: i64) -> Value {
    match variable.domain {
        Domain::Boolean => json!(value != 0),
        Domain::Integer { .. } => json!(value),
        Domain::Enumeration(_) => json!(variable.value_name(value)),
    }
}

/// The declared variables by name. Bits that stand for no value are `null`.
pub fn step(spec: &Spec, letter: &Letter, only: Option<Role>) -> Map<String, Value> {
    let variables = spec.signals.variables().map(|id| &spec.signals[id]);
    let shown =
        variables.filter(|one| !one.is_generated && only.is_none_or(|role| one.role == role));
    let entry = |one: &Variable| {
        (one.name.clone(), one.value_in(letter).map_or(Value::Null, |held| value(one, held)))
    };
    shown.map(entry).collect()
}

fn play(spec: &Spec, run: &Run) -> Value {
    let only = |time: usize| {
        (run.ends_in_mid_step && time + 1 == run.steps.len()).then(|| spec.turn.first())
    };
    let steps = run.steps.iter().enumerate().map(|(time, letter)| step(spec, letter, only(time)));
    let variables = rows(spec, &run.signals).into_iter().map(|id| spec.signals[id].name.as_str());
    json!({
        "steps": steps.collect::<Value>(),
        "loop_start": run.loop_start,
        "variables": variables.collect::<Value>(),
        "english": caption(run),
    })
}

fn entries(spec: &Spec, entries: &[Entry]) -> Value {
    let one = |entry: &Entry| {
        json!({
            "line": entry.line(spec),
            "section": entry.0[0].section.keyword(),
            "text": spec.source.slice(entry.span()),
        })
    };
    entries.iter().map(one).collect()
}

pub fn finding(spec: &Spec, finding: &Finding) -> Value {
    let subject = match finding.subject {
        Subject::Value(id, held) => {
            json!({"variable": spec.signals[id].name, "value": value(&spec.signals[id], held)})
        }
        _ => json!({"line": finding.lines[0].line(spec)}),
    };
    let head = json!({"kind": finding.kind, "serious": finding.kind.is_serious()});
    let rest = json!({
        "english": english(spec, finding),
        "requirements": entries(spec, &finding.lines),
        "causes": entries(spec, &finding.causes),
        "play": finding.play.as_ref().map(|run| play(spec, run)),
    });
    joined(joined(head, subject), rest)
}

pub fn findings(spec: &Spec, review: &Review) -> Value {
    review.findings.iter().map(|one| finding(spec, one)).collect()
}

/// The report on a realizable specification.
pub fn review(spec: &Spec, review: &Review) -> Value {
    let fields = json!({
        "realizable": true,
        "verdict": "realizable",
        "partial": !review.is_complete,
        "vacuous": review.is_vacuous,
        "findings": findings(spec, review),
    });
    envelope(&spec.source.name, fields)
}

pub fn answer(spec: &Spec, answer: &Answer) -> Value {
    let run = answer.run.as_ref().map(|run| {
        let steps: Value = run.steps.iter().map(|letter| step(spec, letter, None)).collect();
        json!({"steps": steps, "loop_start": run.loop_start})
    });
    json!({
        "question": answer.query.name(),
        "text": answer.text,
        "holds": answer.holds,
        "english": answer_english(answer),
        "play": run,
    })
}
