//! The conflicts in turn: for each its lines, its play and its choices, posted as each is known.

use super::environment::{Helper, Question};
use super::findings::{Board, ConflictFinding, Depth, Further, Request};
use crate::engine::Engine;
use crate::explain::{Cores, account};
use crate::repair::{Bench, Choice, Setting, by_lines, sufficient_slips};
use crate::spec::Error;
use crate::spec::syntax::Outline;

/// Conflicts that get choices, and those after them that are counted.
const MOST_WITH_CHOICES: usize = 3;
const MOST_COUNTED: usize = 6;

/// Returns all the choices that were found, shown or not.
pub fn work_through(
    engine: &dyn Engine,
    request: &Request,
    outline: &Outline,
    helper: Helper,
    board: &Board,
) -> Result<Vec<Choice>, Error> {
    let (effort, mut cores, mut candidates) = (engine.effort(), Cores::new(engine), Vec::new());
    let mut facts = (!request.is_parallel).then(|| helper.facts()).transpose()?;
    let (mut next, mut further) = (Some(cores.take()?), Further::default());
    let mut first = None;
    for index in 0.. {
        let Some(core) = next.take() else { break };
        let finding = ConflictFinding {
            core: core.clone(),
            account: None,
            choices: None,
            is_cut_short: false,
        };
        board.post(|findings| findings.conflicts.push(finding));
        engine.stage("looking for another conflict");
        let has_next = effort.attempt(effort.budget.conflicts, || cores.has_next())?;
        let has_other = index > 0 || has_next == Some(true);
        let account = account(engine, &core)?;
        board.post(|findings| findings.conflicts[index].account = Some(account.clone()));
        let is_sudden = account.scenario.is_some()
            && account.play.as_ref().is_some_and(|play| play.end.is_some());
        helper.ask(Question { core: core.clone(), has_other, is_sudden })?;
        let answered = (!request.is_parallel).then(|| helper.answer()).transpose()?;
        let (is_satisfiable, is_vacuous) = *facts.insert(facts.map_or_else(|| helper.facts(), Ok)?);
        let setting = Setting { reader: request.reader, outline, is_satisfiable, is_vacuous };
        let own = by_lines(
            &Bench { engine, setting, core: &core, has_other, scenario: account.scenario.as_ref() },
            request.most_repairs,
        )?;
        let proposals = answered.map_or_else(|| helper.answer(), Ok)?.and(own);
        board.post(|findings| {
            findings.conflicts[index].choices = Some(proposals.selected(request.most_repairs));
            findings.conflicts[index].is_cut_short = proposals.is_cut_short;
        });
        candidates.extend(proposals.all().cloned());

        further =
            Further { count: usize::from(has_next == Some(true)), is_all: has_next == Some(false) };
        if further.count > 0 && index + 1 < MOST_WITH_CHOICES {
            next = effort.attempt(effort.budget.conflicts, || cores.take())?;
        } else if further.count > 0 {
            effort.attempt(effort.budget.counting, || count(&mut cores, &mut further))?;
        }
        first.get_or_insert((core, setting));
    }
    board.post(|findings| findings.further = further);
    drop(helper);
    if let Some((core, setting)) = first.filter(|_| request.depth == Depth::Full) {
        let bench = Bench { engine, setting, core: &core, has_other: false, scenario: None };
        candidates.extend(sufficient_slips(&bench)?);
    }
    Ok(candidates)
}

/// `further` counts one conflict that `cores` has not taken yet.
fn count(cores: &mut Cores, further: &mut Further) -> Result<(), Error> {
    while further.count < MOST_COUNTED && !further.is_all {
        cores.take()?;
        further.is_all = !cores.has_next()?;
        further.count += usize::from(!further.is_all);
    }
    Ok(())
}
