//! The editor's side of the protocol.

use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

use crate::support::*;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Session {
    pub server: Child,
    inbox: Receiver<Value>,
    /// All that the server has said.
    pub heard: Vec<Value>,
    requests: i32,
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

/// The position at which `word` first stands in `text`.
pub fn position(text: &str, word: &str) -> Value {
    let before = &text[..text.find(word).unwrap()];
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": column})
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(column));
    start + String::from_utf16(&units).unwrap().len()
}

pub fn slice<'t>(text: &'t str, range: &Value) -> &'t str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

/// The text after a list of edits, whose ranges are all in the old text.
pub fn edited(text: &str, edits: &Value) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for edit in edits.as_array().unwrap() {
        new += &text[copied..offset(text, &edit["range"]["start"])];
        new += edit["newText"].as_str().unwrap();
        copied = offset(text, &edit["range"]["end"]);
    }
    new + &text[copied..]
}

impl Session {
    pub fn start(settings: Value) -> Session {
        Session::with(json!({"capabilities": {}, "initializationOptions": settings}))
    }

    pub fn with(initialization: Value) -> Session {
        let mut command = command(PROGRAM, &["lsp", "--stdio"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            while let Some(message) = Message::read(&mut output).unwrap() {
                let _ = sender.send(json!(message));
            }
        });
        let mut session = Session { server, inbox, heard: Vec::new(), requests: 0 };
        session.ask("initialize", initialization);
        session.tell("initialized", json!({}));
        session
    }

    pub fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The next message that fits.
    #[track_caller]
    pub fn wait(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            let Ok(message) = self.inbox.recv_timeout(PATIENCE) else {
                panic!("{:#?}", self.heard)
            };
            self.heard.push(message.clone());
            if fits(&message) {
                return message;
            }
        }
    }

    /// The whole response.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn ask_at(&mut self, method: &str, uri: &str, position: Value) -> Value {
        let params = json!({"textDocument": {"uri": uri}, "position": position});
        self.ask(&format!("textDocument/{method}"), params)["result"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let language = uri.rsplit('.').next().unwrap();
        let document = json!({"uri": uri, "languageId": language, "version": 0, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, uri: &str, version: i32, text: &str) {
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.tell("textDocument/didChange", params);
    }

    /// The diagnostics of this version, once the server has nothing more to do for it.
    #[track_caller]
    pub fn settled(&mut self, uri: &str, version: i32) -> Vec<Value> {
        let is_about =
            |one: &Value| one["params"]["uri"] == uri && one["params"]["version"] == version;
        self.wait(|one| is_about(one) && one["params"]["busy"] == false);
        let last =
            self.heard.iter().rfind(|one| is_about(one) && one["params"]["diagnostics"].is_array());
        last.unwrap()["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The process numbers of its workers.
    pub fn workers(&self) -> Vec<String> {
        let parent = self.server.id().to_string();
        let is_child = |number: &String| {
            let status =
                std::fs::read_to_string(format!("/proc/{number}/stat")).unwrap_or_default();
            status.rsplit(") ").next().unwrap().split(' ').nth(1) == Some(&parent)
        };
        let all = std::fs::read_dir("/proc").unwrap().flatten();
        all.map(|entry| entry.file_name().display().to_string()).filter(is_child).collect()
    }
}
