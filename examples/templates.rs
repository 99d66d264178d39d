//! Runs the algorithm for adequately permissive assumptions on a parity game.

use presume::{Error, Game};

fn main() -> Result<(), Error> {
    let bytes = include_bytes!("../specs/games/parity.pg");
    let (game, objective) = Game::read_pgsolver("parity.pg", bytes)?;
    let templates = game.templates(&objective)?;
    println!("unsafe: {:?}", templates.unsafe_edges());
    println!("co-live: {:?}", templates.colive_edges());
    println!("live: {:?}", templates.live());
    Ok(())
}
