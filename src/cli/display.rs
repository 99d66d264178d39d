//! Standard error: progress, sizes and times, warnings and errors.

use std::io::Write;
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget};

use super::args::Common;
use super::message::{Failure, Status};
use crate::progress::Event;
use crate::spec::{Diagnostic, printable};

/// Work that ends sooner shows no progress at all.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Display {
    /// Draws nothing unless standard error is a terminal.
    bars: MultiProgress,
    quiet: bool,
    verbose: bool,
    json_errors: bool,
}

impl Display {
    pub fn new(common: &Common) -> Self {
        let target =
            if common.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        Display {
            bars: MultiProgress::with_draw_target(target),
            quiet: common.quiet,
            verbose: common.verbose,
            json_errors: common.json_errors,
        }
    }

    /// Runs `action` with the progress lines out of its way.
    pub fn suspend<T>(&self, action: impl FnOnce() -> T) -> T {
        self.bars.suspend(action)
    }

    /// Colours in `text` are dropped unless the terminal wants them.
    pub fn raw(&self, text: &str) {
        let _ = self.suspend(|| writeln!(anstream::stderr(), "{text}"));
    }

    pub fn error(&self, message: &str) {
        self.failure(Status::BadInput, &Failure::from(&Diagnostic::new(message)));
    }

    pub fn failure(&self, status: Status, failure: &Failure) {
        if self.json_errors {
            self.raw(&failure.json(status).to_string())
        } else {
            self.raw(&failure.rendered)
        }
    }

    pub fn remark(&self, text: &str) {
        if !self.quiet {
            self.raw(text);
        }
    }

    /// `name` tells the inputs of a batch apart.
    pub fn track(&self, name: Option<String>) -> Tracker<'_> {
        let prefix = name.map(|name| printable(&name) + ": ").unwrap_or_default();
        let now = Instant::now();
        Tracker {
            display: self,
            prefix,
            started: now,
            stage_started: now,
            stage: "starting".into(),
            counts: String::new(),
            bar: None,
        }
    }
}

/// Follows the stages of one worker.
pub struct Tracker<'d> {
    display: &'d Display,
    prefix: String,
    started: Instant,
    stage_started: Instant,
    stage: String,
    counts: String,
    bar: Option<ProgressBar>,
}

impl Tracker<'_> {
    pub fn stage(&self) -> &str {
        &self.stage
    }

    pub fn note(&mut self, event: Event) {
        match event {
            Event::Counts(counts) => self.counts = format!(": {counts}"),
            Event::Stage(stage) => {
                self.end_stage();
                (self.stage, self.counts, self.stage_started) =
                    (stage, String::new(), Instant::now());
            }
        }
        self.tick();
    }

    fn line(&self) -> String {
        format!("{}{}{}", self.prefix, self.stage, self.counts)
    }

    fn end_stage(&self) {
        if self.display.verbose {
            self.display.raw(&format!(
                "{:8.3} s  {}",
                self.stage_started.elapsed().as_secs_f64(),
                self.line()
            ));
        }
    }

    pub fn tick(&mut self) {
        if self.started.elapsed() >= PATIENCE {
            let line = format!("{} ({} s)", self.line(), self.started.elapsed().as_secs());
            let bar =
                self.bar.get_or_insert_with(|| self.display.bars.add(ProgressBar::new_spinner()));
            bar.set_message(line);
            bar.tick();
        }
    }
}

impl Drop for Tracker<'_> {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
        self.end_stage();
    }
}
