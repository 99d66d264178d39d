//! What the fuzz targets share.

use presume::{Diagnostic, Error, ReadOptions, Specification};

/// Any input is read, or refused with a message that can be shown.
pub fn read_specification(name: &str, bytes: &[u8], options: &ReadOptions) {
    match Specification::read(name, bytes, options) {
        Ok(spec) => spec.warnings().iter().take(3).for_each(show),
        Err(error) => refused(&error),
    }
}

/// A reader may only blame the input.
pub fn refused(error: &Error) {
    match error {
        Error::Input(diagnostic) => show(diagnostic),
        other => panic!("a reader failed by itself: {other}"),
    }
}

fn show(diagnostic: &Diagnostic) {
    assert!(!diagnostic.to_string().contains('\u{1b}'), "the input can steer the terminal");
    assert_eq!(diagnostic.line().is_some(), diagnostic.column().is_some());
}
