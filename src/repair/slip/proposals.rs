//! Each way in which one node of a line could have been meant.

use rustc_hash::FxHashSet;

use super::Slip;
use crate::repair::trial::Place;
use crate::spec::syntax::{self, Node, Order, Path, When};
use crate::spec::{Domain, Op, Signals, VariableId};

/// The nodes of a line that are conditions, and not numbers or names in a comparison or an index.
fn conditions(place: &Place) -> Vec<Path> {
    let tree = &place.entry.tree;
    let leads_to_condition = |path: &Path, depth: usize| {
        let node = tree.at(&path[..depth]);
        match node.kind {
            syntax::Kind::Window(_) | syntax::Kind::Quantifier { .. } => {
                path[depth] + 1 == node.args.len()
            }
            syntax::Kind::Call => !place.printer.is_ltl(),
            syntax::Kind::Compare(_) | syntax::Kind::Index | syntax::Kind::Other => false,
            _ => true,
        }
    };
    let is_frame = |node: &Node| {
        matches!(
            node.kind,
            syntax::Kind::Head { .. }
                | syntax::Kind::Timed(_)
                | syntax::Kind::Counts { .. }
                | syntax::Kind::Conjunct
        )
    };
    let is_condition = |path: &Path| {
        (0..path.len()).all(|depth| leads_to_condition(path, depth)) && !is_frame(tree.at(path))
    };
    tree.paths()
        .into_iter()
        .filter(|path| path.starts_with(&place.path) && is_condition(path))
        .collect()
}

/// Whether the node stands to the right of an implication.
fn is_conclusion(tree: &Node, path: &[usize]) -> bool {
    (0..path.len()).any(|depth| tree.at(&path[..depth]).is(Op::Implies) && path[depth] == 1)
}

/// Whether somebody could have forgotten `op` before the node. Nobody writes `X F p` or `!F p` by adding
/// to a line, or an `F` before a rule for two steps.
fn may_lack(tree: &Node, path: &[usize], op: Op) -> bool {
    let is_under = |op: Op| (0..path.len()).any(|depth| tree.at(&path[..depth]).is(op));
    let node = tree.at(path);
    match op {
        Op::Eventually => !node.is_temporal() && !is_under(Op::Next) && !is_under(Op::Eventually),
        _ => !node.has(&|part| part.is(Op::Eventually) || part.is(Op::Always)),
    }
}

struct Proposer<'p> {
    place: &'p Place<'p>,
    signals: &'p Signals,
    all: Vec<(Slip, Node)>,
}

impl Proposer<'_> {
    fn add(&mut self, slip: Slip, path: &[usize], change: impl FnOnce(&Node) -> Option<Node>) {
        self.all.extend(self.place.with(path, change).map(|tree| (slip, tree)));
    }

    fn operators(&mut self, path: &[usize], node: &Node) {
        use syntax::Kind::{Compare, Logic, Timed};
        let printer = &self.place.printer;
        let swaps: &[(Slip, syntax::Kind)] = match node.kind {
            Logic(Op::Iff) => &[(Slip::TooStrong, Logic(Op::Implies))],
            Logic(Op::Until) => &[(Slip::TooStrong, Logic(Op::WeakUntil))],
            Timed(When::Step | When::Always) => &[(Slip::Step, Timed(When::Often))],
            Logic(Op::And) => &[(Slip::Grouping, Logic(Op::Or))],
            Logic(Op::Or) => &[(Slip::Grouping, Logic(Op::And))],
            Logic(Op::Next) => &[(Slip::Step, Logic(Op::Eventually))],
            Logic(Op::Eventually) => &[(Slip::OtherValue, Logic(Op::Next))],
            Logic(Op::Always) => &[(Slip::OtherName, Logic(Op::Eventually))],
            Logic(Op::Implies) => &[(Slip::OtherName, Logic(Op::Iff))],
            Compare(Order::AtMost) => &[(Slip::Boundary, Compare(Order::Less))],
            Compare(Order::AtLeast) => &[(Slip::Boundary, Compare(Order::Greater))],
            Compare(Order::Less) => &[
                (Slip::Boundary, Compare(Order::AtMost)),
                (Slip::TurnedRound, Compare(Order::Greater)),
            ],
            Compare(Order::Greater) => &[
                (Slip::Boundary, Compare(Order::AtLeast)),
                (Slip::TurnedRound, Compare(Order::Less)),
            ],
            _ => &[],
        };
        for (slip, kind) in swaps {
            self.add(*slip, path, |node| printer.with_kind(node, kind.clone()));
        }
        match (&node.kind, node.args.as_slice()) {
            (Logic(op @ (Op::Iff | Op::Implies)), [left, right]) => {
                let slip = if *op == Op::Iff { Slip::TooStrong } else { Slip::TurnedRound };
                self.add(slip, path, |_| {
                    printer.apply(Op::Implies, vec![right.bare(), left.bare()])
                })
            }
            (Logic(Op::Eventually), [lasting]) if lasting.is(Op::Always) => {
                self.add(Slip::TooStrong, path, |_| {
                    printer.apply(
                        Op::Always,
                        vec![printer.apply(Op::Eventually, vec![lasting.args[0].bare()])?],
                    )
                })
            }
            (Logic(Op::And | Op::Or), args) => (0..args.len()).for_each(|position| {
                self.add(Slip::ExtraOperand, path, |node| printer.without_operand(node, position))
            }),
            _ => {}
        }
        if let (Logic(_), [left, right]) = (&node.kind, node.args.as_slice()) {
            // The operator takes only the near end of an operand, and so binds the tighter.
            let regrouped = |outer: &Node, position: usize, pair: Vec<Node>| {
                let inner = printer.make(node.kind.clone(), pair)?;
                printer.replaced(&outer.bare(), &[position], |_| Some(inner))
            };
            if let (Logic(_), [_, .., near]) = (&left.kind, left.args.as_slice()) {
                self.add(Slip::Grouping, path, |_| {
                    regrouped(left, left.args.len() - 1, vec![near.clone(), right.clone()])
                });
            }
            if let (Logic(_), [near, _, ..]) = (&right.kind, right.args.as_slice()) {
                self.add(Slip::Grouping, path, |_| {
                    regrouped(right, 0, vec![left.clone(), near.clone()])
                });
            }
        }
    }

    /// A `!`, an `X` or an `F` is added, dropped or moved.
    fn prefixes(&mut self) {
        let (place, printer, conditions) =
            (self.place, &self.place.printer, conditions(self.place));
        for (op, slip) in
            [(Op::Next, Slip::Step), (Op::Eventually, Slip::Step), (Op::Not, Slip::Negation)]
        {
            let prefixed = |node: &Node| {
                if op == Op::Not {
                    printer.negated(node)
                } else {
                    printer.apply(op, vec![node.clone()])
                }
            };
            let (with, bare): (Vec<&Path>, Vec<&Path>) =
                conditions.iter().partition(|path| place.entry.tree.at(path).is(op));
            with.iter().for_each(|path| self.add(slip, path, |node| Some(node.args[0].clone())));
            for path in conditions.iter().rev().filter(|path| may_lack(&place.entry.tree, path, op))
            {
                // `G F` for `G` is a larger change than an `F` in a conclusion.
                let is_whole = op == Op::Eventually && !is_conclusion(&place.entry.tree, path);
                self.add(if is_whole { Slip::OtherValue } else { slip }, path, prefixed);
            }
            for (from, to) in with.iter().flat_map(|from| bare.iter().map(move |to| (from, to))) {
                // The inner change comes first, as it leaves the path to the outer one as it is.
                let dropped =
                    |tree: &Node| printer.replaced(tree, from, |node| node.args.first().cloned());
                let added = |tree: &Node| printer.replaced(tree, to, prefixed);
                let moved = match to.len() > from.len() {
                    true => added(&place.entry.tree).and_then(|tree| dropped(&tree)),
                    false => dropped(&place.entry.tree).and_then(|tree| added(&tree)),
                };
                self.all.extend(
                    moved
                        .filter(|_| op != Op::Eventually)
                        .map(|tree| (slip.max(Slip::Grouping), tree)),
                );
            }
        }
    }

    fn numbers(&mut self, path: &[usize], node: &Node) {
        let (tree, printer) = (&self.place.entry.tree, &self.place.printer);
        let indices =
            Vec::from_iter((0..path.len()).flat_map(|depth| tree.at(&path[..depth]).indices()));
        let is_index = path.split_last().is_some_and(|(&position, above)| {
            position == 1 && tree.at(above).kind == syntax::Kind::Index
        });
        for index in indices.iter().filter(|_| is_index) {
            self.add(Slip::Boundary, path, |_| Some(Node::leaf(syntax::Kind::Name, *index)));
        }
        match (&node.kind, node.args.as_slice()) {
            (syntax::Kind::Plus | syntax::Kind::Minus, [rest, one])
                if one.kind == syntax::Kind::Number(1) =>
            {
                // In an index or a range it is a boundary. In a sum it is the point of the line.
                let is_bound = |depth: usize| {
                    let above = tree.at(&path[..depth]);
                    above.kind == syntax::Kind::Index
                        || path[depth] + 1 < above.args.len() && !above.indices().is_empty()
                };
                let slip =
                    if (0..path.len()).any(is_bound) { Slip::Boundary } else { Slip::OtherValue };
                self.add(slip, path, |_| Some(rest.clone()))
            }
            (&syntax::Kind::Number(value), _) => {
                for other in [value + 1, value - 1].into_iter().filter(|&other| other >= 0) {
                    let is_summand = path.split_last().is_some_and(|(_, above)| {
                        matches!(tree.at(above).kind, syntax::Kind::Plus | syntax::Kind::Minus)
                    });
                    let slip =
                        if is_summand && other == 0 { Slip::OtherValue } else { Slip::Boundary };
                    self.add(slip, path, |_| Some(printer.number(other)));
                }
            }
            (syntax::Kind::Name, _) if indices.contains(&&node.gaps[0]) && is_index => {
                for kind in [syntax::Kind::Plus, syntax::Kind::Minus] {
                    self.add(Slip::OtherValue, path, |node| {
                        printer.make(kind, vec![node.clone(), printer.number(1)])
                    });
                }
            }
            _ => {}
        }
    }

    /// Another value of the same enumeration, or another variable of the same type and player.
    fn names(&mut self, path: &[usize], word: &str) {
        let signals = self.signals;
        let stem = |id: VariableId| signals[id].spelling.split('[').next().unwrap_or_default();
        let declared = signals.variables().filter(|&id| !signals[id].is_generated);
        let mut others: Vec<(Slip, &str)> = Vec::new();
        for id in declared.clone() {
            match &signals[id].domain {
                Domain::Enumeration(values) if values.iter().any(|value| value.0 == word) => {
                    others.extend(values.iter().map(|value| (Slip::OtherValue, value.0.as_str())))
                }
                domain if stem(id) == word => {
                    let is_like = |&other: &VariableId| {
                        (signals[other].role, &signals[other].domain) == (signals[id].role, domain)
                    };
                    others.extend(
                        declared
                            .clone()
                            .filter(is_like)
                            .map(|other| (Slip::OtherName, stem(other))),
                    );
                }
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        for (slip, other) in others.into_iter().filter(|(_, other)| seen.insert(*other)) {
            self.add(slip, path, |_| Some(Node::leaf(syntax::Kind::Name, other)));
        }
    }

    /// A counter that may not pass its bound stays there.
    fn saturation(&mut self) {
        let tree = &self.place.entry.tree;
        if let syntax::Kind::Counts { up: Some(up) } = tree.kind {
            let clause = format!("; {}: keep", if up { "overflow" } else { "underflow" });
            self.all.push((
                Slip::Boundary,
                Node { gaps: vec![tree.gaps[0].clone(), clause], ..tree.clone() },
            ));
        }
    }
}

/// The changed entries, the commonest kind of slip first.
pub fn proposals(place: &Place, signals: &Signals) -> Vec<(Slip, Node)> {
    let (mut proposer, tree) = (Proposer { place, signals, all: Vec::new() }, &place.entry.tree);
    // The ranges of the quantifiers around a line belong to it, but the other conjuncts do not.
    let is_own = |path: &Path| {
        let shared = path.iter().zip(&place.path).take_while(|(a, b)| a == b).count();
        shared == place.path.len()
            || (shared < path.len() && !tree.at(&path[..shared]).indices().is_empty())
    };
    proposer.saturation();
    for path in tree.paths().into_iter().filter(is_own) {
        let node = tree.at(&path);
        proposer.operators(&path, node);
        proposer.numbers(&path, node);
        if node.kind == syntax::Kind::Name {
            proposer.names(&path, &node.gaps[0]);
        }
    }
    proposer.prefixes();
    proposer.all.sort_by_key(|(slip, _)| *slip);
    proposer.all
}
