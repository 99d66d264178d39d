//! Why the environment cannot always keep a promise together with the declared assumptions.

use super::cores::minimal;
use super::vacuity::breaking;
use crate::engine::{Engine, Position, Separation};
use crate::spec::{Error, Formula, Requirement, Role, Section, Spec};

#[derive(Debug, Clone)]
pub struct Incompatibility {
    /// The environment cannot keep `assumptions` everywhere even with nothing added.
    pub is_inherited: bool,
    /// Declared assumptions of which, with the promise unless inherited, the system can force one
    /// to fail from `fault`. Not computed for the exact assumption, unless inherited.
    pub assumptions: Vec<Requirement>,
    /// A position at which all the declared assumptions can still hold.
    pub fault: Separation,
}

fn is_start(fault: &Separation) -> bool {
    matches!(fault, Separation::Fails(Position { steps, half_step: None }) if steps.is_empty())
}

/// `fault` is that of the promise together with all the declared assumptions.
pub fn incompatibility(
    engine: &dyn Engine,
    promise: Option<&Formula>,
    fault: Separation,
) -> Result<Incompatibility, Error> {
    let nothing = Formula::constant(true);
    let own = engine.compatibility(&nothing)?;
    // If the promise is what lets the system force a breach from the start, that is the graver fault.
    let is_inherited = !own.holds() && (is_start(&own) || !is_start(&fault));
    let (promise, fault) = if is_inherited { (Some(&nothing), own) } else { (promise, fault) };
    let assumptions = match promise {
        Some(promise) => at_fault(engine, promise, &fault)?,
        None => Vec::new(),
    };
    Ok(Incompatibility { is_inherited, assumptions, fault })
}

/// The position stays fixed: with fewer assumptions there would be other, impossible ones.
fn at_fault(
    engine: &dyn Engine,
    promise: &Formula,
    fault: &Separation,
) -> Result<Vec<Requirement>, Error> {
    let spec = engine.spec();
    let core = minimal(spec.assumptions(), |kept| match fault {
        Separation::Fails(position) => engine.system_wins(
            &breaking(spec, kept)
                .with(Section::Assume, promise.clone())
                .with(Section::Preset, moves(spec, position, Role::Output))
                .promising(&moves(spec, position, Role::Input)),
        ),
        Separation::Holds | Separation::Unsatisfiable => {
            Ok(!engine.has_trace(&spec.game_of(kept.iter().copied()), promise)?)
        }
    })?;
    Ok(core.into_iter().cloned().collect())
}

/// That one player moves as it did on the way to `position`.
fn moves(spec: &Spec, position: &Position, role: Role) -> Formula {
    let half_step = position.half_step.iter().filter(|_| spec.turn.first() == role);
    Formula::and(position.steps.iter().chain(half_step).enumerate().map(|(time, letter)| {
        let literal = |id: crate::spec::SignalId| Formula::literal(id, letter[id.index()]);
        Formula::and(spec.signals.with_role(role).map(literal)).delayed(time)
    }))
}
