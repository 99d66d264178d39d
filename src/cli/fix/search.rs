//! The search for the conflicts of one version of the text. It goes on while the user reads.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anstyle::AnsiColor;
use anyhow::Result;

use super::draft::Draft;
use super::facts::{Change, Conflict, Request, Survey};
use super::job::{Ending, Job};
use super::terminal::{coloured, paragraph, print, say};
use crate::cli::args::Cli;
use crate::cli::display::Display;
use crate::cli::message::Status;

/// Once a conflict has its choices, the count of conflicts and the weakest promise get this long.
const GRACE: Duration = Duration::from_millis(500);

pub struct Search<'d> {
    display: &'d Display,
    interrupt: Arc<AtomicBool>,
    job: Job<Survey>,
    /// The position of the conflict that was shown last.
    current: Option<usize>,
    is_promise_shown: bool,
}

impl<'d> Search<'d> {
    pub fn start(
        cli: &Cli,
        display: &'d Display,
        interrupt: &Arc<AtomicBool>,
        draft: &Draft,
    ) -> Result<Self> {
        let (job, interrupt) = (Job::start(cli, &draft.order(Request::Survey))?, interrupt.clone());
        Ok(Search { display, interrupt, job, current: None, is_promise_shown: false })
    }

    fn wait(&mut self, patience: Option<Duration>, is_enough: impl Fn(&Survey) -> bool) {
        self.job.wait(self.display, &self.interrupt, patience, is_enough);
    }

    /// What is known as soon as the text has been read. `None` if it cannot be.
    pub fn when_read(&mut self) -> Option<&Survey> {
        self.wait(None, |_| true);
        self.survey()
    }

    pub fn survey(&self) -> Option<&Survey> {
        self.job.answer.as_ref()
    }

    pub fn is_realizable(&self) -> Option<bool> {
        self.survey()?.is_realizable
    }

    pub fn conflict(&self) -> Option<&Conflict> {
        self.survey()?.conflicts.get(self.current?)
    }

    pub fn was_interrupted(&self) -> bool {
        matches!(self.job.ending, Some(Ending::Interrupted))
    }

    /// Tells why the search ended early, if it did, and gives the status for that.
    pub fn tell_ending(&self) -> Option<Status> {
        match self.job.ending.as_ref()? {
            Ending::Done => return None,
            Ending::Interrupted => say("\nThe search was stopped. `show` starts it again."),
            Ending::Failed(status, failure) => {
                self.display.failure(*status, failure);
                return Some(*status);
            }
        }
        Some(Status::Limit)
    }

    /// Waits for the first conflict that is not among the `skipped`, and says whether there is one.
    pub fn find(&mut self, skipped: &[String]) -> bool {
        let wanted =
            |survey: &Survey| survey.conflicts.iter().position(|one| !skipped.contains(&one.key));
        self.wait(None, |survey| match wanted(survey) {
            Some(position) => survey.conflicts[position].choices.is_some(),
            None => survey.further.is_some(),
        });
        self.wait(Some(GRACE), |_| false);
        let found = self.survey().and_then(wanted);
        self.current = found.or(self.current);
        found.is_some()
    }

    /// The verdict, and the conflict that was found last.
    pub fn show(&mut self) {
        let Some(survey) = self.job.answer.as_ref() else { return };
        let count = survey.conflicts.len() + survey.further.unwrap_or(0);
        let at_least = if survey.is_all_counted { "" } else { "at least " };
        paragraph(&match (survey.is_realizable, count) {
            (None, _) => String::new(),
            (Some(true), _) => coloured("REALIZABLE", AnsiColor::Green) + "\n",
            (Some(false), 0 | 1) => coloured("UNREALIZABLE", AnsiColor::Red) + "\n",
            (Some(false), _) => {
                let verdict = coloured("UNREALIZABLE", AnsiColor::Red);
                format!("{verdict}, with {at_least}{count} separate conflicts\n")
            }
        });
        self.conflict().into_iter().for_each(|conflict| paragraph(&conflict.shown));
        if let Some(promise) = &survey.promise {
            let mut listed =
                self.conflict().into_iter().flat_map(|one| one.choices.iter().flatten());
            if !listed.any(|(label, _)| Some(label) == promise.same_as.as_ref()) {
                paragraph(&promise.shown);
            }
        }
        paragraph(&survey.remarks);
        self.is_promise_shown = survey.promise.is_some();
    }

    /// The weakest promise, if the user has seen it. Otherwise this shows it, or says that there is none.
    pub fn promise(&mut self) -> Option<Change> {
        self.wait(None, |survey| survey.promise.is_some());
        match self.job.answer.as_ref().and_then(|survey| survey.promise.as_ref()) {
            Some(promise) if self.is_promise_shown => return Some(promise.change.clone()),
            Some(promise) => {
                print(&promise.shown);
                self.is_promise_shown = true;
            }
            None if self.is_realizable() == Some(true) => say("No promise is needed."),
            None if self.tell_ending().is_some() => {}
            None => say("No weakest promise was found that is short enough to offer."),
        }
        None
    }
}
