//! Parameters, definitions and signals, entered into the scope.

use rustc_hash::FxHashMap;

use super::ast::{Declaration, Enumeration, File, Name, Shape};
use super::scope::{Meaning, Scope};
use super::value::{Bus, Value};
use crate::read::cursor::Read;
use crate::spec::{
    Diagnostic, Formula, Requirement, Role, Section, Signal, SignalId, Signals, Span, limits,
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
            scope.declare(*name, Meaning::Value(Value::Patterns(patterns.as_slice().into())))?;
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
    pub signals: Signals,
    /// The declaration of each signal.
    pub origins: Vec<Name<'s>>,
    /// That each typed bus holds one of its values.
    pub requirements: Vec<Requirement>,
    ids: FxHashMap<String, SignalId>,
}

pub fn signals<'s>(scope: &mut Scope<'_, 's>, file: &File<'s>) -> Read<Declared<'s>> {
    let mut declared = Declared::default();
    for declaration in &file.declarations {
        let (name, role) = (declaration.name, declaration.role);
        let value = match &declaration.shape {
            Shape::Single => Value::Formula(Formula::signal(declared.add(
                scope,
                name,
                Signal::plain(name.text, role),
            )?)),
            Shape::Bus(width) => {
                let count = scope.number(width)?;
                let negative =
                    |_| scope.error(width.span, format!("a bus cannot have {count} signals"));
                Value::Bus(declared.add_bus(
                    scope,
                    declaration,
                    usize::try_from(count).map_err(negative)?,
                )?)
            }
            Shape::Typed(type_name) => {
                let enumeration = enumeration(scope, file, *type_name)?;
                let bus = declared.add_bus(scope, declaration, enumeration.width)?;
                let patterns: Vec<&str> =
                    enumeration.values.iter().flat_map(|(_, patterns)| patterns).copied().collect();
                scope.spend(patterns.len() * bus.width, name.span)?;
                if !cover_everything(&patterns, bus.width) {
                    let section =
                        if role == Role::Input { Section::Require } else { Section::Assert };
                    let span = type_name.span.to(name.span);
                    declared.requirements.push(Requirement::new(
                        section,
                        bus.holds(&patterns),
                        span,
                    ));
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
        scope: &Scope,
        declaration: &Declaration<'s>,
        width: usize,
    ) -> Read<Bus<'s>> {
        let bus =
            Bus { name: declaration.name.text, first: SignalId::new(self.signals.len()), width };
        for index in 0..width {
            let (name, spelling) =
                (format!("{}_{index}", bus.name), format!("{}[{index}]", bus.name));
            self.add(scope, declaration.name, Signal { name, spelling, role: declaration.role })?;
        }
        Ok(bus)
    }

    fn add(&mut self, scope: &Scope, origin: Name<'s>, signal: Signal) -> Read<SignalId> {
        if self.signals.len() == limits::SIGNALS {
            return Err(scope.error(
                origin.span,
                format!("there are more signals than the limit of {}", limits::SIGNALS),
            ));
        }
        if let Some(other) = self.ids.insert(signal.name.clone(), SignalId::new(self.signals.len()))
        {
            let (name, first, second) =
                (&signal.name, &self.signals[other].spelling, &signal.spelling);
            let error = scope.error(
                origin.span,
                format!("`{first}` and `{second}` would both be named `{name}`"),
            );
            return Err(error
                .related(self.origins[other.index()].span, "the other one")
                .help("rename one of them"));
        }
        self.origins.push(origin);
        Ok(self.signals.push(signal))
    }

    /// One warning for each declaration that has signals in no requirement.
    pub fn warn_of_unused(&self, scope: &Scope, is_used: &[bool]) -> Vec<Diagnostic> {
        let unused: Vec<SignalId> = self.signals.ids().filter(|id| !is_used[id.index()]).collect();
        let origin = |id: &SignalId| self.origins[id.index()];
        let warn = |ids: &[SignalId]| {
            let first = &self.signals[ids[0]].spelling;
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
