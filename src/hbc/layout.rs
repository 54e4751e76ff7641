//! The order of a file's header words and sections in each family, and the packing of its
//! string entries. The writer and the reader both follow these tables.

use crate::target::Family;

pub const MAGIC: [u8; 8] = 0x1f19_03c1_03bc_1fc6_u64.to_le_bytes();
pub(super) const HEADER_SIZE: usize = 128;
pub(super) const HASH_SIZE: usize = 20;
/// The header's words follow the magic number, the version and the source's hash.
pub(super) const HEADER_WORDS_OFFSET: usize = MAGIC.len() + 4 + HASH_SIZE;
/// Sections, jump tables and function info start at multiples of this.
pub(super) const ALIGNMENT: usize = 4;
/// In the byte of options after the header's words.
pub(super) const STATIC_BUILTINS: u8 = 1 << 0;
/// In the same byte: CommonJS modules have numbers in place of names.
pub(super) const NUMBERED_MODULES: u8 = 1 << 1;
/// In the same byte, in HBC 89 and 96.
pub(super) const HAS_ASYNC: u8 = 1 << 2;

/// In a run of string kinds, the bit above the count.
pub(super) const IDENTIFIER_RUN: u32 = 1 << 31;

/// A part of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Section {
    Header,
    FunctionHeaders,
    StringKinds,
    IdentifierHashes,
    SmallStrings,
    OverflowStrings,
    StringStorage,
    /// The elements of arrays, and in HBC 98 and 99 the values of objects too.
    LiteralValues,
    ObjectKeys,
    /// Only in HBC 89 and 96.
    ObjectValues,
    /// Only in HBC 98 and 99.
    Shapes,
    BigInts,
    BigIntStorage,
    Regexes,
    RegexStorage,
    CommonJsModules,
    FunctionSources,
    /// Instructions and jump tables.
    FunctionBodies,
    /// Large headers, exception tables and offsets into the debug info.
    FunctionInfo,
    DebugInfo,
    Footer,
}

impl Section {
    pub(super) const COUNT: usize = Self::Footer as usize + 1;

    /// The sections whose entries the header counts, in the order of the file.
    pub(super) fn tables(family: Family) -> [Self; 15] {
        use Section::*;
        [
            FunctionHeaders,
            StringKinds,
            IdentifierHashes,
            SmallStrings,
            OverflowStrings,
            StringStorage,
            LiteralValues,
            ObjectKeys,
            if family == Family::Classic { ObjectValues } else { Shapes },
            BigInts,
            BigIntStorage,
            Regexes,
            RegexStorage,
            CommonJsModules,
            FunctionSources,
        ]
    }

    /// What reports call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Header => "header",
            Self::FunctionHeaders => "function headers",
            Self::StringKinds => "string kinds",
            Self::IdentifierHashes => "identifier hashes",
            Self::SmallStrings => "small strings",
            Self::OverflowStrings => "overflow strings",
            Self::StringStorage => "string storage",
            Self::LiteralValues => "literal values",
            Self::ObjectKeys => "object keys",
            Self::ObjectValues => "object values",
            Self::Shapes => "shapes",
            Self::BigInts => "bigints",
            Self::BigIntStorage => "bigint storage",
            Self::Regexes => "regexes",
            Self::RegexStorage => "regex storage",
            Self::CommonJsModules => "commonjs modules",
            Self::FunctionSources => "function sources",
            Self::FunctionBodies => "function bodies",
            Self::FunctionInfo => "function info",
            Self::DebugInfo => "debug info",
            Self::Footer => "footer",
        }
    }

    /// Where the values of object literals are.
    pub fn object_values(family: Family) -> Self {
        if family == Family::Classic { Self::ObjectValues } else { Self::LiteralValues }
    }

    /// The bytes in one entry.
    pub(super) fn entry_size(self, family: Family) -> usize {
        use Section::*;
        match self {
            FunctionHeaders if family == Family::Classic => 16,
            FunctionHeaders => 12,
            StringKinds | IdentifierHashes | SmallStrings => 4,
            OverflowStrings | Shapes | BigInts | Regexes | CommonJsModules | FunctionSources => 8,
            _ => 1,
        }
    }
}

/// A 32-bit field of the file's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HeaderWord {
    FileLength,
    GlobalFunction,
    Count(Section),
    StringSwitchCount,
    Segment,
    DebugInfoOffset,
}

impl HeaderWord {
    pub fn all(family: Family) -> impl Iterator<Item = Self> {
        use {HeaderWord::*, Section::*};
        let common = &[
            FileLength,
            GlobalFunction,
            Count(FunctionHeaders),
            Count(StringKinds),
            Count(IdentifierHashes),
            Count(SmallStrings),
            Count(OverflowStrings),
            Count(StringStorage),
            Count(BigInts),
            Count(BigIntStorage),
            Count(Regexes),
            Count(RegexStorage),
            Count(LiteralValues),
            Count(ObjectKeys),
        ];
        let differing: &[Self] = match family {
            Family::Classic => &[Count(ObjectValues)],
            Family::Static => &[Count(Shapes), StringSwitchCount],
        };
        let last = &[Segment, Count(CommonJsModules), Count(FunctionSources), DebugInfoOffset];
        common.iter().chain(differing).chain(last).copied()
    }
}

/// An entry of the small string table: 1 bit, 23 bits and 8 bits, from the lowest up.
#[derive(Clone, Copy)]
pub(super) struct SmallString {
    pub is_utf16: bool,
    pub offset: u32,
    pub length: u32,
}

impl SmallString {
    pub const MAX_OFFSET: u32 = (1 << 23) - 1;
    /// This length means that `offset` is an index into the overflow table.
    pub const OVERFLOWED: u32 = 0xff;

    pub fn pack(self) -> u32 {
        u32::from(self.is_utf16) | self.offset << 1 | self.length << 24
    }

    pub fn unpack(word: u32) -> Self {
        Self { is_utf16: word & 1 == 1, offset: word >> 1 & Self::MAX_OFFSET, length: word >> 24 }
    }
}

pub(super) fn put_words(bytes: &mut Vec<u8>, words: impl IntoIterator<Item = u32>) {
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
}

/// The whole words in `bytes`.
pub(super) fn words(bytes: &[u8]) -> impl ExactSizeIterator<Item = u32> + Clone {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

/// The whole records of `N` words in `bytes`.
pub(super) fn records<const N: usize>(bytes: &[u8]) -> impl ExactSizeIterator<Item = [u32; N]> {
    let (records, _) = bytes.as_chunks().0.as_chunks();
    records.iter().map(|record| record.map(u32::from_le_bytes))
}

/// A little-endian number of up to eight bytes.
pub(super) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// `count` entries of `size` bytes from `start`, if `bytes` has them.
pub(super) fn span(bytes: &[u8], start: usize, count: u32, size: usize) -> Option<&[u8]> {
    bytes.get(start..)?.get(..(count as usize).checked_mul(size)?)
}
