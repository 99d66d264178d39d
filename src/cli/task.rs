//! What one worker is to do. Whatever can be read only once, such as a pipe, the parent reads.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::args::{self, Cli, Origin};
use super::output::descriptor_named;
use crate::guard::guarded;
use crate::read::{self, Format, Options, PartFile};
use crate::spec::{Diagnostic, Error, Source, limits};

#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    /// What its row is called.
    pub name: String,
    /// The index of its input on the command line.
    pub origin: usize,
    /// `--jobs` asks for rows even of one input, so that a script's output does not depend on a glob.
    pub is_row: bool,
    /// It asks the other back end for the verdict, beside the first worker.
    pub is_rival: bool,
    /// The input, if the parent has read it.
    bytes: Option<Vec<u8>>,
    /// `bytes` are a formula on this line of the input.
    line: Option<usize>,
    partition: PartFile,
    /// The name and the bytes of the file after `--trace`.
    pub trace: Option<(String, Vec<u8>)>,
}

fn bytes_of(name: &str, reader: io::Result<impl Read>) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let most = limits::FILE_BYTES as u64 + 1;
    match reader.and_then(|reader| reader.take(most).read_to_end(&mut bytes)) {
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            Err(Error::Limit("out of memory".into()))
        }
        Err(error) => {
            let commands = [
                "check",
                "fix",
                "explain",
                "review",
                "synthesize",
                "simulate",
                "templates",
                "convert",
            ];
            Err(Diagnostic::new(format!("cannot read {name}: {error}"))
                .suggest(name, commands)
                .into())
        }
    }
}

fn partition(cli: &Cli) -> Result<PartFile, Error> {
    let common = &cli.common;
    let Some(path) = &common.part_file else {
        let names = |lists: &Option<Vec<String>>, whole: &[String]| {
            let listed = lists.as_ref()?.iter().flat_map(|list| read::split_list(list));
            Some(listed.chain(whole.iter().cloned()).collect())
        };
        return Ok((
            names(&common.ins, &common.one_input),
            names(&common.outs, &common.one_output),
        ));
    };
    let name = path.display().to_string();
    Ok(read::read_part_file(&read::decode(&name, bytes_of(&name, File::open(path))?)?)?)
}

fn trace(path: &Path) -> Result<(String, Vec<u8>), Error> {
    if path.as_os_str() == "-" {
        return Ok(("<stdin>".into(), bytes_of("<stdin>", Ok(io::stdin()))?));
    }
    let name = path.display().to_string();
    bytes_of(&name, File::open(path)).map(|bytes| (name, bytes))
}

/// The bytes of an ordinary file, as far as a specification can go.
fn start_of(path: &Path) -> Option<Vec<u8>> {
    let file = path.is_file().then(|| File::open(path))?;
    bytes_of("", file.map(|file| file.take(limits::SPECIFICATION_BYTES as u64))).ok()
}

/// Whether `-o` names a Spectra file. If so, the parent reads pipes, to see whether they import it.
fn output_may_be_imported(cli: &Cli) -> bool {
    let bytes = cli.common.output.as_deref().and_then(start_of);
    let source = bytes.and_then(|bytes| read::decode("", bytes).ok());
    source.is_some_and(|source| Format::detect(&source) == Format::Spectra)
}

/// One for each input, and for each line of a `-F` file that is a list of formulas.
pub fn all(cli: &Cli) -> Result<Vec<Task>, Error> {
    let (mut tasks, partition) = (Vec::new(), partition(cli)?);
    let reads_pipes = output_may_be_imported(cli);
    for (index, origin) in cli.origins().iter().enumerate() {
        let partition = partition.clone();
        let whole = Task {
            name: origin.name(&cli.common),
            origin: index,
            is_row: false,
            is_rival: false,
            bytes: None,
            line: None,
            partition,
            trace: cli.trace().map(trace).transpose()?,
        };
        let bytes = match origin {
            Origin::File(path) if cli.may_list_formulas(path) => {
                bytes_of(&whole.name, File::open(path)).ok()
            }
            Origin::StandardInput if cli.may_list_formulas(Path::new("-")) => {
                bytes_of(&whole.name, Ok(io::stdin())).ok()
            }
            Origin::File(_) | Origin::StandardInput | Origin::Formula(_) => None,
        };
        let lines = bytes.as_ref().and_then(|bytes| whole.each_line(bytes));
        let bytes = bytes.or_else(|| match origin {
            // In a worker, `/dev/stdin` would be the pipe from its parent.
            Origin::File(path)
                if descriptor_named(path) == Some(0) || (reads_pipes && !path.is_file()) =>
            {
                bytes_of(&whole.name, File::open(path)).ok()
            }
            Origin::StandardInput if reads_pipes => bytes_of(&whole.name, Ok(io::stdin())).ok(),
            Origin::File(_) | Origin::StandardInput | Origin::Formula(_) => None,
        });
        tasks.extend(lines.unwrap_or_else(|| vec![Task { bytes, ..whole }]));
    }
    let is_row =
        tasks.len() > 1 || cli.common.jobs.is_some() || cli.format() == args::Format::Sarif;
    tasks.iter_mut().for_each(|task| task.is_row = is_row);
    match cli.lacks_rows() {
        Some(why) if is_row => Err(Diagnostic::new(why).into()),
        _ => Ok(tasks),
    }
}

impl Task {
    fn each_line(&self, bytes: &[u8]) -> Option<Vec<Task>> {
        let source = read::decode(&self.name, bytes.to_vec()).ok()?;
        let is_ltl =
            bytes.len() <= limits::SPECIFICATION_BYTES && Format::detect(&source) == Format::Ltl;
        let lines =
            guarded(|| Ok(is_ltl.then(|| read::formula_lines(&source)).flatten())).ok()??;
        let task = |line: usize| Task {
            name: format!("{}:{line}", self.name),
            bytes: Some(source.slice(source.line_span(line)).into()),
            line: Some(line),
            ..self.clone()
        };
        Some(lines.into_iter().map(task).collect())
    }

    /// The files that its input imports, directly or not.
    pub fn imports(&self, cli: &Cli) -> Vec<PathBuf> {
        let bytes = self.bytes.clone().or_else(|| match cli.origins()[self.origin] {
            Origin::File(path) => start_of(path),
            Origin::StandardInput | Origin::Formula(_) => None,
        });
        bytes.map(|bytes| read::imported_files(&self.name, bytes)).unwrap_or_default()
    }

    /// `bytes` are what the first worker read, as a pipe cannot be read again.
    pub fn rival(&self, bytes: Vec<u8>) -> Task {
        Task { is_rival: true, bytes: self.bytes.clone().or(Some(bytes)), ..self.clone() }
    }

    /// The same task for another version of the input.
    pub fn with_bytes(&self, bytes: Vec<u8>) -> Task {
        Task { bytes: Some(bytes), ..self.clone() }
    }

    /// Whether the parent's standard input has to follow the task.
    pub fn needs_standard_input(&self, cli: &Cli) -> bool {
        self.bytes.is_none() && matches!(cli.origins()[self.origin], Origin::StandardInput)
    }

    pub fn load(self, cli: &Cli) -> Result<(Arc<Source>, Format, Options), Error> {
        let (common, origins) = (&cli.common, cli.origins());
        let origin =
            origins.get(self.origin).ok_or_else(|| Diagnostic::new("there is no such input"))?;
        let (name, (inputs, outputs)) = (origin.name(common), self.partition);
        let options = Options {
            parameters: common.parameters.clone(),
            inputs,
            outputs,
            turn: common.turn(),
            system_is_odd: common.system_player == Some(1),
            every_start: common.every_start,
            ..Options::default()
        };
        let formula =
            |text: String| Ok((Source::from_text(&name, text), Format::Ltl, options.clone()));
        let bytes = match (self.bytes, self.line, origin) {
            (Some(bytes), Some(line), _) => {
                return formula("\n".repeat(line - 1) + &String::from_utf8_lossy(&bytes));
            }
            (_, _, Origin::Formula(text)) => return formula(text.to_string()),
            (Some(bytes), None, _) => bytes,
            (None, _, Origin::File(path)) => bytes_of(&name, File::open(path))?,
            (None, _, Origin::StandardInput) => bytes_of(&name, Ok(io::stdin()))?,
        };
        let source = read::decode(&name, bytes)?;
        Ok((source.clone(), Format::detect(&source), options))
    }
}
