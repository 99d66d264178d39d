//! Corners of TLSF, LTL and HOA, where a wrong reading would give a wrong verdict.

use crate::support::*;

fn guarantee(global: &str, body: &str) -> String {
    tlsf(global, &format!("INPUTS {{ a }} OUTPUTS {{ x }} GUARANTEE {{ {body} }}"))
}

#[test]
fn tlsf_forms_mean_what_syfco_takes_them_for() {
    for (definitions, body, meaning) in [
        ("f(n) = otherwise : a  n == 1 : x;", "f(1) && X f(2)", "x & X a"),
        ("f(n) = n == 0 : a  x;", "f(0) U f(3)", "a U x"),
        ("", "X[!] a", "X a"),
        ("n = 0;", "G[0:n-1] a", "1"),
    ] {
        let spec = guarantee(&format!("DEFINITIONS {{ {definitions} }}"), body);
        assert_equivalent(
            &piped(&["convert", "-", "--to=json"], spec).expect(0).json()["formula"],
            meaning,
        );
    }
    let older = tlsf("", "INPUTS { größe } REQUIREMENTS { größe } GUARANTEE { G größe }");
    piped(&["check", "-"], older).expect(0);
}

#[test]
fn titles_and_names_survive_conversion() {
    let spec = guarantee("", "x").replace("\"t\"", r#""a \/ b""#);
    let once = piped(&["convert", "-", "--to=tlsf"], spec).out;
    assert!(once.contains(r"a \/ b"), "{once}");
    assert_eq!(piped(&["convert", "-", "--to=tlsf"], &once).out, once);
    let keyword = tlsf("", "INPUTS { xor } GUARANTEE { G xor }");
    assert_eq!(piped(&["convert", "-", "--to=ltl"], keyword).out, "G\"xor\"\n");
}

#[test]
fn ltl_forms_mean_what_spot_takes_them_for() {
    for (written, meaning) in [
        ("(a)Ub", "a U b"),
        ("a\u{305} & b", "!a & b"),
        ("F[2:inf] a", "X X F a"),
        ("a /* b /* c */ d */ & b", "a & b"),
    ] {
        assert_equivalent(
            &run(&["convert", "-f", written, "--outs=", "--to=json"]).json()["formula"],
            meaning,
        );
    }
    let split = run(&["check", "-f", "G(a -> F Grant)", "--ins=a"]).expect(0);
    assert!(split.err.contains("warning") && split.err.contains("rant"), "{split:?}");
}

#[test]
fn hoa_forms_are_read() {
    let automaton = |header: &str, acceptance: &str| {
        format!(
            "HOA: v1 Start: 0 {header} AP: 2 \"i\" \"o\" controllable-AP: 1 Acceptance: 1 {acceptance} \
             --BODY-- State: 0 [0] 0 {{0}} [!0&1] 0 {{0}} [!0&!1] 0 --END--"
        )
    };
    for (text, code) in [
        (automaton("Start: 0", "Inf(0)"), 0),
        (automaton("properties: !colored", "Inf(0)"), 0),
        (automaton("", "Fin(!0)"), 0),
        (automaton("", "Inf(!0)"), 1),
        ("HOA: v1 Start: 3 --ABORT--\n".to_string() + &automaton("", "Inf(0)"), 0),
    ] {
        piped(&["check", "-"], text).expect(code);
    }
    let unknown = piped(&["check", "-"], automaton("Novelty: 1", "Inf(0)")).expect(0);
    assert!(unknown.err.contains("warning") && unknown.err.contains("Novelty"));
}

#[test]
fn two_edges_of_a_split_game_are_one_step() {
    // The system loses when `i` is high in two steps in a row.
    let game = "HOA: v1 States: 5 Start: 0 AP: 2 \"i\" \"o\" controllable-AP: 1 Acceptance: 0 t \
        spot-state-player: 0 1 1 0 1 --BODY-- State: 0 [!0] 1 [0] 2 State: 1 [t] 0 State: 2 [t] 3 \
        State: 3 [!0] 1 [0] 4 State: 4 --END--";
    for (promise, is_enough) in [("G(i -> X !i)", true), ("F !i", false)] {
        let judged = piped(&["check", "-", "--format=json", "--assume", promise], game).json();
        assert_eq!(judged["sufficient"], is_enough, "{promise}");
    }
}

#[test]
fn an_enum_keeps_its_values_in_reports_and_assumptions() {
    let spec = tlsf(
        "PARAMETERS { n = 2 } DEFINITIONS { enum Mode = IDLE: 00 LOAD: 01 DUMP: 10; }",
        "INPUTS { Mode mode; r[n] } OUTPUTS { x } ASSERT { mode == DUMP -> x; r[1] -> !x }",
    );
    for command in [&["-"][..], &["explain", "-"], &["-", "--format=html"]] {
        let out = piped(command, &spec).expect(0).out;
        assert!(
            out.contains("DUMP") && (!out.contains("mode[0]") || out.contains("<html")),
            "{out}"
        );
    }
    let both =
        ["check", "-", "--assume", "G (mode == DUMP -> r[0])", "--assume", "G (r[0] -> !r[n-1])"];
    assert_eq!(piped(&[&both[..], &["--format=json"]].concat(), &spec).json()["sufficient"], true);
    assert_eq!(
        piped(&[&both[..4], &["--format=json"]].concat(), &spec).json()["sufficient"],
        false
    );
}
