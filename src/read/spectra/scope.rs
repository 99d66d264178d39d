//! The names of a design, and the variables that its declarations make.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::ast::{Base, Expr, Item, Module, Past, Type, Word};
use super::value::Value;
use crate::read::cursor::Read;
use crate::read::gr1::{self, Design, Number};
use crate::spec::{Diagnostic, Domain, Formula, Language, Name, Role, Span, Variable, limits};

/// Where an expression stands.
#[derive(Clone)]
pub struct Frame<'m> {
    pub module: &'m Module,
    pub locals: Vec<(&'m str, Value)>,
    /// A pattern sees only its own variables, and an import none of the main file's.
    pub sees_globals: bool,
    /// In a size, a bound or an index, where alone Spectra divides.
    pub may_divide: bool,
    /// In a size or a bound, where alone the defines of an import can be named.
    pub is_bound: bool,
}

impl<'m> Frame<'m> {
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(&self.module.source, span, message)
    }
}

pub struct Scope<'m> {
    pub design: Design,
    pub main: &'m Module,
    items: FxHashMap<&'m str, (&'m Module, &'m Word, &'m Item)>,
    imported_defines: FxHashMap<&'m str, (&'m Module, &'m Word, &'m Item)>,
    /// The variables and defines that have been worked out.
    values: FxHashMap<&'m str, Value>,
    /// The names that are being worked out, which must not turn up again.
    open: FxHashSet<&'m str>,
    /// The bit of each past subformula.
    pub past: FxHashMap<(Past, Vec<Formula>), Formula>,
    /// The constraint that generated variables and their rules are put down to.
    pub entry: Span,
    pub depth: usize,
    /// Monitors and counters that were reached, and have no rules yet.
    pub waiting: Vec<(&'m Word, &'m Item, Value)>,
}

impl<'m> Scope<'m> {
    pub fn new(modules: &'m [Module]) -> Read<Scope<'m>> {
        let (main, (mut items, values, open, past)) =
            (&modules[0], <(FxHashMap<&str, (&Module, &Word, &Item)>, _, _, _)>::default());
        for (name, item) in &main.items {
            if let Some((_, first, _)) = items.insert(&name.text, (main, name, item)) {
                let error = Diagnostic::at(
                    &main.source,
                    name.span,
                    format!("`{}` is declared twice", name.text),
                );
                return Err(error.related(first.span, "first declared here"));
            }
        }
        let mut imported_defines = FxHashMap::default();
        for module in &modules[1..] {
            for (name, item) in module.items.iter().filter(|one| matches!(one.1, Item::Define(_))) {
                imported_defines.entry(name.text.as_str()).or_insert((module, name, item));
            }
            let is_lent = |item: &Item| {
                matches!(item, Item::Pattern(_) | Item::Predicate(..) | Item::Type(_))
            };
            for (name, item) in module.items.iter().filter(|(_, item)| is_lent(item)) {
                items.entry(&name.text).or_insert((module, name, item));
            }
        }
        let design = Design::new(&main.source, Language::Spectra);
        Ok(Scope {
            design,
            main,
            items,
            imported_defines,
            values,
            open,
            past,
            entry: Span::default(),
            depth: 0,
            waiting: Vec::new(),
        })
    }

    pub fn frame(&self, module: &'m Module) -> Frame<'m> {
        Frame {
            module,
            locals: Vec::new(),
            sees_globals: std::ptr::eq(module, self.main),
            may_divide: false,
            is_bound: false,
        }
    }

    /// What a name means in `frame`. An import's own defines serve its types and predicates.
    pub fn item(&self, name: &str, frame: &Frame<'m>) -> Option<(&'m Module, &'m Word, &'m Item)> {
        let own = frame.module.items.iter().filter(|_| !std::ptr::eq(frame.module, self.main));
        let mut own = own.filter(|(word, item)| {
            word.text == name
                && !matches!(item, Item::Variable(..) | Item::Monitor(..) | Item::Counter(_))
        });
        let is_visible = |(_, _, item): &(_, _, &Item)| {
            frame.sees_globals
                || !matches!(item, Item::Variable(..) | Item::Monitor(..) | Item::Counter(_))
        };
        (own.next().map(|(word, item)| (frame.module, word, item)))
            .or_else(|| self.items.get(name).copied().filter(is_visible))
            .or_else(|| self.imported_defines.get(name).copied().filter(|_| frame.is_bound))
    }

    pub fn unknown(&self, name: &str, span: Span, frame: &Frame<'m>) -> Diagnostic {
        let error = frame.error(span, format!("`{name}` is not declared"));
        if self.items.contains_key(name) {
            return error.help("a pattern sees only its parameters and its own variables");
        }
        if self.imported_defines.contains_key(name) {
            return error.help("a define of an imported file can only be a size or a bound");
        }
        error.suggest(
            name,
            self.items.keys().copied().chain(frame.locals.iter().map(|local| local.0)),
        )
    }

    /// Runs `work` for `name`, unless that is under way already.
    pub fn without_cycle<T>(
        &mut self,
        name: &'m Word,
        module: &'m Module,
        work: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if !self.open.insert(&name.text) {
            return Err(Diagnostic::at(
                &module.source,
                name.span,
                format!("`{}` is defined in terms of itself", name.text),
            ));
        }
        let result = work(self);
        self.open.remove(name.text.as_str());
        result
    }

    pub fn lookup(&mut self, name: &str, span: Span, frame: &Frame<'m>) -> Read<Value> {
        if let Some((_, value)) = frame.locals.iter().rfind(|local| local.0 == name) {
            return Ok(value.clone());
        }
        let Some((module, word, item)) = self.item(name, frame) else {
            return Ok(Value::Label(name.into()));
        };
        let is_main = std::ptr::eq(module, self.main);
        if let Some(known) = self.values.get(name).filter(|_| is_main) {
            return Ok(known.clone());
        }
        let home = Frame { may_divide: frame.may_divide, ..self.frame(module) };
        let value = match item {
            Item::Variable(role, ty) => self.without_cycle(word, module, |scope| {
                scope.declare(word, *role, ty, &home, false)
            })?,
            Item::Define(expr) => {
                match self.without_cycle(word, module, |scope| scope.evaluate(expr, &home))? {
                    Value::Truth(meaning) => Value::Truth(self.named(meaning, name.into())),
                    other => other,
                }
            }
            Item::Table(sizes, entries) => {
                self.without_cycle(word, module, |scope| scope.table(word, sizes, entries, &home))?
            }
            Item::Monitor(..) | Item::Counter(_) => return self.watcher(word, item),
            Item::Predicate(parameters, _) if parameters.is_empty() => {
                return self.call(word, &[], span, frame);
            }
            Item::Type(_) | Item::Predicate(..) | Item::Pattern(_) | Item::Regex(_) => {
                return Ok(Value::Label(name.into()));
            }
        };
        // What was worked out where division is allowed must be worked out again where it is not.
        if is_main && (!frame.may_divide || matches!(item, Item::Variable(..))) {
            self.remember(word, value.clone());
        }
        Ok(value)
    }

    pub fn is_in_macro(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn remember(&mut self, name: &'m Word, value: Value) {
        self.values.insert(&name.text, value);
    }

    /// A condition on one step under the name that the file has for it.
    pub fn named(&mut self, meaning: Formula, text: String) -> Formula {
        const MOST_DEFINITIONS: usize = 1000;
        if !meaning.is_boolean() || meaning.as_const().is_some() {
            return meaning;
        }
        let named = meaning.named(Name::Definition { text, meaning: meaning.clone() });
        let signals = &mut self.design.signals;
        if signals.definitions.len() < MOST_DEFINITIONS
            && meaning.length() > 1
            && signals.is_plain(&named)
            && !signals.definitions.contains(&named)
        {
            signals.definitions.push(named.clone());
        }
        named
    }

    fn table(
        &mut self,
        name: &Word,
        sizes: &'m [Expr],
        entries: &'m [Expr],
        frame: &Frame<'m>,
    ) -> Read<Value> {
        let sizes = self.sizes(sizes, frame)?;
        let mut values =
            entries.iter().map(|entry| self.evaluate(entry, frame)).collect::<Read<Vec<_>>>()?;
        if sizes.iter().try_fold(1usize, |count, &size| count.checked_mul(size))
            != Some(values.len())
        {
            return Err(frame.error(
                name.span,
                format!("`{}` has {} entries, which is not its size", name.text, values.len()),
            ));
        }
        for &size in sizes.iter().rev() {
            values = values.chunks(size).map(|row| Value::Array(row.into())).collect();
        }
        Ok(values.swap_remove(0))
    }

    pub fn constant(&mut self, expr: &'m Expr, frame: &Frame<'m>) -> Read<i64> {
        let inner = Frame { may_divide: true, is_bound: true, ..frame.clone() };
        let number = self.number(expr, &inner)?;
        number.as_const().ok_or_else(|| frame.error(expr.span, "this must be a constant"))
    }

    fn sizes(&mut self, sizes: &'m [Expr], frame: &Frame<'m>) -> Read<Vec<usize>> {
        let size = |expr: &'m Expr| match self.constant(expr, frame)? {
            size if (1..=limits::SIGNALS as i64).contains(&size) => Ok(size as usize),
            size => Err(frame.error(
                expr.span,
                format!("a size is from 1 to the limit of {}, but this is {size}", limits::SIGNALS),
            )),
        };
        sizes.iter().map(size).collect()
    }

    /// The values of an element, and the size of each dimension.
    pub fn resolve(&mut self, ty: &'m Type, frame: &Frame<'m>) -> Read<(Domain, Vec<usize>)> {
        let mut sizes = self.sizes(&ty.sizes, frame)?;
        let domain = match &ty.base {
            Base::Boolean => Domain::Boolean,
            Base::Integer(low, high) => {
                gr1::range(self.constant(low, frame)?, self.constant(high, frame)?)
                    .map_err(|why| frame.error(ty.span, why))?
            }
            Base::Enumeration(values) => {
                let mut seen = FxHashSet::default();
                if let Some(twice) = values.iter().find(|value| !seen.insert(&value.text)) {
                    return Err(frame
                        .error(twice.span, format!("the value `{}` is listed twice", twice.text)));
                }
                if values.is_empty() || values.len() > limits::RANGE as usize {
                    return Err(frame.error(
                        ty.span,
                        format!(
                            "an enumeration has from 1 value to the limit of {}",
                            limits::RANGE
                        ),
                    ));
                }
                gr1::enumeration(&Vec::from_iter(values.iter().map(|value| value.text.as_str())))
            }
            Base::Named(name) => {
                let Some((module, word, Item::Type(named))) = self.item(&name.text, frame) else {
                    let error = frame.error(name.span, format!("`{}` is not a type", name.text));
                    return Err(error.suggest(
                        &name.text,
                        self.items.keys().copied().chain(["boolean", "Int"]),
                    ));
                };
                let home = self.frame(module);
                let (domain, inner) = self.without_cycle(word, module, |scope| {
                    scope.deeper(name.span, frame, |scope| scope.resolve(named, &home))
                })?;
                sizes.extend(inner);
                domain
            }
        };
        if sizes.len() > limits::DIMENSIONS {
            return Err(frame.error(
                ty.span,
                format!("this has more dimensions than the limit of {}", limits::DIMENSIONS),
            ));
        }
        Ok((domain, sizes))
    }

    /// Each value of a type that a quantifier or a parameter ranges over, with its text.
    pub fn members(&mut self, ty: &'m Type, frame: &Frame<'m>) -> Read<Vec<(String, Value)>> {
        Ok(match self.resolve(ty, frame)? {
            (_, sizes) if !sizes.is_empty() => {
                return Err(frame.error(ty.span, "a quantifier cannot range over arrays"));
            }
            (Domain::Boolean, _) => [false, true]
                .map(|value| (value.to_string(), Value::Truth(Formula::constant(value))))
                .into(),
            (Domain::Integer { low, high }, _) => (low..=high)
                .map(|value| (value.to_string(), Value::Number(Number::constant(value))))
                .collect(),
            (Domain::Enumeration(values), _) => values
                .into_iter()
                .map(|(name, _)| (name.clone(), Value::Label(name.into())))
                .collect(),
        })
    }

    pub fn declare(
        &mut self,
        name: &Word,
        role: Role,
        ty: &'m Type,
        frame: &Frame<'m>,
        is_generated: bool,
    ) -> Read<Value> {
        let (domain, sizes) = self.resolve(ty, frame)?;
        let text = if is_generated { self.fresh_name(&name.text) } else { name.text.clone() };
        let for_programs = text.trim_start_matches('^').into();
        let variable =
            Variable { name: for_programs, is_generated, ..gr1::variable(&text, role, domain) };
        self.elements(variable, &sizes, if is_generated { self.entry } else { name.span })
    }

    /// No name of Spectra has a dot.
    pub fn fresh_name(&self, purpose: &str) -> String {
        format!("{purpose}.{}", self.design.signals.len())
    }

    pub fn elements(&mut self, mut variable: Variable, sizes: &[usize], span: Span) -> Read<Value> {
        if let [size, inner @ ..] = sizes {
            let element = |index: usize| {
                let (name, spelling) = (
                    format!("{}_{index}", variable.name),
                    format!("{}[{index}]", variable.spelling),
                );
                self.elements(Variable { name, spelling, ..variable.clone() }, inner, span)
            };
            return (0..*size).map(element).collect::<Read<_>>().map(Value::Array);
        }
        // `v[2]` is `v_2` to programs, unless the file has a `v_2` of its own.
        if variable.name != variable.spelling && self.items.contains_key(variable.name.as_str()) {
            variable.name = variable.spelling.clone();
        }
        let id = self.design.declare(variable, span)?;
        let signals = &self.design.signals;
        Ok(match &signals[id].domain {
            Domain::Boolean => Value::Truth(signals.has_value(id, 1)),
            Domain::Integer { .. } => Value::Number(Number::variable(signals, id)),
            Domain::Enumeration(values) => Value::Choice(
                Rc::from_iter(values.iter().map(|value| value.0.clone())),
                Number::variable(signals, id),
            ),
        })
    }
}
