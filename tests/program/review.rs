//! `review`, and its questions.

use serde_json::{Value, json};

use crate::support::*;

const PUMP: &str = "spec Pump
env Int(0..3) level;
env boolean drained;
sys {OFF, SLOW, FAST} pump;
asm G pump = OFF -> !next(drained);
asm GF drained;
asm ini level = 0;
gar G level = 3 -> next(pump) != OFF;
gar G pump = FAST -> next(level) < 3;
gar alw level = 3 & PREV(level = 3) -> pump != OFF;
";

fn review(flags: &[&str]) -> Run {
    piped(&[&["review", "-", "--stdin-name=pump.spectra"], flags].concat(), PUMP)
}

#[test]
fn each_kind_of_finding_has_its_line_or_its_value() {
    for engine in ["--engine=explicit", "--engine=symbolic"] {
        let report = review(&["--format=json", engine]).expect(1).json();
        let told = |one: &Value| json!([one["kind"], one.get("line").unwrap_or(&one["value"])]);
        let found: Vec<Value> = report["findings"].as_array().unwrap().iter().map(told).collect();
        for expected in [
            json!(["unneeded", 5]),
            json!(["impossible", "FAST"]),
            json!(["avoidable", "OFF"]),
            json!(["unneeded", 7]),
            json!(["redundant", 10]),
        ] {
            assert!(found.contains(&expected), "{expected} is not in {found:?}");
        }
    }
    insta::assert_snapshot!(review(&[]).out);
}

#[test]
fn only_a_serious_finding_or_a_lost_game_fails() {
    let report = run(&["review", "-f", "G(a <-> b) & G(a -> b)", "--ins=a"]).expect(0).out;
    assert!(report.starts_with("REALIZABLE\n") && report.contains("redundant: "), "{report}");
    let lost = run(&["review", "specs/arbiter.tlsf", "--format=json"]).expect(1).json();
    assert_eq!((&lost["verdict"], &lost["findings"]), (&json!("unrealizable"), &json!([])));
    let rows = run(&["review", "specs/arbiter.tlsf", "-f", "G(a -> b)", "--ins=a"]).out;
    assert!(rows.ends_with("<formula>\tREALIZABLE\t1 avoidable\n"), "{rows}");
}

#[test]
fn an_automaton_is_reviewed_by_its_outputs() {
    let automaton = run(&["convert", "-f", "G(b -> a)", "--ins=a", "--to=hoa"]).expect(0).out;
    let report = piped(&["review", "-", "--format=json"], automaton).expect(1).json();
    assert_eq!(report["findings"].as_array().unwrap().len(), 1);
    assert_eq!(
        (&report["findings"][0]["variable"], &report["findings"][0]["value"]),
        (&json!("b"), &json!(true))
    );
}

#[test]
fn sarif_has_a_result_for_each_finding_under_a_listed_rule() {
    let (log, report) =
        (review(&["--format=sarif"]).expect(1).json(), review(&["--format=json"]).json());
    let (run, findings) = (&log["runs"][0], report["findings"].as_array().unwrap());
    assert_eq!(run["results"].as_array().unwrap().len(), findings.len());
    for (result, finding) in run["results"].as_array().unwrap().iter().zip(findings) {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!((&result["ruleId"], &rule["id"]), (&finding["kind"], &finding["kind"]));
        let line = &result["locations"][0]["physicalLocation"]["region"]["startLine"];
        assert!(finding.get("line").is_none_or(|own| own == line));
    }
}

#[test]
fn questions_are_asked_in_the_words_of_the_file() {
    for (flag, formula, code) in [
        ("--can", "F pump = FAST & level = 2", 0),
        ("--can", "F pump = FAST & next(level) = 3", 1),
        ("--can", "FG pump = OFF", 1),
        ("--must", "GF pump != OFF", 0),
        ("--must", "G level = 3 -> next(pump) = SLOW", 1),
        ("--must", "G(\"level=3\" -> F !\"pump=OFF\")", 0),
        ("--must", "alw drained -> PREV(pump != OFF) | !PREV(true)", 0),
    ] {
        let answer = review(&[flag, formula, "--format=json"]).expect(code).json();
        assert!(answer["answers"][0]["play"]["steps"][0]["level"] == 0, "{answer}");
    }
    let both = review(&["--can", "F drained", "--must", "F pump = FAST"]).expect(1).out;
    assert!(both.starts_with("YES\n") && both.contains("\nNO\n"), "{both}");
    let fault = review(&["--can", "F pump = FSAT"]).expect(2).err;
    assert!(fault.contains("--can:1:10") && fault.contains("FAST"), "{fault}");
}
