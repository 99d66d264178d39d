//! What `presume fix` shows of a specification, and of a change that the user has typed.

use super::choices::Wording;
use super::text::caution;
use super::text::page::Page;
use super::{lines_words, sentence};
use crate::amend::Assessment;
use crate::engine::Verdict;
use crate::job::{ConflictFinding, Findings};
use crate::repair::{Choice, is_short};
use crate::spec::{Language, Requirement, Spec};

/// The conflict as the main report has it, with its play before the choices.
pub fn conflict(spec: &Spec, index: usize, conflict: &ConflictFinding) -> String {
    let (mut page, mut whole) = (Page::blank(spec), Page::blank(spec));
    page.conflict_so_far(index, &ConflictFinding { choices: None, ..conflict.clone() });
    whole.conflict_so_far(index, conflict);
    let choices = whole.text.strip_prefix(&page.text).unwrap_or_default().to_string();
    if let Some(play) = conflict.account.as_ref().and_then(|account| account.play.as_ref()) {
        let lines: Vec<Requirement> = conflict.core.lines().into_iter().cloned().collect();
        page.plays(std::slice::from_ref(play), &lines);
        if play.end.is_none() {
            page.line("  The steps in [ ] repeat for ever.");
        }
    }
    page.text + &choices
}

/// The weakest promise, if it is known and short, with the words that present it.
pub fn promise<'f>(spec: &Spec, findings: &'f Findings) -> Option<(&'f Choice, String)> {
    let choice = findings.assumption.as_ref()?.choice.as_ref()?;
    if !is_short(spec, &choice.patch.clauses()) {
        return None;
    }
    let (words, mut page) = (Wording::of(spec, choice), Page::blank(spec));
    page.line(
        "  Or type `promise`, for an assumption that makes the whole specification realizable:",
    );
    words.texts.iter().for_each(|text| page.line(&format!("      {text}")));
    page.hanging("      ", &words.notes.join(" "));
    Some((choice, page.text))
}

/// What is said of the specification as a whole, after its conflict.
pub fn remarks(spec: &Spec, findings: &Findings) -> String {
    let mut page = Page::blank(spec);
    if findings.verdict == Some(Verdict::Unsatisfiable) {
        page.paragraph(
            "No run meets the whole specification, so no assumption can help until a line is changed.",
        );
    }
    if let Some((words, assumptions)) = caution(findings) {
        page.paragraph(words);
        page.requirements(assumptions);
    }
    page.text
}

/// Which of the faults that a change can bring were there before it.
#[derive(Clone, Copy, Default)]
pub struct Before {
    pub had_no_good_trace: bool,
    pub was_vacuous: bool,
}

/// `new` is the changed specification, and `rewritten` are the requirements that were typed.
pub fn assessment(
    new: &Spec,
    rewritten: &[&Requirement],
    assessment: &Assessment,
    before: Before,
) -> String {
    let (signals, mut page) = (&new.signals, Page::blank(new));
    if let [only] = rewritten
        && signals.is_plain(&only.body)
        && signals.variables_of(&only.body).iter().all(|&id| !signals[id].is_generated)
    {
        page.hanging("  It reads: ", &sentence(signals, &only.formula()));
    }
    page.hanging(
        "  ",
        match (assessment.clears, assessment.is_realizable) {
            (Some(_), true) => {
                "This clears the conflict, and the specification is then realizable."
            }
            (Some(true), false) => "This clears the conflict. Another one remains.",
            (Some(false), false) => "This does not clear the conflict.",
            (None, true) => "The specification is then realizable.",
            (None, false) => "The specification is then not realizable.",
        },
    );
    let lead = |is_old: bool| if is_old { "As before," } else { "Take care:" };
    if !assessment.has_good_trace {
        let lead = lead(before.had_no_good_trace);
        page.hanging("  ", &format!("{lead} no run meets the whole specification."));
    }
    if let Some(vacuity) = &assessment.vacuity {
        let (lead, lines) = (lead(before.was_vacuous), lines_words(new, &vacuity.assumptions));
        let fault = match vacuity.is_contradiction {
            true => format!("no run keeps what is assumed on {lines}"),
            false => format!("the system can force the environment to break {lines}"),
        };
        page.hanging("  ", &format!("{lead} {fault}, so the system can escape its duties."));
    }
    page.text
}

/// How an assumption is typed for this file.
pub fn assumption_example(spec: &Spec) -> &'static str {
    match spec.signals.language {
        Language::Tlsf => "assume G F ready",
        Language::Spectra => "assume GF ready",
        Language::StructuredSlugs | Language::Slugsin => "assume [ENV_LIVENESS] ready",
    }
}
