use super::exceptions;
use crate::repair::Price;
use crate::repair::testing::{of_line, on_bench, spectra, tlsf};

fn best(text: &str, line: usize) -> Option<String> {
    of_line(text, line, |bench, place, line| {
        exceptions(bench, place, Some(line), &bench.core.lines())
    })
    .into_iter()
    .next()
}

#[test]
fn a_premise_gets_the_other_premise_whole_as_that_is_the_narrowest() {
    let text = tlsf("ASSERT { a -> X !x;\nb && c -> X x; }");
    assert_eq!(best(&text, 2).unwrap(), "a && !(b && c) -> X !x");
    assert_eq!(best(&text, 3).unwrap(), "b && c && !a -> X x");
}

#[test]
fn an_obstacle_that_comes_later_is_a_way_out_under_the_temporal_operator() {
    for (demand, excused) in
        [("X x", "X (x || b)"), ("F x", "F (x || b)"), ("F[1:3] x", "F[1:3] (x || b)")]
    {
        let text = tlsf(&format!("ASSERT {{ a -> {demand};\nx -> !b; }}"));
        assert_eq!(best(&text, 2).unwrap(), format!("a -> {excused}"));
    }
}

#[test]
fn spectra_and_slugs_look_ahead_in_the_premise() {
    let text = spectra("gar G a -> next(x);\ngar alw b -> !x;");
    assert_eq!(best(&text, 2).unwrap(), "gar G a & next(!b) -> next(x)");
    let slugs = |lines: &str| format!("[INPUT]\na\nb\n[OUTPUT]\nx\n[SYS_TRANS]\n{lines}\n");
    assert_eq!(best(&slugs("a -> x'\nb' -> !x'"), 7).unwrap(), "a & !b' -> x'");
    assert_eq!(best(&slugs("| ! a x'\nb' -> !x'"), 7).unwrap(), "| | ! a x' b'");
}

#[test]
fn an_input_behind_a_chain_of_outputs_is_preferred_to_the_outputs() {
    let text = tlsf("GUARANTEE { G F x; }\nASSERT { x -> y; y -> !b; }");
    assert_eq!(best(&text, 2).unwrap(), "G F (x || b)");
}

#[test]
fn a_family_stays_a_family_whatever_the_other_line_calls_its_index() {
    let text = "INFO { SEMANTICS: Mealy } MAIN { INPUTS { r[2]; stop[2] } OUTPUTS { g[2] }
        ASSERT { &&[0 <= i < 2] (r[i] -> g[i]);
        &&[0 <= k < 2] (stop[k] -> !g[k]); } }";
    assert_eq!(best(text, 2).unwrap(), "&&[0 <= i < 2] (r[i] && !stop[i] -> g[i])");
}

#[test]
fn the_lines_that_lose_to_the_same_rule_are_excused_together() {
    let text = tlsf("ASSERT { a -> x;\nc -> !(x || y);\nb -> y; }");
    assert_eq!(best(&text, 2).unwrap(), "a && !c -> x; b && !c -> y");
}

#[test]
fn the_side_of_an_equivalence_that_says_when_gets_the_exception() {
    assert_eq!(
        best(&tlsf("ASSERT { a && b <-> X x;\nc -> X !x; }"), 2).unwrap(),
        "a && b && !c <-> X x"
    );
}

#[test]
fn a_rule_of_a_monitor_is_excused_like_any_line() {
    let text = spectra("monitor boolean m { G a -> next(m);\nG b -> next(!m); }\ngar alw x <-> m;");
    assert_eq!(best(&text, 2).unwrap(), "G a & !b -> next(m)");
}

#[test]
fn no_exception_is_offered_that_leaves_the_line_nothing_to_do() {
    assert_eq!(best(&tlsf("ASSERT { a && b -> x;\na -> !x; }"), 2), None);
}

#[test]
fn an_exception_that_the_system_can_bring_about_says_so() {
    let text = tlsf("ASSERT { a -> X x;\nx -> y; y && X y -> X z; z -> !y; }");
    on_bench(&text, |bench| {
        let line = bench.core.lines()[0];
        let found =
            exceptions(bench, &bench.place(line).unwrap(), Some(line), &bench.core.lines())?;
        assert!(found.iter().any(|one| matches!(one.prices[..], [Price::Evaded])), "{found:?}");
        Ok(())
    });
}

#[test]
fn one_rule_of_a_line_gives_way_to_another_rule_of_that_line() {
    let excused = best(&spectra("gar alw (a -> x) & (b -> !x);"), 2).unwrap();
    let either = ["gar alw (a & !b -> x) & (b -> !x)", "gar alw (a -> x) & (b & !a -> !x)"];
    assert!(either.contains(&excused.as_str()), "{excused}");
}

#[test]
fn an_equivalence_is_not_redefined_so_that_a_goal_counts_as_met() {
    let text = tlsf("ASSERT { x <-> y && a; }\nGUARANTEE { G (b -> F x); }");
    assert_eq!(best(&text, 2), None);
}
