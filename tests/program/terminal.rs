//! Help, colour, progress and misuse.

use crate::support::*;

#[test]
fn help_version_completions_and_manual_are_there() {
    assert!(run(&["--help"]).expect(0).out.contains("Examples:"));
    assert!(run(&["--version"]).expect(0).out.contains("(Spot 2."));
    assert!(run(&["completions", "bash"]).expect(0).out.contains("--inputs-only"));
    assert!(run(&["man"]).expect(0).out.contains(".TH presume"));
}

#[test]
fn misuse_is_exit_2() {
    let file = "specs/arbiter.tlsf";
    for args in [
        &[][..],
        &["check"],
        &["--exact", "check", file],
        &[file, "--exact", "--format=tlsf"],
        &[file, "--format=dot"],
        &[file, file, "--format=html"],
        &[file, "--timeout=0"],
        &[file, "--memory=500"],
        &[file, "-p", "n"],
        &[file, "--moore"],
        &["explain", "specs/games/parity.pg"],
        &["convert", "specs/grant.hoa", "--to=ltl"],
        &["specs"],
    ] {
        let done = run(args).expect(2);
        assert!(done.out.is_empty() && !done.err.is_empty(), "{args:?}");
    }
}

#[test]
fn sizes_and_times_come_only_when_asked_for() {
    // With several threads, the sizes that a stage ends with depend on their timing.
    let verbose = run(&["-v", "--threads=1", "specs/arbiter.tlsf"]);
    let plain = run(&["specs/arbiter.tlsf"]);
    assert_eq!((&plain.out, plain.err.as_str()), (&verbose.out, ""));
    assert!(
        verbose.err.contains(" s  reading: 4 signals") && verbose.err.contains("7 states"),
        "{}",
        verbose.err
    );
}

#[test]
#[cfg(target_os = "linux")]
fn progress_and_colour_are_for_terminals() {
    if tool(&["script"], "the terminal test").is_none() {
        return;
    }
    let on_terminal =
        |line: &str| shell(&format!("TERM=xterm script -qc \"{line}\" /dev/null"), root()).out;
    assert!(on_terminal("presume check specs/arbiter.tlsf").contains("\u{1b}[31mUNREALIZABLE"));
    assert_eq!(on_terminal("NO_COLOR=1 presume check specs/arbiter.tlsf").trim(), "UNREALIZABLE");
    let slow = "presume -f '(G(a <-> X[40] x)) U (x & X[41] a)' --ins=a --timeout 1.5";
    assert!(on_terminal(slow).contains(" s)"));
    assert!(!on_terminal(&format!("{slow} -q")).contains(" s)"));
    assert!(!shell(slow, root()).err.contains(" s)"));
}
