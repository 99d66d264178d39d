//! The conditions on one step that a clause may be made of.

use rustc_hash::FxHashSet;

use crate::explain::{Core, awaits_something, concerned, polarities, together};
use crate::logic::phrase::negated;
use crate::logic::undelayed;
use crate::repair::order::{ATOM, ODDITY};
use crate::spec::{
    Comparison, Domain, Formula, Name, Op, Operand, Origin, Relation, Requirement, Role, SignalId,
    Signals, Spec, VariableId,
};
use crate::write::Unnameable;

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
    /// The input literals that make the lines of the conflict easier to keep, and never harder.
    pub calm: Vec<Formula>,
    /// The first and last steps of the bounds that an `F` may get.
    pub windows: Vec<(usize, usize)>,
    permitted: FxHashSet<SignalId>,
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

/// Which outputs could have a hand in which inputs.
pub struct Influence<'s> {
    signals: &'s Signals,
    /// The variables of the conflict. Where no lines clash, they are all the variables.
    central: Vec<VariableId>,
    /// The variables of each declared assumption.
    declared: Vec<Vec<VariableId>>,
}

impl<'s> Influence<'s> {
    pub fn new(spec: &'s Spec, lines: &[&Requirement]) -> Self {
        let signals = &spec.signals;
        let central =
            if lines.len() > 1 { concerned(spec, lines) } else { signals.variables().collect() };
        let declared = spec.assumptions().into_iter().map(|one| concerned(spec, &[one])).collect();
        Influence { signals, central, declared }
    }

    /// An output that is not in the conflict, is not named like one of the inputs among `variables`,
    /// and is in no declared assumption with one of those or of the conflict's.
    pub fn is_unrelated(&self, id: SignalId, variables: &[VariableId]) -> bool {
        let (signals, output) = (self.signals, self.signals.owner(id));
        let is_input = |id: &&VariableId| signals[**id].role == Role::Input;
        let is_named_like = |input: &VariableId| {
            let words = stems(&signals[*input].spelling);
            stems(&signals[output].spelling).iter().any(|stem| words.contains(stem))
        };
        let is_declared_with = |input: &VariableId| {
            self.declared.iter().any(|all| all.contains(input) && all.contains(&output))
        };
        signals[output].role == Role::Output
            && !self.central.contains(&output)
            && !variables.iter().filter(is_input).any(is_named_like)
            && !variables.iter().chain(&self.central).filter(is_input).any(is_declared_with)
    }

    /// The same for all the inputs of the conflict.
    pub fn is_foreign(&self, id: SignalId) -> bool {
        self.is_unrelated(id, &self.central)
    }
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

/// The variables of the conflict, and those of each line that shares one with it.
fn neighbourhood(spec: &Spec, central: &[VariableId]) -> FxHashSet<VariableId> {
    let stated = spec.requirements().iter().filter(|one| one.origin != Origin::Definition);
    let each = stated.map(|line| concerned(spec, &[line]));
    let near = each.filter(|variables| variables.iter().any(|id| central.contains(id)));
    near.flatten().chain(central.iter().copied()).collect()
}

/// The windows and delays of the lines, each also from the step of its trigger on, and short ones.
fn windows(lines: &[&Requirement]) -> Vec<(usize, usize)> {
    let mut found = vec![(0, 2), (1, 2), (1, 3)];
    together(lines).visit_as_written(&mut |part| {
        let (delay, rest) = undelayed(part);
        match (part.name(), rest.name()) {
            (Some(&Name::Window { first, last, .. }), _) => {
                found.extend([(first, last), (0, last), (0, last - first)])
            }
            (None, None) if delay > 0 => found.push((0, delay)),
            _ => {}
        }
    });
    found.sort_unstable();
    found.dedup();
    found
}

impl Vocabulary {
    /// Assumptions may mention only `allowed` signals.
    pub fn new(spec: &Spec, core: &Core, allowed: &[SignalId]) -> Vocabulary {
        let (signals, lines, unnameable) = (&spec.signals, core.lines(), Unnameable::of(spec));
        let central =
            if lines.is_empty() { signals.variables().collect() } else { concerned(spec, &lines) };
        let near = neighbourhood(spec, &central);
        let permitted: FxHashSet<SignalId> = allowed.iter().copied().collect();
        let allowed: FxHashSet<SignalId> =
            allowed.iter().copied().filter(|&id| near.contains(&signals.owner(id))).collect();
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
        let written = lines.iter().copied().chain(rest).map(|one| &one.body);
        for formula in written.chain(&signals.definitions) {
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
            // People speak of the ends of a range, and of the values that their file names.
            let is_arbitrary = match formula.under(Op::Not).unwrap_or(&formula) {
                atom if seen.contains(atom) => false,
                atom => matches!((atom.name(), &signals[mentioned[0]].domain),
                    (Some(Name::Comparison(Comparison { operand: Operand::Value(value), .. })), Domain::Integer { .. })
                    if signals[mentioned[0]].values().contains(&(value - 1)) && signals[mentioned[0]].values().contains(&(value + 1))),
            };
            Phrase {
                cost: ATOM * formula.length()
                    + ODDITY * (usize::from(is_arbitrary) + usize::from(!is_central)),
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
            .filter(|one| {
                one.as_const().is_none() && !unnameable.occurs_in(one) && seen.insert(one.clone())
            })
            .map(phrase)
            .collect();
        phrases.sort_by_key(|phrase| phrase.cost);
        let stems = signals.variables().map(|id| stems(&signals[id].spelling)).collect();
        // That a request stays away is no answer to it.
        let owed = |line: &Requirement| {
            let rule = line.body.under(Op::Always).unwrap_or(&line.body);
            polarities(if awaits_something(line) {
                rule.operands(Op::Implies).last().unwrap_or(rule)
            } else {
                rule
            })
        };
        let wanted = Vec::from_iter(lines.iter().flat_map(|line| owed(line)));
        let mut calm = Vec::new();
        for (atom, sign) in
            wanted.iter().filter(|(atom, sign)| !wanted.contains(&(atom.clone(), !sign)))
        {
            let literal = atom.with_sign(*sign);
            let is_known =
                phrases.iter().any(|one| one.formula == literal && one.role == Some(Role::Input));
            calm.extend((is_known && !calm.contains(&literal)).then_some(literal));
        }
        Vocabulary { phrases, variables, central, calm, windows: windows(&lines), permitted, stems }
    }

    /// Whether the user lets an assumption mention all of its signals.
    pub fn may_mention(&self, formula: &Formula) -> bool {
        formula.signals().iter().all(|id| self.permitted.contains(id))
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
