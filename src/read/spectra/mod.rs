//! Spectra, up to the bounds of GR(1), with one requirement for each assumption and guarantee.
//!
//! Past operators, patterns, triggers, monitors and counters become outputs, whose rules are
//! definitions: they bind the system in every game of the whole design.

mod constraints;
mod evaluate;
mod imports;
mod memory;
mod outline;
mod scope;
mod symbols;
mod syntax;
mod trigger;
mod value;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use outline::outline;

use super::cursor::{Cursor, Read};
use crate::spec::{Diagnostic, Formula, Origin, Requirement, Source, Spec};
pub use imports::{Unsaved, imported_files, real_path};
use scope::Scope;
pub use symbols::symbols;
use syntax::ast::{Item, Module};

/// The pattern that written files use for a response.
pub const RESPONSE_PATTERN: &str = "\
pattern leadsTo(cause, effect) {
  var boolean waiting;
  !waiting;
  G next(waiting) <-> ((waiting | cause) & !effect);
  GF !waiting;
}";

/// Whether the text starts as only a Spectra file does.
pub fn starts(source: &Arc<Source>) -> bool {
    let mut cursor = Cursor::new(source, syntax::COMMENTS);
    match cursor.take(syntax::identifier) {
        Some("import") => cursor.sees("\"") || cursor.sees("'"),
        Some("spec" | "module") => {
            !["", "U", "W", "R", "V", "M", "xor"].contains(&syntax::peek(&cursor))
        }
        _ => false,
    }
}

fn scope_of(modules: &[Module]) -> Read<Scope<'_>> {
    let (mut scope, main) = (Scope::new(modules)?, &modules[0]);
    let (frame, mut labels) = (scope.frame(main), FxHashMap::default());
    if let Some(warning) = syntax::quantifier_as_name(&main.source) {
        scope.design.warn(warning);
    }
    for (name, _) in main.items.iter().filter(|(_, item)| matches!(item, Item::Variable(..))) {
        scope.entry = name.span;
        scope.lookup(&name.text, name.span, &frame)?;
    }
    for statement in &main.statements {
        if let Some(name) = &statement.name
            && let Some(first) = labels.insert(&name.text, name.span)
        {
            let warning = Diagnostic::at(
                &main.source,
                name.span,
                format!("the name `{}` is given twice", name.text),
            );
            scope.design.warn(warning.related(first, "first given here"));
        }
        scope.entry = statement.span;
        scope.statement(statement, main)?;
        scope.finish_watchers()?;
    }
    Ok(scope)
}

pub fn read(source: &Arc<Source>, unsaved: &Unsaved) -> Read<Spec> {
    let modules = imports::with_imports(syntax::module(source)?, unsaved)?;
    Ok(Spec { title: modules[0].title.clone(), ..scope_of(&modules)?.design.finish() })
}

/// The conjunction of assumptions in the words of `spec`, and `spec` with the variables that they add.
pub fn read_over(spec: &Spec, texts: &[&Arc<Source>]) -> Read<(Spec, Formula)> {
    let mut modules = imports::with_imports(syntax::module(&spec.source)?, &Unsaved::default())?;
    modules.push(syntax::module(&Source::from_text(
        "presume",
        format!("spec Patterns {RESPONSE_PATTERN}"),
    ))?);
    let added = texts.iter().map(|text| syntax::assumptions(text)).collect::<Read<Vec<_>>>()?;
    let mut scope = scope_of(&modules)?;
    let own = scope.design.requirements.len();
    for (module, statement) in
        added.iter().flat_map(|module| module.statements.iter().map(move |one| (module, one)))
    {
        scope.entry = Default::default();
        scope.statement(statement, module)?;
        scope.finish_watchers()?;
    }
    let is_promised = |one: &mut Requirement| one.origin == Origin::Written;
    let promise = Formula::and(
        scope.design.requirements.extract_if(own.., is_promised).map(|one| one.formula()),
    );
    Ok((Spec { title: spec.title.clone(), ..scope.design.finish() }, promise))
}
