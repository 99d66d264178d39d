//! The dialogue: one command after the other, until the user leaves.

use std::path::Path;

use anyhow::Result;
use serde::de::DeserializeOwned;

use super::command::{self, Command};
use super::draft::Draft;
use super::facts::{Change, Judged, Request};
use super::job::{Ending, Job};
use super::search::Search;
use super::terminal::{Reply, Terminal, diff, paragraph, print, say};
use crate::amend::Amendment;
use crate::cli::args::Cli;
use crate::cli::display::Display;
use crate::cli::message::Status;

pub struct Session<'s> {
    cli: &'s Cli,
    display: &'s Display,
    terminal: Terminal,
    draft: Draft,
    search: Search<'s>,
    /// The keys of the conflicts that the user has put off.
    skipped: Vec<String>,
    /// Whether what is on disk is known to be realizable.
    is_mended: bool,
    is_over: bool,
}

impl<'s> Session<'s> {
    pub fn new(cli: &'s Cli, display: &'s Display, draft: Draft) -> Result<Self> {
        let terminal = Terminal::open()?;
        let search = Search::start(cli, display, &terminal.interrupt, &draft)?;
        let (skipped, is_mended, is_over) = (Vec::new(), false, false);
        Ok(Session { cli, display, terminal, draft, search, skipped, is_mended, is_over })
    }

    pub fn run(mut self) -> Result<Status> {
        let warnings = self.search.when_read().into_iter().flat_map(|survey| &survey.warnings);
        warnings.for_each(|warning| self.display.remark(warning));
        self.search.find(&[]);
        self.search.show();
        match (self.search.is_realizable(), self.search.conflict()) {
            (Some(true), _) => {
                self.search.tell_ending();
                paragraph("There is no conflict to mend.\n");
                return Ok(Status::Success);
            }
            (_, None) if self.search.was_interrupted() => return Ok(Status::Limit),
            (_, None) => return Ok(self.search.tell_ending().unwrap_or(Status::Bug)),
            (_, Some(_)) => self.tell_what_next(),
        }
        while !self.is_over {
            let done = match self.terminal.read("fix> ", "") {
                Reply::Line(line) => self.obey(&line),
                Reply::Interrupted => {
                    say("Type `quit` or press Ctrl-D to leave.");
                    Ok(())
                }
                Reply::EndOfInput => {
                    self.quit();
                    Ok(())
                }
            };
            // No failure ends the session, as the changes would be lost with it.
            done.unwrap_or_else(|error| self.display.error(&format!("{error:#}")));
        }
        Ok(if self.is_mended { Status::Success } else { Status::Negative })
    }

    fn obey(&mut self, line: &str) -> Result<()> {
        self.terminal.remember(line);
        match Command::parse(line) {
            Err(advice) => say(&advice),
            Ok(None) => {}
            Ok(Some(Command::Choose(label))) => return self.choose(&label),
            Ok(Some(Command::Promise)) => {
                return self.search.promise().map_or(Ok(()), |change| self.take(change));
            }
            Ok(Some(Command::Amend(amendment))) => return self.amend(amendment),
            Ok(Some(Command::Edit(line))) => return self.edit(line),
            Ok(Some(Command::Skip)) => self.skip(),
            Ok(Some(Command::Undo)) => return self.undo(),
            Ok(Some(Command::Show)) if self.search.was_interrupted() => return self.search_again(),
            Ok(Some(Command::Show)) => self.show(),
            Ok(Some(Command::Diff)) if self.draft.text() == self.draft.original() => {
                say("Nothing has been changed.")
            }
            Ok(Some(Command::Diff)) => print(&self.whole_diff()),
            Ok(Some(Command::Write(other))) => {
                self.is_over = self.write(other.as_deref()) && self.is_mended
            }
            Ok(Some(Command::Help)) => print(&command::help(
                self.search.survey().map_or("", |one| &one.assumption_example),
            )),
            Ok(Some(Command::Quit)) => self.quit(),
        }
        Ok(())
    }

    fn whole_diff(&self) -> String {
        diff(self.draft.original(), self.draft.text(), Some(&self.draft.name()))
    }

    fn search_again(&mut self) -> Result<()> {
        self.search = Search::start(self.cli, self.display, &self.terminal.interrupt, &self.draft)?;
        self.show();
        Ok(())
    }

    fn show(&mut self) {
        if !self.search.find(&self.skipped) && !self.skipped.is_empty() {
            self.skipped.clear();
            self.search.find(&[]);
        }
        self.search.show();
        self.tell_what_next();
    }

    fn tell_what_next(&self) {
        self.search.tell_ending();
        if self.search.is_realizable() == Some(true) {
            paragraph("All the changes:\n");
            print(&self.whole_diff());
            let name = self.draft.name();
            return paragraph(&format!(
                "Type `write` to save them to {name}, or `undo` or `quit`.\n"
            ));
        }
        let first = self.search.conflict().and_then(|one| one.choices.as_ref()?.first());
        let choice = first.map(|(label, _)| format!("a choice such as `{label}`, "));
        paragraph(&format!(
            "Type {}the number of a line to edit it, or `assume FORMULA`.\nYou can also type skip, undo, diff, write, quit or help.\n",
            choice.unwrap_or_default()
        ));
    }

    fn choose(&mut self, typed: &str) -> Result<()> {
        let choices = self.search.conflict().and_then(|one| one.choices.as_deref());
        let choices = choices.unwrap_or_default();
        let is_meant = |label: &str| label == typed || (typed.len() == 1 && label.ends_with(typed));
        if let Some((_, change)) = choices.iter().find(|(label, _)| is_meant(label)) {
            return self.take(change.clone());
        }
        match Vec::from_iter(choices.iter().map(|(label, _)| label.as_str())).join(", ") {
            labels if labels.is_empty() => say("There is no choice to make here."),
            labels => say(&format!("There is no choice `{typed}` here. The choices are {labels}.")),
        }
        Ok(())
    }

    fn take(&mut self, change: Change) -> Result<()> {
        print(&diff(self.draft.text(), &change.text, None));
        self.draft.make(change);
        self.search_again()
    }

    /// `None` if there is no answer. The user has then been told why.
    fn ask_worker<Answer: DeserializeOwned>(&self, request: Request) -> Result<Option<Answer>> {
        let mut job = Job::start(self.cli, &self.draft.order(request))?;
        job.wait(self.display, &self.terminal.interrupt, None, |_| true);
        match (&job.answer, &job.ending) {
            (Some(_), _) => {}
            (None, Some(Ending::Failed(status, failure))) => self.display.failure(*status, failure),
            (None, _) => say("\nThat was stopped."),
        }
        Ok(job.answer.take())
    }

    fn edit(&mut self, line: usize) -> Result<()> {
        let Some(old) = self.ask_worker::<String>(Request::Quote(line))? else { return Ok(()) };
        match self.terminal.read(&format!("{line}: "), &old) {
            Reply::Line(text) if ![old.trim(), ""].contains(&text.trim()) => {
                self.terminal.remember(&format!("{line}: {text}"));
                return self.amend(Amendment::Replace { line, text });
            }
            _ => say(&format!("Line {line} is left as it is.")),
        }
        Ok(())
    }

    fn amend(&mut self, amendment: Amendment) -> Result<()> {
        let core = self.search.conflict().map(|conflict| conflict.core.clone());
        let Some(Judged { change, shown, is_sound }) =
            self.ask_worker(Request::Judge(amendment, core))?
        else {
            say("Nothing was changed. The up arrow brings back what you typed.");
            return Ok(());
        };
        if change.text == self.draft.text() {
            say("The file says that already.");
            return Ok(());
        }
        anyhow::ensure!(
            self.draft.can_hold(&change.text),
            "the file's encoding lacks a character that you typed"
        );
        print(&(diff(self.draft.text(), &change.text, None) + &shown));
        let usual = if is_sound { "yes" } else { "no" };
        if self.terminal.ask("Keep this change?", &["yes", "no"], usual) != Some("yes") {
            say("Nothing was changed. The up arrow brings back what you typed.");
            return Ok(());
        }
        self.draft.make(change);
        self.search_again()
    }

    fn skip(&mut self) {
        let Some(conflict) = self.search.conflict() else {
            return say("There is no conflict to skip.");
        };
        self.skipped.push(conflict.key.clone());
        if !self.search.find(&self.skipped) {
            let survey = self.search.survey();
            let words = match survey.and_then(|survey| survey.further) {
                Some(1..) => "The other conflicts are shown once one of these is cleared.",
                _ => "No other conflict was found.",
            };
            self.skipped.clear();
            if survey.is_some_and(|survey| survey.conflicts.len() == 1) {
                self.search.tell_ending();
                return say(words);
            }
            say(&format!("{words} Here is the first again."));
        }
        self.show();
    }

    fn undo(&mut self) -> Result<()> {
        let Some(change) = self.draft.undo() else {
            say("There is nothing to undo.");
            return Ok(());
        };
        say(&format!("Undone: {}", change.title));
        self.search_again()
    }

    /// Says whether it was written.
    fn write(&mut self, other: Option<&Path>) -> bool {
        if let Err(error) = self.draft.write(other) {
            self.display.error(&format!("{error:#}"));
            say("Your changes are still here. `write FILE` saves them to a new file.");
            return false;
        }
        self.is_mended = self.search.is_realizable() == Some(true);
        let rest = match self.search.is_realizable() {
            Some(true) => "It is realizable.",
            Some(false) => "It is not realizable yet.",
            None => "It is not known whether it is realizable.",
        };
        say(&format!("Wrote {}. {rest}", self.draft.name()));
        true
    }

    fn quit(&mut self) {
        if self.draft.is_kept() {
            return self.is_over = true;
        }
        let name = self.draft.name();
        let question = format!("Write your changes to {name}?");
        self.is_over = match self.terminal.ask(&question, &["yes", "no", "cancel"], "cancel") {
            Some("yes") => self.write(None),
            Some("cancel") => false,
            _ => {
                say("These changes were not written:");
                print(&diff(self.draft.kept(), self.draft.text(), Some(&name)));
                true
            }
        };
    }
}
