//! The files that `-o` may not replace.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::args::{Cli, Command, Origin};
use super::output::Destination;
use super::task::Task;

/// Only a repaired specification may replace the one that was read, and nothing may replace a
/// part file or an import.
pub fn inputs(cli: &Cli, tasks: &[Task], destination: &Destination) -> Result<()> {
    if !destination.is_existing_file() {
        return Ok(());
    }
    let files = cli.origins().into_iter().flat_map(|origin| match origin {
        Origin::File(path) => vec![path.clone()],
        Origin::StandardInput => vec![origin.name(&cli.common).into(), "/dev/stdin".into()],
        Origin::Formula(_) => Vec::new(),
    });
    let is_repair = cli.writes_repair() || matches!(cli.command, Some(Command::Fix { .. }));
    let mut files = files.filter(|_| !is_repair);
    if let Some(path) = files.find(|path| destination.would_change(path)) {
        bail!(
            "-o would overwrite the input {}; only `presume INPUT --format source` or `tlsf` may do that",
            path.display()
        );
    }
    if let Some(path) = cli.common.part_file.iter().find(|path| destination.would_change(path)) {
        bail!("-o would overwrite the part file {}", path.display());
    }
    let trace = cli
        .trace()
        .map(|path| if path.as_os_str() == "-" { Path::new("/dev/stdin") } else { path });
    if let Some(path) = trace.filter(|path| destination.would_change(path)) {
        bail!("-o would overwrite the trace {}", path.display());
    }
    tasks.iter().try_for_each(|task| imports(&task.name, &task.imports(cli), destination))
}

/// `files` are what the input called `name` imports.
pub fn imports(name: &str, files: &[PathBuf], destination: &Destination) -> Result<()> {
    match files.iter().map(PathBuf::as_path).find(|&path: &&Path| destination.would_change(path)) {
        Some(path) => bail!("this would overwrite {}, which {name} imports", path.display()),
        None => Ok(()),
    }
}
