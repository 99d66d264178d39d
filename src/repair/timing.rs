//! A relaxed timing: the same reaction, at a step at which it can be had.
//!
//! ```text
//! request -> X grant           becomes   request -> F[1:2] grant    or   request -> F grant
//! start -> X shift             becomes   start -> X (stall U shift)
//! G low -> next(refill)        becomes   G next(low) -> next(refill)
//! weak -> !flashing            becomes   !flashing && X weak -> X !flashing
//! ```

use super::choice::{Choice, Kind};
use super::exception::{mentions_input, obstacles};
use super::trial::{Bench, Place};
use crate::explain::{Demand, sets_off};
use crate::spec::syntax::{self, Node, Path, When};
use crate::spec::{Error, Op, Requirement};

/// Inputs that a reaction is tried to wait for.
const MOST_OBSTACLES: usize = 3;

/// The path to the line's `premise -> conclusion`, under its `G` and its quantifiers.
fn implication(place: &Place) -> Option<Path> {
    let mut path = place.path.clone();
    loop {
        let node = place.entry.tree.at(&path);
        match node.kind {
            syntax::Kind::Logic(Op::Implies) => return Some(path),
            syntax::Kind::Timed(When::Step | When::Always)
            | syntax::Kind::Head { .. }
            | syntax::Kind::Conjunct
            | syntax::Kind::Quantifier { all: true, .. }
            | syntax::Kind::Logic(Op::Always) => path.push(node.args.len() - 1),
            _ => return None,
        }
    }
}

/// The same demand with a step more, then put off while an obstacle lasts, and then with no deadline.
fn later(place: &Place, demand: &Node, obstacles: &[Node]) -> Vec<Option<Node>> {
    let printer = &place.printer;
    let within = |first: i64, last: i64, body: &Node| {
        printer.window(Op::Eventually, [first, last].map(|n| printer.number(n)), body)
    };
    let sometime = |body: &Node| printer.apply(Op::Eventually, vec![body.bare()]);
    let waiting = |body: &Node| -> Vec<Option<Node>> {
        let until = |obstacle: &Node| printer.apply(Op::Until, vec![obstacle.clone(), body.bare()]);
        obstacles.iter().filter(|_| !body.is_temporal()).map(until).collect()
    };
    match (&demand.kind, demand.args.as_slice()) {
        _ if !demand.is_temporal() => {
            [vec![printer.delayed(demand)], waiting(demand), vec![sometime(demand)]].concat()
        }
        (syntax::Kind::Logic(Op::Next), [body]) => {
            let waiting = waiting(body).into_iter().map(|until| printer.delayed(&until?)).collect();
            [vec![within(1, 2, body)], waiting, vec![sometime(body)]].concat()
        }
        (syntax::Kind::Window(op @ (Op::Next | Op::Eventually)), [first, .., body]) => {
            let last = &demand.args[usize::from(*op == Op::Eventually)];
            let longer = match (&first.kind, &last.kind) {
                (syntax::Kind::Number(first), syntax::Kind::Number(last)) => {
                    within(*first, last + 1, body)
                }
                _ => None,
            };
            vec![longer, sometime(body)]
        }
        _ => Vec::new(),
    }
}

/// The changed entries, the smallest change first.
fn proposals(
    bench: &Bench,
    place: &Place,
    line: &Requirement,
    rivals: &[&Requirement],
) -> Vec<Node> {
    let Some(path) = implication(place) else { return Vec::new() };
    let (printer, rule) = (&place.printer, place.entry.tree.at(&path));
    let (premise, conclusion) = (&rule.args[0], &rule.args[1]);
    let at = |side: usize, new: Option<Node>| place.with(&[&path[..], &[side]].concat(), |_| new);
    let each = |side: usize, change: &dyn Fn(&Node) -> Vec<Option<Node>>| -> Vec<Option<Node>> {
        let whole = &rule.args[side];
        let parts = (0..whole.args.len()).filter(|_| whole.is(Op::And)).flat_map(|position| {
            let changed = change(&whole.args[position].bare()).into_iter();
            changed.map(move |new| printer.replaced(&whole.bare(), &[position], |_| new))
        });
        parts.chain(change(&whole.bare())).map(|new| at(side, new)).collect()
    };
    let mut all = Vec::new();
    if !rule.is_temporal() {
        // Only the start of what is forbidden is forbidden: once it is under way, it may go on.
        let starting = || {
            let before = printer.joined(Op::And, &conclusion.bare(), &printer.delayed(premise)?)?;
            let changed = printer.replaced(&rule.bare(), &[0], |_| Some(before))?;
            printer.replaced(&changed, &[1], |then| printer.delayed(then))
        };
        let is_prohibition = conclusion.is(Op::Not)
            || conclusion.kind == syntax::Kind::Compare(syntax::Order::Unequal);
        let keeps_it_going = |other: &&Requirement| {
            sets_off(bench.spec(), line, other) && sets_off(bench.spec(), other, other)
        };
        let is_prolonged = bench.core.lines().iter().any(keeps_it_going);
        all.extend((is_prohibition && is_prolonged).then(|| place.with(&path, |_| starting())));
    } else {
        // The premise is read in the step of the reaction, and not one step before.
        let is_next = !printer.is_ltl() || conclusion.is(Op::Next);
        all.extend(each(0, &|part| {
            // In LTL, `X out -> X then` is no other timing of `out`, but a rule for the same step.
            // In any language, `state = A -> next(state = B)` is about the state before.
            let is_concluded = |name: &Node| {
                name.kind == syntax::Kind::Name
                    && conclusion.has(&|other| other.key() == name.key())
            };
            let is_seen =
                mentions_input(bench, part) || !(printer.is_ltl() || part.has(&is_concluded));
            Vec::from_iter(
                (is_next && is_seen && !part.is_temporal()).then(|| printer.delayed(part)),
            )
        }));
    }
    // What is forbidden now is not forbidden a step later instead.
    if !rivals.is_empty() && (bench.demand(line) != Demand::Prohibition || rule.is_temporal()) {
        let obstacles = obstacles(bench, place, rivals).into_iter().filter(|one| {
            one.is_external && !one.has_output && one.node.length() == 1 && !one.node.is_temporal()
        });
        let obstacles = Vec::from_iter(obstacles.map(|one| one.node).take(MOST_OBSTACLES));
        all.extend(each(1, &|part| later(place, part, &obstacles)));
    }
    // With a `next` in it, Spectra's `alw` is a `G`, and is better written as one.
    let as_step = |tree: Node| match tree
        .paths()
        .into_iter()
        .find(|path| tree.at(path).kind == syntax::Kind::Timed(When::Always))
    {
        Some(path) => printer.replaced(&tree, &path, |node| {
            printer.with_kind(node, syntax::Kind::Timed(When::Step))
        }),
        None => Some(tree),
    };
    all.into_iter().flatten().filter_map(as_step).collect()
}

/// The smallest change of timing that clears the conflict and takes nothing away.
pub fn relaxed_timing(
    bench: &Bench,
    place: &Place,
    line: &Requirement,
    rivals: &[&Requirement],
) -> Result<Option<Choice>, Error> {
    let (trees, demand) = (proposals(bench, place, line, rivals), bench.demand(line));
    for trial in trees.iter().filter_map(|tree| bench.read_tree(place, tree)) {
        if bench.is_cleared(&trial)?
            && let Some(choice) = bench.certified(Kind::Timing, &trial)?
            && bench.loss(&trial, choice.suffices)?.is_none()
            && (demand == Demand::Prohibition || !super::slip::is_newly_evaded(bench, &trial)?)
        {
            return Ok(Some(choice));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use crate::repair::testing::{of_line, spectra, tlsf};

    fn timing(text: &str, line: usize) -> Vec<String> {
        of_line(text, line, |bench, place, line| {
            let mut rivals = bench.core.lines();
            rivals.retain(|one| one.span != line.span);
            Ok(Vec::from_iter(super::relaxed_timing(bench, place, line, &rivals)?))
        })
    }

    #[test]
    fn a_deadline_gets_one_more_step_where_that_is_enough() {
        let text = tlsf("REQUIRE { b -> X !b; }\nASSERT { a -> X x;\nb -> !x; }");
        assert_eq!(timing(&text, 3), ["a -> F[1:2] x"]);
    }

    #[test]
    fn a_reaction_waits_for_as_long_as_its_obstacle_lasts() {
        let text = tlsf("ASSUME { G F !b; }\nASSERT { a -> X x;\nb -> !x; }");
        assert_eq!(timing(&text, 3), ["a -> X (b U x)"]);
    }

    #[test]
    fn a_deadline_goes_where_no_bound_is_enough() {
        let text = tlsf("ASSUME { G F !b; }\nASSERT { a -> F[0:2] x;\nb -> !x; }");
        assert_eq!(timing(&text, 3), ["a -> F x"]);
    }

    #[test]
    fn a_premise_is_read_in_the_step_of_the_reaction() {
        let text = spectra("gar G a -> next(x);\ngar alw x -> a;");
        assert_eq!(timing(&text, 2), ["gar G next(a) -> next(x)"]);
    }

    #[test]
    fn a_prohibition_comes_to_forbid_only_the_start() {
        let text = tlsf(
            "ASSERT { a -> !x;\nx && !b -> X x; }\nASSUME { G F (!a && X !a); G F b; }\nGUARANTEE { G F x; }",
        );
        assert_eq!(timing(&text, 2), ["!x && X a -> X !x"]);
    }

    #[test]
    fn no_timing_helps_if_the_obstacle_can_stay_for_ever() {
        assert!(timing(&tlsf("ASSERT { a -> X x;\nb -> !x; }"), 2).is_empty());
    }
}
