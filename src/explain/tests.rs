use fastrand::Rng;

use super::*;
use crate::engine::explicit::Explicit;

use crate::engine::{Backend, Verdict, open};
use crate::spec::{Formula, Requirement, SignalId, Spec};
use crate::testing::*;

/// With all signals given to the system, winning is the same as finding a trace.
fn is_satisfiable(formula: &Formula) -> bool {
    let spec = read_spec(
        "INFO { SEMANTICS: Mealy } MAIN { OUTPUTS { a; b; c; x; y; z } }",
        &Default::default(),
    );
    Explicit::new(&spec, Default::default()).wins(formula).unwrap()
}

fn failing_specs(seed: u64, wanted: Verdict, count: usize) -> Vec<Spec> {
    let mut rng = Rng::with_seed(seed);
    let has_verdict = |spec: &Spec| {
        let engine = open(spec, Default::default(), Default::default()).unwrap();
        !engine.is_realizable().unwrap() && engine.kind_of_failure().unwrap() == wanted
        // The reference needs the formula in one piece.
        && crate::translate::by_spot::translate(&spec.game().formula(), 6, &Default::default()).is_ok()
    };
    std::iter::repeat_with(|| random_spec(&mut rng)).filter(has_verdict).take(count).collect()
}

fn assert_minimal(core: &[Requirement], is_fine: impl Fn(&[&Requirement]) -> bool, shown: &str) {
    let core: Vec<&Requirement> = core.iter().collect();
    assert!(!is_fine(&core), "{shown}");
    assert!(
        (0..core.len()).all(|index| is_fine(&[&core[..index], &core[index + 1..]].concat())),
        "{shown}"
    );
}

fn assert_breaches(spec: &Spec, play: &Play) {
    assert_breaches_are_those_named(spec, play);
    // The step named is the first after which no continuation satisfies the requirement.
    let can_go_on = |steps: usize, requirement: &Requirement| {
        let letter = |time: usize| {
            Formula::and(
                (0..6).map(|id| Formula::literal(SignalId::new(id), play.trace.at(time)[id])),
            )
            .delayed(time)
        };
        is_satisfiable(&Formula::and((0..steps).map(letter).chain([requirement.formula()])))
    };
    for Breach { requirement, step, .. } in &play.breaches {
        assert!(
            can_go_on(step.unwrap_or(play.trace.steps.len() + 2), requirement) || *step == Some(0)
        );
        assert!(step.is_none_or(|step| !can_go_on(step + 1, requirement)));
    }
}

#[test]
fn cores_are_minimal_under_the_declared_assumptions_and_their_plays_break_them() {
    let specs = failing_specs(1, Verdict::Unrealizable, 80);
    assert!(specs.iter().filter(|spec| !spec.assumptions().is_empty()).count() > 20);
    for (spec, backend) in
        specs.iter().zip([Backend::Explicit, Backend::Symbolic].into_iter().cycle())
    {
        let engine = Explicit::new(spec, Default::default());
        let Conflict { core, plays, .. } =
            explain(&*open(spec, backend, Default::default()).unwrap(), Verdict::Unrealizable, 1)
                .unwrap()
                .conflicts
                .remove(0);
        assert_minimal(
            &core,
            |kept| wins_by_valuations(&engine, &spec.contract_with(kept).formula()),
            &spec.source.text,
        );
        assert!(!plays.is_empty());
        for play in &plays {
            assert!(
                !holds(&spec.contract().unwrap().formula(), &play.trace, 0),
                "{}",
                spec.source.text
            );
            assert_breaches(spec, play);
        }
    }
}

#[test]
fn cores_of_contradictions_are_minimal() {
    for spec in &failing_specs(2, Verdict::Unsatisfiable, 25) {
        let Conflict { core, plays, .. } =
            explain(&Explicit::new(spec, Default::default()), Verdict::Unsatisfiable, 1)
                .unwrap()
                .conflicts
                .remove(0);
        assert_minimal(&core, |kept| is_satisfiable(&cores::together(kept)), &spec.source.text);
        assert_eq!(plays.len(), core.len());
        plays.iter().for_each(|play| assert_breaches(spec, play));
    }
}

#[test]
fn a_warning_comes_exactly_if_the_system_can_break_the_assumptions() {
    let (mut rng, mut warnings) = (Rng::with_seed(3), 0);
    for _ in 0..200 {
        let assumptions: Vec<String> =
            (0..3).map(|_| random_requirement(&mut rng, "abxy", "ab")).collect();
        let spec = spec_with("Mealy", &format!("ASSUME {{ {} }}", assumptions.join(";")));
        let engine = Explicit::new(&spec, Default::default());
        let can_be_kept =
            |kept: &[&Requirement]| !wins_by_valuations(&engine, &cores::together(kept).not());
        let warning = vacuity(&engine).unwrap();
        assert_eq!(warning.is_none(), can_be_kept(&spec.assumptions()));
        let Some(Vacuity { is_contradiction, assumptions, play }) = warning else { continue };
        assert_eq!(is_contradiction, !is_satisfiable(&spec.contract().unwrap().assumptions()));
        assert_minimal(
            &assumptions,
            |kept| {
                if is_contradiction {
                    is_satisfiable(&cores::together(kept))
                } else {
                    can_be_kept(kept)
                }
            },
            &spec.source.text,
        );
        assert!(!holds(&spec.contract().unwrap().assumptions(), &play.unwrap().trace, 0));
        warnings += 1;
    }
    assert!(warnings > 30, "{warnings}");
}

#[test]
fn a_clause_is_not_needed_for_a_guarantee_that_only_shares_its_signals() {
    let spec = spec_with("Mealy", "ASSERT { x -> a }\nGUARANTEE { G F x;\nG (a -> F y) }");
    let needs =
        needing(&Explicit::new(&spec, Default::default()), &Formula::constant(true)).unwrap();
    assert_eq!(
        needs.iter().map(|need| spec.source.slice(need.span)).collect::<Vec<_>>(),
        ["G F x"]
    );
}
