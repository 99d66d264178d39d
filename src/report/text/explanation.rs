//! The report of `explain`, and the warning of a hollow verdict.

use super::page::Page;
use super::table::Columns;
use crate::analysis::Findings;
use crate::engine::explicit::Verdict;
use crate::explain::{Breach, Explanation, Hollow, Play};
use crate::report::line;
use crate::spec::{Requirement, Spec};

pub fn explanation(spec: &Spec, findings: &Findings, explanation: &Explanation) -> String {
    let verdict = findings.verdict.unwrap_or(Verdict::Unrealizable);
    let mut page = Page::with_verdict(spec, verdict == Verdict::Realizable);
    page.paragraph(&core_heading(spec, verdict, &explanation.core));
    for (index, requirement) in explanation.core.iter().enumerate() {
        if index == 0 {
            page.gap();
        }
        page.requirement(&format!("  {}. ", index + 1), requirement);
    }
    // In a contradiction nobody has a choice, so one trace is enough.
    let shown = if verdict == Verdict::Unsatisfiable { 1 } else { usize::MAX };
    let plays = &explanation.plays[..explanation.plays.len().min(shown)];
    if !plays.is_empty() {
        page.paragraph(&format!(
            "{} Steps in [ ] repeat for ever.",
            play_heading(verdict, plays.len())
        ));
        page.plays(plays, &explanation.core);
    }
    if let Some(hollow) = &findings.hollow {
        page.hollow(hollow);
    }
    page.text
}

pub fn core_heading(spec: &Spec, verdict: Verdict, core: &[Requirement]) -> String {
    let under =
        if spec.assumptions().is_empty() { "" } else { ", even under the declared assumptions" };
    let all_assumed = core.iter().all(|requirement| requirement.section.is_assumption());
    match (verdict, core.len()) {
        (Verdict::Realizable, _) => "The system wins, so there is no conflict to explain.".into(),
        (Verdict::Unsatisfiable, 0) => "The automaton accepts no trace at all.".into(),
        (Verdict::Unsatisfiable, 1) => "No trace satisfies this requirement:".into(),
        (Verdict::Unsatisfiable, _) if all_assumed => "These assumptions contradict each other by themselves:".into(),
        (Verdict::Unsatisfiable, _) => "No trace satisfies all of these, so no assumption can help. Without any one of them, a trace satisfies the rest:".into(),
        (_, 0) => "The environment can force a trace that the automaton rejects.".into(),
        (_, 1) => format!("The system cannot keep this guarantee{under}:"),
        _ => format!("The system cannot keep all of these{under}. Without any one of them, it can keep the rest:"),
    }
}

pub fn play_heading(verdict: Verdict, count: usize) -> String {
    match (verdict, count) {
        (Verdict::Unsatisfiable, _) => "Keeping the others breaks one of them.".into(),
        (_, 1) => "This is how the environment beats a system that tries its best.".into(),
        _ => format!(
            "A system that tries its best has {count} ways to go, and the environment beats each."
        ),
    }
}

pub fn hollow_heading(hollow: &Hollow) -> &'static str {
    if hollow.is_contradiction {
        "These assumptions contradict each other, so nothing that depends on them is ever owed"
    } else {
        "The system can force the environment to break these assumptions, and so win without doing its job"
    }
}

/// As "2 (line 31) breaks at step 4", by the requirement's number in `listed`.
pub fn breach_words(spec: &Spec, breach: &Breach, listed: &[Requirement]) -> String {
    let requirement = &breach.requirement;
    let is_it =
        |other: &Requirement| other.span == requirement.span && other.body == requirement.body;
    let name = match listed.iter().position(is_it) {
        Some(index) => format!("Requirement {} (line {})", index + 1, line(spec, requirement)),
        None => format!("Line {}", line(spec, requirement)),
    };
    match breach.step {
        Some(step) => format!("{name} breaks at step {step}."),
        None => format!("{name} breaks in the loop, where what it waits for never comes."),
    }
}

impl Page<'_> {
    fn plays(&mut self, plays: &[Play], listed: &[Requirement]) {
        let title = |index: usize| {
            if plays.len() == 1 { String::new() } else { format!("({})", index + 1) }
        };
        let columns: Vec<Columns> = plays
            .iter()
            .enumerate()
            .map(|(index, play)| Columns::of(&title(index), &play.trace))
            .collect();
        self.table(&plays[0].signals, &columns);
        for (index, play) in plays.iter().enumerate().filter(|(_, play)| !play.breaches.is_empty())
        {
            if index == 0 {
                self.gap();
            }
            let words: Vec<String> = play
                .breaches
                .iter()
                .map(|breach| breach_words(self.spec, breach, listed))
                .collect();
            let label =
                if plays.len() == 1 { "  ".into() } else { format!("  In {}: ", title(index)) };
            self.hanging(&label, &words.join(" "));
        }
    }

    pub fn hollow(&mut self, hollow: &Hollow) {
        self.paragraph(&format!("Warning: {}:", hollow_heading(hollow).replacen('T', "t", 1)));
        self.requirements(&hollow.assumptions);
        if let Some(play) = &hollow.play {
            self.paragraph("For example, with the steps in [ ] repeated for ever:");
            self.plays(std::slice::from_ref(play), &[]);
        }
    }
}
