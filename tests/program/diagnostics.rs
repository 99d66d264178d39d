//! Snapshots of what bad input is told.

use crate::support::*;

fn refusals(cases: &[(String, &[&str])]) -> String {
    let refusal = |(input, flags): &(String, &[&str])| {
        let done = piped(&[&["check", "-"], *flags].concat(), input).expect(2);
        assert_eq!(done.out, "");
        done.err
    };
    cases.iter().map(refusal).collect::<Vec<_>>().join("\n")
}

fn entry(global: &str, guarantee: &str) -> (String, &'static [&'static str]) {
    (
        tlsf(
            global,
            &format!(
                "INPUTS {{ request; r[2]; }} OUTPUTS {{ grant; }}\n  GUARANTEE {{ {guarantee}; }}\n"
            ),
        ),
        &[],
    )
}

#[test]
fn tlsf_names() {
    insta::assert_snapshot!(refusals(&[
        entry("", "G (requets -> F grant)"),
        entry("", "GF grant"),
        entry("", "&&[0 <= i <= 2] r[i]"),
        entry("", "G r"),
        entry("DEFINITIONS { both(a, b) = a && b; }", "both(grant)"),
        entry("DEFINITIONS { f(n) = n == 0 : grant; }", "f(1)"),
        entry("", "X[1 / 0] grant"),
        entry("", "request (grant)"),
        (tlsf("", "INPUTS { a; }\n  OUTPUTS { a; }"), &[]),
        (tlsf("", "INPUTS { r[1]; r_0; }"), &[]),
        (tlsf("PARAMETERS { size = 2; }", ""), &["-p", "sise=3"]),
        (tlsf("", ""), &["--ins", "a"]),
    ]));
}

#[test]
fn tlsf_syntax() {
    insta::assert_snapshot!(refusals(&[
        entry("", "G (request -> F (grant)"),
        entry("", "G request)"),
        entry("", "(request || grant) !grant"),
        entry("", "request & grant"),
        entry("", "request /* unfinished"),
        entry("", "request → grant"),
        entry("", "G (grant -> Y request)"),
        entry("", "grant S request"),
        entry("DEFINITIONS { f(n) = n == 0 : grant  g = grant; }", "f(0)"),
        (tlsf("", "GUARANTES { true; }"), &[]),
        (tlsf("", "").replace("SEMANTICS: Mealy", "SEMANTICS: Finite,Mealy"), &[]),
        (tlsf("", "").replace('\n', "\r").replace("MAIN {  }", "MAIN {"), &[]),
    ]));
}

#[test]
fn ltl() {
    insta::assert_snapshot!(refusals(&[
        ("G(a -> F b)".into(), &[]),
        ("G(req -> F grnat)".into(), &["--ins=req", "--outs=grant"]),
        ("G(a -> F b)".into(), &["--ins=a", "--outs=a,b"]),
        ("G(Go -> F b)".into(), &["--ins=Go"]),
        ("G(a -> F b".into(), &["--ins=a"]),
        ("G a\nF b\n".into(), &["--ins=a"]),
        ("G(a -> F b)".into(), &["--ins=a", "--assume", "GF A"]),
        (String::new(), &["--ins=a"]),
    ]));
}

#[test]
fn automata_and_games() {
    let hoa = |body: &str| {
        (
            format!(
                "HOA: v1\nStart: 0\nAP: 1 \"a\"\ncontrollable-AP: 0\nAcceptance: 1 Inf(0)\n--BODY--\n{body}"
            ),
            &[][..],
        )
    };
    insta::assert_snapshot!(refusals(&[
        hoa("State: 0 [t] 4\nState: 4\n[0] 0\n[t] 4\n--END--"),
        hoa("State: 0 [1] 0\n--END--"),
        hoa("State: 0 0\n--END--"),
        hoa("State: 0 [t] 0"),
        (hoa("--END--").0.replace("controllable-AP: 0\n", ""), &[]),
        ("0 1 0 1;\n1 1 0 2;".into(), &[]),
        ("0 1 0 0;\n0 2 0 0;".into(), &[]),
        ("0 1 2 0;".into(), &[]),
        ("0 1 0;".into(), &[]),
    ]));
}

#[test]
fn warnings() {
    let spec =
        tlsf("", "INPUTS { a; spare; r[3]; } OUTPUTS { x; }\n  ASSERT { a && r[0] -> X!x; }");
    insta::assert_snapshot!(
        piped(&["check", "-"], &spec).expect(0).err
            + &run(&["check", "-f", "G(request -> x)", "--ins=reqest"]).expect(0).err
    );
    assert_eq!(piped(&["check", "-", "-q"], &spec).err, "");
}
