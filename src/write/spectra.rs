//! Spectra: the user's own file, with named assumptions at its end.

use super::appended;
use crate::logic::{Clause, lookahead};
use crate::read::RESPONSE_PATTERN;
use crate::repair::{Addition, Line};
use crate::spec::{Formula, Name, Op, SignalId, Signals, Span, Spec};

const PATTERN: &str = "leadsTo";

/// The first of `base`, `base2` and so on that is nowhere in the file, nor among `taken`.
fn fresh(spec: &Spec, base: &str, taken: &[String]) -> String {
    let mut names =
        [base.to_string()].into_iter().chain((2..).map(|number: usize| format!("{base}{number}")));
    names.find(|name| !spec.source.text.contains(name) && !taken.contains(name)).unwrap_or_default()
}

/// What the response pattern is called, and whether the file has it already.
fn pattern(spec: &Spec) -> (String, bool) {
    let is_there =
        spec.source.text.replace("\r\n", "\n").replace('\r', "\n").contains(RESPONSE_PATTERN);
    (if is_there { PATTERN.into() } else { fresh(spec, PATTERN, &[]) }, is_there)
}

/// The same condition as it is judged `back` steps later, with `PREV` for what lies behind by then.
fn later(signals: &Signals, formula: &Formula, back: usize) -> Formula {
    match formula.under(Op::Next) {
        _ if back == 0 => formula.clone(),
        Some(inner) if formula.name().is_none() => inner.clone(),
        _ if formula.is_boolean() => {
            let (text, meaning) =
                (format!("PREV({})", signals.text(formula)), Formula::signal(SignalId::new(0)));
            meaning.named(Name::Definition { text, meaning: meaning.clone() })
        }
        _ => Formula::new(
            formula.op(),
            formula.args().iter().map(|arg| later(signals, arg, back)).collect(),
        ),
    }
}

/// A premise as it is judged `back` steps later. It does not hold before then.
fn later_premise(signals: &Signals, premise: &Formula, back: usize) -> Formula {
    let looks_back =
        premise.as_const().is_none() && premise.operands(Op::And).iter().any(Formula::is_boolean);
    let guard = (back > 0 && !looks_back).then(|| later(signals, &Formula::constant(true), back));
    Formula::and(
        guard
            .into_iter()
            .chain(premise.as_const().is_none().then(|| later(signals, premise, back))),
    )
}

/// The kind of a constraint, and its expression.
fn constraint(spec: &Spec, signals: &Signals, formula: &Formula) -> (&'static str, String) {
    let Some(clause) = Clause::of(formula) else { return ("", signals.text(formula)) };
    let depth = clause.depth();
    match clause {
        Clause::Initial(condition) => ("ini ", signals.text(&condition)),
        Clause::Step(rule) if depth < 2 => {
            (if depth == 0 { "alw " } else { "G " }, signals.text(&rule))
        }
        Clause::Step(rule) => {
            let (premise, conclusion) = match (rule.op(), rule.args()) {
                (Op::Implies, [premise, conclusion]) => (premise.clone(), conclusion.clone()),
                _ => (Formula::constant(true), rule.clone()),
            };
            (
                "G ",
                signals.text(&later_premise(signals, &premise, 1).implies(&later(
                    signals,
                    &conclusion,
                    1,
                ))),
            )
        }
        Clause::Justice(goal) => {
            ("GF ", signals.text(&later(signals, &goal, lookahead(&goal).unwrap_or(0))))
        }
        Clause::Response { cause, effect } => {
            let [cause, effect] =
                [later_premise(signals, &cause, depth), later(signals, &effect, depth)]
                    .map(|one| signals.text(&one));
            ("", format!("{}({cause}, {effect})", pattern(spec).0))
        }
    }
}

/// One assumption. A family of justices needs a name for its parameter to go with.
pub fn statement(spec: &Spec, line: &Line, name: Option<&str>) -> String {
    let (kind, text) = constraint(spec, &line.words(&spec.signals), &line.clauses[0]);
    let (label, last) =
        (name.map(|name| format!("{name}: ")).unwrap_or_default(), line.clauses.len() - 1);
    match &line.family {
        None => format!("asm {label}{kind}{text};"),
        Some(family) if ["GF ", ""].contains(&kind) => format!(
            "asm {}{{Int(0..{last}) {}}}: {kind}{text};",
            name.unwrap_or("each"),
            family.index
        ),
        Some(family) => {
            format!("asm {label}{kind}forall {} in Int(0..{last}) . {text};", family.index)
        }
    }
}

pub fn edits(spec: &Spec, addition: &Addition) -> Vec<(Span, String)> {
    let (mut lines, mut names) = (vec!["// added by presume".to_string()], Vec::new());
    for (_, line) in &addition.entries {
        names.push(fresh(spec, "presumed", &names));
        lines.push(statement(spec, line, names.last().map(String::as_str)));
    }
    let is_response =
        |clause: &Formula| matches!(Clause::of(clause), Some(Clause::Response { .. }));
    if let (name, false) = pattern(spec)
        && addition.clauses().iter().any(is_response)
    {
        lines.push(String::new());
        lines.push("// Each time that the cause holds, the effect does too, then or later.".into());
        lines.extend(RESPONSE_PATTERN.replacen(PATTERN, &name, 1).lines().map(String::from));
    }
    appended(spec, &lines)
}
