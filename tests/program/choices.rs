//! Conflicts with their choices, and what is written when some are made.

use serde_json::Value;

use crate::support::*;

const TWO_CONFLICTS: &str = "INPUTS { hot; gale; dry; empty } OUTPUTS { vent; pump }
ASSERT { hot -> vent;
gale -> !vent;
empty -> !pump; }
GUARANTEE { G (dry -> F pump); }";

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn report(name: &str, text: &str, flags: &[&str]) -> Run {
    piped(&[&["-", "--stdin-name", name], flags].concat(), text)
}

fn choices(name: &str, text: &str) -> Vec<Value> {
    let json = report(name, text, &["--format=json"]).json();
    let each = json["conflicts"].as_array().unwrap().iter();
    each.flat_map(|conflict| conflict["choices"].as_array().unwrap().clone()).collect()
}

/// The file after each choice that suffices. Each of those must be realizable.
fn mended(name: &str, text: &str) -> Vec<String> {
    let sufficient = choices(name, text).into_iter().filter(|choice| choice["suffices"] == true);
    let made = |choice: Value| {
        let flags = ["--repair", choice["label"].as_str().unwrap(), "--format=source"];
        let file = report(name, text, &flags).expect(0).out;
        piped(&["check", "-", "--stdin-name", name], &file).expect(0);
        file
    };
    let files = Vec::from_iter(sufficient.map(made));
    assert!(!files.is_empty(), "{text}");
    files
}

#[test]
fn two_small_conflicts_fit_on_a_screen_with_their_situations_and_a_choice_for_each_party() {
    let text = report("g.tlsf", &tlsf("", TWO_CONFLICTS), &[]).expect(0).out;
    assert!(text.lines().count() <= 40, "{text}");
    for part in [
        "When hot and gale are high, line 4 demands that vent is high, and line 5 rules that out.",
        "line 4 hot && !gale -> vent",
        "line 5 gale && !hot -> !vent",
        "line 7 G (dry -> F (pump || empty))",
        "the environment assume G F !empty",
    ] {
        assert!(words(&text).contains(part), "{part}\n{text}");
    }
}

#[test]
fn several_choices_are_made_at_once_and_it_is_said_whether_conflicts_remain() {
    let text = tlsf("", TWO_CONFLICTS);
    let made = |labels: &str| report("g.tlsf", &text, &["--repair", labels, "--format=source"]);
    assert!(made("1a").expect(0).err.contains("conflicts remain"));
    let both = made("1a,2a").expect(0);
    assert!(both.err.contains("is realizable"), "{both:?}");
    piped(&["check", "-"], both.out).expect(0);
    assert!(made("3a").expect(2).err.contains("the choices are 1a, 1b"));
    assert!(made("first").expect(2).err.contains("as in 1a,2b"));
}

#[test]
fn two_choices_for_the_same_line_are_refused() {
    let text = tlsf(
        "",
        "INPUTS { a; b } OUTPUTS { x } REQUIRE { b -> X !b } ASSERT { a -> X x;\nb -> !x; }",
    );
    let all = choices("t.tlsf", &text);
    let same = all.iter().filter(|choice| choice["changes"][0]["line"] == 3);
    let labels = Vec::from_iter(same.map(|choice| choice["label"].as_str().unwrap()));
    let refused = report("t.tlsf", &text, &["--repair", &labels.join(","), "--format=source"]);
    assert!(refused.expect(2).err.contains("two of the choices change this line"));
}

#[test]
fn the_report_is_the_same_with_one_thread_or_many() {
    for file in ["specs/barrier.tlsf", "specs/lift.spectra", "specs/buffer.structuredslugs"] {
        for format in ["--format=text", "--format=json"] {
            let [one, many] =
                ["--threads=1", "--threads=4"].map(|flag| run(&[file, format, flag]).out);
            assert_eq!(one, many);
        }
    }
}

#[test]
fn an_alw_line_is_one_line_of_one_conflict() {
    let text = "spec H env boolean cold; env boolean open; sys boolean heat;\ngar alw cold -> heat;\ngar alw open -> !heat;";
    assert!(!piped(&["explain", "-"], text).out.contains("separate conflicts"));
    let json = report("h.spectra", text, &["--format=json"]).json();
    assert_eq!(json["conflicts"].as_array().unwrap().len(), 1);
    assert!(
        json["conflicts"][0]["choices"][0]["english"].as_str().unwrap().starts_with("Whenever")
    );
}

#[test]
fn the_rules_of_a_counter_are_lines_of_a_conflict() {
    let text = "spec C env boolean up; env boolean clear; sys boolean led;
        counter n(0..2) { n = 0; overflow: keep;\ninc: up;\nreset: clear; }\ngar G led <-> n = 2;";
    let found = words(&report("c.spectra", text, &[]).out);
    for part in ["c.spectra:3 inc: up", "c.spectra:4 reset: clear", "inc: up & !clear"] {
        assert!(found.contains(part), "{part}\n{found}");
    }
    assert!(!piped(&["explain", "-"], text).out.contains("cut short"));
    mended("c.spectra", text);
}

#[test]
fn a_bound_in_a_define_is_a_place_to_edit() {
    let text = "spec T env Int(0..9) level; sys boolean pump;\ndefine low := level <= 3;\ndefine high := level >= 3;
        gar alw high -> pump;\ngar alw low -> !pump;";
    assert!(
        mended("t.spectra", text)
            .iter()
            .any(|file| file.contains("low := level < 3") || file.contains("high := level > 3"))
    );
}

#[test]
fn a_family_keeps_the_elements_that_it_does_not_range_over() {
    let text = "spec D env boolean[2] call; sys boolean[2] serve; sys boolean[2][2] lamp;
        gar G forall i in Int(0..1) . lamp[0][1] & serve[i] -> next(!serve[i]);
        gar G forall i in Int(0..1) . call[i] -> serve[i];
        gar GF lamp[0][1];";
    assert!(mended("d.spectra", text).iter().all(|file| !file.contains("lamp[i]")));
}

#[test]
fn the_index_of_a_family_is_not_named_like_a_constant() {
    let text = "spec I env {i, o}[2] dir; sys boolean[2] go;
        gar G forall n in Int(0..1) . (go[n] -> dir[n] = i);\ngar live{Int(0..1) n}: GF go[n];";
    let files = mended("i.spectra", text);
    assert!(files.iter().any(|file| file.contains("{Int(0..1) j}: GF dir[j] = i")), "{files:?}");
}

#[test]
fn one_allowed_element_is_not_lifted_to_its_array() {
    let main = "INPUTS { r[2] } OUTPUTS { g[2] } GUARANTEE { &&[0 <= i < 2] G (g[i] -> r[i]); &&[0 <= i < 2] G F g[i] }";
    let json = report("r.tlsf", &tlsf("", main), &["--signals=r[0]", "--format=json"]).json();
    assert!(!json.to_string().contains("G F r["), "{json}");
}

#[test]
fn spectra_is_not_given_a_constant_that_it_cannot_name() {
    let numeric = "spec G env {1, 2, 4} lever; sys {1, 2, 4} gear;\ngar alw gear = lever;\ngar G next(gear) = gear;";
    assert!(mended("g.spectra", numeric).iter().any(|file| file.contains("next(lever) = lever")));
    let folder = tempfile::tempdir().unwrap();
    let library = "spec S type Aspect = {HALT, CLEAR}; predicate halts(Aspect a): a = HALT;";
    std::fs::write(folder.path().join("lib.spectra"), library).unwrap();
    let text =
        "import \"lib.spectra\" spec T env Aspect signal; env boolean late; sys boolean brake;
        gar alw halts(signal) -> brake;\ngar alw late -> !brake;";
    let files = mended(folder.path().join("t.spectra").to_str().unwrap(), text);
    assert!(files.iter().any(|file| file.contains("presumed")));
    assert!(
        files.iter().all(|file| !file.contains("HALT") && !file.contains("CLEAR")),
        "{files:?}"
    );
}

#[test]
fn a_name_that_only_a_prefix_line_can_hold_stays_in_prefix_lines() {
    let text = "[INPUT]\nlid-open\nF\n[OUTPUT]\nmotor\n[SYS_TRANS]\n| ! lid-open' ! motor'\n| ! F' motor'\n";
    for file in mended("m.structuredslugs", text) {
        piped(&["check", "-", "--stdin-name=m.slugsin", "--json-errors"], &file).expect(0);
        assert!(!file.contains("->") && !file.contains('('), "{file}");
    }
}

#[test]
fn an_ltl_formula_is_edited_in_place() {
    let flags =
        ["-f", "G(a -> X x) & G(b -> X !x) & GF y", "--ins=a,b", "--repair=1a", "--format=source"];
    assert_eq!(run(&flags).expect(0).out.trim(), "G(a & !b -> X x) & G(b -> X !x) & GF y");
}

#[test]
fn an_assumption_that_binds_one_step_late_is_named() {
    let text =
        "[INPUT]\nl\nr\n[OUTPUT]\nt\n[ENV_TRANS]\n!(l & r)\n[SYS_TRANS]\nl' -> t'\nr' -> !t'\n";
    let first = &choices("t.structuredslugs", text)[0];
    assert!(first["kind"] == "move" && first["line"] == 7, "{first}");
    assert!(
        words(&piped(&["explain", "-"], text).out)
            .contains("if line 7 held as soon as a state is entered")
    );
}

#[test]
fn an_environment_that_wins_only_by_breaking_an_assumption_is_told_as_that() {
    let text = "spec Belt env boolean jam; env boolean req; sys boolean run;
        asm G jam -> next(jam);\nasm GF !jam;\ngar G req -> run;\ngar G jam -> !run;";
    for command in [&["explain", "-"][..], &["-"]] {
        let found = words(&piped(command, text).out);
        assert!(
            found.contains("wins only by breaking an assumption") && !found.contains("even under"),
            "{found}"
        );
    }
}

#[test]
fn an_edit_is_not_charged_with_what_held_before() {
    let main = "INPUTS { req } OUTPUTS { ack; fault } ASSERT { !fault;\nX req -> ack || fault;\nack -> req; }";
    assert!(
        !report("p.tlsf", &tlsf("", main), &["--format=json"])
            .out
            .contains("fault can then never be high")
    );
}

#[test]
fn a_long_file_name_leaves_the_formulas_their_room() {
    let name = format!("{}.tlsf", "long".repeat(22));
    assert!(
        report(&name, &tlsf("", TWO_CONFLICTS), &[])
            .out
            .contains("  line 4  ASSERT  hot -> vent\n")
    );
}

#[test]
fn a_play_ends_at_its_breach_or_names_what_never_comes_and_what_binds_the_environment() {
    let main = "INPUTS { a; b } OUTPUTS { x; y } REQUIRE { b -> X b }\nASSERT { y <-> X a; x -> !b }\nGUARANTEE { G F x }";
    let found = piped(&["explain", "-"], tlsf("", main)).out;
    let (sudden, slow) = found.split_once("Conflict 2").unwrap();
    assert!(!sudden.contains('[') && sudden.contains("Line 4 breaks at step 1."), "{found}");
    assert!(words(slow).contains("Line 5 waits in vain for a step in which x is high"), "{found}");
    assert!(words(slow).contains("the environment is bound by line 3"), "{found}");
}

#[test]
fn an_assumption_that_is_not_enough_is_shown_the_conflict_that_is_left() {
    let judged = piped(&["check", "-", "--assume", "G !(hot && gale)"], tlsf("", TWO_CONFLICTS))
        .expect(1)
        .out;
    assert!(judged.contains("G (dry -> F pump)") && !judged.contains("hot -> vent"), "{judged}");
    let needless = run(&["check", "tests/cases/realizable.tlsf", "--assume", "true"]).out;
    assert!(needless.starts_with("It is realizable already"), "{needless}");
}

#[test]
fn a_declared_assumption_that_the_system_can_break_is_named_beside_the_choices() {
    let main = "INPUTS { y; r } OUTPUTS { o } ASSUME { G (y -> X X o) } GUARANTEE { G F r }";
    let report = piped(&["-"], tlsf("", main)).expect(0).out;
    let note = report.split_once("Note: even with nothing added").map(|parts| parts.1);
    assert!(note.is_some_and(|note| note.contains("G (y -> X X o)")), "{report}");
}

/// The texts of the choices for the first conflict.
fn first_choices(name: &str, design: &str) -> Vec<String> {
    let report = piped(&["-", "--stdin-name", name, "--choices-only", "--format=json"], design);
    let choices = report.expect(0).json()["conflicts"][0]["choices"].clone();
    choices.as_array().unwrap().iter().map(|one| one["text"].as_str().unwrap().into()).collect()
}

#[test]
fn a_goal_on_an_input_yields_to_the_line_that_keeps_the_system_from_bringing_it_about() {
    let main = "INPUTS { top; halt } OUTPUTS { lift }
        ASSUME { G (lift -> X top) }
        ASSERT { halt -> !lift }
        GUARANTEE { G F top }";
    let all = first_choices("a.tlsf", &tlsf("", main));
    assert!(all.contains(&"G F (top || halt)".into()), "{all:?}");
}

#[test]
fn two_rules_that_meet_only_on_the_way_to_a_goal_are_those_that_give_way() {
    let design = "spec S env boolean jam; env boolean last; sys {IDLE, RUN, HELD, DONE} phase;
        gar phase = IDLE;
        gar G phase = RUN & jam -> next(phase = HELD);
        gar G phase = RUN & last -> next(phase = DONE);
        gar GF phase = RUN;";
    let all = first_choices("a.spectra", design);
    assert!(
        all.contains(&"gar G phase = RUN & jam & !last -> next(phase = HELD)".into()),
        "{all:?}"
    );
    assert!(all.iter().all(|one| !one.contains("next(phase = RUN)")), "{all:?}");
}

#[test]
fn an_interlock_that_calls_for_an_action_yields_to_a_line_that_forbids_it() {
    let main = "INPUTS { smoke; mute } OUTPUTS { alarm; siren }
        ASSERT { smoke -> alarm; alarm -> siren; mute -> !siren }";
    let all = first_choices("a.tlsf", &tlsf("", main));
    assert!(all.contains(&"alarm && !mute -> siren".into()), "{all:?}");
}
