//! Sentences of reports that make a claim.

use crate::support::*;

fn spec(sections: &str) -> String {
    tlsf("", &format!("INPUTS {{ a; b }} OUTPUTS {{ x; y }}\n{sections}"))
}

fn words(run: Run) -> String {
    run.out.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn check_warns_of_a_vacuous_verdict_and_prints_one_line() {
    let vacuous = spec("ASSUME { G (x -> X a); G (x -> X !a) } GUARANTEE { false }");
    let done = piped(&["check", "-"], &vacuous).expect(0);
    assert!(done.out == "REALIZABLE\n" && done.err.contains("break an assumption"), "{done:?}");
    let json = piped(&["check", "-", "--format=json"], &vacuous).json();
    assert_eq!(json["warnings"][0]["kind"], "assumptions_breakable");
}

#[test]
fn a_line_in_the_wrong_section_is_told_as_that() {
    let misplaced = spec("ASSUME { a }\nPRESET { x <-> a; x }");
    assert!(!words(piped(&["explain", "-"], &misplaced)).contains("even under the declared"));
    let first = &piped(&["-", "--format=json"], &misplaced).json()["repairs"][0];
    assert!(first["kind"] == "move" && first["section"] == "INITIALLY" && first["line"] == 4);
}

#[test]
fn every_independent_conflict_is_shown() {
    let two = spec("ASSERT { x <-> X a }\nASSERT { y <-> X b }");
    let json = piped(&["explain", "-", "--format=json"], two).json();
    let lines = [0, 1].map(|index| json["conflicts"][index]["core"][0]["line"].as_u64().unwrap());
    assert_eq!((lines.iter().sum::<u64>(), &json["more_conflicts"]), (4 + 5, &false.into()));
}

#[test]
fn a_play_shows_each_line_of_its_conflict_at_work() {
    let play = &run(&["explain", "specs/lift.spectra", "--format=json"]).json()["plays"][0];
    let last = play["steps"].as_array().unwrap().last().unwrap();
    assert!(last["door"] == "OPEN" && last["doorway"] == "BLOCKED", "{play}");
}

#[test]
fn a_judgement_opens_with_what_matters() {
    let judged = words(run(&["check", "specs/arbiter.tlsf", "--assume", "G F !r1"]).expect(1));
    assert!(
        judged.starts_with("This makes it realizable, and the environment can keep it."),
        "{judged}"
    );
}
