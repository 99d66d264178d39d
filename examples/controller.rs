//! Reviews a design, builds its controller, and takes two steps with it.

use presume::{ControllerFormat, ReadOptions, Specification};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = "specs/pump.spectra";
    let spec = Specification::read(path, &std::fs::read(path)?, &ReadOptions::new())?;
    for finding in spec.review()?.findings() {
        println!("{}", finding.english());
    }
    let controller = spec.synthesize()?.ok_or("the design is not realizable")?;
    controller.verify()?;
    println!("{}", controller.write(ControllerFormat::Verilog)?);

    let mut run = controller.start()?;
    for level in ["0", "3"] {
        println!("pump: {:?}", run.step([("level", level)])?.value("pump", 0));
    }
    println!("broken, as (step, line): {:?}", run.broken_assumptions());
    println!("{}", controller.simulate(10, 0)?.text());
    println!("{}", controller.replay("tank.csv", b"level\n0\n1\n")?.csv()?);
    Ok(())
}
