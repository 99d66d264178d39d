//! The editor: what it can do, and how to reach it.

use std::cell::Cell;
use std::io;

use lsp_server::{ErrorCode, Message, Request, RequestId, Response};
use lsp_types::notification::{DidChangeWatchedFiles, Notification, ShowMessage};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{MarkupContent, MarkupKind, MessageType, ShowMessageParams};
use rustix::process::{Pid, test_kill_process};
use serde_json::{Value, json};

use crate::report::editor::Block;

#[derive(Default)]
pub struct Client {
    /// Editors differ in what they send here, so only the fields that matter are looked at.
    capabilities: Value,
    process: Option<Pid>,
    has_closed_output: Cell<bool>,
}

fn exists(process: Pid) -> bool {
    test_kill_process(process) != Err(rustix::io::Errno::SRCH)
}

impl Client {
    /// From the parameters of `initialize`.
    pub fn new(params: &Value) -> Client {
        let number = params["processId"].as_u64().and_then(|number| i32::try_from(number).ok());
        // From inside a container, the editor's process cannot be seen at all.
        let process = number.and_then(Pid::from_raw).filter(|&process| exists(process));
        Client { capabilities: params["capabilities"].clone(), process, ..Client::default() }
    }

    pub fn is_gone(&self) -> bool {
        self.has_closed_output.get() || self.process.is_some_and(|process| !exists(process))
    }

    pub fn nests_symbols(&self) -> bool {
        self.capabilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
            == true
    }

    fn send(&self, message: impl Into<Message>) {
        if message.into().write(&mut io::stdout().lock()).is_err() {
            self.has_closed_output.set(true);
        }
    }

    pub fn answer(&self, id: RequestId, result: Value) {
        self.send(Response::new_ok(id, result));
    }

    pub fn refuse(&self, id: RequestId, code: ErrorCode, why: &str) {
        self.send(Response::new_err(id, code as i32, why.into()));
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        self.send(lsp_server::Notification::new(N::METHOD.into(), params));
    }

    pub fn warn(&self, message: &str) {
        let message = format!("presume: {message}");
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }

    /// Asks to be told when a file that could be imported changes on the disk.
    pub fn watch_imports(&self) {
        if self.capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
            let options = json!({"watchers": [{"globPattern": "**/*.spectra"}]});
            let method = DidChangeWatchedFiles::METHOD;
            let wanted = json!({"id": "imports", "method": method, "registerOptions": options});
            let params = json!({"registrations": [wanted]});
            self.send(Request::new(0.into(), RegisterCapability::METHOD.into(), params));
        }
    }

    /// The blocks as Markdown if the editor takes that. `language` colours the code.
    pub fn markup(&self, blocks: &[Block], language: &str) -> MarkupContent {
        let formats = self.capabilities["textDocument"]["hover"]["contentFormat"].as_array();
        let is_markdown = formats.is_some_and(|formats| formats.contains(&"markdown".into()));
        let text = |block: &Block| match block {
            Block::Prose(text) if is_markdown => escaped(text),
            Block::Code(text) if is_markdown => fenced(text, language),
            Block::Table(text) if is_markdown => fenced(text, "text"),
            Block::Prose(text) | Block::Code(text) | Block::Table(text) => text.trim_end().into(),
        };
        MarkupContent {
            kind: if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
            value: Vec::from_iter(blocks.iter().map(text)).join("\n\n"),
        }
    }
}

/// Markdown that shows as the text, in which a user's name can be neither a link nor a tag.
/// Formulas in backticks stay code, and the items of a list stay items.
fn escaped(text: &str) -> String {
    let line = |line: &str| {
        let is_paired = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
        let (mut markdown, mut is_code, mut last) = (String::new(), false, ' ');
        for c in line.chars() {
            is_code ^= is_paired && c == '`';
            // An underscore after a letter or digit starts no emphasis.
            let is_special = match c {
                '`' => !is_paired,
                '_' => !last.is_alphanumeric(),
                _ => "\\*[]<>&#~|$".contains(c),
            };
            markdown.extend((is_special && !is_code).then_some('\\').into_iter().chain([c]));
            last = c;
        }
        markdown
    };
    Vec::from_iter(text.lines().map(line)).join("\n")
}

fn fenced(text: &str, language: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    let language = language.replace(|c: char| !c.is_ascii_alphanumeric(), "");
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

#[test]
fn a_users_text_stays_text_in_markdown() {
    assert_eq!(escaped("[a](b) <i> _c_d `r[0] < 1`"), r"\[a\](b) \<i\> \_c_d `r[0] < 1`");
    assert_eq!(escaped("`a <b>"), r"\`a \<b\>");
    assert_eq!(fenced("a\n```\n", "x y"), "````xy\na\n```\n````");
}
