//! `presume lsp`, a language server over standard input and output. `docs/editors.md` describes it.
//!
//! The server only keeps texts and answers from what it has been told. Each version of a document
//! gets a worker process, which reads it at once, solves it after a pause, and is killed by the next
//! keystroke.

mod answers;
mod client;
mod document;
mod facts;
mod places;
mod server;
mod settings;
mod worker;

use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Sender};
use std::time::Instant;

use anyhow::Result;

pub use worker::run as run_worker;

use super::args::Cli;
use super::message::{Message, Status};
use server::Server;
use settings::Settings;

enum Event {
    FromEditor(lsp_server::Message),
    /// The editor sent something that is not a message of the protocol.
    Garbled,
    EditorLeft,
    /// From the worker with this number. `None` when it has ended.
    FromWorker(u64, Option<(Message, Vec<u8>)>),
}

/// Serves until the editor says `exit` or goes away. No worker outlives the call.
pub fn run(cli: &Cli) -> Result<Status> {
    let (inbox, events) = mpsc::channel();
    let mut server = Server::new(Settings::from_flags(&cli.common)?, inbox.clone());
    std::thread::Builder::new().spawn(move || listen(&inbox))?;
    loop {
        let patience = server.next_alarm().saturating_duration_since(Instant::now());
        if let Ok(event) = events.recv_timeout(patience) {
            server.handle(event);
        }
        server.keep_time();
        if let Some(status) = server.exit_status() {
            return Ok(status);
        }
    }
}

fn listen(inbox: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        let event = match lsp_server::Message::read(&mut input) {
            Ok(Some(message)) => Event::FromEditor(message),
            Err(error) if error.kind() == ErrorKind::InvalidData => Event::Garbled,
            Ok(None) | Err(_) => return drop(inbox.send(Event::EditorLeft)),
        };
        if inbox.send(event).is_err() {
            return;
        }
    }
}
