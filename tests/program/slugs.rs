//! slugsin and structuredslugs, read and written.

use crate::support::*;

#[test]
fn prefix_formulas_and_their_buffers_are_read() {
    let design = |step: &str| format!("[INPUT]\na\n[OUTPUT]\nx\n[SYS_TRANS]\n{step}\n");
    piped(&["check", "-"], design("! ^ a' x'")).expect(0);
    piped(&["check", "-"], design("$ 2 ^ a' x ! ? 0")).expect(1);
    assert!(piped(&["check", "-"], design("& a")).expect(2).err.contains(":6:"));
    // Each formula of the buffer doubles what the last would be if it were spelt out.
    let doubling: String = (0..200).map(|k| format!(" & ? {k} | ? {k} a")).collect();
    piped(&["check", "-"], design(&format!("$ 201 x'{doubling}"))).expect(0);
}

#[test]
fn sums_are_exact_and_wide_ones_are_no_trouble() {
    let adder = |top: usize| {
        format!(
            "[INPUT]\na: 0...4000\nb: 0...4000\n[OUTPUT]\ns: 0...{top}\n[SYS_TRANS]\ns' = a' + b'\n"
        )
    };
    piped(&["check", "-"], adder(8000)).expect(0);
    piped(&["check", "-"], adder(7999)).expect(1);
}

#[test]
fn a_response_is_written_with_a_helper_variable() {
    let design = "[INPUT]\nsafe\nasks\n[OUTPUT]\nowed\n[SYS_TRANS]\nowed' <-> (owed | asks) & !safe\n[SYS_LIVENESS]\n!owed\n";
    for text in [
        design.to_string(),
        std::fs::read_to_string(root().join("specs/buffer.structuredslugs")).unwrap(),
    ] {
        let count =
            piped(&["-", "--format=json"], &text).json()["repairs"].as_array().unwrap().len();
        let repaired = Vec::from_iter((1..=count).map(|rank| {
            piped(&["-", &format!("--repair={rank}"), "--format=source"], &text).expect(0).out
        }));
        assert!(
            !repaired.is_empty()
                && repaired.iter().all(|one| piped(&["check", "-"], one).code == 0)
        );
        assert_eq!(
            repaired.iter().any(|one| one.contains("[OUTPUT]\nwaiting1")),
            text == design,
            "{repaired:?}"
        );
    }
}

#[test]
fn conversions_keep_the_verdict_or_write_nothing() {
    let repaired = run(&["specs/lift.spectra", "--repair=1", "--format=source"]).out;
    let original = std::fs::read_to_string(root().join("specs/lift.spectra")).unwrap();
    for target in ["--to=slugsin", "--to=tlsf"] {
        for (text, code) in [(&repaired, 0), (&original, 1)] {
            piped(&["check", "-"], piped(&["convert", "-", target], text).expect(0).out)
                .expect(code);
        }
    }
    assert_eq!(run(&["convert", "specs/barrier.tlsf", "--to=slugsin"]).expect(2).out, "");
}

#[test]
fn a_structured_file_may_have_a_title_late_declarations_and_empty_plugins() {
    let plain =
        "[INPUT]\nbusy\n[OUTPUT]\nn: 0...2\n[ENV_TRANS]\nn = 1 -> busy'\n[SYS_LIVENESS]\n!busy\n";
    let late =
        "[SYS_LIVENESS]\n!busy\n[INPUT]\nbusy\n[ENV_TRANS]\nn = 1 -> busy'\n[OUTPUT]\nn: 0...2";
    let convert =
        |name: &str, text: &str| piped(&["convert", "-", "--to=ltl", "--stdin-name", name], text);
    let meaning = convert("a", plain).expect(0).out;
    for (name, text, warning) in [
        ("a", late.to_string(), ""),
        ("a", format!("Conveyor, second draft\nby: us\n\n{plain}"), "before the first section"),
        ("a.structuredslugs", format!("spec of a conveyor\r{plain}"), "before the first section"),
        ("a", format!("[OBSERVABLE_INPUT]\n# none\n{plain}[SYS_COST]\n"), "[SYS_COST]` is ignored"),
    ] {
        let done = convert(name, &text).expect(0);
        assert_eq!((&done.out, done.err.is_empty()), (&meaning, warning.is_empty()), "{text}");
        assert!(done.err.contains(warning), "{done:?}");
    }
    convert("a", &format!("{plain}[SYS_COST]\n1 busy\n")).expect(2);
    convert("a", &format!("{plain}[busy]\n")).expect(2);
    assert!(convert("a.slugsin", "[SYS_INIT]\nx\n[OUTPUT]\nx").expect(2).err.contains("above"));
}

#[test]
fn with_robotics_semantics_every_allowed_start_must_win() {
    // The robot cannot leave cell 4, and there is no cell 5, 6 or 7.
    let design = |start: &str| {
        format!(
            "[INPUT]\nk: 0...4\n[OUTPUT]\nat: 0...4\n[SYS_TRANS]\nat >= 4 -> at' >= 4\n[SYS_LIVENESS]\nat = 0\n[SYS_INIT]\n{start}\n"
        )
    };
    for (start, some, every) in [
        ("TRUE", 0, 1),
        ("at != 4", 0, 0),
        ("at <= k", 0, 1),
        ("at + 1 <= k", 1, 0),
        ("at = k\n[ENV_INIT]\nk < 4", 0, 0),
        ("FALSE", 1, 0),
    ] {
        for engine in ["--engine=explicit", "--engine=symbolic"] {
            let code = |flag: &str| piped(&["check", "-", engine, flag], design(start)).code;
            assert_eq!((code("-q"), code("--sysInitRoboticsSemantics")), (some, every), "{start}");
        }
    }
    assert!(!piped(&["-", "--every-start"], design("at <= k")).expect(0).out.contains("first at"));
    run(&["check", "specs/lift.spectra", "--every-start"]).expect(2);
}

#[test]
fn the_bits_of_a_compiled_integer_are_told_as_its_values() {
    let english = |bits: &str, banned: &str| {
        let design = format!("[INPUT]\n{}\n[SYS_LIVENESS]\n{banned}\n", bits.replace(' ', "\n"));
        let json = piped(&["-", "--format=json", "--max-repairs=0"], design).json();
        json["assumption"]["clauses"][0]["english"].as_str().unwrap().to_string()
    };
    assert_eq!(english("n@0.2.5 n@1", "& n@0.2.5 ! n@1"), "Again and again, n is 3.");
    assert_eq!(english("n@0.0.3 n@1", "n@0.0.3"), "Again and again, n is 1 or 3.");
    // The second bit is missing, so this is no integer.
    assert_eq!(english("n@0.0.3 m", "n@0.0.3"), "Again and again, n@0.0.3 is true.");
}
