//! Parameters, definitions and signals, entered into the scope.

use rustc_hash::FxHashMap;

use super::ast::{Declaration, Enumeration, File, Name, Shape};
use super::scope::{Meaning, Scope};
use super::value::{Bus, Value};
use crate::read::cursor::Read;
use crate::spec::{
    Diagnostic, Domain, Formula, Requirement, Role, Section, Signal, SignalId, Span, Variable,
    limits,
};

/// Returns the place of each default that `overrides` replaces, with its new value.
pub fn globals<'f, 's>(
    scope: &mut Scope<'f, 's>,
    file: &'f File<'s>,
    overrides: &[(String, u32)],
) -> Read<Vec<(Span, u32)>> {
    for definition in file.parameters.iter().chain(&file.definitions) {
        scope.declare(definition.name, Meaning::Definition(definition))?;
    }
    for enumeration in &file.enumerations {
        scope.declare(enumeration.name, Meaning::Enumeration)?;
        for (name, patterns) in &enumeration.values {
            scope.declare(
                *name,
                Meaning::Value(Value::Patterns(name.text, patterns.as_slice().into())),
            )?;
        }
    }
    for declaration in &file.declarations {
        scope.declare(declaration.name, Meaning::Pending)?;
    }
    let mut replaced: Vec<(Span, u32)> = Vec::new();
    for (name, value) in overrides {
        let parameter = file.parameters.iter().find(|parameter| parameter.name.text == name);
        let parameter = parameter.ok_or_else(|| unknown_parameter(scope, file, name))?;
        scope.settle(parameter.name, Value::Number((*value).into()));
        let default = parameter.cases[0].1.span;
        replaced.retain(|(span, _)| *span != default);
        replaced.push((default, *value));
    }
    Ok(replaced)
}

fn unknown_parameter(scope: &Scope, file: &File, name: &str) -> Diagnostic {
    let names: Vec<&str> = file.parameters.iter().map(|parameter| parameter.name.text).collect();
    let message = format!("-p sets `{name}`, but the file has no such parameter");
    match file.parameters.first() {
        Some(first) => (scope.error(first.name.span, message))
            .help(format!("its parameters are `{}`", names.join("`, `")))
            .suggest(name, names),
        None => scope.error(Span::default(), message).help("it has no parameters at all"),
    }
}

#[derive(Default)]
pub struct Declared<'s> {
    /// The declaration of each signal.
    pub origins: Vec<Name<'s>>,
    /// That each typed bus holds one of its values.
    pub requirements: Vec<Requirement>,
    /// The spelling and the declaration of the signal that has each name.
    taken: FxHashMap<String, (String, Span)>,
}

pub fn signals<'s>(scope: &mut Scope<'_, 's>, file: &File<'s>) -> Read<Declared<'s>> {
    let mut declared = Declared::default();
    for declaration in &file.declarations {
        let (name, role) = (declaration.name, declaration.role);
        let value = match &declaration.shape {
            Shape::Single => {
                let signal = declared.admit(scope, name, Signal::plain(name.text, role))?;
                Value::Formula(Formula::signal(scope.signals.push(signal)))
            }
            Shape::Bus(width) => {
                let count = scope.number(width)?;
                let negative =
                    |_| scope.error(width.span, format!("a bus cannot have {count} signals"));
                let width = usize::try_from(count).map_err(negative)?;
                Value::Bus(declared.add_bus(scope, declaration, width, None)?)
            }
            Shape::Typed(type_name) => {
                let enumeration = enumeration(scope, file, *type_name)?;
                let patterns: Vec<&str> =
                    enumeration.values.iter().flat_map(|(_, patterns)| patterns).copied().collect();
                scope.spend(patterns.len() * enumeration.width, name.span)?;
                let domain = domain(enumeration);
                let bus = declared.add_bus(scope, declaration, enumeration.width, domain)?;
                if !cover_everything(&patterns, bus.width) {
                    let section =
                        if role == Role::Input { Section::Require } else { Section::Assert };
                    let in_range = match bus.variable {
                        Some(variable) => scope.signals.in_range(variable),
                        None => bus.holds(&patterns),
                    };
                    let span = type_name.span.to(name.span);
                    declared.requirements.push(Requirement::new(section, in_range, span));
                }
                Value::Bus(bus)
            }
        };
        scope.settle(name, value);
    }
    Ok(declared)
}

fn enumeration<'f, 's>(scope: &Scope, file: &'f File<'s>, name: Name) -> Read<&'f Enumeration<'s>> {
    file.enumerations.iter().find(|enumeration| enumeration.name.text == name.text).ok_or_else(
        || {
            (scope.error(name.span, format!("`{}` is not an enumeration", name.text)))
                .help("is a `;` missing after it?")
                .suggest(
                    name.text,
                    file.enumerations.iter().map(|enumeration| enumeration.name.text),
                )
        },
    )
}

/// `None` if a code has two names, or there are too many to tell: the bus is then shown as bits.
fn domain(enumeration: &Enumeration) -> Option<Domain> {
    const WIDEST: usize = 32;
    const MOST_PATTERNS: usize = 1_024;
    let patterns: Vec<(usize, &str)> = (enumeration.values.iter().enumerate())
        .flat_map(|(value, (_, patterns))| patterns.iter().map(move |&pattern| (value, pattern)))
        .collect();
    let clash = |&(value, pattern): &(usize, &str), &(other_value, other): &(usize, &str)| {
        let agree = |(a, b)| a == b || a == b'*' || b == b'*';
        value != other_value && pattern.bytes().zip(other.bytes()).all(agree)
    };
    if enumeration.width > WIDEST
        || patterns.len() > MOST_PATTERNS
        || (0..patterns.len()).any(|at| patterns[..at].iter().any(|p| clash(p, &patterns[at])))
    {
        return None;
    }
    let bits = |pattern: &&str| pattern.chars().map(|c| (c != '*').then_some(c == '1')).collect();
    let values = (enumeration.values.iter())
        .map(|(name, patterns)| (name.text.into(), patterns.iter().map(bits).collect()));
    Some(Domain::Enumeration(values.collect()))
}

/// Only narrow buses are tried: for a wide one, a requirement that always holds does no harm.
fn cover_everything(patterns: &[&str], width: usize) -> bool {
    let matches = |pattern: &str, value: u32| {
        pattern
            .chars()
            .enumerate()
            .all(|(index, bit)| bit == '*' || (bit == '1') == (value >> index & 1 == 1))
    };
    width <= 8
        && (0..1 << width).all(|value| patterns.iter().any(|pattern| matches(pattern, value)))
}

impl<'s> Declared<'s> {
    fn add_bus(
        &mut self,
        scope: &mut Scope,
        declaration: &Declaration<'s>,
        width: usize,
        domain: Option<Domain>,
    ) -> Read<Bus<'s>> {
        let (name, role) = (declaration.name.text, declaration.role);
        let first = SignalId::new(scope.signals.len());
        let bit = |index| {
            let (name, spelling) = (format!("{name}_{index}"), format!("{name}[{index}]"));
            self.admit(scope, declaration.name, Signal { name, spelling, role })
        };
        let bits: Vec<Signal> = (0..width).map(bit).collect::<Read<_>>()?;
        let Some(domain) = domain else {
            for bit in bits {
                scope.signals.push(bit);
            }
            return Ok(Bus { name, first, width, variable: None });
        };
        let variable = Variable {
            name: name.into(),
            spelling: name.into(),
            role,
            bits: Vec::new(),
            domain,
            is_generated: false,
        };
        Ok(Bus { name, first, width, variable: Some(scope.signals.push_variable(variable, bits)) })
    }

    /// Checks that there is room for the next signal, and that its name is free.
    fn admit(&mut self, scope: &Scope, origin: Name<'s>, signal: Signal) -> Read<Signal> {
        if self.origins.len() == limits::SIGNALS {
            return Err(scope.error(
                origin.span,
                format!("there are more signals than the limit of {}", limits::SIGNALS),
            ));
        }
        let Signal { name, spelling, .. } = &signal;
        if let Some((first, span)) =
            self.taken.insert(name.clone(), (spelling.clone(), origin.span))
        {
            let message = format!("`{first}` and `{spelling}` would both be named `{name}`");
            let error = scope.error(origin.span, message);
            return Err(error.related(span, "the other one").help("rename one of them"));
        }
        self.origins.push(origin);
        Ok(signal)
    }

    /// One warning for each declaration that has signals in no requirement.
    pub fn warn_of_unused(&self, scope: &Scope, is_used: &[bool]) -> Vec<Diagnostic> {
        let unused: Vec<SignalId> = scope.signals.ids().filter(|id| !is_used[id.index()]).collect();
        let origin = |id: &SignalId| self.origins[id.index()];
        let warn = |ids: &[SignalId]| {
            let first = &scope.signals[ids[0]].spelling;
            let message = match ids.len() {
                1 => format!("the signal `{first}` is never used"),
                count => {
                    format!("{count} signals of this bus are never used, the first being `{first}`")
                }
            };
            scope.error(origin(&ids[0]).span, message).into_warning()
        };
        unused.chunk_by(|a, b| origin(a).span == origin(b).span).map(warn).collect()
    }
}
