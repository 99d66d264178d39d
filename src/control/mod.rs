//! The controller of a realizable specification: building it, checking it and running it.

mod check;
mod environment;
mod simulation;
#[cfg(test)]
mod tests;
mod trace;
mod watch;

pub use check::verify;
pub use simulation::Simulation;
pub use trace::{read_trace, typed_value};
pub use watch::{Watch, Watched};

use crate::circuit::Circuit;
use crate::engine::{Engine, Synthesized};
use crate::spec::{Error, Language, Role, Signals};

/// A small circuit that wins, or `None` if the specification is not realizable. It has an output
/// for every signal, generated ones included.
pub fn synthesize(engine: &dyn Engine) -> Result<Option<Synthesized>, Error> {
    engine.stage("deciding realizability");
    let Some(Synthesized { mut circuit, may_cheat }) = engine.controller()? else {
        return Ok(None);
    };
    engine.stage("making the circuit smaller");
    keep_in_range(&mut circuit, &engine.spec().signals);
    let circuit = circuit.optimized();
    let (latches, gates) = (circuit.latches().len(), circuit.gate_count());
    engine.effort().progress.counts(format_args!("{latches} latches, {gates} gates"));
    Ok(Some(Synthesized { circuit, may_cheat }))
}

/// After a broken assumption the strategy may do anything, but a typed output still has to hold one
/// of its values. A spare code becomes the first value, whose bits are all low.
fn keep_in_range(circuit: &mut Circuit, signals: &Signals) {
    // In TLSF a bus is its bits, and its range is a guarantee like any other.
    for id in signals.variables().filter(|_| signals.language != Language::Tlsf) {
        let variable = &signals[id];
        if variable.role == Role::Output && !variable.is_generated {
            let is_valid = watch::in_range(circuit, signals, id);
            for bit in &variable.bits {
                circuit.outputs[bit.index()] = circuit.and(circuit.outputs[bit.index()], is_valid);
            }
        }
    }
}
