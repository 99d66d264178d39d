//! Parity games in PGSolver's format.

use std::fmt::Write;

use crate::game::Player;
use crate::read::NumberedGame;

pub fn game(numbered: &NumberedGame) -> String {
    let NumberedGame { game, numbers, names, start } = numbered;
    let mut text = format!("parity {};\nstart {};\n", numbers[numbers.len() - 1], numbers[*start]);
    for vertex in game.arena.vertices() {
        let owner = u8::from(game.arena.owner(vertex) == Player::Environment);
        let successors: Vec<String> =
            game.arena.successors(vertex).iter().map(|&next| numbers[next].to_string()).collect();
        let name = names.get(&vertex).map(|name| format!(" \"{name}\"")).unwrap_or_default();
        let _ = writeln!(
            text,
            "{} {} {owner} {}{name};",
            numbers[vertex],
            game.priorities[vertex],
            successors.join(",")
        );
    }
    text
}
