//! The input formats. `docs/formats/` says what each reader takes and refuses.

mod cursor;
mod decode;
mod gr1;
pub mod hoa;
mod ltl;
mod partition;
mod pgsolver;
mod reader;
mod slugs;
mod spectra;
mod symbols;
#[cfg(test)]
mod tests;
mod tlsf;

use std::sync::Arc;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::digit1;

pub use decode::{decode, encode};
pub use ltl::formula_lines;
pub use partition::{PartFile, read_part_file, split_list};
pub use pgsolver::NumberedGame;
pub use reader::Reader;
pub use spectra::{RESPONSE_PATTERN, Unsaved, imported_files, real_path};
pub use symbols::{Symbol, SymbolKind, symbols};
pub use tlsf::bus_widths;

use crate::spec::{Diagnostic, Encoding, Formula, Language, Source, Span, Spec, Turn, limits};
use cursor::{Block, Comments, Cursor, Read};

/// What a file does not say itself.
#[derive(Debug, Clone, Default)]
pub struct Options {
    pub parameters: Vec<(String, u32)>,
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
    /// Who moves first, if the user said so.
    pub turn: Option<Turn>,
    /// In a PGSolver game, the system is player 1 and wants odd priorities.
    pub system_is_odd: bool,
    /// In slugs, the system must win from every start that `[SYS_INIT]` allows.
    pub every_start: bool,
    pub unsaved: Unsaved,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Tlsf,
    Ltl,
    Hoa,
    PgSolver,
    Spectra,
    /// Both slugsin and structuredslugs.
    Slugs,
}

impl Format {
    /// By how the text starts. The extension only decides whose error a bad start gets.
    pub fn detect(source: &Arc<Source>) -> Format {
        let start = Cursor::new(source, Comments { line: &["//", "#"], block: Block::Nested });
        let opens = |keyword: &str| {
            let mut cursor = start.clone();
            cursor.eat(keyword) && cursor.sees("{")
        };
        let first_word = alt((digit1, tag("parity"), tag("start")));
        let is_game =
            start.clone().take((first_word, take_while1(char::is_whitespace), digit1)).is_some();
        let extension = source.name.rsplit_once('.').map(|(_, end)| end.to_lowercase());
        // Its title line can start with any word.
        if extension.as_deref() == Some("structuredslugs") && slugs::has_section(source) {
            Format::Slugs
        } else if start.sees("HOA:") || start.sees("--ABORT--") {
            Format::Hoa
        } else if ["INFO", "GLOBAL", "MAIN"].into_iter().any(opens) {
            Format::Tlsf
        } else if is_game {
            Format::PgSolver
        } else if spectra::starts(source) {
            Format::Spectra
        } else if slugs::starts(source) {
            Format::Slugs
        } else {
            match extension.as_deref() {
                Some("tlsf") => Format::Tlsf,
                Some("hoa" | "ehoa") => Format::Hoa,
                Some("pg" | "gm") => Format::PgSolver,
                Some("spectra") => Format::Spectra,
                Some("slugsin" | "structuredslugs") => Format::Slugs,
                Some("ltl") => Format::Ltl,
                _ if slugs::has_section(source) => Format::Slugs,
                _ => Format::Ltl,
            }
        }
    }

    /// An option that this format would ignore is an error: the user meant something by it.
    fn check_options(self, options: &Options) -> Read<()> {
        let name = ["TLSF", "LTL", "HOA", "PGSolver", "Spectra", "slugs"][self as usize];
        let has_partition = options.inputs.is_some() || options.outputs.is_some();
        let refused = if !options.parameters.is_empty() && self != Format::Tlsf {
            "-p sets a parameter of a TLSF file"
        } else if has_partition && !matches!(self, Format::Ltl | Format::Hoa) {
            "--ins, --outs and --part-file are for LTL and HOA"
        } else if options.turn.is_some() && self == Format::PgSolver {
            "--moore and --semantics are for LTL and HOA"
        } else if options.system_is_odd && self != Format::PgSolver {
            "--system-player is for PGSolver games"
        } else if options.every_start && self != Format::Slugs {
            "--every-start and --sysInitRoboticsSemantics are for slugs"
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(format!("{refused}, but the input is {name}")))
    }
}

pub enum Input {
    Specification(Spec),
    Game(NumberedGame),
}

pub fn read(source: &Arc<Source>, format: Format, options: &Options) -> Read<Input> {
    format.check_options(options)?;
    if !matches!(format, Format::Hoa | Format::PgSolver)
        && source.text.len() > limits::SPECIFICATION_BYTES
    {
        let most = limits::SPECIFICATION_BYTES >> 20;
        let message = format!("the specification is larger than the limit of {most} MiB");
        return Err(Diagnostic::at(source, Span::default(), message));
    }
    let mut spec = match format {
        Format::Tlsf => tlsf::read(source, &options.parameters)?,
        Format::Ltl => ltl::read(source, options)?,
        Format::Hoa => hoa::read(source, options)?,
        Format::Spectra => spectra::read(source, &options.unsaved)?,
        Format::Slugs => slugs::read(source, options.every_start)?,
        Format::PgSolver => return pgsolver::read(source, options.system_is_odd).map(Input::Game),
    };
    if let Some(turn) = options.turn.filter(|&turn| turn != spec.turn) {
        let message = format!(
            "{} has {:?} semantics, which a flag cannot change to {turn:?}",
            source.name, spec.turn
        );
        return Err(
            Diagnostic::new(message).help("leave out --moore and --semantics, or change the file")
        );
    }
    if source.encoding == Encoding::Windows1252
        && let Some(id) = spec.signals.ids().find(|&id| !spec.signals[id].name.is_ascii())
    {
        let name = &spec.signals[id].name;
        let message =
            format!("{} is not UTF-8, so the name `{name}` was read as Windows-1252", source.name);
        spec.warnings.push(Diagnostic::new(message).help("save the file as UTF-8").into_warning());
    }
    Ok(Input::Specification(spec))
}

/// The conjunction of formulas over the words of `spec`, each in Spot's syntax or in the language of
/// its file. If they need variables of their own, also the specification with those.
pub fn assumptions(spec: &Spec, texts: &[Arc<Source>]) -> Read<(Option<Spec>, Formula)> {
    let (mut formulas, mut in_spectra) = (Vec::new(), Vec::new());
    for text in texts {
        let as_ltl = || ltl::read_over(text, &spec.signals);
        match spec.signals.language {
            _ if spec.layout.is_some() => formulas.push(tlsf::read_over(spec, text)?),
            Language::Tlsf => formulas.push(as_ltl()?),
            // `G a -> b` is in both, and means what it would in the file.
            Language::Spectra => match (spectra::read_over(spec, &[text]), as_ltl()) {
                (Err(_), Ok(formula)) => formulas.push(formula),
                (Err(_), Err(error)) if text.text.contains('"') => return Err(error),
                _ => in_spectra.push(text),
            },
            Language::StructuredSlugs | Language::Slugsin if slugs::starts(text) => {
                formulas.push(slugs::read_over(spec, text)?)
            }
            Language::StructuredSlugs | Language::Slugsin => formulas.push(as_ltl()?),
        }
    }
    let (extended, formula) = (!in_spectra.is_empty())
        .then(|| spectra::read_over(spec, &in_spectra))
        .transpose()?
        .unzip();
    Ok((extended, Formula::and(formulas.into_iter().chain(formula))))
}

/// Checks a formula that expansion has just made against the limits on its size.
fn check_size(formula: &Formula, source: &Arc<Source>, span: Span) -> Read<()> {
    let (what, limit) = if formula.depth() > limits::FORMULA_DEPTH {
        ("deeper", limits::FORMULA_DEPTH)
    } else if formula.size() > limits::FORMULA_SIZE {
        ("larger", limits::FORMULA_SIZE)
    } else {
        return Ok(());
    };
    Err(Diagnostic::at(
        source,
        span,
        format!("this expands to a formula {what} than the limit of {limit} operators"),
    ))
}
