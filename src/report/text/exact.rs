//! The exact assumption, by situations that are named with letters.

use rustc_hash::FxHashMap;

use super::page::Page;
use crate::engine::{Description, LiveGroup, Occasion};
use crate::spec::{Formula, Spec};

/// A, B, ... Z, AA, AB and so on.
fn letters(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.into() } else { format!("{}{last}", letters(index / 26 - 1)) }
}

/// All of the exact assumption, with nothing around it.
pub fn exact_only(spec: &Spec, exact: &Description) -> String {
    let mut page = Page::blank(spec);
    page.exact(exact, usize::MAX);
    page.text
}

/// The templates of a design, or `None` if it has no good trace.
pub fn templates(spec: &Spec, exact: Option<&Description>) -> String {
    match exact {
        Some(exact)
            if exact.never_first.len()
                + exact.never.len()
                + exact.finitely_often.len()
                + exact.live.len()
                > 0 =>
        {
            format!(
                "The templates ask this of the environment, beyond what it has declared:\n\n{}",
                exact_only(spec, exact)
            )
        }
        Some(_) => {
            "The templates ask nothing of the environment that it has not declared.\n".into()
        }
        None => "The cooperative region does not have the start: no run meets the specification.\n"
            .into(),
    }
}

impl Page<'_> {
    /// Shows at most `most` lines of each list, and says so if that leaves something out.
    pub fn exact(&mut self, exact: &Description, most: usize) {
        let mut printer = Printer { page: self, exact, most, is_partial: exact.live.len() > most };
        printer.rule("None of these in the first step:", &exact.never_first);
        printer.rule("Never any of these steps:", &exact.never);
        printer.rule("Each of these steps only finitely often:", &exact.finitely_often);
        exact.live.iter().take(most).for_each(|group| printer.live(group));
        printer.rule(
            "Never any of these steps, as the declared assumptions say already:",
            &exact.declared,
        );
        printer.situations();
        if printer.is_partial {
            self.paragraph("This is only a part of it. `--exact` shows all of it.");
        }
    }
}

struct Printer<'p, 's> {
    page: &'p mut Page<'s>,
    exact: &'p Description,
    most: usize,
    is_partial: bool,
}

impl Printer<'_, '_> {
    fn condition(&self, condition: &Formula) -> String {
        match condition.as_const() {
            Some(true) => "any step".into(),
            _ => self.page.spec.signals.text(condition),
        }
    }

    fn names(&mut self, occasions: &[&Occasion]) -> String {
        let mut names: Vec<String> =
            occasions.iter().take(self.most).map(|one| letters(one.situation)).collect();
        if occasions.len() > self.most {
            self.is_partial = true;
            names.push(format!("and {} more", occasions.len() - self.most));
        }
        names.join(", ")
    }

    fn live(&mut self, group: &LiveGroup) {
        self.rule("If at least one of these steps comes again and again:", &group.trigger);
        let word = if group.trigger.is_empty() { "If" } else { "and if" };
        let mut lead = "then".to_string();
        if !group.sources.is_empty() {
            self.rule(
                &format!("{word} at least one of these comes again and again:"),
                &group.sources,
            );
        } else if !self.exact.situations.is_empty() {
            let names = self.names(&Vec::from_iter(&group.moves));
            let which =
                if group.moves.len() == 1 { "situation" } else { "at least one of the situations" };
            lead = format!("{word} {which} {names} comes again and again, then");
        }
        self.rule(
            &format!("{lead} at least one of these steps comes again and again:"),
            &group.moves,
        );
    }

    fn rule(&mut self, heading: &str, occasions: &[Occasion]) {
        if occasions.is_empty() {
            return;
        }
        // Situations with the same condition share a line.
        let mut lines: Vec<Vec<&Occasion>> = Vec::new();
        let mut line_of = FxHashMap::default();
        for occasion in occasions {
            let line = *line_of.entry(&occasion.condition).or_insert(lines.len());
            lines.resize(lines.len().max(line + 1), Vec::new());
            lines[line].push(occasion);
        }
        if heading.starts_with(char::is_uppercase) {
            self.page.gap();
        }
        self.page.hanging("  ", heading);
        for line in lines.iter().take(self.most) {
            let condition = self.condition(&line[0].condition);
            if self.exact.situations.is_empty() {
                self.page.hanging("    ", &condition);
            } else {
                let names = self.names(line);
                self.page.hanging("    in ", &format!("{names}:  {condition}"));
            }
        }
        if lines.len() > self.most {
            self.is_partial = true;
            self.page.line(&format!("    and {} more", lines.len() - self.most));
        }
    }

    fn situations(&mut self) {
        let (situations, signals) = (&self.exact.situations, &self.page.spec.signals);
        if situations.is_empty() {
            return self.page.paragraph(
                "This is asked only while a run that meets the specification is still possible.",
            );
        }
        self.page.paragraph(
            "A situation is all that the specification remembers of a trace. A trace starts in A, and \
             each step leads on as listed here. With a step that is neither listed nor forbidden, \
             the system gives up, and nothing more is asked of the environment.",
        );
        self.page.gap();
        self.is_partial |= situations.len() > self.most;
        for (index, situation) in situations.iter().enumerate().take(self.most) {
            let owed: Vec<String> = situation.pending.iter().map(|one| signals.text(one)).collect();
            let owed = (!owed.is_empty()).then(|| format!("still owed: {}", owed.join(";  ")));
            let step = |next: &Occasion| {
                format!("to {} on {}", letters(next.situation), self.condition(&next.condition))
            };
            let lines: Vec<String> =
                owed.into_iter().chain(situation.next.iter().take(self.most).map(step)).collect();
            self.is_partial |= situation.next.len() > self.most;
            self.page.hanging(&format!("  {}  ", letters(index)), &lines.join("\n"));
        }
    }
}
