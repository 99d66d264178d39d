//! LTL in Spot's syntax, as ltlsynt takes it.

mod parser;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Options;
use super::cursor::Read;
use super::partition::Partition;
use crate::spec::{
    Body, Diagnostic, Formula, Op, Requirement, Section, SignalId, Signals, Source, Span, Spec,
};
use parser::{Node, Vocabulary, parse};

pub fn read(source: &Arc<Source>, options: &Options) -> Read<Spec> {
    let partition = Partition::new(options)?;
    let listed = partition.iter().flat_map(Partition::names).collect();
    let (root, used) = parse(source, Vocabulary::Listed(listed))?;
    let partition = partition.ok_or_else(|| {
        Diagnostic::at(source, root.span, "this LTL formula does not say which signals are inputs")
            .help("name them with --ins, or the outputs with --outs, or both with --part-file")
    })?;
    let (signals, warnings) = partition.assign(source, &used)?;

    let mut requirements = Vec::new();
    match (root.formula.op(), root.parts.as_slice()) {
        (Op::Implies, [assumptions, guarantees]) => {
            split(assumptions, Section::Assume, false, &mut requirements);
            split(guarantees, Section::Guarantee, false, &mut requirements);
        }
        _ => split(&root, Section::Guarantee, false, &mut requirements),
    }
    Ok(Spec {
        warnings,
        ..Spec::new(source, signals, options.turn(), Body::Requirements(requirements))
    })
}

/// Reads a formula over the signals of a specification, by either of their two names.
pub fn read_over(source: &Arc<Source>, signals: &Signals) -> Read<Formula> {
    let ids: FxHashMap<&str, SignalId> = signals
        .ids()
        .flat_map(|id| [(signals[id].name.as_str(), id), (signals[id].spelling.as_str(), id)])
        .collect();
    let (root, used) = parse(source, Vocabulary::Declared(ids.keys().copied().collect()))?;
    let resolve = |(name, span): &(String, Span)| {
        ids.get(name.as_str()).copied().ok_or_else(|| {
            Diagnostic::at(source, *span, format!("`{name}` is not a signal of the specification"))
                .suggest(name, ids.keys().copied())
        })
    };
    let resolved = used.iter().map(resolve).collect::<Read<Vec<_>>>()?;
    Ok(root.formula.substitute(&mut |id| Formula::signal(resolved[id.index()])))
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
