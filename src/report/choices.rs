//! The words for a choice, which every kind of report shares.

use super::{line, lines_words, numbers_words, on_one_line, phrase, sentence};
use crate::repair::{Addition, Change, Choice, Edit, Kind, Price};
use crate::spec::{
    Domain, Formula, Language, Op, Requirement, Section, Spec, VariableId, printable,
};
use crate::write::{Line, assumption_text};

/// An edited line that says more is not put into words.
const LONGEST_WORDED: usize = 8;
/// An entry that is longer on one line is shown by the lines of the file that change.
const LONGEST_SHOWN: usize = 160;

#[derive(Debug, Clone)]
pub struct Wording {
    /// The lines that are edited, removed or moved.
    pub lines: Vec<usize>,
    /// Each entry that is added, rewritten, removed or moved, on one line.
    pub texts: Vec<String>,
    /// What `texts` mean.
    pub english: Vec<String>,
    /// Whole sentences: what it costs, and what it relies on.
    pub notes: Vec<String>,
}

impl Wording {
    pub fn of(spec: &Spec, choice: &Choice) -> Wording {
        let source = &spec.source;
        let mut notes: Vec<String> =
            choice.prices.iter().map(|price| price_words(spec, price, choice)).collect();
        let (shown, english): (Vec<(Option<usize>, String)>, Vec<String>) = match &choice.change {
            Change::Assume(addition) => {
                notes.extend(addition_notes(spec, choice, addition));
                let lines = choice.patch.assumed.iter().map(|(_, line)| line);
                lines
                    .map(|line| ((None, assumption_text(spec, line)), line_words(spec, line)))
                    .unzip()
            }
            Change::Edit(edit) => {
                let is_short = edit
                    .entries
                    .iter()
                    .all(|(_, text)| on_one_line(spec, text).len() <= LONGEST_SHOWN);
                let shown = if is_short { &edit.entries } else { &edit.lines };
                let shown = shown.iter().map(|(span, text)| {
                    (Some(source.line_of(span.start)), on_one_line(spec, text))
                });
                (shown.collect(), edit_words(spec, choice.kind, edit))
            }
            Change::Remove(removed) => {
                let (number, text) =
                    (line(spec, removed), on_one_line(spec, source.slice(removed.span)));
                (vec![(Some(number), text)], vec![format!("Line {number} is removed.")])
            }
            Change::Move(moves) => {
                let written = choice.patch.replaced.iter().map(|(_, text)| text);
                let texts = written.chain(choice.patch.moved.iter().map(|(_, text)| text));
                let shown = moves.iter().zip(texts).map(|(one, text)| {
                    (Some(line(spec, &one.requirement)), on_one_line(spec, text))
                });
                let words = match spec.signals.language {
                    Language::Tlsf => {
                        "Nothing new is assumed: it only comes to count for every guarantee."
                    }
                    _ => {
                        "Nothing new is assumed: it comes to hold as a state is entered, and not only as it is left."
                    }
                };
                (shown.collect(), vec![words.into()])
            }
        };
        let (lines, texts): (Vec<_>, Vec<_>) = shown.into_iter().unzip();
        Wording { lines: lines.into_iter().flatten().collect(), texts, english, notes }
    }

    /// What the choice does, on one line, as for a menu: `Change line 4 to a && !b -> x`.
    pub fn title(&self, spec: &Spec, choice: &Choice) -> String {
        let (texts, lines) = (self.texts.join(" and "), numbers_words(self.lines.iter().copied()));
        match &choice.change {
            Change::Assume(_) => format!("Assume {texts}"),
            Change::Edit(_) => format!("Change {lines} to {texts}"),
            Change::Remove(_) => format!("Remove {lines}"),
            Change::Move(moves) if spec.layout.is_some() => {
                format!("Move {lines} to {}", moves[0].section.keyword())
            }
            Change::Move(_) => format!("Let {lines} count at once: {texts}"),
        }
    }
}

/// The name of its kind in JSON: how the file changes.
pub fn kind_name(choice: &Choice) -> &'static str {
    match choice.change {
        Change::Assume(_) => "assume",
        Change::Edit(_) => "edit",
        Change::Remove(_) => "remove",
        Change::Move(_) => "move",
    }
}

/// The name in JSON of the idea behind it.
pub fn idea_name(choice: &Choice) -> &'static str {
    match choice.kind {
        Kind::Move => "move",
        Kind::Exception => "exception",
        Kind::Timing => "timing",
        Kind::Slip => "slip",
        Kind::Removal => "removal",
        Kind::Assumption => "assumption",
        Kind::StrongerAssumption => "stronger_assumption",
    }
}

fn edit_words(spec: &Spec, kind: Kind, edit: &Edit) -> Vec<String> {
    let signals = &spec.signals;
    // Spectra's `alw e` is read as `e` now, and `e` after each step.
    let added: Vec<Formula> = match edit.added.as_slice() {
        [first, later, ..] if later.under(Op::Always) == Some(&first.delayed(1)) => {
            edit.added.iter().step_by(2).map(Formula::always).collect()
        }
        added => added.to_vec(),
    };
    let is_plain = |new: &&Formula| {
        new.length() <= LONGEST_WORDED
            && signals.is_plain(new)
            && signals.variables_of(new).iter().all(|&id| !signals[id].is_generated)
    };
    let lines = numbers_words(edit.entries.iter().map(|(span, _)| spec.source.line_of(span.start)));
    vec![match (added.first().filter(is_plain), kind) {
        (Some(new), _) if added.len() == 1 => sentence(signals, new),
        (Some(new), _) => format!("For example: {}", sentence(signals, new)),
        (None, Kind::Exception) => format!("This makes an exception in {lines}."),
        (None, Kind::Timing) => format!("This changes the timing of {lines}."),
        (None, Kind::Removal) => format!("This removes a part of {lines}."),
        (None, Kind::StrongerAssumption) => format!("This strengthens the assumption in {lines}."),
        (None, _) => format!("This corrects what may be a slip in {lines}."),
    }]
}

pub fn line_words(spec: &Spec, line: &Line) -> String {
    let words = sentence(&line.words(&spec.signals), &line.clauses[0]);
    match &line.family {
        Some(family) => {
            format!("For each {}: {}{}", family.index, words[..1].to_lowercase(), &words[1..])
        }
        None => words,
    }
}

fn addition_notes(spec: &Spec, choice: &Choice, addition: &Addition) -> Vec<String> {
    let mut notes = Vec::new();
    if addition.is_weakest {
        notes.push(
            "This is the weakest promise: it rules out no run that meets the specification.".into(),
        );
    } else if addition.properties.permissive && addition.properties.sufficient {
        notes.push("It rules out no run that meets the specification.".into());
    }
    notes.extend(compatibility_note(spec, addition));
    notes.extend(section_note(spec, choice));
    notes
}

pub fn compatibility_note(spec: &Spec, addition: &Addition) -> Option<String> {
    match addition.relies_on.as_deref() {
        Some(lines @ [_, ..]) => Some(reliance_words(spec, lines)),
        _ => addition.needs_care().then(|| {
            "Take care: the system may be able to keep the environment from meeting both this and the declared assumptions.".into()
        }),
    }
}

pub fn section_note(spec: &Spec, choice: &Choice) -> Option<String> {
    let sections = choice
        .patch
        .assumed
        .iter()
        .map(|entry| entry.0)
        .filter(|&section| section != Section::Assume);
    let keyword = sections.max().filter(|_| spec.layout.is_some())?.keyword();
    Some(format!(
        "It belongs under {keyword}, as under ASSUME it would not count for every guarantee."
    ))
}

pub fn reliance_words(spec: &Spec, guarantees: &[Requirement]) -> String {
    format!(
        "It relies on the system keeping {}, which the system can do.",
        lines_words(spec, guarantees)
    )
}

fn price_words(spec: &Spec, price: &Price, choice: &Choice) -> String {
    let signals = &spec.signals;
    let name = |variable: VariableId| &signals[variable].spelling;
    let state = |variable: VariableId, value: i64| match (&signals[variable], signals.language) {
        (variable, Language::Tlsf) if variable.domain == Domain::Boolean => {
            ["low", "high"][value as usize].into()
        }
        (variable, _) if variable.domain == Domain::Boolean => {
            ["false", "true"][value as usize].into()
        }
        (variable, _) => variable.value_name(value),
    };
    let cost = match *price {
        Price::Excludes(None) => return "It also rules out some harmless runs.".into(),
        Price::Excludes(Some(ref case)) => {
            return format!(
                "It also rules out harmless runs, such as one in which {}.",
                phrase(signals, case)
            );
        }
        Price::Implied => return "The line then follows from the other lines.".into(),
        Price::Restates(ref guarantee) => {
            return format!(
                "This restates line {}, in whole or in part, as a duty of the environment.",
                line(spec, guarantee)
            );
        }
        Price::Bans { variable, value } => {
            format!("{} can then never be {}", name(variable), state(variable, value))
        }
        Price::Settles { variable, value } if signals[variable].domain != Domain::Boolean => {
            format!(
                "{} can then become {} only finitely often",
                name(variable),
                state(variable, value)
            )
        }
        Price::Settles { variable, .. } | Price::Latches(variable)
            if signals[variable].domain == Domain::Boolean =>
        {
            format!("{} must then stop changing at some point", name(variable))
        }
        Price::Settles { variable, .. } | Price::Latches(variable) => {
            format!("{} can then no longer come back to each of its values", name(variable))
        }
        Price::HoldsStill { variable, value: None } => {
            format!("the system can then keep {} from ever changing", name(variable))
        }
        Price::HoldsStill { variable, value: Some(value) } => {
            format!(
                "once {} is {}, the system can then keep it so for ever",
                name(variable),
                state(variable, value)
            )
        }
        Price::Prevents(ref calm) => {
            format!("the system can then see to it that {}", phrase(signals, &calm.always()))
        }
        Price::Evaded if choice.suffices => {
            "the system can then see to it that this line never asks anything of it".into()
        }
        Price::Evaded => {
            "nothing in this conflict then stops the system from keeping this line idle for ever"
                .into()
        }
        Price::Silences(ref guarantee) => {
            let instance = if guarantee.instance.is_empty() {
                String::new()
            } else {
                format!(" for {}", printable(&guarantee.instance))
            };
            format!(
                "line {} is left with nothing to do{instance}, as its premise can then never hold",
                line(spec, guarantee)
            )
        }
    };
    format!("The price: {cost}.")
}

/// The name of the user's file as a word of a shell command, if there is such a file.
pub fn file_word(spec: &Spec) -> Option<String> {
    let name = &spec.source.name;
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_-./+".contains(c));
    let dashless = if name.starts_with('-') { format!("./{name}") } else { name.clone() };
    let word = if is_plain { dashless } else { format!("'{}'", dashless.replace('\'', r"'\''")) };
    let is_file =
        spec.contract().is_some() && !name.starts_with('<') && !name.contains(char::is_control);
    is_file.then_some(word)
}
