use super::Assumptions;
use crate::repair::testing::{on_bench, spectra, tlsf};
use crate::repair::{Choice, Price};
use crate::write::assumption_text;

fn offered(text: &str) -> Vec<(String, Choice)> {
    on_bench(text, |bench| {
        let assumptions = Assumptions::new(bench, false)?;
        let (choices, _) =
            assumptions.offered(&assumptions, &Vec::from_iter(bench.spec().signals.ids()), 3)?;
        let with_text = |choice: Choice| {
            let lines =
                choice.patch.assumed.iter().map(|(_, line)| assumption_text(bench.spec(), line));
            (Vec::from_iter(lines).join(" "), choice)
        };
        Ok(choices.into_iter().map(with_text).collect())
    })
}

#[test]
fn inputs_that_are_needed_together_recur_together() {
    let all = offered(&tlsf("ASSERT { x -> a && b && !c; }\nGUARANTEE { G F x; }"));
    assert_eq!(all[0].0, "G F (a && b && !c)");
}

#[test]
fn a_deadline_of_the_conflict_becomes_a_bound() {
    let all = offered(&tlsf("ASSERT { a -> F[0:5] x;\nx -> b; }"));
    assert!(all.iter().any(|(text, _)| text.contains("F[0:5] b")), "{all:?}");
}

#[test]
fn an_assumption_clears_its_own_conflict_while_another_remains() {
    let all = offered(&tlsf("ASSERT { x -> a; y -> b; }\nGUARANTEE { G F x; G F y; }"));
    assert!(["G F a", "G F b"].contains(&all[0].0.as_str()) && !all[0].1.suffices);
}

#[test]
fn a_signal_that_has_nothing_to_do_with_the_conflict_is_not_mentioned() {
    let all = offered(&tlsf("GUARANTEE { G F !a;\nG F x; }"));
    assert_eq!(all[0].0, "G F !a");
    assert!(all.len() == 1 && matches!(all[0].1.prices[..], [Price::Restates(_)]));
}

#[test]
fn it_is_a_price_that_the_system_can_hold_an_input_still() {
    let all = offered(&spectra(
        "env Int(0..3) n;\ngar G next(n) != n -> y;\ngar G y -> x;\ngar G x -> next(!x);",
    ));
    let holds_still = |(_, one): &&(String, Choice)| {
        one.prices.iter().any(|price| matches!(price, Price::HoldsStill { .. }))
    };
    assert_eq!(all.iter().find(holds_still).unwrap().0, "asm G !x -> next(n) = n;");
}

#[test]
fn a_ban_of_any_value_of_a_wide_integer_is_priced() {
    let all = offered(&spectra("env Int(0..9) n;\ngar G n >= 3 -> x;\ngar G n <= 3 -> !x;"));
    assert!(matches!(all[0].1.prices[..], [Price::Bans { value: 3, .. }]), "{all:?}");
}

#[test]
fn a_short_rule_over_the_signals_of_the_conflict_is_offered_though_another_conflict_follows() {
    let all = offered(&tlsf("ASSERT { a -> X x; x -> y; b -> !x; }\nGUARANTEE { G F !y; }"));
    assert!(all.iter().any(|(text, one)| text == "G (a -> X !b)" && !one.suffices), "{all:?}");
}

#[test]
fn an_output_that_has_nothing_to_do_with_an_input_does_not_command_it() {
    let all = offered(&tlsf("ASSERT { x -> X x; b -> !x; z -> y || b; }\nGUARANTEE { G F x; }"));
    assert!(!all.is_empty());
    assert!(
        all.iter().all(|(text, _)| !text.contains(['y', 'z']) || text.contains('F')),
        "{all:?}"
    );
}
