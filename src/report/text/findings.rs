//! The main report.

use super::headline;
use super::page::Page;
use crate::engine::{Properties, Separation, Verdict};
use crate::explain::Incompatibility;
use crate::job::{Clause, Finding, Findings, Form, Promise, Stricter};
use crate::report::repairs::{caution, lines_words};
use crate::report::sentence;
use crate::spec::{Formula, SignalId, Spec};

/// Of an exact assumption that was not asked for, the lines shown of each list.
const EXCERPT: usize = 8;
const MOST_NEEDS: usize = 6;
const MOST_CAUTIONED: usize = 3;

pub fn findings(spec: &Spec, findings: &Findings, is_partial: bool) -> String {
    let mut page = Page::with_verdict(spec, findings.verdict == Some(Verdict::Realizable));
    if is_partial {
        page.paragraph(
            "PARTIAL: a limit ended the run. This is only what was established before that.",
        );
    }
    match &findings.cause {
        Some(cause) => page.cause(cause),
        None if findings.verdict == Some(Verdict::Unsatisfiable) => page.paragraph(
            "No assumption can help: no run meets both the assumptions and the guarantees. \
             `presume explain` shows which requirements contradict each other.",
        ),
        None => {}
    }
    if !findings.repairs.is_empty() {
        page.repairs(&findings.repairs);
    } else if let Some(finding) = &findings.assumption {
        page.finding(finding, if is_partial { Form::Exact } else { findings.form });
    } else if findings.cause.is_some() {
        page.paragraph("No small change to one of these lines was found that makes it realizable.");
    }
    if findings.is_cut_short {
        page.paragraph("The search for repairs was cut short, so there may be better ones.");
    }
    match &findings.vacuity {
        Some(vacuity) if findings.repairs.is_empty() => page.vacuity(vacuity),
        _ if findings.repairs.is_empty() => {}
        _ => page.caution(findings),
    }
    page.text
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
            Promise::Exact(None, _) => self.paragraph(
                "No short formula was found. An exact assumption makes it realizable, but is too large to show here; `--exact` tries harder.",
            ),
            Promise::Exact(Some(exact), _) => {
                let lead = match form {
                    Form::Exact => "",
                    Form::Readable => "No short formula was found. ",
                    Form::InputsOnly => "No short formula over the inputs alone was found. ",
                };
                self.paragraph(&format!(
                    "{lead}It becomes realizable if the environment keeps this exact assumption:"
                ));
                self.exact(exact, if form == Form::Exact { usize::MAX } else { EXCERPT });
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
