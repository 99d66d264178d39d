//! Results go to standard output, or to a file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result, bail};

use super::args::{Cli, Origin};

/// Only a repaired specification may replace the one that was read.
pub fn refuse_to_lose_input(cli: &Cli) -> Result<()> {
    let Some(target) = cli
        .common
        .output
        .as_ref()
        .and_then(|path| path.canonicalize().ok())
        .filter(|path| path.is_file())
    else {
        return Ok(());
    };
    let is_repair = cli.writes_repair();
    let files = cli
        .origins()
        .into_iter()
        .filter_map(|origin| if let Origin::File(path) = origin { Some(path) } else { None });
    let mut precious = files.filter(|_| !is_repair).chain(&cli.common.part_file);
    if let Some(path) = precious.find(|path| path.canonicalize().is_ok_and(|path| path == target)) {
        bail!(
            "-o would overwrite the input {}; only `presume INPUT --format source` or `tlsf` may do that",
            path.display()
        );
    }
    Ok(())
}

/// Returns false if the reader of a pipe has gone, which is no error.
pub fn write(file: Option<&Path>, bytes: &[u8]) -> Result<bool> {
    let file = file.filter(|path| path.as_os_str() != "-");
    match file.map_or_else(|| to_standard_output(bytes), |path| to_file(path, bytes)) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true).with_context(|| {
            format!("cannot write {}", file.unwrap_or(Path::new("the output")).display())
        }),
    }
}

fn to_standard_output(mut bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never {
        for (headline, colour) in
            [("REALIZABLE", AnsiColor::Green), ("UNREALIZABLE", AnsiColor::Red)]
        {
            if let Some(rest) =
                bytes.strip_prefix(headline.as_bytes()).filter(|rest| rest.starts_with(b"\n"))
            {
                let style = Style::new().bold().fg_color(Some(colour.into()));
                write!(out, "{style}{headline}{style:#}")?;
                bytes = rest;
            }
        }
    }
    out.write_all(bytes).and_then(|()| out.flush())
}

fn to_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return File::create(path)?.write_all(bytes);
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // An interrupt waits until the temporary file is gone again.
    let signal = Arc::new(AtomicUsize::new(0));
    for &number in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
    }
    // Through a link, it is the file behind it that is replaced.
    let written = replace(&path.canonicalize().unwrap_or_else(|_| path.into()), bytes, existing);
    match signal.load(Ordering::SeqCst) {
        0 => written,
        number => signal_hook::low_level::emulate_default_handler(number as i32),
    }
}

fn replace(path: &Path, bytes: &[u8], existing: Option<fs::Metadata>) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new()
        .prefix(".presume")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|failed| failed.error)
}
