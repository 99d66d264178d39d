//! The conditions under which the other lines of a conflict get in the way of one line.

use crate::explain::polarities;
use crate::repair::trial::{Bench, Place};
use crate::spec::syntax::{Kind, Node};
use crate::spec::{Op, Origin, Requirement, Role, VariableId};
use crate::write::Unnameable;

/// A longer premise is only taken literal by literal.
const LONGEST_PREMISE: usize = 3;

/// Where a condition comes from. Of two that would do, the later kind is kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// The line's own trigger is withdrawn, or comes again. That is an exception only at a later step.
    Own,
    /// A literal inside a define.
    Hidden,
    /// A literal as another line writes it.
    Literal,
    /// Such a literal that also withdraws the line's own trigger.
    Withdrawn,
    /// The whole premise of another line, which makes the narrowest exception.
    Premise,
}

#[derive(Debug, Clone)]
pub struct Condition {
    pub node: Node,
    pub source: Source,
    /// It depends on an input, so the system cannot simply bring it about.
    pub is_external: bool,
    pub has_output: bool,
}

/// The atoms and premises of a tree, each with whether the line is easier to keep when it holds.
pub fn parts<'n>(node: &'n Node, sign: bool, found: &mut Vec<(&'n Node, bool, Source)>) {
    let mut premise = |premise: &'n Node| {
        found.extend((sign && premise.is(Op::And)).then_some((premise, false, Source::Premise)));
        parts(premise, !sign, found);
    };
    match (&node.kind, node.args.as_slice()) {
        (Kind::Logic(Op::Const(_)), _) | (Kind::Other, []) => {}
        (Kind::Logic(Op::Implies), [when, then]) => {
            premise(when);
            parts(then, sign, found);
        }
        (Kind::Counts { .. }, [when]) => premise(when),
        (Kind::Logic(Op::Not), [inner]) => parts(inner, !sign, found),
        (Kind::Logic(Op::Iff), sides) => sides
            .iter()
            .for_each(|side| [false, true].into_iter().for_each(|sign| parts(side, sign, found))),
        (Kind::Head { .. }, [Node { kind: Kind::Call, args, .. }]) if !args.is_empty() => {
            let each = args.iter().enumerate();
            each.for_each(|(position, arg)| parts(arg, position + 1 == args.len(), found))
        }
        (Kind::Logic(_), args) => args.iter().for_each(|arg| parts(arg, sign, found)),
        (Kind::Head { .. } | Kind::Timed(_) | Kind::Conjunct | Kind::Window(_), [.., body]) => {
            parts(body, sign, found)
        }
        (Kind::Quantifier { .. }, [.., body]) => {
            found.extend((!node.is_temporal() && !body.is(Op::Implies)).then_some((
                node,
                sign,
                Source::Literal,
            )));
            parts(body, sign, found)
        }
        _ => found.push((node, sign, Source::Literal)),
    }
}

/// The same without its `next`s, if it speaks of the next step alone.
fn undelayed(node: &Node) -> Node {
    match node.args.as_slice() {
        [now] if node.is(Op::Next) => now.bare(),
        args => Node { args: args.iter().map(undelayed).collect(), ..node.clone() },
    }
}

/// The indices that are bound around the line or in it.
fn indices(place: &Place) -> Vec<String> {
    let tree = &place.entry.tree;
    let is_related =
        |path: &Vec<usize>| path.starts_with(&place.path) || place.path.starts_with(path);
    tree.paths()
        .into_iter()
        .filter(is_related)
        .flat_map(|path| tree.at(&path).indices().to_vec())
        .collect()
}

fn with_index(node: &Node, old: &str, new: &str) -> Node {
    match node.kind {
        Kind::Name if node.gaps[0] == old => Node { gaps: vec![new.into()], ..node.clone() },
        _ => Node {
            args: node.args.iter().map(|arg| with_index(arg, old, new)).collect(),
            ..node.clone()
        },
    }
}

/// Whether it has an index of `bound` that it does not bind itself.
fn has_free_index(node: &Node, bound: &[String]) -> bool {
    let outer =
        Vec::from_iter(bound.iter().filter(|index| !node.indices().contains(index)).cloned());
    (node.kind == Kind::Name && outer.contains(&node.gaps[0]))
        || node.args.iter().any(|arg| has_free_index(arg, &outer))
}

/// Whether it speaks of a variable of that player, also through a define.
fn mentions(bench: &Bench, node: &Node, role: Role, depth: usize) -> bool {
    const DEEPEST_DEFINE: usize = 4;
    let signals = &bench.spec().signals;
    node.has(&|part| {
        let word = match part.kind {
            Kind::Name | Kind::Call => {
                part.gaps[0].split(['(', '[']).next().unwrap_or_default().trim()
            }
            _ => return false,
        };
        let is_it = |id: VariableId| {
            signals[id].role == role && signals[id].spelling.split('[').next() == Some(word)
        };
        let mut bodies = bench
            .setting
            .outline
            .entries
            .iter()
            .filter(|entry| entry.defines.as_deref() == Some(word));
        signals.variables().any(is_it)
            || (depth < DEEPEST_DEFINE
                && bodies.any(|body| mentions(bench, &body.tree, role, depth + 1)))
    })
}

/// The conditions that make `others` hard to keep, in the words of the line at `place`.
pub fn obstacles(bench: &Bench, place: &Place, others: &[&Requirement]) -> Vec<Condition> {
    let (printer, signals, own_indices) = (&place.printer, &bench.spec().signals, indices(place));
    let (mut found, unnameable) = (Vec::<(Node, Source)>::new(), Unnameable::of(bench.spec()));
    let mut own = Vec::new();
    parts(place.node(), true, &mut own);
    let literal = |node: &Node, is_wanted: bool| {
        if is_wanted { printer.negated(node) } else { Some(node.bare()) }
    };
    let triggers =
        Vec::from_iter(own.iter().filter_map(|(node, sign, _)| Some(literal(node, *sign)?.key())));
    for other in others {
        let Some(from) = bench.place(other).filter(|_| other.origin != Origin::Definition) else {
            continue;
        };
        let (mut theirs, bound) = (Vec::new(), indices(&from));
        parts(from.node(), true, &mut theirs);
        for (node, is_wanted, source) in theirs {
            let node = match (bound.as_slice(), own_indices.as_slice()) {
                ([old], [new]) => with_index(node, old, new),
                _ => node.clone(),
            };
            let unbound =
                Vec::from_iter(bound.iter().filter(|index| !own_indices.contains(index)).cloned());
            let node = printer
                .adopted(&node, from.entry.notation)
                .filter(|node| !has_free_index(node, &unbound));
            let node = node.and_then(|node| match source {
                Source::Premise => {
                    // What the line's own premise says already need not be said again.
                    let new = Vec::from_iter(
                        node.args.iter().filter(|one| !triggers.contains(&one.key())).cloned(),
                    );
                    let is_fit = new.len() > 1
                        && new.iter().map(Node::length).sum::<usize>() <= LONGEST_PREMISE;
                    printer.apply(Op::And, new).filter(|_| is_fit)
                }
                _ => literal(&node, is_wanted),
            });
            // A comparison of two steps stays as it is, and one of the next step alone is moved back.
            let is_of_one_step = |node: &Node| {
                source == Source::Literal
                    && node.args.iter().filter(|arg| arg.is_temporal()).count() == 1
                    && node.args.iter().all(|arg| arg.is(Op::Next) || !is_variable(bench, arg))
            };
            found.extend(
                node.map(|node| {
                    (if is_of_one_step(&node) { undelayed(&node) } else { node }, source)
                }),
            );
        }
    }
    let is_family =
        |other: &&Requirement| bench.place(other).is_some_and(|from| !indices(&from).is_empty());
    let has_family = !own_indices.is_empty() || others.iter().any(is_family);
    for (atom, is_wanted) in others.iter().flat_map(|other| polarities(&other.body)) {
        // What holds of a family is not excused for one of its indices.
        let is_indexed =
            || signals.variables_of(&atom).iter().any(|&id| signals[id].element().is_some());
        if signals.is_plain(&atom) && !unnameable.occurs_in(&atom) && !(has_family && is_indexed())
        {
            found.extend(
                printer
                    .of_formula(signals, &atom.with_sign(!is_wanted))
                    .map(|node| (node, Source::Hidden)),
            );
        }
    }
    let withdrawn = own.iter().filter(|(node, is_wanted, source)| {
        *source == Source::Literal && !is_wanted && !node.is_temporal()
    });
    found.extend(withdrawn.filter_map(|(node, ..)| Some((printer.negated(node)?, Source::Own))));
    let withdrawals = Vec::from_iter(
        found.iter().filter(|(_, source)| *source == Source::Own).map(|(node, _)| node.key()),
    );
    let mut conditions: Vec<Condition> = Vec::new();
    for (node, source) in found {
        let is_at_one_index = node
            .has(&|part| part.kind == Kind::Index && matches!(part.args[1].kind, Kind::Number(_)));
        if is_at_one_index && !own_indices.is_empty() {
            continue;
        }
        let source = match source {
            _ if triggers.contains(&node.key()) => Source::Own,
            Source::Literal | Source::Hidden if withdrawals.contains(&node.key()) => {
                Source::Withdrawn
            }
            source => source,
        };
        if conditions.iter().all(|known| known.node.key() != node.key()) {
            let [is_external, has_output] =
                [Role::Input, Role::Output].map(|role| mentions(bench, &node, role, 0));
            conditions.push(Condition { node, source, is_external, has_output });
        }
    }
    conditions
}

fn is_variable(bench: &Bench, node: &Node) -> bool {
    let signals = &bench.spec().signals;
    let is_named = |name: &str| {
        signals.variables().any(|id| signals[id].spelling.split('[').next() == Some(name))
    };
    node.has(&|part| part.kind == Kind::Name && is_named(&part.gaps[0]))
}
