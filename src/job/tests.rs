//! What the main job says of each repair, against the definitions.

use fastrand::Rng;

use super::*;
use crate::engine::explicit::Explicit;
use crate::engine::{Backend, Verdict, open};
use crate::explain::{Scenario, occurrence};
use crate::read::{Format, Reader};
use crate::repair::{Choice, Price};
use crate::report::json::Json;
use crate::spec::{Contract, Formula, Spec};
use crate::testing::*;

fn findings(spec: &Spec, backend: Backend, depth: Depth, is_parallel: bool) -> Findings {
    let reader = Reader { format: Format::Tlsf, options: Default::default() };
    let with_engine = |task: &mut findings::Task| task(&*open(spec, backend, Default::default())?);
    let request = Request {
        form: Form::Readable,
        depth,
        most_repairs: 5,
        inputs: None,
        reader: &reader,
        is_parallel,
        with_engine: &with_engine,
    };
    let engine = open(spec, backend, Default::default()).unwrap();
    analyse(&*engine, engine.is_realizable().unwrap(), &request, &|_| {}).unwrap()
}

fn random_cases(seed: u64, count: usize) -> impl Iterator<Item = (Spec, Backend)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |round| match round % 3 {
        0 => (random_design(&mut rng), Backend::Symbolic),
        _ => (random_spec(&mut rng), Backend::Explicit),
    })
}

fn changed(spec: &Spec, choice: &Choice) -> Spec {
    read_spec(&choice.patch.text(spec).unwrap(), &Default::default())
}

#[test]
fn each_repair_repairs_and_what_is_said_of_it_is_true() {
    let mut counts = [0; 3];
    for (spec, backend) in random_cases(1, 90) {
        let (found, shown) = (findings(&spec, backend, Depth::Full, true), &spec.source.text);
        let (reference, game) = (Explicit::new(&spec, Default::default()), spec.game());
        assert!(found.verdict != Some(Verdict::Realizable) || found.repairs.is_empty());
        for Repair { choice, stop } in &found.repairs {
            let repaired = changed(&spec, choice);
            assert!(
                wins_by_valuations(&reference, &repaired.game().formula()),
                "{}",
                repaired.source.text
            );
            if let Some(stop) = stop {
                assert!(!holds(&game.formula(), &stop.play.trace, 0), "{shown}");
                assert_breaches_are_those_named(&spec, &stop.play);
                counts[2] += 1;
            }
            let Some(added) = choice.addition() else {
                counts[1] += 1;
                continue;
            };
            let (promise, excluded) = (choice.promise(), added.excludes.as_ref());
            assert!(is_keepable_by_valuations(&reference, &promise), "{shown}");
            let together = Formula::and([game.assumptions(), promise.clone()]);
            assert_eq!(
                added.properties.compatible,
                is_keepable_by_valuations(&reference, &together),
                "{shown}"
            );
            assert_eq!(added.properties.permissive, excluded.is_none());
            assert!(excluded.is_none_or(
                |good| holds(&game.cooperation(), good, 0) && !holds(&promise, good, 0)
            ));
            assert!(stop.iter().all(|stop| !holds(&promise, &stop.play.trace, 0)), "{shown}");
            for price in &choice.prices {
                if let Price::Excludes(Some(case)) = price {
                    assert!(holds(case, excluded.unwrap(), 0), "{shown}");
                }
            }
            counts[0] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn each_choice_clears_its_conflict_as_written_and_suffices_exactly_if_it_says_so() {
    let mut counts = [0; 2];
    for (spec, backend) in random_cases(2, 120) {
        let reference = Explicit::new(&spec, Default::default());
        let wins = |game: Contract| wins_by_valuations(&reference, &game.formula());
        let can_cheat = |spec: &Spec| wins(crate::explain::breaking(spec, &spec.assumptions()));
        for conflict in findings(&spec, backend, Depth::Choices, true).conflicts {
            assert!(!wins(spec.contract_with(&conflict.core.lines())), "{}", spec.source.text);
            let bystanders =
                spec.guarantees().into_iter().filter(|one| !conflict.core.guarantees.contains(one));
            let bystanders = Vec::from_iter(bystanders.map(|one| &one.body));
            for choice in conflict.choices.unwrap() {
                let after = changed(&spec, &choice);
                let (mut core, shown) = (after.guarantees(), &after.source.text);
                core.retain(|one| !bystanders.contains(&&one.body));
                assert!(wins(after.contract_with(&core)), "{}\n{shown}", spec.source.text);
                assert_eq!(choice.suffices, wins(after.game()), "{shown}");
                assert!(!can_cheat(&after) || can_cheat(&spec), "{shown}");
                counts[usize::from(choice.suffices)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn the_facts_of_a_scenario_are_those_of_its_play_and_leave_its_lines_no_trace() {
    let outputs = read_spec(
        "INFO { SEMANTICS: Mealy } MAIN { OUTPUTS { a; b; c; x; y; z } }",
        &Default::default(),
    );
    let is_satisfiable = |parts: Vec<Formula>| {
        Explicit::new(&outputs, Default::default()).wins(&Formula::and(parts)).unwrap()
    };
    let mut counts = [0; 2];
    for (spec, backend) in random_cases(3, 90) {
        for account in findings(&spec, backend, Depth::Choices, true)
            .conflicts
            .into_iter()
            .filter_map(|one| one.account)
        {
            let Some(Scenario { is_at_start, facts, line, others, demand }) = account.scenario
            else {
                continue;
            };
            let occurs = |also: Formula| occurrence(&facts, is_at_start, &also);
            let (others, shown) =
                (Formula::and(others.iter().map(|one| one.formula())), &spec.source.text);
            assert!(
                holds(&occurs(Formula::constant(true)), &account.play.unwrap().trace, 0),
                "{shown}"
            );
            assert!(
                !is_satisfiable(vec![
                    occurs(Formula::constant(true)),
                    line.formula(),
                    others.clone()
                ]),
                "{shown}"
            );
            counts[usize::from(demand.is_some())] += 1;
            if let Some(demand) = demand {
                assert!(!is_satisfiable(vec![occurs(demand.not()), line.formula()]), "{shown}");
                assert!(!is_satisfiable(vec![occurs(demand), others]), "{shown}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn the_report_is_the_same_with_one_thread_or_many_and_the_choices_at_each_depth() {
    for (spec, backend) in random_cases(4, 30) {
        let report = |depth, is_parallel| {
            Json(&spec).findings(&findings(&spec, backend, depth, is_parallel), false)
        };
        let full = report(Depth::Full, true);
        assert_eq!(full, report(Depth::Full, false), "{}", spec.source.text);
        assert_eq!(
            full["conflicts"],
            report(Depth::Choices, true)["conflicts"],
            "{}",
            spec.source.text
        );
    }
}

#[test]
fn a_report_does_not_show_which_back_end_found_the_verdict() {
    let (mut rng, mut warnings) = (Rng::with_seed(7), 0);
    for _ in 0..150 {
        let text = random_spec(&mut rng).source.text.clone();
        let own = crate::Specification::read("spec", text.as_bytes(), &Default::default()).unwrap();
        let (rivals, is_realizable) = own.clone().decided_by_other_backend().unwrap();
        let checks = [&own, &rivals].map(|one| one.check().unwrap());
        assert_eq!(checks[0].json_value(), checks[1].json_value(), "{text}");
        warnings += usize::from(checks[0].warning().is_some());
        if is_realizable {
            let [a, b] = [&own, &rivals].map(|one| one.analyse(super::Form::Readable).unwrap());
            assert_eq!(a.json_value(), b.json_value(), "{text}");
        }
    }
    assert!(warnings > 0);
}
