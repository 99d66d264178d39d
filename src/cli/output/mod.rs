//! Where a result goes: to standard output, or to the place that the user named.
//!
//! A command opens its [`Destination`] before it reads anything, says which files must be spared,
//! works for as long as it needs, and then writes.

mod descriptor;
mod replace;

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};

pub use descriptor::descriptor_named;
pub use replace::catch_interrupts;

/// A place for a result, which never overwrites what somebody else has saved since it was opened.
pub struct Destination {
    path: PathBuf,
    place: Place,
}

enum Place {
    StandardOutput,
    /// A descriptor that the caller opened and may go on using, such as `/dev/fd/3`.
    Descriptor(File),
    /// A device, a named pipe, or a descriptor of another process.
    Stream,
    /// An ordinary file, with what it held when it was last seen, if it existed.
    File(Option<Fingerprint>),
}

impl Destination {
    /// Notes what the file holds now, and fails at once if it may not be written.
    /// No path, or `-`, is standard output.
    pub fn open(path: Option<&Path>) -> Result<Destination> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
            return Ok(Destination { path: "the output".into(), place: Place::StandardOutput });
        };
        let place = Place::of(path).with_context(|| cannot_write(path))?;
        Ok(Destination { path: path.into(), place })
    }

    /// Whether it is a file that exists, so that a write could lose something.
    pub fn is_existing_file(&self) -> bool {
        !matches!(self.place, Place::StandardOutput) && self.path.is_file()
    }

    /// Whether a write would change `other`, through whatever links or spelling.
    pub fn would_change(&self, other: &Path) -> bool {
        let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
        self.is_existing_file() && identity(&self.path) == identity(other)
    }

    /// A file is replaced whole or not at all, and can be written again afterwards.
    /// Returns false if the reader of a pipe has gone, which is no error.
    pub fn write(&mut self, bytes: &[u8]) -> Result<bool> {
        let path = &self.path;
        let written = match &mut self.place {
            Place::StandardOutput => to_standard_output(bytes),
            Place::Descriptor(file) => file.write_all(bytes),
            Place::Stream => {
                File::options().append(true).open(path).and_then(|mut to| to.write_all(bytes))
            }
            Place::File(seen) => replace::file(path, bytes, &|| refuse_if_changed(path, *seen))
                .and_then(|()| Fingerprint::of_reader(bytes))
                .map(|written| *seen = Some(written)),
        };
        match written {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            written => written.map(|()| true).with_context(|| cannot_write(path)),
        }
    }
}

/// Writes to standard output. Returns false if the reader of a pipe has gone.
pub fn print(bytes: &[u8]) -> Result<bool> {
    Destination::open(None)?.write(bytes)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

impl Place {
    fn of(path: &Path) -> io::Result<Place> {
        if let Some(file) = descriptor::behind(path)? {
            return Ok(Place::Descriptor(file));
        }
        match fs::metadata(path) {
            Ok(file) if file.is_dir() => Err(rustix::io::Errno::ISDIR.into()),
            Ok(file) if !file.is_file() || descriptor::is_foreign(path) => Ok(Place::Stream),
            _ => {
                replace::open_existing(path)?;
                Fingerprint::of(path).map(Place::File)
            }
        }
    }
}

/// A hash of what a file holds. Times would miss a quick save, and object to one that changes nothing.
#[derive(Clone, Copy, PartialEq)]
struct Fingerprint(u64);

impl Fingerprint {
    /// `None` if there is no such file.
    fn of(path: &Path) -> io::Result<Option<Fingerprint>> {
        match File::open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            file => Fingerprint::of_reader(BufReader::new(file?)).map(Some),
        }
    }

    fn of_reader(reader: impl BufRead) -> io::Result<Fingerprint> {
        let mut hasher = DefaultHasher::new();
        for byte in reader.bytes() {
            hasher.write_u8(byte?);
        }
        Ok(Fingerprint(hasher.finish()))
    }
}

fn refuse_if_changed(path: &Path, seen: Option<Fingerprint>) -> io::Result<()> {
    match Fingerprint::of(path)? {
        Some(now) if Some(now) != seen => Err(io::Error::other(
            "it was changed while presume was working, and is left as it is; run the command again",
        )),
        _ => Ok(()),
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

#[test]
fn a_destination_can_be_written_again_until_somebody_else_saves() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("draft");
    let mut destination = Destination::open(Some(&path)).unwrap();
    for text in ["first", "second"] {
        destination.write(text.as_bytes()).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    fs::write(&path, "second").unwrap();
    destination.write(b"third").unwrap();
    fs::write(&path, "yours").unwrap();
    assert!(destination.write(b"fourth").is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "yours");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
