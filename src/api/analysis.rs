//! The result of the main job, and the files that it can write.

use std::sync::OnceLock;

use serde_json::Value;

use super::{Conflict, Repair, Specification};
use crate::engine::explicit::Exact;
use crate::engine::{Properties, Verdict};
use crate::explain::Cores;
use crate::guard::guarded;
use crate::job::{ConflictFinding, Finding, Findings};
use crate::report::json::Json;
use crate::report::sarif::{self, Sarif};
use crate::report::{hoa, html, text};
use crate::spec::{Diagnostic, Error, Formula, printable};
use crate::write::Patch;

/// The result of [`Specification::analyse`].
#[derive(Debug, Clone)]
pub struct Analysis {
    specification: Specification,
    findings: Findings,
    verdict: Verdict,
    assumption: Option<Assumption>,
    conflicts: Vec<Conflict>,
    repairs: Vec<Repair>,
    text: String,
    json: Value,
    json_text: OnceLock<String>,
}

impl Analysis {
    pub(super) fn new(
        specification: &Specification,
        findings: Findings,
    ) -> Result<Analysis, Error> {
        let spec = specification.spec();
        let verdict = findings.verdict;
        let assumption = findings.assumption.as_ref().map(|finding| Assumption {
            ltl: finding.clauses().map(|clauses| spec.signals.ltl(&Formula::and(clauses))),
            clauses: finding
                .clauses()
                .iter()
                .flatten()
                .map(|clause| spec.signals.ltl(clause))
                .collect(),
            properties: finding.properties,
        });
        Ok(Analysis {
            specification: specification.clone(),
            verdict: verdict
                .ok_or_else(|| Error::Internal("the analysis ended with no verdict".into()))?,
            assumption,
            conflicts: findings
                .conflicts
                .iter()
                .enumerate()
                .map(|(index, found)| Conflict::with_choices(specification, index, found))
                .collect(),
            repairs: findings
                .repairs
                .iter()
                .map(|repair| Repair::new(specification, repair))
                .collect(),
            text: text::findings(spec, &findings, false),
            json: Json(spec).findings(&findings, false),
            json_text: OnceLock::new(),
            findings,
        })
    }

    /// Whether the specification is realizable, and if not, whether an assumption can help.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The weakest promise. Present exactly if the verdict is [`Verdict::Unrealizable`].
    pub fn assumption(&self) -> Option<&Assumption> {
        self.assumption.as_ref()
    }

    /// Up to three conflicts that share no guarantee, each with the choices that clear it.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Changes that each make the specification realizable, the best first.
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report of `--format json`, which also holds the exact assumption and any warnings.
    pub fn json(&self) -> &str {
        self.json_text.get_or_init(|| self.json.to_string())
    }

    /// The page of `--format html`. This solves each conflict again, for the game beside it.
    /// On the page of a realizable specification, the reader plays against its controller.
    pub fn html(&self) -> Result<String, Error> {
        if self.verdict == Verdict::Realizable && self.findings.vacuity.is_none() {
            return self.specification.realizable_page(None);
        }
        self.specification.with_engine(|engine| html::main_page(engine, &self.findings))
    }

    /// The log of `--format sarif`: a result for each conflict, with its choices as fixes.
    pub fn sarif(&self) -> Result<String, Error> {
        Ok(sarif::log(self.sarif_results()?, &[]))
    }

    pub(crate) fn sarif_results(&self) -> Result<Vec<Value>, Error> {
        let mut findings = self.findings.clone();
        // Without a search for choices, the lines of the first conflict are still marked.
        if self.verdict != Verdict::Realizable && findings.conflicts.is_empty() {
            let core = self.specification.with_engine(|engine| Cores::new(engine).take())?;
            findings.conflicts.push(ConflictFinding {
                core,
                account: None,
                choices: None,
                is_cut_short: false,
            });
        }
        guarded(|| Sarif(self.specification.spec()).results(&findings))
    }

    /// The specification with the choices of these labels made, such as `["1a", "2b"]`. Conflicts may remain.
    ///
    /// ```
    /// # use presume::{AnalysisOptions, ReadOptions, Specification};
    /// let cruise = b"G(brake -> X !on)\n& G(set -> X on)";
    /// let spec = Specification::read("cruise", cruise, &ReadOptions::new().outputs(["on"]))?;
    /// let analysis = spec.analyse_with(&AnalysisOptions::new().choices_only())?;
    /// assert_eq!(analysis.conflicts()[0].choices()[0].text(), "G(set & !brake -> X on)");
    /// assert!(analysis.apply(["1a"])?.is_realizable()?);
    /// # Ok::<(), presume::Error>(())
    /// ```
    pub fn apply<'l>(
        &self,
        labels: impl IntoIterator<Item = &'l str>,
    ) -> Result<Specification, Error> {
        let mut patch = Patch::default();
        for label in labels {
            let missing = || {
                let known = Vec::from_iter(self.findings.choices().map(|(label, _)| label));
                let help = match self.verdict {
                    Verdict::Realizable => "the specification is realizable as it is".into(),
                    _ if known.is_empty() => "no choice was found".into(),
                    _ => format!("the choices are {}", known.join(", ")),
                };
                Diagnostic::new(format!(
                    "nothing was written: there is no choice `{}`",
                    printable(label)
                ))
                .help(help)
            };
            patch = patch.and(
                &self.findings.choices().find(|(own, _)| own == label).ok_or_else(missing)?.1.patch,
            );
        }
        self.specification.changed(&patch, false)
    }

    /// The specification with the weakest promise added, after it has been solved again. A
    /// realizable one comes back unchanged.
    pub fn repaired(&self) -> Result<Specification, Error> {
        match (&self.findings.assumption, self.verdict) {
            (None, Verdict::Realizable) => self.specification.changed(&Patch::default(), false),
            (None, Verdict::Unsatisfiable) => Err(Diagnostic::new(
                "the specification is unsatisfiable, so no assumption can help",
            )
            .into()),
            (Some(Finding { choice: Some(choice), .. }), _) => {
                self.specification.changed(&choice.patch, true)
            }
            (Some(finding), _) if finding.clauses().is_some() => Err(Error::Limit(
                "the weakest promise that was found cannot be written in the language of the file"
                    .into(),
            )),
            _ => Err(Error::Limit("the search found no short formula within its bounds".into())),
        }
    }

    /// With the repair of that rank, counted from 1, or else with the weakest promise.
    pub(crate) fn repaired_by(&self, rank: Option<usize>) -> Result<Specification, Error> {
        let Some(rank) = rank else { return self.repaired() };
        let missing = || {
            let help = match (self.verdict, self.repairs.len()) {
                (Verdict::Realizable, _) => "the specification is realizable as it is".into(),
                (_, 0) => "no repair was found".into(),
                (_, 1) => "there is only repair 1".into(),
                (_, count) => format!("the repairs are numbered from 1 to {count}"),
            };
            Diagnostic::new(format!("nothing was written: there is no repair {rank}")).help(help)
        };
        self.repairs.get(rank.wrapping_sub(1)).ok_or_else(missing)?.apply()
    }

    /// The exact assumption as a deterministic automaton in HOA.
    pub fn exact_automaton(&self) -> Result<String, Error> {
        self.specification.with_states(|engine| {
            let anything = Exact::anything();
            let exact = if self.assumption.is_some() { engine.exact()? } else { &anything };
            Ok(hoa::exact(engine.spec, &engine.store, exact))
        })
    }

    /// Whether a system could win the file of that rank by making an assumption fail.
    pub(crate) fn invites_cheating(&self, rank: Option<usize>) -> bool {
        let findings = &self.findings;
        findings.vacuity.is_some()
            || match rank.and_then(|rank| findings.repairs.get(rank.wrapping_sub(1))) {
                Some(repair) => repair.choice.addition().is_some_and(|added| {
                    !added.properties.compatible
                        && added.relies_on.as_ref().is_none_or(Vec::is_empty)
                }),
                None => findings
                    .assumption
                    .as_ref()
                    .is_some_and(|finding| !finding.properties.compatible),
            }
    }

    pub(crate) fn json_value(&self) -> &Value {
        &self.json
    }

    pub(crate) fn row(&self) -> String {
        text::row(self.specification.spec(), &self.findings)
    }
}

/// What the environment must promise.
#[derive(Debug, Clone)]
pub struct Assumption {
    ltl: Option<String>,
    clauses: Vec<String>,
    properties: Properties,
}

impl Assumption {
    /// In Spot's syntax. `None` for the exact assumption, which has no formula.
    pub fn ltl(&self) -> Option<&str> {
        self.ltl.as_deref()
    }

    /// The conjuncts of [`Assumption::ltl`].
    pub fn clauses(&self) -> &[String] {
        &self.clauses
    }

    /// As computed for the formula, or for the exact assumption if there is none.
    pub fn properties(&self) -> Properties {
        self.properties
    }
}
