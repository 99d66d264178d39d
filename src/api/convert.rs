//! A specification in another language.

use crate::automaton::to_parity;
use crate::engine::explicit::{Explicit, ParityBoard};
use crate::report::json::Json;
use crate::report::{hoa, pgsolver};
use crate::spec::{Diagnostic, Error, Spec, limits};
use crate::write;

/// What a specification can be converted to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Its signals and formulas.
    Json,
    /// One formula in Spot's syntax.
    Ltl,
    /// Basic TLSF, with no parameters or definitions.
    Tlsf,
    /// A GR(1) design over Boolean variables.
    Slugsin,
    /// A deterministic parity automaton.
    Hoa,
    /// A parity game.
    PgSolver,
}

/// To a language of formulas.
pub fn convert(spec: &Spec, target: Target) -> Result<String, Error> {
    let no_formula = || {
        Diagnostic::new("the input is an automaton, which has no formula to write as LTL or TLSF")
    };
    if target == Target::Slugsin {
        return Ok(spec.contract().ok_or_else(no_formula).and_then(|_| write::slugsin(spec))?);
    }
    let spec = &spec.over_bits();
    if spec.requirements().iter().map(|requirement| requirement.body.size()).sum::<usize>()
        > 2 * limits::FORMULA_SIZE
    {
        return Err(Error::Limit(
            "the design shares so much arithmetic that it is too large to write as a formula"
                .into(),
        ));
    }
    Ok(match (target, spec.contract()) {
        (Target::Json, _) => format!("{:#}\n", Json(spec).specification()),
        (_, None) => return Err(no_formula().into()),
        (Target::Tlsf, Some(_)) => write::basic_tlsf(spec),
        (_, Some(contract)) => spec.signals.ltl(&contract.formula()) + "\n",
    })
}

/// To an automaton or a game.
pub fn convert_states(engine: &Explicit, target: Target) -> Result<String, Error> {
    engine.store.effort.progress.stage(if target == Target::Hoa {
        "building the automaton"
    } else {
        "building the game"
    });
    let winning = engine.winning()?;
    Ok(match target {
        Target::Hoa => hoa::parity(engine.spec, &engine.store, &to_parity(&engine.store, &winning)),
        _ => pgsolver::game(&ParityBoard::new(engine, &winning).game.into()),
    })
}
