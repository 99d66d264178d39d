//! Paths that stand for an open descriptor, such as `/dev/stdout` and `/dev/fd/3`.
//!
//! To open such a path again would lose the descriptor's position, and to replace the file behind
//! it would lose all that is written to the descriptor later.

use std::fs::{self, File};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::replace::{folder_of, links};

/// The folder of descriptors that the path leads into, and the number that it has there.
fn entry(path: &Path) -> Option<(PathBuf, RawFd)> {
    links(path).find_map(|step| {
        let number = step.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?;
        let folder = folder_of(&step).canonicalize().ok()?;
        let lists_descriptors = folder.starts_with("/proc") || folder == Path::new("/dev/fd");
        (lists_descriptors && folder.ends_with("fd")).then_some((folder, number))
    })
}

/// The descriptor of this process that the path stands for, whether or not it is open.
pub fn descriptor_named(path: &Path) -> Option<RawFd> {
    let (folder, number) = entry(path)?;
    let own = Path::new("/proc/self").canonicalize();
    (folder == Path::new("/dev/fd") || folder.starts_with(own.ok()?)).then_some(number)
}

/// Whether the path stands for a descriptor of another process.
pub fn is_foreign(path: &Path) -> bool {
    entry(path).is_some() && descriptor_named(path).is_none()
}

/// A copy of the descriptor that the path stands for, or of standard error if that goes to the
/// same file. It is called before the program opens descriptors of its own.
pub fn behind(path: &Path) -> io::Result<Option<File>> {
    let Some(number) = descriptor_named(path) else {
        let errors = File::from(io::stderr().as_fd().try_clone_to_owned()?);
        let identity = |file: fs::Metadata| (file.is_file(), file.dev(), file.ino());
        let is_same = fs::metadata(path).ok().map(identity) == Some(identity(errors.metadata()?));
        return Ok((is_same && path.is_file()).then_some(errors));
    };
    fs::metadata(path)?;
    // SAFETY: The descriptor is open, since its path exists, and it is only borrowed to be copied.
    #[allow(unsafe_code)]
    let descriptor = unsafe { BorrowedFd::borrow_raw(number) };
    descriptor.try_clone_to_owned().map(|copy| Some(copy.into()))
}
