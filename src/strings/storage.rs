//! Texts in; one buffer of characters out, with a span for each text.
//! ASCII strings take a byte per character. All others are little-endian UTF-16 at even offsets.

use std::borrow::Cow;
use std::ops::Range;

use super::packer::Packing;
use super::wtf8;

/// Where a string lies in the storage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StorageSpan {
    /// In bytes.
    pub offset: u32,
    /// In code units.
    pub length: u32,
    pub is_utf16: bool,
}

impl StorageSpan {
    pub fn byte_length(self) -> u64 {
        u64::from(self.length) << u32::from(self.is_utf16)
    }

    /// The bytes that it covers, unless they run past the end of `storage`.
    pub fn range_in(self, storage: &[u8]) -> Option<Range<usize>> {
        let end = u64::from(self.offset) + self.byte_length();
        (end <= storage.len() as u64).then_some(self.offset as usize..end as usize)
    }

    /// Reads the string back as WTF-8, unless it runs past the end of `storage`.
    pub fn read(self, storage: &[u8]) -> Option<Cow<'_, [u8]>> {
        let bytes = &storage[self.range_in(storage)?];
        let units = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes);
        Some(if self.is_utf16 { wtf8::from_code_units(units).into() } else { bytes.into() })
    }
}

/// The characters of all strings, and the span of each in ID order.
///
/// Offsets are true only while `bytes` is shorter than 4 GiB, which is also the limit of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StringStorage {
    pub bytes: Vec<u8>,
    pub spans: Vec<StorageSpan>,
}

impl StringStorage {
    /// Packs `texts` after what is already here.
    pub(super) fn append(&mut self, texts: &[&[u8]]) {
        let words = ByEncoding::new(texts);
        let (ascii, utf16) = (words.ascii(), words.utf16());
        let (narrow, wide) =
            rayon::join(|| Packing::new(ascii).spell(), || Packing::new(&utf16).spell());

        // UTF-16 goes first, so that only an update build can ever need a byte of padding.
        if !utf16.is_empty() {
            self.bytes.resize(self.bytes.len().next_multiple_of(2), 0);
        }
        let mut wide_spans = spans(self.bytes.len(), &utf16, &wide.offsets);
        self.bytes.extend(wide.text.iter().flat_map(|unit| unit.to_le_bytes()));
        let mut narrow_spans = spans(self.bytes.len(), ascii, &narrow.offsets);
        self.bytes.extend_from_slice(&narrow.text);

        for text in texts {
            let span = if text.is_ascii() { narrow_spans.next() } else { wide_spans.next() };
            self.spans.push(span.expect("each text was packed"));
        }
    }
}

/// Texts in the two encodings of the file, which are packed apart. Each keeps the order given.
pub struct ByEncoding<'a> {
    ascii: Vec<&'a [u8]>,
    /// The other texts, end to end.
    units: Vec<u16>,
    utf16: Vec<Range<usize>>,
}

impl<'a> ByEncoding<'a> {
    pub fn new(texts: &[&'a [u8]]) -> Self {
        let mut ascii = Vec::with_capacity(texts.len());
        let (mut units, mut utf16) = (Vec::new(), Vec::new());
        for &text in texts {
            if text.is_ascii() {
                ascii.push(text);
            } else {
                let start = units.len();
                units.extend(wtf8::code_units(text));
                utf16.push(start..units.len());
            }
        }
        Self { ascii, units, utf16 }
    }

    pub fn ascii(&self) -> &[&'a [u8]] {
        &self.ascii
    }

    pub fn utf16(&self) -> Vec<&[u16]> {
        self.utf16.iter().map(|range| &self.units[range.clone()]).collect()
    }
}

/// The spans of `words`, whose superstring begins at byte `start`.
fn spans<U>(start: usize, words: &[&[U]], offsets: &[usize]) -> impl Iterator<Item = StorageSpan> {
    words.iter().zip(offsets).map(move |(word, offset)| StorageSpan {
        offset: (start + offset * size_of::<U>()) as u32,
        length: word.len() as u32,
        is_utf16: size_of::<U>() == 2,
    })
}
