use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::engine::explicit::Explicit;
use crate::engine::symbolic::Symbolic;
use crate::read::Options;
use crate::spec::{Lasso, Spec};
use crate::testing::*;

fn engines(spec: &Spec) -> [Box<dyn Engine + '_>; 2] {
    [Box::new(Explicit::new(spec, Rc::default())), Box::new(Symbolic::new(spec, Rc::default()))]
}

/// Such as `avoidable x=1`, `impossible premise 3` and `breakable 2 3`, with lines.
fn summary(spec: &Spec, finding: &Finding) -> String {
    let lines: Vec<String> = finding.lines.iter().map(|one| one.line(spec).to_string()).collect();
    let subject = match &finding.subject {
        Subject::Value(id, value) => {
            format!("{}={}", spec.signals[*id].name, spec.signals[*id].value_name(*value))
        }
        Subject::Premise(_) => format!("premise {}", lines[0]),
        Subject::Lines | Subject::Contradiction => lines.join(" "),
    };
    format!("{} {subject}", finding.kind.name())
}

#[track_caller]
fn assert_findings(text: &str, expected: &[&str]) {
    let spec = read_spec(text, &Options::default());
    for engine in engines(&spec) {
        assert!(engine.is_realizable().unwrap());
        let all = review(&*engine, &|_| {}).unwrap();
        let found: Vec<String> = all.findings.iter().map(|one| summary(&spec, one)).collect();
        assert_eq!(found, expected);
    }
}

fn tlsf(outputs: &str, lines: &str) -> String {
    format!(
        "INFO {{ SEMANTICS: Mealy }} MAIN {{ INPUTS {{ a; b }} OUTPUTS {{ {outputs} }}\n{lines} }}"
    )
}

#[test]
fn a_design_that_says_what_it_means_has_no_finding() {
    assert_findings(&tlsf("x", "ASSUME { G F b }\nASSERT { x -> b;\n a -> F x }"), &[]);
}

#[test]
fn an_output_that_nothing_asks_for_is_avoidable() {
    assert_findings(&tlsf("x", "ASSERT { x -> a }"), &["avoidable x=1"]);
}

#[test]
fn an_output_that_would_lose_is_impossible_though_a_good_trace_has_it() {
    let text = tlsf("x; y", "ASSERT { x -> X x;\n a -> !x;\n y <-> b }");
    assert_findings(&text, &["impossible x=1"]);
    let spec = read_spec(&text, &Options::default());
    for engine in engines(&spec) {
        let finding = serious(&*engine).unwrap().findings.remove(0);
        assert_eq!(Vec::from_iter(finding.causes.iter().map(|one| one.line(&spec))), [2, 3]);
        assert_eq!(finding.play.unwrap().shows, Shows::Gamble);
    }
}

#[test]
fn an_exception_that_the_system_controls_makes_a_premise_avoidable() {
    let lines = "ASSERT { a && !x -> y;\n b -> x;\n !a && !b -> !x;\n b -> y && a || !y && !a }";
    assert_findings(&tlsf("x; y", lines), &["avoidable premise 2"]);
}

#[test]
fn assumptions_can_be_breakable_from_a_later_position_only() {
    let text = "spec S env boolean a; env boolean b; sys boolean x;\n\
        asm ini !a;\n\
        asm G a -> next(a);\n\
        asm GF !a | x;\n\
        asm GF b;\n\
        gar G next(x) <-> next(b) | x & !next(a);\n\
        gar GF x;";
    // Here `x` follows `b`, so the environment can see to line 4 itself.
    let unneeded = ["unneeded 2", "unneeded 3", "unneeded 4", "unneeded 5", "redundant 7"];
    assert_findings(text, &unneeded);
    let free = text.replace("<-> next(b) | x & !next(a)", "| next(a) | !next(b)");
    let spec = read_spec(&free, &Options::default());
    for engine in engines(&spec) {
        let finding = serious(&*engine).unwrap().findings.remove(0);
        assert_eq!(summary(&spec, &finding), "breakable 3 4");
    }
}

#[test]
fn an_entry_is_idle_only_as_a_whole() {
    let lines = "ASSUME { G F a }\nASSERT { x <-> a;\n y <-> x;\n (a || !y) && (b || !b);\n\
        (x || !y) && (b || X z || z) ; !z || !X z || !b }";
    let spec = read_spec(&tlsf("x; y; z", lines), &Options::default());
    for engine in engines(&spec) {
        let all = review(&*engine, &|_| {}).unwrap().findings;
        let idle = all.iter().filter(|one| !one.kind.is_serious()).map(|one| summary(&spec, one));
        assert_eq!(Vec::from_iter(idle), ["unneeded 2", "redundant 5"]);
    }
}

#[test]
fn each_value_of_an_enum_is_tried() {
    let text = "spec S env boolean a; sys {IDLE, RUN, FAULT} mode;\n\
        gar alw mode = IDLE <-> !a;\n gar alw mode != FAULT;";
    assert_findings(text, &["impossible mode=FAULT"]);
}

#[test]
fn the_engines_agree_and_each_play_shows_what_it_claims() {
    let (mut rng, mut seen) = (Rng::with_seed(21), Vec::new());
    for round in 0..120 {
        let spec = if round % 3 == 0 { random_design(&mut rng) } else { random_spec(&mut rng) };
        let both = engines(&spec);
        if !both[0].is_realizable().unwrap() {
            continue;
        }
        let reviews = both.each_ref().map(|engine| review(&**engine, &|_| {}).unwrap().findings);
        let told = |all: &Vec<Finding>| Vec::from_iter(all.iter().map(|one| summary(&spec, one)));
        assert_eq!(told(&reviews[0]), told(&reviews[1]), "{}", spec.source.text);
        for finding in reviews.iter().flatten() {
            seen.push(finding.kind);
            let Some(Run { shows, steps, loop_start: Some(start), .. }) = finding.play.clone()
            else {
                continue;
            };
            let trace = Lasso { steps, loop_start: start };
            let is_good = holds(&spec.game().cooperation(), &trace, 0);
            assert_eq!(is_good, matches!(shows, Shows::Absence | Shows::Gamble));
            if let Subject::Value(id, value) = finding.subject {
                let happens = holds(&spec.signals.has_value(id, value).eventually(), &trace, 0);
                assert_eq!(happens, shows == Shows::Gamble, "{}", spec.source.text);
            } else if !is_good {
                assert!(finding.lines.iter().any(|entry| !holds(&entry.formula(), &trace, 0)));
            }
        }
    }
    seen.sort();
    seen.dedup();
    assert_eq!(seen.len(), 5);
}

#[test]
fn a_question_is_answered_with_a_run_either_way() {
    let spec = spec_with("Mealy", "ASSERT { a -> F x; x -> !y }");
    let cases = [
        (Query::Can, "F (x && a)", true),
        (Query::Can, "F (x && y)", false),
        (Query::Must, "G F a -> G F !y", true),
        (Query::Must, "F x", false),
    ];
    for (engine, (query, text, expected)) in
        engines(&spec).iter().flat_map(|one| cases.map(|case| (one, case)))
    {
        let formula = assumption_over(&spec, text);
        let Answer { holds: is_so, run, .. } = answer(&**engine, query, text, &formula).unwrap();
        let run = run.unwrap();
        assert_eq!((is_so, holds(&formula, &run, 0)), (expected, expected), "{text}");
        assert!(holds(&spec.game().cooperation(), &run, 0));
    }
}
