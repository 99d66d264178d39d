//! Judges an assumption, and looks at a good trace that it rules out.

use presume::{Error, ReadOptions, Specification};

fn main() -> Result<(), Error> {
    let bytes = include_bytes!("../specs/arbiter.tlsf");
    let spec = Specification::read("arbiter.tlsf", bytes, &ReadOptions::new())?;
    let judgement = spec.examine(["G F !r1"])?;
    println!("{:?}", judgement.properties());
    if let Some((trace, start)) =
        judgement.excluded().and_then(|one| Some((one, one.loop_start()?)))
    {
        println!("It rules out a good trace that loops with r1 = {:?}.", trace.value("r1", start));
    }
    Ok(())
}
