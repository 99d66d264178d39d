use fastrand::Rng;

use super::{gather, negation_normal, retyped, simplified, spread};
use crate::spec::*;
use crate::testing::*;

fn parsed(text: &str) -> Formula {
    let spec = spec_with("Mealy", &format!("GUARANTEE {{ x <-> ({text}) }}"));
    spec.requirements()[0].body.args()[1].clone()
}

#[test]
fn simplifying_keeps_the_meaning_and_leaves_no_idle_operator() {
    use Op::*;
    let mut rng = Rng::with_seed(1);
    let chains = [Next, Next, Always, Eventually, Not, And, Or];
    for round in 0..6000 {
        let operators = [ALL_OPERATORS, &chains, &[Next, Next, Or], &[Next, Next, And, Always]];
        let mut formula = random_formula(&mut rng, 2, operators[round % 4], 2 + round % 9);
        if round % 5 == 0 {
            let window = formula.within(rng.usize(..2), rng.usize(1..4), rng.bool());
            formula = Formula::verbatim(chains[rng.usize(..5)], vec![window]);
        }
        let simple = simplified(&formula);
        for trace in (0..8).map(|_| random_trace(&mut rng, 2)) {
            assert_eq!(holds(&formula, &trace, 0), holds(&simple, &trace, 0), "{formula:?}");
        }
        let text = simple.print(Syntax::Spot, &|_| "p");
        let is_idle = ["GXG", "GFG", "FGF", "FXF", "XGF", "XFG", "GXF", "FXG", "GFX", "FGX"]
            .map(|idle| text.contains(idle));
        let mut has_window = false;
        simple.visit(&mut |part| has_window |= part.name().is_some());
        assert!(has_window || !is_idle.contains(&true), "{text}");
    }
}

#[test]
fn spreading_and_gathering_keep_the_meaning() {
    use Op::*;
    let mut rng = Rng::with_seed(2);
    for round in 0..6000 {
        let operators = [ALL_OPERATORS, &[Always, Always, Eventually, Eventually, And, Or]];
        let mut formula = random_formula(&mut rng, 3, operators[round % 2], 3 + round % 12);
        if round % 3 == 0 {
            formula = formula.always().eventually();
        }
        let apart = spread(&negation_normal(&formula, true));
        for trace in (0..8).map(|_| random_trace(&mut rng, 3)) {
            let truth = holds(&formula, &trace, 0);
            assert_eq!([&apart, &gather(&apart)].map(|one| holds(one, &trace, 0)), [truth; 2]);
        }
    }
}

#[test]
fn responses_that_hold_from_some_step_on_are_spread() {
    let together = parsed("F G ((a -> F x) && (b -> F y))");
    assert_eq!(spread(&negation_normal(&together, true)).conjuncts().len(), 2);
}

#[test]
fn runs_of_next_become_windows() {
    let (a, either) = (parsed("a"), parsed("a || b"));
    for (text, expected) in [
        ("a || X a || X X a", a.within(0, 2, false)),
        ("a || X (a || X a)", a.within(0, 2, false)),
        ("X (a && X (a && X a))", a.within(1, 3, true)),
        ("X a || X X a", a.within(1, 2, false)),
        ("a || b || X (b || a)", either.within(0, 1, false)),
        ("G (b -> X X a || X a)", parsed("b").implies(&a.within(1, 2, false)).always()),
        ("a && X a", parsed("a && X a")),
        ("a || X X a", parsed("a || X X a")),
        ("G X G a", parsed("X G a")),
        ("F G F !b", parsed("G F !b")),
    ] {
        assert_eq!(simplified(&parsed(text)), expected, "{text}");
    }
}

/// `mode` of three values, `level` from 1 to 6, `goal` from 0 to 4, and the Booleans `p` and `q`.
pub fn typed_signals() -> (Signals, Vec<VariableId>) {
    let mut signals = Signals::default();
    signals.language = Language::Spectra;
    let value = |(code, name): (usize, &str)| {
        (name.to_string(), vec![vec![Some(code & 1 == 1), Some(code & 2 == 2)]])
    };
    let modes = ["IDLE", "BUSY", "DONE"].into_iter().enumerate().map(value).collect();
    for (name, width, domain) in [
        ("mode", 2, Domain::Enumeration(modes)),
        ("level", 3, Domain::Integer { low: 1, high: 6 }),
        ("goal", 3, Domain::Integer { low: 0, high: 4 }),
    ] {
        let (role, spelling) = (Role::Input, name.to_string());
        let bits = (0..width).map(|bit| Signal::plain(&format!("{name}_{bit}"), role));
        let variable = Variable {
            name: name.into(),
            spelling,
            role,
            bits: Vec::new(),
            domain,
            is_generated: false,
        };
        signals.push_variable(variable, bits);
    }
    for name in ["p", "q"] {
        signals.push(Signal::plain(name, Role::Output));
    }
    let variables = signals.variables().collect();
    (signals, variables)
}

fn bits(formula: &Formula) -> Formula {
    Formula::verbatim(formula.op(), formula.args().iter().map(bits).collect())
}

#[test]
fn retyping_keeps_the_meaning_in_range_and_shows_no_bit() {
    let (mut signals, variables) = typed_signals();
    let meaning =
        Formula::and([signals.has_value(variables[0], 1), signals.has_value(variables[3], 1)]);
    signals
        .definitions
        .push(meaning.named(Name::Definition { text: "ready".into(), meaning: meaning.clone() }));
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let operators = [ALL_OPERATORS, &[Op::And, Op::Or, Op::Implies, Op::Next]][round % 2];
        let formula = random_formula(&mut rng, [2, 5, 10][round % 3], operators, 2 + round % 7);
        let typed = retyped(&signals, &formula);
        typed.visit_as_written(&mut |part| {
            let is_bit = matches!(part.op(), Op::Signal(id) if id.index() < 8);
            assert!(!is_bit || part.name().is_some(), "{}", signals.text(&formula));
        });
        for _ in 0..30 {
            let mut trace = random_trace(&mut rng, 10);
            for letter in &mut trace.steps {
                let code = rng.usize(..3) | rng.usize(..6) << 2 | rng.usize(..5) << 5;
                (0..8).for_each(|bit| letter[bit] = code >> bit & 1 == 1);
            }
            assert_eq!(
                holds(&formula, &trace, 0),
                holds(&typed, &trace, 0),
                "{}",
                signals.text(&formula)
            );
        }
    }
}

#[test]
fn comparisons_and_definitions_are_recovered_from_their_bits() {
    let (mut signals, variables) = typed_signals();
    let [mode, level, goal, p, q] = variables[..] else { panic!("five variables") };
    let [p, q] = [p, q].map(|id| signals.has_value(id, 1));
    let meaning = Formula::and([p.clone(), q.not()]);
    let ready = meaning.named(Name::Definition { text: "ready".into(), meaning: meaning.clone() });
    signals.definitions.push(ready.clone());
    let (idle, busy) = (signals.has_value(mode, 0), signals.has_value(mode, 1));
    let high = signals.compare(level, Relation::AtLeast, Operand::Value(3));
    for expected in [
        idle.clone(),
        busy.not().always(),
        high.clone(),
        signals.has_value(level, 4).not(),
        signals.compare(level, Relation::AtMost, Operand::Variable(goal)),
        Formula::and([idle.clone(), high.clone()]).implies(&p.eventually()),
        idle.implies(&high.delayed(1)).always(),
        Formula::and([busy.clone(), ready.clone()]),
        ready.not(),
    ] {
        let found = retyped(&signals, &bits(&expected).folded());
        assert_eq!(found, expected, "{}", signals.text(&found));
    }
    let [low, other] = [0, 1].map(|bit| Formula::signal(SignalId::new(bit)));
    let spread = Formula::and([low.not().delayed(1), p.eventually(), other.not().delayed(1)]);
    assert_eq!(retyped(&signals, &spread), Formula::and([idle.delayed(1), p.eventually()]));
    let untyped = Formula::or([p.clone(), p.not().delayed(1), p.not()]);
    assert_eq!(retyped(&signals, &untyped), untyped);
}
