//! The search for the environment's choices, which has a thread and an engine of its own.

use std::sync::mpsc::{Receiver, Sender, channel};

use super::findings::{Board, Request};
use crate::engine::{Backend, Engine, Verdict, open};
use crate::explain::{Core, unrealizable, vacuity};
use crate::repair::{Bench, Proposals, Setting, by_environment};
use crate::spec::syntax::Outline;
use crate::spec::{Error, Formula, SignalId};

pub struct Question {
    pub core: Core,
    pub has_other: bool,
    /// The conflict is lost at one step, and not in the long run.
    pub is_sudden: bool,
}

/// The end that the search through the conflicts holds.
pub struct Helper {
    /// Whether the specification is satisfiable, and whether its verdict would be vacuous.
    facts: Receiver<(bool, bool)>,
    questions: Sender<Question>,
    answers: Receiver<Proposals>,
}

pub struct Desk {
    facts: Sender<(bool, bool)>,
    questions: Receiver<Question>,
    answers: Sender<Proposals>,
}

pub fn channels() -> (Helper, Desk) {
    let (facts, questions, answers) = (channel(), channel(), channel());
    let helper = Helper { facts: facts.1, questions: questions.0, answers: answers.1 };
    (helper, Desk { facts: facts.0, questions: questions.1, answers: answers.0 })
}

fn gone<E>(_: E) -> Error {
    Error::Internal("the search for assumptions ended early".into())
}

impl Helper {
    /// Waits for them. They are sent once.
    pub fn facts(&self) -> Result<(bool, bool), Error> {
        self.facts.recv().map_err(gone)
    }

    pub fn ask(&self, question: Question) -> Result<(), Error> {
        self.questions.send(question).map_err(gone)
    }

    /// Waits for the answer to the earliest question that has had none.
    pub fn answer(&self) -> Result<Proposals, Error> {
        self.answers.recv().map_err(gone)
    }
}

/// Answers questions until the helper is dropped.
pub fn serve(
    desk: Desk,
    request: &Request,
    allowed: &[SignalId],
    outline: &Outline,
    board: &Board,
) -> Result<(), Error> {
    let mut desk = Some(desk);
    (request.with_engine)(&mut |engine| {
        let Some(Desk { facts, questions, answers }) = desk.take() else { return Ok(()) };
        let verdict = engine.kind_of_failure()?;
        board.post(|findings| findings.verdict = Some(verdict));
        let vacuity = vacuity(engine)?;
        let (is_satisfiable, is_vacuous) = (verdict == Verdict::Unrealizable, vacuity.is_some());
        board.post(|findings| findings.vacuity = vacuity);
        // A send fails only if the other search has failed, and that reports its own error.
        let _ = facts.send((is_satisfiable, is_vacuous));
        let setting = Setting { reader: request.reader, outline, is_satisfiable, is_vacuous };
        for Question { core, has_other, is_sudden } in questions {
            let _ = answers.send(guided(
                &Bench { engine, setting, core: &core, has_other, scenario: None },
                allowed,
                is_sudden,
            )?);
        }
        Ok(())
    })
}

/// Generated files hide their assumptions inside one guarantee. With those declared, the search
/// sees what is missing. What it finds is certified for the file as it is written.
fn guided(bench: &Bench, allowed: &[SignalId], is_sudden: bool) -> Result<Proposals, Error> {
    if let Some(inner) =
        bench.spec().with_inner_assumptions().filter(|_| bench.setting.is_satisfiable)
    {
        let guide = open(&inner, Backend::Automatic, bench.engine.effort().progress.clone())?;
        let guide: &dyn Engine = &*guide;
        if !guide.system_wins(&inner.game())? && guide.kind_of_failure()? == Verdict::Unrealizable {
            let lines = unrealizable(guide, &Formula::constant(true), inner.guarantees())?;
            let core = Core { guarantees: lines.into_iter().cloned().collect(), ..Core::default() };
            let found = by_environment(
                bench,
                &Bench { engine: guide, core: &core, ..*bench },
                allowed,
                false,
            )?;
            if found.all().next().is_some() {
                return Ok(found);
            }
        }
    }
    by_environment(bench, bench, allowed, is_sudden)
}
