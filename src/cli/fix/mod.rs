//! `presume fix`, which mends a file in a dialogue, one conflict at a time.
//!
//! This process keeps the versions of the text, talks to the user, and writes. All reading and
//! solving is done by workers, each of which gets one text and one request.

mod command;
mod draft;
mod facts;
mod job;
mod search;
mod session;
mod terminal;
mod worker;

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, ensure};

pub use worker::run as run_worker;

use super::args::Cli;
use super::display::Display;
use super::message::{Failure, Status};
use crate::spec::{Diagnostic, Error};
use draft::Draft;
use session::Session;

pub fn run(cli: &Cli, file: &Path, display: &Display) -> Result<Status> {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        let refusal = Diagnostic::new("`presume fix` asks questions, so it needs a terminal").help(
            "in a script, `presume FILE` lists the choices, and `presume FILE --repair 1a,2b --format source -o FILE` makes them",
        );
        display.failure(Status::BadInput, &Failure::from(&refusal));
        return Ok(Status::BadInput);
    }
    ensure!(
        file.as_os_str() != "-" && (file.is_file() || !file.exists()),
        "`presume fix` needs an ordinary file, and {} is not one",
        file.display()
    );
    match Draft::open(cli, file).map_err(anyhow::Error::downcast) {
        Ok(draft) => Session::new(cli, display, draft)?.run(),
        Err(Ok(Error::Input(fault))) => {
            display.failure(Status::BadInput, &Failure::from(&fault));
            Ok(Status::BadInput)
        }
        Err(Ok(other)) => Err(other.into()),
        Err(Err(other)) => Err(other),
    }
}
