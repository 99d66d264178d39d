//! One Python module with type annotations, which imports only from the standard library.

use super::names::Names;
use super::netlist::{Netlist, Syntax, bit_name};
use super::ports::{Port, has_code, ports, values_with_bit};
use super::preamble;
use crate::control::Watched;
use crate::spec::{Domain, Role, Spec, Variable};

/// The keywords, and the names that the module itself uses.
const RESERVED: &str = "assumption_broken False None True and as assert async await break class \
    continue def del elif else except finally for from global if import in is lambda nonlocal not or \
    pass raise return try while with yield bool int tuple Enum Inputs Outputs Sequence State \
    ValueError dataclass";

const SYNTAX: Syntax = Syntax {
    not: "not ",
    and: " and ",
    or: " or ",
    truths: ["False", "True"],
    choice: |condition, high, low| format!("{high} if {condition} else {low}"),
    state: "state.",
};

const USAGE: [&str; 1] =
    ["Call `state = init()` once, and then `step(state, Inputs(...))` for each step."];

/// A port with the names that it has in Python.
struct Field<'s> {
    port: Port<'s>,
    name: String,
    type_name: String,
    /// For an enum, the member of each value.
    members: Vec<String>,
}

impl Field<'_> {
    fn declaration(&self) -> String {
        let (own, length) = (&self.type_name, self.port.elements.len());
        let (shape, count) = match (self.port.is_array, self.port.role()) {
            (false, _) => (own.clone(), None),
            (true, Role::Input) => (format!("Sequence[{own}]"), Some(format!("{length} of them"))),
            (true, Role::Output) => {
                (format!("tuple[{own}, ...]"), Some(format!("{length} of them")))
            }
        };
        let remarks: Vec<String> = count.into_iter().chain(self.port.remark(&self.name)).collect();
        format!(
            "    {}: {shape}{}{}\n",
            self.name,
            if remarks.is_empty() { "" } else { "  # " },
            remarks.join("; ")
        )
    }

    /// The lines that refuse an input which is no value of its type.
    fn check(&self, value: &str) -> String {
        let (is_stray, expected) = match self.port.domain() {
            Domain::Boolean => (format!("{value} not in (False, True)"), "False or True".into()),
            Domain::Integer { low, high } => {
                (format!("not {low} <= {value} <= {high}"), format!("from {low} to {high}"))
            }
            Domain::Enumeration(_) => (
                format!("not isinstance({value}, {})", self.type_name),
                format!("a {}", self.type_name),
            ),
        };
        format!("    if {is_stray}:\n        raise ValueError(\"{value} must be {expected}\")\n")
    }

    /// One bit of the code of an input.
    fn bit(&self, variable: &Variable, value: &str, place: usize) -> String {
        match variable.domain {
            Domain::Boolean => format!("bool({value})"),
            Domain::Integer { low: 0, .. } => format!("bool({value} >> {place} & 1)"),
            Domain::Integer { low, .. } => {
                format!(
                    "bool(({value} {} {}) >> {place} & 1)",
                    if low < 0 { '+' } else { '-' },
                    low.unsigned_abs()
                )
            }
            Domain::Enumeration(_) => {
                let members = values_with_bit(variable, place)
                    .into_iter()
                    .map(|index| self.members[index].as_str());
                match Vec::from_iter(members)[..] {
                    [only] => format!("{value} is {only}"),
                    ref all => format!("{value} in ({})", all.join(", ")),
                }
            }
        }
    }

    /// The value of an output, from the names of its bits.
    fn value(&self, bits: &[String]) -> String {
        match self.port.domain() {
            Domain::Boolean => bits[0].clone(),
            Domain::Integer { low, .. } => {
                let terms = bits
                    .iter()
                    .enumerate()
                    .map(|(place, bit)| format!("{} * {bit}", 1u64 << place));
                (*low != 0)
                    .then(|| low.to_string())
                    .into_iter()
                    .chain(terms)
                    .collect::<Vec<_>>()
                    .join(" + ")
            }
            Domain::Enumeration(values) => {
                let words = [SYNTAX.not, SYNTAX.and, SYNTAX.or, "True"];
                let later = values.iter().zip(&self.members).skip(1);
                let choices = later.map(|(value, member)| {
                    format!("{member} if {}\n            else ", has_code(&value.1, bits, words))
                });
                format!(
                    "(\n            {}{}\n        )",
                    choices.collect::<String>(),
                    self.members[0]
                )
            }
        }
    }
}

/// The fields, and the classes of their enums.
fn fields<'s>(spec: &'s Spec, names: &mut Names) -> (Vec<Field<'s>>, String) {
    let (ports, mut enums) = (ports(spec, |_| true), String::new());
    let identifiers = names.each(&ports.iter().map(|port| port.name).collect::<Vec<_>>());
    let field = |(port, name): (Port<'s>, String)| {
        let (type_name, members) = match port.domain() {
            Domain::Boolean => ("bool".into(), Vec::new()),
            Domain::Integer { .. } => ("int".into(), Vec::new()),
            Domain::Enumeration(values) => {
                let capital = |word: &str| {
                    word.get(..1).unwrap_or("").to_uppercase() + word.get(1..).unwrap_or("")
                };
                let class = names.fresh(&name.split('_').map(capital).collect::<String>());
                let own = Names::new(&format!("{RESERVED} name value mro"))
                    .each(&values.iter().map(|value| &*value.0).collect::<Vec<_>>());
                enums += &format!("class {class}(Enum):\n");
                enums.extend(
                    own.iter()
                        .enumerate()
                        .map(|(index, member)| format!("    {member} = {index}\n")),
                );
                enums += "\n\n";
                let members = own.iter().map(|member| format!("{class}.{member}")).collect();
                (class, members)
            }
        };
        Field { port, name, type_name, members }
    };
    (ports.into_iter().zip(identifiers).map(field).collect(), enums)
}

pub fn write(spec: &Spec, watched: &Watched) -> String {
    let (fields, enums) = fields(spec, &mut Names::new(RESERVED));
    let classes: Vec<&str> = fields.iter().map(|field| field.type_name.as_str()).collect();
    let mut locals =
        Names::new(&format!("{RESERVED} inputs state isinstance {}", classes.join(" ")));
    let signals: Vec<String> =
        spec.signals.ids().map(|id| locals.fresh(&bit_name(spec, id))).collect();
    let Netlist { definitions, latches, alarms, was_broken, is_read } =
        Netlist::new(spec, watched, &SYNTAX, &signals, &mut locals);

    let [mut inputs, mut outputs, mut checks, mut reads, mut results] =
        [(); 5].map(|()| String::new());
    for field in &fields {
        let bits = |variable: &Variable| {
            Vec::from_iter(variable.bits.iter().map(|bit| signals[bit.index()].clone()))
        };
        if field.port.role() == Role::Output {
            outputs += &field.declaration();
            let values: Vec<String> =
                field.port.elements.iter().map(|element| field.value(&bits(element))).collect();
            let value = if field.port.is_array {
                format!("({},)", values.join(", "))
            } else {
                values.concat()
            };
            results += &format!("        {}={value},\n", field.name);
            continue;
        }
        inputs += &field.declaration();
        for (variable, access) in field.port.each(&format!("inputs.{}", field.name)) {
            checks += &field.check(&access);
            for (place, bit) in
                variable.bits.iter().enumerate().filter(|one| is_read[one.1.index()])
            {
                reads += &format!(
                    "    {} = {}\n",
                    signals[bit.index()],
                    field.bit(variable, &access, place)
                );
            }
        }
    }
    let mut text = preamble(spec, "#", &USAGE) + "\n";
    text.extend(inputs.contains("Sequence[").then_some("from collections.abc import Sequence\n"));
    text += "from dataclasses import dataclass\n";
    text.extend((!enums.is_empty()).then_some("from enum import Enum\n"));
    let inputs = if inputs.is_empty() { "    pass\n" } else { &inputs };
    text += &format!("\n\n{enums}@dataclass(frozen=True)\nclass Inputs:\n{inputs}\n\n");
    text += &format!(
        "@dataclass(frozen=True)\nclass Outputs:\n{outputs}    assumption_broken: bool\n\n\n@dataclass\nclass State:\n"
    );
    text.extend(
        latches
            .iter()
            .map(|latch| &latch.0)
            .chain([&was_broken])
            .map(|name| format!("    {name}: bool = False\n")),
    );
    text += "\n\ndef init() -> State:\n    \"\"\"The state before the first step.\"\"\"\n    return State()\n\n\n";
    text += "def step(state: State, inputs: Inputs) -> Outputs:\n    \"\"\"Takes one step, and moves `state` on.\"\"\"\n";
    text += &format!("{checks}{reads}\n");
    for definition in definitions {
        text.extend(definition.comment.map(|comment| format!("    # {comment}\n")));
        text += &format!("    {} = {}\n", definition.name, definition.value);
    }
    // Every next value is worked out before any of the state changes.
    let nexts: Vec<String> =
        latches.iter().map(|latch| locals.fresh(&format!("next_{}", latch.0))).collect();
    text.extend(
        latches.iter().zip(&nexts).map(|(latch, next)| format!("    {next} = {}\n", latch.1)),
    );
    text += "\n";
    text.extend(
        latches.iter().zip(&nexts).map(|(latch, next)| format!("    state.{} = {next}\n", latch.0)),
    );
    text.extend(alarms.iter().map(|alarm| format!("    state.{was_broken} |= {alarm}\n")));
    text + &format!(
        "    return Outputs(\n{results}        assumption_broken=state.{was_broken},\n    )\n"
    )
}
