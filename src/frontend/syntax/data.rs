//! Reads a large JSON-like literal with no tree, which would take 25 times its size.
//!
//! The parser sees `null` in its place. Lowering finds the bracket under that `null`, and reads the
//! text again. Whatever is not plainly data, down to a comment, is left to swc.

use std::borrow::Cow;

use swc_common::Span;

use super::{
    offset,
    runs::{digit_count, plain_string_length, word_length},
};
use crate::strings::wtf8::EncodedUnit;

/// The tree of a shorter literal fits in the cache as it is.
pub const MIN_DATA_BYTES: u32 = 16 << 10;
pub const MAX_DATA_DEPTH: u32 = 32;

/// Enough to be worth a thread's while.
const PART_BYTES: usize = 32 << 10;

/// What the reader meets, in source order.
pub enum Datum<'a> {
    Array,
    Object,
    /// Of the innermost array or object.
    End,
    Key(Quoted<'a>),
    String(Quoted<'a>),
    Number(&'a str),
    Bool(bool),
    Null,
}

/// The text between two quotes.
#[derive(Clone, Copy)]
pub struct Quoted<'a> {
    raw: &'a [u8],
    has_escapes: bool,
}

/// The end of the large literal that starts here, after a `=`, unless it is more than data.
pub(super) fn literal_end(text: &str, start: u32) -> Option<u32> {
    let mut reader = Reader { text, at: start as usize };
    let has_scalar = reader.check_value(MAX_DATA_DEPTH)?;
    let end = reader.at as u32;
    // With no scalar, it may be a pattern: `x = [[], []] = y`.
    (has_scalar && end - start >= MIN_DATA_BYTES).then_some(end)
}

/// Whether a `null` stands for a literal that the parser did not see.
pub fn is_data(null: Span, text: &str) -> bool {
    matches!(text.as_bytes()[offset(null.lo) as usize], b'[' | b'{')
}

/// The text under such a `null`, cut at commas into parts that threads can read side by side.
pub fn data_parts(null: Span, text: &str) -> impl Iterator<Item = Reader<'_>> {
    let mut rest = &text[offset(null.lo) as usize..offset(null.hi) as usize];
    std::iter::from_fn(move || {
        let part;
        (part, rest) = rest.split_at(first_part_length(rest).unwrap_or(rest.len()));
        (!part.is_empty()).then_some(Reader { text: part, at: 0 })
    })
}

fn first_part_length(text: &str) -> Option<usize> {
    let mut reader = Reader { text, at: 0 };
    loop {
        match reader.rest().first()? {
            b',' if reader.at >= PART_BYTES => return Some(reader.at),
            b'"' | b'\'' => reader.string().map(drop)?,
            _ if reader.at >= PART_BYTES => reader.at += 1,
            _ => {
                let within_part =
                    reader.rest().get(..PART_BYTES - reader.at).unwrap_or(reader.rest());
                reader.at += memchr::memchr2(b'"', b'\'', within_part).unwrap_or(within_part.len());
            }
        }
    }
}

#[derive(Clone)]
pub struct Reader<'a> {
    text: &'a str,
    at: usize,
}

/// For a text that has been checked.
impl<'a> Iterator for Reader<'a> {
    type Item = Datum<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Datum<'a>> {
        self.eat(b',');
        let bracket = match self.peek()? {
            b'[' => Datum::Array,
            b'{' => Datum::Object,
            b']' | b'}' => Datum::End,
            b'-' | b'0'..=b'9' => return self.number().map(Datum::Number),
            b'"' | b'\'' => {
                let string = self.string()?;
                return Some(if self.eat(b':') {
                    Datum::Key(string)
                } else {
                    Datum::String(string)
                });
            }
            _ => {
                let raw = self.word();
                let is_key = self.eat(b':');
                return if is_key {
                    Some(Datum::Key(Quoted { raw, has_escapes: false }))
                } else {
                    keyword(raw)
                };
            }
        };
        self.at += 1;
        Some(bracket)
    }
}

fn keyword(word: &[u8]) -> Option<Datum<'static>> {
    match word {
        b"true" => Some(Datum::Bool(true)),
        b"false" => Some(Datum::Bool(false)),
        b"null" => Some(Datum::Null),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    /// Passes over a value that is data, and tells whether it is or holds a scalar.
    #[inline(always)]
    fn check_value(&mut self, depth_left: u32) -> Option<bool> {
        let is_scalar = match self.peek()? {
            b'[' | b'{' => return self.check_container(depth_left.checked_sub(1)?),
            b'"' | b'\'' => self.string().is_some(),
            b'-' | b'0'..=b'9' => self.number().is_some(),
            _ => keyword(self.word()).is_some(),
        };
        is_scalar.then_some(true)
    }

    fn check_container(&mut self, depth_left: u32) -> Option<bool> {
        let is_object = self.peek()? == b'{';
        let closer = if is_object { b'}' } else { b']' };
        self.at += 1;
        let mut has_scalar = false;
        while !self.eat(closer) {
            if is_object {
                self.check_key()?;
            }
            has_scalar |= self.check_value(depth_left)?;
            if !self.eat(b',') && self.peek()? != closer {
                return None;
            }
        }
        Some(has_scalar)
    }

    #[inline(always)]
    fn check_key(&mut self) -> Option<()> {
        let key = match self.peek()? {
            b'"' | b'\'' => self.string()?,
            b'0'..=b'9' => return None,
            _ => Quoted { raw: Some(self.word()).filter(|it| !it.is_empty())?, has_escapes: false },
        };
        // `{ "__proto__": null }` has no such property.
        (self.eat(b':') && *key.value() != *b"__proto__").then_some(())
    }

    #[inline(always)]
    fn string(&mut self) -> Option<Quoted<'a>> {
        let (&quote, rest) = self.rest().split_first()?;
        let (mut length, mut has_escapes) = (0, false);
        loop {
            length += plain_string_length(&rest[length..], quote);
            match *rest.get(length)? {
                byte if byte == quote => break,
                b'\r' | b'\n' => return None,
                b'\\' => {
                    length += escape(&rest[length..])?.length;
                    has_escapes = true;
                }
                _ => length += 1,
            }
        }
        self.at += length + 2;
        Some(Quoted { raw: &rest[..length], has_escapes })
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let digits =
            |from: usize| Some(from + digit_count(&rest[from..])).filter(|&end| end > from);
        let first = usize::from(rest[0] == b'-');
        // `010` is octal.
        let mut end = digits(first).filter(|&end| end == first + 1 || rest[first] != b'0')?;
        if rest.get(end) == Some(&b'.') {
            end = digits(end + 1)?;
        }
        end = match rest[end..] {
            [b'e' | b'E', b'+' | b'-', ..] => digits(end + 2)?,
            [b'e' | b'E', ..] => digits(end + 1)?,
            _ => end,
        };
        self.at += end;
        Some(&self.text[self.at - end..self.at])
    }

    fn word(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = word_length(rest);
        self.at += length;
        &rest[..length]
    }

    /// The next byte that is no white space.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }
}

impl<'a> Quoted<'a> {
    /// In WTF-8, where the halves of `\ud83d\ude00` are yet to be joined.
    #[inline]
    pub fn value(self) -> Cow<'a, [u8]> {
        if !self.has_escapes {
            return self.raw.into();
        }
        let (mut value, mut rest) = (Vec::with_capacity(self.raw.len()), self.raw);
        while let Some(backslash) = memchr::memchr(b'\\', rest) {
            let Escape { unit, length } = escape(&rest[backslash..]).expect("it has been read");
            value.extend_from_slice(&rest[..backslash]);
            value.extend_from_slice(&EncodedUnit::new(unit));
            rest = &rest[backslash + length..];
        }
        value.extend_from_slice(rest);
        value.into()
    }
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
