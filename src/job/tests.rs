//! What the main job says of each repair, against the definitions.

use fastrand::Rng;

use super::*;
use crate::engine::explicit::Explicit;
use crate::engine::{Backend, Verdict, open};
use crate::repair::{Change, Price};
use crate::spec::{Formula, Spec};
use crate::testing::*;

fn findings(spec: &Spec, backend: Backend) -> Findings {
    let reread = |text: String| {
        let source = crate::spec::Source::from_text("test", text);
        match crate::read::read(&source, crate::read::Format::Tlsf, &Default::default())? {
            crate::read::Input::Specification(spec) => Ok(spec),
            crate::read::Input::Game(_) => unreachable!(),
        }
    };
    let request = Request { form: Form::Readable, most_repairs: 5, inputs: None, reread: &reread };
    let engine = open(spec, backend, Default::default()).unwrap();
    analyse(&*engine, engine.is_realizable().unwrap(), &request, &|_| {}).unwrap()
}

#[test]
fn each_repair_repairs_and_what_is_said_of_it_is_true() {
    let (mut rng, mut counts) = (Rng::with_seed(1), [0; 3]);
    for round in 0..90 {
        let (spec, backend) = match round % 3 {
            0 => (random_design(&mut rng), Backend::Symbolic),
            _ => (random_spec(&mut rng), Backend::Explicit),
        };
        let (found, shown) = (findings(&spec, backend), &spec.source.text);
        let (reference, game) = (Explicit::new(&spec, Default::default()), spec.game());
        assert!(found.verdict != Some(Verdict::Realizable) || found.repairs.is_empty());
        for repair in &found.repairs {
            let repaired = read_spec(
                &crate::write::source(&spec, Some(&repair.change)).unwrap(),
                &Default::default(),
            );
            assert!(
                wins_by_valuations(&reference, &repaired.game().formula()),
                "{}",
                repaired.source.text
            );
            if let Some(stop) = &repair.stop {
                assert!(!holds(&game.formula(), &stop.play.trace, 0), "{shown}");
                assert_breaches_are_those_named(&spec, &stop.play);
                counts[2] += 1;
            }
            let Change::Assume(added) = &repair.change else {
                counts[1] += 1;
                continue;
            };
            let (promise, excluded) = (added.formula(), added.excludes.as_ref());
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
            assert!(
                repair.stop.iter().all(|stop| !holds(&promise, &stop.play.trace, 0)),
                "{shown}"
            );
            for price in &repair.prices {
                if let Price::Excludes(case) = price {
                    assert!(holds(case, excluded.unwrap(), 0), "{shown}");
                }
            }
            counts[0] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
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
