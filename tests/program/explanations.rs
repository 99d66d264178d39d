//! `explain`, warnings and pictures.

use serde_json::json;

use crate::support::*;

#[test]
fn a_core_names_the_instances_of_a_big_operator() {
    let report = run(&["explain", "specs/bus.tlsf", "--format", "json"]).expect(0).json();
    let core: Vec<_> = report["core"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| json!([entry["line"], entry["instance"], entry["ltl"]]))
        .collect();
    let expected = json!([
        [25, null, "G!(grant_0 & grant_1)"],
        [26, "i = 0", "G(request_0 -> X grant_0)"],
        [26, "i = 1", "G(request_1 -> X grant_1)"]
    ]);
    assert_eq!(json!(core), expected);
}

#[test]
fn each_kind_of_verdict_is_explained() {
    let texts = ["arbiter", "contradiction", "realizable", "moore_echo"]
        .map(|name| run(&["explain", &format!("tests/cases/{name}.tlsf")]).expect(0).out);
    insta::assert_snapshot!(texts.join("\n----\n"));
}

#[test]
fn hollow_verdicts_come_with_a_warning() {
    for (formula, kind) in [
        ("(G a & F !a & GF b) -> G 0", "assumptions_unsatisfiable"),
        ("(GF a & G(x -> X !a) & GF b) -> G(x & b)", "assumptions_breakable"),
    ] {
        for command in [&["explain"][..], &[]] {
            let args = [command, &["-f", formula, "--ins", "a,b"]].concat();
            assert!(
                run(&args).expect(0).out.starts_with("REALIZABLE\n")
                    && run(&args).out.contains("\nWarning: ")
            );
            let warning = &run(&[&args[..], &["--format", "json"]].concat()).json()["warnings"][0];
            assert_eq!(
                (&warning["kind"], warning["requirements"].as_array().unwrap().len()),
                (&json!(kind), 2)
            );
            assert!(warning["play"]["steps"].is_array());
        }
    }
}

#[test]
fn assumptions_that_contradict_each_other_are_named_as_such() {
    let spec = tlsf("", "INPUTS { a } OUTPUTS { x } PRESET { a && x } ASSUME { G a; F !a }");
    assert!(
        piped(&["explain", "-"], spec)
            .out
            .to_lowercase()
            .contains("these assumptions contradict each other")
    );
}

#[test]
fn a_picture_tells_the_kinds_of_edges_apart() {
    let picture = run(&["specs/games/parity.pg", "--format", "dot"]).expect(0).out;
    let edge =
        |edge: &str| picture.lines().find(|line| line.trim_start().starts_with(edge)).unwrap();
    assert!(
        edge("6 -> 7").contains("dotted")
            && edge("5 -> 5").contains("dashed")
            && edge("2 -> 4").contains("L2.1")
    );
    assert!(!edge("4 -> 2").contains("style") && picture.contains("cluster_legend"));
}

#[test]
fn names_stay_text_in_a_picture() {
    let Some(dot) = tool(&["dot"], "the Graphviz test") else { return };
    let picture = run(&[
        "templates",
        "-f",
        r#"GF "a\"]; evil -> \\N <b>&lt;""#,
        "--outs=",
        "--format",
        "dot",
    ])
    .expect(0)
    .out;
    let drawn =
        finish(&mut command(dot.to_str().unwrap(), &["-Tsvg"]), picture.as_bytes()).expect(0).out;
    assert!(drawn.contains(r"\\N &lt;b&gt;&amp;lt;") && !drawn.contains("<title>evil"), "{drawn}");
}
