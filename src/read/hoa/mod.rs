//! Deterministic automata in HOA, with SYNTCOMP's `controllable-AP`.

mod body;
mod expression;
mod halves;
mod header;
mod overlap;

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::anychar;
use nom::combinator::recognize;
use rustc_hash::FxHashSet;

use super::Options;
use super::cursor::{Block, Comments, Cursor, Read, escaped_string};
use super::partition::Partition;
use crate::spec::{
    Body, Diagnostic, ExplicitAutomaton, Formula, Role, Signal, SignalId, Signals, Source, Span,
    Spec, Turn,
};
use header::Header;
use overlap::find_overlap;

const COMMENTS: Comments = Comments { line: &[], block: Block::Nested };

pub fn read(source: &Arc<Source>, options: &Options) -> Read<Spec> {
    let mut cursor = after_aborted(Cursor::new(source, COMMENTS))?;
    let header = Header::read(&mut cursor)?;
    let (signals, mut warnings) = match (&header.controllable, Partition::new(options)) {
        (Some((controllable, _)), None) => {
            let controllable: FxHashSet<usize> = controllable.iter().copied().collect();
            let mut signals = Signals::default();
            for (index, (name, _)) in header.propositions.iter().enumerate() {
                let role = if controllable.contains(&index) { Role::Output } else { Role::Input };
                signals.push(Signal::arbitrary(name, role));
            }
            (signals, Vec::new())
        }
        (None, Some(partition)) => partition.assign(source, &header.propositions)?,
        (Some((_, span)), Some(_)) => {
            return Err(
                cursor.error(*span, "the file names its outputs, so --ins and --outs cannot")
            );
        }
        (None, None) => {
            let error =
                cursor.error(header.end, "the header does not say which propositions are outputs");
            return Err(error.help("add a `controllable-AP:` line, or use --ins or --outs"));
        }
    };
    warnings.extend(header.warnings.iter().cloned());
    let mut automaton = body::read(&mut cursor, &header)?;
    let mut turn = if header.is_moore { Turn::Moore } else { options.turn.unwrap_or(Turn::Mealy) };
    if let Some((owners, span)) = &header.owners {
        let game = halves::Game { automaton: &automaton, owners, signals: &signals };
        let refuse = |(at, why): (Option<Span>, String)| cursor.error(at.unwrap_or(*span), why);
        (automaton, turn) = game.whole_steps(2 * header.set_count).map_err(refuse)?;
    }
    if let Some((state, [first, second])) = find_overlap(&automaton) {
        let message = format!(
            "the automaton is not deterministic: two edges of state {state} share a letter"
        );
        return Err(Diagnostic::at(source, second, message).related(first, "the other edge"));
    }
    Ok(Spec {
        title: header.name,
        warnings,
        ..Spec::new(source, signals, turn, Body::Automaton(automaton))
    })
}

/// Past all that a tool took back by `--ABORT--`.
fn after_aborted(start: Cursor) -> Read<Cursor> {
    let (mut cursor, mut start) = (start.clone(), start);
    let is_aborted = cursor.rest().contains("--ABORT--");
    while is_aborted && !cursor.at_end() && !cursor.sees("--END--") {
        let offset = cursor.offset();
        if !cursor.eat("--ABORT--") {
            let plain = take_till1(|c| "\"-/".contains(c));
            cursor.take(alt((recognize(escaped_string), plain, recognize(anychar))));
        } else if cursor.at_end() {
            return Err(cursor.error(
                cursor.since(offset),
                "`--ABORT--` takes the automaton back, and none follows",
            ));
        } else {
            start = cursor.clone();
        }
    }
    Ok(start)
}

/// Reads an automaton that is known to be deterministic, over signals that `id` numbers.
pub fn read_with_signals(
    source: &Arc<Source>,
    id: &dyn Fn(&str) -> Option<SignalId>,
) -> Read<ExplicitAutomaton> {
    let mut cursor = Cursor::new(source, COMMENTS);
    let header = Header::read(&mut cursor)?;
    let ids = (header.propositions.iter())
        .map(|(name, span)| {
            id(name).ok_or_else(|| cursor.error(*span, "this proposition is unknown"))
        })
        .collect::<Read<Vec<SignalId>>>()?;
    let mut automaton = body::read(&mut cursor, &header)?;
    for label in &mut automaton.labels {
        *label = label.substitute(&mut |listed| Formula::signal(ids[listed.index()]));
    }
    Ok(automaton)
}
