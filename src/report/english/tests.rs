use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{phrase, sentence};
use crate::logic::tests::typed_signals;
use crate::spec::{Formula, Op, Operand, Relation};
use crate::testing::*;

fn words(say: fn(&crate::spec::Signals, &Formula) -> String, text: &str) -> String {
    let spec = spec_with("Mealy", &format!("GUARANTEE {{ z <-> ({text}) }}"));
    say(&spec.signals, &spec.requirements()[0].body.args()[1])
}

/// Even with commas left out, which a reader may miss.
#[test]
fn formulas_that_differ_never_get_the_same_words() {
    use Op::*;
    let (mut rng, signals) = (Rng::with_seed(3), spec_with("Mealy", "").signals);
    let traces: Vec<_> = (0..40).map(|_| random_trace(&mut rng, 3)).collect();
    let mut meanings: FxHashMap<String, (Vec<bool>, Formula)> = FxHashMap::default();
    let mut repeats = 0;
    for round in 0..20_000 {
        let operators = [ALL_OPERATORS, &[And, Or, Not], &[Next, Next, And, Or, Eventually]];
        let body = random_formula(&mut rng, 2 + round % 2, operators[round % 3], 2 + round % 5);
        let formula = match rng.usize(..5) {
            0 => body.always(),
            1 => body.eventually().always(),
            2 => {
                random_formula(&mut rng, 2, &[And, Or, Next], 1 + round % 2).implies(&body).always()
            }
            _ => body,
        };
        let meaning: Vec<bool> = traces.iter().map(|trace| trace.satisfies(&formula)).collect();
        for text in [sentence(&signals, &formula), phrase(&signals, &formula)] {
            let known =
                meanings.entry(text.replace(',', "")).or_insert((meaning.clone(), formula.clone()));
            assert!(
                known.0 == meaning,
                "{text}\n{}\n{}",
                signals.text(&known.1),
                signals.text(&formula)
            );
            repeats += usize::from(known.1 != formula);
        }
    }
    assert!(repeats > 1000, "{repeats}");
}

#[test]
fn the_usual_shapes_and_the_awkward_ones() {
    let formulas = [
        "a && !b",
        "X X !a",
        "G !a",
        "G (!a || !b)",
        "G (a || b || c)",
        "G (a && (b || !c) || x && !y)",
        "G F a",
        "G F (a && !b)",
        "G F (!a && X !a)",
        "G F (a && X b)",
        "F G a",
        "F G (a || b)",
        "F G a || F G b",
        "a || F G b",
        "X G a",
        "a U b",
        "G (a -> b)",
        "G (a && !b && c -> X x)",
        "G (a -> X (b || !c))",
        "G (a -> F b)",
        "G (a -> F (b && c))",
        "G (a -> F b || X c)",
        "G (a -> F (b || X c))",
        "G (a -> X b || X X b || X X X b)",
        "G (a -> X (!a && X !a))",
        "G (a -> (b W c))",
        "G (a -> X ((b || c) U x))",
        "G (a -> (b <-> X b))",
        "G (!a || X !a || X X !a)",
        "G (b -> (X x <-> X X a))",
        "G (X x -> X X a)",
        "G (a && X a -> X X !a)",
        "G (a -> ((X b) W c))",
        "(G F a) -> (G F b)",
        "(G F (a && x)) && (G F b) -> (G F (b && c))",
    ];
    let entry = |text: &str| format!("{text}\n{}\n", words(sentence, text));
    insta::assert_snapshot!(formulas.map(entry).join("\n"));
}

#[test]
fn a_phrase_fits_into_a_sentence() {
    for (text, expected) in [
        ("G a", "a stays high for ever"),
        ("F G !a", "a stays low for ever from some step on"),
        ("a && b", "in the first step, a and b are high"),
        ("a || !b", "in the first step, either a is high or b is low"),
        ("G F a && G !b", "a is high again and again and b stays low for ever"),
        ("G (a -> b) || G (b -> c)", "`G (a -> b) || G (b -> c)` holds"),
    ] {
        assert_eq!(words(phrase, text), expected);
    }
}

#[test]
fn variables_are_said_by_value() {
    let (signals, variables) = typed_signals();
    let [mode, level, goal, ..] = variables[..] else { panic!("five variables") };
    let [idle, busy] = [0, 1].map(|value| signals.has_value(mode, value));
    let high = signals.compare(level, Relation::AtLeast, Operand::Value(3));
    let arrived = signals.compare(level, Relation::Equal, Operand::Variable(goal));
    for (formula, expected) in [
        (
            idle.implies(&high.within(1, 3, false)),
            "Whenever mode is IDLE, then level is at least 3 within 1 to 3 steps.",
        ),
        (Formula::or([idle.clone(), busy.clone()]), "At every step, mode is IDLE or BUSY."),
        (Formula::and([idle.not(), busy.not()]), "At every step, mode is neither IDLE nor BUSY."),
        (high.not().eventually(), "Again and again, level is less than 3."),
        (
            arrived.not().implies(&signals.unchanged(goal)),
            "Whenever level is different from goal, then goal keeps its value in the next step.",
        ),
    ] {
        assert_eq!(sentence(&signals, &formula.always()), expected);
    }
}
