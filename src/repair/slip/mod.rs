//! A slip: one operator, number or name of a line is not the one that was meant.
//!
//! ```text
//! level <= 3 -> !pump          becomes   level < 3 -> !pump
//! grant <-> request            becomes   grant -> request
//! ```

mod proposals;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use proposals::proposals;

use super::choice::{Choice, Kind, Price};
use super::trial::{Bench, Place, Trial};
use crate::explain::{together, without};
use crate::logic::phrase::premise;
use crate::spec::{Error, Formula, Lasso, Op, Requirement, Section, Signals};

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
