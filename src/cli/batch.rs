//! Several inputs, each in a worker of its own, with one row each in the order given, or in one SARIF log.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use anyhow::Result;
use serde_json::{Value, json};

use super::args::{Cli, Format};
use super::display::Display;
use super::message::Status;
use super::output::{self, Destination};
use super::supervisor::{self, Outcome};
use super::task::Task;
use crate::report::json::{envelope, joined};
use crate::report::sarif;
use crate::spec::printable;

pub fn run(
    cli: &Cli,
    tasks: &[Task],
    display: &Display,
    destination: &mut Destination,
) -> Result<Status> {
    let (next, (sender, outcomes)) = (AtomicUsize::new(0), mpsc::channel());
    let work = |sender: mpsc::Sender<(usize, Result<Outcome>)>| {
        let mut indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < tasks.len());
        indices.all(|index| {
            sender.send((index, supervisor::run(cli, &tasks[index], display, &mut |_| {}))).is_ok()
        });
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = cli.common.jobs.map_or(1, usize::from).min(tasks.len()).min(cores);
    std::thread::scope(|scope| {
        for sender in vec![sender; jobs] {
            scope.spawn(|| work(sender));
        }
        let (mut waiting, mut written, mut status, mut rows) =
            (BTreeMap::new(), 0, Status::Success, String::new());
        let (mut results, mut failures) = (Vec::new(), Vec::new());
        for (index, outcome) in outcomes {
            waiting.insert(index, outcome?);
            while let Some(outcome) = waiting.remove(&written) {
                status = status.max(outcome.status);
                let name = &tasks[written].name;
                written += 1;
                if cli.format() == Format::Sarif {
                    let own = outcome
                        .report
                        .and_then(|own| serde_json::from_slice::<Vec<Value>>(&own).ok());
                    results.extend(own.unwrap_or_default());
                    failures.extend(outcome.failure.map(|failure| {
                        display.failure(outcome.status, &failure);
                        (name.clone(), failure.summary)
                    }));
                    continue;
                }
                let row = row(cli.format(), name, outcome) + "\n";
                if cli.common.output.is_some() {
                    rows += &row;
                } else if !display.suspend(|| output::print(row.as_bytes()))? {
                    // Nobody reads on. The workers that are still busy end with this process.
                    std::process::exit(status as i32);
                }
            }
        }
        if cli.format() == Format::Sarif {
            rows = sarif::log(results, &failures);
        }
        destination.write(rows.as_bytes())?;
        Ok(status)
    })
}

fn row(format: Format, name: &str, outcome: Outcome) -> String {
    let report = outcome.report.map(|report| String::from_utf8_lossy(&report).into_owned());
    let kind = match outcome.status {
        Status::Limit => "LIMIT",
        Status::Bug => "BUG",
        _ => "ERROR",
    };
    match (format, outcome.failure) {
        (Format::Json, None) => report.unwrap_or_default(),
        (Format::Json, Some(failure)) => {
            let partial = report.and_then(|report| serde_json::from_str::<Value>(&report).ok());
            joined(
                partial.unwrap_or_else(|| envelope(name, json!({}))),
                failure.json(outcome.status),
            )
            .to_string()
        }
        (_, None) => format!("{}\t{}", printable(name), report.unwrap_or_default()),
        (_, Some(failure)) => {
            let partial = report.map(|report| format!("\tpartial: {report}")).unwrap_or_default();
            format!("{}\t{}\t{}{partial}", printable(name), kind, printable(&failure.summary))
        }
    }
}
