//! Texts in; one buffer of characters out, with a span for each text.
//! ASCII strings take a byte per character. All others are little-endian UTF-16 at even offsets.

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

/// The characters of all strings, and the span of each in ID order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StringStorage {
    pub bytes: Vec<u8>,
    pub spans: Vec<StorageSpan>,
}

impl StringStorage {
    pub(super) fn append(&mut self, texts: &[&[u8]]) {
        for text in texts {
            let is_utf16 = !text.is_ascii();
            if is_utf16 {
                self.bytes.resize(self.bytes.len().next_multiple_of(2), 0);
            }
            let offset = self.bytes.len() as u32;
            if is_utf16 {
                self.bytes.extend(wtf8::code_units(text).flat_map(u16::to_le_bytes));
            } else {
                self.bytes.extend_from_slice(text);
            }
            let length = (self.bytes.len() as u32 - offset) >> u32::from(is_utf16);
            self.spans.push(StorageSpan { offset, length, is_utf16 });
        }
    }
}
