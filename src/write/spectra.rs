//! Spectra: the user's own file, with named assumptions at its end.

use super::family::Line;
use super::patch::{Patch, Splice, appended};
use crate::logic::{Clause, lookahead};
use crate::read::RESPONSE_PATTERN;
use crate::spec::{
    Comparison, Domain, Formula, Language, Name, Op, Operand, SignalId, Signals, Spec, VariableId,
};

const PATTERN: &str = "leadsTo";

/// The enumerations whose values Spectra does not let this file name: numbers, and imported constants.
pub struct Unnameable(Vec<VariableId>);

impl Unnameable {
    pub fn of(spec: &Spec) -> Unnameable {
        if spec.signals.language != Language::Spectra {
            return Unnameable(Vec::new());
        }
        let comments = regex_lite::Regex::new(r"(?s)/\*.*?\*/|(//|--)[^\r\n]*");
        let code =
            comments.map_or("".into(), |comments| comments.replace_all(&spec.source.text, " "));
        let words: rustc_hash::FxHashSet<&str> =
            code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        let is_own = |value: &str| {
            words.contains(value.trim_start_matches('^')) && !value.starts_with(char::is_numeric)
        };
        let is_unnameable = |id: &VariableId| match &spec.signals[*id].domain {
            Domain::Enumeration(values) => !values.iter().all(|(value, _)| is_own(value)),
            Domain::Boolean | Domain::Integer { .. } => false,
        };
        Unnameable(spec.signals.variables().filter(is_unnameable).collect())
    }

    /// Whether the formula, as it is written, names one of their values.
    pub fn occurs_in(&self, formula: &Formula) -> bool {
        let mut occurs = false;
        formula.visit_as_written(&mut |part| {
            occurs |= matches!(part.name(), Some(Name::Comparison(Comparison { variable, operand: Operand::Value(_), .. }))
                if self.0.contains(variable));
        });
        occurs
    }
}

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

pub fn splices(spec: &Spec, patch: &Patch) -> Vec<Splice> {
    let (mut lines, mut names) = (vec!["// added by presume".to_string()], Vec::new());
    for (_, line) in &patch.assumed {
        names.push(fresh(spec, "presumed", &names));
        lines.push(statement(spec, line, names.last().map(String::as_str)));
    }
    let is_response =
        |clause: &Formula| matches!(Clause::of(clause), Some(Clause::Response { .. }));
    if let (name, false) = pattern(spec)
        && patch.clauses().iter().any(is_response)
    {
        lines.push(String::new());
        lines.push("// Each time that the cause holds, the effect does too, then or later.".into());
        lines.extend(RESPONSE_PATTERN.replacen(PATTERN, &name, 1).lines().map(String::from));
    }
    appended(spec, &lines)
}
