//! The result of `explain`.

use std::sync::Arc;

use serde_json::Value;

use super::{Choice, Specification, Trace};
use crate::engine::Verdict;
use crate::explain::{self, Play};
use crate::guard::guarded;
use crate::job::{ConflictFinding, Findings};
use crate::report::json::Json;
use crate::report::situation::situation;
use crate::report::{html, line, text};
use crate::spec::{Error, Spec};

/// The result of [`Specification::explain`](crate::Specification::explain).
#[derive(Debug, Clone)]
pub struct Explanation {
    spec: Arc<Spec>,
    verdict: Verdict,
    findings: Findings,
    explanation: explain::Explanation,
    conflicts: Vec<Conflict>,
    text: String,
    json: Value,
}

/// Requirements that cannot all be kept, of which none can be left out.
#[derive(Debug, Clone)]
pub struct Conflict {
    lines: Vec<usize>,
    plays: Vec<Trace>,
    english: Option<String>,
    choices: Vec<Choice>,
}

impl Explanation {
    pub(super) fn new(
        spec: &Arc<Spec>,
        verdict: Verdict,
        findings: Findings,
        explanation: explain::Explanation,
    ) -> Self {
        let conflict = |conflict: &explain::Conflict| Conflict {
            lines: conflict.core.iter().map(|requirement| line(spec, requirement)).collect(),
            plays: conflict.plays.iter().map(|play| trace(spec, play)).collect(),
            english: None,
            choices: Vec::new(),
        };
        Explanation {
            spec: spec.clone(),
            verdict,
            conflicts: explanation.conflicts.iter().map(conflict).collect(),
            text: text::explanation(spec, &findings, &explanation),
            json: Json(spec).explanation(&findings, &explanation),
            findings,
            explanation,
        }
    }

    /// Whether the specification is realizable, and if not, whether an assumption can help.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Up to five conflicts that share no guarantee.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report of `--format json`.
    pub fn json(&self) -> String {
        self.json.to_string()
    }

    /// The page of `--format html`.
    pub fn html(&self) -> Result<String, Error> {
        guarded(|| html::page(&self.spec, &self.findings, &self.explanation))
    }

    pub(crate) fn json_value(&self) -> &Value {
        &self.json
    }

    pub(crate) fn row(&self) -> String {
        let first = self.conflicts.first().map_or(&[][..], Conflict::lines);
        let lines: Vec<String> = first.iter().map(usize::to_string).collect();
        let label = if lines.is_empty() { "" } else { "\tlines " };
        text::row(&self.spec, &self.findings) + label + &lines.join(", ")
    }
}

fn trace(spec: &Spec, play: &Play) -> Trace {
    Trace::new(&spec.signals, &play.trace.steps, None, Some(play.trace.loop_start))
}

impl Conflict {
    pub(super) fn with_choices(
        specification: &Specification,
        index: usize,
        found: &ConflictFinding,
    ) -> Conflict {
        let (spec, account) = (specification.spec(), found.account.as_ref());
        let mut lines: Vec<usize> =
            found.core.lines().into_iter().map(|one| line(spec, one)).collect();
        lines.dedup();
        Conflict {
            lines,
            plays: account
                .iter()
                .flat_map(|account| &account.play)
                .map(|play| trace(spec, play))
                .collect(),
            english: account.map(|account| situation(spec, &found.core, account)),
            choices: found
                .labelled(index)
                .map(|(label, choice)| Choice::new(specification, label, choice))
                .collect(),
        }
    }

    /// The situation in which its lines cannot be kept. Only a conflict of an [`Analysis`](crate::Analysis) has one.
    pub fn english(&self) -> Option<&str> {
        self.english.as_deref()
    }

    /// The ways to clear it, the best first. Only a conflict of an [`Analysis`](crate::Analysis) has any.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The line of each requirement, counted from 1. An automaton has none.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// Plays in which one of them breaks.
    pub fn plays(&self) -> &[Trace] {
        &self.plays
    }
}
