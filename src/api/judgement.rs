//! The two results of `check`: a verdict, and the properties of a caller's own assumption.

use serde_json::Value;

use super::Trace;
use crate::engine::{Position, Properties, Separation};
use crate::report::json::Json;
use crate::report::text;
use crate::spec::{Diagnostic, Formula, Lasso, Spec};
use crate::{job, repair};

/// The result of [`Specification::check`](crate::Specification::check).
#[derive(Debug, Clone)]
pub struct Check {
    is_realizable: bool,
    warning: Option<Diagnostic>,
    json: Value,
}

impl Check {
    pub(super) fn new(spec: &Spec, check: &job::Check) -> Check {
        Check {
            is_realizable: check.is_realizable,
            warning: check.vacuity.as_ref().map(|vacuity| text::vacuity_warning(spec, vacuity)),
            json: Json(spec).check(check),
        }
    }

    /// Whether the system wins.
    pub fn is_realizable(&self) -> bool {
        self.is_realizable
    }

    /// Present if a bounded search found that the environment cannot keep its assumptions.
    pub fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    pub(crate) fn json_value(&self) -> &Value {
        &self.json
    }
}

/// The result of [`Specification::examine`](crate::Specification::examine).
#[derive(Debug, Clone)]
pub struct Judgement {
    properties: Properties,
    witnesses: [Option<Trace>; 4],
    text: String,
    json: Value,
}

impl Judgement {
    pub(super) fn new(spec: &Spec, formula: &Formula, judgement: &repair::Judgement) -> Judgement {
        let lasso =
            |trace: &Lasso| Trace::new(&spec.signals, &trace.steps, None, Some(trace.loop_start));
        let position = |separation: &Separation| match separation {
            Separation::Fails(Position { steps, half_step }) => {
                let half_step = half_step.as_ref().map(|letter| (letter, spec.turn.first()));
                Some(Trace::new(&spec.signals, steps, half_step, None))
            }
            Separation::Holds | Separation::Unsatisfiable => None,
        };
        Judgement {
            properties: judgement.properties,
            witnesses: [
                judgement.defeat.as_ref().map(|defeat| lasso(&defeat.play.trace)),
                position(&judgement.alone),
                judgement.excluded.as_ref().map(lasso),
                position(&judgement.with_declared),
            ],
            text: text::judgement(spec, formula, judgement),
            json: Json(spec).judgement(formula, judgement),
        }
    }

    /// What the assumption does for the specification.
    pub fn properties(&self) -> Properties {
        self.properties
    }

    /// If it is not sufficient: a play that keeps it, and that the system loses.
    pub fn defeat(&self) -> Option<&Trace> {
        self.witnesses[0].as_ref()
    }

    /// If it is satisfiable and not implementable: the steps after which the system can make it fail.
    pub fn breach(&self) -> Option<&Trace> {
        self.witnesses[1].as_ref()
    }

    /// If it is not permissive: a good trace that it rules out.
    pub fn excluded(&self) -> Option<&Trace> {
        self.witnesses[2].as_ref()
    }

    /// As [`Judgement::breach`], for it and the declared assumptions together.
    pub fn joint_breach(&self) -> Option<&Trace> {
        self.witnesses[3].as_ref()
    }

    /// The report that the command line prints. Its wording may change.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The report of `--format json`.
    pub fn json(&self) -> String {
        self.json.to_string()
    }

    pub(crate) fn json_value(&self) -> &Value {
        &self.json
    }
}
