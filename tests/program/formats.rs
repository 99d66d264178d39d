//! What each reader takes.

use serde_json::{Value, json};

use crate::support::*;

fn sorted(names: &Value) -> Vec<&str> {
    let mut names: Vec<&str> =
        names.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    names.sort_unstable();
    names
}

#[test]
fn tlsf_is_read_as_recorded_and_again_after_conversion() {
    for (file, row) in [rows("tests/grammar"), rows("tests/cases")].concat() {
        let got = run(&["convert", &file, "--to", "json"]).expect(0).json();
        assert_eq!(
            (sorted(&got["inputs"]), sorted(&got["outputs"]), &got["moore"]),
            (sorted(&row["inputs"]), sorted(&row["outputs"]), &row["moore"])
        );
        let mut again =
            piped(&["convert", "-", "--to", "json"], run(&["convert", &file, "--to", "tlsf"]).out)
                .json();
        for part in ["formula", "assumptions", "guarantees"] {
            assert_equivalent(&got[part], row[part].as_str().unwrap());
            // Basic TLSF has no names, so its conjunctions and disjunctions may be flatter.
            if again[part] != got[part] {
                assert_equivalent(&again[part], row[part].as_str().unwrap());
                again[part] = got[part].clone();
            }
        }
        again["file"] = file.as_str().into();
        assert_eq!(again, got);
        let code = i32::from(row["verdict"] != "realizable");
        for to in ["hoa", "pg"] {
            piped(&["check", "-"], run(&["convert", &file, "--to", to]).out).expect(code);
        }
    }
}

#[test]
fn the_corners_of_tlsf_expand_as_defined() {
    let global =
        "DEFINITIONS { last(f) = f ~ _ && q : q  otherwise : f; s = (+)[0 <= i < 2] {i, i + 2}; }";
    for (written, meant) in [
        ("last(a && b && x)", "x"),
        ("X[+[1 <= i <= 3] i] x", "X[6] x"),
        ("X[PROD[i IN {2, 3}] i - 4] x", "XX x"),
        ("X[|s (*) {1, 2, 7}|] x && X[SIZE s] a", "XX x & X[4] a"),
        ("X[(0 - 7) / 2 + 5] x && X[(0 - 7) % 3] a", "X x & XX a"),
        ("&&[3 > i >= 2] X[i] x", "XX x"),
        ("||[i IN {4, 2 .. 1}] X[i] x", "XX x | X[4] x"),
        ("&&[0 <= i < 0] false && (2 IN s -> x)", "x"),
        ("a U b W x", "a U (b W x)"),
        ("!a U F b -> x", "!a U (F b -> x)"),
    ] {
        let spec =
            tlsf(global, &format!("INPUTS {{ a; b }} OUTPUTS {{ x }} GUARANTEE {{ {written} }}"));
        assert_equivalent(
            &piped(&["convert", "-", "--to", "json"], spec).expect(0).json()["formula"],
            meant,
        );
    }
}

#[test]
fn ltl_has_spots_spellings_and_precedence() {
    for (written, printed) in [
        ("[]<>a /\\ ~b", "GF a & !b"),
        ("a => b <=> c", "a -> (b <-> c)"),
        ("a | b xor c & d", "a | !(b <-> (c & d))"),
        ("a & b U c V d", "a & (b U (c R d))"),
        ("Fab + aUb * a=0", "F ab | (aUb & !a)"),
        ("a M b", "b U (a & b)"),
        ("G[1:2]a | F[2..]b | X[!]c", "X(a & X a) | XXF b | X c"),
        ("\"a \\\"b\" --> F1 /* no */ | FALSE", "\"a \\\"b\" -> \"F1\""),
        ("□(a → ◇r[0])", "G(a -> F\"r[0]\")"),
    ] {
        assert_eq!(run(&["convert", "-f", written, "--outs=", "--to", "ltl"]).out.trim(), printed);
    }
}

#[test]
fn signals_get_their_roles_as_in_ltlsynt() {
    let folder = tempfile::tempdir().unwrap();
    let part = folder.path().join("echo.part");
    std::fs::write(&part, ".inputs i1 i2\r\n.outputs o\r\n").unwrap();
    for flags in [
        &["--ins", "i1,i2"][..],
        &["--outs=o"],
        &["--ins=/^i/"],
        &["--ins", "i1", "--ins", "i2", "--outs", "o"],
        &["--part-file", part.to_str().unwrap()],
    ] {
        let read =
            piped(&[&["convert", "-", "--to", "json"], flags].concat(), "G i2 -> G(o <-> i1)")
                .json();
        assert_eq!(
            [&read["inputs"], &read["outputs"], &read["assumptions"]],
            [&json!(["i2", "i1"]), &json!(["o"]), &json!("G i2")]
        );
    }
    for (flag, code) in [("--semantics=Mealy", 0), ("--moore", 1), ("--semantics=Moore", 1)] {
        run(&["check", "-f", "G(o <-> i)", "--ins=i", flag]).expect(code);
    }
}

fn automaton(acceptance: &str, body: &str) -> String {
    format!(
        "HOA: v1 /* a /* b */ */ tool: \"x\" \"1\" AP: 2 \"i\" \"o\" controllable-AP: 1 Start: 0 Alias: @i 0 Acceptance: {acceptance} --BODY-- {body} --END--"
    )
}

#[test]
fn all_four_parity_conventions_are_told_apart() {
    let conditions = [
        "Fin(3) & (Inf(2) | (Fin(1) & Inf(0)))",
        "Inf(3) | (Fin(2) & (Inf(1) | Fin(0)))",
        "Inf(0) | (Fin(1) & (Inf(2) | Fin(3)))",
        "Fin(0) & (Inf(1) | (Fin(2) & Inf(3)))",
    ];
    let codes = conditions.map(|condition| {
        piped(
            &["check", "-"],
            automaton(&format!("4 {condition}"), "State: 0 {1} [t] 1 State: 1 [t] 0 {2}"),
        )
        .code
    });
    assert_eq!(codes, [0, 1, 1, 0]);
}

#[test]
fn labels_may_be_implicit_or_on_states_and_a_missing_edge_loses() {
    for (body, code) in [
        ("State: 0 0 {0} 0 {0} 0 0", 0),
        ("State: 0 0 {0} 0 0 {0} 0", 1),
        ("State: [@i & 1 | !@i] 0 \"name\" {0} 0", 0),
        ("State: 0 {0} [@i] 0", 1),
        ("State: 0 {0} [t] 7", 1),
    ] {
        assert_eq!(piped(&["check", "-"], automaton("1 Inf(0)", body)).code, code, "{body}");
    }
}

#[test]
fn thousands_of_priorities_are_read() {
    const COUNT: usize = 4001;
    let opening: String = (1..COUNT)
        .rev()
        .map(|set| if set % 2 == 0 { format!("Inf({set}) | (") } else { format!("Fin({set}) & (") })
        .collect();
    let acceptance = format!("{COUNT} {opening}Inf(0){}", ")".repeat(COUNT - 1));
    for (top, code) in [(COUNT, 0), (COUNT - 1, 1)] {
        let ring: String = (0..top)
            .map(|state| format!("State: {state} {{{state}}} [t] {} ", (state + 1) % top))
            .collect();
        piped(&["check", "-"], automaton(&acceptance, &ring)).expect(code);
    }
}

#[test]
fn a_game_keeps_its_numbers() {
    let game = "start 30;\n30 1 1 30, 7 ,7 \"a; b\";\n7 2 0 30;\n1000 1 0 1000";
    let report = piped(&["-", "--format", "json"], game).expect(0).json();
    assert_eq!(report["region"], json!([7, 30]));
    assert_eq!(
        report["templates"],
        json!({"unsafe": [], "colive": [], "live": [{"condition": [30], "groups": [[[30, 7]]]}]})
    );
    piped(&["check", "-"], "parity 1; 0 2 0 0; 1 1 0 1;").expect(0);
    piped(&["check", "-"], "parity 2; start 1; 0 2 0 0; 1 1 0 1;").expect(1);
}

#[test]
fn files_as_people_save_them_give_the_same_answer() {
    let folder = tempfile::tempdir().unwrap();
    for (sample, comment, flags) in [
        ("specs/barrier.tlsf", "// café\n", &[][..]),
        ("specs/door.ltl", "/* café */\n", &["--outs=open"]),
        ("specs/grant.hoa", "/* café */\n", &[]),
        ("specs/games/parity.pg", "# café\n", &[]),
    ] {
        let clean = comment.to_string() + &std::fs::read_to_string(root().join(sample)).unwrap();
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let answer = |name: &str, bytes: &[u8]| {
            let path = folder.path().join(name);
            std::fs::write(&path, bytes).unwrap();
            run(&[&["convert", path.to_str().unwrap(), "--to", "pg"], flags].concat()).expect(0).out
        };
        let expected = answer("clean", clean.as_bytes());
        for variant in [
            format!("\u{feff}{clean}").into_bytes(),
            utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            utf16(&clean, u16::to_le_bytes),
            clean.chars().map(|c| c as u8).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace(' ', "\t").into_bytes(),
            clean.replace(' ', "\u{a0}").into_bytes(),
            clean.trim_end().into(),
        ] {
            assert_eq!(
                answer(&sample.rsplit('/').next().unwrap().to_uppercase(), &variant),
                expected,
                "{sample}"
            );
        }
    }
}
