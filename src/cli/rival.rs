//! A second worker, which asks the other back end for the verdict while a core is idle.
//!
//! Both workers write the same report, so it does not matter who wins. Its failures are never told.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::args::Cli;
use super::process::{Post, Process};
use super::task::Task;

/// Most verdicts take less than a second worker needs to start.
const HEAD_START: Duration = Duration::from_millis(8);

pub enum Rival {
    Absent,
    Due(Task, Instant),
    Running { _process: Process },
}

impl Rival {
    pub fn after_head_start(task: Task) -> Rival {
        Rival::Due(task, Instant::now() + HEAD_START)
    }

    /// Starts it if it is due and has a core, or if the first worker has given up.
    pub fn start(&mut self, cli: &Cli, inbox: &Sender<Post>, is_alone: bool) {
        let Rival::Due(task, time) = self else { return };
        if is_alone || *time <= Instant::now() {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            if !is_alone && cores < 2 * cli.common.jobs.map_or(1, usize::from) {
                return *time += Duration::from_secs(u32::MAX.into());
            }
            let started = Process::spawn(cli, task, inbox.clone());
            *self = started.map_or(Rival::Absent, |_process| Rival::Running { _process });
        }
    }

    /// How long it can be left alone.
    pub fn patience(&self) -> Duration {
        match self {
            Rival::Due(_, time) => time.saturating_duration_since(Instant::now()),
            Rival::Absent | Rival::Running { .. } => Duration::MAX,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self, Rival::Running { .. })
    }
}
