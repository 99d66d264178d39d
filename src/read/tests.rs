//! Seeded round trips: what the product writes reads back with the same meaning.

use fastrand::Rng;

use super::{Format, Input, Options, decode, read};
use crate::api::Target;
use crate::api::convert::convert;
use crate::automaton::{Goal, accepted_lasso, from_explicit, product, to_parity};
use crate::engine::explicit::Explicit;
use crate::game::tests::random_game;
use crate::guard::guarded;
use crate::report::{hoa, pgsolver};
use crate::spec::{Body, Error, Formula, Role, Signal, Signals, Source, Span, Spec};
use crate::testing::*;

const AWKWARD_NAMES: [&str; 16] = [
    "o",
    "Xo",
    "Go",
    "X",
    "true",
    "U",
    "r[0]",
    "r_0",
    "a b",
    "a\"b",
    "back\\slash",
    "1",
    "é",
    "new\nline",
    "*/",
    "MIN",
];

#[test]
fn formulas_read_back_in_both_syntaxes_and_in_each_others() {
    let (signals, mut rng) = (spec_with("Mealy", "").signals, Rng::with_seed(1));
    for round in 0..1500 {
        let formula = random_formula(&mut rng, 6, ALL_OPERATORS, 1 + round % 14).folded();
        let as_ltl = |text: String| {
            super::ltl::read_over(&Source::from_text("test", text), &signals).unwrap()
        };
        assert_eq!(as_ltl(signals.ltl(&formula)), formula);
        assert_eq!(as_ltl(signals.text(&formula)), formula);
        let as_tlsf = spec_with("Mealy", &format!("GUARANTEE {{ {} }}", signals.text(&formula)));
        assert_eq!(as_tlsf.contract().unwrap().formula(), Formula::and(formula.conjuncts()));
    }
}

fn with_awkward_names(rng: &mut Rng) -> Spec {
    let (mut spec, mut names, mut signals) = (random_spec(rng), AWKWARD_NAMES, Signals::default());
    rng.shuffle(&mut names);
    for (id, name) in spec.signals.ids().zip(names) {
        signals.push(Signal::arbitrary(name, spec.signals[id].role));
    }
    (spec.signals, spec.layout, spec.title) = (signals, None, "a \"title\"".into());
    spec
}

#[test]
fn any_names_survive_ltl_and_tlsf() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let spec = with_awkward_names(&mut rng);
        let formula = spec.contract().unwrap().formula();
        assert_eq!(
            super::ltl::read_over(
                &Source::from_text("test", spec.signals.ltl(&formula)),
                &spec.signals
            )
            .unwrap(),
            formula
        );
        let back = read_spec(&convert(&spec, Target::Tlsf).unwrap(), &Options::default());
        assert_eq!(
            (back.contract().unwrap().formula(), back.turn, back.strict, &back.title),
            (formula, spec.turn, spec.strict, &spec.title)
        );
        assert_eq!(back.signals.names(Role::Input).len(), 3);
    }
}

#[test]
fn automata_read_back_with_the_same_traces() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..60 {
        let spec = with_awkward_names(&mut rng);
        let engine = Explicit::new(&spec, Default::default());
        let (store, written) = (&engine.store, engine.winning().unwrap());
        let back =
            read_spec(&hoa::parity(&spec, store, &to_parity(store, &written)), &Options::default());
        assert_eq!(
            (back.signals.names(Role::Output), back.turn),
            (spec.signals.names(Role::Output), spec.turn)
        );
        let Body::Automaton(explicit) = &back.body else { panic!() };
        let back = from_explicit(store, explicit, &|id| store.signal(id));
        for pair in
            [[back.complement(store), (*written).clone()], [written.complement(store), back]]
        {
            assert_eq!(
                accepted_lasso(store, &product(store, &Goal::all(pair.map(Into::into)))),
                None
            );
        }
    }
}

#[test]
fn games_read_back_in_any_order() {
    let mut rng = Rng::with_seed(4);
    for count in 1..60 {
        let mut numbered = super::NumberedGame::from(random_game(&mut rng, count, 3, 9));
        numbered.numbers.iter_mut().for_each(|number| *number = *number * 3 + 2);
        let written = pgsolver::game(&numbered);
        let mut lines: Vec<&str> = written.lines().skip(1).collect();
        rng.shuffle(&mut lines);
        let Ok(Input::Game(back)) = read(
            &Source::from_text("test", lines.join("\n")),
            Format::PgSolver,
            &Options::default(),
        ) else {
            panic!()
        };
        assert_eq!(pgsolver::game(&back), written);
    }
}

/// A quick relative of the fuzz targets.
#[test]
fn damaged_files_are_read_or_refused_with_a_place() {
    let samples = [
        include_str!("../../tests/grammar/sets.tlsf"),
        include_str!("../../tests/grammar/enums.tlsf"),
        include_str!("../../tests/grammar/patterns.tlsf"),
        include_str!("../../specs/door.ltl"),
        include_str!("../../specs/grant.hoa"),
        include_str!("../../specs/games/parity.pg"),
    ];
    let (mut rng, mut refused) = (Rng::with_seed(5), 0);
    for round in 0..6000 {
        let mut bytes = samples[round % samples.len()].as_bytes().to_vec();
        let (at, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
        match rng.usize(..4) {
            0 => bytes.truncate(at),
            1 => bytes[at] = rng.u8(..),
            2 => bytes.insert(at, bytes[from]),
            _ => drop(bytes.drain(at..bytes.len().min(at + 4))),
        }
        let result = guarded(|| {
            let source = decode("test", bytes)?;
            let format = Format::detect(&source);
            Ok(read(
                &source,
                format,
                &Options { outputs: (format == Format::Ltl).then(Vec::new), ..Options::default() },
            )?)
        });
        if let Err(Error::Input(error)) = result {
            assert!(
                error.to_string().contains(&format!("test:{}:", error.line().unwrap())),
                "{error}"
            );
            refused += 1;
        }
    }
    assert!(refused > 2000, "{refused}");
}

#[test]
fn a_requirement_keeps_its_line_and_instance() {
    let spec = read_spec(
        include_str!("../../specs/bus.tlsf"),
        &Options { parameters: vec![("n".into(), 2)], ..Options::default() },
    );
    let place = |span: Span| spec.source.line_of(span.start);
    let found: Vec<_> = spec
        .requirements()
        .iter()
        .map(|entry| (place(entry.span), entry.instance.as_str(), spec.signals.text(&entry.body)))
        .collect();
    let expected = [
        (25, "", "exclusive(grant)"),
        (26, "i = 0", "request[0] -> X grant[0]"),
        (26, "i = 1", "request[1] -> X grant[1]"),
    ];
    assert_eq!(found, expected.map(|(line, instance, text)| (line, instance, text.to_string())));
}
