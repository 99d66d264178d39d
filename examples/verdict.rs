//! The verdict of any file: `cargo run --example verdict specs/lift.spectra`.

use presume::{ReadOptions, Specification};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "specs/lift.spectra".into());
    let spec = Specification::read(&path, &std::fs::read(&path)?, &ReadOptions::new())?;
    let check = spec.with_progress(|stage| eprintln!("{stage}")).check()?;
    println!("realizable: {}", check.is_realizable());
    if let Some(warning) = check.warning() {
        println!("{warning}");
    }
    Ok(())
}
