//! Limits on input, time and memory, and what is left behind.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::*;

/// Spot needs 2^40 states for this.
const ENDLESS: &str = "(G(a <-> X[40] x)) U (x & X[41] a)";

#[test]
fn input_past_a_limit_is_refused_under_a_cap_on_memory() {
    let entry = |global: &str, body: &str| {
        tlsf(global, &format!("INPUTS {{ a }} OUTPUTS {{ x }} GUARANTEE {{ {body} }}"))
    };
    let brackets = "(".repeat(1_000_000);
    let doubling_aliases: String =
        (0..80).map(|n| format!("Alias: @{} @{n} & @{n} ", n + 1)).collect();
    let folder = tempfile::tempdir().unwrap();
    for (input, flags) in [
        (entry("", &brackets), ""),
        (entry("", &"!".repeat(1_000_000)), ""),
        (entry("", &["a"; 100_000].join(" R ")), ""),
        (entry("", "X[2000000000] a"), ""),
        (entry("", &("X[1000] ".repeat(9) + "a")), ""),
        (entry("", "&&[0 <= i < 4000000000] a"), ""),
        (entry("DEFINITIONS { f(n) = f(n + 1); }", "f(0)"), ""),
        (entry("DEFINITIONS { f = f; }", "f"), ""),
        (
            entry("DEFINITIONS { f(p, n) = n == 0 : p otherwise : f(p U p, n - 1); }", "f(a, 60)"),
            "",
        ),
        (
            entry(
                "DEFINITIONS { f(n) = n < 2 : 1 otherwise : f(n - 1) + f(n - 2); }",
                "X[f(90)] a",
            ),
            "",
        ),
        (entry("", &" ".repeat(17 << 20)), ""),
        (tlsf("", "INPUTS { wide[4000000000] }"), ""),
        (brackets.clone(), "--ins=a"),
        ("X".repeat(1_000_000), "--ins=a"),
        ("X[2000000000] a".into(), "--ins=a"),
        (["a"; 60].join(" M "), "--ins=a"),
        ("parity 4000000000; 0 0 0 0;".into(), ""),
        ("HOA: v1 States: 4000000000".into(), ""),
        (format!("HOA: v1 Acceptance: 0 {brackets}"), ""),
        (format!("HOA: v1 Alias: @0 0 {doubling_aliases}"), ""),
    ] {
        std::fs::write(folder.path().join("input"), &input).unwrap();
        let done = shell(
            &format!("ulimit -v 1000000; presume check input {flags} --timeout 120"),
            folder.path(),
        )
        .expect(2);
        assert!(
            done.err.contains("the limit of")
                && done.err.contains("input:")
                && done.err.len() < 1000,
            "{}",
            done.err
        );
    }
}

#[test]
fn input_just_within_the_limits_is_answered() {
    let deep = format!("{}a -> x{}", "(".repeat(1900), ")".repeat(1900));
    let global = "DEFINITIONS { f(n) = n == 0 : x otherwise : a -> f(n - 1); }";
    piped(
        &["-"],
        tlsf(
            global,
            &format!("INPUTS {{ a }} OUTPUTS {{ x }} GUARANTEE {{ {deep}; f(1900); X[1000] x }}"),
        ),
    )
    .expect(0);
    piped(&["check", "-"], "parity 99999999; 4000000000 4000000000 0 4000000000;").expect(0);
}

#[test]
fn a_limit_inside_spot_ends_the_run_and_is_no_verdict() {
    for (limit, words) in [("--timeout=0.3", "time limit"), ("--memory=40M", "memory limit")] {
        let done = run(&["-f", ENDLESS, "--ins=a", limit]).expect(3);
        assert!(
            done.out.is_empty() && done.err.contains(words) && done.err.contains("help: raise"),
            "{done:?}"
        );
    }
    assert!(
        run(&["-f", ENDLESS, "--ins=a", "--memory=40M"])
            .err
            .contains("while deciding realizability")
    );
}

#[test]
fn running_out_of_address_space_is_a_limit_too() {
    // Which allocation fails depends on the cap, and Spot crashes after some of them.
    for cap in [470_000, 500_000, 560_000] {
        let script = format!("ulimit -v {cap}; presume check -f '{ENDLESS}' --ins=a");
        assert_eq!(shell(&script, root()).expect(3).out, "");
    }
}

#[test]
fn what_was_established_is_reported_as_partial_and_replaces_no_file() {
    // The small part decides the verdict at once. The automaton of the good traces never ends.
    let formula = "G(y <-> X b) & G(a <-> X[40] x) & G(x | z | X z | X X z)";
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("report");
    std::fs::write(&kept, "earlier").unwrap();
    let args = [
        "-f",
        formula,
        "--ins=a,b",
        "--engine=explicit",
        "--memory=60M",
        "-o",
        kept.to_str().unwrap(),
    ];
    let text = run(&args).expect(3).out;
    let known = "UNREALIZABLE\n\nConflict 1\n  <formula>:1  G(y <-> X b)\n";
    assert!(text.starts_with(known) && text.contains("\nPARTIAL"), "{text}");
    let repair = run(&[&args[..], &["--format=tlsf"]].concat()).expect(3);
    assert!(repair.out.is_empty() && repair.err.contains("PARTIAL"), "{repair:?}");
    let report = run(&[&args[..], &["--format=json"]].concat()).expect(3).json();
    assert_eq!(
        [&report["partial"], &report["realizable"], &report["verdict"]],
        [&json!(true), &json!(false), &Value::Null]
    );
    assert_eq!(
        (
            std::fs::read_to_string(&kept).unwrap().as_str(),
            folder.path().read_dir().unwrap().count()
        ),
        ("earlier", 1)
    );
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupt_leaves_no_worker() {
    use std::io::BufRead;
    use std::os::unix::process::ExitStatusExt;
    // Tests that run in the background inherit a shell's order to ignore interrupts.
    let args = ["--default-signal=INT", PROGRAM, "-f", ENDLESS, "--ins=a", "-v", "--timeout=60"];
    let mut parent = command("env", &args).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = std::io::BufReader::new(parent.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("reading")));
    let parent_of = |stat: &str| stat.rsplit(") ").next()?.split(' ').nth(1)?.parse::<u32>().ok();
    let mut stats =
        std::fs::read_dir("/proc").unwrap().map(|entry| entry.unwrap().path().join("stat"));
    let worker = stats
        .find(|path| {
            std::fs::read_to_string(path).is_ok_and(|stat| parent_of(&stat) == Some(parent.id()))
        })
        .unwrap();
    shell(&format!("kill -INT {}", parent.id()), root()).expect(0);
    assert_eq!(parent.wait().unwrap().signal(), Some(2));
    let is_gone = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        std::fs::read_to_string(&worker).map_or(true, |stat| stat.contains(") Z "))
    };
    assert!((0..1500).any(is_gone));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let done = command(PROGRAM, &["specs/arbiter.tlsf"]).stdout(writer).output().unwrap();
    assert_eq!((done.status.code(), done.stderr.len()), (Some(0), 0));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for script in
        ["presume specs/arbiter.tlsf > /dev/full", "presume specs/arbiter.tlsf -o /dev/full"]
    {
        assert!(shell(script, root()).expect(2).err.contains("No space left"));
    }
}

#[test]
fn no_file_is_lost_or_left_half_written() {
    let folder = tempfile::tempdir().unwrap();
    let original = std::fs::read(root().join("tests/cases/contradiction.tlsf")).unwrap();
    std::fs::write(folder.path().join("spec"), &original).unwrap();
    shell("presume spec -o ./spec", folder.path()).expect(2);
    shell("presume convert spec --to tlsf -o spec", folder.path()).expect(2);
    shell("presume spec --format tlsf -o spec", folder.path()).expect(1);
    shell("trap '' XFSZ; ulimit -f 1; presume explain spec --format html -o page", folder.path())
        .expect(2);
    assert_eq!(
        (
            std::fs::read(folder.path().join("spec")).unwrap(),
            folder.path().read_dir().unwrap().count()
        ),
        (original, 1)
    );
}

#[test]
fn in_a_batch_a_bad_or_slow_input_costs_only_its_row() {
    let args = [
        "check",
        "-f",
        ENDLESS,
        "-f",
        "G(a <-> x)",
        "-f",
        "G(",
        "-f",
        "G a",
        "--ins=a",
        "--memory=60M",
        "--jobs=3",
    ];
    let table = run(&args).expect(3).out;
    assert_eq!(
        table.lines().map(|row| row.split('\t').nth(1).unwrap()).collect::<Vec<_>>(),
        ["LIMIT", "REALIZABLE", "ERROR", "UNREALIZABLE"]
    );

    let files = ["specs/arbiter.tlsf", "missing.tlsf", "tests/cases/realizable.tlsf"];
    let lines = run(&[&files[..], &["--format=json", "-j2"]].concat()).expect(2).out;
    let rows: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(rows.iter().map(|row| row["file"].as_str().unwrap()).collect::<Vec<_>>(), files);
    assert_eq!(
        [&rows[0]["assumption"]["ltl"], &rows[1]["error"]["kind"], &rows[2]["verdict"]],
        ["GF(!r1 | !r2)", "error", "realizable"]
    );
}
