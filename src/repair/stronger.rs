//! A stronger assumption: a declared one, which the environment only just keeps, asks a little more.
//!
//! ```text
//! G F morning                  becomes   G F (morning && !raining)
//! G F ready                    becomes   G F[0:2] ready
//! busy && held -> X busy       becomes   busy -> X busy
//! ```

use super::assumption::Assumptions;
use super::choice::{Change, Choice, Kind};
use super::exception::{Form, Site, excused, obstacles};
use super::order::ATOM;
use super::trial::{Bench, Place, Trial};
use crate::explain::{awaits_something, concerned, together};
use crate::logic::phrase::premise;
use crate::spec::syntax::{self, Node, Path, When};
use crate::spec::{Error, Op, Role, Section};
use crate::subset::minimal_subset;

/// The loosest bound is tried first.
const BOUNDS: [i64; 4] = [4, 3, 2, 1];
const MOST_CONJUNCTS: usize = 2;

/// The goal that the line asks for again and again, or all of an initial condition.
fn goal(place: &Place, section: Section) -> Option<Path> {
    let tree = &place.entry.tree;
    let is_goal = |path: &Path| {
        let (above, node) = (tree.at(&path[..path.len().saturating_sub(1)]), tree.at(path));
        let is_pattern = path.len() == 2
            && above.kind == syntax::Kind::Call
            && matches!(tree.kind, syntax::Kind::Head { .. });
        match above.kind {
            _ if node.is_temporal() || !path.starts_with(&place.path) => false,
            syntax::Kind::Timed(When::Often) | syntax::Kind::Logic(Op::Eventually) => {
                !path.is_empty()
            }
            syntax::Kind::Call => is_pattern && path[1] + 1 == above.args.len(),
            _ => section == Section::Initially && node.is(Op::And),
        }
    };
    tree.paths().into_iter().find(is_goal)
}

/// The line with the fewest obstacles of the conflict ruled out at its goal.
fn with_conjuncts(
    bench: &Bench,
    place: &Place,
    path: Path,
) -> Result<Option<(Trial, usize)>, Error> {
    let site = Site { path, form: Form::Premise, demand: None, is_later: true };
    // That a request stays away is no answer to it.
    let mut lines = bench.core.lines();
    lines.retain(|line| !awaits_something(line) || premise(&line.formula()).is_none());
    let mut conditions = obstacles(bench, place, &lines);
    conditions.retain(|one| one.is_external && !one.node.is_temporal() && one.node.length() == 1);
    let keys = Vec::from_iter(conditions.iter().map(|one| one.node.key()));
    let asked = place.entry.tree.at(&site.path).operands(Op::And);
    // An input that gets in the way with either value has no value to ask for.
    conditions.retain(|one| {
        let opposite = place.printer.negated(&one.node).map(|opposite| opposite.key());
        opposite.is_some_and(|key| !keys.contains(&key) && asked.iter().all(|old| old.key() != key))
    });
    conditions.sort_by_key(|one| one.source);
    let nodes: Vec<Node> = conditions.into_iter().map(|one| one.node).collect();
    let read = |nodes: &[Node]| {
        let tree = excused(
            place,
            &place.entry.tree,
            &Vec::from_iter(nodes.iter().map(|node| (&site, node))),
        )?;
        bench.read_tree(place, &tree)
    };
    let clears = |nodes: &[Node]| read(nodes).map_or(Ok(false), |trial| bench.is_cleared(&trial));
    if !clears(&nodes)? {
        return Ok(None);
    }
    let needed = minimal_subset(&nodes, clears)?;
    Ok(read(&needed).filter(|_| needed.len() <= MOST_CONJUNCTS).map(|trial| (trial, needed.len())))
}

/// The line with a bound on an `F`, or with one conjunct less in its premise.
fn tightened(place: &Place) -> Vec<Vec<Node>> {
    let (tree, printer) = (&place.entry.tree, &place.printer);
    let mut ladders = Vec::new();
    for path in tree.paths().into_iter().filter(|path| path.starts_with(&place.path)) {
        let node = tree.at(&path);
        if node.is(Op::Eventually) {
            let bounded = |last: i64| {
                place.with(&path, |node| {
                    printer.window(
                        Op::Eventually,
                        [0, last].map(|n| printer.number(n)),
                        &node.args[0],
                    )
                })
            };
            ladders.push(BOUNDS.into_iter().filter_map(bounded).collect());
        } else if node.is(Op::Implies) && node.args[0].is(Op::And) {
            let premise = [&path[..], &[0]].concat();
            let shorter = |position: usize| {
                place.with(&premise, |all| printer.without_operand(all, position))
            };
            ladders.extend((0..node.args[0].args.len()).filter_map(shorter).map(|tree| vec![tree]));
        }
    }
    ladders
}

pub fn stronger_assumptions(
    assumptions: &Assumptions,
    found: &mut Vec<Choice>,
) -> Result<(), Error> {
    let (bench, spec) = (assumptions.bench, assumptions.bench.spec());
    let central = concerned(spec, &bench.core.lines());
    let mut declared = spec.assumptions();
    declared.dedup_by_key(|one| one.span);
    declared.retain(|one| {
        concerned(spec, &[one])
            .iter()
            .any(|&id| spec.signals[id].role == Role::Input && central.contains(&id))
    });
    for line in declared {
        let Some(place) = bench.place(line) else { continue };
        let mut trials = Vec::new();
        // What is lost at one step is not saved by what recurs.
        if let Some(path) = goal(&place, line.section)
            .filter(|_| !assumptions.is_sudden || line.section == Section::Initially)
        {
            trials.extend(with_conjuncts(bench, &place, path)?);
        }
        for ladder in tightened(&place) {
            // If the strongest of a ladder is no help, none is.
            let clearing = |tree: &Node| match bench.read_tree(&place, tree) {
                Some(trial) => Ok::<_, Error>(bench.is_cleared(&trial)?.then_some(trial)),
                None => Ok(None),
            };
            let (mut loosest, mut was_sufficient) = (None, false);
            for tree in ladder.iter().rev() {
                let Some(trial) = clearing(tree)? else { break };
                let suffices = !bench.has_other && bench.engine.system_wins(&trial.spec.game())?;
                if was_sufficient && !suffices {
                    break;
                }
                (loosest, was_sufficient) = (Some((trial, 1)), suffices);
            }
            // A rule is not made stricter in passing, where that leaves the design unrealizable.
            trials.extend(loosest.filter(|_| was_sufficient || bench.has_other));
        }
        for (trial, atoms) in trials {
            if !bench.invites_cheating(&trial)?
                && let Some(prices) =
                    assumptions.prices_of_edit(&trial, &together(&trial.edited()))?
            {
                let (change, suffices) = (
                    Change::Edit(bench.edit(&trial)),
                    bench.engine.system_wins(&trial.spec.game())?,
                );
                let (kind, cost) = (Kind::StrongerAssumption, atoms * ATOM);
                found.push(Choice { kind, change, patch: trial.patch, suffices, prices, cost });
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repair::testing::{new_text, on_bench, spectra, tlsf};

    fn stronger(text: &str) -> Vec<String> {
        on_bench(text, |bench| {
            let mut found = Vec::new();
            stronger_assumptions(&Assumptions::new(bench, false)?, &mut found)?;
            Ok(found.iter().map(new_text).collect())
        })
    }

    #[test]
    fn a_goal_gets_the_conjunct_that_the_system_needs_at_the_same_time() {
        let text = spectra("asm GF a;\nasm GF !b;\ngar alw x -> a & !b;\ngar GF x;");
        assert_eq!(stronger(&text), ["asm GF a & !b", "asm GF !b & a"]);
    }

    #[test]
    fn an_eventuality_gets_the_loosest_bound_that_meets_the_deadline() {
        let text = tlsf("ASSUME { G F b; }\nASSERT { a -> F[1:3] x; x -> b; }");
        assert_eq!(stronger(&text), ["G F[0:2] b"]);
    }

    #[test]
    fn a_case_that_a_rule_leaves_open_is_closed() {
        let text = tlsf("REQUIRE { a && b -> X !a; }\nASSERT { a -> x; x -> X !x; }");
        assert_eq!(stronger(&text), ["a -> X !a"]);
    }

    #[test]
    fn an_assumption_about_other_inputs_is_left_alone() {
        assert!(
            stronger(&tlsf("ASSUME { G F c; }\nASSERT { x -> b; }\nGUARANTEE { G F x; }"))
                .is_empty()
        );
    }
}
