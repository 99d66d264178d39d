//! Lists the repairs of a Spectra design, and prints its file with the best one made.

use presume::{AnalysisOptions, Error, ReadOptions, Specification};

fn main() -> Result<(), Error> {
    let bytes = include_bytes!("../specs/lift.spectra");
    let spec = Specification::read("lift.spectra", bytes, &ReadOptions::new())?;
    let analysis = spec.analyse_with(&AnalysisOptions::new().max_repairs(3))?;
    for repair in analysis.repairs() {
        println!("{:?}: {}\n  {}", repair.kind(), repair.text(), repair.english().join("\n  "));
    }
    if let Some(best) = analysis.repairs().first() {
        println!("\n{}", String::from_utf8_lossy(&best.apply()?.source()));
    }
    Ok(())
}
