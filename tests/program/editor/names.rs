//! Hover, definitions, symbols and completion.

use serde_json::{Value, json};

use super::session::*;
use crate::support::*;

const LIBRARY: &str = "spec L\ntype Aspect = {HALT, GO};\npredicate halts(Aspect a): a = HALT;";

const DESIGN: &str = "import \"lib.spectra\" spec S
env Aspect signal;
sys Int(0..2)[4] speed;
sys boolean horn;
gar stops: alw halts(signal) -> speed[0] = 0;
gar G PREV(horn) -> !horn;
gar each{Int(0..3) car}: GF speed[car] = 1;";

fn texts(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|one| one[key].as_str().unwrap().into()).collect()
}

fn with_design() -> Session {
    let mut session = Session::start(json!({"pause": 1000}));
    session.open("file:///lib.spectra", LIBRARY);
    session.open("file:///a.spectra", DESIGN);
    session
}

#[test]
fn hover_gives_a_variables_type_and_owner_and_a_requirement_in_english() {
    let mut session = with_design();
    let tlsf = tlsf("", "INPUTS { r[2]; } OUTPUTS { g; } ASSERT { r[1] -> X g; }");
    let slugs =
        "[INPUT]\nn: 0...3\n[OUTPUT]\ndoor-open\n[SYS_INIT]\n! door-open\n[ENV_TRANS]\nn' != 2";
    session.open("file:///a.tlsf", &tlsf);
    session.open("file:///a.slugs", slugs);
    for (uri, text, word, said) in [
        (
            "file:///a.spectra",
            DESIGN,
            "signal)",
            "env Aspect signal;\n\nAn input, which the environment sets. It is one of HALT, GO.",
        ),
        (
            "file:///a.spectra",
            DESIGN,
            "speed[0]",
            "system sets. It has 4 elements, each an integer from 0 to 2.",
        ),
        ("file:///a.spectra", DESIGN, "alw", "Whenever halts(signal) is true, then speed[0] is 0."),
        ("file:///a.spectra", DESIGN, "PREV", "Whenever PREV(horn) is true, then horn is false."),
        (
            "file:///a.spectra",
            DESIGN,
            "GF",
            "For example, with car = 0: Again and again, speed[0] is 1.",
        ),
        ("file:///a.tlsf", &tlsf, "r[1]", "environment sets. It has 2 elements, each a Boolean."),
        ("file:///a.tlsf", &tlsf, "->", "Whenever r[1] is high, then g is high in the next step."),
        ("file:///a.slugs", slugs, "n' !", "It is an integer from 0 to 3.\n\nAn assumption"),
        ("file:///a.slugs", slugs, "open\n[ENV", "door-open\n\nAn output"),
    ] {
        let hover = session.ask_at("hover", uri, position(text, word));
        assert!(hover["contents"]["value"].as_str().unwrap().contains(said), "{word}: {hover}");
    }
    // The cases of a wide sum are not listed, and a generated variable is never named.
    let text = "spec S env Int(0..99) n; gar G next(n) = n + 1; gar G ONCE(n = 2); gar G n <= 50;";
    session.open("file:///b.spectra", text);
    for (word, ending) in [("+", "must keep."), ("ONCE", "must keep."), ("<=", "n is at most 50.")]
    {
        let hover = session.ask_at("hover", "file:///b.spectra", position(text, word));
        assert!(hover["contents"]["value"].as_str().unwrap().ends_with(ending), "{word}: {hover}");
    }
    assert_eq!(
        session.ask_at("hover", "file:///a.spectra", position(DESIGN, "spec S")),
        Value::Null
    );
}

#[test]
fn a_definition_is_found_in_the_file_or_in_an_import() {
    let mut session = with_design();
    for (word, file, text, declared) in [
        ("speed[0]", "a", DESIGN, "speed;"),
        ("car]", "a", DESIGN, "car}"),
        ("halts", "lib", LIBRARY, "halts"),
        ("Aspect", "lib", LIBRARY, "Aspect"),
        ("lib.spectra", "lib", LIBRARY, "spec"),
    ] {
        let found = session.ask_at("definition", "file:///a.spectra", position(DESIGN, word));
        assert_eq!(found["uri"], format!("file:///{file}.spectra"), "{word}");
        assert_eq!(found["range"]["start"], position(text, declared), "{word}");
    }
}

#[test]
fn names_are_listed_and_completed_while_a_line_is_half_typed() {
    let (uri, mut session) = ("file:///a.spectra", with_design());
    let text = DESIGN.replace("sys boolean horn;", "gar G (sp\nsys boolean horn;");
    session.change(uri, 1, &text);
    let mut names =
        |word| texts(&session.ask_at("completion", uri, position(&text, word)), "label");
    assert_eq!(names("sp\n"), ["signal", "speed", "horn", "Aspect", "halts"]);
    assert_eq!(names("car]")[0], "car");
    let symbols = session.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": uri}}));
    assert_eq!(texts(&symbols["result"], "name"), ["signal", "speed", "horn", "stops", "each"]);
}
