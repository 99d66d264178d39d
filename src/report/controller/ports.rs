//! The inputs and outputs of a controller, with the elements of an array together.

use super::commented;
use crate::spec::{Domain, Role, Spec, Variable};

pub struct Port<'s> {
    /// As the source spells it, without an index.
    pub name: &'s str,
    /// They have one role and one domain.
    pub elements: Vec<&'s Variable>,
    pub is_array: bool,
}

impl<'s> Port<'s> {
    pub fn role(&self) -> Role {
        self.elements[0].role
    }

    pub fn domain(&self) -> &'s Domain {
        &self.elements[0].domain
    }

    /// The range of a number, and the name in the source if `identifier` is not that.
    pub fn remark(&self, identifier: &str) -> Option<String> {
        let range = match self.domain() {
            Domain::Integer { low, high } => Some(format!("from {low} to {high}")),
            _ => None,
        };
        let origin = (identifier != self.name)
            .then(|| format!("in the specification: {}", commented(self.name)));
        Some(range.into_iter().chain(origin).collect::<Vec<_>>().join("; "))
            .filter(|text| !text.is_empty())
    }

    /// Each element with `access`, which names the port, and its index if it has one.
    pub fn each(&self, access: &str) -> Vec<(&'s Variable, String)> {
        let indexed = |(index, &element): (usize, &&'s Variable)| {
            (element, if self.is_array { format!("{access}[{index}]") } else { access.into() })
        };
        self.elements.iter().enumerate().map(indexed).collect()
    }
}

/// Inputs first. An array has one index, and elements of which `may_be_array` approves.
pub fn ports<'s>(spec: &'s Spec, may_be_array: fn(&Domain) -> bool) -> Vec<Port<'s>> {
    let variables = spec.signals.variables().map(|id| &spec.signals[id]);
    let mut ports: Vec<Port> = Vec::new();
    for variable in variables.filter(|one| one.role == Role::Input || !one.is_generated) {
        let element = variable.element().filter(|_| may_be_array(&variable.domain));
        let follows = |port: &&mut Port| {
            port.is_array
                && element.as_ref().is_some_and(|(array, at)| {
                    (*array, &at[..]) == (port.name, &[port.elements.len()])
                })
                && (port.role(), port.domain()) == (variable.role, &variable.domain)
        };
        if let Some(port) = ports.iter_mut().rev().find(follows) {
            port.elements.push(variable);
            continue;
        }
        let array = element.filter(|(_, at)| at[..] == [0]).map(|(array, _)| array);
        ports.push(Port {
            name: array.unwrap_or(&variable.name),
            elements: vec![variable],
            is_array: array.is_some(),
        });
    }
    ports.sort_by_key(|port| port.role() == Role::Output);
    ports
}

/// The values of an enum in whose code this bit is high.
pub fn values_with_bit(variable: &Variable, place: usize) -> Vec<usize> {
    let Domain::Enumeration(values) = &variable.domain else { return Vec::new() };
    (0..values.len()).filter(|&value| values[value].1[0][place] == Some(true)).collect()
}

/// That `bits` hold one of the codes of an enum's value. `words` are not, and, or, and true.
pub fn has_code(
    codes: &[Vec<Option<bool>>],
    bits: &[String],
    [not, and, or, truth]: [&str; 4],
) -> String {
    let literal = |(bit, value): (&String, &Option<bool>)| {
        value.map(|value| format!("{}{bit}", if value { "" } else { not }))
    };
    let code = |code: &Vec<Option<bool>>| match Vec::from_iter(
        bits.iter().zip(code).filter_map(literal),
    ) {
        all if all.is_empty() => truth.to_string(),
        all if all.len() > 1 && codes.len() > 1 => format!("({})", all.join(and)),
        all => all.join(and),
    };
    codes.iter().map(code).collect::<Vec<_>>().join(or)
}
