//! The main report.

use super::headline;
use super::page::Page;
use crate::engine::{Properties, Separation, Verdict};
use crate::explain::Incompatibility;
use crate::job::{Clause, Finding, Findings, Form, Promise, Stricter};
use crate::report::{lines_words, sentence};
use crate::spec::{Formula, Requirement, SignalId, Spec};

const MOST_NEEDS: usize = 6;
const MOST_CAUTIONED: usize = 3;

/// What comes before this in a partial report is also how the whole report starts.
pub const PARTIAL: &str = "\nPARTIAL: a limit ended the run.";

pub fn findings(spec: &Spec, findings: &Findings, is_partial: bool) -> String {
    let mut page = Page::with_verdict(spec, findings.verdict == Some(Verdict::Realizable));
    let conflicts = findings.conflicts.iter().enumerate();
    conflicts.take_while(|(index, conflict)| page.conflict_so_far(*index, conflict)).for_each(drop);
    if is_partial {
        page.text += PARTIAL;
        page.line(" This is only what was established before that.");
    } else if !findings.conflicts.is_empty() {
        page.further_conflicts(findings);
    }
    let has_choices = findings.choices().next().is_some();
    match (findings.verdict, &findings.assumption) {
        (Some(Verdict::Unsatisfiable), _) if findings.conflicts.is_empty() => page.paragraph(
            "No assumption can help: no run meets both the assumptions and the guarantees. \
             `presume explain` shows which requirements contradict each other.",
        ),
        (Some(Verdict::Unsatisfiable), _) => {
            page.paragraph("No run meets the whole specification, so no assumption can help until a line is changed.")
        }
        (_, Some(finding)) if findings.conflicts.is_empty() => page.finding(finding, findings.form),
        (Some(Verdict::Unrealizable), promise) if !is_partial || promise.is_some() => page.weakest_in_brief(findings),
        _ => {}
    }
    match &findings.vacuity {
        Some(vacuity) if !has_choices => page.vacuity(vacuity),
        _ => page.caution(findings),
    }
    if let Some(review) = &findings.review {
        page.text += &crate::report::review::text::brief(spec, review);
    }
    if !is_partial {
        page.how_to_choose(findings);
    }
    page.text
}

/// Words on the declared assumptions that the system could make fail, and those assumptions.
pub fn caution(findings: &Findings) -> Option<(&'static str, &[Requirement])> {
    let Some(vacuity) = &findings.vacuity else {
        let fault = findings.assumption.as_ref()?.incompatibility.as_ref()?;
        // With no conflicts, the report has the promise in full, and says this at length.
        let is_due =
            fault.is_inherited && !fault.assumptions.is_empty() && !findings.conflicts.is_empty();
        let words = "Note: even with nothing added, the environment cannot always keep what is assumed here:";
        return is_due.then_some((words, &fault.assumptions));
    };
    let words = match vacuity.is_contradiction {
        true => {
            "Note: these assumptions contradict each other, so nothing that depends on them is ever owed:"
        }
        false => {
            "Note: the system can force the environment to break what is assumed here, and so escape its duties:"
        }
    };
    Some((words, &vacuity.assumptions))
}

/// The same in one line, for a batch.
pub fn row(spec: &Spec, findings: &Findings) -> String {
    let detail = match (findings.assumption.as_ref().map(Finding::clauses), findings.verdict) {
        (Some(Some(clauses)), _) => format!("\t{}", spec.signals.text(&Formula::and(clauses))),
        (Some(None), _) => "\t(an exact assumption, with no formula)".into(),
        (None, Some(Verdict::Unsatisfiable)) => "\t(unsatisfiable)".into(),
        _ => String::new(),
    };
    let is_incompatible =
        findings.assumption.as_ref().is_some_and(|finding| !finding.properties.compatible);
    let warning =
        if findings.vacuity.is_some() || is_incompatible { "\t(with a warning)" } else { "" };
    format!("{}{detail}{warning}", headline(findings.verdict == Some(Verdict::Realizable)))
}

pub fn checked(properties: &Properties) -> String {
    let named = [
        (properties.sufficient, "sufficient"),
        (properties.implementable, "implementable"),
        (properties.permissive, "permissive"),
        (properties.compatible, "compatible with the declared assumptions"),
    ];
    format!(
        "Checked: {}.",
        named.map(|(holds, name)| format!("{}{name}", if holds { "" } else { "NOT " })).join(", ")
    )
}

/// The warning about an incompatible assumption, if it is one, with nothing around it.
pub fn incompatibility_only(spec: &Spec, finding: &Finding) -> Option<String> {
    let mut page = Page::blank(spec);
    page.incompatibility(finding.incompatibility.as_ref()?, finding.clauses());
    Some(page.text)
}

impl Page<'_> {
    /// In a few lines, the declared assumptions that the system could make fail.
    fn caution(&mut self, findings: &Findings) {
        if let Some((words, assumptions)) = caution(findings) {
            self.paragraph(words);
            assumptions.iter().take(MOST_CAUTIONED).for_each(|one| self.requirement("  ", one));
            if assumptions.len() > MOST_CAUTIONED {
                self.hanging(
                    "  ",
                    &format!("and {}", lines_words(self.spec, &assumptions[MOST_CAUTIONED..])),
                );
            }
        }
    }

    fn finding(&mut self, finding: &Finding, form: Form) {
        match &finding.promise {
            Promise::Readable(clauses) => {
                self.paragraph("It becomes realizable if the environment promises:");
                clauses.iter().enumerate().for_each(|(index, clause)| self.clause(index, clause));
            }
            Promise::Exact(Some(exact), _) if form == Form::Exact => {
                self.paragraph(
                    "It becomes realizable if the environment keeps this exact assumption:",
                );
                self.exact(exact, usize::MAX);
            }
            Promise::Exact(..) => {
                let over = if form == Form::InputsOnly { " over the inputs alone" } else { "" };
                self.paragraph(&format!(
                    "No short formula{over} was found. An exact assumption makes it realizable, and `--exact` shows it."
                ));
            }
        }
        self.paragraph(&checked(&finding.properties));
        if let Some(incompatibility) = &finding.incompatibility {
            self.incompatibility(incompatibility, finding.clauses());
        }
        if let Promise::Exact(_, Some(stricter)) = &finding.promise {
            self.stricter(stricter);
        }
    }

    /// Returns the margin of what is written under the formula.
    fn numbered(&mut self, index: usize, formula: &Formula) -> String {
        let label = format!("  {}. ", index + 1);
        let margin = " ".repeat(label.len());
        self.gap();
        // On one line however long, so that it can be pasted.
        self.line(&(label + &self.spec.signals.text(formula)));
        self.hanging(&margin, &sentence(&self.spec.signals, formula));
        margin
    }

    fn clause(&mut self, index: usize, clause: &Clause) {
        let margin = self.numbered(index, &clause.formula);
        let Some(needed_for) = &clause.needed_for else { return };
        for (position, requirement) in needed_for.iter().take(MOST_NEEDS).enumerate() {
            self.requirement(
                &format!("{margin}{:12}", if position == 0 { "Needed for" } else { "" }),
                requirement,
            );
        }
        if needed_for.len() > MOST_NEEDS {
            self.line(&format!("{margin}{:12}and {} more", "", needed_for.len() - MOST_NEEDS));
        }
        if needed_for.is_empty() && self.spec.contract().is_some() {
            self.line(&format!("{margin}Needed so that the environment can always keep the rest."));
        }
    }

    fn stricter(&mut self, stricter: &Stricter) {
        self.paragraph(
            "This STRICTER promise is short and suffices too, but it rules out good behaviour:",
        );
        stricter
            .clauses
            .iter()
            .enumerate()
            .for_each(|(index, clause)| drop(self.numbered(index, clause)));
        self.paragraph(&checked(&stricter.properties));
        self.paragraph("It rules out this trace, which satisfies the whole specification ([ ] repeats for ever):");
        self.trace(&self.spec.signals.ids().collect::<Vec<_>>(), &stricter.excluded);
    }

    fn incompatibility(
        &mut self,
        incompatibility: &Incompatibility,
        clauses: Option<Vec<Formula>>,
    ) {
        let Incompatibility { is_inherited, assumptions, fault } = incompatibility;
        self.paragraph(match (is_inherited, assumptions.is_empty()) {
            (true, _) => "Warning: even with nothing added, the environment cannot always keep what is declared here:",
            (false, false) => "Warning: the environment cannot always keep this promise together with what is declared here:",
            (false, true) => "Warning: the environment cannot always keep this promise together with the declared assumptions.",
        });
        self.requirements(assumptions);
        let added = clauses.filter(|_| !is_inherited).unwrap_or_default();
        let mut signals: Vec<SignalId> =
            Formula::and(assumptions.iter().map(|entry| entry.formula()).chain(added)).signals();
        signals.sort_unstable();
        if signals.is_empty() {
            signals.extend(self.spec.signals.ids());
        }
        if let Separation::Fails(position) = fault {
            self.position(
                "So a system could win by forcing a breach, and not by doing its job. It can do so",
                &signals,
                position,
            );
        }
    }
}
