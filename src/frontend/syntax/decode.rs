//! Bytes → text. UTF-8 is borrowed, and UTF-16 needs a byte-order mark.
//! Anything else is refused with its likely cause: a guess could change the program's strings.

use std::borrow::Cow;

use simdutf8::compat::{Utf8Error, from_utf8};

use super::limits::MAX_SOURCE_BYTES;
use crate::{Diagnostic, DiagnosticKind, error::Problem};

const BYTECODE_MAGIC: [u8; 8] = 0x1F19_03C1_03BC_1FC6_u64.to_le_bytes();

/// The text of a source file, without its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        return Err(Problem::limit(0, message).locate(""));
    }
    if let Some(message) = foreign_format(bytes) {
        return Err(error_after("", message));
    }
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            from_utf8(rest).map(Cow::Borrowed).map_err(|error| not_utf8(rest, error))
        }
    }
}

fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        _ if bytes.starts_with(&BYTECODE_MAGIC) => {
            "this is Hermes bytecode, not JavaScript: it is already compiled"
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "this is UTF-32: save it as UTF-8",
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => {
            "this is a compressed file, not JavaScript: unpack it first"
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => return None,
        _ if is_unmarked_utf16(bytes) => {
            "this looks like UTF-16 without a byte-order mark: save it as UTF-8"
        }
        _ => return None,
    })
}

/// Source code is mostly ASCII, so in UTF-16 most units have exactly one zero byte.
fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    let (units, _) = bytes[..bytes.len().min(256)].as_chunks::<2>();
    let ascii = units.iter().filter(|[first, second]| (*first == 0) != (*second == 0));
    ascii.count() * 4 > units.len() * 3
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Diagnostic> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(character.map_err(|error| {
            let half = error.unpaired_surrogate();
            error_after(&text, format!("invalid UTF-16: 0x{half:04X} is half of a surrogate pair"))
        })?);
    }
    if !odd_byte.is_empty() {
        return Err(error_after(&text, "invalid UTF-16: the file ends inside a character"));
    }
    Ok(text)
}

fn not_utf8(bytes: &[u8], error: Utf8Error) -> Diagnostic {
    let (valid, rest) = bytes.split_at(error.valid_up_to());
    let cause = match rest {
        _ if bytes.iter().take(1024).any(|&byte| byte == 0) => "this looks like a binary file",
        _ if error.error_len().is_none() => "the file is cut short, or is Windows-1252 (Latin-1)",
        [0xED, 0xA0..=0xBF, ..] => "the file looks like CESU-8 or WTF-8; save it as UTF-8",
        _ if !valid.is_ascii() => "the file mixes UTF-8 with another encoding, like Windows-1252",
        _ => "the file is likely Windows-1252 (Latin-1) or another code page; save it as UTF-8",
    };
    let message = format!("byte 0x{:02X} is not valid UTF-8: {cause}", rest[0]);
    let shown = &bytes[..bytes.len().min(valid.len() + 256)];
    encoding_problem(valid.len(), message).locate(&String::from_utf8_lossy(shown))
}

fn error_after(text: &str, message: impl Into<String>) -> Diagnostic {
    encoding_problem(text.len(), message.into()).locate(text)
}

fn encoding_problem(offset: usize, message: String) -> Problem {
    Problem::error(DiagnosticKind::Encoding, offset as u32, message)
}
