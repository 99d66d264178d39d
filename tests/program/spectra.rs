//! Spectra: what is read, what is refused, and what is written back.

use crate::support::*;

#[test]
fn each_probe_gets_its_verdict_or_an_error_on_its_line() {
    for (path, row) in rows("tests/probes") {
        let done = run(&["check", &path]);
        match row["refused"].as_array() {
            Some(lines) => assert!(
                done.code == 2
                    && lines.iter().any(|line| done.err.contains(&format!(".spectra:{line}:"))),
                "{done:?}"
            ),
            None => {
                assert_eq!(done.code, i32::from(row["verdict"] != "realizable"), "{path}: {done:?}")
            }
        }
    }
}

#[test]
fn where_spectra_has_a_bug_the_meaning_is_the_intended_one() {
    for (declarations, code) in [
        ("sys Int(3..6) v; gar G v + 0 <= 2 | v <= 2;", 1),
        ("sys Int(0..3)[3] v; gar ini v[0] = 2 & v[1] = 1 & v[2] = 3 & v.min = 1;", 0),
        (
            "env Int(0..1) k; sys Int(0..5) v; define t[2] := {4, 5}; gar G v = t[k]; gar G v = k + 4;",
            0,
        ),
        ("env boolean a; env boolean b; gar G (a TRIGGERED b) <-> !((!a) SINCE (!b));", 0),
    ] {
        let done = piped(&["check", "-"], format!("spec S\n{declarations}"));
        assert_eq!(done.code, code, "{declarations}: {done:?}");
    }
}

#[test]
fn errors_have_a_place_and_a_way_out() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("b.spectra"), "import \"a.spectra\"\nspec B").unwrap();
    for (text, said) in [
        ("spec S\nenv boolean ready;\ngar G redy;", &["a.spectra:3:7", "did you mean `ready`"][..]),
        ("import \"none.spectra\"\nspec S", &["a.spectra:1:8", "none.spectra"]),
        ("import \"../DwyerPatterns.spectra\"\nspec S", &["library of patterns", "spectra-specs"]),
        ("spec S\nsys boolean x;\ngar G (x -> F(x));", &[":3:13", "no temporal operator `F`"]),
        ("spec S\nsys boolean x;\ngar G F !x;", &[":3:7", "no temporal operator `F`"]),
        ("spec S\nsys boolean x;\ngar G (x -> X x);", &[":3:13", "write `next(e)`"]),
        ("spec S\nsys boolean x;\ngar G (x -> x U x);", &[":3:15", "no temporal operator `U`"]),
        ("spec S\nsys boolean x;\ngar G (x -> G x);", &[":3:13", "only at the start"]),
        ("spec S\nsys boolean x;\ngar x & exists i in Int(0..1) . x;", &["needs brackets"]),
        ("import \"b.spectra\"\nspec S", &["b.spectra:1:8"]),
        ("spec S\nsys boolean x;\nweight w: -3 x;", &["a.spectra:3:", "weight"]),
        ("spec S\nsys boolean x;\ngar GE x;", &["a.spectra:3:", "existential"]),
        ("spec S\nsys Int(0..99999999) x;", &["a.spectra:2:", "limit"]),
        ("spec S\nsys boolean x;\ngar trig [x]{99999} |=> [x];", &["a.spectra:3:", "limit"]),
    ] {
        std::fs::write(folder.path().join("a.spectra"), text).unwrap();
        let err = shell("presume check a.spectra", folder.path()).expect(2).err;
        assert!(said.iter().all(|words| err.contains(words)), "{text}: {err}");
    }
}

#[test]
fn each_repair_is_written_into_the_file_as_it_was_saved() {
    let text =
        std::fs::read_to_string(root().join("specs/lift.spectra")).unwrap().replace('\n', "\r\n");
    let json = piped(&["-", "--format=json"], &text).expect(0).json();
    for (rank, repair) in (1..).zip(json["repairs"].as_array().unwrap()) {
        let repaired =
            piped(&["-", &format!("--repair={rank}"), "--format=source"], &text).expect(0).out;
        assert_eq!(repaired.starts_with(&text), repair["kind"] == "assume");
        assert_eq!(repaired.matches('\n').count(), repaired.matches("\r\n").count());
        piped(&["check", "-"], repaired).expect(0);
    }
    assert_eq!(json["repairs"][0]["text"], "asm leadsTo(door = OPEN, doorway = CLEAR);");
}

#[test]
fn an_assumption_is_judged_in_spectra_or_as_json_prints_it() {
    for assumption in ["asm GF doorway = CLEAR;", "GF \"doorway=CLEAR\""] {
        let json =
            run(&["check", "specs/lift.spectra", "--assume", assumption, "--format=json"]).json();
        assert!(json["sufficient"] == true && json["permissive"] == false, "{json}");
    }
}

/// Reads both beside the library `lib`, and compares what they mean.
#[track_caller]
fn assert_reads_as(text: &str, plain: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lib"), "spec Lib define TOP := HALF + 1; HALF := 2;")
        .unwrap();
    let read = |text: &str| {
        std::fs::write(folder.path().join("a"), format!("import \"lib\" spec S {text}")).unwrap();
        shell("presume convert a --to ltl", folder.path()).expect(0)
    };
    let done = read(text);
    assert_eq!(done.out, read(plain).out);
    done
}

#[test]
fn a_define_can_be_a_size_a_bound_or_a_number_of_times_even_if_it_is_imported() {
    for text in [
        "env boolean a; sys boolean b; gar trig [true]*[a] |=> [true]{0,TOP}[b];",
        "env boolean a; sys boolean b; gar trig [a]{TOP} |=> [b]{TOP,}[a];",
        "env Int(0..TOP) a; sys boolean[TOP] b; gar G forall i in Int(1..(TOP - 1)) . b[i] | a = i;",
        "env boolean a; counter c(0..TOP) { inc: a; } gar GF c = 1;",
    ] {
        assert_reads_as(text, &text.replace("TOP", "3"));
        assert_reads_as(&format!("define TOP := 2; {text}"), &text.replace("TOP", "2"));
    }
}

#[test]
fn a_test_with_a_name_is_no_part_of_the_game() {
    let plain = "sys boolean a; gar G a; define d := a;";
    assert_reads_as(&format!("{plain} regtest twice: [a][a]; regtest [a];"), plain);
}

#[test]
fn a_keyword_is_a_name_after_a_caret_and_a_quantifier_in_an_old_design() {
    for text in [
        "env boolean NAME; gar G NAME or next(NAME) & (exists i in Int(0..1) . NAME & i = 0);",
        "env {A, B} NAME; define d := NAME = A; gar GF NAME in {A} ; gar ini NAME not in {B};",
        "env boolean[2] NAME; gar G NAME[0] -> NAME.any;",
    ] {
        let plain = text.replace("NAME", "^exists");
        assert_eq!(assert_reads_as(&plain, &plain).err, "");
        let old = assert_reads_as(&text.replace("NAME", "exists"), &plain);
        assert!(old.err.contains("write it as `^exists`"), "{old:?}");
    }
    assert_reads_as("sys boolean ^a; gar ^G: G a | ^a;", "sys boolean a; gar G a | a;");
    assert_reads_as(
        "sys boolean F; sys boolean U; gar G F | U;",
        "sys boolean F; sys boolean U; gar G ^F | ^U;",
    );
    let design = "spec S env {^S, ^T, V} ^in; gar GF ^in = ^S;";
    let repaired = piped(&["-", "--format=source"], design).expect(0).out;
    assert_eq!(repaired.matches("^in = ^S").count(), 2, "{repaired}");
}

#[test]
fn a_promise_is_written_although_its_first_step_is_declared_already() {
    let design = "spec S env boolean a; sys boolean x;\nasm !a;\ngar alw a -> x;\ngar alw !x;\n";
    let repaired = piped(&["-", "--stdin-name=s.spectra", "--format=source"], design).expect(0).out;
    assert!(repaired.contains("asm presumed: "), "{repaired}");
    piped(&["check", "-", "--stdin-name=s.spectra"], repaired).expect(0);
}
