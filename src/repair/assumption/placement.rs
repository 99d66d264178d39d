//! The section in which each line of an assumption belongs.

use crate::engine::Engine;
use crate::spec::{Contract, Error, Formula, Language, Op, Section};
use crate::write::family::{Line, lines};

fn with_entries(contract: &Contract, entries: &[(Section, Line)]) -> Contract {
    let mut contract = contract.clone();
    for (section, line) in entries {
        for clause in &line.clauses {
            let body =
                clause.under(Op::Always).filter(|_| section.is_invariant()).unwrap_or(clause);
            contract = contract.with(*section, body.clone());
        }
    }
    contract
}

/// Entries under which the system wins `game`, given clauses that are sufficient for it.
///
/// `ASSUME` is where people look for assumptions, but it excuses neither `PRESET` nor a strict
/// `ASSERT`. `INITIALLY` excuses everything, so it is the last resort.
pub fn place(
    engine: &dyn Engine,
    game: &Contract,
    clauses: &[Formula],
) -> Result<Vec<(Section, Line)>, Error> {
    let spec = engine.spec();
    let lines = lines(spec, clauses);
    let by_shape = |line: &Line| match line.clauses[0].under(Op::Always) {
        Some(body) if body.op() != Op::Eventually => Section::Require,
        None if line.clauses[0].is_boolean() => Section::Initially,
        Some(_) | None => Section::Assume,
    };
    let placed = |choice: &dyn Fn(&Line) -> Section| -> Vec<(Section, Line)> {
        lines.iter().map(|line| (choice(line), line.clone())).collect()
    };
    // The other languages have no sections to choose from.
    if spec.signals.language != Language::Tlsf {
        return Ok(placed(&by_shape));
    }
    for entries in [placed(&|_| Section::Assume), placed(&by_shape)] {
        if game.excusing_all() == *game || engine.system_wins(&with_entries(game, &entries))? {
            return Ok(entries);
        }
    }
    Ok(placed(&|_| Section::Initially))
}
