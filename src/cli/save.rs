//! `--save`, by which the Python package writes a file with the same care as `-o`.

use std::io::{self, Read};

use anyhow::{Result, ensure};
use rustix::io::Errno;
use serde_json::{Value, json};

use super::args::{Cli, Origin};
use super::output::{Destination, descriptor_named};
use super::spare;
use crate::read;

/// Copies standard input, which must have `length` bytes, to the file after `-o`. The answer has an
/// `error` with its `errno`, or a `descriptor` that only the caller can write to, or nothing.
pub fn run(cli: &Cli, length: usize) -> Value {
    if let Some(descriptor) = cli.common.output.as_deref().and_then(descriptor_named) {
        return json!({"descriptor": descriptor});
    }
    let Err(error) = copy(cli, length) else { return json!({}) };
    let errno = error.downcast_ref::<io::Error>().and_then(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => Some(Errno::ACCESS.raw_os_error()),
        _ => error.raw_os_error(),
    });
    json!({"error": format!("{error:#}"), "errno": errno})
}

fn copy(cli: &Cli, length: usize) -> Result<()> {
    let mut destination = Destination::open(cli.common.output.as_deref())?;
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    ensure!(bytes.len() == length, "the text to save was cut short");
    let name = Origin::StandardInput.name(&cli.common);
    spare::imports(&name, &read::imported_files(&name, bytes.clone()), &destination)?;
    destination.write(&bytes).map(drop)
}
