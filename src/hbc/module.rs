//! Everything that goes into a file, before it has a place there.
//! Nothing here depends on how a target packs its headers.

use super::layout::span;
use super::{BlobTable, DebugInfo, LiteralBuffers};
use crate::Target;

pub struct Module {
    pub target: Target,
    pub source_hash: [u8; 20],
    /// The global function is number 0.
    pub functions: Vec<Function>,
    pub strings: StringSection,
    pub literals: LiteralBuffers,
    pub regexes: BlobTable,
    pub bigints: BlobTable,
    /// For a function, the ID of the string that its `toString` returns.
    pub function_sources: Vec<(u32, u32)>,
    pub debug_info: Option<DebugInfo>,
    /// Makes the VM check that the built-ins are the original ones, and freeze them.
    pub static_builtins: bool,
    /// The highest number of a switch on strings plus one, or 0.
    pub string_switch_count: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Function {
    pub code: Code,
    /// A string ID.
    pub name: u32,
    /// Counts `this`.
    pub param_count: u32,
    pub frame_size: u32,
    /// The slots that `CreateEnvironment` makes in HBC 89 and 96.
    pub environment_size: u32,
    /// Each cache size is the highest index used plus one, or 0.
    pub read_cache_size: u32,
    pub write_cache_size: u32,
    pub private_cache_size: u32,
    /// How deeply its loops nest. The deeper, the sooner the JIT of HBC 98 and 99 compiles it.
    pub loop_depth: u32,
    pub strict: bool,
    pub invoke: Invoke,
    pub kind: FunctionKind,
    /// Where the function starts in the source, in bytes.
    pub source_offset: u32,
}

/// How a function may be entered. The values are those of the header's flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Invoke {
    ConstructOnly = 0,
    CallOnly = 1,
    #[default]
    Any = 2,
}

/// The values are those of the header's flags in HBC 98 and 99.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FunctionKind {
    #[default]
    Normal = 0,
    Generator = 1,
    Async = 2,
}

/// The assembled body of a function. Addresses count from its first byte.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code {
    pub bytes: Vec<u8>,
    /// Goes after `bytes` in the file, at the next multiple of four.
    pub jump_tables: Vec<u8>,
    pub handlers: Vec<Handler>,
    /// In order of address. Each holds until the next.
    pub locations: Vec<Location>,
}

/// An exception in `start..end` continues at `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub start: u32,
    pub end: u32,
    pub target: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub address: u32,
    /// In bytes.
    pub source_offset: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StringSection {
    /// Indexed by string ID.
    pub entries: Vec<StringEntry>,
    /// One for each identifier, in order of ID.
    pub identifier_hashes: Vec<u32>,
    pub storage: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringEntry {
    /// In bytes from the start of the storage.
    pub offset: u32,
    /// In code units.
    pub length: u32,
    pub is_utf16: bool,
    pub is_identifier: bool,
}

impl StringEntry {
    /// The string's bytes, unless they lie outside `storage`.
    pub fn bytes<'a>(&self, storage: &'a [u8]) -> Option<&'a [u8]> {
        span(storage, self.offset as usize, self.length, if self.is_utf16 { 2 } else { 1 })
    }
}
