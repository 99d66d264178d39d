//! The process that does the work for one input.

use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use annotate_snippets::Renderer;

use super::args::Cli;
use super::commands::Job;
use super::message::Message;
use super::task::Task;
use crate::api::Specification;
use crate::guard::guarded;
use crate::progress::{Event, Progress};
use crate::read::{self, Input};
use crate::spec::{Diagnostic, Error};

/// What a rival may use where there is no limit.
const RIVAL_MEMORY: usize = 2 << 30;

pub fn run(cli: &Cli) -> ExitCode {
    crate::spot::explain_crashes_without_memory();
    let progress = sparing_progress();
    let worked = guarded(|| {
        progress.stage("reading");
        let mut task = receive_task()?;
        let (memory, is_rival) = (cli.common.memory, task.is_rival);
        let memory =
            if is_rival { Some(memory.map_or(RIVAL_MEMORY, |all| all / 2)) } else { memory };
        std::thread::Builder::new()
            .spawn(move || watch(memory))
            .map_err(|error| Error::Limit(format!("cannot start a thread: {error}")))?;
        let trace = task.trace.take();
        let job = Job { cli, file: task.name.clone(), is_row: task.is_row, progress, trace };
        let (source, format, options) = task.load(cli)?;
        match read::read(&source, format, &options)? {
            Input::Game(game) => job.on_game(&game),
            Input::Specification(spec) => {
                const MOST_WARNINGS: usize = 20;
                let shown = spec.warnings.iter().take(if is_rival { 0 } else { MOST_WARNINGS });
                shown.for_each(|warning| {
                    Message::Remark(warning.render(&Renderer::styled())).send(&[])
                });
                let specification =
                    Specification::new(spec, format, &options).with_backend(cli.common.engine());
                let specification = specification.for_one_job(job.progress.clone());
                if is_rival {
                    job.as_rival(specification)
                } else {
                    job.offer_contest(&specification);
                    job.on_specification(&specification)
                }
            }
        }
    });
    if let Err(error) = worked {
        Message::from(error).send(&[]);
    }
    ExitCode::SUCCESS
}

/// A search makes thousands of counts. The parent gets a few each second, and the last of each stage.
pub fn sparing_progress() -> Progress {
    const PAUSE: Duration = Duration::from_millis(50);
    let state = Mutex::new((None::<Instant>, None));
    Progress::new(move |event| {
        let (last_sent, held) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
        let is_stage = matches!(event, Event::Stage(_));
        if !is_stage && last_sent.is_some_and(|time| time.elapsed() < PAUSE) {
            return *held = Some(event);
        }
        let earlier = held.take().filter(|_| is_stage);
        earlier.into_iter().chain([event]).for_each(|event| Message::Progress(event).send(&[]));
        *last_sent = (!is_stage).then(Instant::now);
    })
}

fn receive_task() -> Result<Task, Error> {
    let line = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    serde_json::from_str(&line)
        .map_err(|_| Diagnostic::new("--worker is for presume's own use").into())
}

/// Reports when memory is over the limit, and ends the process when its parent has ended.
pub fn watch(memory: Option<usize>) {
    let used = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
    #[cfg(unix)]
    let parent = std::os::unix::process::parent_id();
    let mut is_past_half = false;
    loop {
        match memory.map(|limit| (used(), limit)) {
            Some((used, limit)) if used > limit => Message::OverMemory.send(&[]),
            Some((used, limit)) if used > limit / 2 && !is_past_half => {
                is_past_half = true;
                Message::HalfMemory.send(&[]);
            }
            _ => {}
        }
        #[cfg(unix)]
        if std::os::unix::process::parent_id() != parent {
            signal_hook::low_level::exit(0);
        }
        std::thread::sleep(Duration::from_millis(if memory.is_some() { 2 } else { 20 }));
    }
}
