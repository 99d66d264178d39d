use fastrand::Rng;

use super::*;
use crate::automaton::{Alphabet, Bdd, Store};

pub fn game(rows: impl IntoIterator<Item = (Player, u32, Vec<usize>)>) -> ParityGame {
    let (mut arena, mut priorities) = (ArenaBuilder::default(), Vec::new());
    for (owner, priority, mut successors) in rows {
        successors.sort_unstable();
        successors.dedup();
        arena.push(owner, successors.into_iter().map(Vertex::new));
        priorities.push(priority);
    }
    ParityGame { arena: arena.finish(), priorities }
}

pub fn random_game(rng: &mut Rng, count: usize, degree: usize, top: u32) -> ParityGame {
    game((0..count).map(|_| {
        let owner = if rng.bool() { Player::System } else { Player::Environment };
        (owner, rng.u32(..=top), (0..rng.usize(1..=degree)).map(|_| rng.usize(..count)).collect())
    }))
}

/// Every way for `player` to fix one successor at each of its vertices.
pub fn positional_strategies(arena: &Arena, player: Player) -> Vec<Vec<Option<Vertex>>> {
    arena.vertices().fold(vec![Vec::new()], |strategies, vertex| {
        let moves: Vec<_> = if arena.owner(vertex) == player {
            arena.successors(vertex).iter().copied().map(Some).collect()
        } else {
            vec![None]
        };
        strategies
            .iter()
            .flat_map(|earlier| {
                moves.iter().map(|choice| [earlier.as_slice(), &[*choice]].concat())
            })
            .collect()
    })
}

/// Some positional strategy beats all positional counter-strategies.
fn system_wins_by_definition(game: &ParityGame, start: Vertex) -> bool {
    let counter_strategies = positional_strategies(&game.arena, Player::Environment);
    positional_strategies(&game.arena, Player::System).iter().any(|ours| {
        counter_strategies.iter().all(|theirs| {
            let play =
                std::iter::successors(Some(start), |&vertex| ours[vertex].or(theirs[vertex]));
            play.skip(game.arena.len())
                .take(game.arena.len())
                .map(|vertex| game.priorities[vertex])
                .max()
                .unwrap()
                % 2
                == 0
        })
    })
}

#[test]
fn tangle_learning_agrees_with_the_definition() {
    let mut rng = Rng::with_seed(1);
    for round in 0..1500 {
        let game = random_game(&mut rng, 1 + round % 7, 3, 6);
        let solution = solve_parity(&game);
        assert_eq!(verify(&game, &solution), Ok(()), "{game:?}");
        for vertex in game.arena.vertices() {
            assert_eq!(
                solution.winners[vertex] == Player::System,
                system_wins_by_definition(&game, vertex),
                "{game:?}"
            );
        }
    }
}

#[test]
fn strategies_of_larger_games_verify() {
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let game = random_game(&mut rng, 20 + round, 2 + round % 3, [3, 20, 1000][round % 3]);
        assert_eq!(verify(&game, &solve_parity(&game)), Ok(()), "round {round}");
    }
}

#[test]
fn the_verifier_refuses_every_wrong_winner() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let game = random_game(&mut rng, 5, 2, 4);
        let mut claim = solve_parity(&game);
        let victim = Vertex::new(rng.usize(..5));
        claim.winners[victim] = claim.winners[victim].opponent();
        for &next in game.arena.successors(victim) {
            claim.strategy[victim] = Some(next);
            assert!(verify(&game, &claim).is_err(), "{game:?}");
        }
    }
}

#[test]
fn the_verifier_refuses_a_losing_cycle_inside_a_winning_one() {
    let game = game([
        (Player::System, 1, vec![0, 1, 2]),
        (Player::Environment, 2, vec![0]),
        (Player::Environment, 0, vec![0, 1]),
    ]);
    let claim = |first: usize| Solution {
        winners: vec![Player::System; 3],
        strategy: vec![Some(Vertex::new(first)), None, None],
    };
    assert_eq!([0, 1, 2].map(|first| verify(&game, &claim(first)).is_ok()), [false, true, false]);
}

#[test]
fn the_muller_solver_agrees_on_parity_conditions() {
    let store = Store::new(Alphabet::new(0, []), Default::default());
    store.fresh_marks(7);
    let parity = (0..7).fold(Bdd::FALSE, |lower, p| {
        store.conditions.choose(store.conditions.variable(p), Bdd::constant(p % 2 == 0), lower)
    });
    let mut rng = Rng::with_seed(4);
    for round in 0..400 {
        let game = random_game(&mut rng, 2 + round / 8, 3, 6);
        let marks: Vec<_> =
            game.priorities.iter().map(|&priority| store.marks([priority as usize])).collect();
        assert_eq!(
            solve_muller(&store, &game.arena, &marks, |_| Some(parity)),
            solve_parity(&game).winners
        );
    }
}

/// A ladder in the style of Friedmann's, with three priorities of its own on each level.
#[test]
fn a_ladder_of_alternating_levels_is_solved() {
    const LEVELS: usize = 300;
    let owner = |level: usize| Player::favoured_by(level as u32);
    let rows = (0..LEVELS).flat_map(|level| {
        let at = |rung: usize, level: usize| 5 * level.min(LEVELS - 1) + rung;
        let (low, high) = (1 - level as u32 % 2, 3 * level as u32);
        [
            (owner(level + 1), low, vec![at(1, level), at(3, level.saturating_sub(1))]),
            (owner(level), low, vec![at(0, level), at(2, level)]),
            (owner(level + 1), high + 5, vec![at(1, level + 1), at(3, level)]),
            (
                owner(level),
                high + 4,
                vec![at(4, level), at(3, level.saturating_sub(1)), at(3, level + 1)],
            ),
            (owner(level + 1), high + 3, vec![at(1, level + 1), at(3, level)]),
        ]
    });
    let game = game(rows);
    assert_eq!(verify(&game, &solve_parity(&game)), Ok(()));
}
