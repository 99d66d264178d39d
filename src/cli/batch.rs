//! Several inputs, each in a worker of its own, with one row each in the order given.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use anyhow::Result;
use serde_json::{Value, json};

use super::args::{Cli, Format};
use super::display::Display;
use super::message::Status;
use super::output;
use super::supervisor::{self, Outcome};
use super::task::Task;
use crate::report::json::{envelope, joined};
use crate::spec::printable;

pub fn run(cli: &Cli, tasks: &[Task], display: &Display) -> Result<Status> {
    let (next, (sender, outcomes)) = (AtomicUsize::new(0), mpsc::channel());
    let work = |sender: mpsc::Sender<(usize, Result<Outcome>)>| {
        let mut indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < tasks.len());
        let _ = indices.try_for_each(|index| {
            sender.send((index, supervisor::run(cli, &tasks[index], display)))
        });
    };
    std::thread::scope(|scope| {
        for sender in vec![sender; cli.common.jobs.map_or(1, usize::from).min(tasks.len())] {
            scope.spawn(|| work(sender));
        }
        let (mut waiting, mut written, mut status, mut rows) =
            (BTreeMap::new(), 0, Status::Success, String::new());
        for (index, outcome) in outcomes {
            waiting.insert(index, outcome?);
            while let Some(outcome) = waiting.remove(&written) {
                status = status.max(outcome.status);
                let row = row(cli.format(), &tasks[written].name, outcome) + "\n";
                written += 1;
                if cli.common.output.is_some() {
                    rows += &row;
                } else if !display.suspend(|| output::write(None, row.as_bytes()))? {
                    // Nobody reads on. The workers that are still busy end with this process.
                    std::process::exit(status as i32);
                }
            }
        }
        output::write(cli.common.output.as_deref(), rows.as_bytes())?;
        Ok(status)
    })
}

fn row(format: Format, name: &str, outcome: Outcome) -> String {
    let report = outcome.report.map(|report| String::from_utf8_lossy(&report).into_owned());
    let kind = match outcome.status {
        Status::Limit => "limit",
        Status::Bug => "bug",
        _ => "error",
    };
    match (format, outcome.failure) {
        (Format::Json, None) => report.unwrap_or_default(),
        (Format::Json, Some(failure)) => {
            let partial = report.and_then(|report| serde_json::from_str::<Value>(&report).ok());
            let failure = json!({"error": {"kind": kind, "message": failure.summary}});
            joined(partial.unwrap_or_else(|| envelope(name, json!({}))), failure).to_string()
        }
        (_, None) => format!("{}\t{}", printable(name), report.unwrap_or_default()),
        (_, Some(failure)) => {
            let partial = report.map(|report| format!("\tpartial: {report}")).unwrap_or_default();
            format!(
                "{}\t{}\t{}{partial}",
                printable(name),
                kind.to_uppercase(),
                printable(&failure.summary)
            )
        }
    }
}
