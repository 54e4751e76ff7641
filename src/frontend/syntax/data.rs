//! Reads a large JSON-like literal into a flat list, where a tree would take 25 times its size.
//!
//! The parser sees `null` in its place. Lowering finds the bracket under that `null`, and asks for the
//! list. Whatever is not plainly data, down to a comment, is left to swc.

use std::{
    borrow::Cow,
    sync::{Mutex, MutexGuard, PoisonError},
};

use rustc_hash::FxHashMap;
use swc_common::Span;

use super::{
    offset,
    runs::{digit_count, plain_string_length, word_length},
};
use crate::strings::wtf8::EncodedUnit;

/// The tree of a shorter literal fits in the cache as it is.
pub const MIN_DATA_BYTES: u32 = 16 << 10;
pub const MAX_DATA_DEPTH: u32 = 32;

/// From here on, a list grows to fit the rest of the text at once, since each doubling would copy it.
const LONG_LIST: usize = 20_000;
/// The rest of the text may be code, so that is only a guess.
const MAX_GROWTH: usize = 32;

/// A literal is a list of these, in source order.
#[derive(Clone, Copy)]
pub enum Datum {
    /// With how many of the following are inside it.
    Array(u32),
    Object(u32),
    Key(Spelling),
    String(Spelling),
    Number(Spelling),
    Bool(bool),
    Null,
}

/// Where a word, a number or the inside of a string is in the script.
#[derive(Clone, Copy)]
#[repr(Rust, packed)] // So that a `Datum` takes 12 bytes, and not 16.
pub struct Spelling {
    start: u32,
    end: u32,
    has_escapes: bool,
}

/// The literals that a parser has read and that lowering has yet to take, by their offset.
#[derive(Default)]
pub struct DataCache(Mutex<FxHashMap<u32, Vec<Datum>>>);

impl DataCache {
    pub(super) fn keep(&self, start: u32, data: Vec<Datum>) {
        self.lock().insert(start, data);
    }

    /// The literal under a `null` that [`is_data`].
    pub fn take(&self, null: Span, text: &str) -> Vec<Datum> {
        let start = offset(null.lo);
        let kept = self.lock().remove(&start);
        kept.unwrap_or_else(|| read(text, start).expect("it has been read before").0)
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<u32, Vec<Datum>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The large literal that starts here, after a `=`, and its end, unless it is more than data.
pub(super) fn read(text: &str, start: u32) -> Option<(Vec<Datum>, u32)> {
    let (text, data) = (text.as_bytes(), Vec::new());
    let mut reader = Reader { text, start: start as usize, data, next_growth: LONG_LIST };
    let end = reader.value(reader.start, MAX_DATA_DEPTH)? as u32;
    // With no scalar, it may be a pattern: `x = [[], []] = y`.
    let is_scalar = |it: &Datum| !matches!(it, Datum::Array(_) | Datum::Object(_) | Datum::Key(_));
    (end - start >= MIN_DATA_BYTES && reader.data.iter().any(is_scalar))
        .then_some((reader.data, end))
}

/// Whether a `null` stands for a literal that the parser did not see.
pub fn is_data(null: Span, text: &str) -> bool {
    matches!(text.as_bytes()[offset(null.lo) as usize], b'[' | b'{')
}

/// Each method reads from an offset, and returns the offset at which it has stopped.
struct Reader<'a> {
    text: &'a [u8],
    start: usize,
    data: Vec<Datum>,
    /// The length at which to make more room.
    next_growth: usize,
}

impl Reader<'_> {
    #[inline(always)]
    fn value(&mut self, at: usize, depth_left: u32) -> Option<usize> {
        let (scalar, end) = match self.text[at..] {
            [b'[' | b'{', ..] => return self.container(at, depth_left.checked_sub(1)?),
            [b'"' | b'\'', ..] => self.string(at).map(|(it, end)| (Datum::String(it), end))?,
            [b'-' | b'0'..=b'9', ..] => {
                let end = at + number_length(&self.text[at..])?;
                (Datum::Number(Spelling::plain(at, end)), end)
            }
            [b't', b'r', b'u', b'e', ..] => (Datum::Bool(true), at + 4),
            [b'f', b'a', b'l', b's', b'e', ..] => (Datum::Bool(false), at + 5),
            [b'n', b'u', b'l', b'l', ..] => (Datum::Null, at + 4),
            _ => return None,
        };
        self.data.push(scalar);
        Some(end)
    }

    fn container(&mut self, opening: usize, depth_left: u32) -> Option<usize> {
        let is_object = self.text[opening] == b'{';
        let closer = if is_object { b'}' } else { b']' };
        let own = self.data.len();
        self.data.push(Datum::Null);
        let (mut at, mut next) = self.skip_space(opening + 1)?;
        while next != closer {
            if self.data.len() >= self.next_growth {
                self.make_room(at);
            }
            if is_object {
                at = self.key(at)?;
            }
            at = self.value(at, depth_left)?;
            (at, next) = match self.skip_space(at)? {
                (comma, b',') => self.skip_space(comma + 1)?,
                (end, next) if next == closer => (end, next),
                _ => return None,
            };
        }
        let inside = (self.data.len() - own - 1) as u32;
        self.data[own] = if is_object { Datum::Object(inside) } else { Datum::Array(inside) };
        Some(at + 1)
    }

    #[cold]
    fn make_room(&mut self, at: usize) {
        let growth = (self.text.len() - at).div_ceil(at - self.start).min(MAX_GROWTH);
        self.data.reserve(self.data.len() * growth);
        self.next_growth = self.data.len() * (1 + growth);
    }

    /// Reads up to its value.
    #[inline(always)]
    fn key(&mut self, at: usize) -> Option<usize> {
        let (key, end) = match self.text[at] {
            b'"' | b'\'' => self.string(at)?,
            b'0'..=b'9' => return None,
            _ => {
                let end = at + Some(word_length(&self.text[at..])).filter(|&it| it > 0)?;
                (Spelling::plain(at, end), end)
            }
        };
        let (colon, b':') = self.skip_space(end)? else { return None };
        // `{ "__proto__": null }` has no such property.
        if *key.value(self.text) == *b"__proto__" {
            return None;
        }
        self.data.push(Datum::Key(key));
        Some(self.skip_space(colon + 1)?.0)
    }

    #[inline(always)]
    fn string(&self, opening: usize) -> Option<(Spelling, usize)> {
        let (quote, mut at, mut has_escapes) = (self.text[opening], opening + 1, false);
        loop {
            at += plain_string_length(&self.text[at..], quote);
            match *self.text.get(at)? {
                byte if byte == quote => break,
                b'\r' | b'\n' => return None,
                b'\\' => {
                    at += escape(&self.text[at..])?.length;
                    has_escapes = true;
                }
                _ => at += 1,
            }
        }
        Some((Spelling { has_escapes, ..Spelling::plain(opening + 1, at) }, at + 1))
    }

    /// Also returns the byte that follows.
    #[inline(always)]
    fn skip_space(&self, mut at: usize) -> Option<(usize, u8)> {
        loop {
            match *self.text.get(at)? {
                b' ' | b'\t' | b'\r' | b'\n' => at += 1,
                byte => return Some((at, byte)),
            }
        }
    }
}

#[inline(always)]
fn number_length(text: &[u8]) -> Option<usize> {
    let first = usize::from(text[0] == b'-');
    // `010` is octal.
    let mut end = digits_end(text, first).filter(|&end| end == first + 1 || text[first] != b'0')?;
    if text.get(end) == Some(&b'.') {
        end = digits_end(text, end + 1)?;
    }
    match text[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits_end(text, end + 2),
        [b'e' | b'E', ..] => digits_end(text, end + 1),
        _ => Some(end),
    }
}

/// There must be one at least.
#[inline(always)]
fn digits_end(text: &[u8], start: usize) -> Option<usize> {
    Some(start + digit_count(&text[start..])).filter(|&end| end > start)
}

impl Spelling {
    fn plain(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32, has_escapes: false }
    }

    pub fn number(self, script: &str) -> f64 {
        script[self.start as usize..self.end as usize].parse().expect("it is decimal")
    }

    /// In WTF-8, where the halves of `\ud83d\ude00` are yet to be joined.
    #[inline(always)]
    pub fn value(self, script: &[u8]) -> Cow<'_, [u8]> {
        let raw = &script[self.start as usize..self.end as usize];
        if self.has_escapes { unescape(raw).into() } else { raw.into() }
    }
}

fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let mut value = Vec::with_capacity(rest.len());
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        let Escape { unit, length } = escape(&rest[backslash..]).expect("it has been read");
        value.extend_from_slice(&rest[..backslash]);
        value.extend_from_slice(&EncodedUnit::new(unit));
        rest = &rest[backslash + length..];
    }
    value.extend_from_slice(rest);
    value
}

struct Escape {
    unit: u16,
    length: usize,
}

/// The escape that starts the text, if it means the same in strict and sloppy code.
fn escape(text: &[u8]) -> Option<Escape> {
    let hex = |count: usize| {
        let add_digit =
            |unit, &digit: &u8| Some(unit << 4 | char::from(digit).to_digit(16)? as u16);
        let unit = text.get(2..2 + count)?.iter().try_fold(0, add_digit)?;
        Some(Escape { unit, length: 2 + count })
    };
    let unit = match *text.get(1)? {
        b'u' => return hex(4),
        b'x' => return hex(2),
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        itself @ (b'"' | b'\'' | b'\\' | b'/') => itself,
        _ => return None,
    };
    Some(Escape { unit: unit.into(), length: 2 })
}
