//! The three properties are decided here by brute force, from their definitions.
//!
//! A play ends up using exactly one strongly connected set of edges, and that set decides both the
//! goal and the assumption. The system's goals, "the assumption fails" and "it fails or I win", are
//! Rabin conditions, so its positional strategies are all that need trying.

use fastrand::Rng;

use super::*;
use crate::game::tests::{game, positional_strategies, random_game};
use crate::game::{Arena, ParityGame, Player};
use crate::read::{self, Format, Input, Options};
use crate::spec::Source;

fn reachable(edges: &[Move], start: Vertex) -> u32 {
    let mut reached = 1 << start.index();
    for _ in 0..edges.len() {
        reached = edges
            .iter()
            .filter(|(from, _)| reached >> from.index() & 1 == 1)
            .fold(reached, |all, (_, to)| all | 1 << to.index());
    }
    reached
}

fn edges(arena: &Arena) -> Vec<Move> {
    arena
        .vertices()
        .flat_map(|from| arena.successors(from).iter().map(move |&to| (from, to)))
        .collect()
}

/// Every set of edges that a play can use infinitely often.
fn limits(arena: &Arena) -> Vec<Vec<Move>> {
    let all = edges(arena);
    let subsets = (1u32..1 << all.len()).map(|bits| {
        (0..all.len()).filter(|i| bits >> i & 1 == 1).map(|i| all[i]).collect::<Vec<_>>()
    });
    let is_connected = |set: &Vec<Move>| {
        set.iter().all(|&(from, to)| {
            reachable(set, set[0].0) >> from.index() & reachable(set, to) >> set[0].0.index() & 1
                == 1
        })
    };
    subsets.filter(is_connected).collect()
}

fn keeps(templates: &Templates, limit: &[Move]) -> bool {
    let visits = |vertex: Vertex| limit.iter().any(|&(from, _)| from == vertex);
    let is_starved = |group: &[Move]| {
        group.iter().any(|&(from, _)| visits(from))
            && !group.iter().any(|edge| limit.contains(edge))
    };
    !limit
        .iter()
        .any(|edge| templates.unsafe_edges.contains(edge) || templates.colive_edges.contains(edge))
        && !templates.live.iter().any(|live| {
            live.condition.iter().any(|&vertex| visits(vertex))
                && live.groups.iter().any(is_starved)
        })
}

/// The properties that the templates lack, for the goal that `wins` says of a play's limit.
fn faults(
    arena: &Arena,
    limits: &[Vec<Move>],
    wins: &dyn Fn(&[Move]) -> bool,
    templates: &Templates,
) -> Vec<&'static str> {
    let all = edges(arena);
    let reaches = |edges: &[Move], start: Vertex, limit: &[Move]| {
        reachable(edges, start) >> limit[0].0.index() & 1 == 1
            && limit.iter().all(|edge| edges.contains(edge))
    };
    let can_win =
        |start: Vertex| limits.iter().any(|limit| wins(limit) && reaches(&all, start, limit));
    let kept: Vec<&Vec<Move>> = limits.iter().filter(|limit| keeps(templates, limit)).collect();
    let graphs: Vec<Vec<Move>> = (positional_strategies(arena, Player::System).iter())
        .map(|strategy| {
            let is_open = |edge: &Move| {
                strategy[edge.0].is_none_or(|next| next == edge.1)
                    && !templates.unsafe_edges.contains(edge)
            };
            all.iter().copied().filter(is_open).collect()
        })
        .collect();
    let mut named = templates
        .unsafe_edges
        .iter()
        .chain(&templates.colive_edges)
        .chain(templates.live.iter().flat_map(|live| live.groups.items()));
    let checks = [
        (
            "region",
            arena.vertices().all(|vertex| templates.region.contains(vertex) == can_win(vertex)),
        ),
        (
            "the environment's",
            named.all(|edge| all.contains(edge) && arena.owner(edge.0) == Player::Environment),
        ),
        (
            "sufficient",
            arena.vertices().filter(|&start| can_win(start)).all(|start| {
                graphs.iter().any(|graph| {
                    kept.iter().all(|limit| wins(limit) || !reaches(graph, start, limit))
                })
            }),
        ),
        (
            "implementable",
            arena.vertices().all(|start| {
                graphs.iter().all(|graph| kept.iter().any(|limit| reaches(graph, start, limit)))
            }),
        ),
        (
            "permissive",
            limits.iter().all(|limit| !wins(limit) || keeps(templates, limit))
                && !templates.unsafe_edges.iter().any(|edge| can_win(edge.1)),
        ),
    ];
    checks.into_iter().filter(|(_, holds)| !holds).map(|(name, _)| name).collect()
}

fn parity_faults(
    game: &ParityGame,
    limits: &[Vec<Move>],
    templates: &Templates,
) -> Vec<&'static str> {
    faults(
        &game.arena,
        limits,
        &|limit| limit.iter().map(|&(from, _)| game.priorities[from]).max().unwrap() % 2 == 0,
        templates,
    )
}

#[test]
fn every_game_of_three_vertices_gets_an_apa() {
    let digits =
        |number: usize, base: usize| [number % base, number / base % base, number / base / base];
    for shape in 0..7 * 7 * 7 {
        let successors = digits(shape, 7)
            .map(|bits| (0..3).filter(|to| (bits + 1) >> to & 1 == 1).collect::<Vec<_>>());
        let mut all_limits = None;
        // Any game can be renumbered so that its priorities ascend.
        for priorities in
            (0..5 * 5 * 5).map(|number| digits(number, 5)).filter(|p| p.is_sorted() && p[0] < 2)
        {
            for owners in (0..8).map(|number| digits(number, 2)) {
                let game = game((0..3).map(|v| {
                    (
                        Player::favoured_by(owners[v] as u32),
                        priorities[v] as u32,
                        successors[v].clone(),
                    )
                }));
                let limits = all_limits.get_or_insert_with(|| limits(&game.arena));
                assert_eq!(
                    parity_faults(&game, limits, &parity_assumption(&game)),
                    [""; 0],
                    "{game:?}"
                );
            }
        }
    }
}

fn small_games(seed: u64, count: usize) -> impl Iterator<Item = ParityGame> {
    let mut rng = Rng::with_seed(seed);
    (0..)
        .map(move |round| random_game(&mut rng, 4 + round % 3, 3, 6))
        .filter(|game| game.arena.edge_count() <= 11)
        .take(count)
}

#[test]
fn random_parity_games_get_an_apa() {
    for game in small_games(1, 1500) {
        assert_eq!(
            parity_faults(&game, &limits(&game.arena), &parity_assumption(&game)),
            [""; 0],
            "{game:?}"
        );
    }
}

#[test]
fn random_buchi_and_cobuchi_games_get_an_apa() {
    for ParityGame { arena, priorities } in small_games(2, 600) {
        let (set, limits) = (
            arena.region(arena.vertices().filter(|&vertex| priorities[vertex] < 3)),
            limits(&arena),
        );
        let visits = |limit: &[Move]| limit.iter().any(|&(from, _)| set.contains(from));
        assert_eq!(
            faults(&arena, &limits, &visits, &buchi_assumption(&arena, &set)),
            [""; 0],
            "{arena:?} {set:?}"
        );
        let stays = |limit: &[Move]| limit.iter().all(|&(from, _)| set.contains(from));
        assert_eq!(
            faults(&arena, &limits, &stays, &cobuchi_assumption(&arena, &set)),
            [""; 0],
            "{arena:?} {set:?}"
        );
    }
}

#[test]
fn safety_forbids_exactly_the_edges_after_which_no_play_stays_safe() {
    for ParityGame { arena, priorities } in small_games(3, 400) {
        let is_safe = |vertex: Vertex| priorities[vertex] > 1;
        let safe_edges: Vec<Move> =
            edges(&arena).into_iter().filter(|&(from, to)| is_safe(from) && is_safe(to)).collect();
        let safe_limits: Vec<_> = limits(&arena)
            .into_iter()
            .filter(|limit| limit.iter().all(|edge| safe_edges.contains(edge)))
            .collect();
        let can_stay = |start: Vertex| {
            safe_limits
                .iter()
                .any(|limit| reachable(&safe_edges, start) >> limit[0].0.index() & 1 == 1)
        };
        let is_unsafe = |&(from, to): &Move| {
            arena.owner(from) == Player::Environment && can_stay(from) && !can_stay(to)
        };
        let templates = safety_assumption(
            &arena,
            &arena.region(arena.vertices().filter(|&vertex| is_safe(vertex))),
        );
        assert_eq!(
            templates.unsafe_edges,
            edges(&arena).into_iter().filter(is_unsafe).collect::<Vec<_>>()
        );
        assert!(
            arena.vertices().all(|vertex| templates.region.contains(vertex) == can_stay(vertex))
        );
    }
}

fn example(text: &str) -> ParityGame {
    let Ok(Input::Game(read)) = read::read(
        &Source::from_text("example", text.into()),
        Format::PgSolver,
        &Options::default(),
    ) else {
        panic!()
    };
    read.game
}

fn pairs(moves: &[Move], first_number: usize) -> Vec<(usize, usize)> {
    let mut pairs: Vec<_> = moves
        .iter()
        .map(|(from, to)| (from.index() + first_number, to.index() + first_number))
        .collect();
    pairs.sort_unstable();
    pairs
}

#[test]
fn the_papers_parity_example_gives_its_stated_result() {
    let templates = parity_assumption(&example(include_str!("../../specs/games/parity.pg")));
    assert_eq!(
        templates.region.iter().map(|vertex| vertex.index() + 1).collect::<Vec<_>>(),
        [1, 2, 3, 4, 5, 6]
    );
    assert_eq!(pairs(&templates.unsafe_edges, 1), [(6, 7)]);
    assert_eq!(pairs(&templates.colive_edges, 1), [(5, 5), (6, 5)]);
    let live: Vec<(Vec<usize>, Vec<_>)> = (templates.live.iter())
        .map(|live| {
            (
                live.condition.iter().map(|vertex| vertex.index() + 1).collect(),
                live.groups.iter().map(|group| pairs(group, 1)).collect(),
            )
        })
        .collect();
    assert_eq!(live, [(vec![1], vec![vec![(1, 2)]]), (vec![3], vec![vec![(2, 4)], vec![(1, 2)]])]);
}

#[test]
fn the_papers_first_figure_gives_one_template_of_each_kind() {
    let safety = parity_assumption(&example(include_str!("../../specs/games/safety.pg")));
    assert_eq!(
        (pairs(&safety.unsafe_edges, 0), safety.colive_edges.len(), safety.live.len()),
        (vec![(0, 1)], 0, 0)
    );
    let cobuchi = parity_assumption(&example(include_str!("../../specs/games/cobuchi.pg")));
    assert_eq!(
        (cobuchi.unsafe_edges.len(), pairs(&cobuchi.colive_edges, 0), cobuchi.live.len()),
        (0, vec![(0, 1)], 0)
    );
    let buchi = parity_assumption(&example(include_str!("../../specs/games/buchi.pg")));
    assert_eq!(
        buchi.live[0].groups.iter().map(|group| pairs(group, 0)).collect::<Vec<_>>(),
        [[(1, 0), (2, 0)]]
    );
}

#[test]
fn the_only_edge_of_a_vertex_is_never_colive() {
    let game = example("0 1 1 2; 1 0 1 0; 2 0 0 1,2;");
    let templates = cobuchi_assumption(&game.arena, &game.arena.region([1, 2].map(Vertex::new)));
    assert_eq!(templates.colive_edges, []);
}

#[test]
fn damaged_templates_lose_the_property_that_they_should() {
    let game = example(include_str!("../../specs/games/parity.pg"));
    let (sound, limits) = (parity_assumption(&game), limits(&game.arena));
    let edge = |from: usize, to: usize| (Vertex::new(from - 1), Vertex::new(to - 1));
    let after = |damage: &dyn Fn(&mut Templates)| {
        let mut templates = sound.clone();
        damage(&mut templates);
        parity_faults(&game, &limits, &templates)
    };
    assert_eq!(after(&|_| {}), [""; 0]);
    assert_eq!(after(&|templates| templates.unsafe_edges.clear()), ["sufficient"]);
    assert_eq!(after(&|templates| templates.colive_edges.clear()), ["sufficient"]);
    assert_eq!(after(&|templates| templates.live.truncate(1)), ["sufficient"]);
    assert_eq!(after(&|templates| templates.colive_edges.push(edge(6, 6))), ["permissive"]);
    assert_eq!(after(&|templates| templates.colive_edges.push(edge(7, 7))), ["implementable"]);
}

#[test]
fn a_long_ladder_needs_no_deep_stack() {
    const RUNGS: usize = 200_000;
    let rung = |v: usize| {
        if v == 0 {
            (Player::Environment, 2, vec![RUNGS - 1])
        } else {
            (Player::Environment, 1, vec![v - 1, v])
        }
    };
    assert_eq!(parity_assumption(&game((0..RUNGS).map(rung))).live[0].groups.len(), RUNGS - 1);
}
