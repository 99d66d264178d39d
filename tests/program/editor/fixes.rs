//! Conflicts as errors, and their choices as quick fixes.

use serde_json::{Value, json};

use super::session::*;
use crate::support::*;

/// Two conflicts, on lines 4 and 5 and on lines 6 and 7.
const SPECTRA: &str = "spec Pump
env boolean dry; env boolean low; env boolean hot; env boolean night;
sys boolean pump; sys boolean fan;
/* 😀 */ gar alw low -> pump;
/* é */ gar alw dry -> !pump;
gar alw hot -> fan;
gar alw night -> !fan;";

fn drafts() -> [(&'static str, String); 4] {
    let main = "INPUTS { dry; low; hot; night; } OUTPUTS { pump; fan; } ASSERT {
        /* 😀 */ low -> pump;\n/* é */ dry -> !pump;\nhot -> fan;\nnight -> !fan; }";
    let slugs = |lines: &str| {
        format!("# 😀\n[SYS_TRANS]\n\n{lines}\n[INPUT]\ndry\nlow\nhot\nnight\n[OUTPUT]\npump\nfan")
    };
    [
        ("file:///a.spectra", SPECTRA.into()),
        ("file:///a.tlsf", tlsf("", main)),
        (
            "file:///a.structuredslugs",
            slugs("low' -> pump'\ndry' -> !pump'\nhot' -> fan'\nnight' -> !fan'"),
        ),
        (
            "file:///prefix.slugs",
            slugs("| ! low' pump'\n| ! dry' ! pump'\n| ! hot' fan'\n| ! night' ! fan'"),
        ),
    ]
}

fn line(range: &Value) -> u64 {
    range["start"]["line"].as_u64().unwrap() + 1
}

fn errors(session: &mut Session, uri: &str, version: i32) -> Vec<Value> {
    session.settled(uri, version).into_iter().filter(|one| one["severity"] == 1).collect()
}

fn fixes(session: &mut Session, uri: &str, error: &Value) -> Vec<Value> {
    let params = json!({"textDocument": {"uri": uri}, "range": error["range"], "context": {"diagnostics": [error]}});
    session.ask("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
}

#[test]
fn each_conflict_marks_its_lines_and_its_fixes_are_the_choices_of_the_command_line() {
    let mut session = Session::start(json!({"pause": 0}));
    for (uri, text) in drafts() {
        let text = text.replace('\n', "\r\n");
        session.open(uri, &text);
        let errors = errors(&mut session, uri, 0);
        let other = |error: &Value| line(&error["relatedInformation"][0]["location"]["range"]);
        let mut pairs = Vec::from_iter(errors.iter().map(|one| (line(&one["range"]), other(one))));
        pairs.sort_unstable();
        assert_eq!(pairs, [(4, 5), (5, 4), (6, 7), (7, 6)], "{uri}");

        let name = format!("--stdin-name={}", &uri["file://".len()..]);
        let conflict = piped(&["-", &name, "--format=json"], &text).json()["conflicts"][0].take();
        assert_eq!(errors[0]["message"], conflict["english"]);
        let (offered, choices) =
            (fixes(&mut session, uri, &errors[0]), conflict["choices"].as_array().unwrap());
        assert!(offered.len() == choices.len() && choices.len() > 1, "{offered:?}");
        for (fix, choice) in offered.iter().zip(choices) {
            let repair = format!("--repair={}", choice["label"].as_str().unwrap());
            let written = piped(&["-", &name, &repair, "--format=source"], &text).out;
            assert_eq!(edited(&text, &fix["edit"]["changes"][uri]), written);
        }
        let hover = session.ask_at("hover", uri, errors[0]["range"]["end"].clone());
        assert!(hover["contents"]["value"].as_str().unwrap().contains("  step"), "{hover}");
    }
}

#[test]
fn a_fix_for_an_older_text_is_never_offered() {
    let (uri, mut session) = ("file:///a.spectra", Session::start(json!({"pause": 0})));
    session.open(uri, SPECTRA);
    let old = errors(&mut session, uri, 0).remove(0);
    assert!(!fixes(&mut session, uri, &old).is_empty());
    session.change(
        uri,
        1,
        &SPECTRA.replace("alw low", "alw false").replace("alw hot", "alw false"),
    );
    assert_eq!(fixes(&mut session, uri, &old), [] as [Value; 0]);
    assert_eq!(errors(&mut session, uri, 1), [] as [Value; 0]);
    assert_eq!(fixes(&mut session, uri, &old), [] as [Value; 0]);
}

#[test]
fn neovim_takes_quick_fixes_until_no_error_is_left() {
    if tool(&["nvim"], "the session in Neovim").is_none() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for (uri, text) in &drafts()[..3] {
        let name = &uri["file:///".len()..];
        std::fs::write(folder.path().join(name), text.replace('\n', "\r\n")).unwrap();
        for file in ["editors/neovim/presume.lua", "tests/program/editor/neovim.lua"] {
            std::fs::copy(root().join(file), folder.path().join(file.rsplit('/').next().unwrap()))
                .unwrap();
        }
        let script = format!(
            "env -i PATH=\"$PATH\" HOME=. nvim --headless -n -u presume.lua {name} -c 'luafile neovim.lua'"
        );
        let said = shell(&script, folder.path()).expect(0).out;
        assert_eq!(
            said, "errors on lines: 4 5 6 7\nerrors on lines: 6 7\nerrors on lines: \n",
            "{name}"
        );
        shell(&format!("presume check {name}"), folder.path()).expect(0);
    }
}
