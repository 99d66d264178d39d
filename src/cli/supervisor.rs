//! Runs a worker, and ends it when a limit is reached.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::args::{self, Cli};
use super::display::{Display, Tracker};
use super::message::{Failure, Message, Status};
use super::process::{Post, Process, ran_out_of_memory};
use super::rival::Rival;
use super::task::Task;
use crate::spec::Diagnostic;

pub struct Outcome {
    pub status: Status,
    /// Partial, if there is a failure too.
    pub report: Option<Vec<u8>>,
    pub failure: Option<Failure>,
}

/// `on_partial` is told of each partial report as it comes. No worker outlives the call.
pub fn run(
    cli: &Cli,
    task: &Task,
    display: &Display,
    on_partial: &mut dyn FnMut(&[u8]),
) -> Result<Outcome> {
    const TICK: Duration = Duration::from_millis(100);
    let deadline = cli.common.timeout.map(|timeout| Instant::now() + timeout);
    let (inbox, posts) = mpsc::channel();
    let mut worker =
        Process::spawn(cli, task, inbox.clone()).context("cannot start a worker process")?;
    let mut tracker = display.track(task.is_row.then(|| task.name.clone()));
    let (mut partial, mut enough, mut noise) = (None, None, String::new());
    // The rival's remarks count only if it wins, and a limit of the worker only if it does not.
    let (mut rival, mut remarks, mut given_up) = (Rival::Absent, Vec::new(), None);
    let (what, remedy) = loop {
        rival.start(cli, &inbox, given_up.is_some());
        if let Some(what) = given_up.take_if(|_| !rival.is_running()) {
            break (what, "simplify the specification");
        }
        let left = deadline.map_or(TICK, |end| end.saturating_duration_since(Instant::now()));
        if left.is_zero() {
            let seconds = cli.common.timeout.unwrap_or_default().as_secs_f64();
            break (format!("the time limit of {seconds} s was reached"), "raise --timeout");
        }
        let Ok(Post { is_from_rival, message }) =
            posts.recv_timeout(left.min(TICK).min(rival.patience()))
        else {
            tracker.tick();
            continue;
        };
        if if is_from_rival { !rival.is_running() } else { given_up.is_some() } {
            continue;
        }
        // Once the worker has a verdict, or needs the memory, the race is over.
        if let (
            Some((
                Message::Partial | Message::Enough(_) | Message::HalfMemory | Message::Remark(_),
                _,
            )),
            false,
        ) = (&message, is_from_rival)
        {
            rival = Rival::Absent;
        }
        match (message, is_from_rival) {
            (Some((Message::Partial, report)), _) => on_partial(partial.insert(report)),
            (Some((Message::Enough(status), report)), _) => {
                enough = Some(Outcome { status, report: Some(report), failure: None });
            }
            (Some((Message::Done(status), report)), _) => {
                remarks
                    .iter()
                    .filter(|_| is_from_rival)
                    .for_each(|text: &String| display.remark(text));
                return Ok(Outcome { status, report: Some(report), failure: None });
            }
            (Some((Message::HalfMemory, _)), _) | (Some((Message::Progress(_), _)), true) => {}
            (Some((Message::Remark(text), _)), true) => remarks.push(text),
            (_, true) => rival = Rival::Absent,
            (Some((Message::Contest, bytes)), false) => {
                rival = Rival::after_head_start(task.rival(bytes))
            }
            (Some((Message::Progress(event), _)), false) => tracker.note(event),
            (Some((Message::Remark(text), _)), false) => display.remark(&text),
            (Some((Message::Noise(text), _)), false) => noise += &text,
            (Some((Message::Failed(status, failure), _)), false) => {
                return Ok(Outcome { status, report: None, failure: Some(failure) });
            }
            (Some((Message::Limit(what), _)), false) => given_up = Some(what),
            (Some((Message::OverMemory, _)), false) => {
                let size = cli.common.memory.unwrap_or_default() >> 20;
                break (format!("the memory limit of {size} MiB was reached"), "raise --memory");
            }
            (None, false) => {
                let ending = worker.wait()?;
                if ran_out_of_memory(ending, &noise) {
                    break (
                        "the worker ran out of memory, or was killed".into(),
                        "allow it more memory",
                    );
                }
                let message = format!(
                    "internal error, please report it: the worker ended ({ending}) while {}",
                    tracker.stage()
                );
                let failure = Failure::from(&Diagnostic::new(message).help(noise.trim()));
                return Ok(Outcome { status: Status::Bug, report: None, failure: Some(failure) });
            }
        }
    };
    let failure = Some(limit(cli, &tracker, &what, remedy, partial.is_some()));
    Ok(enough.unwrap_or(Outcome { status: Status::Limit, report: partial, failure }))
}

fn limit(cli: &Cli, tracker: &Tracker, what: &str, remedy: &str, has_verdict: bool) -> Failure {
    let cheaper = match (&cli.command, tracker.stage()) {
        (None, stage) if stage.contains("formula") || stage.contains("clause") => {
            "skip the search for a formula with --exact"
        }
        (_, "reading" | "starting") => "check that the input is what you meant",
        (_, "deciding realizability") if has_verdict => "try the other back end with --engine",
        (Some(args::Command::Check { .. }), _) | (_, "deciding realizability") => {
            "try a smaller instance, with -p or with fewer requirements"
        }
        _ => "ask for the verdict alone with `presume check`",
    };
    Failure::from(
        &Diagnostic::new(format!("{what} while {}", tracker.stage()))
            .help(format!("{remedy}, or {cheaper}")),
    )
}
