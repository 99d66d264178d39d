//! The cause and the repairs, as the main report opens with them.

use super::page::Page;
use crate::explain::Cause;
use crate::repair::{Change, Repair};
use crate::report::line;
use crate::report::repairs::{Wording, command, conflict_words, lines_words, tactic_words};
use crate::spec::Requirement;

const MOST_LISTED: usize = 6;

impl Page<'_> {
    pub fn cause(&mut self, cause: &Cause) {
        self.paragraph(conflict_words(cause.is_contradiction(), cause.core.len()));
        let entries: Vec<&[Requirement]> = cause
            .core
            .chunk_by(|a, b| a.span == b.span && self.spec.requirements().contains(a))
            .collect();
        let shown = if entries.len() > MOST_LISTED { MOST_LISTED - 1 } else { entries.len() };
        entries[..shown].iter().for_each(|parts| self.entry("  ", parts));
        if shown < entries.len() {
            self.hanging(
                "  ",
                &format!("and {}", lines_words(self.spec, &entries[shown..].concat())),
            );
        }
        if let Some(words) = tactic_words(self.spec, cause) {
            self.hanging("", &words);
        }
    }

    pub fn repairs(&mut self, repairs: &[Repair]) {
        self.paragraph(if repairs.len() == 1 {
            "This makes it realizable:"
        } else {
            "Any one of these makes it realizable:"
        });
        for (index, repair) in repairs.iter().enumerate() {
            let (words, number) = (Wording::of(self.spec, repair), format!("  {}. ", index + 1));
            let margin = " ".repeat(number.len());
            self.gap();
            // Each formula is on one line however long, so that it can be pasted.
            for (position, text) in words.texts.iter().enumerate() {
                let lead = if position == 0 { &number } else { &margin };
                match &repair.change {
                    Change::Assume(_) => self.line(&format!(
                        "{lead}{}  {text}",
                        if position == 0 { "Assume" } else { "   and" }
                    )),
                    Change::Move(moves) => {
                        let (requirement, to) =
                            (&moves[position].requirement, moves[position].section.keyword());
                        self.line(&format!(
                            "{lead}Move line {} from {} to {to}:  {text}",
                            line(self.spec, requirement),
                            requirement.section.keyword()
                        ));
                    }
                    Change::Edit(_) => {
                        let label = format!("Change line {}", words.line.unwrap_or_default());
                        self.line(&format!(
                            "{lead}{label}  {}",
                            words.was.as_deref().unwrap_or_default()
                        ));
                        self.line(&format!(
                            "{margin}{:>width$}  {text}",
                            "to",
                            width = label.len()
                        ));
                    }
                }
            }
            words
                .english
                .iter()
                .chain(&words.notes)
                .for_each(|sentence| self.hanging(&margin, sentence));
        }
        if let Some(flags) = command(self.spec, 1) {
            self.gap();
            self.line(&format!("To make repair 1, run the same command with  {flags}"));
        }
    }
}
