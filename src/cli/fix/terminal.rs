//! Prompts, questions and diffs on the user's terminal.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anstyle::{AnsiColor, Style};
use anyhow::Result;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use similar::TextDiff;

use crate::cli::output;
use crate::spec::printable;

pub struct Terminal {
    editor: DefaultEditor,
    /// Set by a Ctrl-C that comes while no prompt is open.
    pub interrupt: Arc<AtomicBool>,
}

pub enum Reply {
    Line(String),
    Interrupted,
    EndOfInput,
}

/// Colours are dropped unless the terminal wants them. If it is gone, the next prompt notices.
pub fn print(text: &str) {
    let mut out = anstream::stdout();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
}

/// One line.
pub fn say(text: &str) {
    print(&format!("{text}\n"));
}

/// Prints `text`, which ends its last line, after an empty line. It prints nothing for no text.
pub fn paragraph(text: &str) {
    if !text.is_empty() {
        print(&format!("\n{text}"));
    }
}

pub fn coloured(text: &str, colour: AnsiColor) -> String {
    let style = Style::new().fg_color(Some(colour.into()));
    format!("{style}{text}{style:#}")
}

/// A unified diff. With the `name` of the file it has a header and context, as `patch` needs them.
pub fn diff(old: &str, new: &str, name: Option<&str>) -> String {
    let lines = TextDiff::from_lines(old, new);
    let mut unified = lines.unified_diff();
    match name {
        Some(name) => unified.context_radius(2).header(name, name),
        None => unified.context_radius(0).missing_newline_hint(false),
    };
    let shown = |line: &str| {
        let clean = Vec::from_iter(line.split('\t').map(printable)).join("\t");
        match line.chars().next() {
            Some('+') => coloured(&clean, AnsiColor::Green) + "\n",
            Some('-') => coloured(&clean, AnsiColor::Red) + "\n",
            Some('@') if name.is_none() => String::new(),
            _ => clean + "\n",
        }
    };
    unified.to_string().split(['\n', '\r']).filter(|line| !line.is_empty()).map(shown).collect()
}

impl Terminal {
    pub fn open() -> Result<Terminal> {
        Ok(Terminal { interrupt: output::catch_interrupts()?, editor: DefaultEditor::new()? })
    }

    /// Reads a line that starts out as `initial`.
    pub fn read(&mut self, prompt: &str, initial: &str) -> Reply {
        let reply = loop {
            match self.editor.readline_with_initial(prompt, (initial, "")) {
                Ok(line) => break Reply::Line(line),
                Err(ReadlineError::Interrupted) => break Reply::Interrupted,
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData =>
                {
                    say("That was not UTF-8. Please type it again.")
                }
                Err(_) => break Reply::EndOfInput,
            }
        };
        self.interrupt.store(false, Ordering::Relaxed);
        reply
    }

    /// The arrow keys can then bring `line` back.
    pub fn remember(&mut self, line: &str) {
        let _ = self.editor.add_history_entry(line);
    }

    /// Asks until the answer is one of `answers` or its first letter. Enter alone gives `usual`.
    /// `None` for Ctrl-C and the end of input.
    pub fn ask<'a>(
        &mut self,
        question: &str,
        answers: &[&'a str],
        usual: &'a str,
    ) -> Option<&'a str> {
        let prompt = format!("{question} ({}) [{usual}] ", answers.join("/"));
        loop {
            let Reply::Line(line) = self.read(&prompt, "") else { return None };
            let line = line.trim().to_lowercase();
            match answers.iter().find(|answer| answer.starts_with(&line)) {
                _ if line.is_empty() => return Some(usual),
                Some(answer) => return Some(answer),
                None => {}
            }
        }
    }
}
