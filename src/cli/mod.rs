//! The command line. Only this folder prints or exits.
//!
//! Spot cannot be interrupted and can abort, so the program runs a copy of itself as a worker for
//! each input. The first process only watches the limits and writes the results.

mod args;
mod batch;
mod commands;
mod control;
mod display;
mod fix;
mod lsp;
mod message;
mod output;
mod process;
mod rival;
mod save;
mod selection;
mod spare;
mod supervisor;
mod task;
mod worker;

use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use crate::report::text::PARTIAL;
use crate::spec::Error;
use args::{Cli, Command, Format};
use display::Display;
use message::{Failure, Status};
use output::Destination;
use task::Task;

/// Runs the program.
pub fn main() -> ExitCode {
    let cli = Cli::from_command_line();
    if cli.worker {
        return match cli.command {
            Some(Command::Fix { .. }) => fix::run_worker(&cli),
            Some(Command::Lsp { .. }) => lsp::run_worker(&cli),
            _ => worker::run(&cli),
        };
    }
    let display = Display::new(&cli.common);
    let status = run(&cli, &display).unwrap_or_else(|error| {
        display.error(&format!("{error:#}"));
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn run(cli: &Cli, display: &Display) -> Result<Status> {
    if let Some(length) = cli.save {
        output::print(save::run(cli, length).to_string().as_bytes())?;
        return Ok(Status::Success);
    }
    if let Some(Command::Fix { file }) = &cli.command {
        return fix::run(cli, file, display);
    }
    let mut destination = Destination::open(cli.common.output.as_deref())?;
    let mut generated = Vec::new();
    match &cli.command {
        Some(Command::Completions { shell }) => {
            clap_complete::generate(*shell, &mut Cli::command(), "presume", &mut generated)
        }
        Some(Command::Lsp { .. }) => return lsp::run(cli),
        Some(Command::Man) => clap_mangen::Man::new(Cli::described()).render(&mut generated)?,
        _ => {
            return match task::all(cli) {
                Ok(tasks) => {
                    spare::inputs(cli, &tasks, &destination)?;
                    if tasks[0].is_row {
                        batch::run(cli, &tasks, display, &mut destination)
                    } else {
                        run_one(cli, &tasks[0], display, &mut destination)
                    }
                }
                Err(Error::Input(fault)) => {
                    display.failure(Status::BadInput, &Failure::from(&fault));
                    Ok(Status::BadInput)
                }
                Err(error) => Err(error.into()),
            };
        }
    }
    destination.write(&generated)?;
    Ok(Status::Success)
}

fn run_one(
    cli: &Cli,
    task: &Task,
    display: &Display,
    destination: &mut Destination,
) -> Result<Status> {
    // Each part of a text report is printed as soon as it is known.
    let (is_streamed, mut shown) =
        (cli.format() == Format::Text && cli.common.output.is_none(), Vec::new());
    let outcome = supervisor::run(cli, task, display, &mut |partial| {
        let end = partial.windows(PARTIAL.len()).position(|text| text == PARTIAL.as_bytes());
        let settled =
            end.filter(|_| is_streamed).and_then(|end| partial[..end].strip_prefix(&*shown));
        if let Some(new) = settled.filter(|new| !new.is_empty()) {
            let _ = display.suspend(|| output::print(new));
            shown.extend(new);
        }
    })?;
    let is_prose = matches!(cli.format(), Format::Text | Format::Json);
    let rest =
        outcome.report.as_deref().map(|report| report.strip_prefix(&*shown).unwrap_or(report));
    match (rest, &outcome.failure) {
        (Some(report), None)
            if matches!(cli.command, Some(Command::Synthesize(_) | Command::Simulate(_))) =>
        {
            let has_file = cli.common.output.as_ref().is_some_and(|path| path.as_os_str() != "-");
            control::deliver(cli.format(), outcome.status, report, has_file.then_some(destination))?
        }
        (Some(report), None) => drop(destination.write(report)?),
        // A partial report must not replace a whole one in a file, or pass for TLSF or HOA in a pipe.
        (Some(partial), Some(_)) if is_prose => drop(output::print(partial)?),
        (Some(partial), Some(_)) => display.raw(&String::from_utf8_lossy(partial)),
        (None, _) => {}
    }
    if let Some(failure) = &outcome.failure {
        display.failure(outcome.status, failure);
    }
    Ok(outcome.status)
}
