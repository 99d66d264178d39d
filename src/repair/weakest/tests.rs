use fastrand::Rng;

use super::search::goal_as_promise;
use crate::engine::explicit::Explicit;
use crate::engine::{Demands, Screen, Verdict};
use crate::job::{self, Depth, Findings, Form, Request};
use crate::read::{Format, Reader};
use crate::repair::{judge, judge_in_full};
use crate::spec::{Formula, Op, Spec};
use crate::testing::*;

fn analyse(engine: &Explicit, form: Form) -> Findings {
    let (spec, reader) =
        (engine.spec, Reader { format: Format::Tlsf, options: Default::default() });
    let request = Request {
        form,
        depth: Depth::Full,
        most_repairs: 0,
        inputs: None,
        reader: &reader,
        is_parallel: false,
        with_engine: &|task| task(&Explicit::new(spec, Default::default())),
    };
    let is_realizable = (engine as &dyn crate::engine::Engine).is_realizable().unwrap();
    job::analyse(engine, is_realizable, &request, &|_| {}).unwrap()
}

/// The formula without one operand of a junction or one premise, anywhere in it.
fn with_one_part_dropped(formula: &Formula) -> Vec<Formula> {
    let mut all = Vec::new();
    for (position, arg) in formula.args().iter().enumerate() {
        let with = |replacement: Option<Formula>| {
            let (before, after) = (&formula.args()[..position], &formula.args()[position + 1..]);
            Formula::new(formula.op(), [before, replacement.as_slice(), after].concat())
        };
        match formula.op() {
            Op::And | Op::Or => all.push(with(None)),
            Op::Implies if position == 0 => all.push(formula.args()[1].clone()),
            _ => {}
        }
        all.extend(with_one_part_dropped(arg).into_iter().map(Some).map(with));
    }
    all
}

/// Checks the answer for an unrealizable specification, and returns its formula if it has one.
fn checked_answer(spec: &Spec, form: Form, rng: &mut Rng) -> Option<Formula> {
    let (engine, shown, contract) =
        (Explicit::new(spec, Default::default()), &spec.source.text, spec.contract().unwrap());
    let finding = analyse(&engine, form).assumption.unwrap();
    let properties = finding.properties;
    assert!(properties.sufficient && properties.implementable && properties.permissive, "{shown}");
    assert_eq!(finding.incompatibility.is_some(), !properties.compatible, "{shown}");
    let formula = Formula::and(finding.clauses()?);

    assert!(wins_by_valuations(&engine, &formula.implies(&contract.formula())), "{shown}");
    assert!(!wins_by_valuations(&engine, &formula.not()), "{shown}");
    let good = Formula::and([contract.assumptions(), contract.guarantees()]);
    for trace in (0..200).map(|_| random_trace(rng, 6)) {
        assert!(!holds(&good, &trace, 0) || holds(&formula, &trace, 0), "{shown} on {trace:?}");
    }
    for shorter in with_one_part_dropped(&formula) {
        let left = judge(&engine, &shorter).unwrap().properties;
        let is_intact = left.sufficient
            && left.implementable
            && left.permissive
            && (left.compatible || !properties.compatible);
        assert!(!is_intact, "{} would do for {shown}", spec.signals.ltl(&shorter));
    }
    let exact = analyse(&engine, Form::Exact).assumption.unwrap().properties;
    assert!(exact.sufficient && exact.implementable && exact.permissive, "{shown}");
    assert!(properties.compatible || !exact.compatible, "{shown}");
    Some(formula)
}

fn verdict(spec: &Spec) -> Verdict {
    let engine = crate::engine::open(spec, Default::default(), Default::default()).unwrap();
    if engine.is_realizable().unwrap() {
        Verdict::Realizable
    } else {
        engine.kind_of_failure().unwrap()
    }
}

#[test]
fn a_removed_assumption_is_made_up_for() {
    const WANTED: usize = 60;
    let (mut rng, mut tried, mut missed) = (Rng::with_seed(1), 0, Vec::new());
    while tried < WANTED {
        let assumptions: Vec<String> =
            (0..2).map(|_| random_requirement(&mut rng, "abc", "abc")).collect();
        let guarantees: Vec<String> =
            (0..3).map(|_| random_requirement(&mut rng, "abc", "xy")).collect();
        let assuming = |kept: &[String]| {
            spec_with(
                "Mealy",
                &format!(
                    "ASSUME {{ {} }} GUARANTEE {{ {} }}",
                    kept.join(";"),
                    guarantees.join(";")
                ),
            )
        };
        let weakened = assuming(&assumptions[1..]);
        if verdict(&weakened) == Verdict::Unrealizable
            && verdict(&assuming(&assumptions)) == Verdict::Realizable
        {
            tried += 1;
            if checked_answer(&weakened, Form::Readable, &mut rng).is_none() {
                missed.push(weakened.source.text.clone());
            }
        }
    }
    assert!(missed.len() <= WANTED / 20, "{missed:#?}");
}

#[test]
fn answers_under_every_semantics_are_certified_minimal_and_repeatable() {
    let mut rng = Rng::with_seed(2);
    let specs: Vec<Spec> = std::iter::repeat_with(|| random_spec(&mut rng))
        .filter(|spec| verdict(spec) == Verdict::Unrealizable)
        .take(40)
        .collect();
    let mut found = 0;
    for (index, spec) in specs.iter().enumerate() {
        let form = if index % 4 == 0 { Form::InputsOnly } else { Form::Readable };
        let Some(formula) = checked_answer(spec, form, &mut rng) else { continue };
        assert!(form == Form::Readable || !spec.signals.mentions_output(&formula));
        let again = analyse(&Explicit::new(spec, Default::default()), form);
        assert_eq!(Formula::and(again.assumption.unwrap().clauses().unwrap()), formula);
        found += 1;
    }
    assert!(found >= 30, "{found}");
}

#[test]
fn witnesses_of_a_judgement_are_what_they_claim() {
    let (mut rng, mut witnesses) = (Rng::with_seed(3), [0; 2]);
    for _ in 0..150 {
        let spec = random_spec(&mut rng);
        let (engine, contract) =
            (Explicit::new(&spec, Default::default()), spec.contract().unwrap());
        let assumption = random_formula(&mut rng, 4, ALL_OPERATORS, 4).folded();
        let judgement = judge_in_full(&engine, &assumption).unwrap();
        assert_eq!(
            judgement.defeat.is_none(),
            wins_by_valuations(&engine, &assumption.implies(&contract.formula()))
        );
        if let Some(play) = judgement.defeat.as_ref().map(|defeat| &defeat.play.trace) {
            assert!(holds(&assumption, play, 0) && !holds(&contract.formula(), play, 0));
            witnesses[0] += 1;
        }
        if let Some(good) = &judgement.excluded {
            assert!(
                !holds(&assumption, good, 0)
                    && holds(&contract.assumptions(), good, 0)
                    && holds(&contract.guarantees(), good, 0)
            );
            witnesses[1] += 1;
        }
    }
    assert!(witnesses.iter().all(|&count| count > 20), "{witnesses:?}");
}

#[test]
fn a_goal_is_the_last_resort_only_if_the_environment_can_see_to_it() {
    let promise = |guarantees: &str| {
        let spec = spec_with("Mealy", &format!("GUARANTEE {{ {guarantees} }}"));
        let engine = Explicit::new(&spec, Default::default());
        let demands = Demands { permissive: true, compatible: false };
        let screen = Screen::new(&engine, demands, spec.signals.ids().collect());
        goal_as_promise(&screen).unwrap().map(|goal| spec.signals.ltl(&goal).to_string())
    };
    assert_eq!(promise("G (x -> b); G F (c || y); G F (!a || x);").unwrap(), "GF(!a | x)");
    assert_eq!(promise("G (x -> b); G F (a && x);"), None);
}
