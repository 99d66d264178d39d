//! A specification in another language.

use super::tlsf;
use crate::automaton::to_parity;
use crate::engine::explicit::{Explicit, ParityBoard};
use crate::progress::Progress;
use crate::report::json::Json;
use crate::report::{hoa, pgsolver};
use crate::spec::{Diagnostic, Error, Spec};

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

pub fn convert(spec: &Spec, target: Target, progress: &Progress) -> Result<String, Error> {
    let contract = || {
        spec.contract().ok_or_else(|| {
            Diagnostic::new(
                "the input is an automaton, which has no formula to write as LTL or TLSF",
            )
        })
    };
    let explicit = |stage: &str| {
        progress.stage(stage);
        Explicit::new(spec, progress.clone())
    };
    Ok(match target {
        Target::Json => format!("{:#}\n", Json(spec).specification()),
        Target::Ltl => spec.signals.ltl(&contract()?.formula()) + "\n",
        Target::Tlsf => contract().map(|_| tlsf::basic(spec))?,
        Target::Slugsin => return Err(Diagnostic::new("this is not a GR(1) design").into()),
        Target::Hoa => {
            let engine = explicit("building the automaton");
            hoa::parity(spec, &engine.store, &to_parity(&engine.store, &*engine.winning()?))
        }
        Target::PgSolver => {
            let engine = explicit("building the game");
            pgsolver::game(&ParityBoard::new(&engine, &*engine.winning()?).game.into())
        }
    })
}
