//! What TLSF's constructs expand to, against the same thing written out by hand.

use crate::read::Options;
use crate::spec::{Domain, Formula, Name, Op, Source, Spec};
use crate::testing::read_spec;

const MODES: &str = "enum mode = IDLE: 00 READ: 01 WRITE: 10;";

fn text(definitions: &str, entries: &str) -> String {
    format!(
        "INFO {{ SEMANTICS: Mealy }}
        GLOBAL {{ PARAMETERS {{ n = 2 }} DEFINITIONS {{ {MODES} {definitions} }} }}
        MAIN {{ INPUTS {{ a; b; r[n + 1]; mode m }} OUTPUTS {{ mode k; g[2] }}
        GUARANTEE {{ {entries} }} }}"
    )
}

fn spec(definitions: &str, entries: &str) -> Spec {
    read_spec(&text(definitions, entries), &Options::default())
}

/// After the two that keep `m` and `k` to their values.
fn guarantees(spec: &Spec) -> Vec<&Formula> {
    spec.requirements()[2..].iter().map(|entry| &entry.body).collect()
}

#[track_caller]
fn assert_expands(definitions: &str, entry: &str, expected: &str) {
    let spec = spec(definitions, entry);
    assert_eq!(spec.signals.ltl(&Formula::and(guarantees(&spec).into_iter().cloned())), expected);
}

fn definition_text(formula: &Formula) -> &str {
    match formula.name() {
        Some(Name::Definition { text, .. }) => text,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_typed_bus_is_one_variable_and_its_comparisons_are_atoms() {
    let spec = spec("", "m == WRITE; READ != m; m == k");
    let m = spec.signals.variables().find(|&id| spec.signals[id].name == "m").unwrap();
    let variable = &spec.signals[m];
    assert!(matches!(&variable.domain, Domain::Enumeration(values) if values.len() == 3));
    assert_eq!(spec.signals[variable.bits[1]].name, "m_1");
    let found = guarantees(&spec);
    assert_eq!(*found[0], spec.signals.has_value(m, 2));
    assert_eq!(*found[1], spec.signals.has_value(m, 1).not());
    assert!(found[2].is_atom());
    assert_expands("", "m == WRITE", "m_0 & !m_1");
    assert_expands("", "m != k", "!((m_0 <-> k_0) & (m_1 <-> k_1))");
    assert_expands("", "g == READ", "!g_0 & g_1");
    assert_expands("enum bit = LOW: 0 HIGH: 1;", "a == LOW", "!a");
}

#[test]
fn a_code_with_two_names_leaves_the_bus_as_bits() {
    let spec =
        read_spec(&text("", "m == IDLE").replace("READ: 01", "READ: 0*"), &Options::default());
    assert!(spec.signals.variables().all(|id| spec.signals[id].domain == Domain::Boolean));
}

#[test]
fn definitions_keep_names_that_main_could_write() {
    let definitions = "idle = !a && (!b && true); unused = a || b; broken = r[9]; live = G F a;
        busy(i) = r[i] || g[i]; in(bus, value, f) = bus == value || f;";
    let spec = spec(
        definitions,
        "F idle; &&[0 <= i < n] F busy(1 - i); F in(m, READ, !a); F[1:2] (a || false)",
    );
    let found = guarantees(&spec);
    let used = found[..4].iter().map(|entry| definition_text(entry.under(Op::Eventually).unwrap()));
    assert_eq!(used.collect::<Vec<_>>(), ["idle", "busy(1)", "busy(0)", "in(m, READ, !a)"]);
    assert!(matches!(found[4].name(), Some(Name::Window { first: 1, last: 2, all: false, .. })));
    let listed: Vec<&str> = spec.signals.definitions.iter().map(definition_text).collect();
    assert_eq!(listed, ["idle", "unused", "busy(1)", "busy(0)", "in(m, READ, !a)"]);
    assert_eq!(
        super::bus_widths(&spec),
        [("r", "n + 1"), ("g", "2")].map(|(a, b)| (a.into(), b.into()))
    );
}

#[test]
fn a_call_is_not_shown_as_the_helper_that_it_calls() {
    let spec = spec("pair(i) = span(i, i + 1); span(i, j) = r[i] && r[j];", "F pair(0)");
    assert_eq!(definition_text(guarantees(&spec)[0].under(Op::Eventually).unwrap()), "pair(0)");
}

#[test]
fn names_change_neither_sets_nor_patterns() {
    let definitions = "both = a && b; last(f) = f ~ _ && q : q;";
    assert_expands(definitions, "r[SIZE {both, a && b}] && both IN {a && b}", "r_1");
    assert_expands(definitions, "last(both)", "b");
}

fn over(spec: &Spec, text: &str) -> Result<String, String> {
    let read = super::read_over(spec, &Source::from_text("--assume", text.into()));
    read.map(|formula| spec.signals.ltl(&formula)).map_err(|error| error.one_line())
}

#[test]
fn an_assumption_may_use_the_words_of_the_file() {
    let options = Options { parameters: vec![("n".into(), 3)], ..Options::default() };
    let spec = read_spec(&text("idle = !a; busy(i) = r[i] || b;", "true"), &options);
    for (written, meant) in [
        ("G (m != WRITE)", "G!(m_0 & !m_1)"),
        ("G F r[n]; F idle; // pasted", "GF r_3 & F!a"),
        ("&&[1 < i <= n] F busy(i)", "F(r_2 | b) & F(r_3 | b)"),
        ("GF(r_0 & r[1])", "GF(r_0 & r_1)"),
        ("a -> b U r[0]", "a -> (b U r_0)"),
        ("a -> b U r[n]", "(a -> b) U r_3"),
    ] {
        assert_eq!(over(&spec, written).as_deref(), Ok(meant));
    }
}

#[test]
fn a_bad_assumption_gets_the_error_of_the_language_that_it_is_in() {
    let spec = spec("idle = !a; busy(i) = r[i];", "true");
    for (written, error) in [
        ("G F r[n + 1]", "--assume:1:5: index 3 is out of range for `r`"),
        ("G (m == RAED)", "--assume:1:9: `RAED` is not declared"),
        ("G (idle -> c)", "--assume:1:12: `c` is not declared"),
        ("GF idle", "--assume:1:4: expected an operator, found `idle`"),
        ("GF c", "--assume:1:4: `c` is not a signal of the specification"),
        ("GF (a & )", "--assume:1:9: expected a formula, found `)`"),
        ("busy(1, 2)", "--assume:1:1: `busy` takes 1 argument, but gets 2"),
        ("busy(7)", "test:2:115: index 7 is out of range for `r`"),
    ] {
        assert_eq!(over(&spec, written), Err(error.into()));
    }
}

#[test]
fn otherwise_yields_to_every_guard_wherever_it_stands() {
    for cases in [
        "otherwise : a  i == 0 : b  i == 1 : r[0]",
        "i == 1 : r[0]  (otherwise) : a  i == 0 : b",
        "i == 0 : b  i == 1 : r[0]  a",
        "a  i == 0 : b  i == 1 : r[0]",
        "otherwise : g[0]  i == 0 : b  i == 1 : r[0]  a",
    ] {
        assert_expands(&format!("f(i) = {cases};"), "f(0) && X f(1) && F f(2)", "b & X r_0 & F a");
    }
    let later = "later(i, f) = otherwise : X later(i - 1, f)  i == 0 : f;";
    assert_expands(later, "later(2, a)", "XX a");
    let deep = "f(i, p) = (p ~ X q) && i > 0 : q  !(p ~ F _) : b  otherwise : p;";
    assert_expands(deep, "f(1, X a) && X f(0, X a) && f(1, F a)", "a & X b & F a");
}

#[test]
fn strong_operators_and_empty_ranges_have_their_plain_meaning() {
    assert_expands("", "X[!] a && X[!2] b && X[n!] a", "X a & XX b & XX a");
    assert_expands("", "F[!0:1] a && G[1:1!] b", "(a | X a) & X b");
    assert_expands("", "a && G[0:n - 3] r[9] && G[5000:1] b", "a");
    assert_expands("", "a || F[0:n - 3] b", "a");
    assert!(spec("", "F[1:0] a").warnings[0].message().contains("empty range"));
}

#[test]
fn names_take_any_letter_and_titles_keep_backslashes() {
    let spec = read_spec(
        r#"INFO { TITLE: "a /\ \"b\" \\" DESCRIPTION: "C:\new" SEMANTICS: Mealy }
        MAIN { INPUTS { tür; 门[1] } OUTPUTS { öffnen } REQUIREMENTS { tür -> 门[0] } }"#,
        &Options::default(),
    );
    assert_eq!((spec.title.as_str(), spec.description.as_str()), (r#"a /\ "b" \\"#, r"C:\new"));
    let entry = &spec.requirements()[0];
    assert_eq!(entry.section.keyword(), "REQUIRE");
    assert_eq!(spec.signals.text(&entry.body), "tür -> 门[0]");
}
