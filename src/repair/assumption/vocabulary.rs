//! The conditions on one step that a clause may be made of.

use rustc_hash::FxHashSet;

use crate::explain::concerned;
use crate::logic::phrase::negated;
use crate::spec::{
    Comparison, Domain, Formula, Name, Op, Operand, Relation, Requirement, Role, SignalId, Signals,
    Spec, VariableId,
};

/// What one atom adds to the cost of a clause. All other costs are smaller, and break ties.
pub const ATOM: usize = 10;
/// For a condition on a variable that the conflict does not mention.
const FOREIGN: usize = 4;
/// A variable with more values is compared only with those that the file compares it with.
const MOST_VALUES: i64 = 12;
const LONGEST_CONDITION: usize = 4;
const MOST_CONDITIONS: usize = 60;

#[derive(Clone)]
pub struct Phrase {
    pub formula: Formula,
    pub cost: usize,
    /// Its first variable.
    pub subject: VariableId,
    /// `None` if it speaks of both players.
    pub role: Option<Role>,
    /// The conflict mentions each of its variables.
    pub is_central: bool,
}

pub struct Vocabulary {
    /// Each with its negation, the cheapest first.
    pub phrases: Vec<Phrase>,
    pub variables: Vec<VariableId>,
    pub central: Vec<VariableId>,
    /// For each variable, how the words of its name start.
    stems: Vec<Vec<String>>,
}

/// `doorOpen` and `door_closed` share `door`.
fn stems(name: &str) -> Vec<String> {
    const STEM: usize = 4;
    let mut words = vec![String::new()];
    let mut is_after_lower = false;
    for c in name.chars() {
        if !c.is_alphabetic() || (c.is_uppercase() && is_after_lower) {
            words.push(String::new());
        }
        let word = words.last_mut().filter(|word| c.is_alphabetic() && word.len() < STEM);
        word.into_iter().for_each(|word| word.extend(c.to_lowercase()));
        is_after_lower = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

/// For a comparison that cuts the range of an integer in two: the last value of the lower part.
fn split_of(signals: &Signals, atom: &Formula) -> Option<(VariableId, i64)> {
    let Some(&Name::Comparison(Comparison { variable, relation, operand: Operand::Value(value) })) =
        atom.name()
    else {
        return None;
    };
    let Domain::Integer { low, high } = signals[variable].domain else { return None };
    match relation {
        _ if high - low < 2 => None,
        Relation::AtMost => Some((variable, value)),
        Relation::AtLeast => Some((variable, value - 1)),
        Relation::Equal if value == low => Some((variable, low)),
        Relation::Equal => (value == high).then_some((variable, high - 1)),
    }
}

impl Vocabulary {
    /// `hints` are further formulas whose conditions may be used.
    pub fn new(
        spec: &Spec,
        core: &[Requirement],
        allowed: &[SignalId],
        hints: &[Formula],
    ) -> Vocabulary {
        let signals = &spec.signals;
        let central = if core.is_empty() {
            signals.variables().collect()
        } else {
            concerned(spec, &Vec::from_iter(core))
        };
        let allowed: FxHashSet<SignalId> = allowed.iter().copied().collect();
        let variables: Vec<VariableId> =
            signals.variables().filter(|&id| allowed.contains(&signals[id].bits[0])).collect();
        let mut atoms = Vec::new();
        for &id in &variables {
            let (low, high) = signals[id].values().into_inner();
            match signals[id].domain {
                Domain::Integer { .. } if high - low >= MOST_VALUES => {
                    atoms.push(signals.has_value(id, low))
                }
                Domain::Boolean => atoms.push(signals.has_value(id, 1)),
                _ => atoms.extend((low..=high).map(|value| signals.has_value(id, value))),
            }
        }
        let is_two_valued = |atom: &Formula| match (atom.name(), atom.args()) {
            (Some(Name::Comparison(comparison)), _) => {
                signals[comparison.variable].values().count() == 2
            }
            _ => false,
        };
        let (mut conditions, mut seen) = (Vec::new(), FxHashSet::default());
        let rest = spec.requirements().iter();
        let written = core.iter().chain(rest).map(|one| &one.body);
        for formula in hints.iter().chain(written).chain(&signals.definitions) {
            formula.visit_as_written(&mut |part| {
                let is_condition =
                    part.is_boolean() && (part.is_atom() || matches!(part.op(), Op::And | Op::Or));
                if is_condition
                    && part.length() <= LONGEST_CONDITION
                    && seen.insert(part.clone())
                    && signals.is_plain(part)
                    && part.signals().iter().all(|id| allowed.contains(id))
                {
                    match part.name() {
                        Some(Name::Comparison(_)) => atoms.push(part.clone()),
                        _ if matches!(part.op(), Op::Signal(_)) => {}
                        _ => conditions.push(part.clone()),
                    }
                }
            });
        }
        // A condition that is a whole invariant always holds, and so says nothing.
        conditions.retain(|condition| {
            spec.requirements()
                .iter()
                .all(|one| one.body != *condition || !one.section.is_invariant())
        });
        // The file's spelling comes later, and wins.
        let mut splits = FxHashSet::default();
        atoms.reverse();
        atoms.retain(|atom| split_of(signals, atom).is_none_or(|split| splits.insert(split)));
        atoms.reverse();
        // A definition that only names a comparison takes its place.
        conditions.retain(|condition| {
            let Some(Name::Definition { meaning, .. }) = condition.name() else { return true };
            let is_alias = atoms.contains(meaning) && meaning.name().is_some();
            for atom in atoms.iter_mut().filter(|atom| is_alias && *atom == meaning) {
                *atom = condition.clone();
            }
            !is_alias
        });
        conditions.truncate(MOST_CONDITIONS);
        let phrase = |formula: Formula| {
            let mentioned = signals.variables_of(&formula);
            let role = signals[mentioned[0]].role;
            let is_central = mentioned.iter().all(|id| central.contains(id));
            let is_named = matches!(
                formula.under(Op::Not).unwrap_or(&formula).name(),
                Some(Name::Definition { .. })
            );
            // People speak of the ends of a range, and of the values that their file names.
            let is_arbitrary = match formula.under(Op::Not).unwrap_or(&formula) {
                atom if seen.contains(atom) => false,
                atom => matches!((atom.name(), &signals[mentioned[0]].domain),
                    (Some(Name::Comparison(Comparison { operand: Operand::Value(value), .. })), Domain::Integer { .. })
                    if signals[mentioned[0]].values().contains(&(value - 1)) && signals[mentioned[0]].values().contains(&(value + 1))),
            };
            Phrase {
                cost: ATOM * formula.length()
                    + FOREIGN * usize::from(is_arbitrary)
                    + if is_central { 0 } else { FOREIGN }
                    + usize::from(is_named),
                role: mentioned.iter().all(|&id| signals[id].role == role).then_some(role),
                subject: mentioned[0],
                is_central,
                formula,
            }
        };
        let mut seen = FxHashSet::default();
        let both = |one: &Formula| [Some(one.clone()), (!is_two_valued(one)).then(|| negated(one))];
        let all = atoms.iter().chain(&conditions).flat_map(both).flatten();
        let mut phrases: Vec<Phrase> = all
            .filter(|one| one.as_const().is_none() && seen.insert(one.clone()))
            .map(phrase)
            .collect();
        phrases.sort_by_key(|phrase| phrase.cost);
        let stems = signals.variables().map(|id| stems(&signals[id].spelling)).collect();
        Vocabulary { phrases, variables, central, stems }
    }

    /// Whether two different variables have a word in common.
    pub fn are_kin(&self, one: VariableId, other: VariableId) -> bool {
        one != other
            && self.stems[one.index()].iter().any(|stem| self.stems[other.index()].contains(stem))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Phrase> + Clone {
        self.phrases.iter().filter(|phrase| phrase.role == Some(Role::Input))
    }
}
