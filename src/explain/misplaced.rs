//! Declared assumptions that would be enough, were they in another section.
//!
//! `ASSUME` excuses neither `PRESET` nor a strict `ASSERT`, and `REQUIRE` does not excuse `PRESET`.
//! In Spectra and slugs, a step assumption without `next` binds only the state that is being left.

use super::cores::{minimal, together};
use crate::engine::Engine;
use crate::spec::{Contract, Error, Formula, Language, Op, Requirement, Section};

#[derive(Debug, Clone)]
pub struct Misplaced {
    pub requirement: Requirement,
    /// Where it counts.
    pub section: Section,
}

impl Misplaced {
    /// What the entry says in its new section.
    pub fn body(&self) -> Formula {
        let formula = self.requirement.formula();
        formula
            .under(Op::Always)
            .filter(|_| self.section.is_invariant())
            .unwrap_or(&formula)
            .clone()
    }
}

/// The fewest step assumptions that have to hold as soon as a state is entered.
fn late(engine: &dyn Engine, lost: &Contract) -> Result<Vec<Misplaced>, Error> {
    let (mut lines, signals) = (engine.spec().assumptions(), &engine.spec().signals);
    lines.retain(|one| {
        one.section == Section::Require
            && one.body.is_boolean()
            && !signals.mentions_output(&one.body)
    });
    let suffices = |moved: &[&Requirement]| {
        let add = |game: Contract, one: &&Requirement| {
            game.with(Section::Initially, one.body.clone())
                .with(Section::Require, one.body.delayed(1))
        };
        engine.system_wins(&moved.iter().fold(lost.clone(), add))
    };
    if lines.is_empty() || !suffices(&lines)? {
        return Ok(Vec::new());
    }
    let moved =
        |one: &Requirement| Misplaced { requirement: one.clone(), section: Section::Initially };
    Ok(minimal(lines, suffices)?.into_iter().map(moved).collect())
}

/// The fewest moves after which the system wins `lost`. None, if no moves are enough.
pub fn misplaced(engine: &dyn Engine, lost: &Contract) -> Result<Vec<Misplaced>, Error> {
    if engine.spec().signals.language != Language::Tlsf {
        return late(engine, lost);
    }
    let mut movable = engine.spec().assumptions();
    movable.retain(|requirement| requirement.section != Section::Initially);
    let suffices = |moved: &[&Requirement]| engine.system_wins(&lost.promising(&together(moved)));
    if movable.is_empty()
        || lost.excusing_all() == *lost
        || !engine.system_wins(&lost.excusing_all())?
    {
        return Ok(Vec::new());
    }
    let mut moves: Vec<Misplaced> = (minimal(movable, suffices)?.into_iter())
        .map(|requirement| Misplaced {
            requirement: requirement.clone(),
            section: Section::Initially,
        })
        .collect();
    // `REQUIRE` is the usual home of an invariant.
    for index in 0..moves.len() {
        let requirement = &moves[index].requirement;
        if requirement.section == Section::Assume && requirement.body.op() == Op::Always {
            moves[index].section = Section::Require;
            let add = |contract: Contract, one: &Misplaced| contract.with(one.section, one.body());
            if !engine.system_wins(&moves.iter().fold(lost.clone(), add))? {
                moves[index].section = Section::Initially;
            }
        }
    }
    Ok(moves)
}
