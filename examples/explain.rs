//! Prints the lines of each conflict, and a play in which the system loses.

use presume::{Error, ReadOptions, Specification};

fn main() -> Result<(), Error> {
    let bytes = include_bytes!("../specs/buffer.structuredslugs");
    let spec = Specification::read("buffer.structuredslugs", bytes, &ReadOptions::new())?;
    for conflict in spec.explain()?.conflicts() {
        println!("lines {:?}", conflict.lines());
        let Some(play) = conflict.plays().first() else { continue };
        for name in play.variables() {
            let values = (0..play.step_count()).map(|step| play.value(name, step).unwrap_or("?"));
            println!("{name:>8}  {}", Vec::from_iter(values).join(" "));
        }
    }
    Ok(())
}
