//! From the bytes of a file to text, and back.

use std::sync::Arc;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::cursor::Read;
use crate::spec::{Diagnostic, Encoding, Source, Span, limits};

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

pub fn decode(name: &str, mut bytes: Vec<u8>) -> Read<Arc<Source>> {
    let refuse =
        |why: &str| Diagnostic::at(&Source::from_text(name, String::new()), Span::default(), why);
    if bytes.len() > limits::FILE_BYTES {
        return Err(refuse(&format!(
            "the file is larger than the limit of {} MiB",
            limits::FILE_BYTES >> 20
        )));
    }
    // Every format starts with ASCII, so a zero byte gives away UTF-16 that has no mark.
    let utf16 = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err(refuse("the file is UTF-32 or not text").help("save it as UTF-8"));
        }
        [0x1f, 0x8b, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..]
        | [b'P', b'K', 3, 4, ..] => {
            return Err(refuse("the file is compressed").help("unpack it first"));
        }
        [0xff, 0xfe, ..] => Some((true, false)),
        [0xfe, 0xff, ..] => Some((true, true)),
        [_, 0, ..] => Some((false, false)),
        [0, _, ..] => Some((false, true)),
        _ => None,
    };
    if let Some((marked, big_endian)) = utf16 {
        let units = &bytes[if marked { 2 } else { 0 }..];
        let text = (if big_endian { UTF_16BE } else { UTF_16LE })
            .decode_without_bom_handling_and_without_replacement(units)
            .ok_or_else(|| refuse("the file starts as UTF-16, but is damaged or not text"))?;
        return Ok(Source::new(name, text.into_owned(), Encoding::Utf16 { marked, big_endian }));
    }
    let marked = bytes.starts_with(UTF8_MARK);
    if marked {
        bytes.drain(..UTF8_MARK.len());
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => Source::new(name, text, Encoding::Utf8 { marked }),
        // This decoding keeps every byte, so a file in another code page is written back unharmed.
        Err(error) => {
            let text = WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned();
            Source::new(name, text, Encoding::Windows1252)
        }
    })
}

pub fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Encoding::Utf8 { marked } => {
            [if marked { UTF8_MARK } else { &[] }, text.as_bytes()].concat()
        }
        Encoding::Utf16 { marked, big_endian } => (marked.then_some(0xfeff).into_iter())
            .chain(text.encode_utf16())
            .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
            .collect(),
        Encoding::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
    }
}
