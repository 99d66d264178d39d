//! Errors of reading, and the findings of a review.

use serde_json::{Value, json};

use super::session::*;
use crate::support::*;

#[test]
fn an_error_of_reading_comes_before_the_pause_and_has_its_place_in_utf16() {
    let mut session = Session::start(json!({"pause": 1000}));
    for (uri, text) in [
        ("file:///a.tlsf", tlsf("", "OUTPUTS { ready; } ASSERT { /* 😀é */ redy; }")),
        ("file:///a.spectra", "\u{feff}spec S\nsys boolean ready;\ngar /* 😀é */ redy;".into()),
        ("file:///a.slugsin", "[OUTPUT]\nready\n😀\n[SYS_INIT]\n& 😀 redy\n".into()),
        ("untitled:1.structuredslugs", "[OUTPUT]\nready\né\n[SYS_INIT]\né & redy\n".into()),
    ] {
        let text = text.replace('\n', "\r\n");
        session.open(uri, &text);
        let [error] = &session.settled(uri, 0)[..] else { panic!("{:?}", session.heard) };
        assert_eq!((slice(&text, &error["range"]), &error["severity"]), ("redy", &json!(1)));
        assert!(error["message"].as_str().unwrap().contains("did you mean `ready`"), "{error}");

        let range = error["range"].clone();
        let (document, change) =
            (json!({"uri": uri, "version": 1}), json!({"range": range, "text": "ready"}));
        session.tell(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
        let cleared = session.wait(|one| one["params"]["diagnostics"].is_array());
        assert_eq!(cleared["params"], json!({"uri": uri, "version": 1, "diagnostics": []}));
    }
}

#[test]
fn an_import_is_read_from_the_editor_while_it_is_open_and_else_from_the_disk() {
    let folder = tempfile::Builder::new().prefix("my designs").tempdir().unwrap();
    let [main, library] =
        ["main", "lib"].map(|name| uri(&folder.path().join(format!("{name}.spectra"))));
    let save = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let predicate = |body: &str| format!("spec L\npredicate p(boolean x): {body};");
    save("between.spectra", "import \"./lib.spectra\" spec B");
    save("lib.spectra", &predicate("x | !x"));
    let text = "import \"between.spectra\" spec S env boolean a; gar GF p(a);";
    let mut session = Session::start(json!({"pause": 0, "review": false}));
    session.open(&main, text);
    assert_eq!(session.settled(&main, 0), [] as [Value; 0]);

    session.open(&library, &predicate("x |"));
    let error = session.settled(&main, 0).remove(0);
    assert_eq!(slice(text, &error["range"]), "\"between.spectra\"");
    assert_eq!(error["relatedInformation"][0]["location"]["uri"], library);
    session.change(&library, 1, &predicate("x"));
    assert_eq!(session.settled(&main, 0)[0]["code"], "unrealizable");
    session.tell("textDocument/didClose", json!({"textDocument": {"uri": library}}));
    assert_eq!(session.settled(&main, 0), [] as [Value; 0]);

    save("lib.spectra", &predicate("!x"));
    session
        .tell("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": library, "type": 2}]}));
    assert_eq!(session.settled(&main, 0)[0]["code"], "unrealizable");
}

#[test]
fn the_findings_of_a_review_are_warnings_and_hints() {
    let (uri, mut session) = ("file:///a.spectra", Session::start(json!({"pause": 0})));
    let text = "spec S\nenv boolean safe;\nsys boolean open;\nasm GF safe;\ngar alw open -> safe;";
    session.open(uri, text);
    let mark = |one: &Value| json!([one["code"], one["severity"], slice(text, &one["range"])]);
    let marks = Vec::from_iter(session.settled(uri, 0).iter().map(mark));
    assert!(marks.contains(&json!(["avoidable", 2, "open"])), "{marks:?}");
    assert!(marks.contains(&json!(["unneeded", 4, "asm GF safe"])), "{marks:?}");
    assert!(marks.iter().all(|one| one[1] != 1));
    let hover = session.ask_at("hover", uri, position(text, "open"));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("out open"), "{hover}");

    session.tell(
        "workspace/didChangeConfiguration",
        json!({"settings": {"presume": {"review": false}}}),
    );
    assert_eq!(session.settled(uri, 0), [] as [Value; 0]);
}
