//! The strings of an earlier file in; the first rows of a new table out.
//! They keep their IDs and their offsets, used or not, so that a patch between the files is small.

use super::accumulator::Tally;
use super::interner::Interner;
use super::storage::{StorageSpan, StringStorage};
use super::table::{StringId, StringKind};

/// Spans may overlap, so a small damaged file could claim more text than any machine holds.
const MOST_TEXT: u64 = 1 << 30;

/// The string table of an earlier file, checked: every span can be read.
#[derive(Clone, Debug, Default)]
pub struct BaseStrings {
    storage: StringStorage,
    is_identifier: Vec<bool>,
}

/// Why a string table cannot be a base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BaseError {
    #[error("string {} lies outside the string storage", .0.0)]
    OutOfBounds(StringId),
    #[error("string {} is marked as ASCII, but is not", .0.0)]
    NotAscii(StringId),
    #[error("the strings add up to more than 1 GiB")]
    TooLarge,
}

#[derive(Clone, Copy)]
pub struct BaseEntry {
    pub span: StorageSpan,
    pub is_identifier: bool,
}

impl BaseStrings {
    /// `entries` are in ID order.
    pub fn new(entries: Vec<BaseEntry>, storage: Vec<u8>) -> Result<Self, BaseError> {
        let mut total = 0;
        for (id, &BaseEntry { span, .. }) in (0..).map(StringId).zip(&entries) {
            let range = span.range_in(&storage).ok_or(BaseError::OutOfBounds(id))?;
            total += span.byte_length();
            if total > MOST_TEXT {
                return Err(BaseError::TooLarge);
            }
            if !span.is_utf16 && !storage[range].is_ascii() {
                return Err(BaseError::NotAscii(id));
            }
        }
        let (spans, is_identifier) = entries.iter().map(|it| (it.span, it.is_identifier)).unzip();
        Ok(Self { storage: StringStorage { bytes: storage, spans }, is_identifier })
    }

    /// A row for each string, with no uses yet.
    pub(super) fn rows(&self, interner: &Interner) -> Vec<Tally> {
        let row = |(span, &is_identifier): (&StorageSpan, &bool)| {
            let text = span.read(&self.storage.bytes).unwrap_or_default();
            let kind = if is_identifier { StringKind::Identifier } else { StringKind::String };
            Tally { kind, ..Tally::unused(interner.intern(&text)) }
        };
        self.storage.spans.iter().zip(&self.is_identifier).map(row).collect()
    }

    /// The IDs that new code may use, best first, for a base may hold a text twice. An identifier
    /// serves any use. UTF-16 at an odd offset, as older `hermesc` leaves it, is not safe to read.
    pub(super) fn usable_ids(&self) -> impl Iterator<Item = usize> {
        let spans = &self.storage.spans;
        let aligned = (0..spans.len())
            .filter(|&id| !spans[id].is_utf16 || spans[id].offset.is_multiple_of(2));
        let identifiers = aligned.clone().filter(|&id| self.is_identifier[id]);
        identifiers.chain(aligned.filter(|&id| !self.is_identifier[id]))
    }

    pub(super) fn storage(&self) -> &StringStorage {
        &self.storage
    }

    /// The bytes of storage that no string with a use covers. `rows` begins with those of this base.
    pub(super) fn unused_bytes(&self, rows: &[Tally]) -> usize {
        let StringStorage { bytes, spans } = &self.storage;
        let used = spans.iter().zip(rows).filter(|(_, row)| row.uses > 0);
        let mut ranges: Vec<_> = used.filter_map(|(span, _)| span.range_in(bytes)).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        let (mut unused, mut covered_to) = (0, 0);
        for range in ranges {
            unused += range.start.saturating_sub(covered_to);
            covered_to = covered_to.max(range.end);
        }
        unused + bytes.len() - covered_to
    }
}
