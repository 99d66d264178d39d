//! The ranked repairs, on designs whose missing line is known.

use crate::support::*;

fn design(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/designs/{name}.tlsf"))).unwrap()
}

/// Each design without one of its assumptions, wherever that makes it unrealizable.
fn with_omissions() -> Vec<(String, String)> {
    let mut all = Vec::new();
    for name in ["cache", "canal", "checkout", "espresso", "infusion", "kiln", "satellite"] {
        let (text, mut is_assumed) = (design(name), false);
        for line in text.lines() {
            if line.contains('{') {
                is_assumed = ["REQUIRE", "ASSUME"].iter().any(|section| line.contains(section));
            } else if is_assumed && line.trim_end().ends_with(';') {
                all.push((
                    text.replacen(line, "", 1),
                    line.trim().trim_end_matches(';').to_string(),
                ));
            }
        }
    }
    all.retain(|(broken, _)| piped(&["check", "-"], broken).code == 1);
    all
}

#[test]
fn each_omission_gets_a_short_report_and_a_file_that_is_realizable() {
    let all = with_omissions();
    assert!(all.len() >= 15, "{}", all.len());
    for (broken, line) in all {
        let report = piped(&["-"], &broken).expect(0).out;
        assert!(report.lines().count() <= 45, "{line}: {report}");
        let repaired = piped(&["-", "--repair=1", "--format=source"], &broken).expect(0).out;
        piped(&["check", "-"], repaired).expect(0);
    }
}

#[test]
fn a_slip_is_found_even_where_no_assumption_can_help() {
    let slip = tlsf(
        "",
        "INPUTS { a } OUTPUTS { x; y }\nASSERT { x -> !y }\nGUARANTEE { G F x }\nGUARANTEE { F G y }",
    );
    let json = piped(&["-", "--format=json"], &slip).expect(1).json();
    let is_meant = |one: &serde_json::Value| one["line"] == 6 && one["text"] == "G F y";
    assert!(json["repairs"].as_array().unwrap().iter().any(is_meant), "{json}");
}

#[test]
fn a_family_is_one_line() {
    let clients = tlsf(
        "PARAMETERS { n = 3 }",
        "INPUTS { busy[n] } OUTPUTS { go[n] } GUARANTEE { &&[0 <= i < n] G (go[i] -> !busy[i]); &&[0 <= i < n] G F go[i] }",
    );
    assert_eq!(
        piped(&["-", "--format=json"], clients).json()["repairs"][0]["text"],
        "&&[0 <= i < n] G F !busy[i]"
    );
}

#[test]
fn flags_narrow_the_list_and_the_same_run_gives_the_same_report() {
    let repairs =
        |flag: &str| run(&["specs/arbiter.tlsf", "--format=json", flag]).json()["repairs"].take();
    assert_eq!(repairs("--max-repairs=2").as_array().unwrap().len(), 2);
    assert_eq!(repairs("--max-repairs=5"), repairs("--max-repairs=5"));
    let narrow = repairs("--signals=r1");
    let assumed =
        Vec::from_iter(narrow.as_array().unwrap().iter().filter_map(|one| one["ltl"].as_str()));
    assert!(!assumed.is_empty() && assumed.iter().all(|ltl| !ltl.contains("r2")), "{assumed:?}");
    assert!(run(&["specs/arbiter.tlsf", "--signals=r3"]).expect(2).err.contains("not an input"));
}

#[test]
fn a_rank_that_does_not_exist_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(root().join("specs/arbiter.tlsf"), folder.path().join("a.tlsf")).unwrap();
    for rank in [0, 6] {
        shell(&format!("presume a.tlsf --repair {rank} --format source -o a.tlsf"), folder.path())
            .expect(2);
    }
    let read = |path| std::fs::read(path).unwrap();
    assert_eq!(read(folder.path().join("a.tlsf")), read(root().join("specs/arbiter.tlsf")));
}

#[test]
fn assumptions_inside_a_guarantee_count_as_declared() {
    let inner = "(ok && G (ok && keep -> X ok)) -> (G (press <-> step) && G ok)";
    let main = format!(
        "INPUTS {{ ok; press }} OUTPUTS {{ keep; step }} GUARANTEE {{ G (keep <-> !step) && ({inner}) }}"
    );
    let json = piped(&["-", "--format=json"], tlsf("", &main)).expect(0).json();
    let best = &json["repairs"][0];
    let assumed = "ok & G(ok & keep -> X ok) & G(press <-> step) & G(keep <-> !step)";
    let under = |promise: &str| format!("{assumed} & ({promise})");
    assert_equivalent(&under(best["ltl"].as_str().unwrap()).into(), &under("G(step -> X ok)"));
    // A trace that breaks the inner assumptions is still a good one.
    assert_eq!(best["permissive"], false);
}

fn offered(main: &str) -> Vec<String> {
    let json = piped(&["-", "--format=json"], tlsf("", main)).expect(0).json();
    let repairs = json["repairs"].as_array().unwrap();
    repairs.iter().map(|one| one["text"].as_str().unwrap().to_string()).collect()
}

#[test]
fn a_latch_is_not_ranked_with_the_bans() {
    let main = "INPUTS { ready } OUTPUTS { run } ASSUME { F ready }
        ASSERT { run -> ready; run -> X run } GUARANTEE { F run }";
    assert!(offered(main)[..2].contains(&"G (ready -> X ready)".to_string()));
}

#[test]
fn a_line_that_one_side_has_is_offered_for_the_other() {
    let main = "INPUTS { left_done; right_done } OUTPUTS { left_go; right_go }
        REQUIRE { left_go && !left_done -> X (left_done || X left_done) }
        ASSERT { left_done -> X !left_go; right_done -> X !right_go }
        GUARANTEE { G F left_done; G F right_done }";
    let all = offered(main);
    let twin = "G (right_go && !right_done -> X (right_done || X right_done))";
    assert!(all.contains(&twin.to_string()), "{all:?}");
}

#[test]
fn a_ban_that_hides_a_slip_is_priced_and_follows_the_edits() {
    // No good trace has `start`, so banning it rules none out.
    let main = "INPUTS { start } OUTPUTS { busy; done }
        ASSERT { done -> busy }
        ASSERT { done -> !busy }
        GUARANTEE { G (start -> F done) }";
    let json = piped(&["-", "--format=json"], tlsf("", main)).expect(0).json();
    assert_eq!(json["repairs"][0]["kind"], "edit");
    let report = piped(&["-"], tlsf("", main)).expect(0).out;
    assert!(report.contains("The price: start can then never be high."), "{report}");
}
