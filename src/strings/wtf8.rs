//! JavaScript strings are UTF-16 and may hold lone surrogates, which Rust's `str` cannot. The compiler keeps
//! them as WTF-8: UTF-8 in which a lone surrogate takes three bytes, like its neighbours in Unicode.

/// The code points of `wtf8`, lone surrogates included.
fn code_points(wtf8: &[u8]) -> impl Iterator<Item = u32> {
    let mut bytes = wtf8.iter();
    std::iter::from_fn(move || {
        let lead = *bytes.next()?;
        if lead.is_ascii() {
            return Some(lead.into());
        }
        let length = lead.leading_ones().min(4);
        let tail = bytes.by_ref().take(length as usize - 1);
        Some(tail.fold(u32::from(lead & (0x7f >> length)), |point, &byte| {
            point << 6 | u32::from(byte & 0x3f)
        }))
    })
}

/// The UTF-16 code units of `wtf8`: the characters that JavaScript sees.
pub fn code_units(wtf8: &[u8]) -> impl Iterator<Item = u16> {
    let (mut points, mut second_half) = (code_points(wtf8), None);
    std::iter::from_fn(move || {
        if second_half.is_some() {
            return second_half.take();
        }
        let point = points.next()?;
        let Some(bits) = point.checked_sub(0x10000) else { return Some(point as u16) };
        second_half = Some(0xdc00 | (bits & 0x3ff) as u16);
        Some(0xd800 | (bits >> 10) as u16)
    })
}

/// For each offset in `wtf8`, its end included, how many code units begin before it.
pub fn units_before_each_byte(wtf8: &[u8]) -> Vec<u32> {
    let mut counts = vec![0];
    let mut count = 0;
    for byte in wtf8 {
        count += match byte {
            0x80..0xc0 => 0,
            0xf0.. => 2,
            _ => 1,
        };
        counts.push(count);
    }
    counts
}

/// The one WTF-8 spelling of `units`: a surrogate pair becomes a single four-byte sequence.
pub fn from_code_units(units: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut wtf8 = Vec::new();
    for decoded in char::decode_utf16(units) {
        match decoded {
            Ok(character) => wtf8.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(lone) => wtf8.extend_from_slice(&EncodedUnit::new(lone.unpaired_surrogate())),
        }
    }
    wtf8
}

/// The code unit that is the whole of `wtf8`, if there is just one.
pub fn only_code_unit(wtf8: &[u8]) -> Option<u16> {
    match *wtf8 {
        [byte @ ..0x80] => Some(byte.into()),
        [0xc0..0xe0, _] | [0xe0..0xf0, _, _] => code_units(wtf8).next(),
        _ => None,
    }
}

/// Whether a surrogate pair is spelled as two three-byte halves, as joining `"\ud83d"` and `"\ude00"` leaves it.
pub fn has_split_pair(wtf8: &[u8]) -> bool {
    memchr::memchr_iter(0xed, wtf8)
        .any(|at| matches!(wtf8[at..], [_, 0xa0..0xb0, _, 0xed, 0xb0..0xc0, _, ..]))
}

/// The WTF-8 of one code unit, held by value.
#[derive(Clone, Copy, Debug)]
pub struct EncodedUnit {
    bytes: [u8; 3],
    length: u8,
}

impl EncodedUnit {
    pub fn new(unit: u16) -> Self {
        let tail = |shift: u16| 0x80 | (unit >> shift & 0x3f) as u8;
        match unit {
            ..0x80 => Self { bytes: [unit as u8, 0, 0], length: 1 },
            0x80..0x800 => Self { bytes: [0xc0 | (unit >> 6) as u8, tail(0), 0], length: 2 },
            _ => Self { bytes: [0xe0 | (unit >> 12) as u8, tail(6), tail(0)], length: 3 },
        }
    }
}

impl std::ops::Deref for EncodedUnit {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

/// `wtf8` as a JavaScript literal in double quotes. Whatever a terminal would obey, hide or reorder is escaped.
pub fn quote(wtf8: &[u8]) -> String {
    let mut quoted = String::from('"');
    for point in code_points(wtf8) {
        match char::from_u32(point) {
            Some(special @ ('"' | '\\' | '\n' | '\r' | '\t')) => {
                quoted.extend(special.escape_default())
            }
            Some(character) if is_visible(character) => quoted.push(character),
            _ if point <= 0xff => quoted += &format!("\\x{point:02x}"),
            _ if point <= 0xffff => quoted += &format!("\\u{point:04x}"),
            _ => quoted += &format!("\\u{{{point:x}}}"),
        }
    }
    quoted + "\""
}

fn is_visible(character: char) -> bool {
    character == '\'' || character.escape_debug().len() == 1
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::strings::tests::seeded;

    #[test]
    fn quoting_escapes_what_a_terminal_would_obey() {
        assert_eq!(quote("it's \"é\"\\\n😀".as_bytes()), r#""it's \"é\"\\\n😀""#);
        assert_eq!(
            quote("\0\x1b[2J\u{9b}\u{202e}\u{e0001}".as_bytes()),
            r#""\x00\x1b[2J\x9b\u202e\u{e0001}""#
        );
        assert_eq!(quote(b"a\xed\xa0\xbd"), r#""a\ud83d""#);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn code_units_survive(units in prop::collection::vec(prop_oneof![0..0x900u16, 0xd7f0..0xe010u16], 0..8)) {
            let wtf8 = from_code_units(units.iter().copied());
            prop_assert!(!has_split_pair(&wtf8));
            prop_assert_eq!(only_code_unit(&wtf8), (units.len() == 1).then(|| units[0]));
            prop_assert_eq!(code_units(&wtf8).collect::<Vec<_>>(), units);
        }
    }
}
