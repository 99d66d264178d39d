//! ltlsynt's flags and habits, and the flags for other programs.

use serde_json::json;

use crate::support::*;

#[test]
fn lists_of_signals_name_what_was_meant() {
    let check = |formula: &str, flags: &[&str]| run(&[&["check", "-f", formula], flags].concat());
    check("G req", &["--ins=REQ"]).expect(1);
    check("G (req & Req)", &["--ins=REQ"]).expect(2);
    check("G r10", &["--ins=/^r[0-9]{1,2}$/"]).expect(1);
    assert!(check("G a", &["--ins=/^z/"]).expect(0).err.contains("warning"));
    check("G (i0 <-> o0)", &[]).expect(0);
    check("G (X i0 <-> o0)", &[]).expect(1);
}

#[test]
fn ltlsynts_flags_are_taken_or_refused_but_never_ignored() {
    assert_eq!(
        run(&["--realizability", "--tlsf", "specs/arbiter.tlsf"]).expect(1).out,
        "UNREALIZABLE\n"
    );
    run(&["check", "--from-pgame", "specs/grant.hoa"]).expect(1);
    run(&["check", "specs/arbiter.tlsf", "--semantics=Moore"]).expect(2);
    run(&["check", "specs/arbiter.tlsf", "--semantics=Mealy"]).expect(1);
    let rows = piped(&["check", "-F", "-", "--ins=a"], "G x\nG a\n").expect(1).out;
    assert_eq!(rows, "<stdin>:1\tREALIZABLE\n<stdin>:2\tUNREALIZABLE\n");
}

#[test]
fn a_piped_part_file_serves_every_input() {
    let args = ["check", "-f", "G x", "-f", "G a", "--part-file", "/dev/stdin"];
    let rows = piped(&args, ".inputs a\n.outputs x\n").expect(1).out;
    assert_eq!(rows, "<formula>\tREALIZABLE\n<formula>\tUNREALIZABLE\n");
}

#[test]
fn the_system_of_a_game_is_named_and_can_be_chosen() {
    let odd_loop = "0 1 0 0;";
    assert!(piped(&["check", "-"], odd_loop).expect(1).err.contains("player 0"));
    piped(&["check", "-", "--system-player=1"], odd_loop).expect(0);
}

#[test]
fn an_error_can_be_json_with_its_place() {
    let done =
        piped(&["-", "--stdin-name=a b.ltl", "--ins=a", "--json-errors"], "G(a\n-> )").expect(2);
    let error = &serde_json::from_str::<serde_json::Value>(&done.err).unwrap()["error"];
    assert_eq!(error["place"], json!({"file": "a b.ltl", "line": 2, "column": 4}));
}

#[test]
fn lists_of_signals_have_ltlsynts_long_names_too() {
    run(&["check", "-f", "G a", "--inputs=a"]).expect(1);
    run(&["--real", "-f", "G a", "--outputs", "a"]).expect(0);
    run(&["-f", "G F \"a,b\"", "--inputs=\"a,b\"", "--signals=\"a,b\""]).expect(0);
}
