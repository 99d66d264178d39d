//! The report of `explain`, and the warning of a vacuous verdict.

use super::page::Page;
use super::table::Columns;
use crate::engine::Verdict;
use crate::explain::{Conflict, Explanation, Play, Rest, Vacuity};
use crate::job::Findings;
use crate::report::situation::play_words;
use crate::report::{line, lines_words};
use crate::spec::{Diagnostic, Language, Requirement, Spec};

pub const NO_CONFLICT: &str = "The system wins, so there is no conflict to explain.";

pub fn explanation(spec: &Spec, findings: &Findings, explanation: &Explanation) -> String {
    let mut page = Page::with_verdict(spec, findings.verdict == Some(Verdict::Realizable));
    let count = explanation.conflicts.len();
    match count {
        0 => page.paragraph(NO_CONFLICT),
        1 => {}
        _ => page.paragraph(&format!("Here are {count} separate conflicts. Each needs mending.")),
    }
    for (index, conflict) in explanation.conflicts.iter().enumerate() {
        let title = if count > 1 { format!("Conflict {}. ", index + 1) } else { String::new() };
        page.conflict(&title, conflict);
    }
    if let Some(words) = rest_words(explanation) {
        page.paragraph(words);
    }
    if let Some(vacuity) = &findings.vacuity {
        page.vacuity(vacuity);
    }
    page.text
}

pub fn rest_words(explanation: &Explanation) -> Option<&'static str> {
    let has_core = explanation.conflicts.iter().any(|conflict| !conflict.core.is_empty());
    match explanation.rest {
        Rest::HasConflict => Some("Without all the guarantees above, another conflict remains."),
        Rest::Unknown if has_core => {
            Some("There may be further conflicts: the search for them was cut short.")
        }
        Rest::Unknown | Rest::Realizable => None,
    }
}

pub fn core_heading(spec: &Spec, conflict: &Conflict) -> String {
    let is_excused = spec.assumptions().is_empty() || conflict.needs_broken_assumption;
    let under = if is_excused { "" } else { ", even under the declared assumptions" };
    let all_assumed = conflict.core.iter().all(|requirement| requirement.section.is_assumption());
    let mut lines = Vec::from_iter(conflict.core.iter().map(|one| (one.span, &one.instance)));
    lines.dedup();
    let is_rule = conflict.core.iter().any(|one| one.origin != crate::spec::Origin::Written);
    match (conflict.is_contradiction, lines.len()) {
        (true, 0) => "The automaton accepts no trace at all.".into(),
        (true, 1) => "No trace satisfies this requirement:".into(),
        (true, _) if all_assumed => "These assumptions contradict each other by themselves:".into(),
        (true, _) => "No trace satisfies all of these, so no assumption can help. Leave out any one, and a trace satisfies the others in this list:".into(),
        (false, 0) => "The environment can force a trace that the automaton rejects.".into(),
        (false, 1) if is_rule => format!("The system cannot keep this rule{under}:"),
        (false, 1) => format!("The system cannot keep this guarantee{under}:"),
        (false, _) => format!("The system cannot keep all of these{under}. Leave out any one, and it can keep the others in this list:"),
    }
}

/// Why the declared assumptions do not help, where they would in other sections.
pub fn misplaced_words(spec: &Spec, conflict: &Conflict) -> Option<String> {
    if spec.signals.language != Language::Tlsf && !conflict.misplaced.is_empty() {
        let lines = Vec::from_iter(conflict.misplaced.iter().map(|one| one.requirement.clone()));
        return Some(format!(
            "An assumption on steps that says nothing of the next state binds only the state that is being left. The system would win if {} held as soon as a state is entered.",
            lines_words(spec, &lines)
        ));
    }
    if conflict.misplaced.is_empty() && conflict.needs_broken_assumption {
        return Some(
            "The environment wins only by breaking an assumption, too late to excuse the system."
                .into(),
        );
    }
    let moves: Vec<String> = (conflict.misplaced.iter())
        .map(|one| {
            let (from, to) = (one.requirement.section.keyword(), one.section.keyword());
            format!("line {} moved from {from} to {to}", line(spec, &one.requirement))
        })
        .collect();
    let owed = if spec.strict { "PRESET and a strict ASSERT are" } else { "PRESET is" };
    (!moves.is_empty()).then(|| {
        format!(
            "{owed} owed even if the environment breaks an assumption later. The system would win with {}.",
            moves.join(" and ")
        )
    })
}

/// In a contradiction nobody has a choice, so one trace is enough.
pub fn shown_plays(conflict: &Conflict) -> &[Play] {
    let most = if conflict.is_contradiction { 1 } else { usize::MAX };
    &conflict.plays[..conflict.plays.len().min(most)]
}

pub fn play_heading(conflict: &Conflict) -> String {
    match (conflict.is_contradiction, conflict.plays.len()) {
        (true, _) => "Keeping the others breaks one of them.".into(),
        (false, 1) => "This is how the environment beats a system that tries its best.".into(),
        (false, count) => {
            format!("Here a system tries its best in {count} ways, and the environment beats each.")
        }
    }
}

/// For standard error, beside a bare verdict.
pub fn vacuity_warning(spec: &Spec, vacuity: &Vacuity) -> Diagnostic {
    let message = format!(
        "the verdict says little: {}",
        match vacuity.is_contradiction {
            true => "the assumptions contradict each other",
            false => "the system can force the environment to break an assumption",
        }
    );
    let mut lines: Vec<usize> = vacuity.assumptions.iter().map(|one| line(spec, one)).collect();
    lines.dedup();
    let listed: Vec<String> = lines.iter().map(|line| format!("line {line}")).collect();
    let span = vacuity.assumptions.first().map(|first| first.span).unwrap_or_default();
    Diagnostic::at(&spec.source, span, message)
        .help(format!("`presume explain` shows how, for {}", listed.join(" and ")))
        .into_warning()
}

pub fn vacuity_heading(vacuity: &Vacuity) -> &'static str {
    if vacuity.is_contradiction {
        "These assumptions contradict each other, so nothing that depends on them is ever owed"
    } else {
        "The system can force the environment to break these assumptions, and so win without doing its job"
    }
}

impl Page<'_> {
    fn conflict(&mut self, title: &str, conflict: &Conflict) {
        self.paragraph(&format!("{title}{}", core_heading(self.spec, conflict)));
        self.requirements(&conflict.core);
        if !conflict.rules.is_empty() {
            self.paragraph("That is because of these rules of monitors and counters:");
            self.requirements(&conflict.rules);
        }
        if let Some(words) = misplaced_words(self.spec, conflict) {
            self.paragraph(&words);
        }
        if !conflict.plays.is_empty() {
            let has_loop = shown_plays(conflict).iter().any(|play| play.end.is_none());
            let legend = if has_loop { " Steps in [ ] repeat for ever." } else { "" };
            self.paragraph(&format!("{}{legend}", play_heading(conflict)));
            self.plays(shown_plays(conflict), &conflict.core);
        }
    }

    pub fn plays(&mut self, plays: &[Play], listed: &[Requirement]) {
        let title = |index: usize| {
            if plays.len() == 1 { String::new() } else { format!("({})", index + 1) }
        };
        let columns: Vec<Columns> = plays
            .iter()
            .enumerate()
            .map(|(index, play)| Columns::of_play(&title(index), play))
            .collect();
        let mut signals: Vec<_> = plays.iter().flat_map(|play| play.signals.clone()).collect();
        signals.sort_unstable();
        signals.dedup();
        self.table(&signals, &columns);
        for (index, play) in plays.iter().enumerate().filter(|(_, play)| !play.breaches.is_empty())
        {
            if index == 0 {
                self.gap();
            }
            let words = play_words(self.spec, play, listed);
            let label =
                if plays.len() == 1 { "  ".into() } else { format!("  In {}: ", title(index)) };
            self.hanging(&label, &words.join(" "));
        }
    }

    pub fn vacuity(&mut self, vacuity: &Vacuity) {
        self.paragraph(&format!("Warning: {}:", vacuity_heading(vacuity).replacen('T', "t", 1)));
        self.requirements(&vacuity.assumptions);
        if let Some(play) = &vacuity.play {
            self.paragraph(if play.end.is_none() {
                "For example, with the steps in [ ] repeated for ever:"
            } else {
                "For example:"
            });
            self.plays(std::slice::from_ref(play), &[]);
        }
    }
}
