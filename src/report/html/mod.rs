//! One self-contained page. The template engine escapes all text, and the script sets only text.

use minijinja::{Environment, context};
use serde_json::{Value, json};

use super::text::{
    NO_CONFLICT, breach_words, checked, core_heading, exact_only, headline, incompatibility_only,
    play_heading, vacuity_heading,
};
use super::{line, place, sentence, wording};
use crate::engine::Verdict;
use crate::explain::{Explanation, Play};
use crate::job::{Finding, Findings, Form, Promise};
use crate::spec::{Body, Error, Formula, Lasso, Op, Requirement, SignalId, Span, Spec, Turn};

/// An automaton's file can be huge, and has no requirement to mark.
const MOST_AUTOMATON_LINES: usize = 200;
const MOST_STEPS: usize = 200;

pub fn page(spec: &Spec, findings: &Findings, explanation: &Explanation) -> Result<String, Error> {
    let (view, first) = (View(spec), explanation.conflicts.first());
    let (core, plays) = first.map_or((&[][..], &[][..]), |first| (&first.core, &first.plays));
    let verdict = findings.verdict.unwrap_or(Verdict::Unrealizable);
    let vacuity = findings.vacuity.as_ref().map(|vacuity| {
        json!({
            "heading": vacuity_heading(vacuity),
            "requirements": view.requirements(&vacuity.assumptions),
            "play": vacuity.play.as_ref().map(|play| view.play(play, &[])),
        })
    });
    let values = context! {
        title => if spec.title.is_empty() { &spec.source.name } else { &spec.title },
        file => spec.source.name,
        description => spec.description,
        headline => headline(verdict == Verdict::Realizable),
        vacuity,
        assumption => findings.assumption.as_ref().map(|finding| view.finding(finding, findings.form)),
        core_heading => first.map_or(NO_CONFLICT.into(), |first| core_heading(spec, first)),
        core => view.requirements(core),
        play_heading => first.map(play_heading),
        plays => plays.iter().map(|play| view.play(play, core)).collect::<Value>(),
        game => view.game(explanation, core),
        source => view.source(core),
        style => include_str!("page.css"),
        script => include_str!("game.js"),
    };
    let rendered =
        Environment::new().render_named_str("page.html", include_str!("page.html"), values);
    rendered.map(|page| page + "\n").map_err(|error| Error::Internal(error.to_string()))
}

struct View<'s>(&'s Spec);

impl View<'_> {
    fn requirements(&self, requirements: &[Requirement]) -> Value {
        let one = |requirement: &Requirement| {
            json!({
                "place": place(self.0, requirement),
                "line": line(self.0, requirement),
                "section": requirement.section.keyword(),
                "text": wording(self.0, requirement),
                "instance": requirement.instance,
            })
        };
        requirements.iter().map(one).collect()
    }

    fn clause(&self, formula: &Formula, needed_for: &[Requirement]) -> Value {
        let signals = &self.0.signals;
        json!({"formula": signals.text(formula), "english": sentence(signals, formula), "needed_for": self.requirements(needed_for)})
    }

    fn finding(&self, finding: &Finding, form: Form) -> Value {
        let mut view = json!({"checked": checked(&finding.properties), "incompatibility": incompatibility_only(self.0, finding)});
        match &finding.promise {
            Promise::Readable(clauses) => {
                view["clauses"] = clauses
                    .iter()
                    .map(|clause| {
                        self.clause(
                            &clause.formula,
                            clause.needed_for.as_deref().unwrap_or_default(),
                        )
                    })
                    .collect();
            }
            Promise::Exact(exact, stricter) => {
                view["exact"] = exact_only(self.0, exact).into();
                view["searched"] = (form != Form::Exact).into();
                view["inputs_only"] = (form == Form::InputsOnly).into();
                view["stricter"] = json!(stricter.as_ref().map(|stricter| json!({
                    "clauses": stricter.clauses.iter().map(|clause| self.clause(clause, &[])).collect::<Value>(),
                    "checked": checked(&stricter.properties),
                    "excluded": self.diagram(&stricter.excluded, &self.0.signals.ids().collect::<Vec<_>>()),
                })));
            }
        }
        view
    }

    fn diagram(&self, trace: &Lasso, shown: &[SignalId]) -> Value {
        let signals = &self.0.signals;
        let row = |&id: &SignalId| {
            let values: Vec<bool> =
                trace.steps.iter().take(MOST_STEPS).map(|letter| letter[id.index()]).collect();
            json!({"name": signals[id].spelling, "input": signals.is_input(id), "levels": values})
        };
        json!({"count": trace.steps.len().min(MOST_STEPS), "omitted": trace.steps.len().saturating_sub(MOST_STEPS), "loop_start": trace.loop_start, "rows": shown.iter().map(row).collect::<Value>(), "fatal": []})
    }

    fn play(&self, play: &Play, listed: &[Requirement]) -> Value {
        let mut view = self.diagram(&play.trace, &play.signals);
        view["fatal"] = play.breaches.iter().filter_map(|breach| breach.step).collect();
        view["breaches"] =
            play.breaches.iter().map(|breach| breach_words(self.0, breach, listed)).collect();
        view
    }

    fn game(&self, explanation: &Explanation, core: &[Requirement]) -> Option<Value> {
        let signals = &self.0.signals;
        let in_core = Formula::and(core.iter().map(Requirement::formula)).signals();
        let signal = |id: SignalId| json!({"name": signals[id].spelling, "input": signals.is_input(id), "matters": in_core.is_empty() || in_core.contains(&id)});
        let rule = |requirement: &Requirement| json!({"line": line(self.0, requirement), "formula": tree(&requirement.formula())});
        Some(json!({
            "opponent": explanation.opponent.as_ref()?,
            "moore": self.0.turn == Turn::Moore,
            "signals": signals.ids().map(signal).collect::<Value>(),
            "core": core.iter().map(rule).collect::<Value>(),
        }))
    }

    /// Each line, cut into the pieces that are in the core and those that are not.
    fn source(&self, core: &[Requirement]) -> Value {
        let source = &self.0.source;
        let most = if matches!(self.0.body, Body::Automaton(_)) {
            MOST_AUTOMATON_LINES
        } else {
            usize::MAX
        };
        let pieces = |number: usize| {
            let Span { start, end } = source.line_span(number);
            let inner =
                core.iter().flat_map(|requirement| [requirement.span.start, requirement.span.end]);
            let mut cuts: Vec<usize> =
                inner.filter(|cut| (start..end).contains(cut)).chain([start, end]).collect();
            cuts.sort_unstable();
            cuts.dedup();
            let is_marked = |offset: &usize| {
                core.iter().any(|requirement| {
                    (requirement.span.start..requirement.span.end).contains(offset)
                })
            };
            cuts.windows(2).map(|cut| json!({"text": source.text[cut[0]..cut[1]], "marked": is_marked(&cut[0])})).collect::<Value>()
        };
        let shown = source.line_count().min(most);
        json!({"lines": (1..=shown).map(pieces).collect::<Value>(), "omitted": source.line_count() - shown})
    }
}

/// A formula as nested arrays, `[operator, operands...]`, for the script to evaluate.
fn tree(formula: &Formula) -> Value {
    match formula.op() {
        Op::Const(value) => json!(["Const", value]),
        Op::Signal(id) => json!(["Signal", id.index()]),
        op => [Value::from(format!("{op:?}"))]
            .into_iter()
            .chain(formula.args().iter().map(tree))
            .collect(),
    }
}
