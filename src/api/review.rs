//! The results of `review`, `can` and `must`.

use serde_json::{Value, json};

use super::{Specification, Trace};
use crate::engine::Verdict;
use crate::guard::guarded;
use crate::report::controller::page;
use crate::report::json::envelope;
use crate::report::review::{self as words, json as in_json, text};
use crate::review::{self, FindingKind, Subject};
use crate::spec::{Error, Spec};

/// The result of [`Specification::review`](crate::Specification::review).
#[derive(Debug, Clone)]
pub struct Review {
    specification: Specification,
    verdict: Verdict,
    findings: Vec<Finding>,
    pub(crate) inner: review::Review,
    text: String,
    pub(crate) json: Value,
}

/// One thing that is doubtful about a realizable specification.
#[derive(Debug, Clone)]
pub struct Finding {
    kind: FindingKind,
    english: String,
    lines: Vec<usize>,
    value: Option<(String, String)>,
    play: Option<Trace>,
}

/// The result of [`Specification::can`](crate::Specification::can) and
/// [`Specification::must`](crate::Specification::must).
#[derive(Debug, Clone)]
pub struct Answer {
    holds: bool,
    run: Option<Trace>,
    text: String,
    pub(crate) json: Value,
}

impl Review {
    pub(crate) fn new(specification: &Specification, inner: review::Review) -> Review {
        let spec = specification.spec();
        Review {
            specification: specification.clone(),
            verdict: Verdict::Realizable,
            findings: inner.findings.iter().map(|one| Finding::new(spec, one)).collect(),
            text: text::review(spec, &inner),
            json: in_json::review(spec, &inner),
            inner,
        }
    }

    pub(super) fn not_realizable(specification: &Specification, verdict: Verdict) -> Review {
        let spec = specification.spec();
        let fields = json!({"realizable": false, "verdict": verdict, "partial": false, "vacuous": false, "findings": []});
        let text = "UNREALIZABLE\n\nOnly a realizable design can be reviewed. Run `presume` on it without `review` to see its conflicts\nand their repairs.\n";
        let (findings, inner) = Default::default();
        Review {
            specification: specification.clone(),
            verdict,
            findings,
            inner,
            text: text.into(),
            json: envelope(&spec.source.name, fields),
        }
    }

    /// A specification that is not realizable has no findings.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The serious ones come first.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether the specification is realizable and no finding is serious.
    pub fn passes(&self) -> bool {
        self.verdict == Verdict::Realizable && !self.inner.has_serious()
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report of `--format json`.
    pub fn json(&self) -> String {
        self.json.to_string()
    }

    /// The page of `--format html`, on which the reader can also play against the controller.
    pub fn html(&self) -> Result<String, Error> {
        if self.verdict == Verdict::Realizable {
            return self.specification.realizable_page(Some(&self.inner));
        }
        guarded(|| page::write(self.specification.spec(), page::Content::default()))
    }

    pub(crate) fn row(&self) -> String {
        match self.verdict {
            Verdict::Realizable => text::row(&self.inner),
            _ => crate::report::text::headline(false).into(),
        }
    }
}

impl Finding {
    fn new(spec: &Spec, finding: &review::Finding) -> Finding {
        let value = match finding.subject {
            Subject::Value(id, value) => {
                Some((spec.signals[id].spelling.clone(), spec.signals[id].value_name(value)))
            }
            _ => None,
        };
        let play = finding.play.as_ref().map(|run| {
            let (whole, half) =
                run.steps.split_at(run.steps.len() - usize::from(run.ends_in_mid_step));
            let half_step = half.first().map(|letter| (letter, spec.turn.first()));
            Trace::new(&spec.signals, whole, half_step, run.loop_start)
        });
        let lines = finding.lines.iter().map(|entry| entry.line(spec)).collect();
        Finding { kind: finding.kind, english: words::english(spec, finding), lines, value, play }
    }

    /// What was found.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The finding in one sentence. Its wording may change.
    pub fn english(&self) -> &str {
        &self.english
    }

    /// The lines that it is about, counted from 1. For a value, those that name the output.
    pub fn lines(&self) -> &[usize] {
        &self.lines
    }

    /// The output and its value, as a [`Trace`] spells them, if it is about a value.
    pub fn value(&self) -> Option<(&str, &str)> {
        self.value.as_ref().map(|(variable, value)| (variable.as_str(), value.as_str()))
    }

    /// A short run that shows it, if there is one.
    pub fn play(&self) -> Option<&Trace> {
        self.play.as_ref()
    }
}

impl Answer {
    pub(super) fn new(spec: &Spec, answer: &review::Answer) -> Answer {
        let run = answer.run.as_ref();
        Answer {
            holds: answer.holds,
            run: run.map(|run| Trace::new(&spec.signals, &run.steps, None, Some(run.loop_start))),
            text: text::answer(spec, answer),
            json: in_json::answer(spec, answer),
        }
    }

    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// A run that meets the specification, and satisfies the formula exactly if the answer is yes.
    /// `None` if no run meets the specification.
    pub fn run(&self) -> Option<&Trace> {
        self.run.as_ref()
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// One entry of `answers` in the report of `--format json`.
    pub fn json(&self) -> String {
        self.json.to_string()
    }
}
