//! A move: a declared assumption would be enough, if it counted in time.
//!
//! ```text
//! ASSUME { G (r -> X !r); }    becomes   REQUIRE { r -> X !r; }
//! asm G !(left & right);       becomes   asm alw !(left & right);
//! [ENV_TRANS] !(left & right)  becomes   [ENV_TRANS] !(left' & right')  [ENV_INIT] !(left & right)
//! ```

use super::choice::{Change, Choice, Kind};
use super::trial::{Bench, Place};
use crate::explain::{Misplaced, misplaced};
use crate::spec::syntax::{self, Node, Notation, When};
use crate::spec::{Error, Op, Section};
use crate::write::{Patch, Printer};

/// What an invariant says of each step, if its `G` can be taken off.
fn without_always(printer: &Printer, node: &Node) -> Option<Node> {
    let inner = |node: &Node, position: usize| {
        printer.replaced(node, &[position], |arg| without_always(printer, arg))
    };
    match node.kind {
        syntax::Kind::Logic(Op::Always) => Some(node.args[0].bare()),
        syntax::Kind::Quantifier { all: true, .. } => inner(node, node.args.len() - 1),
        syntax::Kind::Logic(Op::And) => {
            (0..node.args.len()).try_fold(node.clone(), |all, position| inner(&all, position))
        }
        _ => None,
    }
}

/// All of the entry goes, as it is written, so that it holds for any value of the parameters.
fn patch_for(place: &Place, one: &mut Misplaced) -> Option<Patch> {
    let (printer, tree, mut patch) = (&place.printer, &place.entry.tree, Patch::default());
    match place.entry.notation {
        Notation::Tlsf => {
            let body = without_always(printer, tree).filter(|_| one.section == Section::Require);
            one.section = if body.is_some() { Section::Require } else { Section::Initially };
            let moved = match body {
                None if one.requirement.section.is_invariant() => {
                    printer.apply(Op::Always, vec![tree.clone()])?
                }
                body => body.unwrap_or_else(|| tree.clone()),
            };
            patch.moved.push((one.section, printer.print(&moved)?));
            patch.deleted.extend(place.entry.extent);
        }
        Notation::Spectra => {
            let always = place.with(&[0], |rule| {
                printer
                    .with_kind(rule, syntax::Kind::Timed(When::Always))
                    .filter(|_| rule.kind == syntax::Kind::Timed(When::Step))
            });
            patch.replaced.push(place.splice(&always?)?);
        }
        Notation::SlugsInfix | Notation::SlugsPrefix => {
            patch.replaced.push(place.splice(&printer.delayed(tree)?)?);
            patch.moved.push((Section::Initially, tree.text()));
        }
        Notation::Ltl => return None,
    }
    Some(patch)
}

pub fn relocation(bench: &Bench) -> Result<Option<Choice>, Error> {
    let (engine, spec) = (bench.engine, bench.spec());
    let mut moves = misplaced(engine, &bench.core.game(spec))?;
    // One move for all the conflicts is better than one for each.
    if !moves.is_empty() {
        moves =
            Some(misplaced(engine, &spec.game())?).filter(|all| !all.is_empty()).unwrap_or(moves);
    }
    moves.sort_by_key(|one| (one.requirement.entry.start, one.section));
    moves.dedup_by_key(|one| one.requirement.entry);
    let mut patch = Patch::default();
    for one in &mut moves {
        let Some(part) = bench.place(&one.requirement).and_then(|place| patch_for(&place, one))
        else {
            return Ok(None);
        };
        patch = patch.and(&part);
    }
    let Some(trial) = (!moves.is_empty()).then(|| bench.read(patch)).flatten() else {
        return Ok(None);
    };
    if !bench.is_cleared(&trial)? || bench.invites_cheating(&trial)? {
        return Ok(None);
    }
    let (change, suffices) = (Change::Move(moves), engine.system_wins(&trial.spec.game())?);
    Ok(Some(Choice {
        kind: Kind::Move,
        change,
        patch: trial.patch,
        suffices,
        prices: Vec::new(),
        cost: 0,
    }))
}

#[cfg(test)]
mod tests {
    use crate::repair::testing::{on_bench, spectra};

    fn moved(text: &str) -> Option<String> {
        on_bench(text, |bench| {
            Ok(super::relocation(bench)?.map(|choice| choice.patch.text(bench.spec()).unwrap()))
        })
    }

    #[test]
    fn a_line_over_all_indices_is_moved_as_it_is_written() {
        let text = "INFO { SEMANTICS: Mealy,Strict } GLOBAL { PARAMETERS { n = 2; } }
            MAIN { INPUTS { r[n]; } OUTPUTS { g[n]; }
            ASSUME { &&[0 <= i < n] G (r[i] -> X !r[i]); }
            ASSERT { &&[0 <= i < n] (r[i] <-> g[i]); &&[0 <= i < n] (g[i] -> X !g[i]); } }";
        let moved = moved(text).unwrap();
        assert!(
            moved.contains("ASSUME {  }")
                && moved.contains("&&[0 <= i < n] (r[i] -> X !r[i]); // moved"),
            "{moved}"
        );
    }

    #[test]
    fn a_step_assumption_without_next_comes_to_hold_in_each_state() {
        let owed = "gar G next(a) -> next(x);\ngar G next(b) -> next(!x);";
        assert!(
            moved(&spectra(&format!("asm G !(a & b);\n{owed}")))
                .unwrap()
                .contains("asm alw !(a & b);")
        );
        assert_eq!(moved(&spectra(&format!("asm G a | b;\n{owed}"))), None);
        let slugs =
            "[INPUT]\na\nb\n[OUTPUT]\nx\n[ENV_TRANS]\n!(a & b)\n[SYS_TRANS]\na' -> x'\nb' -> !x'\n";
        let moved = moved(slugs).unwrap();
        assert!(
            moved.contains("[ENV_TRANS]\n!(a' & b')\n")
                && moved.ends_with("[ENV_INIT]\n!(a & b)\n"),
            "{moved}"
        );
    }
}
