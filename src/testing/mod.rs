//! Seeded inputs for the tests, and an LTL evaluator that shares no code with the product.

mod reference;

use fastrand::Rng;

pub use reference::{in_one_piece, is_keepable_by_valuations, wins_by_valuations};

use crate::explain::Play;
use crate::read::{self, Format, Input, Options};
use crate::spec::{Formula, Lasso, Op, SignalId, Source, Spec};

/// LTL's semantics word for word. Each search ends once it has been round the loop.
pub fn holds(formula: &Formula, trace: &Lasso, time: usize) -> bool {
    let period = trace.steps.len() - trace.loop_start;
    let time = if time < trace.steps.len() {
        time
    } else {
        trace.loop_start + (time - trace.loop_start) % period
    };
    let arg = |position: usize, time: usize| holds(&formula.args()[position], trace, time);
    let future = || time..time + trace.steps.len();
    let until = || future().any(|end| arg(1, end) && (time..end).all(|before| arg(0, before)));
    match formula.op() {
        Op::Const(value) => value,
        Op::Signal(id) => trace.steps[time][id.index()],
        Op::Not => !arg(0, time),
        Op::And => (0..formula.args().len()).all(|position| arg(position, time)),
        Op::Or => (0..formula.args().len()).any(|position| arg(position, time)),
        Op::Implies => !arg(0, time) || arg(1, time),
        Op::Iff => arg(0, time) == arg(1, time),
        Op::Next => arg(0, time + 1),
        Op::Eventually => future().any(|later| arg(0, later)),
        Op::Always => future().all(|later| arg(0, later)),
        Op::Until => until(),
        Op::WeakUntil => until() || future().all(|later| arg(0, later)),
        Op::Release => future().all(|end| arg(1, end) || (time..end).any(|before| arg(0, before))),
    }
}

/// Replays it against every assumption and guarantee.
pub fn assert_breaches_are_those_named(spec: &Spec, play: &Play) {
    for requirement in spec.requirements() {
        let is_named = play.breaches.iter().any(|breach| breach.requirement == *requirement);
        assert_eq!(
            is_named,
            !holds(&requirement.formula(), &play.trace, 0),
            "{}",
            spec.source.text
        );
    }
}

pub fn random_trace(rng: &mut Rng, signals: usize) -> Lasso {
    let (length, bias) = (rng.usize(1..7), [0.15, 0.5, 0.85][rng.usize(..3)]);
    let steps = (0..length).map(|_| (0..signals).map(|_| rng.f64() < bias).collect()).collect();
    Lasso { steps, loop_start: rng.usize(..length) }
}

pub const ALL_OPERATORS: &[Op] = {
    use Op::*;
    &[
        Not, And, And, Or, Or, Implies, Iff, Next, Eventually, Always, Always, Until, WeakUntil,
        Release,
    ]
};

pub fn random_formula(rng: &mut Rng, signals: usize, operators: &[Op], size: usize) -> Formula {
    if size <= 1 {
        return match rng.usize(..30) {
            0 => Formula::constant(rng.bool()),
            _ => Formula::literal(SignalId::new(rng.usize(..signals)), rng.bool()),
        };
    }
    let (op, left) = (operators[rng.usize(..operators.len())], rng.usize(1..size));
    let is_unary = matches!(op, Op::Not | Op::Next | Op::Eventually | Op::Always);
    let sizes = if is_unary { vec![size - 1] } else { vec![left, size - left] };
    Formula::verbatim(
        op,
        sizes.into_iter().map(|size| random_formula(rng, signals, operators, size)).collect(),
    )
}

pub fn read_spec(text: &str, options: &Options) -> Spec {
    let source = Source::from_text("test", text.into());
    match read::read(&source, Format::detect(&source), options) {
        Ok(Input::Specification(spec)) => spec,
        Ok(Input::Game(_)) => panic!("a game: {text}"),
        Err(error) => panic!("{error}"),
    }
}

/// TLSF over the inputs a, b, c and the outputs x, y, z.
pub fn spec_with(semantics: &str, sections: &str) -> Spec {
    let text = format!(
        "INFO {{ SEMANTICS: {semantics} }} MAIN {{ INPUTS {{ a; b; c }} OUTPUTS {{ x; y; z }}\n{sections} }}"
    );
    read_spec(&text, &Options::default())
}

/// A requirement in a shape that people write, from signals in `causes` to signals in `effects`.
pub fn random_requirement(rng: &mut Rng, causes: &str, effects: &str) -> String {
    const SHAPES: &[&str] = &[
        "E",
        "G (E || E)",
        "G (C -> E)",
        "G (C -> X E)",
        "G (C && C -> X E)",
        "G (C -> X X E)",
        "G (E -> C)",
        "G F E",
        "G F (E && C)",
        "G (C -> F E)",
        "G (C -> (E W C))",
        "(G F C) -> (G F E)",
        "F G (E || C)",
        "F E",
    ];
    let shape = SHAPES[rng.usize(..SHAPES.len())];
    let mut literal = |names: &str| {
        format!(
            "{}{}",
            if rng.bool() { "!" } else { "" },
            char::from(names.as_bytes()[rng.usize(..names.len())])
        )
    };
    let fill = |c: char| match c {
        'C' => literal(causes),
        'E' => literal(effects),
        other => other.to_string(),
    };
    shape.chars().map(fill).collect()
}

/// Of any semantics, with a few entries in any section.
pub fn random_spec(rng: &mut Rng) -> Spec {
    let mut sections = String::new();
    for _ in 0..rng.usize(..3) {
        sections += &match rng.usize(..5) {
            0 => "INITIALLY { !a }\n".into(),
            1 => "REQUIRE { x -> X b }\n".into(),
            _ => format!("ASSUME {{ {} }}\n", random_requirement(rng, "abcx", "abc")),
        };
    }
    for _ in 0..rng.usize(2..6) {
        sections += &match rng.usize(..12) {
            0 => "PRESET { x || c }\n".into(),
            1 => "ASSERT { y -> a || X z }\n".into(),
            _ => format!("GUARANTEE {{ {} }}\n", random_requirement(rng, "abcabcxy", "xyz")),
        };
    }
    spec_with(
        ["Mealy", "Mealy", "Moore", "Mealy,Strict", "Moore,Strict"][rng.usize(..5)],
        &sections,
    )
}

pub fn assumption_over(spec: &Spec, text: &str) -> Formula {
    read::assumptions(spec, &[Source::from_text("test", text.into())]).unwrap().1
}

/// Strict GR(1) over the same signals.
pub fn random_design(rng: &mut Rng) -> Spec {
    const SHAPES: &[&str] = &[
        "INITIALLY { I }",
        "PRESET { O || A }",
        "REQUIRE { A -> X I }",
        "REQUIRE { A && A -> X I }",
        "ASSUME { G F (I || A) }",
        "ASSERT { A -> X O }",
        "ASSERT { A && X I -> X O }",
        "ASSERT { X O -> A }",
        "ASSERT { X O -> X I }",
        "GUARANTEE { G F O }",
        "GUARANTEE { G F (O && A) }",
        "GUARANTEE { G F (O || A) }",
    ];
    let mut entry = |_| {
        let shape = SHAPES[rng.usize(..SHAPES.len())];
        let fill = |word: &str| {
            let names = match word.trim_matches(['(', ')']) {
                "I" => "abc",
                "O" => "xyz",
                "A" => "abcxyz",
                _ => return word.to_string(),
            };
            let literal = format!(
                "{}{}",
                if rng.bool() { "!" } else { "" },
                &names[rng.usize(..names.len())..][..1]
            );
            word.replace(['I', 'O', 'A'], &literal)
        };
        shape.split(' ').map(fill).collect::<Vec<_>>().join(" ") + "\n"
    };
    spec_with("Mealy,Strict", &(0..7).map(&mut entry).collect::<String>())
}
