//! The exact assumption, by situations that are named with letters.

use rustc_hash::FxHashMap;

use super::page::Page;
use crate::engine::{Description, Occasion};
use crate::spec::Spec;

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

impl Page<'_> {
    /// Shows at most `most` lines of each list, and says so if that leaves something out.
    pub fn exact(&mut self, exact: &Description, most: usize) {
        let mut printer =
            Printer { page: self, most, is_named: vec![false; exact.situations.len()], omitted: 0 };
        printer.rule("Never:", &exact.never);
        printer.rule("Only finitely often:", &exact.finitely_often);
        for group in exact.live.iter().take(most) {
            let premise = if group.sources.is_empty() {
                "If these situations come again and again"
            } else {
                "If these outputs come again and again"
            };
            if group.sources.is_empty() && group.trigger.is_empty() {
                printer.rule(&format!("{premise}, then so does one of these steps:"), &group.moves);
                continue;
            }
            printer.rule("If one of these steps comes again and again:", &group.trigger);
            let and = if group.trigger.is_empty() { "If" } else { "and" };
            printer.rule(&format!("{and} the system again and again sets one of:"), &group.sources);
            let lead =
                if group.sources.is_empty() { "and these situations do too, then" } else { "then" };
            printer
                .rule(&format!("{lead} one of these steps comes again and again:"), &group.moves);
        }
        printer.omitted += exact.live.len().saturating_sub(most);
        printer.rule("Never, as the declared assumptions say already:", &exact.declared);
        printer.situations(exact);
        if printer.omitted > 0 {
            self.paragraph("This is only a part of it. `--exact` shows all of it.");
        }
    }
}

struct Printer<'p, 's> {
    page: &'p mut Page<'s>,
    most: usize,
    is_named: Vec<bool>,
    omitted: usize,
}

impl Printer<'_, '_> {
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
        self.page.gap();
        self.page.hanging("  ", heading);
        for line in lines.iter().take(self.most) {
            let shown = &line[..line.len().min(self.most)];
            shown.iter().for_each(|occasion| self.is_named[occasion.situation] = true);
            let mut names: Vec<String> =
                shown.iter().map(|occasion| letters(occasion.situation)).collect();
            names.extend(
                (shown.len() < line.len())
                    .then(|| format!("and {} more", line.len() - shown.len())),
            );
            self.omitted += line.len() - shown.len();
            let condition = self.page.spec.signals.text(&line[0].condition);
            self.page.hanging("    in ", &format!("{}:  {condition}", names.join(", ")));
        }
        if lines.len() > self.most {
            self.omitted += 1;
            self.page.line(&format!("    and {} more", lines.len() - self.most));
        }
    }

    fn situations(&mut self, exact: &Description) {
        for index in (0..exact.situations.len()).rev() {
            if let Some(reached) =
                exact.situations[index].reached.as_ref().filter(|_| self.is_named[index])
            {
                self.is_named[reached.situation] = true;
            }
        }
        self.page.paragraph("A situation is all that the specification remembers of a trace. Here is a shortest way into each:");
        self.page.gap();
        let signals = &self.page.spec.signals;
        for (index, situation) in
            exact.situations.iter().enumerate().filter(|&(index, _)| self.is_named[index])
        {
            let label = format!("  {}  ", letters(index));
            match &situation.reached {
                None => self.page.hanging(&label, "the start"),
                Some(step) if step.condition.as_const().is_some() => self
                    .page
                    .hanging(&label, &format!("{}, then any step", letters(step.situation))),
                Some(step) => self.page.hanging(
                    &label,
                    &format!("{}, then {}", letters(step.situation), signals.text(&step.condition)),
                ),
            }
            if !situation.pending.is_empty() {
                let pending: Vec<String> =
                    situation.pending.iter().map(|formula| signals.text(formula)).collect();
                self.page.hanging(
                    &format!("{:width$}pending: ", "", width = label.len()),
                    &pending.join(";  "),
                );
            }
        }
    }
}
