use super::*;
use crate::api::{ReadOptions, Specification};
use crate::explain::Cores;

const TLSF: &str = "INFO { SEMANTICS: Mealy,Strict }\r
MAIN { INPUTS { a; b; } OUTPUTS { x; y; }\r
  ASSERT {\r
    a -> x; // first\r
    b ->\r
      !x;\r
    a -> y;\r
    b -> !y;\r
  }\r
}\r
";

const SPECTRA: &str = "spec S
env boolean a; env boolean b; sys boolean x;
define calm := b;
gar on: G a -> next(x); // first
gar off: G calm -> next(!x);
";

const SLUGS: &str = "[INPUT]\na\n[OUTPUT]\nx\n[SYS_TRANS]\nx' -> a'\n[SYS_LIVENESS]\nx\n";

/// For each placement, the new text and what it does to the first conflict.
fn tried(
    name: &str,
    text: &str,
    amendment: Amendment,
) -> Result<Vec<(String, Assessment)>, String> {
    let options =
        if name.ends_with(".ltl") { ReadOptions::new().outputs(["x"]) } else { ReadOptions::new() };
    let old = Specification::read(name, text.as_bytes(), &options).unwrap();
    let core = old.with_engine(|engine| Cores::new(engine).take()).unwrap();
    let placements = amendment.placements(old.spec(), &old.reader());
    let assessed = |splices: Vec<Splice>| {
        let text = spliced(text, &splices);
        let new = old.with_text(text.clone()).unwrap();
        (text, new.with_engine(|engine| assess(engine, old.spec(), Some(&core), &splices)).unwrap())
    };
    Ok(placements.map_err(|fault| fault.one_line())?.into_iter().map(assessed).collect())
}

fn replaced(name: &str, text: &str, line: usize, typed: &str) -> (String, Assessment) {
    tried(name, text, Amendment::Replace { line, text: typed.into() }).unwrap().remove(0)
}

fn assumed(name: &str, text: &str, typed: &str) -> Vec<(String, Assessment)> {
    tried(name, text, Amendment::Assume(typed.into())).unwrap()
}

#[test]
fn a_replacement_keeps_what_a_report_does_not_show() {
    for typed in ["a && !b -> x", "a && !b -> x;", "a && !b -> x; // first"] {
        assert_eq!(replaced("t", TLSF, 4, typed).0, TLSF.replace("a -> x", "a && !b -> x"));
    }
    for line in [5, 6] {
        assert_eq!(replaced("t", TLSF, line, "b").0, TLSF.replace("b ->\r\n      !x", "b"));
    }
    for typed in ["gar on: G a & !b -> next(x);", "G a & !b -> next(x)"] {
        assert_eq!(replaced("s", SPECTRA, 4, typed).0, SPECTRA.replace("G a ", "G a & !b "));
    }
    for typed in ["b & !a", "define calm := b & !a;"] {
        let (text, assessment) = replaced("s", SPECTRA, 3, typed);
        assert_eq!(text, SPECTRA.replace(":= b", ":= b & !a"));
        assert!(assessment.clears == Some(true) && assessment.is_realizable);
    }
}

#[test]
fn a_change_clears_only_the_conflict_that_it_is_in() {
    let changes = [(4, "a && !b -> x"), (7, "a && !b -> y")];
    let mut clears = changes.map(|(line, typed)| {
        let (_, assessment) = replaced("t", TLSF, line, typed);
        assert!(!assessment.is_realizable && assessment.has_good_trace);
        assessment.clears.unwrap()
    });
    clears.sort_unstable();
    assert_eq!(clears, [false, true]);
    assert_eq!(replaced("s", SPECTRA, 4, "G a & b -> next(x)").1.clears, Some(false));
    assert_eq!(replaced("s", SPECTRA, 4, "G PREV(a) & !b -> next(x)").1.clears, Some(true));
    let (text, removal) = tried("s", SPECTRA, Amendment::Remove { line: 5 }).unwrap().remove(0);
    assert!(!text.contains("off") && removal.clears == Some(true));
}

#[test]
fn an_assumption_is_written_as_typed_and_then_where_it_counts() {
    let placements = assumed("t", TLSF, "G !(a&&b)");
    let (typed, last) = (&placements[0], placements.last().unwrap());
    assert!(typed.0.contains("ASSUME {\r\n    G !(a&&b);\r\n") && typed.1.clears == Some(false));
    assert!(last.0.contains("REQUIRE {") && last.1.is_realizable);

    for (name, text, typed, end) in [
        ("s", SPECTRA, "alw !(a & b)", "\nasm alw !(a & b);\n"),
        ("s", SPECTRA, "asm apart: alw !(a & b);", "\nasm apart: alw !(a & b);\n"),
        ("s.structuredslugs", SLUGS, "[ENV_LIVENESS] a", "\n[ENV_LIVENESS]\na\n"),
        ("s.structuredslugs", SLUGS, "G F a", "\n[ENV_LIVENESS]\na\n"),
        ("f.ltl", "G(x -> a) & G F x", "G F a", "-> (G(x -> a) & G F x)"),
    ] {
        let (text, assessment) = assumed(name, text, typed).remove(0);
        assert!(text.ends_with(end), "{text}");
        assert!(assessment.clears == Some(true) && assessment.vacuity.is_none(), "{text}");
    }
}

#[test]
fn a_win_for_nothing_and_a_design_without_runs_are_noticed() {
    let (_, breakable) = assumed("s", SPECTRA, "GF x & !x").remove(0);
    assert!(breakable.vacuity.is_some() && !breakable.has_good_trace);
    let (_, impossible) = replaced("s", SPECTRA, 4, "GF x & !x");
    assert!(impossible.vacuity.is_none() && !impossible.has_good_trace);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_place() {
    let fault = |name, text, amendment| tried(name, text, amendment).unwrap_err();
    let replace = |line, text: &str| Amendment::Replace { line, text: text.into() };
    let unknown = fault("s", SPECTRA, replace(4, "G a & c -> next(x)"));
    assert!(unknown.starts_with("s:4:15:") && unknown.contains("`c`"), "{unknown}");
    for line in [0, 6] {
        assert!(fault("s", SPECTRA, replace(line, "a")).contains("the last is line 5"));
    }
    assert!(fault("s", SPECTRA, Amendment::Remove { line: 1 }).contains("can be removed"));
    let beyond = fault("s.structuredslugs", SLUGS, Amendment::Assume("F G a".into()));
    assert!(beyond.contains("cannot be written"), "{beyond}");
}
