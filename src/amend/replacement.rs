//! New text for a line of the file, or its removal.
//!
//! A report shows a requirement without its `;` and its comment, and on one line however many it
//! takes. So typed text normally replaces just that. It may also be the whole line as it is written.

use super::reread;
use crate::read::Reader;
use crate::spec::syntax::{Entry, Kind, Outline};
use crate::spec::{Diagnostic, Origin, Source, Span, Spec};
use crate::write::{Patch, Splice};

/// The lines from `first` to `last`, without their margins.
fn trimmed(source: &Source, first: usize, last: usize) -> Span {
    let span = source.line_span(first).to(source.line_span(last));
    let text = source.slice(span);
    let start = span.end - text.trim_start().len();
    Span::new(start, start + text.trim().len())
}

fn lines_of(source: &Source, span: Span) -> (usize, usize) {
    (source.line_of(span.start), source.line_of(span.end))
}

/// The entry that the number of a line stands for. There is none if the line has several, or if the
/// entry's conjuncts have lines of their own.
fn entry_on<'o>(
    spec: &Spec,
    outline: &'o Outline,
    line: usize,
) -> Result<Option<&'o Entry>, Diagnostic> {
    let source = &spec.source;
    let count = source.line_of(source.text.trim_end().len());
    if !(1..=count).contains(&line) {
        return Err(Diagnostic::new(format!("there is no line {line}; the last is line {count}")));
    }
    let covers = |entry: &&Entry| {
        let (first, last) = lines_of(source, entry.tree.span);
        (first..=last).contains(&line)
    };
    let [entry] = Vec::from_iter(outline.entries.iter().filter(covers))[..] else {
        return Ok(None);
    };
    let parts = spec.requirements().iter().filter(|one| one.origin != Origin::Definition);
    let parts = parts.filter(|one| entry.tree.span.contains(one.span));
    let starts = Vec::from_iter(parts.map(|one| source.line_of(one.span.start)));
    Ok(starts.iter().all(|start| *start == starts[0]).then_some(entry))
}

/// The text that a replacement for this line takes the place of.
pub fn replaced_text<'s>(
    spec: &'s Spec,
    reader: &Reader,
    line: usize,
) -> Result<&'s str, Diagnostic> {
    let (source, outline) = (&spec.source, reader.outline(spec)?);
    let entry = entry_on(spec, &outline, line)?;
    Ok(source.slice(entry.map_or_else(|| trimmed(source, line, line), |entry| entry.tree.span)))
}

pub fn replace(
    spec: &Spec,
    reader: &Reader,
    line: usize,
    text: &str,
) -> Result<Vec<Splice>, Diagnostic> {
    let (source, outline) = (&spec.source, reader.outline(spec)?);
    let bare = text.trim_end_matches([';', ' ']);
    let mut readings: Vec<(Span, &str)> = Vec::new();
    match entry_on(spec, &outline, line)? {
        None => readings.push((trimmed(source, line, line), text)),
        Some(Entry { tree, .. }) => {
            let (first, last) = lines_of(source, tree.span);
            let whole = (trimmed(source, first, last), text);
            readings.extend(bare.contains(';').then_some(whole));
            readings.push((tree.span, bare));
            // Spectra's `gar name:` need not be typed again.
            let body = tree.args.last().filter(|_| matches!(tree.kind, Kind::Head { .. }));
            readings.extend(body.map(|body| (body.span, bare)));
            readings.push(whole);
        }
    }
    // If no reading works, the one that was understood the furthest tells what is wrong.
    let mut faults: Vec<(usize, Diagnostic)> = Vec::new();
    for (span, text) in readings {
        let splices =
            Patch { replaced: vec![(span, text.into())], ..Patch::default() }.splices(spec)?;
        let Err(fault) = reread(spec, reader, &splices) else { return Ok(splices) };
        let reached = fault.place().map_or(0, |(_, at)| at.start.saturating_sub(span.start));
        // A fault after the typed text only shows that this reading lacks a `;`.
        faults.push((if reached > text.len() { 0 } else { reached }, fault));
    }
    faults.sort_by_key(|(reached, _)| std::cmp::Reverse(*reached));
    Err(faults.swap_remove(0).1)
}

pub fn remove(spec: &Spec, reader: &Reader, line: usize) -> Result<Vec<Splice>, Diagnostic> {
    let outline = reader.outline(spec)?;
    let Some(extent) = entry_on(spec, &outline, line)?.and_then(|entry| entry.extent) else {
        let message = format!("line {line} is not one requirement that can be removed");
        return Err(Diagnostic::new(message).help(format!("type {line} to edit it")));
    };
    let splices = Patch { deleted: vec![extent], ..Patch::default() }.splices(spec)?;
    reread(spec, reader, &splices).map(|_| splices)
}
