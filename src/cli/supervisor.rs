//! Runs a worker, and ends it when a limit is reached.

use std::io::{self, BufReader, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::args::{self, Cli};
use super::display::{Display, Tracker};
use super::message::{Failure, Message, Status};
use super::task::Task;
use crate::spec::Diagnostic;

pub struct Outcome {
    pub status: Status,
    /// Partial, if there is a failure too.
    pub report: Option<Vec<u8>>,
    pub failure: Option<Failure>,
}

/// However the supervisor returns, the worker is gone by then.
struct Worker(Child);

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

type Inbox = mpsc::Receiver<(Message, Vec<u8>)>;

fn spawn(cli: &Cli, task: &Task) -> io::Result<(Worker, Inbox)> {
    let (reader, writer) = io::pipe()?;
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg("--worker")
        .stdin(Stdio::piped())
        .args(std::env::args_os().skip(1))
        .stdout(writer.try_clone()?)
        .stderr(writer);
    // OxiDD would reserve a gigabyte of stack for a thread that is never used here.
    let mut worker = Worker(command.env("OXIDD_STACK_SIZE", "1048576").spawn()?);
    let (order, is_piped) = (serde_json::to_string(task)?, task.needs_standard_input(cli));
    // If a write fails, the worker has ended, and its last words tell why.
    if let Some(mut input) = worker.0.stdin.take()
        && input.write_all((order + "\n").as_bytes()).is_ok()
        && is_piped
    {
        std::thread::Builder::new().spawn(move || io::copy(&mut io::stdin(), &mut input))?;
    }
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut reader = BufReader::new(reader);
        while Message::receive(&mut reader).is_some_and(|message| sender.send(message).is_ok()) {}
    })?;
    Ok((worker, receiver))
}

pub fn run(cli: &Cli, task: &Task, display: &Display) -> Result<Outcome> {
    const TICK: Duration = Duration::from_millis(100);
    let deadline = cli.common.timeout.map(|timeout| Instant::now() + timeout);
    let (mut worker, messages) = spawn(cli, task).context("cannot start a worker process")?;
    let mut tracker = display.track(task.is_row.then(|| task.name.clone()));
    let (mut partial, mut enough, mut noise) = (None, None, String::new());
    let (what, remedy) = loop {
        let left =
            deadline.map_or(TICK, |deadline| deadline.saturating_duration_since(Instant::now()));
        if left.is_zero() {
            break (
                format!(
                    "the time limit of {} s was reached",
                    cli.common.timeout.unwrap_or_default().as_secs_f64()
                ),
                "raise --timeout",
            );
        }
        match messages.recv_timeout(left.min(TICK)) {
            Ok((Message::Progress(event), _)) => tracker.note(event),
            Ok((Message::Remark(text), _)) => display.remark(&text),
            Ok((Message::Partial, report)) => partial = Some(report),
            Ok((Message::Enough(status), report)) => {
                enough = Some(Outcome { status, report: Some(report), failure: None });
            }
            Ok((Message::Noise(text), _)) => noise += &text,
            Ok((Message::Done(status), report)) => {
                return Ok(Outcome { status, report: Some(report), failure: None });
            }
            Ok((Message::Failed(status, failure), _)) => {
                return Ok(Outcome { status, report: None, failure: Some(failure) });
            }
            Ok((Message::Limit(what), _)) => break (what, "simplify the specification"),
            Ok((Message::OverMemory, _)) => {
                break (
                    format!(
                        "the memory limit of {} MiB was reached",
                        cli.common.memory.unwrap_or_default() >> 20
                    ),
                    "raise --memory",
                );
            }
            Err(RecvTimeoutError::Timeout) => tracker.tick(),
            Err(RecvTimeoutError::Disconnected) => {
                let ending = worker.0.wait()?;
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
    let failure = Some(limit(cli, &tracker, &what, remedy));
    Ok(enough.unwrap_or(Outcome { status: Status::Limit, report: partial, failure }))
}

/// The kernel kills without a word, and Rust, C++ and Spot's BDDs each abort with their own.
fn ran_out_of_memory(ending: ExitStatus, last_words: &str) -> bool {
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&ending) == Some(signal_hook::consts::SIGKILL)
    {
        return true;
    }
    !ending.success() && last_words.lines().any(tells_of_no_memory)
}

/// A crash can quote a user's name or a file's path, so only whole known messages count.
fn tells_of_no_memory(line: &str) -> bool {
    let line = line.trim();
    (line.starts_with("memory allocation of ") && line.ends_with(" bytes failed"))
        || line == "terminate called after throwing an instance of 'std::bad_alloc'"
        || line.ends_with("BDD error: Out of memory")
        || (line.contains("Os { code: ")
            && ["kind: WouldBlock", "kind: OutOfMemory"].iter().any(|kind| line.contains(kind)))
        || line.ends_with("Cannot allocate memory (os error 12)")
}

fn limit(cli: &Cli, tracker: &Tracker, what: &str, remedy: &str) -> Failure {
    let cheaper = match (&cli.command, tracker.stage()) {
        (None, stage) if stage.contains("formula") || stage.contains("clause") => {
            "skip the search for a formula with --exact"
        }
        (_, "reading" | "starting") => "check that the input is what you meant",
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

#[test]
fn a_crash_that_only_mentions_memory_is_no_limit() {
    assert!(tells_of_no_memory("memory allocation of 4096 bytes failed"));
    assert!(tells_of_no_memory("terminate called after throwing an instance of 'std::bad_alloc'"));
    assert!(!tells_of_no_memory(
        "thread 'main' panicked at src/memory.rs:3: no signal out_of_memory"
    ));
    assert!(!tells_of_no_memory("free(): invalid memory address"));
}
