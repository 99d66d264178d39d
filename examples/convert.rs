//! Writes a Spectra design as TLSF and as slugsin.

use presume::{Error, ReadOptions, Specification, Target};

fn main() -> Result<(), Error> {
    let bytes = include_bytes!("../specs/lift.spectra");
    let spec = Specification::read("lift.spectra", bytes, &ReadOptions::new())?;
    for target in [Target::Tlsf, Target::Slugsin] {
        println!("{}", spec.convert(target)?);
    }
    Ok(())
}
