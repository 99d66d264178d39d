//! What the user can type at the prompt.

use std::path::PathBuf;

use crate::amend::Amendment;
use crate::spec::{closest_name, printable};

#[derive(Debug, PartialEq)]
pub enum Command {
    /// A label such as `1a`, or its letter alone.
    Choose(String),
    Promise,
    Amend(Amendment),
    /// Offers the text of this line for editing.
    Edit(usize),
    Skip,
    Undo,
    Show,
    Diff,
    Write(Option<PathBuf>),
    Help,
    Quit,
}

const WORDS: [&str; 11] = [
    "assume", "diff", "edit", "help", "promise", "quit", "remove", "show", "skip", "undo", "write",
];

/// `example` is an assumption as it is typed for this file.
pub fn help(example: &str) -> String {
    let rows = [
        ("1a, or a", "Makes that choice."),
        ("promise", "Adds the weakest promise, if it is short."),
        ("12", "Lets you edit line 12."),
        ("12: TEXT", "Replaces the requirement on line 12."),
        ("remove 12", "Removes the requirement on line 12."),
        ("assume FORMULA", &format!("Adds an assumption, as in `{example}`.")),
        ("skip", "Goes on to the next conflict."),
        ("undo", "Takes back the last change."),
        ("show", "Shows the conflict again."),
        ("diff", "Shows all the changes so far."),
        ("write [FILE]", "Writes the file, or a new one."),
        ("quit", "Leaves, and first asks about changes that are not written."),
    ];
    let rows = rows.map(|(typed, effect)| format!("  {typed:16}{effect}\n"));
    rows.concat() + "A line of your own is judged before you decide whether to keep it.\n"
}

impl Command {
    /// `None` for an empty line. An error is a sentence for the user.
    pub fn parse(typed: &str) -> Result<Option<Command>, String> {
        let typed = typed.trim();
        let (word, rest) = split(typed, char::is_whitespace);
        let lower = word.to_lowercase();
        let line = |rest: &str| {
            rest.parse().map_err(|_| format!("Give the number of a line, as in `{lower} 12`."))
        };
        Ok(Some(match (lower.as_str(), rest) {
            ("", _) => return Ok(None),
            ("promise" | "p", "") => Command::Promise,
            ("skip" | "s", "") => Command::Skip,
            ("undo" | "u", "") => Command::Undo,
            ("show", "") => Command::Show,
            ("diff", "") => Command::Diff,
            ("help" | "h" | "?", "") => Command::Help,
            ("quit" | "q" | "exit", "") => Command::Quit,
            ("write" | "w", _) => Command::Write((!rest.is_empty()).then(|| rest.into())),
            ("edit", _) => Command::Edit(line(rest)?),
            ("remove", _) => Command::Amend(Amendment::Remove { line: line(rest)? }),
            ("assume", "") => return Err("Type the formula after `assume`.".into()),
            ("assume", _) => Command::Amend(Amendment::Assume(rest.into())),
            // An assumption as a Spectra or slugs file has it.
            ("asm" | "assumption", _) => Command::Amend(Amendment::Assume(typed.into())),
            _ if typed.starts_with("[ENV_") => Command::Amend(Amendment::Assume(typed.into())),
            ("line", _) => return Command::parse(rest),
            (label, "") if is_label(label) => Command::Choose(lower),
            _ => about_line(typed).ok_or_else(|| unknown(word))?,
        }))
    }
}

fn split(text: &str, is_boundary: impl Fn(char) -> bool) -> (&str, &str) {
    let (first, rest) = text.split_at(text.find(is_boundary).unwrap_or(text.len()));
    (first, rest.trim_start())
}

fn is_label(word: &str) -> bool {
    matches!(word.trim_start_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'a'..=b'z'])
}

/// `12`, `12: TEXT` or `12 TEXT`.
fn about_line(typed: &str) -> Option<Command> {
    let (number, rest) = split(typed, |c| c == ':' || c.is_whitespace());
    let line = number.parse().ok()?;
    Some(match rest.strip_prefix(':').unwrap_or(rest).trim() {
        "" => Command::Edit(line),
        text => Command::Amend(Amendment::Replace { line, text: text.into() }),
    })
}

fn unknown(word: &str) -> String {
    let advice = match closest_name(word, WORDS).filter(|meant| *meant != word) {
        Some(meant) => format!("Did you mean `{meant}`?"),
        None => "A formula goes after the number of its line, or after `assume`.".into(),
    };
    format!("`{}` is not understood here. {advice} `help` lists the commands.", printable(word))
}

#[test]
fn labels_lines_and_words_are_told_apart() {
    let parsed = |typed: &str| Command::parse(typed).unwrap().unwrap();
    let replace = || Command::Amend(Amendment::Replace { line: 12, text: "a -> X b".into() });
    assert_eq!(parsed(" 2B "), Command::Choose("2b".into()));
    assert_eq!(parsed("d"), Command::Choose("d".into()));
    assert_eq!([parsed("12"), parsed("12:"), parsed("edit 12")], [12; 3].map(Command::Edit));
    for typed in ["12: a -> X b", "12:a -> X b", "12 a -> X b", "line 12   a -> X b"] {
        assert_eq!(parsed(typed), replace());
    }
    assert_eq!(parsed("write my copy"), Command::Write(Some("my copy".into())));
    assert!(Command::parse("wirte").unwrap_err().contains("Did you mean `write`?"));
    for typed in ["a -> b", "1a,2b", "remove x", "assume", "99999999999999999999999"] {
        assert!(Command::parse(typed).is_err(), "{typed}");
    }
}
