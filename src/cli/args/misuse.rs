//! Flags and commands that make no sense together.

use super::{Cli, Command, Format, Origin};
use crate::cli::selection::Selection;

impl Cli {
    pub(super) fn misuse(&self) -> Option<&'static str> {
        let has_main_flags = self.exact
            || self.inputs_only
            || self.choices_only
            || self.repair.is_some()
            || self.signals.is_some()
            || self.max_repairs != 5
            || self.format.is_some()
            || !self.inputs.origins().is_empty();
        let origins = self.origins();
        Some(match self.command {
            Some(_)
                if self.realizability
                    && (has_main_flags || !matches!(self.command, Some(Command::Check { .. }))) =>
            {
                "--realizability asks for the verdict alone, as `check` does"
            }
            _ if self.aiger.is_some() && (has_main_flags || self.format() != Format::Aiger) => {
                "--aiger asks for a controller in AIGER, as `synthesize` does"
            }
            Some(_) if has_main_flags => "the command comes before its input and its own flags",
            Some(Command::Completions { .. } | Command::Man | Command::Lsp { .. }) => return None,
            None if self.save.is_some() => return None,
            _ if origins.is_empty() => {
                "give an input file, `-` for standard input, or a formula with -f"
            }
            _ if origins
                .iter()
                .filter(|origin| matches!(origin, Origin::StandardInput))
                .count()
                > 1 =>
            {
                "standard input can only be read once"
            }
            Some(Command::Check { ref assume, format: Format::Sarif, .. })
                if !assume.is_empty() =>
            {
                "SARIF marks lines of a file, and --assume has none"
            }
            Some(Command::Review(ref flags))
                if flags.has_questions()
                    && matches!(flags.format, Format::Html | Format::Sarif) =>
            {
                "--can and --must are answered as text or JSON"
            }
            _ if self.trace().is_some_and(|path| path.as_os_str() == "-")
                && origins.iter().any(|origin| matches!(origin, Origin::StandardInput)) =>
            {
                "standard input can only be read once"
            }
            None if self.exact && self.writes_repair() => {
                "a repaired file needs a formula, and --exact gives none"
            }
            None if self.choices_only && self.needs_more_than_choices() => {
                "--choices-only finds no weakest promise and no repair, which the other flags ask for"
            }
            None if self.repair.is_some() && !self.writes_repair() => {
                "--repair needs --format source or --format tlsf"
            }
            None if self.signals.is_some() && self.format() == Format::Hoa => {
                "HOA is the exact assumption, which --signals does not change"
            }
            None if self.inputs_only && self.format() == Format::Hoa => {
                "HOA is the exact assumption, which --inputs-only does not change"
            }
            _ => return None,
        })
    }

    fn needs_more_than_choices(&self) -> bool {
        let makes_choices = matches!(self.repair, Some(Selection::Labels(_)));
        self.max_repairs == 0
            || self.format() == Format::Hoa
            || (self.writes_repair() && !makes_choices)
    }

    /// Why this command cannot give a row for each of several inputs, if it cannot.
    pub fn lacks_rows(&self) -> Option<&'static str> {
        if !matches!(
            self.command,
            None | Some(Command::Check { .. } | Command::Explain { .. } | Command::Review(_))
        ) {
            return Some("this command takes one input");
        }
        (!matches!(self.format(), Format::Text | Format::Json | Format::Sarif))
            .then_some("several inputs need --format text, json or sarif")
    }
}
