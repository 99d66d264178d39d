//! The conflicts with their choices, as the main report opens with them.

use super::page::Page;
use crate::job::{ConflictFinding, Findings};
use crate::repair::{Change, Choice, Kind, is_short};
use crate::report::choices::{Wording, compatibility_note, file_word, section_note};
use crate::report::situation::situation;
use crate::spec::{Formula, Language, Requirement};
use crate::write::assumption_text;

const ENVIRONMENT: &str = "the environment";

impl Page<'_> {
    /// As much of the conflict as is known, and whether that is all. A later call writes the same
    /// text and more, so each part can be printed as soon as it is found.
    pub fn conflict_so_far(&mut self, index: usize, conflict: &ConflictFinding) -> bool {
        self.paragraph(&format!("Conflict {}", index + 1));
        let lines: Vec<Requirement> = conflict.core.lines().into_iter().cloned().collect();
        lines.chunk_by(|a, b| a.span == b.span).for_each(|parts| self.entry("  ", parts));
        let Some(account) = &conflict.account else { return false };
        self.hanging("  ", &situation(self.spec, &conflict.core, account));
        let Some(choices) = &conflict.choices else { return false };
        self.gap();
        let sufficient = choices.iter().filter(|choice| choice.suffices).count();
        self.line(match (choices.len(), sufficient == choices.len()) {
            (0, _) => "  No small change was found that clears this conflict.",
            (1, true) => "  This makes the specification realizable:",
            (1, false) => "  This clears the conflict:",
            (_, true) => "  Which gives way? Each choice makes the specification realizable.",
            (_, false) => "  Which gives way? Each choice clears this conflict.",
        });
        let worded = Vec::from_iter(
            conflict
                .labelled(index)
                .map(|(label, choice)| (label, choice, Wording::of(self.spec, choice))),
        );
        let party = |choice: &Choice, words: &Wording, row: usize| {
            let line = words.lines.get(row).filter(|_| choice.kind != Kind::StrongerAssumption);
            line.map_or(ENVIRONMENT.into(), |line| format!("line {line}"))
        };
        let rows = worded.iter().flat_map(|(_, choice, words)| {
            (0..words.texts.len()).map(|row| party(choice, words, row).len())
        });
        let width = rows.max().unwrap_or(0);
        for (label, choice, words) in &worded {
            // Each formula is on one line however long, so that it can be pasted.
            for (row, text) in words.texts.iter().enumerate() {
                let who = if row > 0 && words.lines.is_empty() {
                    String::new()
                } else {
                    party(choice, words, row)
                };
                let label = if row == 0 { label.as_str() } else { "" };
                self.line(&format!(
                    "  {label:2}  {who:width$}  {}{text}",
                    self.verb(choice, words, row)
                ));
            }
            let enough = (choice.suffices && sufficient < choices.len())
                .then(|| "This alone makes the specification realizable.".to_string());
            let moved = words.english.iter().filter(|_| matches!(choice.change, Change::Move(_)));
            let notes = Vec::from_iter(moved.chain(&words.notes).cloned().chain(enough));
            if !notes.is_empty() {
                self.hanging(&" ".repeat(width + 8), &notes.join(" "));
            }
        }
        if conflict.is_cut_short {
            self.line("  The search was cut short, so there may be other choices.");
        }
        true
    }

    /// A line of Spectra or slugs says by itself that it is an assumption.
    fn verb_for_assumptions(&self) -> &'static str {
        if self.spec.signals.language == Language::Tlsf { "assume " } else { "add " }
    }

    /// What comes before a formula that does not simply replace its line.
    fn verb(&self, choice: &Choice, words: &Wording, row: usize) -> String {
        match &choice.change {
            Change::Assume(_) => self.verb_for_assumptions().into(),
            Change::Remove(_) => "remove ".into(),
            Change::Move(moves) if self.spec.layout.is_some() => {
                format!("move to {}: ", moves[row].section.keyword())
            }
            Change::Move(_) if !choice.patch.moved.is_empty() => {
                "copy to [ENV_INIT], and change to ".into()
            }
            Change::Edit(_) if choice.kind == Kind::StrongerAssumption => {
                format!("change line {} to ", words.lines[row])
            }
            Change::Move(_) | Change::Edit(_) => String::new(),
        }
    }

    pub fn further_conflicts(&mut self, findings: &Findings) {
        match (findings.further.count, findings.further.is_all) {
            (0, true) => {}
            (0, false) => {
                self.paragraph("There may be further conflicts: the search for them was cut short.")
            }
            (1, true) => self.paragraph("There is one more conflict."),
            (1, false) => self.paragraph("There is at least one more conflict."),
            (count, true) => self.paragraph(&format!("There are {count} more conflicts.")),
            (count, false) => {
                self.paragraph(&format!("There are at least {count} more conflicts."))
            }
        }
    }

    /// The weakest promise in a few lines, or how to see it.
    pub fn weakest_in_brief(&mut self, findings: &Findings) {
        let spec = self.spec;
        let Some(choice) = findings.assumption.as_ref().and_then(|finding| finding.choice.as_ref())
        else {
            return self.paragraph(
                "For the weakest promise that would settle everything, run with --max-repairs 0.",
            );
        };
        let (clauses, lines) = (choice.patch.clauses(), &choice.patch.assumed);
        let same = findings.choices().find(|(_, other)| other.patch.clauses() == clauses);
        if let Some((label, _)) = same {
            return self.paragraph(&format!(
                "Choice {label} is the weakest promise that makes the specification realizable."
            ));
        }
        if !is_short(spec, &clauses) {
            let atoms = Formula::and(clauses).length();
            return self.paragraph(&format!("The weakest promise that would settle everything has {atoms} atoms. To see it, run with --max-repairs 0."));
        }
        self.paragraph("The weakest promise makes it realizable, and rules out no run that meets the specification:");
        let verb = self.verb_for_assumptions();
        for (_, line) in lines {
            self.line(&format!("  {verb}{}", assumption_text(spec, line)));
        }
        let notes = choice.addition().and_then(|addition| compatibility_note(spec, addition));
        notes
            .into_iter()
            .chain(section_note(spec, choice))
            .for_each(|note| self.hanging("  ", &note));
    }

    pub fn how_to_choose(&mut self, findings: &Findings) {
        let firsts = findings
            .conflicts
            .iter()
            .enumerate()
            .filter_map(|(index, one)| one.labelled(index).next());
        let labels = Vec::from_iter(firsts.map(|(label, _)| label));
        if let Some(file) = file_word(self.spec).filter(|_| !labels.is_empty()) {
            self.gap();
            self.line(&format!("To choose one conflict at a time, run  presume fix {file}"));
            self.line(&format!(
                "To make choices at once, add  --repair {} --format source -o {file}",
                labels.join(",")
            ));
        }
    }
}
