//! Designs with far too many states to list.

use crate::support::*;

/// A lock for each of `count` cells, which opens only while that cell is free.
fn cells(count: usize, assumption: &str) -> String {
    format!(
        "spec Cells\nenv boolean[{count}] busy;\nsys boolean[{count}] open;\n{assumption}\n\
         gar safe: G forall i in Int(0..{last}) . next(open[i]) -> !next(busy[i]);\n\
         gar live{{Int(0..{last}) i}}: GF open[i];\n",
        last = count - 1
    )
}

#[test]
fn a_hundred_bits_get_a_verdict_and_a_core() {
    piped(&["check", "-"], cells(50, "asm free{Int(0..49) i}: GF !busy[i];")).expect(0);
    let json = piped(&["explain", "-", "--format=json"], cells(50, "")).expect(0).json();
    let lines =
        Vec::from_iter(json["core"].as_array().unwrap().iter().map(|one| one["line"].clone()));
    assert_eq!(lines, [5, 6]);
}

#[test]
fn a_family_of_justices_is_one_parameterised_assumption() {
    let json = piped(&["-", "--format=json"], cells(6, "")).expect(0).json();
    assert_eq!(json["repairs"][0]["text"], "asm each{Int(0..5) i}: GF !busy[i];");
}

#[test]
fn sets_are_conditions_and_what_needs_every_state_is_a_limit() {
    let exact = run(&["specs/buffer.structuredslugs", "--exact"]).expect(0).out;
    assert!(exact.contains("count = 4"), "{exact}");
    assert!(run(&["templates", "specs/lift.spectra"]).expect(0).out.contains("doorway"));
    assert_eq!(piped(&["convert", "-", "--to=hoa"], cells(30, "")).expect(3).out, "");
}

#[test]
fn the_engine_can_be_chosen() {
    for engine in ["--engine=explicit", "--engine=symbolic"] {
        let json = run(&["specs/arbiter.tlsf", engine, "--format=json"]).expect(0).json();
        assert_equivalent(&json["assumption"]["ltl"], "GF(!r1 | !r2)");
    }
    run(&["check", "specs/grant.hoa", "--engine=symbolic"]).expect(2);
}

#[test]
fn a_long_delay_is_a_shift_register() {
    for (formula, code) in [("G(a <-> X[30] b)", 0), ("G(b <-> X[30] a)", 1)] {
        run(&["check", "-f", formula, "--ins=a"]).expect(code);
    }
}
