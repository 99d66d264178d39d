//! The public interface, beyond the examples in its documentation.

use presume::{Error, Form, Game, Objective, Player, ReadOptions, Specification};

use crate::support::{command, finish};

#[test]
fn threads_get_the_answers_that_one_thread_gets() {
    let read = |n: u32| {
        Specification::read(
            "bus",
            include_bytes!("../../specs/bus.tlsf"),
            &ReadOptions::new().parameter("n", n),
        )
        .unwrap()
    };
    let specs = [read(1), read(2), read(3)];
    let answers =
        || specs.each_ref().map(|spec| spec.analyse(Form::Readable).unwrap().json().to_string());
    let alone = answers();
    std::thread::scope(|scope| {
        for thread in [(); 4].map(|()| scope.spawn(answers)) {
            assert_eq!(thread.join().unwrap(), alone);
        }
    });
    assert_eq!(
        specs.map(|spec| spec
            .analyse(Form::Readable)
            .unwrap()
            .assumption()
            .map(|found| found.clauses().len())),
        [None, Some(1), Some(3)]
    );
}

#[test]
fn the_library_works_under_a_cap_on_address_space() {
    let program = std::env::current_exe().unwrap();
    let script =
        "ulimit -v 2000000; exec \"$0\" --exact library::a_repair_gives_a_realizable_specification";
    let done =
        finish(&mut command("sh", &["-c", script, program.to_str().unwrap()]), b"").expect(0);
    assert!(done.out.contains("1 passed"), "{done:?}");
}

#[test]
fn a_repair_gives_a_realizable_specification() {
    for bytes in [
        &include_bytes!("../../specs/arbiter.tlsf")[..],
        include_bytes!("../../specs/lift.spectra"),
    ] {
        let spec = Specification::read("spec", bytes, &ReadOptions::new()).unwrap();
        let repaired = spec.analyse(Form::Readable).unwrap().repairs()[0].apply().unwrap();
        assert!(!spec.is_realizable().unwrap() && repaired.is_realizable().unwrap());
    }
}

#[test]
fn a_bad_game_is_a_typed_error() {
    let game = Game::new([(Player::System, vec![0])]).unwrap();
    let errors = [
        Game::new([(Player::System, vec![])]).err(),
        Game::new([(Player::System, vec![1])]).err(),
        game.templates(&Objective::Buchi(vec![1])).err(),
        game.templates(&Objective::Parity(vec![])).err(),
        Specification::read("game", b"0 0 0 0;", &ReadOptions::new()).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Input(_)))), "{errors:?}");
}

#[test]
fn each_objective_gives_its_own_kind_of_template() {
    let (game, parity) =
        Game::read_pgsolver("game", include_bytes!("../../specs/games/cobuchi.pg")).unwrap();
    assert_eq!(game.templates(&Objective::Safety(vec![0])).unwrap().unsafe_edges(), [(0, 1)]);
    assert_eq!(game.templates(&Objective::CoBuchi(vec![0])).unwrap().colive_edges(), [(0, 1)]);
    assert_eq!(
        game.templates(&parity).unwrap(),
        game.templates(&Objective::CoBuchi(vec![0])).unwrap()
    );
    assert_eq!(game.templates(&Objective::Buchi(vec![1])).unwrap().live()[0].condition(), [0, 1]);
}
