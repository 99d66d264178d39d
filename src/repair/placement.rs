//! The section of a TLSF file in which each clause of an assumption belongs.

use crate::engine::Engine;
use crate::spec::{Contract, Error, Formula, Op, Section};

/// Entries that make the contract realizable, given clauses that are sufficient for it.
///
/// `ASSUME` is where people look for assumptions, but it excuses neither `PRESET` nor a strict
/// `ASSERT`. `INITIALLY` excuses everything, so it is the last resort.
pub fn place(
    engine: &dyn Engine,
    contract: &Contract,
    clauses: &[Formula],
) -> Result<Vec<(Section, Formula)>, Error> {
    engine.stage("checking the repaired specification");
    let assumed = |clause: &Formula| (Section::Assume, clause.clone());
    let initial = |clause: &Formula| (Section::Initially, clause.clone());
    let by_shape = |clause: &Formula| match clause.under(Op::Always) {
        Some(body) if body.op() != Op::Eventually => (Section::Require, body.clone()),
        None if clause.is_boolean() => initial(clause),
        _ => assumed(clause),
    };
    for choice in [&assumed as &dyn Fn(&Formula) -> (Section, Formula), &by_shape, &initial] {
        let entries: Vec<(Section, Formula)> = clauses.iter().map(choice).collect();
        let repaired = entries.iter().fold(contract.clone(), |contract, (section, body)| {
            contract.with(*section, body.clone())
        });
        if engine.system_wins(&repaired)? {
            return Ok(entries);
        }
    }
    Err(Error::Internal("the repaired specification is not realizable".into()))
}
