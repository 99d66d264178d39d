//! A program in a pseudo-terminal, with somebody typing at its prompts.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::support::{PROGRAM, command, tool};

/// The line editor turns on bracketed paste each time that it starts to read.
const PROMPT: &str = "\u{1b}[?2004h";
/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Dialogue {
    process: Child,
    output: Receiver<Vec<u8>>,
    unread: String,
}

impl Dialogue {
    /// `arguments` are words of a shell command.
    pub fn start(folder: &Path, arguments: &str) -> Option<Dialogue> {
        tool(&["script"], "a test in a terminal")?;
        let line = format!("exec \"$PRESUME\" {arguments}");
        let mut process = command("script", &["-qec", &line, "/dev/null"])
            .current_dir(folder)
            .envs([("PRESUME", PROGRAM), ("SHELL", "sh"), ("TERM", "xterm"), ("NO_COLOR", "1")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut from, (sender, output)) = (process.stdout.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = from.read(&mut bytes) {
                let _ = sender.send(bytes[..length].to_vec());
            }
        });
        Some(Dialogue { process, output, unread: String::new() })
    }

    /// What is shown before `text`.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        loop {
            if let Some((before, after)) = self.unread.split_once(text) {
                let shown = before.replace("\r\n", "\n");
                self.unread = after.into();
                return shown;
            }
            let Ok(bytes) = self.output.recv_timeout(PATIENCE) else {
                panic!("{text:?} never came after {}", self.unread);
            };
            self.unread += &String::from_utf8_lossy(&bytes);
        }
    }

    /// What is shown before the next prompt.
    #[track_caller]
    pub fn screen(&mut self) -> String {
        self.until(PROMPT)
    }

    pub fn press(&mut self, keys: &str) {
        self.process.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    /// Types a line, and gives what is shown up to the next prompt.
    #[track_caller]
    pub fn enter(&mut self, line: &str) -> String {
        self.press(&format!("{line}\r"));
        self.screen()
    }

    /// Presses the last keys, and gives the exit status with the rest of what is shown.
    #[track_caller]
    pub fn finish(mut self, keys: &str) -> (i32, String) {
        self.press(keys);
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.unread += &String::from_utf8_lossy(&bytes);
            assert!(!self.unread.contains(PROMPT), "it still asks after {}", self.unread);
        }
        (self.process.wait().unwrap().code().unwrap_or(-1), self.unread.replace("\r\n", "\n"))
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
