//! `presume fix`, in a pseudo-terminal.

use std::fs;

use tempfile::TempDir;

use crate::dialogue::Dialogue;
use crate::support::*;

const CTRL_C: &str = "\u{3}";
const CTRL_D: &str = "\u{4}";

/// Lines 5 and 6 conflict, and so do lines 7 and 8.
const DRAFT: &str = "INFO { SEMANTICS: Mealy }
MAIN {
  INPUTS { set; brake; hot; cold; } OUTPUTS { on; fan; }
  ASSERT {
    set -> X on; // café
    brake -> X !on;
    hot -> fan;
    cold -> !fan;
  }
}
";

struct Desk(TempDir);

impl Desk {
    fn with(bytes: impl AsRef<[u8]>) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        fs::write(desk.0.path().join("draft"), bytes).unwrap();
        desk
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn start(&self, flags: &str) -> Option<Dialogue> {
        Dialogue::start(self.0.path(), &format!("fix draft {flags}"))
    }

    /// With the first screen.
    fn fix(&self, flags: &str) -> Option<(Dialogue, String)> {
        let mut user = self.start(flags)?;
        let screen = user.screen();
        Some((user, screen))
    }
}

#[track_caller]
fn assert_shows(screen: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert!(screen.contains(text), "no {text:?} in\n{screen}"));
}

/// Whether the screen has the conflict of lines 5 and 6, and not the other one.
fn is_about_cruise(screen: &str) -> bool {
    let has = |line: usize| screen.contains(&format!("draft:{line} "));
    assert!(has(5) == has(6) && has(7) == has(8) && has(5) != has(7), "{screen}");
    has(5)
}

#[test]
fn choices_mend_a_draft_and_only_write_changes_the_file() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let original = utf16(&format!("\u{feff}{}", DRAFT.replace('\n', "\r\n")));
    let desk = Desk::with(&original);
    let Some((mut user, first)) = desk.fix("") else { return };
    assert_shows(&first, &["UNREALIZABLE", "  step", "  out ", "  1a  ", "  1b  "]);
    assert_shows(&user.enter("1z"), &["no choice `1z`"]);
    assert_ne!(is_about_cruise(&user.enter("1a")), is_about_cruise(&first));
    assert_shows(&user.enter("a"), &["\nREALIZABLE\n", "+++ draft"]);
    let path = desk.0.path().join("draft");
    assert_eq!(fs::read(&path).unwrap(), original);
    assert_eq!(user.finish("write\r").0, 0);

    let mut expected = original;
    for _ in 0..2 {
        let copy = Desk::with(&expected);
        shell("presume draft --repair 1a --format source -o draft", copy.0.path()).expect(0);
        expected = fs::read(copy.0.path().join("draft")).unwrap();
    }
    assert_eq!(fs::read(&path).unwrap(), expected);
    let (status, shown) = desk.start("").unwrap().finish("");
    assert!(status == 0 && shown.contains("no conflict to mend"), "{shown}");
}

#[test]
fn a_skipped_conflict_waits_and_undo_goes_back() {
    let desk = Desk::with(DRAFT);
    let Some((mut user, first)) = desk.fix("") else { return };
    let first = is_about_cruise(&first);
    assert_shows(&user.enter("undo"), &["nothing to undo"]);
    assert_ne!(is_about_cruise(&user.enter("skip")), first);
    assert_eq!(is_about_cruise(&user.enter("skip")), first);
    user.enter("skip");
    assert_eq!(is_about_cruise(&user.enter("2a")), first);
    assert_shows(&user.enter("diff"), &["--- draft", "\n+ "]);
    assert_shows(&user.enter("undo"), &["Undone: "]);
    assert_shows(&user.enter("diff"), &["Nothing has been changed"]);
    assert_eq!(user.finish("quit\r").0, 1);
    assert_eq!(desk.read("draft"), DRAFT);
}

#[test]
fn a_typed_line_is_judged_before_it_is_kept() {
    let desk = Desk::with(DRAFT);
    let Some((mut user, first)) = desk.fix("-o mended") else { return };
    if !is_about_cruise(&first) {
        user.enter("skip");
    }
    assert_shows(&user.enter("5: set && !brak -> X on"), &["draft:5:", "did you mean `brake`"]);
    for (typed, words) in [
        ("7: hot && !cold -> fan", "does not clear"),
        ("assume G on", "Take care: the system can force"),
        ("5: false", "Take care: no run meets"),
    ] {
        assert_shows(&user.enter(typed), &[words]);
        assert_shows(&user.enter(""), &["Nothing was changed"]);
    }
    user.enter("5");
    let judged = user.enter("\u{1}!brake && ");
    assert_shows(&judged, &["+    !brake && set -> X on; // café", "Another one remains"]);
    assert!(!is_about_cruise(&user.enter("")));
    assert_shows(&user.enter("assume G !(hot && cold)"), &["is then realizable"]);
    user.enter("y");
    assert_eq!(user.finish("write\r").0, 0);
    assert_eq!(desk.read("draft"), DRAFT);
    assert_shows(&desk.read("mended"), &["!brake && set -> X on; // café", "G !(hot && cold);"]);
    shell("presume check mended", desk.0.path()).expect(0);
}

#[test]
fn the_weakest_promise_can_be_taken_and_the_end_is_reviewed() {
    let desk = Desk::with("G(open -> safe)\n& G(request -> F open)\n& G(horn -> safe)\n");
    let Some((mut user, _)) = desk.fix("--outs open,horn") else { return };
    // A promise that came too late for the first screen is shown before it is taken.
    let screens = [user.enter("promise"), user.enter("promise")].concat();
    assert_shows(&screens, &["request -> F safe", "\nREALIZABLE\n", "may not say what you meant"]);
    assert_eq!(user.finish("write\r").0, 0);
    shell("presume check draft --outs open,horn", desk.0.path()).expect(0);
}

#[test]
fn neither_an_interrupt_nor_the_end_of_input_nor_another_save_loses_anything() {
    let desk = Desk::with(DRAFT);
    let Some((mut user, _)) = desk.fix("") else { return };
    user.enter("a");
    for key in [CTRL_C, CTRL_D, CTRL_C] {
        assert_eq!(desk.read("draft"), DRAFT);
        if key == CTRL_D {
            fs::write(desk.0.path().join("other"), "theirs").unwrap();
        }
        user.press(key);
        user.screen();
        user.enter("");
    }
    fs::write(desk.0.path().join("draft"), "saved meanwhile").unwrap();
    assert_shows(&user.enter("write"), &["was changed while", "still here"]);
    assert_shows(&user.enter("write other"), &["exists already"]);
    assert_shows(&user.enter("write copy"), &["Wrote copy. It is not realizable yet."]);
    user.enter("a");
    user.press(CTRL_D);
    user.screen();
    let (status, shown) = user.finish(CTRL_D);
    assert_shows(&shown, &["not written", "+++ copy", "\n+ "]);
    assert_eq!((status, desk.read("draft")), (1, "saved meanwhile".into()));
    assert!(desk.read("other") == "theirs" && desk.read("copy") != DRAFT);
}

/// Neither back end can do without remembering forty steps of each kind.
const ENDLESS: &str = "1: (G(a <-> X[40] x)) U (x & X[41] a)";

#[test]
fn a_limit_or_an_interrupt_ends_the_worker_and_not_the_session() {
    let desk = Desk::with("G(x <-> X a)\n");
    let Some((mut user, _)) = desk.fix("--outs x --memory 200M") else { return };
    assert_shows(&user.enter(ENDLESS), &["memory limit of 200 MiB"]);
    assert_shows(&user.enter("show"), &["Conflict 1"]);

    let (mut user, _) = desk.fix("--outs x").unwrap();
    user.enter("write");
    user.press(&format!("{ENDLESS}\r"));
    user.until(" s)");
    user.press(CTRL_C);
    assert_shows(&user.screen(), &["stopped"]);
    assert_shows(&user.enter("1: G(X x <-> a)"), &["is then realizable"]);

    let endless = Desk::with(&ENDLESS[3..]);
    let (status, shown) = endless.start("--outs x --timeout 0.3").unwrap().finish("");
    assert!(status == 3 && shown.contains("time limit"), "{shown}");
}

#[test]
fn it_refuses_a_pipe_and_what_it_cannot_mend() {
    let refusal = piped(&["fix", "specs/arbiter.tlsf"], "a\nwrite\n").expect(2);
    assert!(refusal.out.is_empty() && refusal.err.contains("--repair 1a,2b"));
    for (file, words) in [
        ("specs/grant.hoa", "no lines to mend"),
        ("specs/door.ltl", "which signals are inputs"),
        ("specs/missing", "cannot read"),
        ("-", "ordinary file"),
    ] {
        let Some(user) = Dialogue::start(root(), &format!("fix {file} -o /dev/null")) else {
            return;
        };
        let (status, shown) = user.finish("");
        assert!(status == 2 && shown.contains(words), "{shown}");
    }
}
