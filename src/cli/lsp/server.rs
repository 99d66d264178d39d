//! The protocol's life cycle, and which document's worker runs when.

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{
    Cancel, DidChangeConfiguration, DidChangeTextDocument, DidChangeWatchedFiles,
    DidCloseTextDocument, DidOpenTextDocument, Exit, Initialized, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{Initialize, Request as _, Shutdown};
use lsp_types::{
    CodeActionKind, DidChangeTextDocumentParams, DidChangeWatchedFilesParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, PublishDiagnosticsParams,
    TextDocumentSyncKind, Uri,
};
use serde_json::{Value, from_value, json};

use super::answers::Question;
use super::client::Client;
use super::document::Document;
use super::facts::Order;
use super::settings::Settings;
use super::{Event, places};
use crate::cli::message::Status;

/// How often the server looks whether the editor's process still exists.
const HEARTBEAT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub struct Server {
    client: Client,
    phase: Phase,
    is_dismissed: bool,
    settings: Settings,
    documents: Vec<Document>,
    /// Requests whose answers a worker is about to find.
    waiting: Vec<(RequestId, Uri, Question)>,
    workers_started: u64,
    inbox: Sender<Event>,
}

fn introduction() -> Value {
    json!({
        "serverInfo": {"name": "presume", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::FULL},
            "codeActionProvider": {"codeActionKinds": [CodeActionKind::QUICKFIX]},
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": {},
        },
    })
}

impl Server {
    pub fn new(settings: Settings, inbox: Sender<Event>) -> Server {
        Server {
            client: Client::default(),
            phase: Phase::Starting,
            is_dismissed: false,
            settings,
            documents: Vec::new(),
            waiting: Vec::new(),
            workers_started: 0,
            inbox,
        }
    }

    /// `None` while it has to go on. The protocol asks for 1 if no `shutdown` came first.
    pub fn exit_status(&self) -> Option<Status> {
        let status = if self.phase == Phase::ShutDown { Status::Success } else { Status::Negative };
        (self.is_dismissed || self.client.is_gone()).then_some(status)
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::FromEditor(Message::Request(request)) => self.on_request(request),
            Event::FromEditor(Message::Notification(Notification { method, params })) => {
                let uri = params["textDocument"]["uri"].clone();
                if let Err(error) = self.on_notification(&method, params) {
                    let is_meant = |document: &Document| uri == document.uri.as_str();
                    self.lose_track(is_meant, &format!("`{method}` could not be read ({error})"));
                }
            }
            Event::FromEditor(Message::Response(_)) => {}
            Event::Garbled => {
                self.lose_track(|_| true, "a message from the editor could not be read")
            }
            Event::EditorLeft => self.is_dismissed = true,
            Event::FromWorker(number, post) => {
                if let Some(document) = self.documents.iter_mut().find(|one| one.has_worker(number))
                {
                    document.hear(post, &self.client);
                }
            }
        }
    }

    /// The lost message may have been a change, so no fix that is known can be trusted.
    fn lose_track(&mut self, is_affected: impl Fn(&Document) -> bool, why: &str) {
        self.documents.iter_mut().filter(|one| is_affected(one)).for_each(Document::forget);
        self.client.warn(why);
    }

    fn has_free_slot(&self) -> bool {
        self.documents.iter().filter(|one| one.is_solving()).count() < self.settings.jobs
    }

    /// When [`Server::keep_time`] next has something to do.
    pub fn next_alarm(&self) -> Instant {
        let has_free_slot = self.has_free_slot();
        let alarm = |one: &Document| one.deadline().or(one.quiet_at().filter(|_| has_free_slot));
        self.documents.iter().filter_map(alarm).fold(Instant::now() + HEARTBEAT, Instant::min)
    }

    /// Ends overdue work, starts what is due, and answers the requests that need wait no longer.
    pub fn keep_time(&mut self) {
        self.documents.iter_mut().for_each(|document| document.keep_deadline(&self.client));
        while self.has_free_slot() {
            let is_due =
                |one: &&mut Document| one.quiet_at().is_some_and(|time| time <= Instant::now());
            // The document that was changed last is the one that the user looks at.
            match self.documents.iter_mut().filter(is_due).max_by_key(|one| one.quiet_at()) {
                Some(document) => document.solve(),
                None => break,
            }
        }
        for (id, uri, question) in std::mem::take(&mut self.waiting) {
            match self.documents.iter().find(|document| document.uri == uri) {
                Some(document) if question.must_wait_for(document) => {
                    self.waiting.push((id, uri, question))
                }
                Some(document) => self.client.answer(id, question.answer(document, &self.client)),
                None => self.client.answer(id, Value::Null),
            }
        }
    }

    fn on_request(&mut self, Request { id, method, params }: Request) {
        match (self.phase, method.as_str()) {
            (Phase::Starting, Initialize::METHOD) => {
                (self.client, self.phase) = (Client::new(&params), Phase::Serving);
                self.client.answer(id, introduction());
                self.configure(&params["initializationOptions"]);
            }
            (Phase::Starting, _) => {
                self.client.refuse(id, ErrorCode::ServerNotInitialized, "`initialize` comes first");
            }
            (Phase::ShutDown, _) | (_, Initialize::METHOD) => {
                self.client.refuse(
                    id,
                    ErrorCode::InvalidRequest,
                    "it is too late for this request",
                );
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                self.documents.clear();
                self.keep_time();
                self.client.answer(id, Value::Null);
            }
            (Phase::Serving, _) => match Question::parse(&method, params) {
                Some(Ok((uri, question))) => self.waiting.push((id, uri, question)),
                Some(Err(error)) => {
                    self.client.refuse(id, ErrorCode::InvalidParams, &error.to_string())
                }
                None => {
                    self.client.refuse(id, ErrorCode::MethodNotFound, "presume has no such method")
                }
            },
        }
    }

    fn on_notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            Exit::METHOD => self.is_dismissed = true,
            _ if self.phase != Phase::Serving => {}
            Initialized::METHOD => self.client.watch_imports(),
            Cancel::METHOD => {
                let cancelled = |asked: &mut (RequestId, _, _)| json!(asked.0) == params["id"];
                for (id, ..) in self.waiting.extract_if(.., cancelled) {
                    self.client.refuse(id, ErrorCode::RequestCanceled, "cancelled");
                }
            }
            DidOpenTextDocument::METHOD => {
                let item = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let uri = item.uri.clone();
                self.documents.retain(|document| document.uri != uri);
                self.documents.push(Document::new(item));
                self.changed(&uri);
            }
            DidChangeTextDocument::METHOD => {
                let change: DidChangeTextDocumentParams = from_value(params)?;
                let (uri, version) = (change.text_document.uri, change.text_document.version);
                if let Some(document) = self.documents.iter_mut().find(|one| one.uri == uri) {
                    document.edit(version, change.content_changes);
                    self.changed(&uri);
                }
            }
            DidCloseTextDocument::METHOD => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.documents.retain(|document| document.uri != uri);
                self.changed(&uri);
                self.client.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                    uri,
                    Vec::new(),
                    None,
                ));
            }
            DidChangeWatchedFiles::METHOD => {
                for file in from_value::<DidChangeWatchedFilesParams>(params)?.changes {
                    // An open document is read from the editor, whatever the disk holds.
                    if self.documents.iter().all(|document| document.uri != file.uri) {
                        self.changed(&file.uri);
                    }
                }
            }
            DidChangeConfiguration::METHOD => self.configure(&params["settings"]),
            _ => {}
        }
        Ok(())
    }

    fn configure(&mut self, given: &Value) {
        let before = self.settings;
        self.settings.update(given).iter().for_each(|complaint| self.client.warn(complaint));
        if self.settings != before {
            (0..self.documents.len()).for_each(|index| self.restart(index));
        }
    }

    /// Starts over with this document, if it is open, and with each one that imports it.
    fn changed(&mut self, uri: &Uri) {
        // These requests name places in a text that is gone.
        for (id, ..) in self.waiting.extract_if(.., |asked| asked.1 == *uri) {
            self.client.answer(id, Value::Null);
        }
        let path = places::path(uri);
        for index in 0..self.documents.len() {
            let document = &self.documents[index];
            if document.uri == *uri || path.as_ref().is_some_and(|path| document.may_import(path)) {
                self.restart(index);
            }
        }
    }

    fn restart(&mut self, index: usize) {
        let document = &self.documents[index];
        let others = self.documents.iter().filter(|other| other.uri != document.uri);
        let order = Order {
            document: document.text(),
            language: document.language.clone(),
            others: others.filter(|_| document.can_import()).map(Document::text).collect(),
            settings: self.settings,
        };
        self.workers_started += 1;
        self.documents[index].restart(
            self.workers_started,
            &order,
            self.inbox.clone(),
            &self.client,
        );
    }
}
