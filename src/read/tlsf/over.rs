//! A formula from outside a TLSF file, in the words of that file.

use std::sync::Arc;

use super::ast::{Expr, File};
use super::expression::{expression, identifier, with_likely_cause};
use super::scope::Scope;
use super::{COMMENTS, declare, names, sections};
use crate::read::cursor::{Cursor, Read};
use crate::read::{check_size, ltl};
use crate::spec::{Diagnostic, Formula, SignalId, Source, Span, Spec};

/// What is LTL over the signals is read as LTL, with Spot's precedence. Anything else is read as
/// the entries of a section would be.
pub fn read_over(spec: &Spec, source: &Arc<Source>) -> Read<Formula> {
    let as_ltl = match ltl::read_over(source, &spec.signals) {
        Ok(formula) => return Ok(formula),
        Err(error) => error,
    };
    let (_, file, _) = sections::file(&mut Cursor::new(&spec.source, COMMENTS))?;
    let mut scope = Scope::new(&spec.source);
    declare::globals(&mut scope, &file, &overrides(spec, &file))?;
    declare::signals(&mut scope, &file)?;
    scope.source = source;

    let entries = entries(source);
    let is_tlsf = entries.is_ok();
    let as_tlsf = match entries.and_then(|entries| conjunction(&mut scope, &entries)) {
        Ok(formula) => return Ok(formula),
        Err(error) => error,
    };
    // The error that helps is that of the language which the author had in mind.
    let place = |error: &Diagnostic| (error.line(), error.column());
    let is_global = |word: &str| {
        let is_signal = |id: SignalId| spec.signals[id].name == word;
        scope.declares(word) && !spec.signals.ids().any(is_signal)
    };
    let meant_tlsf = match (is_tlsf, ltl::is_well_formed(source, &spec.signals)) {
        (true, false) => true,
        (false, false) if place(&as_tlsf) > place(&as_ltl) => true,
        (true, true) if !file.definitions.is_empty() => true,
        _ => words(&source.text).any(is_global),
    };
    Err(if meant_tlsf { as_tlsf } else { as_ltl })
}

fn overrides(spec: &Spec, file: &File) -> Vec<(String, u32)> {
    let given = |&(default, value): &(Span, u32)| {
        let parameter = file.parameters.iter().find(|found| found.cases[0].1.span == default)?;
        Some((parameter.name.text.into(), value))
    };
    spec.layout.iter().flat_map(|layout| &layout.overrides).filter_map(given).collect()
}

/// One or more, each perhaps with the `;` that it has in a file.
fn entries(source: &Arc<Source>) -> Read<Vec<Expr<'_>>> {
    let (mut cursor, mut entries) = (Cursor::new(source, COMMENTS), Vec::new());
    while entries.is_empty() || !cursor.at_end() {
        entries.push(expression(&mut cursor)?);
        if !cursor.eat(";") && !cursor.at_end() {
            return Err(with_likely_cause(&cursor, cursor.expected("an operator")));
        }
    }
    Ok(entries)
}

fn conjunction<'s>(scope: &mut Scope<'_, 's>, entries: &[Expr<'s>]) -> Read<Formula> {
    let mut parts = Vec::new();
    for entry in entries {
        let written = scope.formula(entry)?;
        scope.spend(written.size(), entry.span)?;
        parts.push(names::folded(&written));
    }
    let all = Formula::and(parts);
    check_size(&all, scope.source, Span::new(0, scope.source.text.len()))?;
    Ok(all)
}

/// The names in `text`, but for those of buses that have an index.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            match identifier(text) {
                Ok((rest, word)) => {
                    text = rest;
                    if !rest.starts_with('[') {
                        return Some(word);
                    }
                }
                Err(_) => text = &text[text.chars().next()?.len_utf8()..],
            }
        }
    })
}
