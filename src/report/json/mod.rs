//! Reports for programs. `docs/json.md` lists the fields, which are a promise.

use serde_json::{Map, Value, json};

mod choices;

use super::text::vacuity_heading;
use super::{FORMAT, line, rows, sentence};
use crate::engine::{Description, Occasion};
use crate::engine::{Properties, Separation, Verdict};
use crate::explain::{Conflict, Explanation, Play, Rest, Vacuity};
use crate::job::{Check, Finding, Findings, Promise};
use crate::repair::Judgement;
use crate::spec::{
    Contract, Domain, Formula, Language, Lasso, Letter, Requirement, Role, Spec, Turn, Variable,
};

const LARGEST_PRINTED: usize = 100_000;

/// `fields` after those that every report starts with.
pub fn envelope(file: &str, fields: Value) -> Value {
    joined(json!({"format": FORMAT, "file": file}), fields)
}

/// The fields of two objects.
pub fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

/// Formulas are in Spot's syntax, and signals have SyFCo's names.
pub struct Json<'s>(pub &'s Spec);

impl Json<'_> {
    fn ltl(&self, formula: &Formula) -> String {
        self.0.signals.ltl(formula)
    }

    fn report(&self, fields: Value) -> Value {
        envelope(&self.0.source.name, fields)
    }

    pub fn specification(&self) -> Value {
        let (signals, contract) = (&self.0.signals, self.0.contract());
        let part = |part: fn(&Contract) -> Formula| {
            contract.as_ref().map(|contract| self.ltl(&part(contract)))
        };
        self.report(json!({
            "inputs": signals.names(Role::Input),
            "outputs": signals.names(Role::Output),
            "moore": self.0.turn == Turn::Moore,
            "formula": part(Contract::formula),
            "assumptions": part(Contract::assumptions).unwrap_or_else(|| "1".into()),
            "guarantees": part(Contract::guarantees),
        }))
    }

    fn verdict(&self, findings: &Findings, is_partial: bool) -> Value {
        self.report(json!({
            "realizable": findings.verdict == Some(Verdict::Realizable),
            "verdict": findings.verdict,
            "partial": is_partial,
            "warnings": Vec::from_iter(findings.vacuity.as_ref().map(|vacuity| self.vacuity(vacuity))),
        }))
    }

    pub fn findings(&self, findings: &Findings, is_partial: bool) -> Value {
        let assumption = findings.assumption.as_ref().map(|finding| self.finding(finding));
        let conflicts: Value = findings
            .conflicts
            .iter()
            .enumerate()
            .map(|(index, one)| self.conflict_finding(index, one))
            .collect();
        let core = findings
            .cause
            .as_deref()
            .or(findings.conflicts.first().map(|first| first.core.principals()));
        let english = if findings.verdict == Some(Verdict::Unsatisfiable) {
            &Value::Null
        } else {
            &conflicts[0]["english"]
        };
        let cause = core.map(|core| json!({"core": self.requirements(core), "english": english}));
        let further = (!findings.conflicts.is_empty() && !is_partial).then_some(findings.further);
        joined(
            self.verdict(findings, is_partial),
            json!({
                "conflicts": conflicts,
                "further_conflicts": further.map(|further| json!({"count": further.count, "complete": further.is_all})),
                "assumption": assumption,
                "cause": cause,
                "repairs": findings.repairs.iter().map(|repair| self.repair(repair)).collect::<Value>(),
                "repairs_cut_short": findings.is_cut_short(),
                "findings": findings.review.as_ref().map(|review| super::review::json::findings(self.0, review)),
            }),
        )
    }

    pub fn check(&self, check: &Check) -> Value {
        self.report(json!({
            "realizable": check.is_realizable,
            "warnings": Vec::from_iter(check.vacuity.as_ref().map(|vacuity| self.vacuity(vacuity))),
            "warnings_complete": check.is_complete,
        }))
    }

    pub fn explanation(&self, findings: &Findings, explanation: &Explanation) -> Value {
        let conflicts: Value = explanation.conflicts.iter().map(|one| self.conflict(one)).collect();
        let of_first = |field: &str| conflicts[0].get(field).cloned().unwrap_or(json!([]));
        let has_more =
            (explanation.rest != Rest::Unknown).then_some(explanation.rest == Rest::HasConflict);
        joined(
            self.verdict(findings, false),
            json!({
                "core": of_first("core"),
                "plays": of_first("plays"),
                "conflicts": conflicts,
                "more_conflicts": has_more,
            }),
        )
    }

    fn conflict(&self, conflict: &Conflict) -> Value {
        let misplaced = conflict.misplaced.iter().map(|one| {
            joined(self.requirement(&one.requirement), json!({"counts_in": one.section.keyword()}))
        });
        json!({
            "contradiction": conflict.is_contradiction,
            "core": self.requirements(&conflict.core),
            "rules": self.requirements(&conflict.rules),
            "misplaced": misplaced.collect::<Value>(),
            "plays": conflict.plays.iter().map(|play| self.play(play)).collect::<Value>(),
        })
    }

    pub fn judgement(&self, assumption: &Formula, judgement: &Judgement) -> Value {
        let witnesses = json!({
            "sufficient": judgement.defeat.as_ref().map(|defeat| self.play(&defeat.play)),
            "implementable": self.separation(&judgement.alone),
            "permissive": judgement.excluded.as_ref().map(|good| self.trace(good)),
            "compatible": self.separation(&judgement.with_declared),
        });
        self.report(joined(
            self.certified(Some(assumption.clone()), judgement.properties),
            joined(json!({"witnesses": witnesses}), self.reliance(&judgement.relies_on)),
        ))
    }

    fn reliance(&self, relies_on: &Option<Vec<Requirement>>) -> Value {
        json!({"relies_on": self.requirements(relies_on.as_deref().unwrap_or_default()), "relies_on_complete": relies_on.is_some()})
    }

    fn certified(&self, formula: Option<Formula>, properties: Properties) -> Value {
        joined(json!({"ltl": formula.map(|formula| self.ltl(&formula))}), json!(properties))
    }

    fn finding(&self, finding: &Finding) -> Value {
        let (mut clauses, mut exact, mut stricter) = (Vec::new(), None, None);
        match &finding.promise {
            Promise::Readable(listed) => clauses.extend(listed.iter().map(|clause| {
                json!({
                    "ltl": self.ltl(&clause.formula),
                    "english": sentence(&self.0.signals, &clause.formula),
                    "needed_for": self.requirements(clause.needed_for.as_deref().unwrap_or_default()),
                    "needed_for_complete": clause.needed_for.is_some(),
                })
            })),
            Promise::Exact(description, alternative) => {
                exact = description.as_ref().map(|description| self.exact(description));
                stricter = alternative.as_ref().map(|stricter| {
                    let certified = self.certified(
                        Some(Formula::and(stricter.clauses.clone())),
                        stricter.properties,
                    );
                    joined(certified, json!({"excludes": self.trace(&stricter.excluded)}))
                });
            }
        }
        let incompatibility = finding.incompatibility.as_ref().map(|why| {
            json!({"inherited": why.is_inherited, "requirements": self.requirements(&why.assumptions), "position": self.separation(&why.fault)})
        });
        let mut all = self.certified(finding.clauses().map(Formula::and), finding.properties);
        all["clauses"] = clauses.into();
        all["incompatibility"] = incompatibility.into();
        all["stricter"] = stricter.into();
        all["exact"] = exact.into();
        all
    }

    pub fn exact(&self, exact: &Description) -> Value {
        let occasion = |occasion: &Occasion| json!({"situation": occasion.situation, "ltl": self.ltl(&occasion.condition)});
        let occasions = |all: &[Occasion]| all.iter().map(occasion).collect::<Value>();
        let situations = exact.situations.iter().map(|situation| {
            let pending: Vec<String> =
                situation.pending.iter().map(|formula| self.ltl(formula)).collect();
            json!({"after": situation.reached.as_ref().map(occasion), "pending": pending, "next": occasions(&situation.next)})
        });
        let live = exact.live.iter().map(|group| {
            json!({"condition": occasions(&group.trigger), "sources": occasions(&group.sources), "steps": occasions(&group.moves)})
        });
        Value::from_iter([
            ("situations", situations.collect()),
            ("unsafe_first", occasions(&exact.never_first)),
            ("unsafe", occasions(&exact.never)),
            ("unsafe_as_declared", occasions(&exact.declared)),
            ("colive", occasions(&exact.finitely_often)),
            ("live", live.collect()),
        ])
    }

    fn requirement(&self, requirement: &Requirement) -> Value {
        // Arithmetic is held as a circuit, which has no formula of any use.
        let is_printable = self.0.signals.is_plain(&requirement.body)
            && (self.0.signals.language == Language::Tlsf
                || requirement.body.size() < LARGEST_PRINTED);
        json!({
            "ltl": is_printable.then(|| self.ltl(&requirement.formula())),
            "file": self.0.source.name,
            "line": line(self.0, requirement),
            "section": requirement.section.keyword(),
            "text": self.0.source.slice(requirement.span),
            "instance": Some(&requirement.instance).filter(|instance| !instance.is_empty()),
        })
    }

    fn requirements(&self, requirements: &[Requirement]) -> Value {
        requirements.iter().map(|requirement| self.requirement(requirement)).collect()
    }

    fn vacuity(&self, vacuity: &Vacuity) -> Value {
        json!({
            "kind": if vacuity.is_contradiction { "assumptions_unsatisfiable" } else { "assumptions_breakable" },
            "message": format!("{}.", vacuity_heading(vacuity)),
            "requirements": self.requirements(&vacuity.assumptions),
            "play": vacuity.play.as_ref().map(|play| self.play(play)),
        })
    }

    fn play(&self, play: &Play) -> Value {
        let all = &self.0.signals;
        let variables: Vec<&str> =
            rows(self.0, &play.signals).into_iter().map(|id| all[id].name.as_str()).collect();
        let signals: Vec<&str> = match all.language {
            Language::Tlsf => play.signals.iter().map(|&id| all[id].name.as_str()).collect(),
            _ => variables.clone(),
        };
        let breaks: Value = play
            .breaches
            .iter()
            .map(|breach| {
                joined(self.requirement(&breach.requirement), json!({"step": breach.step, "awaits": breach.awaited.as_ref().map(|(goal, _)| self.ltl(goal))}))
            })
            .collect();
        joined(
            self.trace(&play.trace),
            json!({"signals": signals, "variables": variables, "breaks": breaks, "end": play.end, "bound_by": self.requirements(&play.shaping)}),
        )
    }

    /// By variable, with the names of its values.
    fn values(&self, letter: &Letter, only: Option<Role>) -> Map<String, Value> {
        let variables = self.0.signals.variables().map(|id| &self.0.signals[id]);
        let shown =
            variables.filter(|one| !one.is_generated && only.is_none_or(|role| one.role == role));
        let value = |variable: &Variable| match variable.domain {
            Domain::Boolean => json!(letter[variable.bits[0].index()]),
            Domain::Integer { .. } => json!(variable.value_in(letter)),
            Domain::Enumeration(_) => json!(variable.shown_in(letter)),
        };
        shown.map(|variable| (variable.name.clone(), value(variable))).collect()
    }

    /// The same, but by bit for TLSF.
    fn letter(&self, letter: &Letter, only: Option<Role>) -> Map<String, Value> {
        let signals = &self.0.signals;
        if signals.language != Language::Tlsf {
            return self.values(letter, only);
        }
        let shown = signals.ids().filter(|&id| only.is_none_or(|role| signals[id].role == role));
        shown.map(|id| (signals[id].name.clone(), letter[id.index()].into())).collect()
    }

    /// With `values` too, where those differ from the bits.
    fn steps(&self, steps: &[Letter]) -> Value {
        let bits: Value = steps.iter().map(|letter| self.letter(letter, None)).collect();
        let values: Value = steps.iter().map(|letter| self.values(letter, None)).collect();
        if bits == values {
            json!({"steps": bits})
        } else {
            json!({"steps": bits, "values": values})
        }
    }

    fn trace(&self, trace: &Lasso) -> Value {
        joined(self.steps(&trace.steps), json!({"loop_start": trace.loop_start}))
    }

    fn separation(&self, separation: &Separation) -> Value {
        match separation {
            Separation::Holds => Value::Null,
            Separation::Unsatisfiable => {
                json!({"satisfiable": false, "steps": [], "half_step": null})
            }
            Separation::Fails(position) => {
                let half_step = position
                    .half_step
                    .as_ref()
                    .map(|letter| self.letter(letter, Some(self.0.turn.first())));
                joined(
                    joined(json!({"satisfiable": true}), self.steps(&position.steps)),
                    json!({"half_step": half_step}),
                )
            }
        }
    }
}
