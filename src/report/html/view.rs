//! Results as the plain values that the template lays out.

use serde_json::{Value, json};

use super::source::diff;
use crate::explain::{Conflict, Play};
use crate::job::{Clause, Finding, Form, Promise, Repair, Stop};
use crate::repair::Change;
use crate::report::choices::Wording;
use crate::report::situation::play_words;
use crate::report::text::{
    checked, core_heading, exact_only, incompatibility_only, misplaced_words, play_heading,
    shown_plays,
};
use crate::report::{line, place, rows, sentence, wording};
use crate::spec::{Domain, Formula, Lasso, Requirement, Role, SignalId, Spec, VariableId};

const MOST_STEPS: usize = 200;

pub struct View<'s>(pub &'s Spec);

fn stop_words(change: &Change, step: Option<usize>) -> String {
    match (change, step) {
        (Change::Edit(_), Some(step)) => format!("At step {step} this play breaks the old line. The new line allows it."),
        (Change::Edit(_), None) => "The endless loop breaks the old line. The new line allows it.".into(),
        (_, Some(step)) => format!("The repair stops this play at step {step}, where the environment breaks the assumption."),
        (_, None) => "The repair stops this play in its loop, which the environment may no longer repeat for ever.".into(),
    }
}

impl View<'_> {
    pub fn requirements(&self, requirements: &[Requirement]) -> Value {
        let one = |requirement: &Requirement| {
            json!({
                "place": place(self.0, requirement),
                "line": line(self.0, requirement),
                "section": crate::report::section(self.0, requirement),
                "text": wording(self.0, requirement),
                "instance": requirement.instance,
            })
        };
        requirements.iter().map(one).collect()
    }

    pub fn repair(&self, repair: &Repair) -> Value {
        let words = Wording::of(self.0, &repair.choice);
        let action = match &repair.choice.change {
            Change::Assume(_) => "Assume".into(),
            Change::Move(moves) => {
                format!("Move line {} to {}:", words.lines[0], moves[0].section.keyword())
            }
            _ => format!("Change line {} to", words.lines[0]),
        };
        let stop = repair.stop.as_ref().map(|Stop { play, step }| {
            let mut view = self.play(play, &[]);
            view["stop"] = json!({"step": step, "words": stop_words(&repair.choice.change, *step)});
            view
        });
        json!({
            "action": action,
            "texts": words.texts,
            "sentences": ([words.english, words.notes].concat()),
            "diff": diff(self.0, &repair.choice.patch),
            "play": stop,
        })
    }

    pub fn conflict(&self, conflict: &Conflict) -> Value {
        json!({
            "heading": core_heading(self.0, conflict),
            "core": self.requirements(&conflict.core),
            "misplaced": misplaced_words(self.0, conflict),
            "play_heading": play_heading(conflict),
            "plays": shown_plays(conflict).iter().map(|play| self.play(play, &conflict.core)).collect::<Value>(),
        })
    }

    fn clause(&self, formula: &Formula, needed_for: &[Requirement]) -> Value {
        let signals = &self.0.signals;
        json!({"formula": signals.text(formula), "english": sentence(signals, formula), "needed_for": self.requirements(needed_for)})
    }

    pub fn finding(&self, finding: &Finding, form: Form) -> Value {
        let mut view = json!({"checked": checked(&finding.properties), "incompatibility": incompatibility_only(self.0, finding)});
        match &finding.promise {
            Promise::Readable(clauses) => {
                let one = |clause: &Clause| {
                    self.clause(&clause.formula, clause.needed_for.as_deref().unwrap_or_default())
                };
                view["clauses"] = clauses.iter().map(one).collect();
            }
            Promise::Exact(exact, stricter) => {
                view["exact"] = exact
                    .as_ref()
                    .map_or("It is too large to show.".into(), |exact| exact_only(self.0, exact))
                    .into();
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
        let row = |id: VariableId| {
            let variable = &self.0.signals[id];
            let values: Vec<String> = trace
                .steps
                .iter()
                .take(MOST_STEPS)
                .map(|letter| variable.shown_in(letter))
                .collect();
            json!({"name": variable.spelling, "input": variable.role == Role::Input, "boolean": variable.domain == Domain::Boolean, "levels": values})
        };
        json!({
            "count": trace.steps.len().min(MOST_STEPS),
            "omitted": trace.steps.len().saturating_sub(MOST_STEPS),
            "loop_start": trace.loop_start,
            "rows": rows(self.0, shown).into_iter().map(row).collect::<Value>(),
            "fatal": [],
        })
    }

    pub fn play(&self, play: &Play, listed: &[Requirement]) -> Value {
        let mut view = self.diagram(&play.trace, &play.signals);
        view["fatal"] = play.breaches.iter().filter_map(|breach| breach.step).collect();
        view["breaches"] = play_words(self.0, play, listed).into();
        view
    }
}
