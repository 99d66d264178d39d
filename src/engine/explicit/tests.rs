use fastrand::Rng;

use super::*;
use crate::automaton::{
    Automaton, Edge, START, State, Store, Transitions, accepted_lasso, to_parity,
};

use crate::logic::negation_normal;
use crate::spec::{Formula, Lasso, Op};

use crate::testing::*;

/// The edges that the run on `trace` takes infinitely often.
fn recurring_edges<C: Copy>(store: &Store, edges: &Transitions<C>, trace: &Lasso) -> Vec<Edge<C>> {
    let (mut state, mut run, mut laps): (State, Vec<Edge<C>>, Vec<State>) =
        (START, Vec::new(), Vec::new());
    let period = trace.steps.len() - trace.loop_start;
    loop {
        if run.len() == trace.loop_start + laps.len() * period {
            if let Some(lap) = laps.iter().position(|&earlier| earlier == state) {
                return run.split_off(trace.loop_start + lap * period);
            }
            laps.push(state);
        }
        let taken: Vec<_> = edges
            .from(state)
            .iter()
            .filter(|edge| store.contains(edge.label, trace.at(run.len())))
            .collect();
        assert_eq!(taken.len(), 1, "deterministic and complete");
        state = taken[0].target;
        run.push(*taken[0]);
    }
}

fn accepts(store: &Store, automaton: &Automaton, trace: &Lasso) -> bool {
    let recurring = recurring_edges(store, &automaton.edges, trace);
    store.accepts(
        automaton.conditions[recurring[0].target],
        &store.mark_set(recurring.iter().map(|edge| edge.colour)),
    )
}

fn assert_translated(engine: &Explicit, formula: &Formula, rng: &mut Rng) {
    let (store, shown) = (&engine.store, engine.spec.signals.ltl(formula));
    let automaton = engine.automaton(&formula.folded()).unwrap();
    let parity = to_parity(store, &automaton);
    let witness = accepted_lasso(store, &automaton);
    assert_eq!(witness.is_some(), automaton.is_alive(START), "{shown}");
    assert!(witness.is_none_or(|witness| holds(formula, &witness, 0)), "{shown}");
    for _ in 0..30 {
        let trace = random_trace(rng, 6);
        let truth = holds(formula, &trace, 0);
        assert_eq!(trace.satisfies(formula), truth, "{shown} on {trace:?}");
        assert_eq!(accepts(store, &automaton, &trace), truth, "{shown} on {trace:?}");
        let top =
            recurring_edges(store, &parity, &trace).iter().map(|edge| edge.colour).max().unwrap();
        assert_eq!(top % 2 == 0, truth, "parity for {shown} on {trace:?}");
    }
}

#[test]
fn translation_agrees_with_the_semantics_on_lassos() {
    let (spec, mut rng) = (spec_with("Mealy", ""), Rng::with_seed(1));
    let engine = Explicit::new(&spec, Default::default());
    for round in 0..2500 {
        assert_translated(
            &engine,
            &random_formula(&mut rng, 2 + round % 3, ALL_OPERATORS, 2 + round % 9),
            &mut rng,
        );
    }
}

#[test]
fn whole_specifications_are_translated_truly() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let spec = random_spec(&mut rng);
        assert_translated(
            &Explicit::new(&spec, Default::default()),
            &spec.contract().unwrap().formula(),
            &mut rng,
        );
    }
}

#[test]
fn long_bounded_invariants_keep_their_meaning_as_clauses() {
    let (spec, mut rng) = (spec_with("Mealy", ""), Rng::with_seed(3));
    let (engine, mut rewritten) = (Explicit::new(&spec, Default::default()), 0);
    for round in 0..300 {
        let body =
            random_formula(&mut rng, 4, &[Op::And, Op::Or, Op::Or, Op::Iff, Op::Next], 24).folded();
        let formula = negation_normal(&body.always(), round % 2 == 0);
        let Some(clauses) = crate::translate::bounded::as_clauses(&engine.store, &formula) else {
            continue;
        };
        rewritten += 1;
        for _ in 0..40 {
            let trace = random_trace(&mut rng, 6);
            assert_eq!(holds(&clauses, &trace, 0), holds(&formula, &trace, 0));
        }
    }
    assert!(rewritten > 30, "{rewritten}");
}

#[test]
fn spot_gets_nested_and_wide_equivalences_right() {
    let (spec, mut rng) = (spec_with("Mealy", ""), Rng::with_seed(4));
    let engine = Explicit::new(&spec, Default::default());
    for text in [
        "(a <-> FG b) <-> G c",
        "(a xor GF b) xor F c",
        "GF z <-> (GF a & GF b & GF c & GF x & GF y & GF !z)",
    ] {
        let formula = assumption_over(&spec, text);
        let direct = in_one_piece(&engine, &formula);
        for _ in 0..10 {
            assert_translated(&engine, &formula, &mut rng);
        }
        for trace in (0..500).map(|_| random_trace(&mut rng, 6)) {
            assert_eq!(
                accepts(&engine.store, &direct, &trace),
                holds(&formula, &trace, 0),
                "{text} on {trace:?}"
            );
        }
    }
}

#[test]
fn every_shortcut_gives_the_verdict_of_the_plain_route() {
    let (mut rng, mut realizable) = (Rng::with_seed(5), 0);
    const ROUNDS: usize = 300;
    for round in 0..ROUNDS {
        let spec = random_spec(&mut rng);
        let engine = Explicit::new(&spec, Default::default());
        let formula = if round % 3 == 0 {
            random_formula(&mut rng, 6, ALL_OPERATORS, 9).folded()
        } else {
            spec.contract().unwrap().formula()
        };
        let (truth, shown) = (wins_by_valuations(&engine, &formula), spec.signals.ltl(&formula));
        let plain =
            |formula: &Formula| engine.wins_verified(&engine.automaton(formula).unwrap()).unwrap();
        assert_eq!(plain(&formula), truth, "classes of inputs: {shown}");
        assert_eq!(
            plain(&shortcuts::fix_one_sided(&formula, &spec.signals)),
            truth,
            "polarity: {shown}"
        );
        assert_eq!(
            shortcuts::independent_parts(&formula, &spec.signals).iter().all(plain),
            truth,
            "parts: {shown}"
        );
        assert_eq!(
            engine.wins_on_the_fly(&engine.goal(&formula).unwrap(), 1).unwrap(),
            truth,
            "on the fly: {shown}"
        );
        assert_eq!(
            board::Winners::new(&engine, &engine.automaton(&formula).unwrap()).system_wins(START),
            truth,
            "marks: {shown}"
        );
        assert_eq!(engine.wins(&formula).unwrap(), truth, "all together: {shown}");
        realizable += usize::from(truth);
    }
    assert!((ROUNDS / 5..ROUNDS * 4 / 5).contains(&realizable), "{realizable}");
}

#[test]
fn classes_are_the_letters_that_lie_in_the_same_sets() {
    let (spec, mut rng) = (spec_with("Mealy", ""), Rng::with_seed(6));
    let store = Explicit::new(&spec, Default::default()).store;
    for count in [0, 3, 10, 40, 80] {
        let sets: Vec<_> = (0..count)
            .map(|_| store.label(&random_formula(&mut rng, 6, &[Op::And, Op::And, Op::Or], 4)))
            .collect();
        let parts = partition::partition(&store.labels, &sets);
        for letter in (0..64).map(|bits| (0..6).map(|signal| bits >> signal & 1 == 1).collect()) {
            let members: Vec<usize> =
                (0..count).filter(|&index| store.contains(sets[index], &letter)).collect();
            for (label, indices) in &parts {
                assert_eq!(store.contains(*label, &letter), *indices == members);
            }
            assert!(parts.iter().any(|(label, _)| store.contains(*label, &letter)));
        }
    }
}

#[test]
fn more_than_32_acceptance_sets_are_no_limit() {
    let value = |bits: usize| {
        ["a", "b", "c", "x", "y", "z"]
            .iter()
            .enumerate()
            .map(|(i, name)| format!("{}{name}", if bits >> i & 1 == 1 { "" } else { "!" }))
            .collect::<Vec<_>>()
            .join(" && ")
    };
    let spec = spec_with(
        "Mealy",
        &(0..40).map(|bits| format!("GUARANTEE {{ G F ({}) }}", value(bits))).collect::<String>(),
    );
    let engine = Explicit::new(&spec, Default::default());
    assert_eq!(to_parity(&engine.store, &engine.wanted().unwrap()).state_count(), 40);
}

#[test]
fn the_arbiter_keeps_its_size() {
    let spec = read_spec(include_str!("../../../specs/arbiter.tlsf"), &Default::default());
    assert_eq!(Explicit::new(&spec, Default::default()).wanted().unwrap().edges.state_count(), 7);
}
