//! Replaces what a file holds, whole or not at all, and keeps all else about it.
//!
//! A finished copy is renamed over the file where it can have the same owner, group, mode and
//! attributes. Otherwise, or if the file has other hard links, the file itself is rewritten.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
use signal_hook::consts::{SIGHUP, SIGINT, SIGXFSZ, TERM_SIGNALS};
use signal_hook::flag;
use tempfile::NamedTempFile;

/// The path, and then each path that a symbolic link leads to. The last one need not exist.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 64;
    let next = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.into()), next).take(MOST_LINKS)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `None` if there is no such file. A read-only file is refused even to the superuser.
pub fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Ok(file) if file.permissions().readonly() => {
            Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
        }
        _ => File::options().read(true).write(true).open(path).map(Some),
    }
}

/// `last_check` runs when all is prepared, just before the file changes, and can prevent that.
pub fn file(path: &Path, bytes: &[u8], last_check: &dyn Fn() -> io::Result<()>) -> io::Result<()> {
    let path = &links(path).last().unwrap_or_else(|| path.into());
    uninterrupted(|| {
        let Some(existing) = open_existing(path)? else {
            let copy = copy_beside(path, bytes, 0o666)?;
            last_check()?;
            return copy.persist(path).map(drop).map_err(|failed| failed.error);
        };
        let copy = match copy_beside(path, bytes, 0o600) {
            Ok(copy) if existing.metadata()?.nlink() == 1 && imitate(&existing, &copy).is_ok() => {
                last_check()?;
                match copy.persist(path) {
                    Ok(_) => return Ok(()),
                    // A file that is mounted into a container cannot be renamed over.
                    Err(failed) => Some(failed.file),
                }
            }
            Ok(copy) => Some(copy),
            Err(error) if is_closed_folder(&error) => None,
            Err(error) => return Err(error),
        };
        last_check()?;
        rewrite(path, bytes, copy)
    })
}

fn is_closed_folder(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
}

fn copy_beside(path: &Path, bytes: &[u8], mode: u32) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::options().write(true).create_new(true).mode(mode).open(path);
    let mut copy = tempfile::Builder::new().prefix(".presume").make_in(folder_of(path), create)?;
    copy.as_file_mut().write_all(bytes)?;
    copy.as_file().sync_all().map(|()| copy)
}

/// Gives the copy the owner, group, mode and extended attributes, which hold access lists too.
fn imitate(original: &File, copy: &NamedTempFile) -> io::Result<()> {
    let (wanted, copy) = (original.metadata()?, copy.as_file());
    fchown(copy, Some(wanted.uid()), Some(wanted.gid()))?;
    let (kept, inherited) = (attributes(original)?, attributes(copy)?);
    for (name, _) in inherited.iter().filter(|one| kept.iter().all(|other| other.0 != one.0)) {
        fremovexattr(copy, name.as_slice())?;
    }
    for (name, value) in kept.iter().filter(|one| !inherited.contains(one)) {
        fsetxattr(copy, name.as_slice(), value, XattrFlags::empty())?;
    }
    copy.set_permissions(wanted.permissions())
}

/// Each extended attribute's name and value.
fn attributes(file: &File) -> io::Result<Vec<(Vec<u8>, Vec<u8>)>> {
    const LARGEST: usize = 1 << 16;
    let mut names = vec![0; LARGEST];
    let length = match flistxattr(file, &mut names[..]) {
        Err(rustix::io::Errno::NOTSUP) => 0,
        length => length?,
    };
    let with_value = |name: &[u8]| {
        let mut value = vec![0; LARGEST];
        let length = fgetxattr(file, name, &mut value[..])?;
        Ok((name.to_vec(), value[..length].to_vec()))
    };
    names[..length]
        .split(|&byte| byte == 0)
        .filter(|name| !name.is_empty())
        .map(with_value)
        .collect()
}

/// Writes into the file itself, and puts the old bytes back if that fails. `copy` holds the new
/// bytes meanwhile, so that they outlast a power cut.
fn rewrite(path: &Path, bytes: &[u8], copy: Option<NamedTempFile>) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let fill = |bytes: &[u8]| {
        // The file grows first, so that a full disk is met before an old byte has changed.
        let (head, tail) = bytes.split_at(old.len().min(bytes.len()));
        file.write_all_at(tail, head.len() as u64)?;
        file.write_all_at(head, 0)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let Err(error) = fill(bytes) else { return Ok(()) };
    if fill(&old).is_ok() || fs::read(path).is_ok_and(|now| now == old) {
        return Err(error);
    }
    let kept = copy.and_then(|copy| copy.keep().ok());
    let rescue = kept.map(|(_, path)| format!("; the whole result is in {}", path.display()));
    Err(io::Error::other(format!("{error}, and it is damaged{}", rescue.unwrap_or_default())))
}

static CATCHES_INTERRUPTS: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C only sets the flag that this returns. Call it before the first write.
pub fn catch_interrupts() -> io::Result<Arc<AtomicBool>> {
    let interrupt = Arc::<AtomicBool>::default();
    flag::register(SIGINT, interrupt.clone())?;
    CATCHES_INTERRUPTS.store(true, Ordering::SeqCst);
    Ok(interrupt)
}

/// A signal that would end the program waits until `work` is done. Afterwards it acts at once again.
fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (is_idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::<AtomicUsize>::default());
        let is_fatal =
            |&&signal: &&i32| signal != SIGINT || !CATCHES_INTERRUPTS.load(Ordering::SeqCst);
        for &signal in TERM_SIGNALS.iter().chain(&[SIGHUP]).filter(is_fatal) {
            let _ = flag::register_conditional_default(signal, is_idle.clone());
            let _ = flag::register_usize(signal, pending.clone(), signal as usize);
        }
        // With a handler, a limit on the size of files is an error of the write.
        let _ = flag::register(SIGXFSZ, Arc::default());
        (is_idle, pending)
    });
    let (is_idle, pending) = &*STATE;
    is_idle.store(false, Ordering::SeqCst);
    let result = work();
    is_idle.store(true, Ordering::SeqCst);
    match pending.load(Ordering::SeqCst) {
        0 => result,
        signal => signal_hook::low_level::emulate_default_handler(signal as i32),
    }
}
