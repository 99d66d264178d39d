use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::circuit::Wire;
use crate::engine::explicit::Explicit;
use crate::engine::symbolic::Symbolic;
use crate::read::Options;
use crate::spec::{Formula, Lasso, Letter, Spec};
use crate::testing::*;

fn engines(spec: &Spec) -> [Box<dyn Engine + '_>; 2] {
    [Box::new(Explicit::new(spec, Rc::default())), Box::new(Symbolic::new(spec, Rc::default()))]
}

fn verified(engine: &dyn Engine) -> Option<Circuit> {
    let (spec, circuit) = (engine.spec(), synthesize(engine).unwrap()?.circuit);
    verify(spec, &circuit, Rc::default())
        .unwrap_or_else(|fault| panic!("{fault}: {}", spec.source.text));
    Some(circuit)
}

/// The circuit's run on inputs that repeat, up to where its state repeats with them.
fn run(circuit: &Circuit, inputs: &Lasso) -> Lasso {
    let (mut state, mut steps, mut seen) =
        (vec![false; circuit.latches().len()], Vec::new(), Vec::new());
    let mut time = 0;
    loop {
        if let Some(loop_start) = seen.iter().position(|one| *one == (time, state.clone())) {
            return Lasso { steps, loop_start };
        }
        seen.push((time, state.clone()));
        steps.push(circuit.step(&mut state, &inputs.steps[time]));
        time = if time + 1 == inputs.steps.len() { inputs.loop_start } else { time + 1 };
    }
}

fn any_spec(rng: &mut Rng, round: usize) -> Spec {
    if round.is_multiple_of(3) { random_design(rng) } else { random_spec(rng) }
}

#[test]
fn each_engine_gives_a_verified_controller_exactly_if_the_system_wins() {
    let (mut rng, mut kinds) = (Rng::with_seed(1), Vec::new());
    for round in 0..400 {
        let spec = any_spec(&mut rng, round);
        for engine in engines(&spec) {
            let controller = verified(&*engine);
            assert_eq!(controller.is_some(), engine.is_realizable().unwrap());
            for circuit in controller.iter().flat_map(|circuit| [circuit; 4]) {
                let trace = run(circuit, &random_trace(&mut rng, 6));
                assert!(trace.satisfies(&spec.game().formula()), "{}", spec.source.text);
                kinds.push((spec.turn as usize, spec.strict));
            }
        }
    }
    kinds.sort();
    assert!(kinds.chunk_by(|a, b| a == b).filter(|same| same.len() > 40).count() == 4);
}

#[test]
fn any_formula_gets_a_verified_controller() {
    let (mut rng, signals, mut count) = (Rng::with_seed(2), spec_with("Mealy", "").signals, 0);
    for round in 0..300 {
        let mut entry = |section: &str, size: usize| {
            format!(
                "{section} {{ {} }}",
                signals.text(&random_formula(&mut rng, 5, ALL_OPERATORS, size))
            )
        };
        let sections = ["INITIALLY", "PRESET", "REQUIRE", "ASSERT", "ASSUME"];
        let text = entry("GUARANTEE", 2 + round % 7) + &entry(sections[round % 5], 1 + round % 4);
        let spec =
            spec_with(["Mealy", "Moore", "Mealy,Strict", "Moore,Strict"][round / 5 % 4], &text);
        count += engines(&spec).iter().filter_map(|engine| verified(&**engine)).count();
    }
    assert!(count > 100, "{count}");
}

/// With no input, a circuit has one run, so the checker must agree with the formula's meaning.
#[test]
fn the_checker_accepts_a_circuit_exactly_if_its_run_satisfies_the_formula() {
    let (mut rng, mut verdicts) = (Rng::with_seed(3), [0; 2]);
    let with = |entry: &str| {
        let text = format!(
            "INFO {{ SEMANTICS: Mealy }} MAIN {{ OUTPUTS {{ a; b; c }} GUARANTEE {{ {entry} }} }}"
        );
        read_spec(&text, &Options::default())
    };
    let signals = with("a").signals;
    for round in 0..600 {
        let (formula, trace) =
            (random_formula(&mut rng, 3, ALL_OPERATORS, 1 + round % 9), random_trace(&mut rng, 3));
        let spec = with(&signals.text(&formula));
        let mut circuit = Circuit::new(3);
        let latches: Vec<Wire> = trace.steps.iter().map(|_| circuit.add_latch()).collect();
        let at = |time: usize| latches[time].with_sign(time > 0);
        for (time, &latch) in latches.iter().enumerate() {
            let before = time
                .checked_sub(1)
                .into_iter()
                .chain((time == trace.loop_start).then(|| latches.len() - 1));
            let arrives = circuit.any(before.map(at));
            circuit.set_next(latch, arrives.with_sign(time > 0));
        }
        let high = |signal: usize| {
            (0..latches.len()).filter(|&time| trace.steps[time][signal]).map(at).collect::<Vec<_>>()
        };
        circuit.outputs = (0..3).map(|signal| circuit.any(high(signal))).collect();
        let is_true = holds(&formula, &trace, 0);
        assert_eq!(verify(&spec, &circuit, Rc::default()).is_ok(), is_true, "{}", spec.source.text);
        verdicts[usize::from(is_true)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 150), "{verdicts:?}");
}

#[test]
fn the_checker_rejects_a_changed_controller_if_a_run_of_it_fails() {
    let (mut rng, mut caught) = (Rng::with_seed(4), 0);
    for round in 0..200 {
        let spec = any_spec(&mut rng, round);
        let Some(mut circuit) = verified(&*engines(&spec)[0]) else { continue };
        let output = rng.usize(3..6);
        circuit.outputs[output] = [!circuit.outputs[output], Wire::FALSE][rng.usize(..2)];
        if (0..30)
            .any(|_| !run(&circuit, &random_trace(&mut rng, 6)).satisfies(&spec.game().formula()))
        {
            assert!(verify(&spec, &circuit, Rc::default()).is_err(), "{}", spec.source.text);
            caught += 1;
        }
    }
    assert!(caught > 20, "{caught}");
    let moore = spec_with("Moore", "");
    let mut echo = Circuit::new(6);
    echo.outputs = (0..6).map(|signal| echo.input(signal % 3)).collect();
    assert!(verify(&moore, &echo, Rc::default()).is_err());
}

#[test]
fn a_controller_serves_its_goal_although_it_could_starve_the_environment() {
    for (semantics, guarantee) in
        [("Mealy", "G F y"), ("Mealy,Strict", "G F y"), ("Moore", "G F y"), ("Mealy", "G F a")]
    {
        // The system would win by never raising `x`, and at once by raising `z`.
        let sections = format!(
            "REQUIRE {{ !x -> X !a; !z }} ASSUME {{ G F a }} ASSERT {{ X y -> a }} GUARANTEE {{ {guarantee} }}"
        );
        let spec = spec_with(semantics, &sections);
        for engine in engines(&spec) {
            let circuit = verified(&*engine).unwrap();
            let watched = Watched::new(&spec, &circuit).unwrap();
            let simulation = Simulation::random(&spec, (&circuit, &watched), 60, 1, &Rc::default());
            assert!(!simulation.may_be_unfair && simulation.breaches.is_empty(), "{semantics}");
            assert!(simulation.steps[30..].iter().any(|letter| letter[0]), "{semantics}");
        }
    }
}

/// The first step after which no continuation satisfies the formula, by trying short ones.
fn first_failure(formula: &Formula, steps: &[Letter]) -> Option<usize> {
    let letter = |code: usize| (0..6).map(|bit| code >> bit & 1 == 1).collect::<Letter>();
    (0..steps.len()).find(|&time| {
        (0..64).all(|codes| {
            let steps = [&steps[..=time], &[letter(codes & 7), letter(codes >> 3)]].concat();
            !Lasso { steps, loop_start: time + 2 }.satisfies(formula)
        })
    })
}

#[test]
fn an_alarm_rises_at_the_first_step_at_which_its_assumption_has_failed() {
    let mut rng = Rng::with_seed(5);
    for text in [
        "!a",
        "X (a || b)",
        "G (a || b || c)",
        "G (a -> X b)",
        "G (a && b -> X X c)",
        "G (a && b -> F[1:2] c)",
        "G (a && b -> G[0:2] c)",
        "G ((a && b) <-> X c)",
        "G (a -> (b W c))",
        "G (a && c -> X (b U c))",
        "(G a) || (G b)",
        "G F a",
    ] {
        let spec = spec_with("Mealy", &format!("ASSUME {{ {text} }}"));
        let watched = Watched::new(&spec, &verified(&*engines(&spec)[0]).unwrap()).unwrap();
        for _ in 0..25 {
            let inputs: Vec<Letter> =
                (0..7).map(|_| (0..6).map(|_| rng.u8(..5) < 3).collect()).collect();
            let expected = first_failure(&spec.game().assumptions(), &inputs);
            assert_eq!(
                Simulation::replay(&spec, &watched, &inputs).first_breach(),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn the_random_environment_keeps_its_assumptions_and_reaches_its_goals() {
    let rare = "a && b && c && X (a && !b && c) && X X (!a && b && !c)";
    let sections = format!(
        "REQUIRE {{ x -> X !c }} ASSUME {{ G F ({rare}); G (b -> F (a && !b)) }} ASSERT {{ x <-> !a && !b }}"
    );
    let spec = spec_with("Mealy", &sections);
    let circuit = verified(&*engines(&spec)[0]).unwrap();
    let watched = Watched::new(&spec, &circuit).unwrap();
    let runs = [1, 1, 2]
        .map(|seed| Simulation::random(&spec, (&circuit, &watched), 200, seed, &Rc::default()));
    assert!(runs[0].steps == runs[1].steps && runs[0].steps != runs[2].steps);
    for run in runs {
        assert!(run.breaches.is_empty() && !run.may_be_unfair);
        let hits = Lasso { steps: run.steps, loop_start: 0 }.truth(&assumption_over(&spec, rare));
        assert!(hits.chunks(40).all(|part| part.contains(&true)));
    }
}

fn trace_of(text: &str) -> Result<Vec<String>, String> {
    let design = "spec S env boolean go; env Int(-2..1500) level; env {RED, Green} light; sys boolean out; gar out;";
    let signals = read_spec(design, &Options::default()).signals;
    let source = crate::read::decode("t.csv", text.as_bytes().to_vec()).unwrap();
    let letters = read_trace(&signals, &source).map_err(|fault| fault.one_line())?;
    let shown = |letter: &Letter| {
        signals
            .variables()
            .take(3)
            .map(|id| signals[id].shown_in(letter))
            .collect::<Vec<_>>()
            .join(" ")
    };
    Ok(letters.iter().map(shown).collect())
}

#[test]
fn a_trace_reads_alike_however_a_spreadsheet_saved_it() {
    for text in [
        "go,level,light\n1,-2,RED\n0,7,Green\n",
        "\u{feff}light;go;level\r\nRED;TRUE;-2\r\n;;\r\n\r\nGREEN;FALSE;7,0\r\n",
        "sep=;\nBench test, May\nstep;Level;Go;Light;out;;\n0;\u{2212}2;WAHR;red;1;;\n1;+7;FALSCH;green;;;",
        "go\tlevel\tlight\r# first\r yes \t-2.0\tRED\rgo\tlevel\tlight\rno\t07\tGreen\r",
        "\"go\", \"level\", \"light\"\n\"1\", \"-2\", \"RED\"\n\"0\", \"7\", \"Green\"\n",
    ] {
        assert_eq!(trace_of(text).unwrap(), ["1 -2 RED", "0 7 Green"], "{text}");
    }
}

#[test]
fn a_fault_in_a_trace_names_its_cell() {
    for (text, expected) in [
        (
            "go,level,light\n1,0,RED\n\n2,0,RED",
            "t.csv:4:1: cell A4 holds `2`, but `go` must be 0 or 1",
        ),
        (
            "go;level;light\n1;1.000;RED",
            "t.csv:2:3: cell B2 holds `1.000`, but `level` must be a whole number from -2 to 1500",
        ),
        (
            "go,level,light\n1,1,BLUE",
            "t.csv:2:5: cell C2 holds `BLUE`, but `light` must be one of RED, Green",
        ),
        ("go,level,light\n1,,RED", "t.csv:2:3: cell B2 is empty"),
        ("go,level,light\n1,1", "t.csv:2:4: cell C2 is empty"),
        ("go,light,level\n1,RED,1,200", "t.csv:2:9: cell D2 is in a column that has no name"),
        ("go,levle,light\n1,1,RED", "t.csv:1:1: there is no column for the input `level`"),
        ("go,level,light,go\n1,1,RED,0", "t.csv:1:16: cell D1 is a second column for `go`"),
        ("step,go,level,light\n1,1,1,RED\n0,1,1,RED", "t.csv:3:1: cell A3 has step 0 after step 1"),
        ("go,level,light\n#N/A,1,RED", "t.csv:2:1: cell A2 holds `#N/A`"),
        ("go,level,light\n", "t.csv:1:1: no row with a step follows"),
    ] {
        let fault = trace_of(text).unwrap_err();
        assert!(fault.starts_with(expected), "{fault}");
    }
}
