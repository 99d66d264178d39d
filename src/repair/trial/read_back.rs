//! Whether new assumptions, as they are written, mean what was certified.

use super::{lacking, renumber};
use crate::engine::{Backend, Engine, open};
use crate::explain::{Background, together};
use crate::read::Reader;
use crate::spec::{Contract, Error, Formula, Origin, Requirement, Spec};
use crate::write::Patch;

/// The file with the patch's assumptions is read. It must have all that it had, and beside that
/// only what says the same as their clauses.
pub fn reads_back(engine: &dyn Engine, reader: &Reader, patch: &Patch) -> Result<bool, Error> {
    let old = engine.spec();
    let only_assumed = Patch { assumed: patch.assumed.clone(), ..Patch::default() };
    let Ok(new) = reader.reread(old, only_assumed.text(old)?) else { return Ok(false) };
    let promise = Formula::and(patch.clauses());
    if new.signals.len() > old.signals.len() {
        // A response or a look back has got a variable of its own, which `engine` does not have.
        let own = open(&new, Backend::Automatic, Default::default())?;
        return Ok(
            renumber::extends(&old.signals, &new.signals) && adds_just(&*own, old, &new, &promise)?
        );
    }
    renumber::like(old, new).map_or(Ok(false), |new| adds_just(engine, old, &new, &promise))
}

fn adds_just(
    engine: &dyn Engine,
    old: &Spec,
    new: &Spec,
    promise: &Formula,
) -> Result<bool, Error> {
    // A new line counts whole, even if the file had a part of it, such as the first step of an `alw`.
    let unknown = lacking(new, old);
    let added =
        new.requirements().iter().filter(|one| unknown.iter().any(|line| line.span == one.span));
    let (assumed, mut given): (Vec<&Requirement>, Vec<&Requirement>) =
        added.partition(|one| one.section.is_assumption());
    if !lacking(old, new).is_empty() {
        return Ok(false);
    }
    let written = together(&assumed);
    let (ours, theirs) = (written.conjuncts(), promise.conjuncts());
    if ours.iter().all(|one| theirs.contains(one)) && theirs.iter().all(|one| ours.contains(one)) {
        return Ok(true);
    }
    let mut definitions = Background::new(new).around(given.clone(), &|_| false);
    definitions.retain(|one| one.origin == Origin::Definition);
    given.extend(definitions);
    let given = Contract::new(given, new.strict);
    for (premise, parts) in [(&written, &theirs), (promise, &ours)] {
        for part in parts {
            if engine.has_trace(&given, &Formula::and([premise.clone(), part.not()]))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
