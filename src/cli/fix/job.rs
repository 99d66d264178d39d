//! A worker under the limits of time and memory, which are kept also while the user is typing.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;

use super::facts::Order;
use crate::cli::args::Cli;
use crate::cli::display::Display;
use crate::cli::message::{Failure, Message, Status};
use crate::cli::process::{Process, ran_out_of_memory};
use crate::progress::Event;
use crate::spec::Diagnostic;

pub enum Ending {
    Done,
    /// By Ctrl-C.
    Interrupted,
    Failed(Status, Failure),
}

enum Post {
    /// `None` when the worker has ended.
    FromWorker(Option<(Message, Vec<u8>)>),
    Stop,
}

enum News {
    Progress(Event),
    Answer(Vec<u8>),
    End(Ending),
}

/// Its worker has ended by the time that it is dropped.
pub struct Job<Answer> {
    /// The latest, as of the last wait.
    pub answer: Option<Answer>,
    pub ending: Option<Ending>,
    stage: Option<Event>,
    news: Receiver<News>,
    inbox: Sender<Post>,
    keeper: Option<JoinHandle<()>>,
}

impl<Answer> Drop for Job<Answer> {
    fn drop(&mut self) {
        let _ = self.inbox.send(Post::Stop);
        let _ = self.keeper.take().map(JoinHandle::join);
    }
}

impl<Answer: DeserializeOwned> Job<Answer> {
    pub fn start(cli: &Cli, order: &Order) -> Result<Self> {
        let ((inbox, posts), (outbox, news)) = (mpsc::channel(), mpsc::channel());
        let from_worker = inbox.clone();
        let (worker, mut input) =
            Process::start(move |message| from_worker.send(Post::FromWorker(message)).is_ok())
                .context("cannot start a worker process")?;
        // If this fails, the worker has ended, and its last words tell why.
        let _ = input.write_all((serde_json::to_string(order)? + "\n").as_bytes());
        let limits = (cli.common.timeout, cli.common.memory);
        let keeper = std::thread::Builder::new().spawn(move || {
            let _ = outbox.send(News::End(keep(worker, &posts, &outbox, limits)));
        })?;
        Ok(Job { answer: None, ending: None, stage: None, news, inbox, keeper: Some(keeper) })
    }

    /// Waits until the answer is enough, the job has ended, or the `patience` is spent.
    /// Ctrl-C, which sets `interrupt`, ends the job.
    pub fn wait(
        &mut self,
        display: &Display,
        interrupt: &AtomicBool,
        patience: Option<Duration>,
        is_enough: impl Fn(&Answer) -> bool,
    ) {
        const TICK: Duration = Duration::from_millis(50);
        let (started, mut tracker) = (Instant::now(), None);
        while self.ending.is_none() {
            let news = self.news.try_recv().or_else(|_| {
                if self.answer.as_ref().is_some_and(&is_enough)
                    || patience.is_some_and(|patience| started.elapsed() >= patience)
                {
                    return Err(None);
                }
                let tracker = tracker.get_or_insert_with(|| {
                    let mut tracker = display.track(None);
                    self.stage.iter().for_each(|stage| tracker.note(stage.clone()));
                    tracker
                });
                tracker.tick();
                self.news.recv_timeout(TICK).map_err(Some)
            });
            match news {
                Ok(News::Progress(event)) => {
                    self.stage = matches!(event, Event::Stage(_))
                        .then(|| event.clone())
                        .or(self.stage.take());
                    tracker.iter_mut().for_each(|tracker| tracker.note(event.clone()));
                }
                Ok(News::Answer(bytes)) => self.answer = serde_json::from_slice(&bytes).ok(),
                Ok(News::End(ending)) => self.ending = Some(ending),
                Err(Some(RecvTimeoutError::Timeout)) => {}
                Err(Some(RecvTimeoutError::Disconnected)) => {
                    self.ending = Some(Ending::Interrupted)
                }
                Err(None) => break,
            }
            if interrupt.swap(false, Ordering::Relaxed) {
                let _ = self.inbox.send(Post::Stop);
            }
        }
    }
}

/// Passes on what the worker says, until it ends or has to be ended.
fn keep(
    mut worker: Process,
    posts: &Receiver<Post>,
    outbox: &Sender<News>,
    (timeout, memory): (Option<Duration>, Option<usize>),
) -> Ending {
    let (started, mut stage, mut noise) = (Instant::now(), "starting".to_string(), String::new());
    let (what, remedy) = loop {
        let left = timeout.map_or(Duration::MAX, |all| all.saturating_sub(started.elapsed()));
        let message = match posts.recv_timeout(left) {
            Ok(Post::Stop) | Err(RecvTimeoutError::Disconnected) => return Ending::Interrupted,
            Ok(Post::FromWorker(message)) if !left.is_zero() => message,
            Ok(Post::FromWorker(_)) | Err(RecvTimeoutError::Timeout) => {
                let seconds = timeout.unwrap_or_default().as_secs_f64();
                break (format!("the time limit of {seconds} s was reached"), "raise --timeout");
            }
        };
        match message {
            Some((Message::Progress(event), _)) => {
                if let Event::Stage(name) = &event {
                    stage.clone_from(name);
                }
                let _ = outbox.send(News::Progress(event));
            }
            Some((Message::Partial, bytes)) => drop(outbox.send(News::Answer(bytes))),
            Some((Message::Done(_), _)) => return Ending::Done,
            Some((Message::Failed(status, failure), _)) => return Ending::Failed(status, failure),
            Some((Message::Limit(what), _)) => break (what, "simplify the specification"),
            Some((Message::OverMemory, _)) => {
                let size = memory.unwrap_or_default() >> 20;
                break (format!("the memory limit of {size} MiB was reached"), "raise --memory");
            }
            Some((Message::Noise(text), _)) => noise += &text,
            Some(_) => {}
            None => match worker.wait() {
                // The terminal sends Ctrl-C to the worker too.
                Ok(end) if end.signal() == Some(signal_hook::consts::SIGINT) => {
                    return Ending::Interrupted;
                }
                Ok(end) if ran_out_of_memory(end, &noise) => {
                    let what = "the worker ran out of memory, or was killed";
                    break (what.into(), "allow it more memory");
                }
                _ => {
                    let what =
                        format!("internal error, please report it: the worker ended while {stage}");
                    let failure = Failure::from(&Diagnostic::new(what).help(noise.trim()));
                    return Ending::Failed(Status::Bug, failure);
                }
            },
        }
    };
    let limit = Diagnostic::new(format!("{what} while {stage}")).help(remedy);
    Ending::Failed(Status::Limit, Failure::from(&limit))
}
