//! Offsets and paths, and the protocol's positions and URIs. A column counts UTF-16 code units.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::spec::{Source, Span};

pub fn position(source: &Source, offset: usize) -> Position {
    let line = source.line_of(offset);
    let text = source.line_span(line);
    // No position stands between the CR and the LF of a line's end.
    let column = source.text[text.start..offset.min(text.end)].encode_utf16().count();
    Position::new(line as u32 - 1, column as u32)
}

pub fn range(source: &Source, span: Span) -> Range {
    Range::new(position(source, span.start), position(source, span.end))
}

/// A position past the end of its line or of the text stands for that end.
pub fn offset(source: &Source, position: Position) -> usize {
    if position.line as usize >= source.line_count() {
        return source.text.len();
    }
    let (line, mut column) = (source.line_span(position.line as usize + 1), 0);
    let is_past = |&(_, c): &(usize, char)| {
        column += c.len_utf16();
        column > position.character as usize
    };
    source.slice(line).char_indices().find(is_past).map_or(line.end, |(at, _)| line.start + at)
}

/// The first line that has text, without its margins.
pub fn first_line(source: &Source) -> Range {
    let start = source.text.len() - source.text.trim_start().len();
    range(source, Span::new(start, source.line_span(source.line_of(start)).end.max(start)))
}

/// Whether the two have a position in common, counting their ends.
pub fn touches(one: Range, other: Range) -> bool {
    one.start <= other.end && other.start <= one.end
}

pub fn contains(range: Range, position: Position) -> bool {
    touches(range, Range::new(position, position))
}

/// `None` for a document that is not a file, such as one that was never saved.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let is_file = uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file"));
    is_file.then(|| OsString::from_vec(percent_decode_str(uri.path().as_str()).collect()).into())
}

pub fn uri(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let path = std::path::absolute(path).ok()?;
    format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_and_every_line_end_is_one() {
        let source = Source::from_text("a", "é😀x\r\ny\rz\n".into());
        let places =
            [(0, 0, 0), (2, 0, 1), (6, 0, 3), (7, 0, 4), (9, 1, 0), (11, 2, 0), (13, 3, 0)];
        for (at, line, column) in places {
            assert_eq!(position(&source, at), Position::new(line, column));
            assert_eq!(offset(&source, Position::new(line, column)), at);
        }
        let lenient = [(0, 2), (0, 99), (99, 0)].map(|(line, column)| Position::new(line, column));
        assert_eq!(lenient.map(|place| offset(&source, place)), [2, 7, 13]);
    }

    #[test]
    fn a_path_survives_its_uri() {
        let odd = Path::new("/my designs/100%/é#[1]?.spectra");
        assert_eq!(path(&uri(odd).unwrap()).unwrap(), odd);
        assert_eq!(path(&"untitled:Untitled-1".parse().unwrap()), None);
    }
}
