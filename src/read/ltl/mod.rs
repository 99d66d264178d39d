//! LTL in Spot's syntax, as ltlsynt takes it.

mod outline;
mod parser;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use outline::outline;

use super::Options;
use super::cursor::{Cursor, Read};
use super::partition::Partition;
use crate::spec::{
    Body, Diagnostic, Formula, Name, Op, Requirement, Section, SignalId, Signals, Source, Span,
    Spec, Turn,
};
use parser::{Node, Parsed, Vocabulary, parse};

pub fn read(source: &Arc<Source>, options: &Options) -> Read<Spec> {
    let partition = Partition::new(options);
    let listed = partition.iter().flat_map(Partition::names).collect();
    let Parsed { root, used, doubts, .. } = parse(source, Vocabulary::Listed(listed))?;
    let partition = partition.or_else(|| Partition::by_first_letter(&used)).ok_or_else(|| {
        Diagnostic::at(source, root.span, "this LTL formula does not say which signals are inputs")
            .help("name them with --ins, or the outputs with --outs, or both with --part-file")
    })?;
    let (signals, mut warnings) = partition.assign(source, &used)?;
    warnings.extend(doubts);

    let mut requirements = Vec::new();
    let sides = match (root.formula.op(), root.parts.as_slice()) {
        (Op::Implies, [assumptions, guarantees]) => {
            split(assumptions, Section::Assume, false, &mut requirements);
            split(guarantees, Section::Guarantee, false, &mut requirements);
            [Some(assumptions.span), Some(guarantees.span)]
        }
        _ => {
            split(&root, Section::Guarantee, false, &mut requirements);
            [None, Some(root.span)]
        }
    };
    Ok(Spec {
        sides,
        warnings,
        ..Spec::new(
            source,
            signals,
            options.turn.unwrap_or(Turn::Mealy),
            Body::Requirements(requirements),
        )
    })
}

/// The lines with a formula each, if there are several and the whole text is not one formula.
pub fn formula_lines(source: &Arc<Source>) -> Option<Vec<usize>> {
    let is_formula =
        |source: &Arc<Source>| parse(source, Vocabulary::Listed(Default::default())).is_ok();
    let alone = |line: usize| Source::from_text("", source.slice(source.line_span(line)).into());
    let is_written = |line: &usize| !Cursor::new(&alone(*line), parser::COMMENTS).at_end();
    if is_formula(source) {
        return None;
    }
    let lines: Vec<usize> = (1..=source.line_count()).filter(is_written).collect();
    (lines.len() > 1 && is_formula(&alone(lines[0]))).then_some(lines)
}

fn by_either_name(signals: &Signals) -> FxHashMap<&str, SignalId> {
    let both =
        |id: SignalId| [(signals[id].name.as_str(), id), (signals[id].spelling.as_str(), id)];
    signals.ids().flat_map(both).collect()
}

/// Whether [`read_over`] can only object to a name.
pub fn is_well_formed(source: &Arc<Source>, signals: &Signals) -> bool {
    parse(source, Vocabulary::Declared(by_either_name(signals).into_keys().collect())).is_ok()
}

/// Reads a formula over the signals of a specification, by either of their two names.
pub fn read_over(source: &Arc<Source>, signals: &Signals) -> Read<Formula> {
    let ids = by_either_name(signals);
    let Parsed { root, used, .. } =
        parse(source, Vocabulary::Declared(ids.keys().copied().collect()))?;
    let resolve = |(name, span): &(String, Span)| {
        ids.get(name.as_str())
            .copied()
            .map(Formula::signal)
            .or_else(|| signals.comparison_named(name))
            .ok_or_else(|| {
                Diagnostic::at(
                    source,
                    *span,
                    format!("`{name}` is not a signal of the specification"),
                )
                .suggest(name, ids.keys().copied())
            })
    };
    let resolved = used.iter().map(resolve).collect::<Read<Vec<_>>>()?;
    Ok(renumbered(&root.formula, &resolved))
}

/// A window keeps its name, which a plain substitution would drop.
fn renumbered(formula: &Formula, ids: &[Formula]) -> Formula {
    match (formula.name(), formula.op()) {
        (Some(Name::Window { first, last, all, body }), _) => {
            renumbered(body, ids).within(*first, *last, *all)
        }
        (_, Op::Signal(id)) => ids[id.index()].clone(),
        _ => formula.map(|arg| renumbered(arg, ids)),
    }
}

/// One requirement for each conjunct, also under `G`.
fn split(node: &Node, section: Section, under_always: bool, requirements: &mut Vec<Requirement>) {
    match (node.formula.op(), node.parts.as_slice()) {
        (Op::And, parts @ [_, _, ..]) => {
            parts.iter().for_each(|part| split(part, section, under_always, requirements));
        }
        (Op::Always, [part]) if part.formula.op() == Op::And => {
            split(part, section, true, requirements)
        }
        _ => {
            let formula = node.formula.folded();
            let bodies = if under_always { formula.always() } else { formula }.conjuncts();
            let is_verbatim = bodies.len() == 1 && !under_always;
            let entry =
                |body| Requirement { is_verbatim, ..Requirement::new(section, body, node.span) };
            requirements.extend(bodies.into_iter().map(entry));
        }
    }
}
