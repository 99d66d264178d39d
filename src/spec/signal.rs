//! Signals, and who sets them.

use super::source::words::is_bare_in_spot;
use super::{
    Comparison, Domain, Formula, Name, Op, Operand, Relation, Variable, VariableId, printable,
    quoted,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SignalId(u32);

impl SignalId {
    pub fn new(index: usize) -> Self {
        SignalId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
}

#[derive(Debug, Clone)]
pub struct Signal {
    /// As SyFCo names it, `r_0`: used in JSON, LTL and HOA.
    pub name: String,
    /// As the source spells it, `r[0]`: used in text and TLSF.
    pub spelling: String,
    pub role: Role,
}

impl Signal {
    pub fn plain(name: &str, role: Role) -> Self {
        Signal { name: name.into(), spelling: name.into(), role }
    }

    /// From LTL or HOA, where a name can be any text. Reports quote it unless it is a plain word.
    pub fn arbitrary(name: &str, role: Role) -> Self {
        let spelling = if is_bare_in_spot(name) { name.into() } else { printable(&quoted(name)) };
        Signal { name: name.into(), spelling, role }
    }
}

/// The language in which formulas are shown to people.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Language {
    /// Also for LTL and HOA. An enumeration is a bus, which requirements keep to its values.
    #[default]
    Tlsf,
    Spectra,
    StructuredSlugs,
    Slugsin,
}

/// The words of a specification: its signals, the variables that they hold, and its definitions.
#[derive(Debug, Clone, Default)]
pub struct Signals {
    signals: Vec<Signal>,
    variables: Vec<Variable>,
    /// The variable of each signal.
    owners: Vec<VariableId>,
    /// The conditions on one step that the file has a name for, each under that name.
    pub definitions: Vec<Formula>,
    pub language: Language,
}

impl Signals {
    /// Adds a Boolean variable.
    pub fn push(&mut self, signal: Signal) -> SignalId {
        let variable = Variable {
            name: signal.name.clone(),
            spelling: signal.spelling.clone(),
            role: signal.role,
            bits: Vec::new(),
            domain: Domain::Boolean,
            is_generated: false,
        };
        self.push_variable(variable, [signal]);
        SignalId::new(self.len() - 1)
    }

    /// Adds `bits` as the bits of `variable`, which has none yet.
    pub fn push_variable(
        &mut self,
        mut variable: Variable,
        bits: impl IntoIterator<Item = Signal>,
    ) -> VariableId {
        let id = VariableId(self.variables.len() as u32);
        for bit in bits {
            variable.bits.push(SignalId::new(self.len()));
            self.signals.push(bit);
            self.owners.push(id);
        }
        self.variables.push(variable);
        id
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> + Clone + use<> {
        (0..self.variables.len() as u32).map(VariableId)
    }

    pub fn owner(&self, id: SignalId) -> VariableId {
        self.owners[id.index()]
    }

    /// Each variable of the formula once, in the order of declaration.
    pub fn variables_of(&self, formula: &Formula) -> Vec<VariableId> {
        let mut all: Vec<_> = formula.signals().into_iter().map(|id| self.owner(id)).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The formula over bits, under the comparison's name unless it is a Boolean's literal.
    pub fn compare(&self, variable: VariableId, relation: Relation, operand: Operand) -> Formula {
        let left = &self[variable];
        let bits = match operand {
            Operand::Value(value) => left.against_value(relation, value),
            Operand::Variable(right) => left.against_variable(relation, &self[right]),
        };
        if left.domain == Domain::Boolean {
            return bits;
        }
        bits.named(Name::Comparison(Comparison { variable, relation, operand }))
    }

    pub fn has_value(&self, variable: VariableId, value: i64) -> Formula {
        self.compare(variable, Relation::Equal, Operand::Value(value))
    }

    /// If it is an enum that can hold nothing but `value` and one other.
    pub fn only_other_value(&self, variable: VariableId, value: i64) -> Option<i64> {
        let variable = &self[variable];
        let is_pair =
            matches!(variable.domain, Domain::Enumeration(_)) && variable.values() == (0..=1);
        (is_pair && self.language != Language::Tlsf).then_some(1 - value)
    }

    /// That the variable has the same value in the next step. It spells out each of the values.
    pub fn unchanged(&self, variable: VariableId) -> Formula {
        if self[variable].domain == Domain::Boolean {
            let now = self.has_value(variable, 1);
            return now.binary(Op::Iff, &now.delayed(1));
        }
        let stays = |value: Formula| Formula::and([value.clone(), value.delayed(1)]);
        let each = self[variable].values().map(|value| stays(self.has_value(variable, value)));
        // TLSF has no word for it.
        match self.language {
            Language::Tlsf => Formula::or(each),
            _ => Formula::or(each).named(Name::Unchanged(variable)),
        }
    }

    /// That an integer does not fall in the next step (if `rises`), or does not rise.
    pub fn never_turning(&self, variable: VariableId, rises: bool) -> Option<Formula> {
        let (relation, symbol) =
            if rises { (Relation::AtLeast, ">=") } else { (Relation::AtMost, "<=") };
        let name = &self[variable].spelling;
        let text = match (&self[variable].domain, self.language) {
            (Domain::Integer { low, high }, Language::Spectra) if high - low > 1 => {
                format!("next({name}) {symbol} {name}")
            }
            (Domain::Integer { low, high }, Language::StructuredSlugs) if high - low > 1 => {
                format!("{name}' {symbol} {name}")
            }
            _ => return None,
        };
        let from = |value: i64| {
            let then = self.compare(variable, relation, Operand::Value(value)).delayed(1);
            Formula::and([self.has_value(variable, value), then])
        };
        let meaning = Formula::or(self[variable].values().map(from));
        Some(meaning.named(Name::Definition { text, meaning: meaning.clone() }))
    }

    /// That the bits of the variable stand for one of its values.
    pub fn in_range(&self, variable: VariableId) -> Formula {
        let values = self[variable].values();
        match self[variable].domain {
            Domain::Boolean => Formula::constant(true),
            Domain::Enumeration(_) => {
                Formula::or(values.map(|value| self.has_value(variable, value)))
            }
            Domain::Integer { high, .. } => self[variable].against_value(Relation::AtMost, high),
        }
    }

    /// What a player cannot help keeping at every step, one formula for each of its variables that
    /// has spare codes. These are rules of the game, not requirements, and TLSF has none.
    pub fn ranges(&self, role: Role) -> Vec<Formula> {
        let has_spare_codes = |variable: &Variable| {
            let values = variable.values();
            u128::from(values.end().abs_diff(*values.start())) + 1 < 1 << variable.bits.len()
        };
        (self.variables())
            .filter(|&id| self.language != Language::Tlsf && self[id].role == role)
            .filter(|&id| has_spare_codes(&self[id]))
            .map(|id| self.in_range(id))
            .collect()
    }

    pub fn len(&self) -> usize {
        self.signals.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = SignalId> + use<> {
        (0..self.len()).map(SignalId::new)
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = SignalId> {
        self.ids().filter(move |&id| self[id].role == role)
    }

    pub fn names(&self, role: Role) -> Vec<&str> {
        self.with_role(role).map(|id| self[id].name.as_str()).collect()
    }

    /// The same signals and variables, each with its spelling changed.
    pub fn respelt(&self, change: &dyn Fn(&str) -> String) -> Signals {
        let mut copy = self.clone();
        let signals = copy.signals.iter_mut().map(|signal| &mut signal.spelling);
        let variables = copy.variables.iter_mut().map(|variable| &mut variable.spelling);
        signals.chain(variables).for_each(|spelling| *spelling = change(spelling));
        copy
    }

    pub fn is_input(&self, id: SignalId) -> bool {
        self[id].role == Role::Input
    }

    /// Whether the source's language can say it: it has no generated variable, and no lone bit of a number.
    pub fn is_plain(&self, formula: &Formula) -> bool {
        let mut is_plain = true;
        formula.descend(&mut |part| {
            match (part.name(), part.op()) {
                (Some(Name::Comparison(_)), _) => {
                    is_plain &= self.variables_of(part).iter().all(|&id| !self[id].is_generated)
                }
                (Some(Name::Definition { meaning, .. }), _) => is_plain &= self.is_plain(meaning),
                (_, Op::Signal(id)) => {
                    is_plain &= !self[self.owner(id)].is_generated
                        && self[self.owner(id)].domain == Domain::Boolean
                }
                _ => return is_plain,
            }
            false
        });
        is_plain || self.language == Language::Tlsf
    }

    /// `level>=3`, as [`Signals::ltl`] quotes it.
    pub fn comparison_named(&self, text: &str) -> Option<Formula> {
        let (left, rest) = text.split_at(text.find(['=', '!', '<', '>'])?);
        let (relation, right) = rest.split_at(rest.find(|c| !"=!<>".contains(c))?);
        let named = |name: &str| {
            self.variables().find(|&id| {
                [&self[id].name, &self[id].spelling].iter().any(|own| *own == name.trim())
            })
        };
        let (variable, right) = (named(left)?, right.trim());
        let (relation, holds) = match relation {
            "=" | "==" | "!=" => (Relation::Equal, relation != "!="),
            "<=" | ">" => (Relation::AtMost, relation == "<="),
            ">=" | "<" => (Relation::AtLeast, relation == ">="),
            _ => return None,
        };
        let is_number = |id: VariableId| matches!(self[id].domain, Domain::Integer { .. });
        let value = match &self[variable].domain {
            Domain::Integer { .. } => right.parse().ok(),
            Domain::Enumeration(values) if relation == Relation::Equal => {
                values.iter().position(|value| value.0 == right).map(|position| position as i64)
            }
            Domain::Enumeration(_) | Domain::Boolean => return None,
        };
        let other = || {
            named(right).filter(|&other| {
                (is_number(variable) && is_number(other))
                    || self[other].domain == self[variable].domain
            })
        };
        Some(
            self.compare(
                variable,
                relation,
                value.map(Operand::Value).or_else(|| other().map(Operand::Variable))?,
            )
            .with_sign(holds),
        )
    }

    pub fn mentions_output(&self, formula: &Formula) -> bool {
        formula.signals().into_iter().any(|id| !self.is_input(id))
    }
}

impl std::ops::Index<SignalId> for Signals {
    type Output = Signal;

    fn index(&self, id: SignalId) -> &Signal {
        &self.signals[id.index()]
    }
}

impl std::ops::Index<VariableId> for Signals {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.index()]
    }
}
