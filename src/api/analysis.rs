//! The result of the main job, and the files that it can write.

use std::sync::OnceLock;

use serde_json::Value;

use super::{Repair, Specification, Target};
use crate::engine::explicit::Exact;
use crate::engine::{Properties, Verdict};
use crate::explain::{Cause, MOST_CONFLICTS, Tactic, explain};
use crate::guard::guarded;
use crate::job::Findings;
use crate::repair::{Addition, Change};
use crate::report::json::Json;
use crate::report::sarif::{self, Sarif};
use crate::report::{hoa, html, text};
use crate::spec::{Diagnostic, Error, Formula};

/// The result of [`Specification::analyse`].
#[derive(Debug, Clone)]
pub struct Analysis {
    specification: Specification,
    findings: Findings,
    verdict: Verdict,
    assumption: Option<Assumption>,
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

    /// The page of `--format html`. This also does the work of [`Specification::explain`].
    pub fn html(&self) -> Result<String, Error> {
        self.specification.with_engine(|engine| {
            html::page(
                engine.spec(),
                &self.findings,
                &explain(engine, self.verdict, MOST_CONFLICTS)?,
            )
        })
    }

    /// The log of `--format sarif`: the lines of the conflict, with the repairs as fixes.
    pub fn sarif(&self) -> Result<String, Error> {
        Ok(sarif::log(self.sarif_results(false)?, &[]))
    }

    /// With the further conflicts of [`Specification::explain`], if `lists_all`.
    pub(crate) fn sarif_results(&self, lists_all: bool) -> Result<Vec<Value>, Error> {
        let (spec, mut findings) = (self.specification.spec(), self.findings.clone());
        let mut conflicts = Vec::new();
        if self.verdict != Verdict::Realizable && (lists_all || findings.cause.is_none()) {
            let most = if lists_all { MOST_CONFLICTS } else { 1 };
            conflicts = self
                .specification
                .with_engine(|engine| explain(engine, self.verdict, most))?
                .conflicts;
            let first = conflicts.remove(0);
            let tactic = if first.is_contradiction { Tactic::NoneNeeded } else { Tactic::Reacts };
            findings.cause.get_or_insert(Cause { core: first.core, tactic });
        }
        guarded(|| Sarif(spec).results(&findings, &conflicts))
    }

    /// The specification with the weakest promise added, after it has been solved again. A
    /// realizable one comes back unchanged.
    pub fn repaired(&self) -> Result<Specification, Error> {
        self.specification.changed(self.weakest_change()?.as_ref())
    }

    /// The same as TLSF: the user's own file if it is TLSF, and else a new one.
    pub(crate) fn repaired_tlsf(&self, rank: Option<usize>) -> Result<Vec<u8>, Error> {
        let repaired = self.repaired_by(rank)?;
        match repaired.spec().layout {
            Some(_) => Ok(repaired.source()),
            None => repaired.convert(Target::Tlsf).map(String::into_bytes),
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

    fn weakest_change(&self) -> Result<Option<Change>, Error> {
        match (&self.findings.assumption, self.verdict) {
            (None, Verdict::Realizable) => Ok(None),
            (None, _) => Err(Diagnostic::new(
                "the specification is unsatisfiable, so no assumption can help",
            )
            .into()),
            (Some(finding), _) if finding.clauses().is_none() => {
                Err(Error::Limit("the search found no short formula within its bounds".into()))
            }
            (Some(finding), _) => Ok(Some(Change::Assume(Addition {
                entries: finding.entries.clone(),
                properties: finding.properties,
                excludes: None,
                relies_on: Vec::new(),
                inherits_fault: false,
                is_weakest: true,
            }))),
        }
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
            || match rank
                .and_then(|rank| findings.repairs.get(rank.wrapping_sub(1)))
                .map(|one| &one.change)
            {
                Some(Change::Assume(added)) => {
                    !added.properties.compatible && added.relies_on.is_empty()
                }
                Some(Change::Edit(_) | Change::Move(_)) => false,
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
