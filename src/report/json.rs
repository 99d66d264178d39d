//! Reports for programs. `docs/commands.md` lists the fields, which are a promise.

use serde_json::{Map, Value, json};

use super::text::hollow_heading;
use super::{FORMAT, line, sentence};
use crate::analysis::{Finding, Findings, Promise};
use crate::engine::explicit::{Properties, Separation, Verdict};
use crate::explain::{Explanation, Hollow, Play};
use crate::repair::{Description, Judgement, Occasion};
use crate::spec::{Contract, Formula, Lasso, Letter, Requirement, Role, Spec, Turn};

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
            "warnings": Vec::from_iter(findings.hollow.as_ref().map(|hollow| self.hollow(hollow))),
        }))
    }

    pub fn findings(&self, findings: &Findings, is_partial: bool) -> Value {
        let assumption = findings.assumption.as_ref().map(|finding| self.finding(finding));
        joined(self.verdict(findings, is_partial), json!({"assumption": assumption}))
    }

    pub fn explanation(&self, findings: &Findings, explanation: &Explanation) -> Value {
        let plays: Vec<Value> = explanation.plays.iter().map(|play| self.play(play)).collect();
        joined(
            self.verdict(findings, false),
            json!({"core": self.requirements(&explanation.core), "plays": plays}),
        )
    }

    pub fn judgement(&self, assumption: &Formula, judgement: &Judgement) -> Value {
        let witnesses = json!({
            "sufficient": judgement.defeat.as_ref().map(|play| self.trace(play)),
            "implementable": self.separation(&judgement.alone),
            "permissive": judgement.excluded.as_ref().map(|good| self.trace(good)),
            "compatible": self.separation(&judgement.with_declared),
        });
        self.report(joined(
            self.certified(Some(assumption.clone()), judgement.properties()),
            json!({"witnesses": witnesses}),
        ))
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
                    "needed_for": self.requirements(&clause.needed_for),
                })
            })),
            Promise::Exact(description, alternative) => {
                exact = Some(self.exact(description));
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

    fn exact(&self, exact: &Description) -> Value {
        let occasion = |occasion: &Occasion| json!({"situation": occasion.situation, "ltl": self.ltl(&occasion.condition)});
        let occasions = |all: &[Occasion]| all.iter().map(occasion).collect::<Value>();
        let situations = exact.situations.iter().map(|situation| {
            let pending: Vec<String> =
                situation.pending.iter().map(|formula| self.ltl(formula)).collect();
            json!({"after": situation.reached.as_ref().map(occasion), "pending": pending})
        });
        let live = exact.live.iter().map(|group| {
            json!({"condition": occasions(&group.trigger), "sources": occasions(&group.sources), "steps": occasions(&group.moves)})
        });
        Value::from_iter([
            ("situations", situations.collect()),
            ("unsafe", occasions(&exact.never)),
            ("unsafe_as_declared", occasions(&exact.declared)),
            ("colive", occasions(&exact.finitely_often)),
            ("live", live.collect()),
        ])
    }

    fn requirement(&self, requirement: &Requirement) -> Value {
        json!({
            "ltl": self.ltl(&requirement.formula()),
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

    fn hollow(&self, hollow: &Hollow) -> Value {
        json!({
            "kind": if hollow.is_contradiction { "assumptions_unsatisfiable" } else { "assumptions_breakable" },
            "message": format!("{}.", hollow_heading(hollow)),
            "requirements": self.requirements(&hollow.assumptions),
            "play": hollow.play.as_ref().map(|play| self.play(play)),
        })
    }

    fn play(&self, play: &Play) -> Value {
        let signals: Vec<&str> =
            play.signals.iter().map(|&id| self.0.signals[id].name.as_str()).collect();
        let breaks: Value = play
            .breaches
            .iter()
            .map(|breach| {
                joined(self.requirement(&breach.requirement), json!({"step": breach.step}))
            })
            .collect();
        joined(self.trace(&play.trace), json!({"signals": signals, "breaks": breaks}))
    }

    fn letter(&self, letter: &Letter, only: Option<Role>) -> Map<String, Value> {
        let signals = &self.0.signals;
        let shown = signals.ids().filter(|&id| only.is_none_or(|role| signals[id].role == role));
        shown.map(|id| (signals[id].name.clone(), letter[id.index()].into())).collect()
    }

    fn steps(&self, steps: &[Letter]) -> Value {
        steps.iter().map(|letter| self.letter(letter, None)).collect()
    }

    fn trace(&self, trace: &Lasso) -> Value {
        json!({"steps": self.steps(&trace.steps), "loop_start": trace.loop_start})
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
                json!({"satisfiable": true, "steps": self.steps(&position.steps), "half_step": half_step})
            }
        }
    }
}
