//! What the user can set, by flags or in the editor.

use std::time::Duration;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::cli::args::{Common, bytes, seconds};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub timeout: Duration,
    /// In bytes, for each worker.
    pub memory: usize,
    /// How long a text must stay unchanged before it is solved.
    pub pause: Duration,
    pub review: bool,
    pub every_start: bool,
    /// How many documents are solved at a time.
    pub jobs: usize,
}

impl Settings {
    pub fn from_flags(flags: &Common) -> Result<Settings> {
        let is_for_one_file = flags.ins.is_some()
            || flags.outs.is_some()
            || flags.part_file.is_some()
            || flags.turn().is_some()
            || flags.system_player.is_some()
            || !flags.parameters.is_empty()
            || flags.output.is_some();
        ensure!(
            !is_for_one_file,
            "`lsp` takes only --timeout, --memory, --jobs, --engine and --every-start"
        );
        Ok(Settings {
            timeout: flags.timeout.unwrap_or(Duration::from_secs(30)),
            memory: flags.memory.unwrap_or(2 << 30),
            pause: Duration::from_millis(300),
            review: true,
            every_start: flags.every_start,
            jobs: flags.jobs.map_or(2, usize::from),
        })
    }

    /// Takes the editor's settings, which may stand under `presume`. Returns a complaint for each
    /// value that makes no sense, and leaves that setting as it was.
    pub fn update(&mut self, given: &Value) -> Vec<String> {
        let given = given.get("presume").unwrap_or(given).as_object().into_iter().flatten();
        let complaint = |(name, value): (&String, &Value)| {
            let why = self.set(name, value).err()?;
            Some(format!("the setting `{name}` cannot be {value}: {why}"))
        };
        given.filter(|(_, value)| !value.is_null()).filter_map(complaint).collect()
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), &'static str> {
        let text = value.as_str().map_or_else(|| value.to_string(), String::from);
        let switch = || value.as_bool().ok_or("give true or false");
        match name {
            "timeout" => self.timeout = seconds(&text)?,
            "memory" => self.memory = bytes(&text)?,
            "pause" if text.parse() == Ok(0.0) => self.pause = Duration::ZERO,
            "pause" => self.pause = seconds(&text)?,
            "review" => self.review = switch()?,
            "everyStart" => self.every_start = switch()?,
            // Editors keep settings of their own in the same place, such as the program's path.
            _ => {}
        }
        Ok(())
    }
}
