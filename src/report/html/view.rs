//! Results as the plain values that the template lays out.

use serde_json::{Value, json};

use super::game;
use super::source::diff;
use crate::engine::Opponent;
use crate::explain::{Conflict, Play};
use crate::job::{Clause, ConflictFinding, Finding, Findings, Form, Promise};
use crate::repair::{Choice, is_short};
use crate::report::choices::Wording;
use crate::report::situation::{play_words, situation};
use crate::report::text::page::Page;
use crate::report::text::{
    checked, core_heading, exact_only, incompatibility_only, misplaced_words, play_heading,
    shown_plays,
};
use crate::report::{line, rows, sentence, wording};
use crate::spec::{Domain, Formula, Letter, Requirement, Role, SignalId, Spec, VariableId};

const MOST_STEPS: usize = 200;

pub struct View<'s>(pub &'s Spec);

pub fn further_words(spec: &Spec, findings: &Findings) -> Option<String> {
    let mut page = Page::blank(spec);
    page.further_conflicts(findings);
    Some(page.text).filter(|words| !words.is_empty())
}

impl View<'_> {
    /// The parts and instances of one piece of the source are listed once.
    pub fn requirements(&self, requirements: &[Requirement]) -> Value {
        let one = |parts: &[Requirement]| {
            let mut instances = Vec::from_iter(parts.iter().map(|part| part.instance.as_str()));
            instances.dedup();
            let is_verbatim = parts.len() > 1 || parts[0].is_verbatim;
            json!({
                "line": line(self.0, &parts[0]),
                "section": crate::report::section(self.0, &parts[0]),
                "text": wording(self.0, &Requirement { is_verbatim, ..parts[0].clone() }),
                "instance": instances.join("; "),
            })
        };
        requirements.chunk_by(|a, b| a.span == b.span).map(one).collect()
    }

    fn choice(&self, label: &str, choice: &Choice) -> Value {
        let words = Wording::of(self.0, choice);
        let title = words.title(self.0, choice);
        json!({
            "label": label,
            "action": title.strip_suffix(&words.texts.join(" and ")).unwrap_or(&title).trim_end(),
            "texts": words.texts,
            "english": words.english,
            "notes": words.notes,
            "suffices": choice.suffices,
            "diff": diff(self.0, &choice.patch),
        })
    }

    /// A conflict of the main report.
    pub fn with_choices(
        &self,
        index: usize,
        conflict: &ConflictFinding,
        opponent: Option<&Opponent>,
    ) -> Value {
        let lines: Vec<Requirement> = conflict.core.lines().into_iter().cloned().collect();
        let account = conflict.account.as_ref();
        let plays = account.iter().flat_map(|account| &account.play);
        json!({
            "core": self.requirements(&lines),
            "situation": account.map(|account| situation(self.0, &conflict.core, account)),
            "plays": plays.map(|play| self.play(play, &lines)).collect::<Value>(),
            "choices": conflict.labelled(index).map(|(label, one)| self.choice(&label, one)).collect::<Value>(),
            "is_cut_short": conflict.is_cut_short,
            "game": opponent.map(|opponent| game::data(self.0, opponent, &lines)),
        })
    }

    /// A conflict of `explain`.
    pub fn conflict(&self, conflict: &Conflict) -> Value {
        json!({
            "heading": core_heading(self.0, conflict),
            "core": self.requirements(&conflict.core),
            "rules": self.requirements(&conflict.rules),
            "situation": misplaced_words(self.0, conflict),
            "play_heading": play_heading(conflict),
            "plays": shown_plays(conflict).iter().map(|play| self.play(play, &conflict.core)).collect::<Value>(),
            "game": conflict.opponent.as_ref().map(|opponent| game::data(self.0, opponent, &conflict.core)),
        })
    }

    /// The weakest promise. Beside choices it is shown as one of them, and folded if it is long.
    pub fn promise(&self, findings: &Findings) -> Option<Value> {
        let finding = findings.assumption.as_ref()?;
        let mut view = self.finding(finding, findings.form);
        if !findings.conflicts.is_empty() {
            view["choice"] = finding.choice.as_ref().map(|one| self.choice("", one)).into();
            view["is_folded"] = finding.clauses().is_none_or(|all| !is_short(self.0, &all)).into();
        }
        Some(view)
    }

    fn clause(&self, formula: &Formula, needed_for: &[Requirement]) -> Value {
        let signals = &self.0.signals;
        json!({"formula": signals.text(formula), "english": sentence(signals, formula), "needed_for": self.requirements(needed_for)})
    }

    fn finding(&self, finding: &Finding, form: Form) -> Value {
        let mut view = json!({"checked": checked(&finding.properties), "incompatibility": incompatibility_only(self.0, finding)});
        match &finding.promise {
            Promise::Readable(clauses) => {
                let one = |clause: &Clause| {
                    self.clause(&clause.formula, clause.needed_for.as_deref().unwrap_or_default())
                };
                view["clauses"] = clauses.iter().map(one).collect();
            }
            Promise::Exact(exact, stricter) => {
                view["exact"] = json!((form == Form::Exact).then(|| match exact {
                    Some(exact) => exact_only(self.0, exact),
                    None => "It is too large to show.".into(),
                }));
                view["inputs_only"] = (form == Form::InputsOnly).into();
                view["stricter"] = json!(stricter.as_ref().map(|stricter| json!({
                    "clauses": stricter.clauses.iter().map(|clause| self.clause(clause, &[])).collect::<Value>(),
                    "checked": checked(&stricter.properties),
                    "excluded": self.diagram(&stricter.excluded.steps, Some(stricter.excluded.loop_start), &self.0.signals.ids().collect::<Vec<_>>()),
                })));
            }
        }
        view
    }

    fn diagram(&self, steps: &[Letter], loop_start: Option<usize>, shown: &[SignalId]) -> Value {
        let drawn = &steps[..steps.len().min(MOST_STEPS)];
        let row = |id: VariableId| {
            let variable = &self.0.signals[id];
            let values = Vec::from_iter(drawn.iter().map(|letter| variable.shown_in(letter)));
            json!({"name": variable.spelling, "input": variable.role == Role::Input, "boolean": variable.domain == Domain::Boolean, "levels": values})
        };
        json!({
            "count": drawn.len(),
            "omitted": steps.len() - drawn.len(),
            "has_loop": loop_start.is_some(),
            "loop_start": loop_start.unwrap_or(steps.len()),
            "rows": rows(self.0, shown).into_iter().map(row).collect::<Value>(),
            "fatal": [],
        })
    }

    /// Up to the step at which it is lost, if there is one.
    pub fn play(&self, play: &Play, listed: &[Requirement]) -> Value {
        let steps = &play.trace.steps;
        let mut view = match play.end {
            Some(end) => self.diagram(&steps[..=end], None, &play.signals),
            None => self.diagram(steps, Some(play.trace.loop_start), &play.signals),
        };
        view["fatal"] = play.shown_breaches().filter_map(|breach| breach.step).collect();
        view["breaches"] = play_words(self.0, play, listed).into();
        view
    }
}
