//! Clauses that differ only in an index, as one line.

use crate::read::bus_widths;
use crate::spec::{
    Comparison, Formula, Language, Name, Op, Operand, Section, Signals, Spec, VariableId,
};

/// What a person reads as one assumption.
#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    /// One clause, or for a family the clause of each index from 0 on.
    pub clauses: Vec<Formula>,
    pub family: Option<Family>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Family {
    /// A name for the index that the file does not use.
    pub index: String,
    /// The number of indices, as the file writes it.
    pub bound: String,
}

/// The array of a variable with one index, and that index.
fn element(signals: &Signals, id: VariableId) -> Option<(&str, usize)> {
    let (array, indices) = signals[id].element()?;
    (indices.len() == 1 && matches!(signals.language, Language::Tlsf | Language::Spectra))
        .then_some((array, indices[0]))
}

fn elements<'s>(signals: &'s Signals, array: &'s str) -> impl Iterator<Item = VariableId> + 's {
    signals
        .variables()
        .filter(move |&id| element(signals, id).is_some_and(|(name, _)| name == array))
}

/// The clause at each index, if all its elements have one index and arrays of one length.
pub fn lifted(signals: &Signals, clause: &Formula) -> Option<Vec<Formula>> {
    let used: Vec<(&str, usize)> =
        signals.variables_of(clause).into_iter().filter_map(|id| element(signals, id)).collect();
    let length = |array: &str| elements(signals, array).count();
    let (count, own) = used.first().map(|&(array, index)| (length(array), index))?;
    if count < 2 || used.iter().any(|&(array, index)| index != own || length(array) != count) {
        return None;
    }
    let at = |index: usize| {
        let moved = |id: VariableId| match element(signals, id) {
            Some((array, _)) => elements(signals, array).nth(index),
            None => Some(id),
        };
        renamed(signals, clause, &moved)
    };
    (0..count).map(at).collect()
}

/// The formula about other variables of the same types. A definition cannot be moved.
pub fn renamed(
    signals: &Signals,
    formula: &Formula,
    moved: &dyn Fn(VariableId) -> Option<VariableId>,
) -> Option<Formula> {
    Some(match (formula.name(), formula.op()) {
        (Some(&Name::Comparison(Comparison { variable, relation, operand })), _) => {
            let operand = match operand {
                Operand::Variable(other) => Operand::Variable(moved(other)?),
                Operand::Value(_) => operand,
            };
            signals.compare(moved(variable)?, relation, operand)
        }
        (Some(&Name::Unchanged(variable)), _) => signals.unchanged(moved(variable)?),
        (Some(Name::Definition { .. }), _) => {
            let is_fixed = |id: &VariableId| moved(*id) == Some(*id);
            signals.variables_of(formula).iter().all(is_fixed).then(|| formula.clone())?
        }
        (Some(Name::Window { first, last, all, body }), _) => {
            renamed(signals, body, moved)?.within(*first, *last, *all)
        }
        (None, Op::Signal(id)) => {
            let bit = signals[signals.owner(id)].bits.iter().position(|&bit| bit == id)?;
            Formula::signal(signals[moved(signals.owner(id))?].bits[bit])
        }
        (None, op) => {
            let args = formula.args().iter().map(|arg| renamed(signals, arg, moved));
            Formula::new(op, args.collect::<Option<_>>()?)
        }
    })
}

/// The same clauses, with each whole family as one line.
pub fn lines(spec: &Spec, clauses: &[Formula]) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for clause in clauses {
        if lines.iter().any(|line| line.clauses.contains(clause)) {
            continue;
        }
        let whole =
            lifted(&spec.signals, clause).filter(|all| all.iter().all(|one| clauses.contains(one)));
        lines.push(match whole {
            Some(clauses) => Line { family: Some(family(spec, &clauses)), clauses },
            None => Line { clauses: vec![clause.clone()], family: None },
        });
    }
    lines
}

fn family(spec: &Spec, clauses: &[Formula]) -> Family {
    let signals = &spec.signals;
    let is_free = |name: &String| {
        let is_declared = |id: VariableId| signals[id].spelling.split('[').next() == Some(name);
        let defines = |line: &str| {
            line.trim_start()
                .strip_prefix(name.as_str())
                .is_some_and(|rest| rest.trim_start().starts_with(['=', '(', ':']))
        };
        let is_constant = |item: &str| item.trim() == name;
        !signals.variables().any(is_declared)
            && !spec.source.text.split([';', '{', '\n']).any(defines)
            && !spec.source.text.split(['{', ',', '}']).any(is_constant)
    };
    let names =
        ["i", "j", "k"].map(String::from).into_iter().chain((1..).map(|n: usize| format!("i{n}")));
    let arrays: Vec<&str> = signals
        .variables_of(&clauses[0])
        .into_iter()
        .filter_map(|id| Some(element(signals, id)?.0))
        .collect();
    let written = bus_widths(spec).into_iter().find(|(bus, _)| arrays.contains(&bus.as_str()));
    let bound = written.map_or(clauses.len().to_string(), |(_, width)| width);
    Family { index: names.into_iter().find(is_free).unwrap_or_default(), bound }
}

impl Line {
    /// The words for its first clause, in which a family's index has its name.
    pub fn words(&self, signals: &Signals) -> Signals {
        match &self.family {
            Some(Family { index, .. }) => {
                // An element of a matrix is the same in every clause of a family.
                signals.respelt(&|name| match name.matches('[').count() {
                    1 => name.replace("[0]", &format!("[{index}]")),
                    _ => name.into(),
                })
            }
            None => signals.clone(),
        }
    }

    /// As an entry of `section`, in TLSF.
    pub fn text(&self, signals: &Signals, section: Section) -> String {
        let clause = &self.clauses[0];
        let body = clause.under(Op::Always).filter(|_| section.is_invariant()).unwrap_or(clause);
        let text = self.words(signals).text(body);
        let Some(Family { index, bound }) = &self.family else { return text };
        match body.args().len() > 1 && body.name().is_none() {
            true => format!("&&[0 <= {index} < {bound}] ({text})"),
            false => format!("&&[0 <= {index} < {bound}] {text}"),
        }
    }
}
