//! A removal, for a line that no exception leaves anything to do.
//!
//! ```text
//! gar never: alw !run;         becomes   nothing
//! a -> x; G (y && z);          becomes   a -> x; G (y);
//! ```

use super::choice::{Change, Choice, Kind};
use super::trial::{Bench, Place};
use crate::spec::{Error, Op, Requirement};
use crate::write::Patch;

pub fn removal(bench: &Bench, place: &Place, line: &Requirement) -> Result<Option<Choice>, Error> {
    let (spec, tree) = (bench.spec(), &place.entry.tree);
    // With its only guarantee gone, a specification says nothing.
    if spec.guarantees().iter().all(|one| one.span == line.span) {
        return Ok(None);
    }
    let conjunction =
        (0..place.path.len()).rev().find(|&depth| tree.at(&place.path[..depth]).is(Op::And));
    let trial = match conjunction {
        Some(depth) => place
            .with(&place.path[..depth], |all| place.printer.without_operand(all, place.path[depth]))
            .and_then(|tree| bench.read_tree(place, &tree)),
        None => place
            .entry
            .extent
            .and_then(|extent| bench.read(Patch { deleted: vec![extent], ..Patch::default() })),
    };
    let Some(trial) = trial else { return Ok(None) };
    if !bench.is_cleared(&trial)? || bench.invites_cheating(&trial)? {
        return Ok(None);
    }
    let change = match conjunction {
        Some(_) => Change::Edit(bench.edit(&trial)),
        None => Change::Remove(line.clone()),
    };
    let suffices = bench.suffices(&trial)?;
    Ok(Some(Choice {
        kind: Kind::Removal,
        change,
        patch: trial.patch,
        suffices,
        prices: Vec::new(),
        cost: 0,
    }))
}

#[cfg(test)]
mod tests {
    use crate::repair::testing::{of_line, spectra, tlsf};

    fn removal(text: &str, line: usize) -> Vec<String> {
        of_line(text, line, |bench, place, line| {
            Ok(Vec::from_iter(super::removal(bench, place, line)?))
        })
    }

    #[test]
    fn a_line_goes_with_its_semicolon_and_the_variables_that_it_generated() {
        assert_eq!(removal(&spectra("gar alw !(PREV(x));\ngar GF x;"), 2), [""]);
    }

    #[test]
    fn of_a_conjunction_only_the_part_in_the_conflict_goes() {
        assert_eq!(removal(&tlsf("ASSERT { y && !x && z;\na -> x; }"), 2), ["y && z"]);
    }

    #[test]
    fn the_only_guarantee_stays() {
        assert!(removal(&tlsf("GUARANTEE { G F a; }"), 2).is_empty());
    }
}
