//! Flags and commands. `docs/commands.md` describes them.

mod misuse;
mod values;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use values::parameter;
pub use values::{bytes, formats, seconds};

use super::control::{ReviewFlags, SimulateFlags, SynthesizeFlags, aiger_encodings};
use super::selection::Selection;
use crate::engine::Backend;
use crate::read::split_list;
use crate::spec::Turn;

const EXAMPLES: &str = "\
Examples:
  presume arbiter.tlsf                              What would make it realizable?
  presume arbiter.tlsf --repair 1a --format source  Print the file with choice 1a made
  presume fix arbiter.tlsf                          Mend it, one conflict at a time
  presume explain arbiter.tlsf                      Which requirements conflict, and how?
  presume check arbiter.tlsf --assume 'GF !r1'      Judge a promise of your own
  presume review pump.spectra                       It is realizable: does it say what you meant?
  presume synthesize pump.spectra -o pump.c         Write its controller
  presume simulate pump.spectra                     Watch that run
  presume -f 'G(o <-> Xi)' --ins i                  LTL, as ltlsynt takes it
  presume check *.tlsf --jobs 4 --timeout 60        One row for each file

Exit status:
  0  answered; for `check`, yes
  1  unsatisfiable; for `check`, no; for `review`, a serious finding; no controller
  2  bad input or usage
  3  a limit was reached, which is no verdict
  4  a bug in presume";

/// Finds what the environment must promise for an unrealizable specification to become realizable.
#[derive(Parser)]
#[command(name = "presume", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    inputs: Inputs,
    /// Show the whole exact assumption, and do not search for a formula
    #[arg(long)]
    pub exact: bool,
    /// Allow no outputs in the formula
    #[arg(long, conflicts_with = "exact")]
    pub inputs_only: bool,
    /// Find only the conflicts and their choices, and not the weakest promise
    #[arg(long, conflicts_with = "exact")]
    pub choices_only: bool,
    /// Offer at most this many choices for each conflict; 0 shows only the weakest promise
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub max_repairs: usize,
    /// With --format source or tlsf, make these choices (as in 1a,2b), or repair K of the JSON report, and not the weakest promise
    #[arg(long, value_name = "CHOICES", conflicts_with = "exact", value_parser = Selection::parse)]
    pub repair: Option<Selection>,
    /// Run at most this many searches at the same time; the report is the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Let assumptions mention no inputs but these, with commas between them
    #[arg(long, value_name = "NAMES", conflicts_with = "exact")]
    pub signals: Option<Vec<String>>,
    /// One more name for `--signals`, which is not cut at commas.
    #[arg(long, hide = true, conflicts_with = "exact")]
    one_signal: Vec<String>,
    /// `source` is the input with a repair made, `tlsf` the same as TLSF, `hoa` the exact assumption, and `dot` for games [default: text]
    #[arg(long, value_parser = formats(&["text", "json", "source", "tlsf", "hoa", "html", "sarif", "dot"]))]
    format: Option<Format>,
    #[command(flatten)]
    pub common: Common,
    /// ltlsynt's way to ask for `check`.
    #[arg(long, alias = "real", global = true, hide = true)]
    realizability: bool,
    /// ltlsynt's way to ask for `synthesize`.
    #[arg(long, global = true, hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "ite", value_parser = aiger_encodings, conflicts_with = "realizability")]
    aiger: Option<String>,
    /// With `--aiger`, as for `synthesize`.
    #[arg(long, hide = true, requires = "aiger")]
    verify: bool,
    /// Do the task that comes on standard input, and report to the parent process.
    #[arg(long, hide = true)]
    pub worker: bool,
    /// Write the bytes on standard input, of which there are so many, to the file after `-o`.
    #[arg(long, hide = true, requires = "output")]
    pub save: Option<usize>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Give the verdict alone, or judge an assumption of your own
    Check {
        #[command(flatten)]
        inputs: Inputs,
        /// Judge this assumption, in LTL or the file's own language; repeat it to judge several together
        #[arg(long, value_name = "FORMULA")]
        assume: Vec<String>,
        /// The form of the report
        #[arg(long, default_value = "text", value_parser = formats(&["text", "json", "sarif"]))]
        format: Format,
    },
    /// Mend a file in the terminal, one conflict at a time
    Fix {
        /// A TLSF, Spectra, slugs or LTL file, which is changed only when you say so
        file: PathBuf,
    },
    /// Show which requirements conflict, and how the environment wins
    Explain {
        #[command(flatten)]
        inputs: Inputs,
        /// The form of the report
        #[arg(long, default_value = "text", value_parser = formats(&["text", "json", "html", "sarif"]))]
        format: Format,
    },
    /// Show what a realizable specification lets the system get away with, and which lines do nothing
    Review(ReviewFlags),
    /// Write a controller, as AIGER, Verilog, C or Python
    #[command(alias = "synthesise")]
    Synthesize(SynthesizeFlags),
    /// Run the controller against a random environment, or against your own inputs
    Simulate(SimulateFlags),
    /// List the unsafe edges, co-live edges and live groups of the game
    Templates {
        #[command(flatten)]
        inputs: Inputs,
        /// Use the game for the whole formula, in which breaking an assumption counts as cooperation
        #[arg(long)]
        whole_formula: bool,
        /// The form of the report
        #[arg(long, default_value = "text", value_parser = formats(&["text", "json", "dot"]))]
        format: Format,
    },
    /// Write the specification as a formula, basic TLSF, an automaton or a game
    Convert {
        #[command(flatten)]
        inputs: Inputs,
        /// The form to write
        #[arg(long, value_name = "FORMAT", value_parser = formats(&["json", "ltl", "tlsf", "slugsin", "hoa", "pg"]))]
        to: Format,
    },
    /// Serve an editor over standard input and output, by the Language Server Protocol
    Lsp {
        /// Editors pass this to ask for standard input and output.
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will run it
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args, Default)]
pub struct Inputs {
    /// TLSF, Spectra, slugs, LTL, extended HOA or PGSolver files; `-` is standard input
    #[arg(value_name = "INPUT")]
    files: Vec<PathBuf>,
    /// An LTL formula in Spot's syntax, in place of a file
    #[arg(short, long, value_name = "LTL")]
    formula: Vec<String>,
    /// A file as ltlsynt takes it: if it is not one formula, each line is one
    #[arg(short = 'F', long = "file", value_name = "FILE")]
    lists: Vec<PathBuf>,
    /// ltlsynt's other ways to name an input file.
    #[arg(long = "tlsf", alias = "from-pgame", hide = true)]
    named: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Common {
    /// The inputs of an LTL formula, as names or /patterns/ with commas between them
    #[arg(
        long,
        visible_alias = "inputs",
        global = true,
        value_name = "NAMES",
        help_heading = "Reading"
    )]
    pub ins: Option<Vec<String>>,
    /// The outputs; either list implies the other
    #[arg(
        long,
        visible_alias = "outputs",
        global = true,
        value_name = "NAMES",
        help_heading = "Reading"
    )]
    pub outs: Option<Vec<String>>,
    /// One more entry for `--ins`, which is not cut at commas.
    #[arg(long, global = true, hide = true, requires = "ins")]
    pub one_input: Vec<String>,
    /// The same for `--outs`.
    #[arg(long, global = true, hide = true, requires = "outs")]
    pub one_output: Vec<String>,
    /// A file with `.inputs` and `.outputs` lines
    #[arg(long, global = true, value_name = "FILE", conflicts_with_all = ["ins", "outs"], help_heading = "Reading")]
    pub part_file: Option<PathBuf>,
    /// The system moves first in each step
    #[arg(long, global = true, help_heading = "Reading")]
    moore: bool,
    /// ltlsynt's way to say who moves first.
    #[arg(long, global = true, hide = true, ignore_case = true, value_parser = ["mealy", "moore"], conflicts_with = "moore")]
    semantics: Option<String>,
    /// Who the system is in a PGSolver game: 0 wants even priorities, and 1 odd ones, as in `ltlsynt --print-pg` [default: 0]
    #[arg(long, global = true, value_name = "PLAYER", value_parser = clap::value_parser!(u8).range(..2), help_heading = "Reading")]
    pub system_player: Option<u8>,
    /// In a slugs file, the system must win from every start that SYS_INIT allows
    #[arg(
        long,
        visible_alias = "sysInitRoboticsSemantics",
        global = true,
        help_heading = "Reading"
    )]
    pub every_start: bool,
    /// Set a parameter of a TLSF file
    #[arg(short, long = "param", global = true, value_name = "NAME=VALUE", value_parser = parameter, help_heading = "Reading")]
    pub parameters: Vec<(String, u32)>,
    /// The file that standard input stands for, in reports and for imports
    #[arg(long, global = true, value_name = "FILE", help_heading = "Reading")]
    stdin_name: Option<String>,
    /// The back end; by default, the one that suits the shape and size of the input
    #[arg(long, global = true, value_parser = ["auto", "explicit", "symbolic"], help_heading = "Running")]
    engine: Option<String>,
    /// Write the result to this file, all at once
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Running")]
    pub output: Option<PathBuf>,
    /// Give up on an input after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, help_heading = "Running")]
    pub timeout: Option<Duration>,
    /// Give up on an input that needs more memory, such as 500M or 4G
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes, help_heading = "Running")]
    pub memory: Option<usize>,
    /// Work on this many inputs at a time, at most one for each core, with one row for each
    #[arg(short, long, global = true, value_name = "N", help_heading = "Running")]
    pub jobs: Option<std::num::NonZeroUsize>,
    /// Show the sizes and time of each stage
    #[arg(short, long, global = true, help_heading = "Running")]
    pub verbose: bool,
    /// Write an error to standard error as one line of JSON
    #[arg(long, global = true, help_heading = "Running")]
    pub json_errors: bool,
    /// Show no progress, notes or warnings about the input
    #[arg(short, long, global = true, conflicts_with = "verbose", help_heading = "Running")]
    pub quiet: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Source,
    Tlsf,
    Slugsin,
    Hoa,
    Html,
    Sarif,
    Dot,
    Ltl,
    Pg,
    Aiger,
    Verilog,
    C,
    Python,
    Csv,
    Vcd,
}

pub enum Origin<'c> {
    File(&'c PathBuf),
    StandardInput,
    Formula(&'c str),
}

impl Origin<'_> {
    pub fn name(&self, common: &Common) -> String {
        match self {
            Origin::File(path) => path.display().to_string(),
            Origin::StandardInput => common.stdin_name.as_deref().unwrap_or("<stdin>").into(),
            Origin::Formula(_) => "<formula>".into(),
        }
    }
}

impl Common {
    pub fn engine(&self) -> Backend {
        match self.engine.as_deref() {
            Some("explicit") => Backend::Explicit,
            Some("symbolic") => Backend::Symbolic,
            _ => Backend::Automatic,
        }
    }

    pub fn turn(&self) -> Option<Turn> {
        let named = |name: &String| {
            if name.eq_ignore_ascii_case("moore") { Turn::Moore } else { Turn::Mealy }
        };
        self.semantics.as_ref().map(named).or(self.moore.then_some(Turn::Moore))
    }
}

impl Cli {
    pub fn described() -> clap::Command {
        Cli::command().version(format!(
            "{} (Spot {})",
            env!("CARGO_PKG_VERSION"),
            crate::spot::version()
        ))
    }

    /// Exits with a message if the arguments make no sense.
    pub fn from_command_line() -> Cli {
        let mut cli = Cli::from_arg_matches(&Cli::described().get_matches())
            .unwrap_or_else(|error| error.exit());
        if cli.signals.is_some() || !cli.one_signal.is_empty() {
            let listed = cli.signals.iter().flatten().flat_map(|list| split_list(list));
            cli.signals = Some(listed.chain(cli.one_signal.drain(..)).collect());
        }
        if cli.realizability && cli.command.is_none() {
            let format = cli
                .format
                .take_if(|format| matches!(format, Format::Text | Format::Json | Format::Sarif));
            let (inputs, format) =
                (std::mem::take(&mut cli.inputs), format.unwrap_or(Format::Text));
            cli.command = Some(Command::Check { inputs, assume: Vec::new(), format });
        }
        if cli.aiger.is_some() && cli.command.is_none() {
            let (inputs, verify) =
                (std::mem::take(&mut cli.inputs), std::mem::take(&mut cli.verify));
            cli.command =
                Some(Command::Synthesize(SynthesizeFlags { inputs, format: None, verify }));
        }
        if let (Some(_), Some(Command::Synthesize(flags))) = (&cli.aiger, &mut cli.command) {
            flags.format.get_or_insert(Format::Aiger);
        }
        match cli.misuse() {
            Some(message) => Cli::command().error(ErrorKind::ArgumentConflict, message).exit(),
            None => cli,
        }
    }

    /// Whether the file came after `-F`.
    pub fn may_list_formulas(&self, path: &Path) -> bool {
        self.inputs().lists.iter().any(|list| list == path)
    }

    pub fn origins(&self) -> Vec<Origin<'_>> {
        match &self.command {
            Some(Command::Fix { file }) => vec![Origin::File(file)],
            _ => self.inputs().origins(),
        }
    }

    fn inputs(&self) -> &Inputs {
        match &self.command {
            Some(
                Command::Check { inputs, .. }
                | Command::Explain { inputs, .. }
                | Command::Templates { inputs, .. }
                | Command::Convert { inputs, .. }
                | Command::Review(ReviewFlags { inputs, .. })
                | Command::Synthesize(SynthesizeFlags { inputs, .. })
                | Command::Simulate(SimulateFlags { inputs, .. }),
            ) => inputs,
            _ => &self.inputs,
        }
    }

    pub fn format(&self) -> Format {
        match &self.command {
            Some(
                Command::Check { format, .. }
                | Command::Explain { format, .. }
                | Command::Templates { format, .. }
                | Command::Convert { to: format, .. }
                | Command::Review(ReviewFlags { format, .. }),
            ) => *format,
            Some(Command::Synthesize(flags)) => flags.format(self.common.output.as_deref()),
            Some(Command::Simulate(flags)) => flags.format(self.common.output.as_deref()),
            _ => self.format.unwrap_or(Format::Text),
        }
    }

    /// The file of inputs that `simulate` is given.
    pub fn trace(&self) -> Option<&Path> {
        match &self.command {
            Some(Command::Simulate(flags)) => flags.trace.as_deref(),
            _ => None,
        }
    }

    pub fn writes_repair(&self) -> bool {
        self.command.is_none() && matches!(self.format(), Format::Source | Format::Tlsf)
    }
}

impl Inputs {
    fn origins(&self) -> Vec<Origin<'_>> {
        let files = self.files.iter().chain(&self.lists).chain(&self.named).map(|path| {
            if path.as_os_str() == "-" { Origin::StandardInput } else { Origin::File(path) }
        });
        files.chain(self.formula.iter().map(|formula| Origin::Formula(formula))).collect()
    }
}
