//! A file with all that it imports.

use std::fs::File;
use std::io::Read as _;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::syntax::ast::{Module, Word};
use super::syntax::{COMMENTS, import, module};
use crate::read::cursor::{Cursor, Read};
use crate::read::decode;
use crate::spec::{Diagnostic, Source, limits};

/// Texts that an editor has not saved yet. An import reads them in place of their files.
#[derive(Debug, Clone, Default)]
pub struct Unsaved(Arc<[(PathBuf, String)]>);

impl Unsaved {
    pub fn new(files: impl IntoIterator<Item = (PathBuf, String)>) -> Unsaved {
        Unsaved(files.into_iter().map(|(path, text)| (real_path(&path), text)).collect())
    }

    pub(super) fn bytes_of(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        let real = real_path(path);
        let unsaved = self.0.iter().find(|file| file.0 == real);
        unsaved.map_or_else(|| bytes_of(path), |file| Ok(file.1.clone().into_bytes()))
    }
}

/// The path with no links or `..` in it, as far as the file or its folder exists.
pub fn real_path(path: &Path) -> PathBuf {
    let in_folder = || {
        let folder = std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// The main file first.
pub fn with_imports(main: Module, unsaved: &Unsaved) -> Read<Vec<Module>> {
    let paths = vec![real_path(Path::new(&main.source.name))];
    let mut loader = Loader { modules: vec![main], paths, open: Vec::new(), unsaved };
    loader.load_imports_of(0).map(|()| loader.modules)
}

/// Every file that these bytes import, directly or not. Only the imports are read, so a fault
/// elsewhere in a file hides none of them.
pub fn imported_files(name: &str, bytes: Vec<u8>) -> Vec<PathBuf> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut unread = Vec::from_iter(decode(name, bytes));
    while let Some(source) = unread.pop() {
        let mut cursor = Cursor::new(&source, COMMENTS);
        while let Ok(Some(import)) = import(&mut cursor) {
            cursor.eat(";");
            let path = path_of(&import, &source);
            if path.canonicalize().is_ok_and(|real| seen.insert(real)) {
                let name = path.display().to_string();
                unread.extend(bytes_of(&path).ok().and_then(|bytes| decode(&name, bytes).ok()));
                found.push(path);
            }
        }
    }
    found
}

pub(super) fn path_of(import: &Word, importer: &Source) -> PathBuf {
    Path::new(&importer.name).with_file_name(import.text.replace('\\', "/"))
}

/// What to do about an import that cannot be read.
fn advice(path: &Path) -> &'static str {
    if path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("DwyerPatterns.spectra")) {
        return "this is Spectra's library of patterns, such as `pRespondsToS`, and presume does not \
            include it; copy it to that path from a Spectra project, or from the examples at \
            https://github.com/SpectraSynthesizer/spectra-specs";
    }
    "an import is found from the folder of the file that has it"
}

struct Loader<'u> {
    unsaved: &'u Unsaved,
    modules: Vec<Module>,
    /// Where each is.
    paths: Vec<PathBuf>,
    /// Those whose imports are being read.
    open: Vec<usize>,
}

fn bytes_of(path: &Path) -> std::io::Result<Vec<u8>> {
    // A device or a pipe could keep the reader waiting.
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::SPECIFICATION_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    match bytes.len() > limits::SPECIFICATION_BYTES {
        true => Err(std::io::Error::other(format!(
            "it is larger than the limit of {} MiB",
            limits::SPECIFICATION_BYTES >> 20
        ))),
        false => Ok(bytes),
    }
}

impl Loader<'_> {
    fn load_imports_of(&mut self, index: usize) -> Read<()> {
        let source = self.modules[index].source.clone();
        self.open.push(index);
        for import in self.modules[index].imports.clone() {
            let refuse = |message: String| Diagnostic::at(&source, import.span, message);
            let path = path_of(&import, &source);
            let unreadable = |error| {
                refuse(format!("cannot import {}: {error}", path.display())).help(advice(&path))
            };
            let real = real_path(&path);
            match self.paths.iter().position(|known| *known == real) {
                Some(known) if self.open.contains(&known) => {
                    return Err(refuse("this import leads back to the file that has it".into()));
                }
                Some(_) => continue,
                None if self.modules.len() > limits::IMPORTS => {
                    return Err(refuse(format!(
                        "there are more imports than the limit of {}",
                        limits::IMPORTS
                    )));
                }
                None => {}
            }
            self.modules.push(module(&decode(
                &path.display().to_string(),
                self.unsaved.bytes_of(&real).map_err(unreadable)?,
            )?)?);
            self.paths.push(real);
            self.load_imports_of(self.modules.len() - 1)?;
        }
        self.open.pop();
        Ok(())
    }
}
