//! An open document, its worker, and what that has found.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ChildStdin;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use lsp_types::notification::{Notification, PublishDiagnostics};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams, TextDocumentContentChangeEvent,
    TextDocumentItem, Uri,
};
use serde_json::{Value, json};

use super::client::Client;
use super::facts::{Facts, Order, Text, Update};
use super::settings::Settings;
use super::worker::diagnostic;
use super::{Event, places};
use crate::cli::message::Message;
use crate::cli::process::{Process, ran_out_of_memory};
use crate::read::real_path;
use crate::spec::Source;

pub struct Document {
    pub uri: Uri,
    pub language: String,
    pub source: Arc<Source>,
    pub facts: Facts,
    version: i32,
    worker: Option<Worker>,
    /// The messages about reading that the editor shows now.
    shown: Vec<String>,
    /// The last failure that the user was interrupted for. It is not repeated at each keystroke.
    told: Option<String>,
}

struct Worker {
    number: u64,
    process: Process,
    input: ChildStdin,
    stage: Stage,
    /// When the pause ends, and the solving may begin.
    quiet_at: Instant,
    settings: Settings,
    /// What it wrote that is no message, such as its last words.
    noise: String,
}

/// A stage that works has a deadline.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Reading(Instant),
    Pausing,
    Solving(Instant),
}

/// Tells a status bar whether a document without marks is realizable or still being solved.
enum StatusChanged {}

impl Notification for StatusChanged {
    type Params = Value;
    const METHOD: &'static str = "$/presume/status";
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Document {
        Document {
            source: Source::from_text(item.uri.as_str(), item.text),
            uri: item.uri,
            language: item.language_id,
            version: item.version,
            facts: Facts::default(),
            worker: None,
            shown: Vec::new(),
            told: None,
        }
    }

    pub fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        self.version = version;
        for change in changes {
            let text = match change.range {
                None => change.text,
                Some(range) => {
                    let [start, end] =
                        [range.start, range.end].map(|at| places::offset(&self.source, at));
                    [&self.source.text[..start], &change.text, &self.source.text[end.max(start)..]]
                        .concat()
                }
            };
            self.source = Source::from_text(&self.source.name, text);
        }
    }

    pub fn text(&self) -> Text {
        Text { uri: self.uri.clone(), text: self.source.text.clone() }
    }

    pub fn can_import(&self) -> bool {
        self.source.text.contains("import")
    }

    /// Whether it imports the file, directly or not, or has not been read far enough to tell.
    pub fn may_import(&self, file: &Path) -> bool {
        let Some(names) = &self.facts.names else { return self.can_import() };
        let targets = names.iter().filter_map(|name| places::path(name.target.as_ref()?));
        targets.map(|path| real_path(&path)).collect::<Vec<PathBuf>>().contains(&real_path(file))
    }

    /// Kills the worker, and forgets all that it found.
    pub fn forget(&mut self) {
        (self.worker, self.facts) = (None, Facts::default());
    }

    /// Gives the current text to a new worker, whose events will carry `number`.
    pub fn restart(&mut self, number: u64, order: &Order, inbox: Sender<Event>, client: &Client) {
        self.forget();
        let (now, settings) = (Instant::now(), order.settings);
        let started = || -> io::Result<Worker> {
            let deliver = move |message| inbox.send(Event::FromWorker(number, message)).is_ok();
            let (process, mut input) = Process::start(deliver)?;
            // If this write fails, the worker has ended, and its last words tell why.
            let _ = input.write_all((serde_json::to_string(order)? + "\n").as_bytes());
            let (stage, quiet_at) = (Stage::Reading(now + settings.timeout), now + settings.pause);
            Ok(Worker { number, process, input, stage, quiet_at, settings, noise: String::new() })
        };
        match started() {
            Ok(worker) => {
                self.worker = Some(worker);
                self.tell_status(client);
            }
            Err(error) => self.fail(&format!("a worker process could not start ({error})"), client),
        }
    }

    pub fn has_worker(&self, number: u64) -> bool {
        self.worker.as_ref().is_some_and(|worker| worker.number == number)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_some()
    }

    pub fn is_solving(&self) -> bool {
        self.worker.as_ref().is_some_and(|worker| matches!(worker.stage, Stage::Solving(_)))
    }

    /// When its pause ends, if it has been read and waits to be solved.
    pub fn quiet_at(&self) -> Option<Instant> {
        self.worker.as_ref().filter(|one| one.stage == Stage::Pausing).map(|one| one.quiet_at)
    }

    pub fn deadline(&self) -> Option<Instant> {
        match self.worker.as_ref()?.stage {
            Stage::Reading(deadline) | Stage::Solving(deadline) => Some(deadline),
            Stage::Pausing => None,
        }
    }

    pub fn solve(&mut self) {
        if let Some(worker) = &mut self.worker {
            worker.stage = Stage::Solving(Instant::now() + worker.settings.timeout);
            let _ = writeln!(worker.input);
        }
    }

    pub fn keep_deadline(&mut self, client: &Client) {
        let is_late = self.deadline().is_some_and(|deadline| deadline <= Instant::now());
        if let Some(worker) = self.worker.as_ref().filter(|_| is_late) {
            let seconds = worker.settings.timeout.as_secs_f64();
            self.fail(
                &format!("the time limit of {seconds} s (the setting `timeout`) was reached"),
                client,
            );
        }
    }

    pub fn hear(&mut self, post: Option<(Message, Vec<u8>)>, client: &Client) {
        let Some(worker) = &mut self.worker else { return };
        let why = match post {
            Some((Message::Partial, bytes)) => match serde_json::from_slice(&bytes) {
                Ok(update) => return self.learn(update, client),
                Err(error) => format!("the worker is another version of presume ({error})"),
            },
            Some((Message::Done(_), _)) => {
                (self.worker, self.told) = (None, None);
                return self.tell_status(client);
            }
            Some((Message::Noise(text), _)) => return worker.noise += &text,
            Some((Message::Failed(_, failure), _)) => failure.summary,
            Some((Message::Limit(what), _)) => what,
            Some((Message::OverMemory, _)) => {
                let size = worker.settings.memory >> 20;
                format!("the memory limit of {size} MiB (the setting `memory`) was reached")
            }
            Some(_) => return,
            None => match worker.process.wait() {
                Ok(ending) if !ran_out_of_memory(ending, &worker.noise) => {
                    let words = Vec::from_iter(worker.noise.trim().lines().take(2)).join(" ");
                    format!("the worker crashed ({ending}), which is a bug in presume. {words}")
                }
                _ => "the worker ran out of memory, or was killed".into(),
            },
        };
        self.fail(&why, client);
    }

    fn learn(&mut self, update: Update, client: &Client) {
        match update {
            Update::Names(names) => self.facts.names = Some(names),
            Update::Read(diagnostics) => {
                self.facts.reading = diagnostics;
                // Otherwise the old marks stay until the verdict, so that they do not flicker.
                if self.is_unreadable() || self.reading_messages() != self.shown {
                    self.publish(client);
                }
            }
            Update::Meanings(meanings) => {
                self.facts.meanings = Some(meanings);
                self.worker.iter_mut().for_each(|worker| worker.stage = Stage::Pausing);
            }
            Update::Problems { is_realizable, problems } => {
                let is_news = self.facts.is_realizable.replace(is_realizable).is_none();
                self.facts.problems = problems;
                self.publish(client);
                if is_news {
                    self.tell_status(client);
                }
            }
        }
    }

    /// Ends the work. What was established stays.
    fn fail(&mut self, why: &str, client: &Client) {
        let (severity, outcome) = match self.facts.is_realizable {
            None => (DiagnosticSeverity::WARNING, "There is no verdict"),
            Some(true) => (
                DiagnosticSeverity::INFORMATION,
                "The design is realizable, but its review is not complete",
            ),
            Some(false) => {
                (DiagnosticSeverity::INFORMATION, "There may be more conflicts or fixes")
            }
        };
        let message = format!("{outcome}: {}.", why.trim_end_matches([' ', '.']));
        let range = places::first_line(&self.source);
        self.facts.failure = Some(diagnostic(range, severity, "unfinished", message.clone()));
        self.worker = None;
        self.publish(client);
        if self.told.replace(message.clone()).as_ref() != Some(&message) {
            let path = places::path(&self.uri).unwrap_or_else(|| self.uri.as_str().into());
            client.warn(&format!("{}: {message}", path.file_name().unwrap_or_default().display()));
        }
        self.tell_status(client);
    }

    fn is_unreadable(&self) -> bool {
        self.facts.reading.iter().any(|one| one.severity == Some(DiagnosticSeverity::ERROR))
    }

    fn reading_messages(&self) -> Vec<String> {
        self.facts.reading.iter().map(|one| one.message.clone()).collect()
    }

    fn publish(&mut self, client: &Client) {
        let facts = &self.facts;
        let problems = facts.problems.iter().flat_map(|problem| &problem.diagnostics);
        let all: Vec<Diagnostic> =
            problems.chain(&facts.reading).chain(&facts.failure).cloned().collect();
        let params = PublishDiagnosticsParams::new(self.uri.clone(), all, Some(self.version));
        client.notify::<PublishDiagnostics>(params);
        self.shown = self.reading_messages();
    }

    fn tell_status(&self, client: &Client) {
        let verdict = match self.facts.is_realizable {
            Some(true) => Some("realizable"),
            Some(false) => Some("unrealizable"),
            None => self.is_unreadable().then_some("unreadable"),
        };
        let status = json!({"uri": self.uri, "version": self.version, "verdict": verdict, "busy": self.is_busy()});
        client.notify::<StatusChanged>(status);
    }
}
