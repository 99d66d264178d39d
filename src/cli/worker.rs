//! The process that does the work for one input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use annotate_snippets::Renderer;

use super::args::{Cli, Origin};
use super::commands::Job;
use super::message::Message;
use crate::api::Specification;
use crate::guard::guarded;
use crate::progress::Progress;
use crate::read::{self, Format, Input, Options};
use crate::spec::{Diagnostic, Error, Source, limits};

pub fn run(cli: &Cli, index: usize) -> ExitCode {
    let memory = cli.common.memory;
    if let Err(error) = std::thread::Builder::new().spawn(move || watch(memory)) {
        Message::Limit(format!("cannot start a thread: {error}")).send(&[]);
        return ExitCode::SUCCESS;
    }
    let progress = Progress::new(|event| Message::Progress(event).send(&[]));
    let worked = guarded(|| {
        progress.stage("reading");
        let origins = cli.origins();
        let origin = origins.get(index).ok_or_else(|| Diagnostic::new("there is no such input"))?;
        let job = Job { cli, file: origin.name(), progress };
        let (source, format, options) = load(cli, origin)?;
        match read::read(&source, format, &options)? {
            Input::Game(game) => job.on_game(&game),
            Input::Specification(spec) => {
                const MOST_WARNINGS: usize = 20;
                let shown = spec.warnings.iter().take(MOST_WARNINGS);
                shown.for_each(|warning| {
                    Message::Remark(warning.render(&Renderer::styled())).send(&[])
                });
                let specification =
                    Specification::new(spec, format, &options).with_backend(cli.common.engine());
                job.on_specification(&specification.for_one_job(job.progress.clone()))
            }
        }
    });
    if let Err(error) = worked {
        Message::from(error).send(&[]);
    }
    ExitCode::SUCCESS
}

/// Reports when memory is over the limit, and ends the process when its parent has ended.
fn watch(memory: Option<usize>) {
    let used = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
    #[cfg(unix)]
    let parent = std::os::unix::process::parent_id();
    loop {
        if memory.is_some_and(|limit| used() > limit) {
            Message::OverMemory.send(&[]);
        }
        #[cfg(unix)]
        if std::os::unix::process::parent_id() != parent {
            signal_hook::low_level::exit(0);
        }
        std::thread::sleep(Duration::from_millis(if memory.is_some() { 2 } else { 20 }));
    }
}

fn source(name: &str, reader: io::Result<impl Read>) -> Result<Arc<Source>, Error> {
    let mut bytes = Vec::new();
    match reader
        .and_then(|reader| reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
    {
        Ok(_) => Ok(read::decode(name, bytes)?),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            Err(Error::Limit("out of memory".into()))
        }
        Err(error) => {
            let commands = ["check", "explain", "templates", "convert"];
            Err(Diagnostic::new(format!("cannot read {name}: {error}"))
                .suggest(name, commands)
                .into())
        }
    }
}

fn file(path: &Path) -> Result<Arc<Source>, Error> {
    source(&path.display().to_string(), File::open(path))
}

fn load(cli: &Cli, origin: &Origin) -> Result<(Arc<Source>, Format, Options), Error> {
    let common = &cli.common;
    let (inputs, outputs) = match &common.part_file {
        Some(path) => read::read_part_file(&file(path)?)?,
        None => (common.ins.clone(), common.outs.clone()),
    };
    let options = Options {
        parameters: common.parameters.clone(),
        inputs,
        outputs,
        moore: common.is_moore(),
    };
    let source = match origin {
        Origin::File(path) => file(path)?,
        Origin::StandardInput => source(&origin.name(), Ok(io::stdin()))?,
        Origin::Formula(formula) => Source::from_text(&origin.name(), formula.to_string()),
    };
    let format =
        if matches!(origin, Origin::Formula(_)) { Format::Ltl } else { Format::detect(&source) };
    Ok((source, format, options))
}
