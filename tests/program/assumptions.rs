//! The main command, and `check`.

use serde_json::{Value, json};

use crate::support::*;

const PROPERTIES: [&str; 4] = ["sufficient", "implementable", "permissive", "compatible"];

fn properties(report: &Value) -> [bool; 4] {
    PROPERTIES.map(|name| report[name].as_bool().unwrap())
}

#[test]
fn every_case_gets_its_verdict_and_a_repair() {
    for (file, row) in rows("tests/cases") {
        let is_realizable = row["verdict"] == "realizable";
        let checked = run(&["check", &file]).expect(i32::from(!is_realizable));
        assert_eq!(checked.out, if is_realizable { "REALIZABLE\n" } else { "UNREALIZABLE\n" });
        let report = run(&[&file, "--format", "json"])
            .expect(i32::from(row["verdict"] == "unsatisfiable"))
            .json();
        assert_eq!((&report["format"], &report["verdict"]), (&json!(1), &row["verdict"]));
        assert_eq!(report["assumption"].is_null(), row["verdict"] != "unrealizable");
        let Some(ltl) = report["assumption"]["ltl"].as_str() else {
            assert_ne!(row["verdict"], "unrealizable", "{file}");
            continue;
        };
        assert_eq!(
            properties(&report["assumption"]),
            [true, true, true, row["name"] != "strict"],
            "{file}"
        );
        assert_eq!(
            properties(&run(&["check", &file, "--assume", ltl, "--format", "json"]).json()),
            properties(&report["assumption"])
        );

        let repaired = run(&[&file, "--format", "tlsf"]).expect(0).out;
        piped(&["check", "-"], &repaired).expect(0);
        let read_back = piped(&["convert", "-", "--to", "json"], &repaired).json();
        assert_equivalent(&read_back["guarantees"], row["guarantees"].as_str().unwrap());
        assert_equivalent(
            &read_back["assumptions"],
            &format!("({}) & ({ltl})", row["assumptions"].as_str().unwrap()),
        );
    }
}

#[test]
fn the_known_assumptions_are_judged_as_recorded() {
    for (file, row) in rows("tests/cases").into_iter().filter(|(_, row)| row["known"].is_string()) {
        let compatible = row["compatible"] != false;
        let judged =
            run(&["check", &file, "--assume", row["known"].as_str().unwrap(), "--format", "json"])
                .expect(i32::from(!compatible));
        assert_eq!(properties(&judged.json()), [true, true, true, compatible], "{file}");
    }
}

#[test]
fn the_arbiters_textbook_assumption_is_sufficient_but_not_permissive() {
    let judged = |last: &str| {
        let client = |i: &str| {
            format!("!r & G((r xor g) -> (r <-> X r)) & {last}")
                .replace("xor", "^")
                .replace('r', &format!("r{i}"))
                .replace('g', &format!("g{i}"))
        };
        run(&[
            "check",
            "specs/arbiter.tlsf",
            "--assume",
            &format!("{} & {}", client("1"), client("2")),
            "--format",
            "json",
        ])
        .expect(1)
        .json()
    };
    let textbook = judged("G((r & g) -> F !r)");
    assert_eq!(properties(&textbook), [true, false, false, false]);
    assert_eq!(
        PROPERTIES.map(|name| textbook["witnesses"][name].is_object()),
        [false, true, true, true]
    );
    assert_eq!(properties(&judged("GF !(r & g)")), [true, true, false, true]);
}

#[test]
fn a_promise_that_the_system_can_break_in_mid_step_is_not_implementable() {
    let judged = run(&[
        "check",
        "-f",
        "G(cancel -> X valid)",
        "--ins",
        "cancel",
        "--assume",
        "G !(cancel & valid)",
        "--format",
        "json",
    ])
    .json();
    assert_eq!(
        judged["witnesses"]["implementable"],
        json!({"satisfiable": true, "steps": [], "half_step": {"cancel": true}})
    );
}

#[test]
fn a_judgement_shows_a_witness_for_each_failure() {
    insta::assert_snapshot!(
        run(&["check", "tests/cases/declared.tlsf", "--assume", "G(g1 -> r2)"]).expect(1).out
    );
}

#[test]
fn the_exact_assumption_speaks_of_traces_and_is_an_automaton() {
    let report = run(&["tests/cases/door.tlsf", "--exact", "--format", "json"]).json();
    assert_eq!(
        (&report["assumption"]["ltl"], properties(&report["assumption"])),
        (&Value::Null, [true; 4])
    );
    let texts = ["door", "declared", "conditional", "moore_echo", "starve"]
        .map(|name| run(&[&format!("tests/cases/{name}.tlsf"), "--exact"]).expect(0).out);
    insta::assert_snapshot!(texts.join("\n----\n"));
    // As a goal for the system, the automaton is won exactly if the system sets the inputs too.
    let automaton = run(&["tests/cases/mutex.tlsf", "--format", "hoa"]).expect(0).out;
    piped(&["check", "-"], &automaton).expect(1);
    piped(&["check", "-"], automaton.replace("controllable-AP: 2 3", "controllable-AP: 0 1"))
        .expect(0);
}

#[test]
fn with_no_formula_the_exact_assumption_comes_with_a_stricter_one() {
    let args = ["tests/cases/oracle.tlsf", "--inputs-only", "--max-repairs=0"];
    assert!(run(&args).expect(0).out.contains("No short formula over the inputs alone was found."));
    let assumption = &run(&[&args[..], &["--format", "json"]].concat()).json()["assumption"];
    assert!(assumption["ltl"].is_null() && assumption["exact"].is_object());
    assert_eq!(properties(&assumption["stricter"]), [true, true, false, true]);
    assert!(assumption["stricter"]["excludes"]["steps"].is_array());
    assert_eq!(run(&[&args[..], &["--format", "tlsf"]].concat()).expect(3).out, "");
}

#[test]
fn a_repair_changes_nothing_but_parameters_and_additions() {
    let original =
        std::fs::read_to_string(root().join("specs/bus.tlsf")).unwrap().replace('\n', "\r\n");
    let added =
        "  ASSUME {\r\n    G (!request[0] || !request[1]); // added by presume\r\n  }\r\n}\r\n";
    let expected =
        original.replace("n = 3", "n = 2").strip_suffix("}\r\n").unwrap().to_string() + added;
    assert_eq!(piped(&["-", "-p", "n=2", "--format", "tlsf"], &original).out, expected);

    let folder = tempfile::tempdir().unwrap();
    let utf16 = |text: &str| {
        [0xfeff]
            .into_iter()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    std::fs::write(folder.path().join("bus"), utf16(&original)).unwrap();
    assert_eq!(
        shell(
            "ln -s bus link && presume link -p n=2 --format tlsf -o link && ls -A",
            folder.path()
        )
        .out,
        "bus\nlink\n"
    );
    assert_eq!(std::fs::read(folder.path().join("bus")).unwrap(), utf16(&expected));
}

#[test]
fn a_repair_fits_into_a_section_on_one_line() {
    let repaired = piped(&["-", "--format", "tlsf"], tlsf("", "INPUTS { a; b } OUTPUTS { x } ASSUME { G F b /* why */ } ASSERT { x -> a } GUARANTEE { G F x }")).out;
    assert!(repaired.contains("G F b; /* why */"), "{repaired}");
    assert_equivalent(
        &piped(&["convert", "-", "--to", "json"], repaired).json()["assumptions"],
        "GF a & GF b",
    );
}

#[test]
fn ltl_is_repaired_as_a_new_tlsf_file() {
    let repaired = run(&[
        "-f",
        "G(\"open door\" -> \"X\") & GF \"open door\"",
        "--ins",
        "X",
        "--format",
        "tlsf",
    ])
    .out;
    assert!(repaired.contains("open_door; // was \"open door\""), "{repaired}");
    assert_equivalent(
        &piped(&["convert", "-", "--to", "json"], repaired).json()["assumptions"],
        "GF s_X",
    );
}

#[test]
fn an_automaton_gets_a_formula_too() {
    assert_eq!(
        run(&["specs/grant.hoa", "--format", "json"]).json()["assumption"]["ltl"],
        "GF!busy"
    );
}

#[test]
fn a_premise_can_be_several_things_that_recur() {
    let report = run(&[
        "-f",
        "(GF g <-> (GF a & GF b)) & G(a & b -> G !g)",
        "--outs",
        "g",
        "--format",
        "json",
    ])
    .json();
    assert_equivalent(&report["assumption"]["ltl"], "F(a & b) -> (FG !a | FG !b)");
}

#[test]
fn templates_are_for_the_good_traces_unless_the_whole_formula_is_asked_for() {
    let kinds = |flags: &[&str]| {
        let report =
            run(&[&["templates", "tests/cases/declared.tlsf", "--format", "json"], flags].concat())
                .expect(0)
                .json();
        ["unsafe", "colive"].map(|kind| !report["templates"][kind].as_array().unwrap().is_empty())
    };
    assert_eq!(kinds(&[]), [true, false]);
    assert_eq!(kinds(&["--whole-formula"]), [false, true]);
}
