//! The two back ends against each other, on seeded specifications.

use std::rc::Rc;

use fastrand::Rng;

use super::Symbolic;
use crate::engine::explicit::Explicit;
use crate::engine::{Engine, Separation, Verdict};
use crate::explain::{Cores, breaking, contradiction};
use crate::game::Player;
use crate::repair::judge_in_full;
use crate::spec::{Formula, Op, Spec};
use crate::testing::*;

fn engines(spec: &Spec) -> [Box<dyn Engine + '_>; 2] {
    [Box::new(Explicit::new(spec, Rc::default())), Box::new(Symbolic::new(spec, Rc::default()))]
}

fn verdict(engine: &dyn Engine) -> Verdict {
    if engine.is_realizable().unwrap() {
        Verdict::Realizable
    } else {
        engine.kind_of_failure().unwrap()
    }
}

fn any_spec(rng: &mut Rng, round: usize) -> Spec {
    if round.is_multiple_of(3) { random_design(rng) } else { random_spec(rng) }
}

#[test]
fn verdicts_and_cores_agree() {
    let (mut rng, mut seen) = (Rng::with_seed(1), Vec::new());
    for round in 0..400 {
        let spec = any_spec(&mut rng, round);
        let both = engines(&spec);
        let answers = both.each_ref().map(|engine| {
            (verdict(&**engine), engine.system_wins(&breaking(&spec, &spec.assumptions())).unwrap())
        });
        assert_eq!(answers[0], answers[1], "{}", spec.source.text);
        // Each may find another core, which the other must accept as one.
        for finder in (0..2).filter(|_| answers[0].0 != Verdict::Realizable) {
            let (finder, judge) = (&*both[finder], &both[1 - finder]);
            let core = match answers[0].0 {
                Verdict::Unrealizable => Cores::new(finder).take().unwrap().guarantees,
                _ => {
                    let written = [spec.assumptions(), spec.guarantees()].concat();
                    contradiction(finder, written).unwrap().into_iter().cloned().collect()
                }
            };
            let is_fine = |left_out: usize| {
                let kept = Vec::from_iter(
                    (0..core.len()).filter(|&at| at != left_out).map(|at| &core[at]),
                );
                match answers[0].0 {
                    Verdict::Unrealizable => judge.system_wins(&spec.contract_with(&kept)),
                    _ => judge.has_trace(&spec.game_of(kept), &Formula::constant(true)),
                }
                .unwrap()
            };
            assert!(!is_fine(core.len()) && (0..core.len()).all(is_fine), "{}", spec.source.text);
        }
        seen.push(answers[0].0);
    }
    for verdict in [Verdict::Realizable, Verdict::Unrealizable, Verdict::Unsatisfiable] {
        assert!(seen.iter().filter(|&&one| one == verdict).count() > 5, "{verdict:?}");
    }
}

#[test]
fn any_formula_gets_the_same_verdict_and_a_true_trace() {
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let signals = spec_with("Mealy", "").signals;
        let mut entry = |section: &str, size: usize| {
            format!(
                "{section} {{ {} }}",
                signals.text(&random_formula(&mut rng, 5, ALL_OPERATORS, size))
            )
        };
        let sections = ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME"];
        let text = [
            entry("GUARANTEE", 2 + round % 7),
            entry(sections[round % 5], 1 + round % 4),
            entry(sections[round / 5 % 5], 1 + round % 3),
        ]
        .concat();
        let spec =
            spec_with(["Mealy", "Moore", "Mealy,Strict", "Moore,Strict"][round / 25 % 4], &text);
        let [explicit, symbolic] = engines(&spec);
        assert_eq!(verdict(&*explicit), verdict(&*symbolic), "{}", spec.source.text);
        let (good, any) = (spec.game().cooperation(), random_trace(&mut rng, 6));
        let trace = symbolic.trace(&spec.game(), &Formula::constant(true)).unwrap();
        assert_eq!(
            trace.is_some(),
            explicit.has_trace(&spec.game(), &Formula::constant(true)).unwrap()
        );
        assert!(trace.is_none_or(|trace| holds(&good, &trace, 0)), "{text}");
        assert_eq!(
            explicit.fatal_step(&good, &any).unwrap(),
            symbolic.fatal_step(&good, &any).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn the_four_properties_agree_and_each_witness_is_true() {
    let (mut rng, mut failures) = (Rng::with_seed(3), [0; 4]);
    for round in 0..300 {
        let spec = any_spec(&mut rng, round);
        let clauses = [
            random_requirement(&mut rng, "abcx", "abc"),
            random_requirement(&mut rng, "abxy", "abc"),
        ];
        let promise = assumption_over(
            &spec,
            &clauses[..1 + round % 2]
                .iter()
                .map(|one| format!("({one})"))
                .collect::<Vec<_>>()
                .join(" && "),
        );
        let [explicit, symbolic] =
            engines(&spec).map(|engine| judge_in_full(&*engine, &promise).unwrap());
        let (properties, context) =
            (symbolic.properties, format!("{}\n{}", spec.source.text, spec.signals.text(&promise)));
        assert_eq!(explicit.properties, properties, "{context}");
        assert!(
            symbolic.defeat.is_none_or(|play| !holds(
                &spec.game().promising(&promise).formula(),
                &play.play.trace,
                0
            )),
            "{context}"
        );
        assert!(
            symbolic.excluded.is_none_or(|good| holds(
                &Formula::and([spec.game().cooperation(), promise.not()]),
                &good,
                0
            )),
            "{context}"
        );
        let distance = |fault: &Separation| {
            if let Separation::Fails(position) = fault { Some(position.steps.len()) } else { None }
        };
        assert_eq!(
            [&explicit.alone, &explicit.with_declared].map(distance),
            [&symbolic.alone, &symbolic.with_declared].map(distance),
            "{context}"
        );
        let holding = [
            properties.sufficient,
            properties.implementable,
            properties.permissive,
            properties.compatible,
        ];
        failures.iter_mut().zip(holding).for_each(|(count, holds)| *count += usize::from(!holds));
    }
    assert!(failures.iter().all(|count| (15..285).contains(count)), "{failures:?}");
}

#[test]
fn no_play_of_a_winning_strategy_is_lost() {
    let mut rng = Rng::with_seed(4);
    for round in 0..150 {
        let spec = any_spec(&mut rng, round);
        let (engine, game) = (Symbolic::new(&spec, Rc::default()), spec.game());
        let system_wins = engine.system_wins(&game).unwrap();
        let strategy = engine
            .strategy(&game, if system_wins { Player::System } else { Player::Environment })
            .unwrap()
            .unwrap();
        assert!(strategy.play(&Formula::constant(true)).unwrap().is_some(), "{}", spec.source.text);
        assert_eq!(
            strategy.play(&game.formula().with_sign(!system_wins)).unwrap(),
            None,
            "{}",
            spec.source.text
        );
    }
}

/// The templates as one formula, by way of their description, are judged by the other back end.
#[test]
fn the_templates_are_an_adequately_permissive_assumption() {
    let (mut rng, mut counts) = (Rng::with_seed(5), [0; 2]);
    for _ in 0..500 {
        let spec = random_design(&mut rng);
        let (explicit, symbolic) =
            (Explicit::new(&spec, Rc::default()), Symbolic::new(&spec, Rc::default()));
        if verdict(&explicit) != Verdict::Unrealizable {
            continue;
        }
        let templates = symbolic.templates().unwrap().unwrap();
        assert_eq!(
            templates.certify(&symbolic).unwrap().0,
            explicit.certify_exact().unwrap().0,
            "{}",
            spec.source.text
        );
        let description = templates.describe(&symbolic).unwrap();
        let any = |occasions: &[crate::engine::Occasion]| {
            Formula::or(occasions.iter().map(|one| one.condition.clone()))
        };
        let live = description.live.iter().map(|group| {
            any(&group.sources)
                .eventually()
                .always()
                .implies(&any(&group.moves).eventually().always())
        });
        let promise = Formula::and(
            [any(&description.never_first).not(), any(&description.never).not().always()]
                .into_iter()
                .chain(live),
        );
        let explicit: &dyn Engine = &explicit;
        assert_eq!(explicit.excluded_trace(&promise).unwrap(), None, "{}", spec.source.text);
        assert!(
            explicit.system_wins(&spec.game().excusing_all().promising(&promise)).unwrap(),
            "{}",
            spec.source.text
        );
        counts[0] += usize::from(!description.never.is_empty());
        counts[1] += usize::from(!description.live.is_empty());
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

/// Each promise has a monitor of its own, and one engine is asked about them all.
#[test]
fn the_bits_of_rejected_candidates_are_used_again() {
    let spec = spec_with("Mealy", "GUARANTEE { G (a -> F x); G (x -> b); G (c -> X y) }");
    let (symbolic, explicit) =
        (Symbolic::new(&spec, Rc::default()), Explicit::new(&spec, Rc::default()));
    let (mut rng, mut wins, mut bit_counts) = (Rng::with_seed(9), 0, Vec::new());
    let whole = symbolic.good(&spec.game()).unwrap();
    for _ in 0..400 {
        let mut condition = || random_formula(&mut rng, 3, &[Op::And, Op::Or], 3);
        let response = condition().implies(&condition().eventually()).always();
        let promise =
            Formula::and([response, condition().implies(&condition().delayed(2)).always()]);
        let contract = spec.game().promising(&promise);
        let verdict = symbolic.system_wins(&contract).unwrap();
        assert_eq!(verdict, explicit.system_wins(&contract).unwrap());
        let trace = symbolic.trace(&spec.game(), &promise).unwrap();
        assert_eq!(trace.is_some(), explicit.has_trace(&spec.game(), &promise).unwrap());
        assert!(trace.is_none_or(|trace| holds(&promise, &trace, 0)));
        wins += usize::from(verdict);
        bit_counts.push(symbolic.space.diagrams.bit_count());
    }
    assert!(whole.paths.has_trace(&symbolic.space) && (20..380).contains(&wins), "{wins}");
    assert!(bit_counts[399] < bit_counts[99] + 20, "{bit_counts:?}");
}
