//! A slip: one operator, number or name of a line is not the one that was meant.
//!
//! ```text
//! level <= 3 -> !pump          becomes   level < 3 -> !pump
//! grant <-> request            becomes   grant -> request
//! ```

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::choice::{Choice, Kind, Price};
use super::trial::{Bench, Place, Trial};
use crate::explain::{together, without};
use crate::logic::phrase::premise;
use crate::spec::syntax::{self, Node, Order, Path, When};
use crate::spec::{Domain, Error, Formula, Lasso, Op, Requirement, Section, Signals, VariableId};

/// Random traces on which two versions of a line are told apart.
const PROBES: usize = 48;

/// The kinds of slip, the commonest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slip {
    /// `<->` for `->`, `U` for `W`, or `G` for `G F`.
    TooStrong,
    /// A bound or an index is off by one, or the wrong index.
    Boundary,
    /// An `X` or an `F` is missing, too many, or in the wrong place.
    Step,
    /// `&&` for `||`, or a bracket in the wrong place.
    Grouping,
    Negation,
    OtherValue,
    TurnedRound,
    OtherName,
    ExtraOperand,
}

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

fn proposals(place: &Place, signals: &Signals) -> Vec<(Slip, Node)> {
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

/// Whether the lines hold from each step of each probe, and for an invariant whether its body does.
fn fingerprint(lines: &[Formula], probes: &[Lasso]) -> Vec<bool> {
    let all = Formula::and(lines.iter().cloned());
    let bodies: Option<Vec<Formula>> =
        all.operands(Op::And).iter().map(|one| one.under(Op::Always).cloned()).collect();
    let probed = bodies.map_or(all, Formula::and);
    probes.iter().flat_map(|probe| probe.truth(&probed)).collect()
}

fn probes(signals: &Signals) -> Vec<Lasso> {
    let mut rng = Rng::with_seed(0);
    let mut probe = |_| {
        let bias = [0.2, 0.5, 0.8][rng.usize(..3)];
        let steps = (0..8).map(|_| signals.ids().map(|_| rng.f64() < bias).collect()).collect();
        Lasso { steps, loop_start: [7, 7, 5, 0][rng.usize(..4)] }
    };
    (0..PROBES).map(&mut probe).collect()
}

/// Whether the system can win the conflict's game while the premise of the edited line never holds.
pub fn is_newly_evaded(bench: &Bench, trial: &Trial) -> Result<bool, Error> {
    let premises: Option<Vec<Formula>> =
        trial.edited().iter().map(|one| premise(&one.formula())).collect();
    match premises.filter(|all| all.iter().any(|one| bench.spec().signals.mentions_output(one))) {
        Some(all) => bench
            .engine
            .system_wins(&trial.game(&trial.small()).with(Section::Assert, Formula::or(all).not())),
        None => Ok(false),
    }
}

/// Whether the new line allows all that the old one did, given the other lines of the conflict.
fn only_weakens(bench: &Bench, trial: &Trial, old: &[Formula]) -> Result<bool, Error> {
    let assumed =
        Vec::from_iter(trial.small().into_iter().filter(|one| one.section.is_assumption()));
    let stricter = Formula::and(old.iter().cloned().chain([together(&trial.edited()).not()]));
    Ok(!bench.engine.has_trace(&trial.game(&without(&assumed, &trial.edited())), &stricter)?)
}

/// The slips up to the kind `last` that clear the conflict, until `is_enough` says so.
/// A slip that changes what the line demands has to mend the whole specification.
pub fn slips(
    bench: &Bench,
    place: &Place,
    last: Slip,
    found: &mut Vec<Choice>,
    is_enough: &dyn Fn(&[Choice]) -> bool,
) -> Result<(), Error> {
    let signals = &bench.spec().signals;
    let (probes, mut texts, mut meanings) =
        (probes(signals), FxHashSet::default(), FxHashSet::default());
    let assumed =
        |all: Vec<&Requirement>| Vec::from_iter(all.into_iter().map(|one| one.body.clone()));
    for (slip, tree) in proposals(place, signals).into_iter().filter(|(slip, _)| *slip <= last) {
        if is_enough(found) {
            break;
        }
        let Some(trial) = texts.insert(tree.key()).then(|| bench.read_tree(place, &tree)).flatten()
        else {
            continue;
        };
        let edit = bench.edit(&trial);
        let (old, new) = (fingerprint(&edit.removed, &probes), fingerprint(&edit.added, &probes));
        // Only a line that allows something new can help.
        let allows_more = old.iter().zip(&new).any(|(old, new)| !old && *new);
        let is_probed = old.contains(&false) && old.contains(&true);
        let meaning =
            if is_probed { Ok((old, new)) } else { Err(Formula::and(edit.added.clone())) };
        if (is_probed && !allows_more)
            || assumed(trial.spec.assumptions()) != assumed(bench.spec().assumptions())
            || !meanings.insert(meaning)
            || !bench.is_cleared(&trial)?
        {
            continue;
        }
        let Some(mut choice) = bench.certified(Kind::Slip, &trial)? else { continue };
        if !only_weakens(bench, &trial, &edit.removed)? {
            if !choice.suffices {
                continue;
            }
            choice.prices.extend(bench.loss(&trial, true)?);
        }
        if choice.prices.is_empty() && is_newly_evaded(bench, &trial)? {
            let idle =
                Formula::or(trial.edited().iter().filter_map(|one| premise(&one.formula()))).not();
            let is_evaded = !choice.suffices
                || bench.engine.system_wins(&trial.spec.game().with(Section::Assert, idle))?;
            choice.prices.extend(is_evaded.then_some(Price::Evaded));
        }
        // A line that loses a variable has changed more than its kind of slip says.
        let variables =
            |lines: &[Formula]| signals.variables_of(&Formula::and(lines.iter().cloned()));
        let forgets =
            variables(&edit.removed).iter().any(|id| !variables(&edit.added).contains(id));
        choice.cost = if forgets { slip.max(Slip::OtherName) } else { slip } as usize;
        found.push(choice);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Slip;
    use crate::repair::testing::{new_text, of_line, on_bench, spectra, tlsf};

    fn slips(text: &str, line: usize, last: Slip) -> Vec<String> {
        of_line(text, line, |bench, place, _| {
            let mut found = Vec::new();
            super::slips(bench, place, last, &mut found, &|_| false).map(|()| found)
        })
    }

    #[test]
    fn a_bound_that_overlaps_another_is_moved_by_one() {
        let text = spectra("env Int(0..9) n;\ngar G n >= 3 -> x;\ngar G n <= 3 -> !x;");
        assert_eq!(slips(&text, 4, Slip::Boundary), ["gar G n < 3 -> !x"]);
    }

    #[test]
    fn an_equivalence_becomes_the_implication_that_can_be_kept() {
        assert_eq!(slips(&tlsf("ASSERT { x <-> a;\nb -> !x; }"), 2, Slip::Boundary), ["x -> a"]);
    }

    #[test]
    fn a_define_that_is_only_a_number_is_moved_by_one() {
        let text = spectra(
            "env Int(0..9) n;\ndefine TOP := 3;\ngar G n <= TOP -> x;\ngar G n >= 3 -> !x;",
        );
        let found = on_bench(&text, |bench| {
            let entries = &bench.setting.outline.entries;
            let define = entries.iter().find(|entry| entry.defines.is_some()).unwrap();
            let (place, mut found) = (bench.place_in(define, Vec::new()), Vec::new());
            super::slips(bench, &place, Slip::Boundary, &mut found, &|_| false).map(|()| found)
        });
        assert_eq!(Vec::from_iter(found.iter().map(new_text)), ["2"]);
    }

    #[test]
    fn a_family_loses_the_index_that_it_should_not_have_had() {
        let text = "INFO { SEMANTICS: Mealy } MAIN { OUTPUTS { g[2] }
            ASSERT { &&[0 <= i < 2] &&[i <= j < 2] !(g[i] && g[j]); }
            GUARANTEE { G F g[0]; } }";
        let mended = "&&[0 <= i < 2] &&[i < j < 2] !(g[i] && g[j])".to_string();
        assert!(slips(text, 2, Slip::Boundary).contains(&mended));
    }

    #[test]
    fn no_operator_is_added_where_nobody_forgets_one() {
        let all =
            slips(&tlsf("ASSERT { a -> X x;\nb -> !x; }\nASSUME { G F !b; }"), 2, Slip::Negation);
        assert!(all.contains(&"a -> F x".to_string()), "{all:?}");
        assert!(all.iter().all(|one| !one.contains("X F") && !one.starts_with('F')), "{all:?}");
    }

    #[test]
    fn a_counter_comes_to_stay_at_its_bound() {
        let text = spectra("counter n(0..2) { n = 0;\ninc: a; }\ngar G x <-> n = 2;");
        assert_eq!(slips(&text, 3, Slip::Boundary), ["inc: a; overflow: keep"]);
    }

    #[test]
    fn the_opposite_is_not_proposed_where_another_conflict_would_remain() {
        let one = "ASSERT { a -> x;\nb -> !x;";
        let opposite = "a -> !x".to_string();
        assert!(
            !slips(&tlsf(&format!("{one} c -> y; a -> !y; }}")), 2, Slip::Negation)
                .contains(&opposite)
        );
        assert!(slips(&tlsf(&format!("{one} }}")), 2, Slip::Negation).contains(&opposite));
    }
}
