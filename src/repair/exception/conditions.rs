//! The conditions under which the other lines of a conflict get in the way of one line.

use rustc_hash::FxHashMap;

use crate::explain::{polarities, read_and_set};
use crate::repair::trial::{Bench, Place};
use crate::spec::syntax::{Kind, Node};
use crate::spec::{Formula, Op, Origin, Requirement, Role, VariableId};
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
    /// Its line demands something of the same output, and does not just lead to the clash.
    pub is_direct: bool,
}

impl Condition {
    pub(super) fn new(bench: &Bench, node: Node, source: Source) -> Condition {
        let has_output = mentions(bench, &node, Role::Output, 0);
        Condition {
            is_external: mentions_input(bench, &node),
            has_output,
            is_direct: false,
            node,
            source,
        }
    }
}

pub fn mentions_input(bench: &Bench, node: &Node) -> bool {
    mentions(bench, node, Role::Input, 0)
}

/// Where a family of lines gets in the way of a single line: that it does so at all of its indices,
/// and that it does so at some index.
fn across_indices(bench: &Bench, place: &Place, others: &[&Requirement]) -> Vec<(Node, Source)> {
    let (spec, signals, printer) = (bench.spec(), &bench.spec().signals, &place.printer);
    let is_instance = |one: &&Requirement| others.iter().any(|other| other.span == one.span);
    let mut arrays: Vec<(&str, bool, Vec<Formula>)> = Vec::new();
    for line in spec.requirements().iter().filter(is_instance) {
        for (atom, is_wanted) in polarities(&line.body) {
            let [id] = signals.variables_of(&atom)[..] else { continue };
            if signals[id].element().is_none() || signals[id].role != Role::Input {
                continue;
            }
            let array = signals[id].spelling.split('[').next().unwrap_or_default();
            let literal = atom.with_sign(!is_wanted);
            match arrays.iter_mut().find(|one| (one.0, one.1) == (array, is_wanted)) {
                Some((.., all)) => all.extend((!all.contains(&literal)).then_some(literal)),
                None => arrays.push((array, is_wanted, vec![literal])),
            }
        }
    }
    let mut found = Vec::new();
    for (.., literals) in arrays.iter().filter(|one| (2..=LONGEST_PREMISE).contains(&one.2.len())) {
        let nodes = literals.iter().map(|literal| printer.of_formula(signals, literal));
        let Some(nodes) = nodes.collect::<Option<Vec<Node>>>() else { continue };
        for (op, source) in [(Op::And, Source::Premise), (Op::Or, Source::Hidden)] {
            found.extend(printer.apply(op, nodes.clone()).map(|node| (node, source)));
        }
    }
    found
}

/// The atoms and premises of a line, each with whether the line is easier to keep when it holds.
struct Parts<'n> {
    found: Vec<(&'n Node, bool, Source)>,
    /// For the key of an atom, how many more lines of the conflict want it true than false.
    leanings: FxHashMap<String, isize>,
}

impl<'n> Parts<'n> {
    fn of(node: &'n Node, leanings: &FxHashMap<String, isize>) -> Vec<(&'n Node, bool, Source)> {
        let mut parts = Parts { found: Vec::new(), leanings: leanings.clone() };
        parts.add(node, true);
        parts.found
    }

    fn add_premise(&mut self, premise: &'n Node, sign: bool) {
        let is_whole = sign && premise.is(Op::And);
        self.found.extend(is_whole.then_some((premise, false, Source::Premise)));
        self.add(premise, !sign);
    }

    fn add(&mut self, node: &'n Node, sign: bool) {
        match (&node.kind, node.args.as_slice()) {
            (Kind::Logic(Op::Const(_)), _) | (Kind::Other, []) => {}
            (Kind::Logic(Op::Implies), [when, then]) => {
                self.add_premise(when, sign);
                self.add(then, sign);
            }
            (Kind::Counts { .. }, [when]) => self.add_premise(when, sign),
            (Kind::Logic(Op::Not), [inner]) => self.add(inner, !sign),
            // If the conflict wants `alarm` low, then `alarm <-> smoke` makes it want `smoke` low.
            (Kind::Logic(Op::Iff), sides) => {
                let leaning = |side: &Node| self.leanings.get(&undelayed(side).key()).copied();
                let signs = match sides.iter().filter_map(leaning).find(|&count| count != 0) {
                    Some(count) if sign => vec![count > 0],
                    _ => vec![false, true],
                };
                for side in sides {
                    signs.iter().for_each(|&sign| self.add(side, sign));
                }
            }
            (Kind::Head { .. }, [Node { kind: Kind::Call, args, .. }]) if !args.is_empty() => {
                let each = args.iter().enumerate();
                each.for_each(|(position, arg)| self.add(arg, position + 1 == args.len()))
            }
            (Kind::Logic(_), args) => args.iter().for_each(|arg| self.add(arg, sign)),
            (Kind::Head { .. } | Kind::Timed(_) | Kind::Conjunct | Kind::Window(_), [.., body]) => {
                self.add(body, sign)
            }
            (Kind::Quantifier { .. }, [.., body]) => {
                let is_condition = !node.is_temporal() && !body.is(Op::Implies);
                self.found.extend(is_condition.then_some((node, sign, Source::Literal)));
                self.add(body, sign)
            }
            _ => self.found.push((node, sign, Source::Literal)),
        }
    }
}

fn leanings(bench: &Bench) -> FxHashMap<String, isize> {
    let mut counts = FxHashMap::default();
    for place in bench.core.lines().into_iter().filter_map(|line| bench.place(line)) {
        for (node, is_wanted, _) in Parts::of(place.node(), &FxHashMap::default()) {
            *counts.entry(node.key()).or_default() += if is_wanted { 1 } else { -1 };
        }
    }
    counts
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
    let (own, leanings) = (Parts::of(place.node(), &FxHashMap::default()), leanings(bench));
    let literal = |node: &Node, is_wanted: bool| {
        if is_wanted { printer.negated(node) } else { Some(node.bare()) }
    };
    let triggers =
        Vec::from_iter(own.iter().filter_map(|(node, sign, _)| Some(literal(node, *sign)?.key())));
    let here = bench.core.lines().into_iter().filter(|line| {
        place.node().span.contains(line.span) || line.span.contains(place.node().span)
    });
    let contested = Vec::from_iter(here.flat_map(|line| read_and_set(bench.spec(), line).1));
    let mut direct = Vec::new();
    for other in others {
        let Some(from) = bench.place(other).filter(|_| other.origin != Origin::Definition) else {
            continue;
        };
        let (theirs, bound) = (Parts::of(from.node(), &leanings), indices(&from));
        let first = found.len();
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
        if read_and_set(bench.spec(), other).1.iter().any(|id| contested.contains(id)) {
            direct.extend(found[first..].iter().map(|(node, _)| node.key()));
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
    if has_family && own_indices.is_empty() {
        found.extend(across_indices(bench, place, others));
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
            let is_direct = direct.contains(&node.key());
            conditions.push(Condition { is_direct, ..Condition::new(bench, node, source) });
        }
    }
    conditions
}

/// Whether the line is a conflict by itself, and has several rules, as in `(a -> x) & (b -> !x)`.
pub fn clashes_with_itself(bench: &Bench, place: &Place) -> bool {
    let is_rule = |node: &&Node| node.has(&|part| part.is(Op::Implies));
    bench.core.lines().iter().all(|line| place.node().span.contains(line.span))
        && place
            .node()
            .has(&|node| node.is(Op::And) && node.args.iter().filter(is_rule).count() > 1)
}

/// For such a line, the events of the environment that set off its rules.
pub fn own_premises(bench: &Bench, place: &Place, line: &Requirement) -> Vec<Condition> {
    let events = obstacles(bench, place, &[line]).into_iter().filter(|one| one.is_external);
    events.map(|one| Condition { source: one.source.max(Source::Literal), ..one }).collect()
}

fn is_variable(bench: &Bench, node: &Node) -> bool {
    let signals = &bench.spec().signals;
    let is_named = |name: &str| {
        signals.variables().any(|id| signals[id].spelling.split('[').next() == Some(name))
    };
    node.has(&|part| part.kind == Kind::Name && is_named(&part.gaps[0]))
}
