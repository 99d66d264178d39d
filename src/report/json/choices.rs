//! Conflicts, their choices, and the repairs, for programs.

use serde_json::{Value, json};

use super::{Json, joined};
use crate::job::{ConflictFinding, Repair};
use crate::repair::{Change, Choice};
use crate::report::choices::{Wording, idea_name, kind_name};
use crate::report::situation::situation;
use crate::spec::Language;
use crate::write::Splice;

impl Json<'_> {
    pub(super) fn conflict_finding(&self, index: usize, conflict: &ConflictFinding) -> Value {
        let (core, account) = (&conflict.core, conflict.account.as_ref());
        let labelled = |(label, choice)| joined(json!({"label": label}), self.choice(choice));
        json!({
            "core": core.lines().into_iter().map(|line| self.requirement(line)).collect::<Value>(),
            "english": account.map(|account| situation(self.0, core, account)),
            "play": account.and_then(|account| account.play.as_ref()).map(|play| self.play(play)),
            "choices": conflict.labelled(index).map(labelled).collect::<Value>(),
            "choices_complete": conflict.choices.is_some() && !conflict.is_cut_short,
        })
    }

    fn line_change(&self, (span, text): &Splice) -> Value {
        json!({"line": self.0.source.line_of(span.start), "was": self.0.source.slice(*span), "text": text})
    }

    /// What replaces which characters of the source. An automaton has no text to change.
    pub(super) fn splices(&self, choice: &Choice) -> Value {
        let (source, splices) = (&self.0.source.text, choice.patch.splices(self.0).ok());
        let characters = |offset: usize| source[..offset].chars().count();
        let splice = |(span, text): Splice| json!({"start": characters(span.start), "end": characters(span.end), "text": text});
        json!(
            splices
                .filter(|_| self.0.contract().is_some())
                .map(|all| Value::from_iter(all.into_iter().map(splice)))
        )
    }

    fn choice(&self, choice: &Choice) -> Value {
        let words = Wording::of(self.0, choice);
        let head = json!({"kind": kind_name(choice), "idea": idea_name(choice), "text": words.texts.join("\n")});
        let own = match &choice.change {
            Change::Assume(addition) => {
                let excludes = addition.excludes.as_ref().map(|trace| self.trace(trace));
                let more = json!({"weakest": addition.is_weakest, "excludes": excludes});
                joined(
                    joined(self.certified(Some(choice.promise()), addition.properties), more),
                    self.reliance(&addition.relies_on),
                )
            }
            Change::Edit(edit) => {
                json!({"changes": Value::from_iter(edit.lines.iter().map(|one| self.line_change(one)))})
            }
            Change::Remove(_) => json!({"line": words.lines[0]}),
            Change::Move(moves) => {
                let section = match self.0.signals.language {
                    Language::Tlsf => moves[0].section.keyword(),
                    Language::Spectra => "alw",
                    Language::StructuredSlugs | Language::Slugsin => "ENV_INIT",
                };
                json!({"line": words.lines[0], "section": section})
            }
        };
        let (english, splices) = (words.english.join("\n"), self.splices(choice));
        joined(
            joined(head, own),
            json!({"english": english, "notes": words.notes, "suffices": choice.suffices, "splices": splices}),
        )
    }

    pub(super) fn repair(&self, Repair { choice, stop }: &Repair) -> Value {
        let line = match &choice.change {
            Change::Edit(edit) => self.line_change(&edit.lines[0]),
            _ => json!({}),
        };
        let stops =
            stop.as_ref().map(|stop| joined(self.play(&stop.play), json!({"step": stop.step})));
        joined(joined(self.choice(choice), line), json!({"stops": stops}))
    }
}
